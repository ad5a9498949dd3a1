import decimal
import math
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy
import pytest
import sympy
from gmpy2 import mpq
from hypothesis import example, given
from hypothesis import strategies as st

from exactloc import InputError, LimitError, Problem, number, rounded, sqrt, subdivide, to_sympy
from exactloc.exact.reading import rational
from exactloc.exact.surd import between, is_simple

rationals = st.fractions(-20, 20, max_denominator=6).map(number)
surds = st.builds(lambda a, b, r: a + b * sqrt(r), rationals, rationals, st.integers(0, 18))


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        ("0.1", "1/10"),
        ("+1", "1"),
        ("-.5", "-1/2"),
        ("5.", "5"),
        (" -6/4 ", "-3/2"),
        ("1E+3", "1000"),
        ("25e-3", "1/40"),
        ("007", "7"),
        (0.1, "3602879701896397/36028797018963968"),
        (Decimal("1.25"), "5/4"),
        (Fraction(2, 6), "1/3"),
        (numpy.int64(7), "7"),
        (numpy.float32(0.1), "13421773/134217728"),
        (sympy.Rational(3, 9), "1/3"),
    ],
)
def test_numbers_are_read_exactly(value, expected):
    assert type(rational(value)) is type(mpq(1))
    assert str(rational(value)) == expected


@pytest.mark.parametrize(
    "value",
    [
        "1 2/3",
        "1e3x",
        "",
        ".",
        "1/0",
        "0x10",
        "1_0",
        "nan",
        math.inf,
        math.nan,
        True,
        None,
        [1],
        1j,
    ],
)
def test_what_is_not_a_number_is_refused(value):
    with pytest.raises(InputError):
        rational(value)


@pytest.mark.parametrize(
    "value",
    ["1e999999999", "1e-999999999", "9" * 1001, Decimal("1e99999"), 10**5000, "1e" + "9" * 99],
    ids=range(6),
)
def test_enormous_numbers_are_refused(value):
    with pytest.raises(LimitError, match="1,000 digits"):
        rational(value)


def test_a_square_radicand_collapses():
    assert type(sqrt(mpq(49, 4))) is type(mpq(1))
    assert str(number("1+sqrt(9/4)")) == "5/2"
    assert str(sqrt(2) * sqrt(8)) == "4"


@given(surds, surds)
@example(sqrt(8), 2 * sqrt(2))
@example(sqrt(10**60 + 1), mpq(10**30) + mpq(1, 2 * 10**30))
def test_comparison_across_radicands_agrees_with_sympy(x, y):
    expected = sympy.sign((to_sympy(x) - to_sympy(y)).evalf(200, maxn=1000))
    assert (x < y, x > y) == (expected == -1, expected == 1)
    assert (x == y) == (str(x) == str(y))
    assert x != y or hash(x) == hash(y)


@given(surds, surds, surds)
def test_the_field_laws_hold_across_radicands(x, y, z):
    assert (x + y) * z == x * z + y * z
    assert (x - y) + y == x
    assert not y + z or x / (y + z) * (y + z) == x


@given(surds, surds)
def test_nested_roots_square_back(x, y):
    assert sqrt(abs(x + y)) ** 2 == abs(x + y)
    assert is_simple(sqrt(x * x))


@given(surds, surds)
def test_a_rational_lies_between_unequal_numbers(x, y):
    low, high = sorted([x, x + (y or mpq(1)) / 10**40])
    assert low < between(low, high) < high


@given(surds)
def test_spelling_and_pickling_lose_nothing(x):
    assert number(str(x)) == x == pickle.loads(pickle.dumps(x))


@given(surds, st.integers(1, 30), st.integers(-400, 400))
@example(mpq(5, 2), 1, 0)
@example(mpq(999, 1000), 2, 0)
def test_rounding_agrees_with_decimal(x, digits, power):
    x *= mpq(10) ** power
    long = Decimal(str(to_sympy(x).evalf(120)))
    assert rounded(x, digits) == decimal.Context(prec=digits).plus(
        decimal.Context(prec=90).plus(long)
    )


def test_float_survives_cancellation():
    assert float(sqrt(10**40 + 1) - 10**20) == 5e-21
    assert float(sqrt(2)) == math.sqrt(2)
    assert (int(-sqrt(3)), round(sqrt(3)), round(sqrt(3), 2)) == (-1, 2, mpq(173, 100))


