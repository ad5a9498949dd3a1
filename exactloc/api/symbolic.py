"""Numbers, points and forms for sympy."""

from typing import Any

from exactloc.exact.reading import number
from exactloc.exact.symbolic import as_expression
from exactloc.geometry.kernel.form import Form
from exactloc.geometry.kernel.primitives import Line, as_point


def to_sympy(value: object) -> Any:
    """A number as a sympy expression, a point as a sympy Point, a form as a polynomial in x and y.

    A line gives the polynomial that is zero on it.

    >>> to_sympy("1/2-sqrt(45/4)"), to_sympy(("1/3", 2))
    (1/2 - 3*sqrt(5)/2, Point2D(1/3, 2))
    """
    import sympy

    if isinstance(value, Form | Line):
        x, y = sympy.symbols("x y")
        terms = (x * x + y * y, x, y, 1) if isinstance(value, Form) else (x, y, 1)
        return sum(as_expression(c) * term for c, term in zip(value, terms, strict=True))
    if isinstance(value, tuple | list):
        return sympy.Point(*map(as_expression, as_point(value, number)), evaluate=False)
    return as_expression(number(value))
