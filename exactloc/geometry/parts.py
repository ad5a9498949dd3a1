"""The points, segments and areas that sets of locations are made of."""

from typing import NamedTuple, TypeAlias

from exactloc.exact.interval import Interval
from exactloc.geometry.form import Form
from exactloc.geometry.primitives import Location, turn
from exactloc.geometry.rings import Polygon, contains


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
