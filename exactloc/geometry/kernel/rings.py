"""Polygons given as rings of rational vertices: membership, area, hull and cuts by a line.

A ring does not repeat its first vertex. Unless a function says otherwise, a point is inside a
list of rings if an odd number of them surround it, and the rings themselves are inside.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import compress, groupby
from operator import gt, lt
from typing import Any, TypeAlias

from gmpy2 import mpq

from exactloc.exact.surd import ZERO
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


def edges(rings: Iterable[Ring]) -> Iterator[tuple[Vertex, Vertex]]:
    for ring in rings:
        yield from sides(ring)


def signed_area(ring: Sequence[Vertex]) -> mpq:
    """Positive if the ring runs counterclockwise."""
    return sum((p.x * q.y - p.y * q.x for p, q in sides(ring)), ZERO) / 2


def contains(rings: Iterable[Ring], point: Location) -> bool:
    """Whether the point is on a ring, or a ray from it to the right crosses an odd number."""
    inside = False
    for ring in rings:
        above = [vertex.y > point.y for vertex in ring]
        for i, q in enumerate(ring):
            p = ring[i - 1]
            if above[i] != above[i - 1]:
                left = turn(p, q, point)
                if not left:
                    return True
                inside ^= (left > 0) == above[i]
            elif q.y == point.y and (q == point or (p.y == q.y and (p < point) != (q < point))):
                return True  # a peak or a level edge, which the ray does not cross
    return inside


def surrounded_by(ring: Ring, points: Sequence[Vertex]) -> list[Vertex]:
    """Those of some points, none of them on the ring, that are inside it. It takes one pass."""
    if not points:
        return []
    points = sorted(points, key=lambda point: point.y)
    heights, inside = [point.y for point in points], [False] * len(points)
    below = [bisect_left(heights, vertex.y) for vertex in ring]
    for i, (before, after) in enumerate(sides(below)):
        if before != after:
            p, q = ring[i], ring[(i + 1) % len(ring)]
            for j in range(min(before, after), max(before, after)):
                inside[j] ^= (turn(p, q, points[j]) > 0) == (before < after)
    return list(compress(points, inside))


def on_edge(rings: Sequence[Ring], point: Vertex) -> bool:
    return any(min(p, q) <= point <= max(p, q) and not turn(p, q, point) for p, q in edges(rings))


def strictly_contains(rings: Sequence[Ring], point: Vertex) -> bool:
    return contains(rings, point) and not on_edge(rings, point)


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
    crossings: tuple[list[Vertex], list[Vertex]] = ([], [])
    for ring in rings:
        heights = [line.side(vertex) for vertex in ring]
        for i, h in enumerate(heights):
            g = heights[i - 1]
            one_side, other_side = (g > 0) != (h > 0), (g < 0) != (h < 0)
            if one_side or other_side:
                point = along(ring[i - 1], ring[i], g / (g - h))
                if one_side:
                    crossings[0].append(point)
                if other_side:
                    crossings[1].append(point)
    pairs: list[tuple[Vertex, Vertex]] = []
    for points in crossings:
        points.sort()
        pairs += zip(points[::2], points[1::2], strict=True)
    parts: list[tuple[Vertex, Vertex]] = []
    for start, end in sorted(pairs):
        if parts and start <= parts[-1][1]:
            parts[-1] = parts[-1][0], max(end, parts[-1][1])
        else:
            parts.append((start, end))
    return parts


def cut(ring: Ring, affine: Form) -> Ring:
    """The ring with its excursions into affine > 0 replaced by walks along affine = 0.

    Winding numbers where affine < 0 are unchanged, and elsewhere they become zero. A convex
    ring stays convex; another may come to run along the line more than once.
    """
    _, a, b, c = affine
    heights = [a * x + b * y + c for x, y in ring]
    kept: list[Vertex] = []
    for i, h in enumerate(heights):
        g = heights[i - 1]
        if g < 0 < h or h < 0 < g:
            kept.append(along(ring[i - 1], ring[i], g / (g - h)))
        if h <= 0:
            kept.append(ring[i])
    return tuple(kept)


def cut_all(rings: Iterable[Ring], affine: Form) -> list[Ring]:
    return [part for ring in rings if len(part := cut(ring, affine)) > 2]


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
    """What `cut` gives, with no arithmetic but at the crossings."""
    kept: list[Vertex] = []
    start = 0
    for is_out, run in groupby([is_beyond(vertex[axis], bound) for vertex in ring]):
        p, q = ring[start - 1], ring[start]
        if p[axis] < bound < q[axis] or q[axis] < bound < p[axis]:
            kept.append(along(p, q, (bound - p[axis]) / (q[axis] - p[axis])))
        end = start + len(list(run))
        kept += () if is_out else ring[start:end]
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
