"""Conics with rational coefficients: their factors, and the points where two of them meet."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count, zip_longest
from typing import Any, NamedTuple

from gmpy2 import gcd, lcm, mpq

from exactloc.exact.quadratic import Exact, Quadratic
from exactloc.exact.surd import ZERO, sqrt
from exactloc.geometry.kernel.affine import Affine
from exactloc.geometry.kernel.form import Form
from exactloc.geometry.kernel.primitives import Location, Point, Vertex, along


class Conic(NamedTuple):
    """xx·x² + xy·x·y + yy·y² + x·x + y·y + c. A straight line is one too."""

    xx: mpq
    xy: mpq
    yy: mpq
    x: mpq
    y: mpq
    c: mpq

    @staticmethod
    def of(form: Form) -> Conic:
        return Conic(form.a, ZERO, form.a, form.bx, form.by, form.c)

    @staticmethod
    def flat(affine: Affine) -> Conic:
        return Conic(ZERO, ZERO, ZERO, *affine)

    @property
    def is_line(self) -> bool:
        return not (self.xx or self.xy or self.yy)

    @property
    def is_vertical(self) -> bool:
        """Whether it has no y in it, and so is one or two vertical lines."""
        return not (self.xy or self.yy or self.y)

    def at(self, point: Point[Exact]) -> Exact:
        x, y = point
        return (self.xx * x + self.xy * y + self.x) * x + (self.yy * y + self.y) * y + self.c

    def derivatives(self) -> tuple[Conic, Conic]:
        """By x and by y."""
        return (
            Conic(ZERO, ZERO, ZERO, 2 * self.xx, self.xy, self.x),
            Conic(ZERO, ZERO, ZERO, self.xy, 2 * self.yy, self.y),
        )

    def along(self, p: Vertex, q: Vertex) -> Quadratic:
        """The value at p + t·(q - p), as a polynomial in t."""
        dx, dy, start = q.x - p.x, q.y - p.y, self.at(p)
        bend = (self.xx * dx + self.xy * dy) * dx + self.yy * dy * dy
        return Quadratic(bend, self.at(q) - start - bend, start)

    def in_y(self, x: Any) -> tuple[mpq, Any, Any]:
        """The coefficients of y², y and 1 on the vertical line at x."""
        return self.yy, self.xy * x + self.y, (self.xx * x + self.x) * x + self.c

    def transposed(self) -> Conic:
        return Conic(self.yy, self.xy, self.xx, self.y, self.x, self.c)

    def __repr__(self) -> str:
        return f"Conic({', '.join(map(str, self))})"


def normalised(conic: Conic) -> Conic:
    """With coprime whole coefficients, and the first of yy, xy, y, xx and x above 0."""
    scale = mpq(lcm(*(c.denominator for c in conic)), gcd(*(c.numerator for c in conic)))
    if (conic.yy or conic.xy or conic.y or conic.xx or conic.x) < 0:
        scale = -scale
    return Conic(*(c * scale for c in conic))


def line_through(p: Vertex, q: Vertex) -> Conic:
    return normalised(Conic(ZERO, ZERO, ZERO, p.y - q.y, q.x - p.x, p.x * q.y - p.y * q.x))


def factors(conic: Conic) -> list[Conic]:
    """Its distinct irreducible factors over the rationals, normalised. A constant has none.

    Two distinct irreducible conics have at most four points in common.
    """
    xx, xy, yy, x, y, c = conic
    if xx and not yy:
        return [normalised(factor.transposed()) for factor in factors(conic.transposed())]
    lines = []
    if yy:  # 2·yy·y = -(xy·x + y) ± the root of the discriminant, a quadratic in x
        square, linear, constant = xy * xy - 4 * yy * xx, xy * y - 2 * yy * x, y * y - 4 * yy * c
        if linear * linear == square * constant and min(square, constant) >= 0:
            slope, offset = sqrt(square), sqrt(constant) * (-1 if linear < 0 else 1)
            if isinstance(slope, mpq) and isinstance(offset, mpq):
                lines = [(xy + way * slope, 2 * yy, y + way * offset) for way in (1, -1)]
    elif xy and xy * c == x * y:
        lines = [(xy, ZERO, y), (ZERO, xy, x)]
    if lines:
        return list(dict.fromkeys(normalised(Conic(ZERO, ZERO, ZERO, *line)) for line in lines))
    return [normalised(conic)] if any(conic[:5]) else []


def crossings(one: Conic, other: Conic) -> list[Location]:
    """The common points of two distinct irreducible conics, each with x and y in one field."""
    from exactloc.exact.algebraic import real_roots, value_at  # FLINT is slow to import

    if one.is_line or other.is_line:
        (*_, dy, dx, c), conic = (one, other) if one.is_line else (other, one)
        p = Point(ZERO, -c / dx) if dx else Point(-c / dy, ZERO)
        q = Point(p.x + dx, p.y - dy)
        bend, slope, start = conic.along(p, q)
        steps = real_roots([start, slope, bend]) if bend else [-start / slope] if slope else []
        return [along(p, q, t) for t in steps]
    # With x = u + k·y, a combination of the two is a(u)·y + b(u). Only three k make a(u) vanish.
    for k in count():
        first, second = sorted((_sheared(one, k), _sheared(other, k)), key=lambda c: bool(c.yy))
        ratio = first.yy / second.yy if first.yy else ZERO
        linear = Conic(*(u - ratio * v for u, v in zip(first, second, strict=True)))
        if not linear.is_vertical:
            break
        if not any(linear[:5]):  # they differ by a constant, as concentric circles do
            return []
    a, b = [linear.y, linear.xy], [linear.c, linear.x, linear.xx]
    terms = (
        _product([second.yy], _product(b, b)),
        _product([-second.y, -second.xy], _product(a, b)),
        _product([second.c, second.x, second.xx], _product(a, a)),
    )
    found: list[Location] = []
    for u in real_roots(sum(column, ZERO) for column in zip_longest(*terms, fillvalue=ZERO)):
        if divisor := value_at(a, u):
            heights = [-value_at(b, u) / divisor]
        else:  # u is rational
            heights = [] if value_at(b, u) else real_roots(second.in_y(u)[::-1])
        found += (Point(u + k * y, y) for y in heights)
    return found


def turning_points(conic: Conic) -> list[Location]:
    """Where an irreducible conic is level or upright, crosses itself, or is a single point."""
    lines = [line for line in conic.derivatives() if line.x or line.y]
    return [point for line in lines for point in crossings(line, conic)]


def _sheared(conic: Conic, k: int) -> Conic:
    xx, xy, yy, x, y, c = conic
    return Conic(xx, 2 * k * xx + xy, (k * xx + xy) * k + yy, x, k * x + y, c)


def _product(one: Sequence[mpq], other: Sequence[mpq]) -> list[mpq]:
    product = [ZERO] * (len(one) + len(other) - 1)
    for i, u in enumerate(one):
        for j, v in enumerate(other):
            product[i + j] += u * v
    return product
