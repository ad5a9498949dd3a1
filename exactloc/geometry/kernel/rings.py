"""Polygons given as rings of rational vertices: membership, area, hull and cuts by a line.

A ring does not repeat its first vertex. Unless a function says otherwise, a point is inside a
list of rings if an odd number of them surround it, and the rings themselves are inside.
"""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from enum import Enum, auto
from itertools import groupby
from operator import gt, lt
from typing import Any, TypeAlias

from gmpy2 import mpq

from exactloc.exact.surd import ZERO
from exactloc.geometry.kernel.affine import Affine
from exactloc.geometry.kernel.form import Form
from exactloc.geometry.kernel.primitives import (
    Box,
    Line,
    Location,
    Point,
    Vertex,
    along,
    sides,
    turn,
)

Ring: TypeAlias = tuple[Vertex, ...]

Polygon: TypeAlias = tuple[Ring, ...]
"""An outer ring, counterclockwise, and then its holes, clockwise."""

_FEW_TERMS = 64


def edges(rings: Iterable[Ring]) -> Iterator[tuple[Vertex, Vertex]]:
    for ring in rings:
        yield from sides(ring)


def signed_area(ring: Sequence[Vertex]) -> mpq:
    """Positive if the ring runs counterclockwise.

    The terms are added in pairs, which is far quicker if their denominators all differ.
    """
    terms = [p.x * q.y - p.y * q.x for p, q in sides(ring)]
    while len(terms) > _FEW_TERMS:
        terms = [sum(terms[index : index + 2], ZERO) for index in range(0, len(terms), 2)]
    return sum(terms, ZERO) / 2


def is_convex(rings: Sequence[Ring]) -> bool:
    """Whether there is just one ring, and it turns left at every vertex."""
    ring, *others = rings
    return not others and all(turn(ring[i - 2], ring[i - 1], ring[i]) > 0 for i in range(len(ring)))


class Where(Enum):
    """Where a point is, beside a list of rings."""

    INSIDE = auto()
    ON = auto()
    OUTSIDE = auto()


def locate(rings: Iterable[Ring], point: Location) -> Where:
    """Whether the point is on a ring, or else whether an odd number of the rings surround it.

    >>> diamond = tuple(Point(mpq(x), mpq(y)) for x, y in [(2, 0), (4, 2), (2, 4), (0, 2)])
    >>> [locate([diamond], Point(mpq(x), mpq(2))).name for x in (-1, 0, 1)]
    ['OUTSIDE', 'ON', 'INSIDE']
    """
    winding, y = 0, point.y
    for ring in rings:
        above = [vertex.y > y for vertex in ring]
        for i, q in enumerate(ring):
            # An edge that leads down from this height is skipped: the one before ends there.
            if above[i] != above[i - 1] or q.y == y:
                step = _winding_step(ring[i - 1], q, point)
                if step is None:
                    return Where.ON
                winding += step
    return Where.INSIDE if winding % 2 else Where.OUTSIDE


def contains(rings: Iterable[Ring], point: Location) -> bool:
    """Whether the point is inside the rings or on one."""
    return locate(rings, point) is not Where.OUTSIDE


def _winding_step(p: Vertex, q: Vertex, point: Location) -> int | None:
    """What the edge p → q adds to the point's winding number, which has no value on the edge.

    Follow a ray from the point to the right. An edge that crosses it upwards adds 1, and one that
    crosses it downwards adds -1. The ray is taken to be a hair above the point, so:

    - a level edge is never crossed;
    - where the ring passes through a vertex on the ray, just one of its two edges is crossed;
    - where the ring turns back at such a vertex, neither is, or both are and they cancel.
    """
    side = turn(p, q, point)
    if not side:  # on the edge's line, or the edge has no length
        return None if min(p, q) <= point <= max(p, q) else 0
    if side > 0:
        return 1 if p.y <= point.y < q.y else 0
    return -1 if q.y <= point.y < p.y else 0


class ManyPoints:
    """`locate` for many points at once. An edge is tried only on the points at its own heights.

    The points are sorted once, and may then be put to any number of polygons.

    >>> triangle = tuple(Point(mpq(x), mpq(y)) for x, y in [(0, 0), (4, 0), (0, 4)])
    >>> points = ManyPoints([Point(mpq(k), mpq(k)) for k in (3, 2, 1)])
    >>> {index: where.name for index, where in points.held_by([triangle]).items()}
    {1: 'ON', 2: 'INSIDE'}
    """

    def __init__(self, points: Sequence[Vertex]) -> None:
        self._points = points
        self._by_height = sorted(range(len(points)), key=lambda index: points[index].y)
        self._heights = [points[index].y for index in self._by_height]

    def held_by(self, rings: Iterable[Ring]) -> dict[int, Where]:
        """By their indices, the points that are inside the rings or on one. The rest are out."""
        on, windings = self.windings(rings)
        inside = (index for index, winding in windings.items() if winding % 2)
        return dict.fromkeys(on, Where.ON) | dict.fromkeys(inside, Where.INSIDE)

    def windings(self, rings: Iterable[Ring]) -> tuple[set[int], Counter[int]]:
        """The indices of the points that are on a ring, and the winding number of each other."""
        on: set[int] = set()
        windings: Counter[int] = Counter()
        for p, q in edges(rings):
            low, high = (p.y, q.y) if p.y < q.y else (q.y, p.y)
            first, last = bisect_left(self._heights, low), bisect_right(self._heights, high)
            for index in self._by_height[first:last]:
                step = _winding_step(p, q, self._points[index])
                if step is None:
                    on.add(index)
                elif step:
                    windings[index] += step
        for index in on:
            del windings[index]
        return on, windings


