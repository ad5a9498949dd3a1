"""What a region was made of: named parcels, less forbidden zones. They name places, and change no
answer."""

from collections.abc import Sequence
from typing import NamedTuple

from gmpy2 import mpq

from exactloc.exact.surd import ZERO
from exactloc.geometry.kernel.primitives import Box, Vertex, nearest_on_segment, squared_distance
from exactloc.geometry.kernel.rings import Polygon, Ring, contains, edges


class NamedArea(NamedTuple):
    """A feature of a user's layer. Rounding may have moved its sides a little off the region's."""

    name: str
    rings: tuple[Ring, ...]
    box: Box

    def squared_gap(self, point: Vertex) -> mpq:
        if self.box.holds(point) and contains(self.rings, point):
            return ZERO
        feet = (nearest_on_segment(point, p, q) for p, q in edges(self.rings))
        return min(squared_distance(point, foot) for foot in feet)


class ForbiddenZone(NamedTuple):
    name: str
    within: mpq | None
    """The distance that is kept from it, in the problem's own unit."""
    area: tuple[Polygon, ...]
    """What it took out of the region, that no earlier zone had."""
    features: tuple[NamedArea, ...] = ()
    """Its polygons that have names. No problem file keeps these."""

    @property
    def rings(self) -> list[Ring]:
        return [ring for polygon in self.area for ring in polygon]


def nearest_of(areas: Sequence[NamedArea], point: Vertex) -> tuple[mpq, str]:
    """The square of the distance to the nearest of them, and its name."""
    first, *others = sorted(areas, key=lambda area: area.box.squared_gap(point))
    least, name = first.squared_gap(point), first.name
    for area in others:
        if area.box.squared_gap(point) >= least:
            break
        if (gap := area.squared_gap(point)) < least:
            least, name = gap, area.name
    return least, name
