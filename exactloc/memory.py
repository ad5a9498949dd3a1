"""Memory: a pause for Python's cycle collector, and a watch on the process's limit."""

import gc
import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

_HEADROOM = 24 * 2**20
"""More than rationals can fill between two looks."""

_FOR_NUMPY = 128 * 2**20


@contextmanager
def collector_paused() -> Iterator[None]:
    """While millions of small objects are made and kept, its passes cost a third of the time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@contextmanager
def watching_the_limit() -> Iterator[None]:
    """Under `ulimit -v` or `-d`, raise MemoryError just short of the limit.

    GMP aborts the process when an allocation fails, so that must not be how the limit is found.
    Nor may loading numpy be, since OpenBLAS then ends the process with status 1.
    """
    if sys.platform != "linux" or threading.current_thread() is not threading.main_thread():
        yield
        return
    import resource

    columns = {0: resource.RLIMIT_AS, 5: resource.RLIMIT_DATA}  # of /proc/self/statm
    soft_limits = {column: resource.getrlimit(kind)[0] for column, kind in columns.items()}
    limits = {column: most for column, most in soft_limits.items() if most > 0}

    def look(*_: object, headroom: int = _HEADROOM) -> None:
        with open("/proc/self/statm", "rb") as file:
            sizes = [int(pages) * os.sysconf("SC_PAGESIZE") for pages in file.read().split()]
        if any(sizes[column] + headroom > most for column, most in limits.items()):
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)
            raise MemoryError

    def on_import(event: str, arguments: tuple[object, ...]) -> None:
        if event == "import" and arguments[0] == "numpy":
            look(headroom=_FOR_NUMPY)

    if limits:
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        sys.addaudithook(on_import)
        signal.signal(signal.SIGVTALRM, look)
        signal.setitimer(signal.ITIMER_VIRTUAL, 0.01, 0.01)
    try:
        yield
    finally:
        if limits:
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)
