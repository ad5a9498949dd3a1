"""The part of a segment or a polygon on which a form takes given values."""

from collections.abc import Iterator
from itertools import pairwise

from exactloc.exact.interval import Interval, distinct
from exactloc.exact.quadratic import roots
from exactloc.exact.surd import ONE, ZERO, Surd, between
from exactloc.geometry.kernel.form import Form
from exactloc.geometry.kernel.primitives import along, as_vertex, squared_distance
from exactloc.geometry.kernel.rings import Polygon, chords, critical_points, cut_all
from exactloc.geometry.parts.kinds import Area, Band, Part, Segment
from exactloc.geometry.planar.overlay import combine


def on_segment(segment: Segment, form: Form, values: Interval) -> Segment:
    """The part of a rational segment with these values, which the form rises through along it."""
    p, q = as_vertex(segment.start), as_vertex(segment.end)
    height = form.along(p, q)
    start = p if values.low == height.c else along(p, q, height.rising_root(values.low))
    end = q if values.high == height.at(ONE) else along(p, q, height.rising_root(values.high))
    return Segment(start, end, values.closed)


def on_polygon(rings: Polygon, band: Band) -> Iterator[Part]:
    """The part of the polygon in the band; as a band only if nothing plainer says the same."""
    form = band.form
    heights = {point: form.at(point) for point in critical_points(rings, form)}
    whole = Interval(min(heights.values()), max(heights.values()))
    values = band.values.meet(whole)
    if values is None:
        return
    low, high, closed = values
    if values == whole:
        yield Area(rings)
    elif form.a and low == high and low in whole[:2]:  # a circle that only touches the polygon
        yield from (point for point, height in heights.items() if height == low)
    elif form.a or not all(closed) or isinstance(low, Surd) or isinstance(high, Surd):
        yield Area(rings, band._replace(values=values))
    else:  # a closed strip between two parallel lines
        walls = form.above(high).as_affine(), -form.above(low).as_affine()
        yield from map(Area, combine([cut_all(cut_all(rings, walls[0]), walls[1])]))
        for wall in walls:
            yield from (Segment(*ends) for ends in chords(rings, wall.line()))


def on_any_part(part: Part, form: Form, values: Interval) -> Iterator[Part]:
    """The same for any point, segment or polygon, with no assumption, and in no tidy form."""
    if isinstance(part, Area):
        yield Area(part.rings, Band(0, form, values))
        return
    p, q = part[:2] if isinstance(part, Segment) else (part, part)
    curvature = form.a * squared_distance(p, q)
    slope = form.at(q) - form.at(p) - curvature
    cuts = [t for level in values[:2] for t in roots(curvature, slope, form.at(p) - level)]
    stops = distinct([ZERO, ONE, *(t for t in cuts if 0 < t < 1)])
    for point in (along(p, q, t) for t in stops):
        if values.holds(form.at(point)) and (not isinstance(part, Segment) or part.holds(point)):
            yield point
    for low, high in pairwise(stops):
        if values.holds(form.at(along(p, q, between(low, high)))):
            yield Segment(along(p, q, low), along(p, q, high), (False, False))
