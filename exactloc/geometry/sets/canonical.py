"""The one form of a point set, so that equal sets are written alike whoever found them."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator

from exactloc.exact.interval import Interval, merged
from exactloc.exact.surd import is_simple
from exactloc.geometry.kernel.primitives import Line, Location
from exactloc.geometry.kernel.rings import Ring, chords
from exactloc.geometry.parts.kinds import Area, Part, Segment, supporting_line
from exactloc.geometry.planar.overlay import combine
from exactloc.geometry.sets.pointset import PointSet, holds


def union(parts: Iterable[Part]) -> PointSet:
    """The union of the parts, in the canonical form that the page on formats describes.

    Each segment must lie on a rational line, as every segment of an answer does. Bands are
    kept as they come, and only the points that they hold are dropped.
    """
    alone, segments, rings, bands = _by_kind(parts)
    points = {point for point in alone if _has_a_hash(point)}
    polygons = combine([rings])
    areas = tuple(sorted([*map(Area, polygons), *bands], key=_area_order))
    outline = [ring for polygon in polygons for ring in polygon]
    joined = [
        Segment(line.point_at(low), line.point_at(high), closed)
        for line, intervals in _by_line(segments, points, areas).items()
        for low, high, closed in _outside(merged(intervals), line, outline)
    ]
    rest = PointSet((), tuple(sorted(joined)), areas)
    ends = (end for segment in segments for end in segment[:2])
    lone = _not_held(points.difference(ends, *rings), joined, areas)
    for point in alone:
        if not _has_a_hash(point) and point not in lone and not holds(rest, point):
            lone.append(point)
    return PointSet(tuple(sorted(lone)), rest.segments, areas)


def _has_a_hash(point: Location) -> bool:
    """One with nested roots has none."""
    return is_simple(point.x) and is_simple(point.y)


def _by_kind(parts: Iterable[Part]) -> tuple[list[Location], list[Segment], list[Ring], set[Area]]:
    """The points, the segments that have a length, the rings of plain areas, and the bands."""
    points: list[Location] = []
    segments: list[Segment] = []
    rings: list[Ring] = []
    bands: set[Area] = set()
    for part in parts:
        if isinstance(part, Area):
            if part.band:
                bands.add(part)
            else:
                rings += part.rings
        elif not isinstance(part, Segment):
            points.append(part)
        elif part.start != part.end:
            segments.append(part)
        elif any(part.closed):
            points.append(part.start)
    return points, segments, rings, bands


def _by_line(
    segments: list[Segment], points: set[Location], areas: tuple[Area, ...]
) -> dict[Line, list[Interval]]:
    """The segments as intervals on their lines. An open end is closed if anything else holds it."""
    open_ends = {
        end
        for part in segments
        for end, closed in zip(part[:2], part.closed, strict=True)
        if not closed
    }
    still_open = set(_not_held(open_ends - points, segments, areas))
    on_line: dict[Line, list[Interval]] = {}
    for segment in segments:
        line = supporting_line(segment)
        start, end = sorted(segment[:2])
        closed = start not in still_open, end not in still_open
        interval = Interval(line.position(start), line.position(end), closed)
        on_line.setdefault(line, []).append(interval)
    return on_line


def _not_held(
    points: Iterable[Location], segments: list[Segment], areas: tuple[Area, ...]
) -> list[Location]:
    """A segment can hold only those points that come between its ends in the order by x, then y."""
    left = sorted(points)
    for segment in segments:
        if not left:
            break
        start, end = sorted(segment[:2])
        span = slice(bisect_left(left, start), bisect_right(left, end))
        low, high = sorted((start.y, end.y))
        left[span] = [p for p in left[span] if not (low <= p.y <= high and segment.holds(p))]
    return [point for point in left if not any(area.holds(point) for area in areas)]


def _outside(intervals: list[Interval], line: Line, outline: list[Ring]) -> Iterator[Interval]:
    """What is left of intervals on a line outside the areas, closed where it reaches one."""
    covered = [(line.position(p), line.position(q)) for p, q in chords(outline, line) if p != q]
    for low, high, (low_closed, high_closed) in intervals:
        for start, end in covered:
            if start < high and low < end:
                if low < start:
                    yield Interval(low, start, (low_closed, True))
                low, low_closed = end, True
        if low < high:
            yield Interval(low, high, (low_closed, high_closed))


def _area_order(area: Area) -> tuple[object, ...]:
    return (area.rings, area.band.values) if area.band else (area.rings,)
