"""The arrangement of parts of conics: its vertices and edges, and a point on and beside each edge.

Every bounded face has an edge, so those points and the vertices sample the whole arrangement.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from gmpy2 import mpq

from exactloc.exact.algebraic import enclosure, lifted
from exactloc.exact.quadratic import Quadratic
from exactloc.exact.surd import Number, between
from exactloc.geometry.conic.conics import Conic, crossings
from exactloc.geometry.conic.curves import Curve
from exactloc.geometry.conic.tracing import passes_through, value_range
from exactloc.geometry.kernel.box_index import BoxIndex, box_around
from exactloc.geometry.kernel.primitives import Box, Location, Point, Vertex, as_vertex
from exactloc.progress import track

_WORK_OF_AN_EDGE = 6
"""In units of the work limit, of which testing a pair of curves takes one."""

_FIRST_BITS, _FIRST_SHRINKING = 64, 16
"""How precisely a point of an edge is first enclosed, and by what factor a step from it that is
too long is first shortened. Each failure doubles the digits of both, so that even a face that is
thousands of digits thin takes few tries. Any such values give right samples."""


class Samples(NamedTuple):
    """A point of an edge, and a rational point of the face on each side of it."""

    left: Vertex
    on: Location
    right: Vertex


class _Transversal(NamedTuple):
    """A rational line across an edge: x = level or, across a vertical edge, y = level."""

    level: mpq
    is_horizontal: bool

    def point_at(self, position: Number) -> Location:
        return Point(position, self.level) if self.is_horizontal else Point(self.level, position)

    def values_of(self, conic: Conic) -> Quadratic:
        """The conic's polynomial, as a function of the position on this line."""
        return Quadratic(*(conic.transposed() if self.is_horizontal else conic).in_y(self.level))


class Arrangement:
    """The curves must be monotone in x and in y, and run from their lesser ends.

    `spend` hears of the work as it is done, and may raise.
    """

    def __init__(
        self, marks: Iterable[Curve | Location], spend: Callable[[int], None] = lambda _: None
    ) -> None:
        marks = list(dict.fromkeys(marks))
        curves = [mark for mark in marks if isinstance(mark, Curve)]
        spend(_WORK_OF_AN_EDGE * len(marks))
        self._curves, self._boxes = curves, [box_around(curve[:2]) for curve in curves]
        self._index = BoxIndex(self._boxes)
        ends = {end for curve in curves for end in curve[:2]}
        lone = [mark for mark in marks if not isinstance(mark, Curve) and mark not in ends]
        edges = (
            curve._replace(start=p, end=q)
            for curve, stops in zip(curves, self._stops(lone, spend), strict=True)
            for p, q in pairwise(sorted(stops))
        )
        self.edges = list(dict.fromkeys(edges))
        self.vertices = dict.fromkeys([*lone, *(end for edge in self.edges for end in edge[:2])])

    def _stops(self, lone: list[Location], spend: Callable[[int], None]) -> list[set[Location]]:
        """For each curve, the vertices on it: its ends, lone points, and where others meet it."""
        stops = [set(curve[:2]) for curve in self._curves]
        for point in lone:
            for i in self._index.meeting(box_around([point])):
                if self._curves[i].holds(point):
                    stops[i].add(point)
        meetings = cache(crossings)
        for i in track(range(len(self._curves)), "crossings"):
            for j in (j for j in self._index.meeting(self._boxes[i]) if i < j):
                spend(1)
                for point in self._common_points(i, j, meetings):
                    if point not in stops[i]:
                        spend(_WORK_OF_AN_EDGE)
                    stops[i].add(point)
                    stops[j].add(point)
        return stops

    def _common_points(
        self, i: int, j: int, meetings: Callable[[Conic, Conic], list[Location]]
    ) -> Iterator[Location]:
        """Where two curves cross or touch; and if they overlap, where that begins and ends."""
        one, other = self._curves[i], self._curves[j]
        if one.conic == other.conic:
            low, high = max(one.start, other.start), min(one.end, other.end)
            if one.upper == other.upper and low < high:
                yield from (low, high)
            return
        first, second = self._boxes[i], self._boxes[j]
        common = Box(*map(max, first[:2], second[:2]), *map(min, first[2:], second[2:]))
        if all(_may_vanish(curve.conic, common) for curve in (one, other)):
            for point in meetings(*sorted((one.conic, other.conic))):
                if passes_through(one, point) and passes_through(other, point):
                    yield point

    def samples(self, edge: Curve) -> Samples:
        """Cross the edge on a rational line. If one line will not do, take one nearer its end."""
        start, end, conic, _ = edge
        level, last = (start.y, end.y) if conic.is_vertical else (start.x, end.x)
        while True:
            level = between(level, last)
            step = between(level, last) - level
            if found := self._samples_on(_Transversal(level, conic.is_vertical), edge, step):
                return found

    def _samples_on(self, line: _Transversal, edge: Curve, step: mpq) -> Samples | None:
        """Step off the edge both ways, by less and less, until the steps meet nothing else.

        None if another conic passes through the very point, as one can beyond its own curve's
        ends. No step is then short enough.
        """
        position = lifted(edge.start.x) if line.is_horizontal else edge.height_at(line.level)
        own, bits, shrinking = line.values_of(edge.conic), _FIRST_BITS, _FIRST_SHRINKING
        while True:
            low, high = enclosure(position, bits)
            low, high = low - step, high + step
            ends = line.point_at(low), line.point_at(high)
            near = {self._curves[i].conic for i in self._index.meeting(box_around(ends))}
            others = [line.values_of(conic) for conic in near - {edge.conic}]
            if (
                own.at(low) * own.at(high) < 0  # so the edge's own conic is crossed just once
                and not any(_has_a_root(other, low, high) for other in others)
                and not any(end in self.vertices for end in ends)
            ):
                left, right = ends if line.is_horizontal else ends[::-1]
                return Samples(as_vertex(left), line.point_at(position), as_vertex(right))
            if any(not other.at(position) for other in others):
                return None
            step, shrinking, bits = step / shrinking, shrinking**2, 2 * bits


def _may_vanish(conic: Conic, box: Box) -> bool:
    if box.left > box.right or box.bottom > box.top:
        return False
    low, high = value_range(tuple(dict.fromkeys(box.corners())), conic)
    return low <= 0 <= high


def _has_a_root(polynomial: Quadratic, low: mpq, high: mpq) -> bool:
    turn = polynomial.turning_point()
    inside = [turn] if turn is not None and low < turn < high else []
    heights = list(map(polynomial.at, (low, high, *inside)))
    return min(heights) <= 0 <= max(heights)
