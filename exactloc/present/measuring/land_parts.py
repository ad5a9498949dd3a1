"""The separate parts of land that is known between an inner region and an outer one."""

from typing import NamedTuple

from gmpy2 import mpq

from exactloc.geometry.kernel.primitives import Box, Line, Point, Vertex, midpoint, squared_distance
from exactloc.geometry.kernel.rings import Polygon, chords, contains, inner_point, signed_area
from exactloc.geometry.sets.region import Region


class LandPart(NamedTuple):
    """One polygon of the outer region, so that it is proved to be apart from the other parts."""

    outer: Polygon
    inner: tuple[Polygon, ...]
    """The largest first."""

    @property
    def areas(self) -> tuple[mpq, mpq]:
        return sum(map(_area_of, self.inner), mpq(0)), _area_of(self.outer)

    @property
    def place(self) -> Vertex:
        """The middle of the longest chord at half the height of its largest polygon."""
        polygon = self.inner[0]
        left, bottom, right, top = Box.around(polygon[0])
        y = (bottom + top) / 2
        across = chords(polygon, Line.through(Point(left, y), Point(right, y)))
        return midpoint(*max(across, key=lambda ends: squared_distance(*ends)))


def land_parts(inner: Region | None, outer: Region) -> list[LandPart]:
    """Those that hold some of the inner region, the largest first."""
    boxed = [(Box.around(polygon[0]), polygon) for polygon in outer.polygons]
    held: dict[int, list[Polygon]] = {}
    for polygon in sorted(inner.polygons if inner else (), key=_area_of, reverse=True):
        point = inner_point(polygon)
        *others, last = (index for index, (box, _) in enumerate(boxed) if box.holds(point))
        index = next((own for own in others if contains(boxed[own][1], point)), last)
        held.setdefault(index, []).append(polygon)
    parts = (LandPart(outer.polygons[index], tuple(own)) for index, own in held.items())
    return sorted(parts, key=lambda part: part.areas, reverse=True)


def _area_of(polygon: Polygon) -> mpq:
    return sum(map(signed_area, polygon), mpq(0))
