"""The locations that a point written in rounded decimals may stand for.

A coordinate stands for anything within half a unit of its last digit. But (2, 2) in a region 5 wide
is not meant so loosely, so a last digit counts for at most about a thousandth of the region's size.
"""

from contextlib import suppress
from decimal import Decimal, InvalidOperation

from gmpy2 import mpq

from exactloc.exact.display import magnitude
from exactloc.exact.reading import rational
from exactloc.exact.surd import ONE, Number
from exactloc.geometry.kernel.primitives import Box, Location, as_vertex
from exactloc.present.measuring.nearby import longer_side
from exactloc.present.text.words import DIGITS

_COARSEST_IN_DEGREES = mpq(1, 10**4)
_DIGITS_OF_A_DOUBLE = 15
_MOST_PLACES = 1_000


def rounding_box(
    point: Location, texts: tuple[str, str] | None, bounds: Box, *, in_degrees: bool
) -> Box | None:
    """None if the point is not in decimals. Its `texts`, if known, show trailing zeros too."""
    size = mpq(10) ** magnitude(longer_side(bounds))
    coarsest = _COARSEST_IN_DEGREES if in_degrees else size / 1000
    whole = max(ONE, size / 10 ** (DIGITS - 1))  # a summary writes 12345680 as 1.234568e+7
    if texts:
        across, up = map(_step_in, texts)
    else:
        across, up = (last_digit(value, whole) for value in point)
    if across is None or up is None:
        return None
    x, y = as_vertex(point)
    dx, dy = min(across, coarsest) / 2, min(up, coarsest) / 2
    return Box(x - dx, y - dy, x + dx, y + dy)


def _step_in(text: str) -> mpq | None:
    """The worth of the last digit of a number's text."""
    try:
        return mpq(10) ** int(Decimal(text).as_tuple().exponent)
    except InvalidOperation:
        return None


def last_digit(value: Number, whole: mpq) -> mpq | None:
    """The worth of a decimal's last digit but for zeros, and at most `whole`."""
    if not isinstance(value, mpq):
        return None
    with suppress(OverflowError):
        short = rational(f"{float(value):.{_DIGITS_OF_A_DOUBLE}g}")
        if mpq(float(short)) == value:  # a double, which stands for the decimal that it prints as
            value = short
    if not value:
        return whole
    denominator = int((value / whole).denominator)
    places = (k for k in range(_MOST_PLACES + 1) if 10**k % denominator == 0)
    return next((whole / 10**k for k in places), None)
