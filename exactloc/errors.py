"""The exceptions that exactloc raises, and the helpers that word their messages."""

import difflib
import reprlib
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any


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


@contextmanager
def within(place: str) -> Iterator[None]:
    """Put `place`, unless it is empty, before each InputError and notice from the block."""
    token = _places.set((*_places.get(), place))
    try:
        yield
    except InputError as error:
        error.args = (f"{place}: {error}" if place else str(error),)
        raise
    finally:
        _places.reset(token)


def notice(message: str) -> None:
    warnings.warn(": ".join([*filter(None, _places.get()), message]), InputWarning, stacklevel=2)


def quoted(value: object) -> str:
    """A short, printable rendering of a user's value, however long or deep it is."""
    shortener = reprlib.Repr()
    shortener.maxstring = shortener.maxother = 60
    shortener.maxlevel = 3
    try:
        return shortener.repr(str(value) if isinstance(value, str) else value)
    except ValueError:  # an int of more digits than Python will print
        return "a very large number"


def unknown(kind: str, name: object, valid: Iterable[str]) -> InputError:
    """The error for a name that is not among the valid ones, with the nearest that is."""
    names = list(valid)
    lowered = {option.lower(): option for option in names}
    nearest = difflib.get_close_matches(str(name)[:100].lower(), lowered, n=1, cutoff=0.5)
    if nearest:
        return InputError(f"unknown {kind} {quoted(name)}; did you mean {lowered[nearest[0]]!r}?")
    choices = ", ".join(map(quoted, names[:30]))
    return InputError(f"unknown {kind} {quoted(name)}; the choices are {choices}")
