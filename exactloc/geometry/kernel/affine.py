"""Affine functions of a point. Each stands for a line and for the half-plane on one side of it."""

from __future__ import annotations

from typing import NamedTuple

from gmpy2 import mpq

from exactloc.exact.quadratic import Exact
from exactloc.exact.surd import ONE, ZERO
from exactloc.geometry.kernel.primitives import Line, Point, Vertex


class Affine(NamedTuple):
    """bx·x + by·y + c. As a *wall*, it keeps the points at which it is at most 0.

    Unlike a `Line` it has a sign and a scale, and may be constant. Unlike a `Form` it has no
    quadratic term, so whatever cuts along it cuts straight.
    """

    bx: mpq = ZERO
    by: mpq = ZERO
    c: mpq = ZERO

    @staticmethod
    def right_of(p: Vertex, q: Vertex) -> Affine:
        """The wall that is positive to the right of p → q, and so keeps the left."""
        return Affine(q.y - p.y, p.x - q.x, q.x * p.y - p.x * q.y)

    @staticmethod
    def zero_at(point: Vertex, bx: mpq, by: mpq) -> Affine:
        """The function with this gradient that is 0 at the point."""
        return Affine(bx, by, -bx * point.x - by * point.y)

    def at(self, point: Point[Exact]) -> Exact:
        return self.bx * point.x + self.by * point.y + self.c

    def plus(self, other: Affine, times: mpq = ONE) -> Affine:
        bx, by, c = other
        return Affine(self.bx + times * bx, self.by + times * by, self.c + times * c)

    def __neg__(self) -> Affine:
        return Affine(-self.bx, -self.by, -self.c)

    def is_constant(self) -> bool:
        return not (self.bx or self.by)

    def is_zero(self) -> bool:
        return not (self.bx or self.by or self.c)

    def line(self) -> Line:
        """Where it is 0. It must not be constant."""
        return Line.of(*self)
