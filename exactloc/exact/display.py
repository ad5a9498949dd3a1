"""Exact numbers as decimals, correctly rounded."""

from decimal import Decimal

from gmpy2 import mpq, mpz

from exactloc.errors import InputError
from exactloc.exact.reading import number
from exactloc.exact.surd import Number, floor, sign


def rounded(value: object, digits: int = 7) -> Decimal:
    """The value correctly rounded to `digits` significant digits, a tie going to the even one.

    >>> rounded("0+sqrt(2)", 10), rounded("1/8", 2), rounded(25)
    (Decimal('1.414213562'), Decimal('0.12'), Decimal('25'))
    """
    if digits < 1:
        raise InputError(f"digits must be at least 1, not {digits}")
    exact = number(value)
    if exact == 0:
        return Decimal(0)
    exponent = magnitude(exact) + 1 - digits
    nearest = nearest_whole(sign(exact) * exact / mpq(10) ** exponent)
    while exponent < 0 and nearest % 10 == 0:
        nearest, exponent = nearest // 10, exponent + 1
    return Decimal(f"{'-' if exact < 0 else ''}{mpz(nearest)}E{exponent}")


def nearest_whole(value: Number) -> int:
    """A tie goes to the even one."""
    nearest = floor(value + mpq(1, 2))
    if nearest - value == mpq(1, 2):
        nearest -= nearest % 2
    return nearest


def decimal_text(value: Number, digits: int = 7) -> str:
    """The rounded value as text, with an exponent only if it is very large or very small."""
    decimal = rounded(value, digits)
    return format(decimal, "f" if -7 <= decimal.adjusted() < digits else "e")


def magnitude(value: Number) -> int:
    """The power of ten of the leading digit of a number that is not zero."""
    size, shift = sign(value) * value, 0
    while (leading := floor(size * mpq(10) ** shift)) == 0:
        shift = 2 * shift + 8
    return len(str(mpz(leading))) - 1 - shift


def rough(value: Number) -> mpq:
    """A rational that agrees with it to 40 digits, and is quicker to print and draw."""
    if not value:
        return mpq(0)
    unit = mpq(10) ** (magnitude(value) - 40)
    return unit * floor(value / unit)
