"""A band of a polygon, redrawn in rationals.

A picture widens the band a little, so that even one contour has an area. But that may take in a
part of the polygon that is near a contour and far from the band. So for measuring, the band is
narrowed, and its own boundary is added as sticks. From any point that narrowing loses, a short step
towards the nearer contour reaches that boundary: the contour itself, or a side of the polygon.
"""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from gmpy2 import mpq

from exactloc.exact.interval import Interval, distinct
from exactloc.exact.surd import ZERO, Number, between, floor, sqrt
from exactloc.geometry.kernel.form import Form
from exactloc.geometry.kernel.primitives import Box, Location, Point, Vertex, along
from exactloc.geometry.kernel.rings import Ring, clipped, contains, critical_points, cut, edges
from exactloc.geometry.parts.kinds import Band, Part, Segment
from exactloc.geometry.parts.levels import on_any_part
from exactloc.geometry.planar.overlay import intersection

_MAX_CIRCLE_SIDES = 1024


class _Circle(NamedTuple):
    """One of the band's contours, and how it is followed."""

    centre: Vertex
    square: Number
    """Of its radius."""
    radius: mpq
    """Rounded down to the grain."""
    sides: int
    slack: mpq
    """More than the radius is rounded by and a side strays by, which is under 5r/sides²."""

    @staticmethod
    def of(form: Form, centre: Vertex, level: Number, grain: mpq) -> "_Circle":
        square = max((level - form.at(centre)) / form.a, ZERO)
        radius = floor(sqrt(square) / grain) * grain
        sides = 16
        while sides < _MAX_CIRCLE_SIDES and 6 * radius > grain * sides**2:
            sides *= 2
        return _Circle(centre, square, radius, sides, grain * 9 / 8 + 6 * radius / sides**2)

    def corners(self, radius: mpq) -> Ring:
        """Of a regular polygon. Floats place them, to 1 in 10¹⁵."""
        x, y = self.centre
        angles = (math.tau * k / self.sides for k in range(self.sides))
        return tuple(
            Point(x + radius * mpq(math.cos(a)), y + radius * mpq(math.sin(a))) for a in angles
        )

    def point_at(self, x: Number, way: int) -> Location:
        """On its upper half, or for a way of -1 its lower."""
        offset = x - self.centre.x
        return Point(x, self.centre.y + way * sqrt(self.square - offset * offset))


class RedrawnBand:
    """`rings` enclose an area. Nothing that it gives is farther than `error` from its original."""

    def __init__(self, rings: list[Ring], band: Band, grain: mpq) -> None:
        self._rings, self._form, self._grain = rings, band.form, grain
        heights = list(map(band.form.at, critical_points(rings, band.form)))
        whole = Interval(min(heights), max(heights))
        self._values = band.values.meet(whole)
        self._is_whole = self._values is not None and self._values[:2] == whole[:2]

        self._circles: list[_Circle] = []
        if self._values and (centre := band.form.centroid()):
            circles = (_Circle.of(band.form, centre, level, grain) for level in self._values[:2])
            self._circles = sorted(circles, key=lambda circle: circle.square)

    @property
    def error(self) -> mpq:
        if self._values is None or self._is_whole:
            return ZERO
        return 3 * max([self._grain, *(circle.slack for circle in self._circles)])

    def widened(self) -> list[Ring]:
        return self._moved_out(1)

    def narrowed(self) -> list[Ring]:
        return self._moved_out(-1)

    def boundary(self) -> Iterator[Part]:
        """Exactly, but that chords stand for arcs. A band that is the whole polygon needs none."""
        if self._values is None or self._is_whole:
            return
        yield from self._on_the_sides(self._values)
        for level in distinct(self._values[:2]):
            parts = self._on_the_sides(Interval(level, level))
            crossings = [part for part in parts if isinstance(part, Point)]
            if centre := self._form.centroid():
                circle = _Circle.of(self._form, centre, level, self._grain)
                yield from self._round(circle, crossings)
            else:
                yield from self._between(sorted(crossings))

    def _on_the_sides(self, values: Interval) -> Iterator[Part]:
        for p, q in edges(self._rings):
            yield from on_any_part(Segment(p, q), self._form, values)

    def _between(self, crossings: list[Location]) -> Iterator[Segment]:
        for p, q in pairwise(crossings):
            if contains(self._rings, along(p, q, mpq(1, 2))):
                yield Segment(p, q)

    def _round(self, circle: _Circle, crossings: list[Location]) -> Iterator[Part]:
        """Between two stops, each half of the circle is wholly in the polygon or wholly out."""
        if not circle.square and contains(self._rings, circle.centre):
            yield circle.centre
        box, reach = Box.around(p for ring in self._rings for p in ring), sqrt(circle.square)
        first = max(circle.centre.x - reach, box.left)
        last = min(circle.centre.x + reach, box.right)
        stops = [p.x for p in (*crossings, *circle.corners(circle.radius)) if first < p.x < last]
        for left, right in pairwise(distinct([first, *stops, last]) if first < last else ()):
            for way in (1, -1):
                if contains(self._rings, circle.point_at(between(left, right), way)):
                    yield Segment(circle.point_at(left, way), circle.point_at(right, way))

    def _moved_out(self, way: int) -> list[Ring]:
        if self._values is None:
            return []
        if self._is_whole:
            return self._rings
        if self._circles:
            return self._between_circles(way)

        form, (low, high, _) = self._form, self._values
        step = self._grain * max(abs(form.bx), abs(form.by))
        top, bottom = (floor(high / step) + way) * step, (floor(low / step) - way) * step
        walls = form.above(top).as_affine(), -form.above(bottom).as_affine()
        return [cut(cut(ring, walls[0]), walls[1]) for ring in self._rings] if bottom < top else []

    def _between_circles(self, way: int) -> list[Ring]:
        inner, outer = self._circles
        least, most = inner.radius - way * inner.slack, outer.radius + way * outer.slack
        if way < 0 and most - outer.slack <= least:
            return []
        annulus = [outer.corners(most)]
        if inner.square and least > 0:
            annulus.append(inner.corners(least)[::-1])
        box = Box.around(vertex for ring in self._rings for vertex in ring)
        both = intersection(self._rings, clipped(annulus, box))
        return [ring for polygon in both for ring in polygon]
