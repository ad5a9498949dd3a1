"""The paper's formulas, written once so that they run on sympy's symbols and on exact numbers.

A criterion on a cell enters them through its moments, the sums over sites of α, α·x, α·y and
α·(x² + y²). So an identity in four symbols is an identity for any number of sites.
"""

from collections.abc import Iterable
from typing import Any, NamedTuple

Pair = tuple[Any, Any]


class Moments(NamedTuple):
    total: Any
    x: Any
    y: Any
    square: Any

    @staticmethod
    def of(terms: Iterable[tuple[Any, Any, Any]]) -> "Moments":
        rows = [(w, w * x, w * y, w * (x * x + y * y)) for w, x, y in terms]
        return Moments(*map(sum, zip(*rows, strict=True)))


def dot(u: Pair, v: Pair) -> Any:
    return u[0] * v[0] + u[1] * v[1]


def minus(u: Pair, v: Pair) -> Pair:
    return u[0] - v[0], u[1] - v[1]


def squared(u: Pair, v: Pair) -> Any:
    return dot(minus(u, v), minus(u, v))


def moved(point: Pair, direction: Pair, t: Any) -> Pair:
    return point[0] + t * direction[0], point[1] + t * direction[1]


def equation3(m: Moments, x: Pair) -> Any:
    """Σ α·|x - p|²."""
    return m.total * dot(x, x) - 2 * dot(x, (m.x, m.y)) + m.square


def equation4(m: Moments, x: Pair) -> Any:
    return dot(x, equation5(m)) + m.square


def equation5(m: Moments) -> Pair:
    return -2 * m.x, -2 * m.y


def equation6(m: Moments, x: Pair) -> Any:
    return m.total * squared(x, equation7(m)) + equation3(m, equation7(m))


def equation7(m: Moments) -> Pair:
    return m.x / m.total, m.y / m.total


def squared_radius(m: Moments, level: Any, divisor: Any) -> Any:
    """Of the contour at a level. The paper prints |A| as the divisor."""
    return (level - equation3(m, equation7(m))) / divisor


def foot(m: Moments, point: Pair, direction: Pair) -> Pair:
    """The paper's p′: the centroid's projection on a line."""
    return moved(
        point, direction, dot(minus(equation7(m), point), direction) / dot(direction, direction)
    )


def constant(m: Moments, p: Pair) -> Any:
    """The paper's C₁ or C₂, given p′ or q′."""
    return m.total * squared(p, equation7(m)) + equation3(m, equation7(m))


def equation10(m: Moments, point: Pair, direction: Pair, x: Pair) -> Any:
    p = foot(m, point, direction)
    return m.total * squared(x, p) + constant(m, p)


def locus_terms(f: Moments, g: Moments, point: Pair, direction: Pair, x: Pair) -> tuple[Any, ...]:
    """At x on the line: G - (B/A)(F - C₁) - C₂, then B·|p′ - q′|², then (F - C₁)/A."""
    p, q = foot(f, point, direction), foot(g, point, direction)
    radicand = (equation3(f, x) - constant(f, p)) / f.total
    return equation3(g, x) - g.total * radicand - constant(g, q), g.total * squared(p, q), radicand


def locus_residual(b: Any, terms: tuple[Any, ...], sign_in_c4: int) -> Any:
    """Zero if G = (B/A)(F - C₁) ± 2B·|p′ - q′|·sqrt((F - C₁)/A) + C₂ + sign·B·|p′ - q′|²."""
    rest, offset, radicand = terms
    return (rest - sign_in_c4 * offset) ** 2 - 4 * b * offset * radicand


def derivative(m: Moments, a: Pair, e: Pair, sign: int = 1) -> Any:
    """2A·<e, a - p̄>, or <e, p̂> where A is 0. The paper prints it with sign -1."""
    if m.total == 0:
        return dot(e, equation5(m))
    return sign * 2 * m.total * dot(e, minus(a, equation7(m)))
