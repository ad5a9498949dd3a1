"""Conics with rational coefficients: their factors, and the points where two of them meet."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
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
    return normalised(Conic.flat(Affine.right_of(p, q)))


def factors(conic: Conic) -> list[Conic]:
    """Its distinct irreducible factors over the rationals, normalised. A constant has none.

    Two distinct irreducible conics have at most four points in common.
    """
    if conic.xx and not conic.yy:
        return [normalised(factor.transposed()) for factor in factors(conic.transposed())]
    if lines := _pair_of_lines(conic):
        return list(dict.fromkeys(normalised(Conic.flat(line)) for line in lines))
    return [] if _is_constant(conic) else [normalised(conic)]


def _is_constant(conic: Conic) -> bool:
    return conic.is_line and not (conic.x or conic.y)


def _pair_of_lines(conic: Conic) -> list[Affine]:
    """The two rational lines that it is the product of, if it is. It has x² only if it has y²."""
    xx, xy, yy, x, y, c = conic
    if not yy:
        return [Affine(xy, ZERO, y), Affine(ZERO, xy, x)] if xy and xy * c == x * y else []
    # Solving for y gives 2·yy·y = -(xy·x + y) ± the root of square·x² + 2·linear·x + constant.
    # That is two rational lines just if the root is slope·x + offset, with both rational.
    square, linear, constant = xy * xy - 4 * yy * xx, xy * y - 2 * yy * x, y * y - 4 * yy * c
    if linear * linear != square * constant or min(square, constant) < 0:
        return []
    slope, offset = sqrt(square), -sqrt(constant) if linear < 0 else sqrt(constant)
    if not (isinstance(slope, mpq) and isinstance(offset, mpq)):
        return []
    return [Affine(xy + slope, 2 * yy, y + offset), Affine(xy - slope, 2 * yy, y - offset)]


def crossings(one: Conic, other: Conic) -> list[Location]:
    """The common points of two distinct irreducible conics, each with x and y in one field.

    For two curved ones, subtract a multiple of one from the other to be rid of y². If y goes with
    it, first shear the plane by putting x = u + k·y. At most three values of k can fail.
    """
    if one.is_line:
        return _crossings_of_a_line(one, other)
    if other.is_line:
        return _crossings_of_a_line(other, one)
    for k in count():
        first, second = _sheared(one, k), _sheared(other, k)
        if first.yy and not second.yy:
            first, second = second, first
        ratio = first.yy / second.yy if first.yy else ZERO
        linear = Conic(*(u - ratio * v for u, v in zip(first, second, strict=True)))
        if _is_constant(linear):  # as for concentric circles
            return []
        if not linear.is_vertical:
            return [Point(u + k * y, y) for u, y in _common_zeros(linear, second)]
    raise AssertionError


def _crossings_of_a_line(line: Conic, conic: Conic) -> list[Location]:
    from exactloc.exact.algebraic import real_roots  # FLINT is slow to import

    p = Point(ZERO, -line.c / line.y) if line.y else Point(-line.c / line.x, ZERO)
    q = Point(p.x + line.y, p.y - line.x)
    bend, slope, start = conic.along(p, q)
    if bend:
        return [along(p, q, t) for t in real_roots([start, slope, bend])]
    return [along(p, q, -start / slope)] if slope else []


def _common_zeros(linear: Conic, conic: Conic) -> Iterator[Location]:
    """The first has no y², so it is a(x)·y + b(x). Put y = -b/a into the second, times a²."""
    from exactloc.exact.algebraic import real_roots, value_at  # FLINT is slow to import

    a, b = [linear.y, linear.xy], [linear.c, linear.x, linear.xx]
    terms = (
        _product([conic.yy], _product(b, b)),
        _product([-conic.y, -conic.xy], _product(a, b)),
        _product([conic.c, conic.x, conic.xx], _product(a, a)),
    )
    for x in real_roots(sum(column, ZERO) for column in zip_longest(*terms, fillvalue=ZERO)):
        if divisor := value_at(a, x):
            yield Point(x, -value_at(b, x) / divisor)
        elif not value_at(b, x):  # x is rational, and the first is zero for every y
            yield from (Point(x, y) for y in real_roots(conic.in_y(x)[::-1]))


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
