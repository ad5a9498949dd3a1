"""The one form of a point set, so that equal sets are written alike whoever found them."""

from collections.abc import Iterable, Iterator

from exactloc.exact.interval import Interval, merged
from exactloc.exact.surd import is_simple
from exactloc.geometry.overlay import combine
from exactloc.geometry.parts import Area, Part, Segment, supporting_line
from exactloc.geometry.pointset import PointSet, holds
from exactloc.geometry.primitives import Line, Location
from exactloc.geometry.rings import Ring, chords


def union(parts: Iterable[Part]) -> PointSet:
    """The union of the parts, in the canonical form that the page on formats describes.

    Each segment must lie on a rational line, as every segment of an answer does. Bands are
    kept as they come, and only the points that they hold are dropped.
    """
    alone: list[Location] = []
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
            alone.append(part)
        elif part.start != part.end:
            segments.append(part)
        elif any(part.closed):
            alone.append(part.start)

    points = {point for point in alone if all(map(is_simple, point))}
    polygons = combine([rings])
    areas = tuple(sorted([*map(Area, polygons), *bands], key=_area_order))
    everything = PointSet(tuple(points), tuple(segments), areas)
    on_line: dict[Line, list[Interval]] = {}
    ends: set[Location] = set()
    for segment in segments:
        line = supporting_line(segment)
        start, end = sorted(segment[:2])
        closed = tuple(
            segment.holds(p) or p in points or holds(everything, p) for p in (start, end)
        )
        interval = Interval(line.position(start), line.position(end), (closed[0], closed[1]))
        on_line.setdefault(line, []).append(interval)
        ends.update((start, end))

    outline = [ring for polygon in polygons for ring in polygon]
    joined = [
        Segment(line.point_at(low), line.point_at(high), closed)
        for line, intervals in on_line.items()
        for low, high, closed in _outside(merged(intervals), line, outline)
    ]
    rest = PointSet((), tuple(sorted(joined)), areas)
    lone = [point for point in points - ends if not holds(rest, point)]
    for point in alone:  # one with nested roots has no hash
        if not all(map(is_simple, point)) and point not in lone and not holds(rest, point):
            lone.append(point)
    return PointSet(tuple(sorted(lone)), rest.segments, areas)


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
