"""One progress bar for a whole job. It is off unless a caller asks and stderr is a terminal.

Tracked loops only count their items. A thread looks at the counts a few times a second and draws
the bar, so its clock runs even where nothing is tracked.

A loop inside another subdivides that one's current item. Loops that follow one another each take
a share of what remains. Nothing says how many will follow, so the share grows with the looks that
a loop has lasted, against those that went before it: a thousand brief loops leave room for a long
one. Such a fraction cannot support an estimate of the time left, and none is shown.
"""

import os
import sys
import threading
import time
from collections.abc import Iterable, Iterator, Sized
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass
from typing import TypeVar

T = TypeVar("T")

_FIRST_LOOK, _NEXT_LOOK = 0.5, 0.2
"""In seconds."""
_LARGEST_SHARE = 0.7
_LOOKS_FOR_HALF = 10
"""A first loop has half of the largest share once it has lasted so many looks."""
_USUAL_LENGTH = 20


@dataclass(eq=False, slots=True)
class _TrackedLoop:
    label: str
    total: int | None = None
    is_sized: bool = False
    """If not, the total is only a guess."""
    is_whole: bool = False
    start: float = 0.0
    """How much of the enclosing item was used when the loop began."""
    looks_before: int = 0
    """And how many looks that item had lasted."""
    looks: int = 0
    done: int = 0
    item_used: float = 0.0
    item_looks: int = 0

    def reach(self) -> float:
        """How much of the enclosing item is used by now."""
        weight = self.looks / (self.looks + self.looks_before + _LOOKS_FOR_HALF)
        share = 1 if self.is_whole else _LARGEST_SHARE * weight
        return self.start + (1 - self.start) * share * self._portion()

    def _portion(self) -> float:
        count = self.done + self.item_used
        if not self.total:
            return count / (count + _USUAL_LENGTH)
        if self.is_sized:
            return min(count / self.total, 1)
        if count < self.total:
            return 0.9 * count / self.total
        return 1 - 0.1 * self.total / count  # the guess was too low

    def __str__(self) -> str:
        if self.is_sized and self.total:
            return f"{self.label} {min(self.done + 1, self.total):,}/{self.total:,}"
        return self.label


class Job:
    """The loops that are under way, outermost first, and how far they have brought the job."""

    def __init__(self) -> None:
        self._loops = [_TrackedLoop("working")]

    def follow(self, items: Iterable[T], label: str, total: int | None, whole: bool) -> Iterator[T]:
        loops = self._loops
        outer = self._loops[-1]
        length = len(items) if isinstance(items, Sized) else None
        total = total if length is None else length
        loop = _TrackedLoop(
            label,
            total,
            is_sized=length is not None,
            is_whole=whole,
            start=outer.item_used,
            looks_before=outer.item_looks,
        )
        try:
            loops.append(loop)
            for item in items:
                yield item
                if loops[-1] is not loop and loop in loops:
                    del loops[loops.index(loop) + 1 :]  # generators that outlive the item
                loop.item_used = loop.item_looks = 0
                loop.done += 1
        finally:
            if loop in loops:
                loops.remove(loop)

    def look(self) -> tuple[float, str]:
        """The fraction, which never falls, and the stage."""
        job, *loops = self._loops
        reach = 0.0
        for loop in [*reversed(loops), job]:
            loop.looks += 1
            loop.item_looks += 1
            loop.item_used = max(loop.item_used, reach)
            reach = loop.reach()
        lasting = [loop for loop in loops if loop.looks > 1]  # the others would only flicker
        return job.item_used, ": ".join(map(str, lasting or loops[:1] or [job]))


class _Bar:
    def __init__(self) -> None:
        self.job = Job()
        self.lock = threading.RLock()
        self._began = time.monotonic()
        self._ended = threading.Event()
        self._stream = sys.stderr
        self._drawn = 0
        self._thread: threading.Thread | None = None

    def start(self) -> None:
        if self._thread is None:
            from tqdm import tqdm  # here, as a thread that shares the interpreter imports slowly

            self._tqdm = tqdm
            self._thread = threading.Thread(target=self._keep_drawing, daemon=True)
            with suppress(RuntimeError):  # a limit on threads or memory costs only the bar
                self._thread.start()

    def end(self) -> None:
        self._ended.set()
        with self.lock:
            self.erase()

    def erase(self) -> None:
        if self._drawn:
            self._write(f"\r{' ' * self._drawn}\r")
            self._drawn = 0

    def _keep_drawing(self) -> None:
        pause = self._began + _FIRST_LOOK - time.monotonic()
        while not self._ended.wait(max(pause, _NEXT_LOOK)):
            pause = 0
            with self.lock:
                if not self._ended.is_set():
                    self._draw(*self.job.look())

    def _draw(self, fraction: float, stage: str) -> None:
        width = 79
        with suppress(OSError, ValueError):
            width = (os.get_terminal_size(self._stream.fileno()).columns or 80) - 1
        line = self._tqdm.format_meter(
            min(fraction, 0.999),
            1,
            time.monotonic() - self._began,
            prefix=stage,
            ascii="utf" not in str(self._stream.encoding).lower(),
            bar_format="{percentage:4.1f}%|{bar:20}| {elapsed} {desc}",
        )
        line = line.ljust(self._drawn)[:width]
        self._drawn = len(line)
        self._write(f"\r{line}")

    def _write(self, text: str) -> None:
        with suppress(OSError, ValueError):  # the terminal has gone
            self._stream.write(text)
            self._stream.flush()


_bar: ContextVar[_Bar | None] = ContextVar("bar", default=None)

if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=lambda: _bar.set(None))


@contextmanager
def showing_progress() -> Iterator[None]:
    """Make the block one job, with one bar if stderr is a terminal and it lasts half a second."""
    if _bar.get() or not sys.stderr.isatty():
        yield
        return
    bar = _Bar()
    token = _bar.set(bar)
    try:
        yield
    finally:
        _bar.reset(token)
        bar.end()


def track(
    items: Iterable[T], label: str, total: int | None = None, *, whole: bool = False
) -> Iterable[T]:
    """The items, with the loop over them counted towards the job.

    `total` is a guess at their number, if they have no length. `whole` says that the loop is all
    that remains of the job, or of the enclosing loop's item.
    """
    if (bar := _bar.get()) is None:
        return items
    bar.start()
    return bar.job.follow(items, label, total, whole)


@contextmanager
def bar_hidden() -> Iterator[None]:
    """Keep the bar off the terminal while the block prints."""
    if (bar := _bar.get()) is None:
        yield
        return
    with bar.lock:
        bar.erase()
        yield
