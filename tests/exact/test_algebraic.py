import pickle

import pytest
import sympy
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

from exactloc import InputError, number, sqrt, to_sympy
from exactloc.exact.algebraic import lifted, plain, real_roots

polynomials = st.lists(st.integers(-4, 4), min_size=3, max_size=5).filter(lambda c: c[-1])


@settings(max_examples=25)
@given(polynomials, polynomials)
def test_roots_and_arithmetic_across_fields_agree_with_sympy(one, other):
    ours = [real_roots(map(mpq, c)) for c in (one, other)]
    theirs = [
        sorted(set(sympy.Poly(c[::-1], sympy.Symbol("x")).real_roots())) for c in (one, other)
    ]
    assert list(map(len, ours)) == list(map(len, theirs))
    for x, y, u, v in zip(*ours, *theirs, strict=False):
        assert abs(sympy.Rational(f"{x * y - x:.40f}") - (u * v - u).evalf(50)) < 1e-39
        assert (x + y) - y == x and (x < y) == bool(u.evalf(50) < v.evalf(50))


def test_equal_numbers_are_equal_however_they_were_made():
    quartic = number("root(3; 1, 0, -10, 0, 1)")
    assert quartic == sqrt(2) + sqrt(3) and quartic != number("root(2; 1, 0, -10, 0, 1)")
    square = quartic * quartic
    assert square == 5 + sqrt(24) and hash(square) == hash(5 + sqrt(24))
    assert repr(plain(square)) == "5+sqrt(24)" and square - lifted(sqrt(24)) == 5
    assert quartic - mpq(1, 10**300) < quartic < quartic + mpq(1, 10**300)


def test_spelling_pickling_and_sympy():
    x = number("root(0; 2, 0, 0, -4)")
    assert str(x) == "root(0; 1, 0, 0, -2)" and number(str(x)) == x == pickle.loads(pickle.dumps(x))
    assert f"{x:.5f}" == "1.25992" and to_sympy(x).evalf(30) == sympy.cbrt(2).evalf(30)
    with pytest.raises(InputError, match="has 1 real roots"):
        number("root(1; 1, 0, 0, -2)")
