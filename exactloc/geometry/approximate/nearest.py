"""The point of a set that is nearest to a given one, to any precision.

Unless the set holds the point, the nearest is on a side. Curved sides are followed only where they
come close, so the cost grows slowly with the precision. But from its centre, all of a circle is
close.
"""

import heapq
from collections.abc import Iterable, Iterator
from itertools import chain, count

from gmpy2 import mpq

from exactloc.exact.interval import Interval
from exactloc.exact.surd import Number, floor_of_root
from exactloc.geometry.approximate.drawing import rational_point
from exactloc.geometry.approximate.polylines import Chord, chords_of
from exactloc.geometry.conic.curves import Arc, CurvedArea
from exactloc.geometry.kernel.box_index import BoxIndex
from exactloc.geometry.kernel.primitives import (
    Box,
    Point,
    Vertex,
    along,
    nearest_on_segment,
    rounded_down,
    squared_distance,
)
from exactloc.geometry.kernel.rings import contains, critical_points, edges
from exactloc.geometry.parts.kinds import AnyPart, Area, Band, Segment, corners_of
from exactloc.geometry.parts.levels import on_any_part


class Nearest:
    """What it finds is within about `precision` of the set, and as near as any point of that."""

    def __init__(self, parts: Iterable[AnyPart], precision: mpq) -> None:
        self._precision = precision
        self._areas: list[Area | CurvedArea] = []
        self._sides: list[tuple[Vertex, Vertex] | Chord] = []
        for part in parts:
            if isinstance(part, Area | CurvedArea):
                self._areas.append(part)
            self._sides += self._sides_of(part)
        self._index = BoxIndex(map(_box_of, self._sides))

    def to(self, point: Vertex, reach: mpq | None = None) -> Vertex | None:
        """None if the set is empty, or has nothing within the `reach` that is given."""
        if any(area.holds(point) for area in self._areas):
            return point
        if reach is None:
            sides = self._sides
        else:
            sides = [self._sides[i] for i in self._index.meeting(Box.around([point]).grown(reach))]
        found = [*_nearest_on_sides(point, sides), *self._feet_on_contours(point)]
        nearest = min(found, key=lambda other: squared_distance(point, other), default=None)
        if nearest and reach is not None and squared_distance(point, nearest) > reach * reach:
            return None
        return nearest

    def _sides_of(self, part: AnyPart) -> Iterator[tuple[Vertex, Vertex] | Chord]:
        if isinstance(part, Arc):
            yield from chords_of(part.curve, self._precision)
        elif isinstance(part, CurvedArea):
            for curve in chain(*part.rings, part.without_curves):
                yield from chords_of(curve, self._precision)
        elif isinstance(part, Area) and part.band:
            for p, q in edges(part.rings):
                for piece in on_any_part(Segment(p, q), part.band.form, part.band.values):
                    yield from self._sides_of(piece)
        elif isinstance(part, Area):
            yield from edges(part.rings)
        elif not isinstance(part, Segment) or part.start != part.end or any(part.closed):
            ends = [rational_point(end, self._precision / 4) for end in corners_of(part)]
            yield ends[0], ends[-1]

    def _feet_on_contours(self, point: Vertex) -> Iterator[Vertex]:
        """On the lines or circles that bound bands, where those are inside their polygons."""
        for area in self._areas:
            if isinstance(area, Area) and area.band:
                for foot in _feet(point, area, area.band, self._precision / 4):
                    if contains(area.rings, foot):
                        yield foot


def _nearest_on_sides(
    point: Vertex, sides: Iterable[tuple[Vertex, Vertex] | Chord]
) -> Iterator[Vertex]:
    """Ever nearer points. Sides are taken by their boxes, nearest first."""
    serials = count()
    queue = [(_box_of(side).squared_gap(point), next(serials), side) for side in sides]
    heapq.heapify(queue)
    least: mpq | None = None
    while queue and (least is None or queue[0][0] < least):
        *_, side = heapq.heappop(queue)
        if isinstance(side, Chord) and not side.is_close:
            for half in side.halves:
                heapq.heappush(queue, (_box_of(half).squared_gap(point), next(serials), half))
            continue
        found = nearest_on_segment(point, *_ends_of(side))
        if least is None or squared_distance(point, found) < least:
            least = squared_distance(point, found)
            yield found


def _ends_of(side: tuple[Vertex, Vertex] | Chord) -> tuple[Vertex, Vertex]:
    return (side.start, side.end) if isinstance(side, Chord) else side


def _box_of(side: tuple[Vertex, Vertex] | Chord) -> Box:
    return Box.around(_ends_of(side))


def _feet(point: Vertex, area: Area, band: Band, unit: mpq) -> Iterator[Vertex]:
    form = band.form
    heights = list(map(form.at, critical_points(area.rings, form)))
    values = band.values.meet(Interval(min(heights), max(heights)))
    if values is None or form.is_constant():
        return
    for level in values[:2]:
        if centre := form.centroid():
            yield _foot_on_circle(point, centre, (level - form.at(centre)) / form.a, unit)
        else:
            steps = (level - form.at(point)) / (form.bx * form.bx + form.by * form.by)
            yield rounded_down(Point(point.x + steps * form.bx, point.y + steps * form.by), unit)


def _foot_on_circle(point: Vertex, centre: Vertex, radius_squared: Number, unit: mpq) -> Vertex:
    if point == centre:  # every point of the circle is as near
        point = Point(centre.x + 1, centre.y)
    step = unit / (abs(point.x - centre.x) + abs(point.y - centre.y))
    steps = floor_of_root(radius_squared / (squared_distance(point, centre) * step * step))
    return along(centre, point, step * steps)
