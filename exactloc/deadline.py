"""A time limit on reading what someone else's solver has printed.

The loops whose length such input controls look at the clock. Unlike a signal, that works in any
thread and on any system.
"""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from exactloc.errors import LimitError

_limit: ContextVar[tuple[float, float] | None] = ContextVar("limit", default=None)
"""When the block began, and how many seconds it may last."""


@contextmanager
def time_limit(seconds: float) -> Iterator[None]:
    token = _limit.set((time.monotonic(), seconds))
    try:
        yield
    finally:
        _limit.reset(token)


def check_the_time() -> None:
    if limit := _limit.get():
        began, seconds = limit
        if time.monotonic() - began > seconds:
            raise LimitError(f"it could not be read within the time limit of {seconds:g} s")
