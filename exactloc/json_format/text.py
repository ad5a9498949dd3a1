"""JSON text in and out, with every number kept exactly as it is written."""

import json
import re
from collections.abc import Collection, Iterator
from itertools import chain
from typing import Any

from exactloc.errors import InputError, LimitError, quoted, unknown
from exactloc.memory import collector_paused

MAX_DEPTH = 32
MAX_CONTAINERS = 2_000_000
MAX_VALUES = 5_000_000

_LONG_NUMBER = re.compile(r"(?<![0-9])[0-9]{100}")


class Numeral(str):
    """A JSON number, as its text, so that no float ever stands in for it."""

    __slots__ = ()


def parse(text: str) -> Any:
    """The one JSON value in the text."""
    documents = parse_all(text)
    _, value = next(documents)
    if second := next(documents, None):
        line, _ = second
        raise InputError(f"line {line}: a second JSON value follows the first")
    return value


def parse_all(text: str) -> Iterator[tuple[int, Any]]:
    """Each JSON value in the text, as in JSON Lines, with the line on which it starts."""
    if not isinstance(text, str):
        raise TypeError(f"expected JSON text, not {type(text).__name__}")
    if not text.strip():
        raise InputError("it is empty")
    if text.count("[") + text.count("{") > MAX_CONTAINERS or text.count(",") > MAX_VALUES:
        raise LimitError(
            f"it is past the limit of {MAX_CONTAINERS:,} JSON lists and objects, "
            f"or of {MAX_VALUES:,} values"
        )
    decoder = json.JSONDecoder(
        parse_float=Numeral,
        parse_int=_integer if _LONG_NUMBER.search(text) else None,
        parse_constant=Numeral,
        object_pairs_hook=_without_repeats,
    )
    start, end, line = 0, 0, 1
    while True:
        while end < len(text) and text[end].isspace():
            end += 1
        if end == len(text):
            return
        line = line + text.count("\n", start, end)
        start = end
        try:
            with collector_paused():
                value, end = decoder.raw_decode(text, start)
        except json.JSONDecodeError as error:
            place = f"line {error.lineno}, column {error.colno}"
            raise InputError(
                f"not valid JSON: {error.msg.removesuffix(' at')} at {place}"
            ) from None
        except RecursionError:
            raise _too_deep() from None
        _check_depth(value)
        yield line, value


def fields(value: Any, required: Collection[str], optional: Collection[str] | None = ()) -> Any:
    """The value, checked to be an object with these keys. `optional=None` allows any others."""
    if not isinstance(value, dict):
        keys = f" with {', '.join(map(repr, required))}" if required else ""
        raise InputError(f"expected a JSON object{keys}, not {quoted(value)}")
    for key in value:
        if optional is not None and key not in required and key not in optional:
            raise unknown("key", key, [*required, *optional])
    for key in required:
        if key not in value:
            raise InputError(f"the key {key!r} is missing")
    return value


def _integer(digits: str) -> int | Numeral:
    """Python refuses very long integers, without saying where they are."""
    return int(digits) if len(digits) < 100 else Numeral(digits)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise InputError(f"the key {quoted(key)} appears twice in one object")
        found[key] = value
    return found


def _check_depth(value: Any) -> None:
    level = [value]
    for _ in range(MAX_DEPTH + 1):
        containers = [item for item in level if type(item) in (list, dict)]
        if not containers:
            return
        level = list(chain.from_iterable(c.values() if type(c) is dict else c for c in containers))
    raise _too_deep()


def _too_deep() -> LimitError:
    return LimitError(f"its JSON is nested more deeply than the limit of {MAX_DEPTH} levels")
