"""Each outward rounding, on a case in which rounding to the nearest double goes the wrong way."""

import math

import pytest
from gmpy2 import mpq

from exactloc import sqrt
from exactloc.exact.doubles import around, plus_root


@pytest.mark.parametrize("value", [mpq(1, 10), mpq(1, 3)], ids=["rounds up", "rounds down"])
def test_a_rational_is_within_its_doubles(value):
    low, high = around(value)
    assert mpq(low) < value < mpq(high)


@pytest.mark.parametrize(
    ("a", "b", "r"),
    [
        pytest.param(-13, 3, 19, id="the root, downwards"),
        pytest.param(-25, 3, 73, id="the root, upwards"),
        pytest.param(-9, 3, 10, id="the product, downwards"),
        pytest.param(-32, 3, 119, id="the product, upwards"),
        pytest.param(1000, 1, 2, id="the sum, downwards"),
        pytest.param(1000, 1, 3, id="the sum, upwards"),
    ],
)
def test_a_surd_is_within_its_doubles(a, b, r):
    low, high = plus_root(*((float(n), float(n)) for n in (a, b, r)))
    assert low > a and (mpq(low) - a) ** 2 < b * b * r < (mpq(high) - a) ** 2


@pytest.mark.parametrize(("a", "b", "r"), [(-13, 3, 19), (-25, 3, 73), (-9, 3, 10)])
def test_a_surd_is_told_from_rationals_that_agree_with_it_to_forty_places(a, b, r):
    """The sum cancels, so its value in doubles is on the wrong side of one of them."""
    scale = 10**40
    below = a + mpq(math.isqrt(b * b * r * scale**2), scale)
    assert below < a + b * sqrt(r) < below + mpq(1, scale)
