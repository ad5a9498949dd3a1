"""A set by its sides: whether it meets a small polygon, and how far it is from a point."""

from collections.abc import Iterator
from functools import cache
from itertools import chain

from gmpy2 import mpq

from exactloc.exact.surd import ONE, ZERO, Number, floor, sqrt
from exactloc.geometry.approximate.drawing import Stick, redraw
from exactloc.geometry.conic.curves import Arc, CurvedArea
from exactloc.geometry.kernel.primitives import (
    Box,
    Location,
    Point,
    Vertex,
    along,
    squared_distance,
)
from exactloc.geometry.kernel.rings import Ring, contains, edges
from exactloc.geometry.parts.kinds import AnyPart, Area, Part, Segment, corners_of
from exactloc.geometry.sets.pointset import PointSet, parts_of, samples, set_of
from exactloc.present.measuring.members import is_in


class Outline:
    """`grain` is how finely irrational points are rounded, to bound sides and to measure."""

    def __init__(self, locations: PointSet, grain: mpq) -> None:
        self._grain = grain
        self._sides = [
            (self._box(side), side, part) for part in parts_of(locations) for side in _sides(part)
        ]
        self._areas: list[Area | CurvedArea] = [*locations.areas, *locations.curved_areas]
        self._sticks = cache(self._redrawn)

    def meets(self, ring: Ring) -> bool:
        """Whether the set has a point in a closed polygon, exactly.

        The sides that come near cut it into pieces, each wholly in the set or wholly out of it.
        """
        if any(area.holds(ring[0]) for area in self._areas):
            return True
        box = Box.around(ring)
        near = [(side, part) for own, side, part in self._sides if own.meets(box)]
        owners = list({id(part): part for _, part in near}.values())
        corners = (corner for side, _ in near for corner in corners_of(side))
        plain = set_of([Area((ring,)), *(side for side, _ in near if not isinstance(side, Arc))])
        curved = PointSet(arcs=tuple(side for side, _ in near if isinstance(side, Arc)))
        return bool(near) and any(
            box.holds(point) and contains([ring], point) and any(is_in(p, point) for p in owners)
            for point in chain(corners, ring, samples(plain, curved))
        )

    def distance(self, point: Location) -> Number:
        """From a point that is not in the set. Curves are followed in straight steps."""
        at = Point(*(floor(value / self._grain) * self._grain for value in point))
        bounds = sorted((_to_box(at, box), i) for i, (box, _, _) in enumerate(self._sides))
        squares: list[mpq] = []
        for at_least, index in bounds:
            if squares and squares[0] <= at_least:
                break
            found = (_to_stick(at, *stick) for stick in self._sticks(index))
            squares = sorted([*squares, *found])[:1]
        return sqrt(squares[0])

    def _redrawn(self, index: int) -> list[Stick]:
        sticks, rings, _ = redraw([self._sides[index][1]], self._grain)
        return [*sticks, *edges(rings)]

    def _box(self, side: Part | Arc) -> Box:
        corners = corners_of(side)
        if isinstance(side, Arc):
            from exactloc.geometry.conic.tracing import monotone  # FLINT is slow to import

            corners = [end for curve in monotone(side.curve) for end in curve[:2]]
        xs, ys = ([floor(v / self._grain) for v in axis] for axis in zip(*corners, strict=True))
        return Box(*(self._grain * k for k in (min(xs), min(ys), max(xs) + 1, max(ys) + 1)))


def _sides(part: AnyPart) -> Iterator[Part | Arc]:
    if isinstance(part, CurvedArea):
        yield from map(Arc, chain(*part.rings, part.without_curves))
    elif isinstance(part, Area) and not part.band:
        yield from (Segment(p, q) for p, q in edges(part.rings))
    else:
        yield part


def _to_box(point: Vertex, box: Box) -> mpq:
    dx = max(box.left - point.x, ZERO, point.x - box.right)
    dy = max(box.bottom - point.y, ZERO, point.y - box.top)
    return dx * dx + dy * dy


def _to_stick(point: Vertex, p: Vertex, q: Vertex) -> mpq:
    ahead = (point.x - p.x) * (q.x - p.x) + (point.y - p.y) * (q.y - p.y)
    t = min(max(ahead / (squared_distance(p, q) or ONE), ZERO), ONE)
    return squared_distance(point, along(p, q, t))
