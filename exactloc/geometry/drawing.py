"""A set redrawn with rational points, segments and polygons, to within a known error."""

import math
from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

from gmpy2 import mpq

from exactloc.exact.surd import ZERO, Number, Surd, floor, sqrt
from exactloc.geometry.form import Form
from exactloc.geometry.overlay import combine, intersection
from exactloc.geometry.parts import Area, Part, Segment
from exactloc.geometry.primitives import (
    Box,
    Location,
    Point,
    Vertex,
)
from exactloc.geometry.rings import Polygon, Ring, clipped, cut, edges

Stick: TypeAlias = tuple[Vertex, Vertex]
"""A segment, or a point as a segment of no length."""

_MAX_CIRCLE_SIDES = 1024


class Drawing(NamedTuple):
    """A closed rational set, no point of which is farther than `error` from the original."""

    sticks: list[Stick]
    rings: list[Ring]
    error: mpq


def redraw(parts: Iterable[Part], grain: mpq) -> Drawing:
    """The set with surds rounded to the grain, and bands' circles drawn as polygons."""
    sticks: list[Stick] = []
    layers, error = [], ZERO
    for part in parts:
        if isinstance(part, Area):
            rings, band_error = _redraw_area(part, grain)
            layers.append(rings)
            error = max(error, band_error)
            if not part.band:  # a ring holds its own sides, even where they enclose nothing
                sticks += sorted(set(edges(part.rings)) - {*edges(rings), *edges(_reversed(rings))})
        elif not isinstance(part, Segment) or part.start != part.end or any(part.closed):
            ends = part[:2] if isinstance(part, Segment) else (part, part)
            sticks.append((_rational_point(ends[0], grain), _rational_point(ends[1], grain)))
            error = max(error, 2 * grain if sticks[-1] != ends else ZERO)
    return Drawing(sticks, [ring for polygon in combine(layers) for ring in polygon], error)


def polygons_of(area: Area, grain: mpq) -> tuple[Polygon, ...]:
    """The area itself or, for a band, polygons that follow it."""
    return combine([_redraw_area(area, grain)[0]]) if area.band else (area.rings,)


def _reversed(rings: list[Ring]) -> list[Ring]:
    return [ring[::-1] for ring in rings]


def _rational(value: Number, grain: mpq) -> mpq:
    return floor(value / grain) * grain if isinstance(value, Surd) else value


def _rational_point(point: Location, grain: mpq) -> Vertex:
    return Point(_rational(point.x, grain), _rational(point.y, grain))


def _redraw_area(area: Area, grain: mpq) -> tuple[list[Ring], mpq]:
    """Rings round the area, with a band widened a little so that one contour has an area too."""
    odd = combine([area.rings], lambda layers: layers.get(0, 0) % 2 == 1)
    rings = [ring for polygon in odd for ring in polygon]
    if area.band is None or not rings:
        return rings, ZERO
    _, form, (low, high, _) = area.band
    if not area.band.values.meet(area.band.values):
        return [], ZERO
    if form.is_constant():
        return rings if area.band.values.holds(form.c) else [], ZERO
    if (centre := form.centroid()) is None:
        slack = grain * max(abs(form.bx), abs(form.by))
        top = form._replace(c=form.c - _rational(high, slack) - slack)
        bottom = Form(ZERO, -form.bx, -form.by, _rational(low, slack) - slack - form.c)
        return [cut(cut(ring, top), bottom) for ring in rings], 3 * grain
    squares = sorted(max((level - form.at(centre)) / form.a, ZERO) for level in (low, high))
    inner, outer = (_rational(sqrt(square), grain) for square in squares)
    count = 16
    while count < _MAX_CIRCLE_SIDES and 6 * outer > grain * count**2:
        count *= 2
    slack = grain + 6 * outer / count**2  # a side strays from its circle by less than 5r/count²
    box = Box.around(vertex for ring in rings for vertex in ring)
    annulus = [_circle(centre, outer + slack, count, box)]
    if inner > slack:
        annulus.append(_circle(centre, inner - grain, count, box)[::-1])
    both = intersection(rings, annulus)
    return [ring for polygon in both for ring in polygon], 3 * slack


def _circle(centre: Vertex, radius: mpq, count: int, box: Box) -> Ring:
    """The part within the box of a regular polygon. Floats place its corners, to 1 in 10¹⁵."""
    angles = (math.tau * k / count for k in range(count))
    ring = tuple(
        Point(centre.x + radius * mpq(math.cos(a)), centre.y + radius * mpq(math.sin(a)))
        for a in angles
    )
    return next(iter(clipped([ring], box)), ())
