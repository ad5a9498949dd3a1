"""Numbers and places that are known only between bounds, to as many digits as are proved."""

from collections.abc import Sequence

from gmpy2 import mpq

from exactloc.exact.display import decimal_text, magnitude, nearest_whole
from exactloc.exact.surd import ONE, floor, root_at_most
from exactloc.geometry.kernel.primitives import Box, Vertex, squared_distance
from exactloc.model.readings import length_text

_LEAST_DIGITS = 3


def value_between(lower: mpq, upper: mpq, most: int) -> str:
    """What every number between the bounds rounds to; or else the bounds, rounded outwards.

    >>> value_between(mpq(314159, 10**5), mpq(314162, 10**5), 9)
    '3.1416'
    >>> value_between(mpq(0), mpq(1, 3), 9)
    'from 0 to 0.334'
    """
    for digits in range(most, min(most, _LEAST_DIGITS) - 1, -1):
        if (text := decimal_text(lower, digits)) == decimal_text(upper, digits):
            return text
    return f"from {decimal_text(-rounded_away(-lower))} to {decimal_text(rounded_away(upper))}"


def rounded_away(value: mpq, digits: int = _LEAST_DIGITS) -> mpq:
    """Upwards, as a bound from above must be."""
    if not value:
        return value
    unit = mpq(10) ** (magnitude(value) + 1 - digits)
    return -floor(-value / unit) * unit


def rounded_alike(low: mpq, high: mpq, finest: int, coarsest: int) -> tuple[mpq, str] | None:
    """What every number between them rounds to, at the finest power of ten that they agree on; and
    its text, which has no further digit, not even a zero."""
    for power in range(finest, coarsest + 1):
        unit = mpq(10) ** power
        if (steps := nearest_whole(low / unit)) == nearest_whole(high / unit):
            return steps * unit, decimal_text(steps * unit, len(str(abs(steps))))
    return None


def length_at_least(length: mpq, metres: mpq | None) -> str:
    """To two digits, rounded up in the unit that is shown."""
    if metres is None:
        return decimal_text(rounded_away(length, 2))
    return length_text(rounded_away(length * metres, 2), ONE, 2)


def box_round(boxes: Sequence[Box]) -> Box:
    return Box.around(corner for box in boxes for corner in box.corners()[::2])


def reach_from(point: Vertex, boxes: Sequence[Box]) -> mpq:
    """At least the distance to the farthest point of the boxes."""
    corners = (corner for box in boxes for corner in box.corners())
    return root_at_most(max(squared_distance(point, corner) for corner in corners))
