"""Symbolic proofs of the paper's algebra. Each is true if sympy reduces every difference to 0."""

from typing import Any

import sympy

from exactloc.claims import formulas as paper
from exactloc.claims.formulas import Moments

_F = Moments(*sympy.symbols("A Fx Fy Fs"))
_G = Moments(*sympy.symbols("B Gx Gy Gs"))
_FLAT = _F._replace(total=sympy.Integer(0))
_X, _E = sympy.symbols("x y"), sympy.symbols("ex ey")
_T = sympy.Symbol("t")
_ON_LINE = paper.moved(_X, _E, _T)


def all_vanish(*differences: Any) -> bool:
    return all(sympy.expand(sympy.numer(sympy.together(d))) == 0 for d in differences)


def _moments_stand_for_sums() -> bool:
    """Equation 3 holds for one site and is linear in the moments, so it holds for any number."""
    weight, *site = sympy.symbols("alpha px py")
    one = Moments.of([(weight, site[0], site[1])])
    both = Moments(*(u + v for u, v in zip(_F, _G, strict=True)))
    return all_vanish(
        paper.equation3(one, _X) - weight * paper.squared(_X, (site[0], site[1])),
        paper.equation3(both, _X) - paper.equation3(_F, _X) - paper.equation3(_G, _X),
    )


def equations_4_and_5() -> bool:
    difference = paper.equation3(_FLAT, _X) - paper.equation4(_FLAT, _X)
    return _moments_stand_for_sums() and all_vanish(difference)


def equations_6_and_7() -> bool:
    second_form = zip(paper.equation7(_F), paper.equation5(_F), strict=True)
    return _moments_stand_for_sums() and all_vanish(
        paper.equation3(_F, _X) - paper.equation6(_F, _X),
        *(bar + hat / (2 * _F.total) for bar, hat in second_form),
    )


def contour_radius() -> bool:
    radius = paper.squared_radius(_F, paper.equation3(_F, _X), _F.total)
    return all_vanish(radius - paper.squared(_X, paper.equation7(_F)))


def equations_10_and_11() -> bool:
    return all_vanish(paper.equation3(_F, _ON_LINE) - paper.equation10(_F, _X, _E, _ON_LINE))


def locus_equation(sign_in_c4: int = 1) -> bool:
    """Distances do not change under a rigid motion, so the line may be taken as the x-axis."""
    origin, east = (sympy.Integer(0), sympy.Integer(0)), (sympy.Integer(1), sympy.Integer(0))
    terms = paper.locus_terms(_F, _G, origin, east, (_T, 0))
    is_a_square = terms[2] - (_T - paper.foot(_F, origin, east)[0]) ** 2
    return all_vanish(paper.locus_residual(_G.total, terms, sign_in_c4), is_a_square)


def _slope(m: Moments) -> Any:
    return sympy.diff(paper.equation3(m, _ON_LINE), _T).subs(_T, 0)


def derivative(sign: int = 1) -> bool:
    return all_vanish(*(_slope(m) - paper.derivative(m, _X, _E, sign) for m in (_F, _FLAT)))


def equation_20() -> bool:
    """The limit of the slope of a chord of the locus, as the step along the edge tends to 0."""
    differences = []
    for f, g in ((_F, _G), (_FLAT, _G), (_G, _FLAT)):
        rise, run = (
            sympy.expand((paper.equation3(m, _ON_LINE) - paper.equation3(m, _X)) / _T)
            for m in (g, f)
        )
        ratio = paper.derivative(g, _X, _E) / paper.derivative(f, _X, _E)
        differences.append(rise.subs(_T, 0) / run.subs(_T, 0) - ratio)
    return all_vanish(*differences)
