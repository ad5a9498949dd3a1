"""Closed convex sets given by their corners: a point, a segment, or a polygon counterclockwise."""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import TypeAlias

from gmpy2 import mpq

from exactloc.exact.surd import ONE, ZERO
from exactloc.geometry.kernel.form import Form
from exactloc.geometry.kernel.primitives import Box, Location, Point, Vertex, along, sides, turn
from exactloc.geometry.kernel.rings import Polygon, cut_all
from exactloc.geometry.planar.overlay import combine

Convex: TypeAlias = tuple[Vertex, ...]
"""It has no repeated and no straight corner, and may be empty."""


def right_of(p: Vertex, q: Vertex) -> Form:
    """The affine function that is positive to the right of p → q."""
    return Form(ZERO, q.y - p.y, p.x - q.x, q.x * p.y - p.x * q.y)


def negated(form: Form) -> Form:
    return Form(-form.a, -form.bx, -form.by, -form.c)


def edges_of(shape: Convex) -> Iterable[tuple[Vertex, Vertex]]:
    return sides(shape) if len(shape) > 2 else pairwise(shape)


def walls_of(shape: Convex) -> list[Form]:
    """Affine functions that are at most 0 just on a polygon or, within its line, on a segment."""
    if len(shape) > 2:
        return [right_of(p, q) for p, q in sides(shape)]
    return [
        Form(ZERO, q.x - p.x, q.y - p.y, (p.x - q.x) * q.x + (p.y - q.y) * q.y)
        for p, q in sides(shape)
    ]


def clip(shape: Convex, walls: Iterable[Form]) -> Convex:
    """The part where each of these affine functions is at most 0."""
    for _, a, b, c in walls:
        heights = [a * x + b * y + c for x, y in shape]
        signs = [1 if height > 0 else -1 if height else 0 for height in heights]
        if 1 in signs:
            kept = []
            for i, sign in enumerate(signs):
                if sign * signs[i - 1] < 0 and (i or len(shape) > 2):
                    before = heights[i - 1]
                    kept.append(along(shape[i - 1], shape[i], before / (before - heights[i])))
                if sign <= 0:
                    kept.append(shape[i])
            if not (shape := tuple(kept)):
                break
    return shape


def covers(shape: Convex, point: Location) -> bool:
    if len(shape) > 2:
        return all(turn(p, q, point) >= 0 for p, q in sides(shape))
    return min(shape) <= point <= max(shape) and not turn(shape[0], shape[-1], point)


def stationary_points(shape: Convex, form: Form) -> Iterator[Vertex]:
    """Where, between its corners, a form with A ≠ 0 is level along a side or in every direction."""
    if (centre := form.centroid()) is not None:
        for p, q in edges_of(shape):
            dx, dy = q.x - p.x, q.y - p.y
            ahead, length = (centre.x - p.x) * dx + (centre.y - p.y) * dy, dx * dx + dy * dy
            if 0 < ahead < length:
                yield along(p, q, ahead / length)
        if len(shape) > 2 and covers(shape, centre):
            yield centre


def value_range(shape: Convex, form: Form) -> tuple[mpq, mpq]:
    heights = list(map(form.at, (*shape, *stationary_points(shape, form))))
    return min(heights), max(heights)


def convex_parts(polygon: Polygon) -> Iterator[Convex]:
    """Halve the reflex corners, by cuts along the axes, until a cut along a side ends the last."""
    reflex = [
        (r[i - 2], r[i - 1])
        for r in polygon
        for i in range(len(r))
        if turn(r[i - 2], r[i - 1], r[i]) < 0
    ]
    if not reflex:
        yield polygon[0]
        return
    left, bottom, right, top = Box.around(corner for _, corner in reflex)
    line = right_of(*reflex[0])
    if right - left > top - bottom:
        line = Form(ZERO, ONE, ZERO, -(left + right) / 2)
    elif bottom < top:
        line = Form(ZERO, ZERO, ONE, -(bottom + top) / 2)
    if len(reflex) < 3:
        line = right_of(*reflex[0])
    for half in (line, negated(line)):
        for part in combine([cut_all(polygon, half)]):
            yield from convex_parts(part)


def middle_of(shape: Convex) -> Vertex:
    """A point inside it, and on none of its sides or ends."""
    return Point(*(sum(axis, ZERO) / len(shape) for axis in zip(*shape, strict=True)))
