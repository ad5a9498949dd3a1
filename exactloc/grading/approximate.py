"""Grading sets within a tolerance, for solvers that work in floating point.

The tolerance is a distance on the map. A failure is always real: it comes with a point that is
farther than that from where it should be.

The sets are redrawn as polygons and compared whole. A curve would need millions of sides to be
followed to a fine tolerance, so it gets a few hundred. What those could hide is then looked for at
points of the sets themselves, each measured against the other set's own curves.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple, TypeVar

from gmpy2 import mpq

from exactloc.errors import LimitError
from exactloc.exact.display import decimal_text
from exactloc.exact.surd import ZERO, Number, sqrt
from exactloc.geometry.approximate.drawing import Drawing, rational_point, redraw
from exactloc.geometry.approximate.nearest import Nearest
from exactloc.geometry.kernel.primitives import Vertex, along, point_text, squared_distance
from exactloc.geometry.kernel.rings import edges
from exactloc.geometry.parts.kinds import AnyPart, Area, corners_of
from exactloc.geometry.planar.convex import middle_of
from exactloc.geometry.sets.pointset import PointSet, parts_of
from exactloc.grading.distance import farthest, uncovered
from exactloc.grading.report import Finding
from exactloc.model.problem import Problem

T = TypeVar("T")

_WORDS = {
    "infeasible": "its farthest point from the region is {} away",
    "distance": "its farthest point from the true set is {} away",
    "missed": "the true set's farthest point from it is {} away",
}
_MOST_PROBES = 400
_STOPS_ON_A_LINE = (mpq(1, 7), mpq(1, 2), mpq(4, 5))


class Stray(NamedTuple):
    """How far one set strays from another, and where."""

    amount: Number
    point: Vertex | None
    is_within_tolerance: bool
    drawing_error: mpq = ZERO
    """Of the curves, if that is above 1% of the tolerance."""


class Redrawn:
    """Some parts, ready to be measured to a tolerance."""

    def __init__(self, parts: Sequence[AnyPart], tolerance: mpq) -> None:
        self.parts = parts
        self._tolerance = tolerance
        self._grain = tolerance / 1000

    @cached_property
    def drawing(self) -> Drawing:
        return redraw(self.parts, self._grain)

    @cached_property
    def nearest(self) -> Nearest:
        return Nearest(self.parts, self._grain)

    @property
    def is_empty(self) -> bool:
        return not (self.drawing.sticks or self.drawing.rings)

    def corners(self) -> list[Vertex]:
        """Points of it, but for rounding. They include every corner that is written."""
        written = (corner for part in self.parts for corner in corners_of(part))
        drawn = (point for line in (*self.drawing.sticks, *self.drawing.rings) for point in line)
        rounded = [rational_point(corner, self._grain) for corner in written]
        return self._onto_it([*rounded, *spread(list(drawn), _MOST_PROBES)])

    def samples(self) -> list[Vertex]:
        """Its corners, and points along its lines and inside its areas."""
        drawing = self.drawing
        lines = [(p, q) for p, q in (*drawing.sticks, *edges(drawing.rings)) if p != q]
        stops = [along(p, q, share) for p, q in lines for share in _STOPS_ON_A_LINE]
        middles = [middle_of(part) for part in uncovered(drawing._replace(sticks=[]), [])]
        inner = [*spread(stops, _MOST_PROBES), *spread(middles, _MOST_PROBES)]
        return list(dict.fromkeys([*self.corners(), *self._onto_it(inner)]))

    def farthest_from(self, parts: Sequence[AnyPart]) -> list[Vertex]:
        """A point of it, unless the parts hold it all."""
        point = self.stray_from(Redrawn(parts, self._tolerance)).point
        return self._onto_it([point]) if point else []

    def stray_from(self, target: Redrawn) -> Stray:
        """Neither is empty. A part that both have needs no measuring."""
        source = Redrawn([p for p in self.parts if p not in target.parts], self._tolerance)
        if len(source.parts) == len(self.parts):
            source = self
        if source.is_empty:
            return Stray(ZERO, None, True)
        error = source.drawing.error + target.drawing.error
        amount, point = farthest(source.drawing, target.drawing, self._tolerance + error)
        if amount > self._tolerance + error or error <= self._tolerance / 50:
            return Stray(amount, point, amount <= self._tolerance + error)
        return source._probed(target, error)

    def _probed(self, target: Redrawn, error: mpq) -> Stray:
        """The drawings are known to be within the tolerance and their error of each other."""
        outside = [middle_of(part) for part in uncovered(self.drawing, target.drawing.rings)]
        worst, witness = ZERO, None
        for point in [*self.corners(), *self._onto_it(spread(outside, _MOST_PROBES))]:
            nearest = target.nearest.to(point, 2 * (self._tolerance + error))
            nearest = nearest or target.nearest.to(point)
            if nearest and squared_distance(point, nearest) > worst:
                worst, witness = squared_distance(point, nearest), point
        allowed = self._tolerance + 4 * self._grain
        return Stray(sqrt(worst), witness, worst <= allowed * allowed, error)

    def _onto_it(self, points: Sequence[Vertex]) -> list[Vertex]:
        """Those that are as near to it as its drawing is, moved onto it."""
        reach = 2 * self.drawing.error + 4 * self._grain
        moved = (self.nearest.to(point, reach) for point in dict.fromkeys(points))
        return list(dict.fromkeys(filter(None, moved)))


def spread(items: Sequence[T], most: int) -> Sequence[T]:
    """No more than so many, evenly spaced."""
    return items[:: 1 + (len(items) - 1) // most] if items else items


def measure_sets(
    subject: str, problem: Problem, true: PointSet, given: PointSet, tolerance: mpq
) -> Iterator[Finding]:
    """How infeasible the given set is, how far from the true one, and how much of it is missed."""
    if parts_of(given) == parts_of(true):
        for kind in _WORDS:
            yield _finding(subject, kind, Stray(ZERO, None, True))
        return
    truth, stated = Redrawn(parts_of(true), tolerance), Redrawn(parts_of(given), tolerance)
    if stated.is_empty:
        yield Finding(subject, "missed", False, "the set is empty")
        return
    left, bottom, right, top = problem.region.bounds
    coarsest = max(tolerance / 100, 2 * truth.drawing.error, (right - left + top - bottom) / 10**4)
    if stated.drawing.error > coarsest:
        raise LimitError(f"{subject} has curves that are too large to be measured so finely")
    if not problem.is_on_the_plane:
        region = Redrawn([Area(polygon) for polygon in problem.region.polygons], tolerance)
        yield _finding(subject, "infeasible", stated.stray_from(region))
    yield _finding(subject, "distance", stated.stray_from(truth))
    yield _finding(subject, "missed", truth.stray_from(stated))


def _finding(subject: str, kind: str, stray: Stray) -> Finding:
    message = _WORDS[kind].format(decimal_text(stray.amount, 3))
    if stray.point:
        message += f", at {point_text(stray.point)}"
    if stray.drawing_error and stray.is_within_tolerance:
        message += (
            ", among the points that were measured; between those, curves were followed to within "
            + decimal_text(stray.drawing_error, 2)
        )
    return Finding(subject, kind, stray.is_within_tolerance, message, stray.point, stray.amount)
