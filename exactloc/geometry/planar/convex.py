"""Closed convex sets given by their corners: a point, a segment, or a polygon counterclockwise."""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import TypeAlias

from gmpy2 import mpq

from exactloc.exact.surd import ONE, ZERO
from exactloc.geometry.kernel.affine import Affine
from exactloc.geometry.kernel.form import Form
from exactloc.geometry.kernel.primitives import Box, Point, Vertex, along, sides, turn
from exactloc.geometry.kernel.rings import Polygon, contains, cut, cut_all
from exactloc.geometry.planar.overlay import combine

Convex: TypeAlias = tuple[Vertex, ...]
"""It has no repeated and no straight corner, and may be empty."""


def edges_of(shape: Convex) -> Iterable[tuple[Vertex, Vertex]]:
    return sides(shape) if len(shape) > 2 else pairwise(shape)


def walls_of(shape: Convex) -> list[Affine]:
    """The walls that keep just a polygon or, within its own line, just a segment."""
    if len(shape) > 2:
        return [Affine.right_of(p, q) for p, q in sides(shape)]
    return [Affine.zero_at(q, q.x - p.x, q.y - p.y) for p, q in sides(shape)]


def clip(shape: Convex, walls: Iterable[Affine]) -> Convex:
    """The part where each of the walls is at most 0."""
    for wall in walls:
        is_segment, shape = len(shape) == 2, cut(shape, wall)
        if not shape:
            break
        if is_segment:  # as a ring it runs there and back, so a crossing is found twice
            shape = shape[-2:]
    return shape


def stationary_points(shape: Convex, form: Form) -> Iterator[Vertex]:
    """Where, between its corners, a form with A ≠ 0 is level along a side or in every direction."""
    if (centre := form.centroid()) is not None:
        for p, q in edges_of(shape):
            dx, dy = q.x - p.x, q.y - p.y
            ahead, length = (centre.x - p.x) * dx + (centre.y - p.y) * dy, dx * dx + dy * dy
            if 0 < ahead < length:
                yield along(p, q, ahead / length)
        if len(shape) > 2 and contains([shape], centre):
            yield centre


def value_range(shape: Convex, form: Form) -> tuple[mpq, mpq]:
    heights = list(map(form.at, (*shape, *stationary_points(shape, form))))
    return min(heights), max(heights)


def convex_parts(polygon: Polygon) -> Iterator[Convex]:
    """The polygon, cut in two again and again until no part has a reflex corner."""
    reflex = [
        (ring[i - 2], ring[i - 1])
        for ring in polygon
        for i in range(len(ring))
        if turn(ring[i - 2], ring[i - 1], ring[i]) < 0
    ]
    if not reflex:
        yield polygon[0]
        return
    divider = _divider(reflex)
    for wall in (divider, -divider):
        for part in combine([cut_all(polygon, wall)]):
            yield from convex_parts(part)


def _divider(reflex: list[tuple[Vertex, Vertex]]) -> Affine:
    """Where to cut, given the side that leads into each reflex corner.

    A cut along such a side does away with its corner. But while there are many corners, it is
    quicker to part them by halving the box round them.
    """
    if len(reflex) > 2:
        left, bottom, right, top = Box.around(corner for _, corner in reflex)
        if right - left > top - bottom:
            return Affine(ONE, ZERO, -(left + right) / 2)
        if bottom < top:
            return Affine(ZERO, ONE, -(bottom + top) / 2)
    return Affine.right_of(*reflex[0])


def middle_of(shape: Convex) -> Vertex:
    """A point inside it, and on none of its sides or ends."""
    return Point(*(sum(axis, ZERO) / len(shape) for axis in zip(*shape, strict=True)))
