"""Sets of locations, with exact membership and equality."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, fields
from typing import Any

from exactloc.exact.reading import number
from exactloc.exact.surd import Algebraic
from exactloc.geometry.approximate.geo_interface import geometry
from exactloc.geometry.approximate.thumbnail import thumbnail
from exactloc.geometry.approximate.thumbnail_sets import layer_of
from exactloc.geometry.conic.curves import Arc, CurvedArea
from exactloc.geometry.kernel.contour import Contour, Stroke, probes
from exactloc.geometry.kernel.primitives import Box, Location, Point, as_point
from exactloc.geometry.kernel.rings import edges
from exactloc.geometry.parts.kinds import AnyPart, Area, Part, Segment

LONGEST_REPR = 400
"""A `repr` that would have more characters gives counts instead."""


@dataclass(frozen=True, eq=False, repr=False)
class PointSet:
    """An exact set of locations. `point in s` and `s == t` are decided exactly."""

    points: tuple[Location, ...] = ()
    segments: tuple[Segment, ...] = ()
    areas: tuple[Area, ...] = ()
    arcs: tuple[Arc, ...] = ()
    curved_areas: tuple[CurvedArea, ...] = ()
    """This and `arcs` are for what plain segments and areas cannot say."""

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
        return len(self.points) == len(parts_of(self)) == 1

    def __repr__(self) -> str:
        if len(parts_of(self)) <= LONGEST_REPR // 6:
            parts = ", ".join(f"{kind.name}={getattr(self, kind.name)!r}" for kind in fields(self))
            exact = f"PointSet({parts})"
            if len(exact) <= LONGEST_REPR:
                return exact
        return f"<PointSet: {census(self)}>"

    def _repr_svg_(self) -> str | None:
        return thumbnail([layer_of(parts_of(self), "#0072B2")], census(self))


def census(locations: PointSet) -> str:
    """Such as "1 point, 20 segments"."""
    words = []
    for kind in fields(locations):
        count = len(getattr(locations, kind.name))
        plural = kind.name.replace("_", " ")
        if count == 1:
            words.append(f"1 {plural.removesuffix('s')}")
        elif count > 1:
            words.append(f"{count:,} {plural}")
    return ", ".join(words) or "no points"


def set_of(parts: Iterable[Part]) -> PointSet:
    """The union of the parts, just as they are."""
    parts = list(parts)
    return PointSet(
        tuple(part for part in parts if isinstance(part, Point)),
        tuple(part for part in parts if isinstance(part, Segment)),
        tuple(part for part in parts if isinstance(part, Area)),
    )


def plain_parts(locations: PointSet) -> tuple[Part, ...]:
    return (*locations.points, *locations.segments, *locations.areas)


def parts_of(locations: PointSet) -> tuple[AnyPart, ...]:
    return (*plain_parts(locations), *locations.arcs, *locations.curved_areas)


def is_plain(locations: PointSet) -> bool:
    """Whether points, segments and polygons, with square roots at most, say all of it."""
    has_curves = locations.arcs or locations.curved_areas
    ends = (*locations.points, *(end for segment in locations.segments for end in segment[:2]))
    return not has_curves and not any(isinstance(v, Algebraic) for end in ends for v in end)


def holds(locations: PointSet, point: Location) -> bool:
    return (
        point in locations.points
        or any(segment.holds(point) for segment in locations.segments)
        or any(area.holds(point) for area in locations.areas)
        or any(arc.holds(point) for arc in locations.arcs)
        or any(area.holds(point) for area in locations.curved_areas)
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
    if not all(map(is_plain, sets)):
        from exactloc.geometry.sets.curved_probes import curved_probes  # FLINT is slow to import

        return curved_probes([parts_of(locations) for locations in sets])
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
