"""Errors and notices: their classes and wording, and what is made of libraries' own."""

import difflib
import errno
import re
import reprlib
import shlex
import threading
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from typing import Any, TypeVar

T = TypeVar("T")


class InputError(ValueError):
    """The input is wrong, or asks for something that exactloc cannot answer exactly."""


class LimitError(InputError):
    """The input, or the work that it needs, is past a stated limit."""


class GeneralPositionError(InputError):
    """One of the paper's assumptions fails, and `strict=True` asked for them to hold."""


class NotConvexError(InputError):
    """The Pareto set of three or more criteria cannot be derived, for want of convexity.

    For a criterion, `witness` is two points whose midpoint's value is above the mean of theirs.
    For the region, it is one point of the hull's Pareto set that lies outside.
    """

    def __init__(self, message: str, witness: tuple[Any, ...] = ()) -> None:
        super().__init__(message)
        self.witness = witness


class InputWarning(UserWarning):
    """Something about the input was inferred or passed over, and the user should know."""


_places: ContextVar[tuple[str, ...]] = ContextVar("places", default=())
_in_flags = ContextVar("in_flags", default=False)
_listener: ContextVar[Callable[[str], None] | None] = ContextVar("listener", default=None)

_NO_MEMORY = re.compile(
    "std::bad_alloc|bad allocation"  # C++, as in GEOS and GDAL
    "|^out of memory|: Out of memory allocating|: cannot allocate"  # expat and SQLite; GDAL
    "|failed to map segment"  # the loader of shared libraries
)
_OBEYED = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


@contextmanager
def within(place: str) -> Iterator[None]:
    """Put `place`, unless it is empty, before each InputError and notice from the block."""
    token = _places.set((*_places.get(), place))
    try:
        yield
    except InputError as error:
        error.args = (printable(f"{place}: {error}" if place else str(error)),)
        raise
    finally:
        _places.reset(token)


def notice(message: str) -> None:
    announce(printable(": ".join([*filter(None, _places.get()), message])))


def announce(text: str) -> None:
    """Give a notice that has its place already: to the listener, or else as an InputWarning."""
    if listener := _listener.get():
        listener(text)
    else:
        warnings.warn(text, InputWarning, stacklevel=3)


@contextmanager
def notices_to(listener: Callable[[str], None]) -> Iterator[None]:
    """The block's notices go to the listener instead. Those of other threads do not."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


class _PatternOfEachThread(threading.local):
    """A pattern that matches nothing, until a thread gives it a `match` of that thread's own."""

    match: Callable[[str], object] = re.compile("(?!)").match


@contextmanager
def libraries_hushed() -> Iterator[None]:
    """Ignore the warnings of the block, but not its notices, which follow when it ends.

    `warnings.catch_warnings` would silence every thread. And it puts back the filters that it
    found, so two threads that overlap leave one's filter behind for good. This adds one filter,
    which matches only in this thread, and takes just that one away.
    """
    pattern = _PatternOfEachThread()
    pattern.match = re.compile("").match
    ignore = ("ignore", pattern, Warning, None, 0)
    filters: Any = warnings.filters
    held: list[str] = []
    filters.insert(0, ignore)
    try:
        with notices_to(held.append):
            yield
    finally:
        with suppress(ValueError):  # the caller has reset the filters
            filters.remove(ignore)
        for text in held:
            announce(text)


@contextmanager
def speaking_in_flags() -> Iterator[None]:
    """Inside the block, messages name the command line's flags and not Python's keywords."""
    token = _in_flags.set(True)
    try:
        yield
    finally:
        _in_flags.reset(token)


def is_out_of_memory(error: BaseException) -> bool:
    """Whether memory ran out, in any of the ways in which libraries say so or pass that on."""
    return any(map(_says_out_of_memory, _chain(error)))


def _says_out_of_memory(error: BaseException) -> bool:
    if isinstance(error, InputError):  # whose words may be the user's
        return False
    if isinstance(error, OSError):
        return error.errno == errno.ENOMEM
    return isinstance(error, MemoryError) or bool(_NO_MEMORY.search(str(error)))


def _chain(error: BaseException | None) -> Iterator[BaseException]:
    """An error, and those that were being handled when it was raised."""
    while error is not None:
        yield error
        error = error.__context__


def raise_unless_the_inputs_fault(error: Exception) -> None:
    """Call it before blaming a file for a library's error, which may hide Ctrl-C or no memory."""
    if any(isinstance(each, KeyboardInterrupt) for each in _chain(error)):
        raise KeyboardInterrupt from None
    if is_out_of_memory(error):
        raise MemoryError from error


def in_flags() -> bool:
    """Whether messages are for the command line."""
    return _in_flags.get()


def option(keyword: str, value: object = None) -> str:
    """An option as the caller would write it, with a value if one is given.

    >>> with speaking_in_flags():
    ...     print(option("work_limit"), option("crs", "planar"), option("each", True))
    --work-limit --crs planar --each
    >>> print(option("work_limit"), option("crs", "planar"), option("each", True))
    work_limit= crs='planar' each=True
    """
    if not _in_flags.get():
        return f"{keyword}={'' if value is None else repr(value)}"
    flag = f"--{keyword.replace('_', '-')}"
    return flag if value is None or value is True else f"{flag} {shlex.quote(str(value))}"


def printable(text: str) -> str:
    """The text, with whatever a terminal would obey written out: control codes, line breaks and
    the marks that turn the direction of writing. So is every character that XML forbids."""
    return _OBEYED.sub(lambda match: ascii(match[0])[1:-1], text)


def quoted(value: object) -> str:
    """A short, printable rendering of a user's value, however long or deep it is."""
    shortener = reprlib.Repr()
    shortener.maxstring = shortener.maxother = 60
    shortener.maxlevel = 3
    try:
        return shortener.repr(str(value) if isinstance(value, str) else value)
    except ValueError:  # an int of more digits than Python will print
        return "a very large number"


def first_few(items: Sequence[T], most: int, text: Callable[[T], str] = str) -> str:
    """A list in a sentence, cut short if it is long.

    >>> first_few(["Mito", "Koga", "Hitachi", "Tsukuba"], 2)
    'Mito, Koga and 2 more'
    """
    shown = ", ".join(map(text, items[:most]))
    if len(items) > most:
        return f"{shown} and {len(items) - most:,} more"
    return shown


def unknown(kind: str, name: object, valid: Iterable[str]) -> InputError:
    """The error for a name that is not among the valid ones, with the nearest that is."""
    names = list(valid)
    lowered = {option.lower(): option for option in names}
    nearest = difflib.get_close_matches(str(name)[:100].lower(), lowered, n=1, cutoff=0.5)
    if nearest:
        return InputError(f"unknown {kind} {quoted(name)}; did you mean {lowered[nearest[0]]!r}?")
    choices = ", ".join(map(quoted, names[:30]))
    return InputError(f"unknown {kind} {quoted(name)}; the choices are {choices}")
