import pickle

import pytest
import sympy
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st

from exactloc import Problem, rounded, sqrt, to_sympy
from exactloc.exact.root_sums import bounds_of, sum_of_roots

TERMS = st.lists(st.tuples(st.integers(-4, 4), st.integers(0, 50), st.integers(1, 9)), max_size=6)


def total(terms):
    return sum_of_roots(c * sqrt(mpq(p, q)) for c, p, q in terms)


def in_sympy(terms):
    return sympy.Add(*(c * sympy.sqrt(sympy.Rational(p, q)) for c, p, q in terms))


@given(TERMS, TERMS)
def test_sums_compare_as_sympy_says(one, other):
    difference = in_sympy(one) - in_sympy(other)
    assert (total(one) < total(other)) == bool(difference < 0)
    assert (total(one) == total(other)) == (difference == 0)
    assert sympy.expand(to_sympy(total(one)) - in_sympy(one)) == 0
    low, high = bounds_of(total(one), 100)
    assert to_sympy(low) <= in_sympy(one) <= to_sympy(high)


def test_like_roots_cancel_though_their_radicands_cannot_be_factored():
    big, other = (2**521 - 1) * (2**607 - 1), 2**127 - 1
    one = sum_of_roots([sqrt(big * other**2), sqrt(2), sqrt(3)])
    assert one == sum_of_roots([other * sqrt(big), sqrt(mpq(1, 2)), sqrt(mpq(1, 2)), sqrt(3)])
    assert one != one + mpq(1, 10**500) and one < one + mpq(1, 10**500)


def test_sums_that_agree_to_sixty_digits_are_told_apart():
    """A third difference of square roots is tiny, and positive."""
    n = 10**18
    odd = sum_of_roots([sqrt(n + 3), 3 * sqrt(n + 1)])
    even = sum_of_roots([3 * sqrt(n + 2), sqrt(n)])
    assert even < odd < even + mpq(1, 10**45)


def test_they_mix_with_surds_of_several_roots():
    assert sum_of_roots([sqrt(2), -sqrt(3), sqrt(5)]) - (sqrt(2) - sqrt(3)) == sqrt(5)


@pytest.mark.parametrize("scales", [None, [2, 2, 2]])
def test_a_euclidean_value_is_exact(scales):
    problem = Problem([(1, 1), (-1, 2), (3, 0)], "weber", distance="euclidean", scales=scales)
    (value,) = problem.values((0, 0))
    value /= scales[0] if scales else 1
    assert value == sqrt(2) + sqrt(5) + 3 == pickle.loads(pickle.dumps(value))
    assert str(rounded(value, 20)) == f"{value:.19f}" == "6.6502815398728847452"
    assert float(value) == pytest.approx(6.650281539872885)
