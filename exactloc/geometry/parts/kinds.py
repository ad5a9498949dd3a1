"""The points, segments and areas that sets of locations are made of."""

from typing import NamedTuple, TypeAlias

from exactloc.exact.interval import Interval
from exactloc.exact.surd import Surd, is_simple
from exactloc.geometry.conic.curves import Arc, CurvedArea
from exactloc.geometry.kernel.form import Form
from exactloc.geometry.kernel.primitives import Line, Location, Point, Vertex, as_vertex, turn
from exactloc.geometry.kernel.rings import Polygon, contains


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

AnyPart: TypeAlias = Part | Arc | CurvedArea


def corners_of(part: AnyPart) -> list[Location]:
    """The part itself, its ends, or the corners of its rings."""
    if isinstance(part, Area):
        return [corner for ring in part.rings for corner in ring]
    if isinstance(part, CurvedArea):
        return [side.start for ring in part.rings for side in ring]
    if isinstance(part, Arc):
        return [part.curve.start, part.curve.end]
    return [part.start, part.end] if isinstance(part, Segment) else [part]


def supporting_line(segment: Segment) -> Line:
    """The rational line that the segment lies on.

    An irrational point (a + b·sqrt(r), c + d·sqrt(r)) is on just one: it passes through (a, c)
    in the direction (b, d). The segment must have such a line: see `is_on_a_rational_line`.
    """
    for end in segment[:2]:
        if isinstance(end.x, Surd) or isinstance(end.y, Surd):
            base, direction = _split(end)
            return Line.through(base, Point(base.x + direction.x, base.y + direction.y))
    return Line.through(as_vertex(segment.start), as_vertex(segment.end))


def is_on_a_rational_line(segment: Segment) -> bool:
    """A point whose x and y have different roots, or a root of higher degree, may be on none."""
    if not all(is_simple(x) and is_simple(y) and is_simple(x + y) for x, y in segment[:2]):
        return False
    return not any(map(supporting_line(segment).side, segment[:2]))


def _split(point: Location) -> tuple[Vertex, Vertex]:
    """A point's rational part, and a rational vector parallel to the rest of it."""
    base = [value.a if isinstance(value, Surd) else value for value in point]
    rest = [value - a for value, a in zip(point, base, strict=True)]
    scale = rest[0] or rest[1]
    return as_vertex(Point(*base)), as_vertex(Point(rest[0] / scale, rest[1] / scale))
