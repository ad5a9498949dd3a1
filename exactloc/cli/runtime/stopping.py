"""How a worker hears that its task is no longer wanted, in time to end a process that it started.

A process of a pool is sent a signal. A Dask worker lives on, and only marks the task as cancelled.
"""

import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress


def fatal_signals() -> list[signal.Signals]:
    """Those of SIGTERM and SIGHUP that would end the process, if this thread may handle them."""
    if threading.current_thread() is not threading.main_thread():
        return []
    numbers = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
    return [number for number in numbers if signal.getsignal(number) == signal.SIG_DFL]


@contextmanager
def stopping_gently() -> Iterator[Callable[[], bool]]:
    """Gives a test of whether to stop. A signal that would end the process waits for the block."""
    if is_cancelled := _dask_test():
        yield is_cancelled
        return
    fatal = fatal_signals()
    received: list[int] = []
    for number in fatal:
        signal.signal(number, lambda number, _frame: received.append(number))
    try:
        yield lambda: bool(received)
    finally:
        for number in fatal:
            signal.signal(number, signal.SIG_DFL)
        if received:
            signal.raise_signal(received[0])


def _dask_test() -> Callable[[], bool] | None:
    if distributed := sys.modules.get("distributed"):
        with suppress(ValueError):  # this is not a Dask task
            worker = distributed.get_worker()
            task = worker.state.tasks[worker.get_current_task()]
            return lambda: task.state == "cancelled" or worker.status.name.startswith("clos")
    return None
