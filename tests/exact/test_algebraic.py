import pickle
import sys
from concurrent.futures import ThreadPoolExecutor

import flint
import pytest
import sympy
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

from exactloc import InputError, LimitError, number, sqrt, to_sympy
from exactloc.exact.algebraic import lifted, plain, real_roots
from exactloc.exact.isolation import RealRoots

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


def test_roots_that_agree_to_800_digits_are_parted():
    """Mignotte's x¹⁶ - 2·(10¹⁰⁰·x - 1)² is positive at 10⁻¹⁰⁰, and negative just beside it."""
    text = f"root({{}}; 1, {'0, ' * 13} -2e200, 4e100, -2)"
    low, high = number(text.format(1)), number(text.format(2))
    middle, step = mpq(1, 10**100), mpq(1, 10**899)
    assert middle - step < low < middle < high < middle + step


@given(st.lists(st.integers(-(10**6), 10**6), min_size=1, max_size=4, unique=True))
def test_every_root_is_found_however_they_cluster(starts):
    """The roots are s + k·∛2/10⁹, for k = 1 and 2."""
    x = sympy.Symbol("x")
    product = sympy.prod(
        sympy.Poly((10**9 * (x - s)) ** 3 - 2 * k**3) for s in starts for k in (1, 2)
    )
    roots = RealRoots([int(c) for c in product.all_coeffs()[::-1]])
    expected = [(s, k) for s in sorted(starts) for k in (1, 2)]
    assert len(roots) == len(expected)
    for index, (s, k) in enumerate(expected):
        low, high, _ = roots.bracket(index, 100)
        assert (10**9 * (low - s)) ** 3 < 2 * k**3 < (10**9 * (high - s)) ** 3
        assert (high - low) * 2**100 <= abs(low)


def test_a_root_of_high_degree_has_short_coefficients():
    with pytest.raises(LimitError, match="2,000 digits"):
        number("root(0; 1, 0, 0, 0, 3e2000, 1)")


def test_threads_leave_the_precision_as_it_was():
    before, interval = flint.ctx.prec, sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    try:
        with ThreadPoolExecutor(4) as pool:
            list(pool.map(lambda k: f"{number(f'root(0; 1, 0, 1, {k})'):.{k}f}", range(3, 200)))
    finally:
        sys.setswitchinterval(interval)
    assert flint.ctx.prec == before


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
