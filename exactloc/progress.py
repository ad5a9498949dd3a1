"""Progress bars for long loops. They are off unless a caller asks and stderr is a terminal."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

T = TypeVar("T")

_showing = ContextVar("showing", default=False)


@contextmanager
def showing_progress() -> Iterator[None]:
    """Let the tracked loops inside the block draw bars, if stderr is a terminal."""
    token = _showing.set(sys.stderr.isatty())
    try:
        yield
    finally:
        _showing.reset(token)


def track(items: Iterable[T], label: str, total: int | None = None) -> Iterable[T]:
    """The items, with a bar that appears if the loop over them lasts half a second."""
    if not _showing.get() or (isinstance(items, list | range) and len(items) < 20):
        return items
    from tqdm import tqdm

    return tqdm(items, desc=label, total=total, delay=0.5, leave=False, unit="")
