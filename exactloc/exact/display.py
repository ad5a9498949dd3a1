"""Exact numbers as decimals, correctly rounded."""

import re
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
    scaled = sign(exact) * exact / mpq(10) ** exponent
    nearest = floor(scaled + mpq(1, 2))
    if nearest - scaled == mpq(1, 2):
        nearest -= nearest % 2
    while exponent < 0 and nearest % 10 == 0:
        nearest, exponent = nearest // 10, exponent + 1
    return Decimal(f"{'-' if exact < 0 else ''}{mpz(nearest)}E{exponent}")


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


def formatted(value: Number, spec: str) -> str:
    """What `format` gives for a float, but correctly rounded from the exact value.

    >>> formatted(number("2.675"), ".2f"), formatted(number("0+sqrt(2)"), ".20f")
    ('2.68', '1.41421356237309504880')
    """
    if not spec:
        return str(value)
    match = re.fullmatch(r"(.*?)(?:\.([0-9]+))?([eEfFgG%]?)", spec, re.DOTALL)
    assert match
    layout, precision, style = match.groups()
    if not precision and not style:
        is_whole = isinstance(value, mpq) and value.denominator == 1
        return format(int(value) if is_whole else str(value), spec)
    digits = int(precision or 6)
    # Cut well past the last digit shown. A final 1 for whatever is left keeps ties honest.
    places = digits + 4 + (max(0, -magnitude(value)) if value else 0)
    scaled = sign(value) * value * 10**places
    kept = floor(scaled)
    long = Decimal(f"{'-' * (value < 0)}{mpz(kept)}{int(kept != scaled)}E-{places + 1}")
    plain = f".{digits + 2}f" if style == "%" else f".{digits}{style or 'g'}"
    short = Decimal(format(long, plain))
    if len(short.as_tuple().digits) <= 15 and abs(short.adjusted()) < 300:
        return format(float(short), spec)  # a double holds these digits, and prints as users expect
    return format(long, f"{layout}.{digits}{style or 'g'}")
