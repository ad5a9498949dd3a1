"""How far one set strays from another: the directed Hausdorff distance, in rationals.

What the target's polygons cover is removed exactly, and the rest is cut into points, segments
and triangles. The distance to one segment is convex, so on each of those it is greatest at a
corner. That bounds the distance to the whole target from above, and halving closes the gap.
"""

import heapq
from collections.abc import Iterator, Sequence
from itertools import count, pairwise
from typing import TypeAlias

from gmpy2 import mpq

from exactloc.errors import LimitError
from exactloc.exact.surd import ZERO, Number, sqrt
from exactloc.geometry.approximate.drawing import Drawing, Stick
from exactloc.geometry.kernel.box_index import BoxIndex
from exactloc.geometry.kernel.primitives import (
    Box,
    Line,
    Vertex,
    along,
    midpoint,
    nearest_on_segment,
    sides,
    squared_distance,
    turn,
)
from exactloc.geometry.kernel.rings import ManyPoints, Ring, edges
from exactloc.geometry.planar.overlay import combine
from exactloc.progress import track

Simplex: TypeAlias = tuple[Vertex, ...]

_CLOSE = mpq(102, 100)
"""Squares within this factor of each other have roots within 1%."""
_REFINEMENTS = 2_000
_MAX_REFINEMENTS = 200_000


def farthest(source: Drawing, target: Drawing, threshold: mpq) -> tuple[Number, Vertex | None]:
    """The distance from the target of the source's farthest point, and that point.

    The search stops within 1% of the greatest distance, or of `threshold`. Neither set is empty.
    """
    index = _StickIndex(target, 2 * threshold)
    search = _FarthestSearch()
    for simplex in track(list(uncovered(source, target.rings)), "distances"):
        search.add(simplex, index.sticks_for(simplex))
    limit = threshold * threshold
    for step in range(_MAX_REFINEMENTS):
        is_decided = search.lower > limit or search.upper <= _CLOSE * limit
        is_precise = search.upper <= max(_CLOSE * search.lower, limit / 10**4)
        if is_decided and (is_precise or step >= _REFINEMENTS):
            return sqrt(search.lower), search.witness
        search.halve_the_farthest()
    raise LimitError("the distance between the sets is too near the tolerance to be decided")


class _FarthestSearch:
    """Bounds on the greatest squared distance from some simplices to some sticks.

    `lower` is that of the `witness`. The simplices that may have a farther point wait in a queue.
    """

    def __init__(self) -> None:
        self.lower = ZERO
        self.witness: Vertex | None = None
        self._queue: list[tuple[mpq, int, Simplex, list[Stick]]] = []
        self._serials = count()

    @property
    def upper(self) -> mpq:
        return -self._queue[0][0] if self._queue else self.lower

    def add(self, simplex: Simplex, sticks: list[Stick]) -> None:
        table = [[_squared_gap(corner, stick) for corner in simplex] for stick in sticks]
        for corner, gaps in zip(simplex, zip(*table, strict=True), strict=True):
            if min(gaps) > self.lower:
                self.lower, self.witness = min(gaps), corner
        upper = min(map(max, table))
        if upper > self.lower:  # (u + d)² ≤ 2u² + 2d², so the other sticks are nowhere the nearest
            reach = 2 * upper + 2 * max(squared_distance(p, q) for p, q in sides(simplex))
            near = [stick for stick, gaps in zip(sticks, table, strict=True) if min(gaps) <= reach]
            heapq.heappush(self._queue, (-upper, next(self._serials), simplex, near))

    def halve_the_farthest(self) -> None:
        """Across its longest side."""
        *_, simplex, near = heapq.heappop(self._queue)
        p, q = max(sides(simplex), key=lambda side: squared_distance(*side))
        for dropped in (p, q):
            self.add(tuple(midpoint(p, q) if v == dropped else v for v in simplex), near)


class _StickIndex:
    """A drawing's segments and sides. If those near a simplex are near all of it, they will do."""

    def __init__(self, drawing: Drawing, reach: mpq) -> None:
        self._sticks = drawing.sticks + list(edges(drawing.rings))
        self._reach = reach
        self._index = BoxIndex(map(Box.around, self._sticks))

    def sticks_for(self, simplex: Simplex) -> list[Stick]:
        """Among them is the nearest to each of its points."""
        box = Box.around(simplex)
        reach = self._reach
        while True:
            near = [self._sticks[index] for index in self._index.meeting(box.grown(reach))]
            if len(near) == len(self._sticks):
                return self._sticks
            if any(all(_squared_gap(v, stick) <= reach * reach for v in simplex) for stick in near):
                return near
            reach = max(4 * reach, box.right - box.left, box.top - box.bottom)


def _squared_gap(point: Vertex, stick: Stick) -> mpq:
    return squared_distance(point, nearest_on_segment(point, *stick))


def uncovered(source: Drawing, cover: list[Ring]) -> Iterator[Simplex]:
    """The closure of what the source has outside the cover, in convex parts."""
    outline = list(edges(cover))
    index = BoxIndex(map(Box.around, outline))
    pieces = [
        piece
        for stick in dict.fromkeys(source.sticks)
        for piece in _cut_by(stick, [outline[i] for i in index.meeting(Box.around(stick))])
    ]
    covered = ManyPoints([midpoint(*piece) for piece in pieces]).held_by(cover)
    yield from (piece for number, piece in enumerate(pieces) if number not in covered)
    if source.rings:
        for polygon in combine([source.rings, cover], lambda layers: layers.keys() == {0}):
            yield from _triangles(polygon)


def _cut_by(stick: Stick, others: Sequence[Stick]) -> list[Stick]:
    """Wherever it meets the line of another, or an end of one that is on its own line."""
    start, end = stick
    if start == end:
        return [stick]
    stops = {start, end}
    for p, q in others:
        before, after = turn(p, q, start), turn(p, q, end)
        if before * after < 0:
            stops.add(along(start, end, before / (before - after)))
        elif not (before or after):
            stops.update(point for point in (p, q) if min(stick) < point < max(stick))
    return list(pairwise(sorted(stops)))


def _triangles(rings: Sequence[Ring]) -> Iterator[Simplex]:
    """Cut at every vertex's x into trapezoids, and each trapezoid in two."""
    spans = [(min(p, q), max(p, q), Line.through(p, q)) for p, q in edges(rings)]
    for left, right in pairwise(sorted({vertex.x for ring in rings for vertex in ring})):
        walls = sorted(
            (line.point_at(left), line.point_at(right))
            for p, q, line in spans
            if p.x <= left and right <= q.x
        )
        for (a, b), (d, c) in zip(walls[::2], walls[1::2], strict=True):
            yield from (corners for corners in ((a, b, c), (a, c, d)) if len(set(corners)) == 3)
