"""Numbers, points and lists as answer files spell them."""

from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from gmpy2 import mpq

from exactloc.deadline import check_the_time
from exactloc.errors import InputError, quoted, within
from exactloc.exact.reading import MAX_ANSWER_DIGITS, number, rational
from exactloc.exact.surd import Algebraic, Number
from exactloc.geometry.kernel.primitives import Location, as_list, as_point

T = TypeVar("T")


def spelled(values: Iterable[Number]) -> list[str]:
    return [str(value) for value in values]


def each(values: Any, noun: str, decode: Callable[[Any], T]) -> tuple[T, ...]:
    """A JSON list, decoded item by item. An error says which item is at fault."""
    decoded = []
    for index, value in enumerate(as_list(values, f"a list with an entry for each {noun}")):
        check_the_time()
        with within(f"{noun} {index + 1}"):
            decoded.append(decode(value))
    return tuple(decoded)


def long_rational(value: Any) -> mpq:
    return rational(value, MAX_ANSWER_DIGITS)


def refuse_higher_roots(values: Iterable[Number]) -> None:
    """Only corners where conics meet need root(...). No criterion's value is computed with it."""
    for value in values:
        if isinstance(value, Algebraic):
            raise InputError(
                f"{quoted(str(value))} needs more than a square root, and may not here"
            )


def coefficients(values: Any, count: int) -> tuple[mpq, ...]:
    numbers = each(values, "coefficient", long_rational)
    if len(numbers) != count:
        raise InputError(f"expected {count} coefficients, not {len(numbers)}")
    return numbers


def decode_point(value: Any) -> Location:
    return as_point(value, number)


def decode_closed(document: Any) -> tuple[bool, bool]:
    match document.get("closed", [True, True]):
        case [bool(start), bool(end)]:
            return start, end
        case other:
            raise InputError(f'"closed" must be two of true and false, not {quoted(other)}')
