"""Intervals of doubles that certainly hold an exact number.

Each operation is rounded to a neighbouring double, and each end is then moved one double outwards.
After an overflow an end is infinite or NaN, and no comparison with it succeeds.
"""

from math import inf, nextafter, sqrt
from typing import TypeAlias

from gmpy2 import mpq

DoubleInterval: TypeAlias = tuple[float, float]


def around(value: mpq) -> DoubleInterval:
    try:
        near = float(value)
    except OverflowError:
        return -inf, inf
    return nextafter(near, -inf), nextafter(near, inf)


def plus_root(a: DoubleInterval, b: DoubleInterval, r: DoubleInterval) -> DoubleInterval:
    """Of a + b·sqrt(r), where r is known not to be negative."""
    least, most = nextafter(sqrt(max(r[0], 0.0)), -inf), nextafter(sqrt(r[1]), inf)
    low = nextafter(b[0] * (least if b[0] > 0 else most), -inf)
    high = nextafter(b[1] * (most if b[1] > 0 else least), inf)
    return nextafter(a[0] + low, -inf), nextafter(a[1] + high, inf)
