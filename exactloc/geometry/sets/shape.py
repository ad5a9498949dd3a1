"""Lines and areas that stand as one site. Its distance is to its nearest point."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

from gmpy2 import mpq

from exactloc.errors import InputError, quoted, unknown
from exactloc.exact.surd import ONE
from exactloc.geometry.kernel.primitives import (
    Box,
    Vertex,
    as_list,
    nearest_on_segment,
    squared_distance,
)
from exactloc.geometry.kernel.rings import Polygon, Ring, contains, edges
from exactloc.geometry.sets.region import Region, read_polygons, read_position

KINDS = ("LineString", "MultiLineString", "Polygon", "MultiPolygon", "GeometryCollection")
_MOST_WITHOUT_FLOATS = 24
_SLACK, _FAR = 1e-12, mpq(10**100)
"""The first is far more than the error of a rounded distance, for each unit of its size."""


@dataclass(frozen=True, repr=False)
class Shape:
    lines: tuple[tuple[Vertex, ...], ...]
    """Each is an open chain of one or more vertices."""
    polygons: tuple[Polygon, ...]
    """In a region's canonical form. The distance is 0 inside them."""

    @cached_property
    def rings(self) -> list[Ring]:
        return [ring for polygon in self.polygons for ring in polygon]

    @cached_property
    def segments(self) -> list[tuple[Vertex, Vertex]]:
        """The polygons' edges come first."""
        steps = (list(pairwise(line)) or [(line[0], line[0])] for line in self.lines)
        return [*edges(self.rings), *(step for own in steps for step in own)]

    @cached_property
    def box(self) -> Box:
        return Box.around(self.vertices())

    def vertices(self) -> Iterator[Vertex]:
        for run in (*self.rings, *self.lines):
            yield from run

    def nearest_to(self, point: Vertex) -> Vertex:
        if self.box.holds(point) and contains(self.rings, point):
            return point
        feet = (nearest_on_segment(point, *segment) for segment in self._nearest_few(point))
        return min(feet, key=lambda foot: squared_distance(point, foot))

    def _nearest_few(self, point: Vertex) -> Sequence[tuple[Vertex, Vertex]]:
        """Floats rule out the segments that are plainly not the nearest."""
        x, y = self._in_its_box(point)
        if len(self.segments) <= _MOST_WITHOUT_FLOATS or max(abs(x), abs(y)) > _FAR:
            return self.segments
        lengths = self._in_floats.offsets(float(x), float(y), slice(None)).lengths
        (near,) = (lengths <= lengths.min() + _SLACK * float(2 + abs(x) + abs(y))).nonzero()
        return [self.segments[index] for index in near.tolist()]

    @cached_property
    def _in_floats(self) -> Any:
        from exactloc.exact.reals import DOUBLES  # numpy is slow to import
        from exactloc.geometry.kernel.segments import Segments

        ends = DOUBLES.array([list(map(self._in_its_box, segment)) for segment in self.segments])
        return Segments(ends[:, 0].T, ends[:, 1].T, DOUBLES)

    def _in_its_box(self, point: Vertex) -> tuple[mpq, mpq]:
        left, bottom, right, top = self.box
        size = max(right - left, top - bottom) or ONE
        return (point.x - left) / size, (point.y - bottom) / size

    def __getstate__(self) -> dict[str, Any]:
        return {"lines": self.lines, "polygons": self.polygons}

    def __repr__(self) -> str:
        return f"<Shape: {len(self.lines):,} line(s), {len(self.polygons):,} polygon(s)>"


def segments_of(sites: Sequence[Vertex | Shape]) -> tuple[list[Vertex], list[int], list[int]]:
    """Each segment's two ends in turn, and its site's number; and the segments that bound areas."""
    ends: list[Vertex] = []
    owners: list[int] = []
    bounding: list[int] = []
    for number, site in enumerate(sites):
        segments = [(site, site)] if not isinstance(site, Shape) else site.segments
        if isinstance(site, Shape):
            bounding += range(len(owners), len(owners) + sum(map(len, site.rings)))
        ends += (end for segment in segments for end in segment)
        owners += [number] * len(segments)
    return ends, owners, bounding


def vertices_of(sites: Iterable[Vertex | Shape]) -> Iterator[Vertex]:
    for site in sites:
        if isinstance(site, Shape):
            yield from site.vertices()
        else:
            yield site


def is_a_shape(value: object) -> bool:
    return isinstance(value, Shape | Mapping) or hasattr(value, "__geo_interface__")


def read_shape(value: object) -> Shape:
    """From a GeoJSON geometry, or anything whose `__geo_interface__` is one."""
    if isinstance(value, Shape):
        return value
    lines: list[tuple[Vertex, ...]] = []
    polygons: list[list[Ring]] = []
    geometry: Any = getattr(value, "__geo_interface__", value)
    parts = [geometry]
    if isinstance(geometry, Mapping) and geometry.get("type") == "GeometryCollection":
        parts = as_list(geometry.get("geometries"), "a list of geometries")
    for part in parts:
        kind = part.get("type") if isinstance(part, Mapping) else None
        if kind is None or "coordinates" not in part:
            raise InputError(f"expected a point [x, y] or a GeoJSON geometry, not {quoted(part)}")
        if kind not in KINDS[:-1]:
            raise unknown("type", kind, KINDS)
        if kind.endswith("Polygon"):
            polygons += read_polygons(part)
        else:
            given = [part["coordinates"]] if kind == "LineString" else part["coordinates"]
            lines += map(_read_line, as_list(given, "a list of lines"))
    return shape_of(lines, polygons)


def shape_of(lines: Sequence[tuple[Vertex, ...]], polygons: Sequence[Sequence[Ring]]) -> Shape:
    if not (lines or polygons):
        raise InputError("it has no vertices")
    return Shape(tuple(lines), Region(polygons).polygons if polygons else ())


def _read_line(positions: object) -> tuple[Vertex, ...]:
    line = tuple(map(read_position, as_list(positions, "a line of points")))
    if not line:
        raise InputError("one of its lines has no vertices")
    return line
