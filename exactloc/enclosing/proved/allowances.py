"""Every allowance for rounding that an enclosure's search makes. The manual derives each.

The symbols are the manual's:

    u   the unit roundoff of the precision in use
    R   `radius`: at least every scaled distance from a site to a point of the sheet
    T   `term_size`: the sizes of the weights in all of a criterion's terms, as a multiple of W
    n   `sites`: how many there are
"""

from typing import Any

from gmpy2 import mpq

from exactloc.exact.reals import Precision, Real, additions

DISTANCE = 64
VALUE = 3
FRONT = 2.0**-44
UPWARDS = 4


def for_distance(precision: Precision, radius: Real) -> Real:
    """δ: more than the error of one site's distance, and of its swing in a box."""
    return DISTANCE * precision.roundoff * radius


def for_value(
    precision: Precision, radius: Real, term_size: Real, sites: int, *, by_table: bool
) -> Real:
    """E: more than the error of a value or a plane, and of its part in any blend."""
    roundings = 170 + additions(sites)
    if by_table:  # each share is then a difference of two rounded running sums
        roundings += 10 * sites
    return VALUE * roundings * precision.roundoff * radius * term_size


def before_rounding(value: mpq, precision: Precision) -> mpq:
    """So much more than an exact value that, even rounded, it is no less."""
    raised: mpq = value + UPWARDS * abs(value) / 2**precision.bits
    return raised + UPWARDS * mpq(1, 2**1000) if value else value


def for_front(radius: Any) -> Any:
    """More than is lost when values go into doubles and are compared there in units of slack."""
    return FRONT * radius
