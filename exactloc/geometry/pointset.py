"""Sets of locations, with exact membership and equality."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from exactloc.exact.reading import number
from exactloc.geometry.contour import Contour, Stroke, probes
from exactloc.geometry.geo_interface import geometry
from exactloc.geometry.parts import Area, Part, Segment
from exactloc.geometry.primitives import Box, Location, Point, as_point
from exactloc.geometry.rings import edges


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
        return {"type": "GeometryCollection", "geometries": list(map(geometry, parts_of(self)))}

    @property
    def is_single_point(self) -> bool:
        return len(self.points) == 1 and not self.segments and not self.areas


def set_of(parts: Iterable[Part]) -> PointSet:
    """The union of the parts, just as they are."""
    parts = list(parts)
    return PointSet(
        tuple(part for part in parts if isinstance(part, Point)),
        tuple(part for part in parts if isinstance(part, Segment)),
        tuple(part for part in parts if isinstance(part, Area)),
    )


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
            lone += (p for p, q in edges(rings) if p == q)
            if band and not band.form.is_constant():
                box = Box.around(vertex for ring in rings for vertex in ring)
                strokes += (Stroke(Contour.of(band.form, v), box) for v in band.values[:2])
    return probes(strokes, lone)
