"""The separate parts of land that is known between an inner region and an outer one."""

from bisect import bisect_right
from typing import NamedTuple

from gmpy2 import mpq

from exactloc.geometry.kernel.primitives import Box, Line, Point, Vertex, midpoint, squared_distance
from exactloc.geometry.kernel.rings import Polygon, chords, contains, inner_point, signed_area
from exactloc.geometry.sets.region import Region


class LandPart(NamedTuple):
    """The land in one polygon of the outer region. It can meet another part only at points."""

    areas: tuple[mpq, mpq]
    """At least and at most."""
    inner: tuple[Polygon, ...]
    """The largest first."""

    @property
    def place(self) -> Vertex:
        """The middle of the longest chord at about half the height of its largest polygon."""
        polygon = self.inner[0]
        left, bottom, right, top = Box.around(polygon[0])
        heights = sorted({vertex.y for ring in polygon for vertex in ring})
        above = bisect_right(heights, (bottom + top) / 2)
        y = (heights[above - 1] + heights[above]) / 2  # so that the chord runs along no side
        across = chords(polygon, Line.through(Point(left, y), Point(right, y)))
        return midpoint(*max(across, key=lambda ends: squared_distance(*ends)))


def land_parts(inner: Region | None, outer: Region) -> list[LandPart]:
    """Those that hold some of the inner region, the largest first."""
    boxed = [(Box.around(polygon[0]), polygon) for polygon in outer.polygons]
    area_of = {polygon: _area_of(polygon) for polygon in (inner.polygons if inner else ())}
    held: dict[int, list[Polygon]] = {}
    for polygon in sorted(area_of, key=area_of.__getitem__, reverse=True):
        point = inner_point(polygon)
        *others, last = (index for index, (box, _) in enumerate(boxed) if box.holds(point))
        index = next((own for own in others if contains(boxed[own][1], point)), last)
        held.setdefault(index, []).append(polygon)
    parts = (
        LandPart(
            (sum(map(area_of.__getitem__, own), mpq(0)), _area_of(boxed[index][1])), tuple(own)
        )
        for index, own in held.items()
    )
    return sorted(parts, reverse=True)


def _area_of(polygon: Polygon) -> mpq:
    return sum(map(signed_area, polygon), mpq(0))
