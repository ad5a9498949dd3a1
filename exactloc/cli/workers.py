"""The processes, or the Dask cluster, that a long command runs on. None outlives the command."""

import multiprocessing
import signal
import threading
from collections.abc import Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import contextmanager, suppress
from typing import Any

from exactloc.errors import InputError
from exactloc.extras import require

PATIENCE = 10
"""The seconds to wait for a scheduler to answer, and for it to have a worker."""


@contextmanager
def workers(jobs: int | None, scheduler: str | None) -> Iterator[Executor | None]:
    """None means that the work is to be done in this process."""
    if scheduler or jobs != 1:
        with _cluster(scheduler) if scheduler else _pool(jobs) as executor:
            yield executor
    else:
        yield None


@contextmanager
def _pool(jobs: int | None) -> Iterator[Executor]:
    others = set(multiprocessing.active_children())
    pool = ProcessPoolExecutor(jobs, initializer=_leave_signals_to_the_parent)
    try:
        yield pool
    finally:  # whatever they are still working on is no longer wanted
        pool.shutdown(wait=False, cancel_futures=True)
        for process in set(multiprocessing.active_children()) - others:
            process.kill()
            process.join()


def _leave_signals_to_the_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    for name in ("SIGTERM", "SIGHUP"):
        if hasattr(signal, name) and callable(signal.getsignal(getattr(signal, name))):
            signal.signal(getattr(signal, name), signal.SIG_DFL)


@contextmanager
def _cluster(address: str) -> Iterator[Executor]:
    distributed = require("distributed", "dask", "--scheduler")
    try:
        client = distributed.Client(address, timeout=PATIENCE)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    finished, deserted = threading.Event(), threading.Event()

    def watch() -> None:
        """Dask would wait for ever for a worker. Closing the client cancels what is waiting."""
        with suppress(Exception):  # if the scheduler itself is lost, the work hears of it too
            while not finished.wait(1):
                if not _finds_a_worker(client):
                    deserted.set()
                    client.close()
                    return

    with client:
        if not _finds_a_worker(client):
            deserted.set()
        else:
            threading.Thread(target=watch, daemon=True).start()
            try:
                yield client.get_executor(pure=False)
            finally:
                finished.set()
    if deserted.is_set():
        raise InputError(f"the Dask scheduler at {address} has had no workers for {PATIENCE} s")


def _finds_a_worker(client: Any) -> bool:
    try:
        client.wait_for_workers(1, timeout=PATIENCE)
    except TimeoutError:
        return False
    return True
