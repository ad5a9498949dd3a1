"""The processes, or the Dask cluster, that a long command runs on. None outlives the command."""

from __future__ import annotations

import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import TYPE_CHECKING, Any
from weakref import WeakSet

import click

from exactloc.errors import InputError
from exactloc.extras import require
from exactloc.memory import watching_the_limit

if TYPE_CHECKING:
    from concurrent.futures import Executor

PATIENCE = 10
"""The seconds to wait for a scheduler to answer, and for it to have a worker."""

_GRACE = 5
"""The seconds that the processes of a pool get to end the solvers that they started."""

_MOST_ON_WINDOWS = 61
"""ProcessPoolExecutor refuses more there."""

_for_life = ExitStack()


class WorkersLostError(InputError):
    """A worker, or the whole pool, was lost."""


def worker_options(jobs: int | None) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """--jobs, with this default, and --scheduler. None stands for every core."""
    jobs_option = click.option(
        "--jobs",
        type=click.IntRange(min=1),
        default=jobs,
        show_default=True if jobs else "every core",
        help="Processes. The result does not depend on them.",
    )
    scheduler_option = click.option(
        "--scheduler", metavar="ADDRESS", help="Work on this Dask cluster instead."
    )
    return lambda command: jobs_option(scheduler_option(command))


@contextmanager
def workers(jobs: int | None, scheduler: str | None) -> Iterator[Executor | None]:
    """None means that the work is to be done in this process."""
    if scheduler:
        with _cluster(scheduler) as executor:
            yield executor
    elif jobs != 1:
        with _pool(jobs) as executor:
            yield executor
    else:
        yield None


@contextmanager
def _pool(jobs: int | None) -> Iterator[Executor]:
    import multiprocessing  # a command with one job starts sooner without these
    from concurrent.futures import ProcessPoolExecutor

    if jobs and sys.platform == "win32":
        jobs = min(jobs, _MOST_ON_WINDOWS)
    others = set(multiprocessing.active_children())
    pool = ProcessPoolExecutor(jobs, initializer=_become_a_worker)
    try:
        yield pool
    finally:  # whatever they are still working on is no longer wanted
        processes = set(multiprocessing.active_children()) - others
        results = vars(pool)["_result_queue"]
        pool.shutdown(wait=False, cancel_futures=True)
        for process in processes:
            process.terminate()
        deadline = time.monotonic() + _GRACE
        for process in processes:
            process.join(max(0, deadline - time.monotonic()))
            process.kill()
            process.join()
        # If one ended halfway through a result, Python would wait for the rest as it exits.
        vars(results)["_writer"].close()


def _become_a_worker() -> None:
    """Ctrl-C is left to the parent, which answers it with SIGTERM."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    if hasattr(signal, "SIGHUP") and callable(signal.getsignal(signal.SIGHUP)):
        signal.signal(signal.SIGHUP, signal.SIG_DFL)
    _for_life.enter_context(watching_the_limit())  # the parent's timer is not inherited


@contextmanager
def _cluster(address: str) -> Iterator[Executor]:
    distributed = require("distributed", "dask", "--scheduler")
    try:
        client = distributed.Client(address, timeout=PATIENCE)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    cluster = _WatchedCluster(client)
    with client:
        if not cluster.finds_a_worker():
            raise _no_workers(address)
        try:
            with cluster.watched():
                yield cluster.executor
        except WorkersLostError:
            if not cluster.is_deserted:
                raise
    if cluster.is_deserted:
        raise _no_workers(address)


def _no_workers(address: str) -> InputError:
    return InputError(f"the Dask scheduler at {address} has had no workers for {PATIENCE} s")


class _WatchedCluster:
    """Dask would wait for ever for a worker. This fails the tasks once there has been none."""

    def __init__(self, client: Any) -> None:
        self.is_deserted = False
        self.executor = client.get_executor(pure=False)
        self._client = client
        self._futures = WeakSet[Any]()
        self._lock = threading.Lock()
        self._finished = threading.Event()
        self._plain_submit = self.executor.submit
        self.executor.submit = self._submit

    def finds_a_worker(self) -> bool:
        try:
            self._client.wait_for_workers(1, timeout=PATIENCE)
        except TimeoutError:
            return False
        return True

    @contextmanager
    def watched(self) -> Iterator[None]:
        threading.Thread(target=self._watch, daemon=True).start()
        try:
            yield
        except WorkersLostError:
            with suppress(Exception):  # the last worker may have left in the midst of a task
                if not self.is_deserted and not self.finds_a_worker():
                    self.is_deserted = True
            raise
        finally:
            self._finished.set()

    def _submit(self, *arguments: Any) -> Any:
        with self._lock:
            future = self._plain_submit(*arguments)
            self._futures.add(future)
        return future

    def _watch(self) -> None:
        with suppress(Exception):  # if the scheduler itself is lost, the work hears of it too
            while not self._finished.wait(1):
                if not self.finds_a_worker():
                    self.is_deserted = True
                    self._abandon()
                    return

    def _abandon(self) -> None:
        """Closing the client cancels what is waiting, unless its event loop stops first."""
        with self._lock:
            self._client.close()
            for future in self._futures:
                if not future.done():
                    future.set_exception(OSError("the cluster has no workers"))