def inner_point(rings: Sequence[Ring]) -> Vertex:
    """A point strictly inside: on a level line that passes through no vertex."""
    lowest, next_lowest = sorted({vertex.y for ring in rings for vertex in ring})[:2]
    y = (lowest + next_lowest) / 2
    crossings = {
        p.x + (y - p.y) * (q.x - p.x) / (q.y - p.y)
        for p, q in edges(rings)
        if (p.y > y) != (q.y > y)
    }
    first, second = sorted(crossings)[:2]
    return Point((first + second) / 2, y)


def chords(rings: Sequence[Ring], line: Line) -> list[tuple[Vertex, Vertex]]:
    """The parts of the line in the closed polygon, in order. A part may be a single point.

    Moved a hair to either side, the line meets no vertex, so its crossings pair off. The parts
    are the union of what the two moved lines find.
    """
    upper: list[Vertex] = []
    lower: list[Vertex] = []
    for ring in rings:
        heights = [line.side(vertex) for vertex in ring]
        for i, h in enumerate(heights):
            g = heights[i - 1]
            crosses_upper, crosses_lower = (g > 0) != (h > 0), (g < 0) != (h < 0)
            if crosses_upper or crosses_lower:
                point = along(ring[i - 1], ring[i], g / (g - h))
                if crosses_upper:
                    upper.append(point)
                if crosses_lower:
                    lower.append(point)
    pairs: list[tuple[Vertex, Vertex]] = []
    for points in (upper, lower):
        points.sort()
        pairs += zip(points[::2], points[1::2], strict=True)
    parts: list[tuple[Vertex, Vertex]] = []
    for start, end in sorted(pairs):
        if parts and start <= parts[-1][1]:
            parts[-1] = parts[-1][0], max(end, parts[-1][1])
        else:
            parts.append((start, end))
    return parts


def cut(ring: Ring, wall: Affine) -> Ring:
    """The ring with its excursions into wall > 0 replaced by walks along wall = 0.

    Winding numbers where wall < 0 are unchanged, and elsewhere they become zero. A convex
    ring stays convex; another may come to run along the line more than once.

    >>> triangle = tuple(Point(mpq(x), mpq(y)) for x, y in [(0, 0), (4, 0), (0, 4)])
    >>> cut(triangle, Affine(bx=mpq(1), c=mpq(-1)))  # keep x ≤ 1
    ((0, 0), (1, 0), (1, 3), (0, 4))
    """
    bx, by, c = wall
    heights = [bx * x + by * y + c for x, y in ring]
    if not ring or max(heights) <= 0:
        return ring
    kept: list[Vertex] = []
    for i, height in enumerate(heights):
        before = heights[i - 1]
        if before < ZERO < height or height < ZERO < before:
            kept.append(along(ring[i - 1], ring[i], before / (before - height)))
        if height <= ZERO:
            kept.append(ring[i])
    return tuple(kept)


def cut_all(rings: Iterable[Ring], wall: Affine) -> list[Ring]:
    return [part for ring in rings if len(part := cut(ring, wall)) > 2]


def clipped(rings: Iterable[Ring], box: Box) -> list[Ring]:
    """The rings, `cut` by each side of the box."""
    left, bottom, right, top = box
    for axis, bound, is_beyond in ((1, bottom, lt), (0, right, gt), (1, top, gt), (0, left, lt)):
        parts = (_cut_along_an_axis(ring, axis, bound, is_beyond) for ring in rings)
        rings = [part for part in parts if len(part) > 2]
    return list(rings)


def _cut_along_an_axis(
    ring: Ring, axis: int, bound: mpq, is_beyond: Callable[[Any, Any], bool]
) -> Ring:
    """What `cut` gives, with no arithmetic but at the crossings. On a long coast, which a search
    clips to box after box, that is seven times as fast."""
    are_beyond = [is_beyond(vertex[axis], bound) for vertex in ring]
    if not any(are_beyond):
        return ring
    kept: list[Vertex] = []
    start = 0
    for is_out, run in groupby(are_beyond):
        p, q = ring[start - 1], ring[start]
        if p[axis] < bound < q[axis] or q[axis] < bound < p[axis]:
            kept.append(along(p, q, (bound - p[axis]) / (q[axis] - p[axis])))
        end = start + len(list(run))
        if not is_out:
            kept += ring[start:end]
        start = end
    return tuple(kept)


def convex_hull(points: Iterable[Vertex]) -> Ring:
    """The hull's corners, counterclockwise from the least (Andrew's monotone chain)."""
    ordered = sorted(set(points))
    hull: list[Vertex] = []
    for run in (ordered, ordered[::-1]):
        chain: list[Vertex] = []
        for point in run:
            while len(chain) > 1 and turn(chain[-2], chain[-1], point) <= 0:
                chain.pop()
            chain.append(point)
        hull += chain[:-1]
    return tuple(hull or ordered)


def critical_points(rings: Sequence[Ring], form: Form) -> list[Vertex]:
    """Finitely many points of the polygon at which the form takes its least and greatest values."""
    points = [vertex for ring in rings for vertex in ring]
    if (centre := form.centroid()) is not None:
        for p, q in edges(rings):
            t = form.along(p, q).turning_point()
            if t is not None and 0 < t < 1:
                points.append(along(p, q, t))
        if contains(rings, centre):
            points.append(centre)
    return points
