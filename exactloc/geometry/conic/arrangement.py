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


class Samples(NamedTuple):
    """A point of an edge, and a rational point of the face on each side of it."""

    left: Vertex
    on: Location
    right: Vertex


class Arrangement:
    """The curves must be monotone in x and in y, and run from their lesser ends.

    `spend` hears of the work as it is done, and may raise.
    """

    def __init__(
        self, marks: Iterable[Curve | Location], spend: Callable[[int], None] = lambda _: None
    ) -> None:
        marks = list(dict.fromkeys(marks))
        curves = [mark for mark in marks if isinstance(mark, Curve)]
        spend(6 * len(marks))
        self._curves, self._boxes = curves, [box_around(curve[:2]) for curve in curves]
        self._index = BoxIndex(self._boxes)
        stops = [set(curve[:2]) for curve in curves]
        ends = set().union(*stops)
        lone = [mark for mark in marks if not isinstance(mark, Curve) and mark not in ends]
        for point in lone:
            for i in self._index.meeting(box_around([point])):
                stops[i].update([point] if curves[i].holds(point) else [])
        meetings = cache(crossings)
        for i in track(range(len(curves)), "crossings"):
            for j in (j for j in self._index.meeting(self._boxes[i]) if i < j):
                spend(1)
                for point in self._common_points(i, j, meetings):
                    spend(6 * (point not in stops[i]))  # for the edges that it makes
                    stops[i].add(point)
                    stops[j].add(point)
        pieces = (
            curve._replace(start=p, end=q)
            for curve, own in zip(curves, stops, strict=True)
            for p, q in pairwise(sorted(own))
        )
        self.edges = list(dict.fromkeys(pieces))
        self.vertices = dict.fromkeys([*lone, *(end for edge in self.edges for end in edge[:2])])

    def _common_points(
        self, i: int, j: int, meetings: Callable[[Conic, Conic], list[Location]]
    ) -> Iterator[Location]:
        """Where two curves cross or touch; and if they overlap, where that begins and ends."""
        one, other = self._curves[i], self._curves[j]
        if one.conic == other.conic:
            low, high = max(one.start, other.start), min(one.end, other.end)
            yield from (low, high) if one.upper == other.upper and low < high else ()
            return
        first, second = self._boxes[i], self._boxes[j]
        common = Box(*map(max, first[:2], second[:2]), *map(min, first[2:], second[2:]))
        if all(_may_vanish(curve.conic, common) for curve in (one, other)):
            for point in meetings(*sorted((one.conic, other.conic))):
                if passes_through(one, point) and passes_through(other, point):
                    yield point

    def samples(self, edge: Curve) -> Samples:
        """Cross the edge on a rational line, by a step so short that it meets nothing else."""
        start, end, conic, _ = edge
        axis = int(conic.is_vertical)  # the coordinate that changes along the edge
        level = between(start[axis], end[axis])
        step, bits = between(level, end[axis]) - level, 64

        def at(value: Number) -> Location:
            return Point(value, level) if axis else Point(level, value)

        def across(other: Conic) -> Quadratic:
            return Quadratic(*(other.transposed() if axis else other).in_y(level))

        while True:
            value = lifted(start.x) if axis else edge.height_at(level)
            low, high = enclosure(value, bits)
            low, high = low - step, high + step
            ends = at(low), at(high)
            others = {self._curves[i].conic for i in self._index.meeting(box_around(ends))} - {
                conic
            }
            if (
                across(conic).at(low) * across(conic).at(high) < 0
                and not any(_has_a_root(across(other), low, high) for other in others)
                and not any(end in self.vertices for end in ends)
            ):
                left, right = ends if axis else ends[::-1]
                return Samples(as_vertex(left), at(value), as_vertex(right))
            if any(not across(other).at(value) for other in others):  # beyond the other's ends
                level = between(level, end[axis])
            step, bits = step / (bits * bits // 256), bits * 2 if bits < 4096 else bits + 64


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