def test_a_float_never_enters_arithmetic():
    with pytest.raises(TypeError):
        sqrt(2) + 0.5
    assert sqrt(2) != math.sqrt(2)


@pytest.mark.parametrize(
    "spec", [".3f", "f", ".0f", "+12.4e", ".3g", ".3", ",.2f", "08.1f", ".1%", "*^14.2f", "G"]
)
@given(st.floats(-1e9, 1e9).filter(lambda x: abs(x) > 1e-290))
def test_formats_agree_with_those_of_doubles(spec, x):
    if spec != ".1%":  # for which a double is first multiplied by 100, and rounded
        assert format(mpq(x), spec) == format(x, spec)
    assert format(sqrt(2) * 1000, spec) == format(2**0.5 * 1000, spec)


def test_formats_go_past_a_double():
    assert f"{mpq(1, 3):.30f} {mpq(10) ** 400 / 3:.2e}" == f"0.{'3' * 30} 3.33e+399"
    assert f"{mpq(1, 8) + mpq(1, 10**40):.2f} {mpq(1, 8):.2f} {mpq(0):.1f}" == "0.13 0.12 0.0"
    assert f"{mpq(1, 3)} {mpq(1, 3):>5} {mpq(1234):,} {sqrt(2)}" == "1/3   1/3 1,234 0+sqrt(2)"


@pytest.mark.parametrize(
    ("value", "spec", "text"),
    [
        ("1/2", "+", "+1/2"),
        ("-1/2", "6", "  -1/2"),
        ("-1/2", "*=6", "-**1/2"),
        ("1234/5679", ",", "1,234/5,679"),
        ("3", "#", "3/1"),
        ("3", "04", "0003"),
        ("-1/3000", "z.2f", "0.00"),
        ("1e-400", ".3g", "1e-400"),
        ("1234567/2", "013,.20g", "000,617,283.5"),
        ("0+sqrt(2)", "+11", " +0+sqrt(2)"),
    ],
)
def test_formats_are_those_of_a_fraction(value, spec, text):
    assert format(number(value), spec) == text


def test_a_fraction_is_not_padded_with_zeros():
    with pytest.raises(ValueError, match="try a precision"):
        f"{mpq(1, 2):08}"


def test_the_callers_decimal_context_changes_no_digit():
    with decimal.localcontext(prec=2, rounding=decimal.ROUND_UP):
        assert f"{mpq(1, 3):.2f} {mpq(1, 3):.20e}" == f"0.33 3.{'3' * 20}e-01"
        assert str(rounded("1/3", 5)) == "0.33333"


def test_sympy_gets_and_gives_exact_numbers():
    root = sympy.sqrt(5)
    assert sympy.sympify((1 + sqrt(5)) / 2) == (1 + root) / 2
    assert sympy.sympify(mpq(1, 3)) == sympy.Rational(1, 3)
    assert number(1 / (1 + root) + sympy.sqrt(root)) == 1 / (1 + sqrt(5)) + sqrt(sqrt(5))
    assert number(sympy.Float(0.1)) == rational(sympy.Float(0.1)) == mpq(0.1)
    for stranger in (sympy.pi, sympy.sqrt(-2), sympy.cbrt(2), sympy.Symbol("x"), sympy.oo):
        with pytest.raises(InputError, match="not a real number made of"):
            number(stranger)


def test_points_and_forms_go_to_sympy():
    (cell,) = subdivide(Problem([(1, 2)], "weber", [(0, 0), (1, 0), (0, 1)])).cells
    x, y = sympy.symbols("x y")
    assert sympy.expand(to_sympy(cell.forms[0]) - (x - 1) ** 2 - (y - 2) ** 2) == 0
    assert to_sympy((sqrt(2), "1/3")) == sympy.Point(sympy.sqrt(2), sympy.Rational(1, 3))


@pytest.mark.parametrize("power", [-400, -160, -17, 0, 17, 160, 400])
def test_doubles_never_order_what_they_cannot_tell_apart(power):
    scale = mpq(10) ** power
    x, nested = scale * (1 - sqrt(2)), sqrt(scale * scale * (1 + sqrt(3)))
    for value in (x, nested, x + nested, sqrt(scale * scale * 2) - scale):
        for hair in (scale / 10**k for k in (15, 16, 17, 40)):
            assert value - hair < value < value + hair and value + hair - hair == value
