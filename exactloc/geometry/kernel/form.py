"""Functions of the shape a·|x|² + <b, x> + c, which is what every criterion is on one cell."""

from __future__ import annotations

from typing import NamedTuple

from gmpy2 import mpq

from exactloc.exact.quadratic import Exact, Quadratic
from exactloc.exact.surd import ONE, ZERO
from exactloc.geometry.kernel.affine import Affine
from exactloc.geometry.kernel.primitives import Line, Point, Vertex


class Form(NamedTuple):
    """a·(x² + y²) + bx·x + by·y + c.

    It covers the paper's equations 4 (a = 0) and 6 (a ≠ 0) at once; `a` is the paper's A.
    """

    a: mpq = ZERO
    bx: mpq = ZERO
    by: mpq = ZERO
    c: mpq = ZERO

    @staticmethod
    def distance_from(site: Vertex) -> Form:
        """The squared distance from a site."""
        return Form(ONE, -2 * site.x, -2 * site.y, site.x * site.x + site.y * site.y)

    @staticmethod
    def of(affine: Affine) -> Form:
        return Form(ZERO, *affine)

    def as_affine(self) -> Affine:
        """A form whose A is known to be 0."""
        assert not self.a, self
        return Affine(self.bx, self.by, self.c)

    def minus(self, other: Form) -> Affine:
        """The difference of two forms that have the same A."""
        assert self.a == other.a, (self, other)
        return Affine(self.bx - other.bx, self.by - other.by, self.c - other.c)

    def above(self, level: mpq) -> Form:
        """By how much it is above a level."""
        return Form(self.a, self.bx, self.by, self.c - level)

    def times(self, factor: mpq) -> Form:
        return Form(factor * self.a, factor * self.bx, factor * self.by, factor * self.c)

    def plus(self, other: Form, times: mpq = ONE) -> Form:
        a, bx, by, c = other
        return Form(
            self.a + times * a, self.bx + times * bx, self.by + times * by, self.c + times * c
        )

    def at(self, point: Point[Exact]) -> Exact:
        x, y = point
        return (self.a * x + self.bx) * x + (self.a * y + self.by) * y + self.c

    def gradient(self, point: Vertex) -> Vertex:
        return Point(2 * self.a * point.x + self.bx, 2 * self.a * point.y + self.by)

    def along(self, p: Vertex, q: Vertex) -> Quadratic:
        """The value at p + t·(q - p), as a polynomial in t."""
        dx, dy = q.x - p.x, q.y - p.y
        gx, gy = self.gradient(p)
        return Quadratic(self.a * (dx * dx + dy * dy), gx * dx + gy * dy, self.at(p))

    def centroid(self) -> Vertex | None:
        """The centre of the contours, the paper's p̄ (equation 7). None if they are not circles."""
        return Point(-self.bx / (2 * self.a), -self.by / (2 * self.a)) if self.a else None

    def is_constant(self) -> bool:
        return not (self.a or self.bx or self.by)

    def __repr__(self) -> str:
        return f"Form({self.a}, {self.bx}, {self.by}, {self.c})"


def gradient_cross(f: Form, g: Form) -> Affine:
    """cross(∇f, ∇g). The terms in x·y cancel, so it is affine.

    It is zero where the contours of f and g are tangent, and identically zero exactly when
    they share contours, which is how assumption (a-1) fails.
    """
    return Affine(
        2 * (f.a * g.by - g.a * f.by),
        2 * (g.a * f.bx - f.a * g.bx),
        f.bx * g.by - f.by * g.bx,
    )


def share_contours(f: Form, g: Form) -> bool:
    """Whether `gradient_cross` is zero everywhere."""
    return f.bx * g.by == f.by * g.bx and f.a * g.bx == g.a * f.bx and f.a * g.by == g.a * f.by


def tangency_line(f: Form, g: Form) -> Line | None:
    """The paper's L: where contours of f and g touch. None if that is nowhere or everywhere."""
    cross = gradient_cross(f, g)
    return None if cross.is_constant() else cross.line()
