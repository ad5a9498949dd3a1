"""Lines and circles whose coefficients may be surds: their crossings, and probes between them."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from gmpy2 import mpq

from exactloc.exact.interval import distinct
from exactloc.exact.quadratic import roots
from exactloc.exact.surd import ZERO, Number, Surd, between, floor
from exactloc.geometry.kernel.form import Form
from exactloc.geometry.kernel.primitives import Box, Location, Point


class Contour(NamedTuple):
    """The line or circle a·(x² + y²) + bx·x + by·y + c = 0."""

    a: Number
    bx: Number
    by: Number
    c: Number

    @staticmethod
    def of(form: Form, level: Number) -> Contour:
        return Contour(form.a, form.bx, form.by, form.c - level)

    @staticmethod
    def through(p: Location, q: Location) -> Contour:
        return Contour(ZERO, p.y - q.y, q.x - p.x, p.x * q.y - p.y * q.x)

    @property
    def is_vertical(self) -> bool:
        return not self.a and not self.by

    def heights_at(self, x: Number) -> list[Number]:
        """The y of each isolated crossing with the vertical line at x."""
        return roots(self.a, self.by, (self.a * x + self.bx) * x + self.c)

    def extremes(self) -> list[Location]:
        """A circle's leftmost and rightmost points. A line has none."""
        if not self.a:
            return []
        return self.crossings(Contour(ZERO, ZERO, 2 * self.a, self.by))

    def crossings(self, other: Contour) -> list[Location]:
        """The isolated common points. Two circles meet on the line that is their difference."""
        line, curve = (other, self) if self.a else (self, other)
        if line.a:
            line = Contour(*(u * curve.a - v * line.a for u, v in zip(line, curve, strict=True)))
        a, bx, by, c = curve
        if line.by:
            slope, offset = -line.bx / line.by, -line.c / line.by
            xs = roots(
                a * (1 + slope * slope),
                2 * a * slope * offset + bx + by * slope,
                (a * offset + by) * offset + c,
            )
            return [Point(x, slope * x + offset) for x in xs]
        if line.bx:
            x = -line.c / line.bx
            return [Point(x, y) for y in curve.heights_at(x)]
        return []


class Stroke(NamedTuple):
    """The part of a contour that lies in a box."""

    contour: Contour
    box: Box

    @staticmethod
    def joining(p: Location, q: Location) -> Stroke:
        """A stroke that covers the segment pq; it goes a little past an irrational end."""
        xs, ys = (*_enclosure(p.x), *_enclosure(q.x)), (*_enclosure(p.y), *_enclosure(q.y))
        return Stroke(Contour.through(p, q), Box(min(xs), min(ys), max(xs), max(ys)))


def _enclosure(value: Number) -> tuple[mpq, ...]:
    if not isinstance(value, Surd):
        return (value,)
    steps = floor(value * 2**32)
    return mpq(steps, 2**32), mpq(steps + 1, 2**32)


def probes(strokes: list[Stroke], lone: list[Location]) -> Iterator[Location]:
    """A point of every vertex, edge and bounded face of the arrangement of strokes and points.

    Each stroke is cut wherever something meets it, and sampled at and between the cuts. Every
    bounded face has an edge that is not vertical, so it is sampled just above or below one. That
    is done at an x which no lone point and no vertical stroke has, lest the sample land on one.
    """
    yield from lone
    taken = distinct([*(p.x for p in lone), *(-c.c / c.bx for c, _ in strokes if c.is_vertical)])
    for contour, box in strokes:
        cuts = [point for point in (*lone, *contour.extremes()) if box.holds(point)]
        for other, other_box in strokes:
            if box.meets(other_box):
                cuts += (p for p in contour.crossings(other) if box.holds(p) and other_box.holds(p))
                cuts += (p for p in other_box.corners() if box.holds(p))
        yield from cuts
        if contour.is_vertical:
            ys = distinct([box.bottom, box.top, *(point.y for point in cuts)])
            yield from (
                Point(-contour.c / contour.bx, between(low, high)) for low, high in pairwise(ys)
            )
            continue
        for low, high in pairwise(distinct([box.left, box.right, *(p.x for p in cuts)])):
            onward = bisect_right(taken, low)
            x = between(low, min([high, *taken[onward : onward + 1]]))
            yield from _probes_at(x, contour, strokes)


def _probes_at(x: mpq, contour: Contour, strokes: list[Stroke]) -> Iterator[Location]:
    """The contour's points at x, and a point in the gap above and below each."""
    heights = [
        y for other, box in strokes if box.left <= x <= box.right for y in other.heights_at(x)
    ]
    for y in contour.heights_at(x):
        yield Point(x, y)
        yield Point(x, between(y, min((h for h in heights if h > y), default=y + 1)))
        yield Point(x, between(max((h for h in heights if h < y), default=y - 1), y))
