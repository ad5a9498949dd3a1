"""Sets of locations: the points, segments and areas that answers are made of."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

from exactloc.exact.interval import Interval
from exactloc.exact.reading import number
from exactloc.geometry.contour import Contour, Stroke, probes
from exactloc.geometry.form import Form
from exactloc.geometry.primitives import Box, Location, as_point, turn
from exactloc.geometry.rings import Polygon, contains, edges


class Segment(NamedTuple):
    """A straight segment. `closed` says whether its start and its end belong to it."""

    start: Location
    end: Location
    closed: tuple[bool, bool] = (True, True)

    def holds(self, point: Location) -> bool:
        start, end, closed = self
        if point in (start, end):
            return (closed[0] and point == start) or (closed[1] and point == end)
        return (start < point) == (point < end) and not turn(start, end, point)


class Band(NamedTuple):
    """The locations where a criterion, which is `form` there, has a value in `values`."""

    criterion: int
    form: Form
    values: Interval


class Area(NamedTuple):
    """A closed polygon, outer ring first; with a `band`, only the part of it in the band."""

    rings: Polygon
    band: Band | None = None

    def holds(self, point: Location) -> bool:
        if self.band and not self.band.values.holds(self.band.form.at(point)):
            return False
        return contains(self.rings, point)


Part: TypeAlias = Location | Segment | Area


@dataclass(frozen=True, eq=False)
class PointSet:
    """An exact set of locations. `point in s` and `s == t` are decided exactly."""

    points: tuple[Location, ...] = ()
    segments: tuple[Segment, ...] = ()
    areas: tuple[Area, ...] = ()

    def __contains__(self, point: object) -> bool:
        return holds(self, as_point(point, number))

    def __bool__(self) -> bool:
        return bool(parts_of(self))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, PointSet):
            return NotImplemented
        return next(differences(self, other), None) is None

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        """The set as a GeoJSON GeometryCollection, in floats."""
        from exactloc.present.geojson import set_geometry

        return set_geometry(self)

    @property
    def is_single_point(self) -> bool:
        return len(self.points) == 1 and not self.segments and not self.areas


def parts_of(locations: PointSet) -> tuple[Part, ...]:
    return (*locations.points, *locations.segments, *locations.areas)


def holds(locations: PointSet, point: Location) -> bool:
    return (
        point in locations.points
        or any(segment.holds(point) for segment in locations.segments)
        or any(area.holds(point) for area in locations.areas)
    )


def differences(one: PointSet, other: PointSet) -> Iterator[Location]:
    """Points that exactly one of the sets holds. There is at least one unless they are equal.

    The sets need not be in canonical form.
    """
    if parts_of(one) != parts_of(other):
        for point in samples(one, other):
            if holds(one, point) != holds(other, point):
                yield point


def samples(*sets: PointSet) -> Iterator[Location]:
    """A point in every piece into which the sets' outlines together cut the plane."""
    lone = [point for locations in sets for point in locations.points]
    strokes: list[Stroke] = []
    for locations in sets:
        for start, end, _ in locations.segments:
            lone += (start, end)
            if start != end:
                strokes.append(Stroke.joining(start, end))
        for rings, band in locations.areas:
            strokes += (Stroke.joining(p, q) for p, q in edges(rings) if p != q)
            if band and not band.form.is_constant():
                box = Box.around(vertex for ring in rings for vertex in ring)
                strokes += (Stroke(Contour.of(band.form, v), box) for v in band.values[:2])
    return probes(strokes, lone)
