"""Exact numbers to and from sympy, which is imported only when it is needed."""

from functools import reduce
from operator import add, mul
from typing import Any

from gmpy2 import mpq

from exactloc.errors import InputError, quoted
from exactloc.exact.root_sums import RootSum
from exactloc.exact.surd import Algebraic, Number, Surd, sqrt


def as_expression(value: Number) -> Any:
    import sympy

    if isinstance(value, Surd):
        a, b, r = map(as_expression, (value.a, value.b, value.r))
        return a + b * sympy.sqrt(r)
    if isinstance(value, RootSum):
        return sympy.Add(*(as_expression(c) * sympy.sqrt(r) for r, c in value.terms.items()))
    if isinstance(value, Algebraic):
        coefficients, index = value.name
        return sympy.CRootOf(sympy.Poly(coefficients[::-1], sympy.Symbol("x")), index)
    return sympy.Rational(int(value.numerator), int(value.denominator))


def is_expression(value: object) -> bool:
    return hasattr(value, "free_symbols") and hasattr(value, "is_Rational")


def from_expression(expression: Any) -> Number:
    """Rationals, Floats by their binary value, and their sums, products and square roots."""
    import sympy

    if expression.is_Rational or expression.is_Float:
        ratio = sympy.Rational(expression)
        return mpq(int(ratio.p), int(ratio.q))
    if expression.is_Add:
        return reduce(add, map(from_expression, expression.args))
    if expression.is_Mul:
        return reduce(mul, map(from_expression, expression.args))
    if expression.is_Pow and expression.exp.is_Rational and expression.exp.q in (1, 2, 4, 8):
        base = from_expression(expression.base)
        if base > 0 or (base and expression.exp.q == 1):
            for _ in range(int(expression.exp.q).bit_length() - 1):  # one root for each 2 in it
                base = sqrt(base)
            return base ** int(expression.exp.p)
    raise InputError(
        f"{quoted(expression)} is not a real number made of rationals and square roots"
    )
