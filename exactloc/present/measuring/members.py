"""Points that a set holds, to show as examples of it. Each is confirmed exactly."""

from collections.abc import Iterator
from itertools import chain, islice, product

from gmpy2 import mpq

from exactloc.exact.display import magnitude
from exactloc.exact.surd import Number, floor, is_simple
from exactloc.geometry.conic.curves import Arc, CurvedArea
from exactloc.geometry.kernel.primitives import Location, Point
from exactloc.geometry.parts.kinds import AnyPart, Area, Segment, corners_of, supporting_line
from exactloc.geometry.sets.pointset import PointSet, parts_of, samples


def is_in(part: AnyPart, point: Location) -> bool:
    return part == point if isinstance(part, Point) else part.holds(point)


def spaced(low: Number, high: Number, count: int) -> list[mpq]:
    """So many rationals strictly between two numbers, about evenly spaced."""
    if low >= high:
        return []
    grain = mpq(10) ** (magnitude(high - low) - 4)
    first, last = floor(low / grain) + 1, floor(high / grain) - 1
    return [grain * (first + (last - first) * k // (count + 1)) for k in range(1, count + 1)]


def members(part: AnyPart, across: int) -> Iterator[Location]:
    """Up to `across` points along a part, or its square over an area; and a stroke's ends.

    It gives at least one.
    """
    found = False
    for point in _proposals(part, across):
        if is_in(part, point):
            found = True
            yield point
    if not found:
        assert isinstance(part, Segment | Area | Arc | CurvedArea)
        rest = chain(corners_of(part), _on_the_sides(part))
        yield from islice(filter(part.holds, rest), 1)


def a_member(locations: PointSet) -> Location:
    return next(point for part in parts_of(locations) for point in members(part, 1))


def _proposals(part: AnyPart, across: int) -> Iterator[Location]:
    corners = corners_of(part)
    if isinstance(part, Area | CurvedArea):
        xs, ys = (spaced(min(axis), max(axis), across) for axis in zip(*corners, strict=True))
        yield from (Point(x, y) for x, y in product(xs, ys))
        return
    if isinstance(part, Arc):
        yield part.curve.middle()
    elif isinstance(part, Segment) and part.start != part.end and _are_simple(corners):
        line = supporting_line(part)
        low, high = sorted(map(line.position, corners))
        yield from map(line.point_at, spaced(low, high, across))
    yield from corners


def _are_simple(points: list[Location]) -> bool:
    return all(map(is_simple, chain(*points)))


def _on_the_sides(part: Segment | Area | Arc | CurvedArea) -> Iterator[Location]:
    """Among these is a point of any part, however thin."""
    if isinstance(part, CurvedArea):
        yield from (side.middle() for ring in part.rings for side in ring)
        yield from samples(PointSet(curved_areas=(part,)))
    elif isinstance(part, Area):
        yield from samples(PointSet(areas=(part,)))
    elif isinstance(part, Segment):
        yield from samples(PointSet(segments=(part,)))
