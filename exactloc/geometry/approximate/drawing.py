"""A set redrawn with rational points, segments and polygons, to within a known error."""

import math
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from gmpy2 import mpq

from exactloc.exact.interval import Interval
from exactloc.exact.surd import ZERO, Number, floor, sqrt
from exactloc.geometry.conic.curves import Arc, CurvedArea
from exactloc.geometry.kernel.primitives import (
    Box,
    Location,
    Point,
    Vertex,
)
from exactloc.geometry.kernel.rings import Polygon, Ring, clipped, critical_points, cut, edges
from exactloc.geometry.parts.kinds import AnyPart, Area, Part, Segment
from exactloc.geometry.parts.levels import on_any_part
from exactloc.geometry.planar.overlay import combine, intersection

Stick: TypeAlias = tuple[Vertex, Vertex]
"""A segment, or a point as a segment of no length."""

_MAX_CIRCLE_SIDES = 1024


class Drawing(NamedTuple):
    """A closed rational set, no point of which is farther than `error` from the original."""

    sticks: list[Stick]
    rings: list[Ring]
    error: mpq


def redraw(parts: Iterable[AnyPart], grain: mpq) -> Drawing:
    """The set with surds rounded to the grain, and bands' circles drawn as polygons."""
    sticks: list[Stick] = []
    layers, error = [], ZERO
    for part in parts:
        if isinstance(part, Arc | CurvedArea):
            lines, curve_error = curves_of(part, 5 * grain)
            rings = _enclosed(tuple(map(tuple, lines))) if isinstance(part, CurvedArea) else []
            covered = set(edges(rings))
            steps = (step for line in lines for step in pairwise(line))
            sticks += (step for step in steps if not {step, step[::-1]} & covered)
            layers.append(rings)
            error = max(error, curve_error)
            continue
        thin = [part]
        if isinstance(part, Area):
            rings, band_error = _redraw_area(part, grain)
            layers.append(rings)
            error = max(error, band_error)
            thin = list(_bare_sides(part))
        for piece in thin:
            ends = piece[:2] if isinstance(piece, Segment) else (piece, piece)
            assert not isinstance(ends[0], Area) and not isinstance(ends[1], Area)
            if not isinstance(piece, Segment) or ends[0] != ends[1] or any(piece.closed):
                sticks.append((_rational_point(ends[0], grain), _rational_point(ends[1], grain)))
                error = max(error, 2 * grain if sticks[-1] != ends else ZERO)
    return Drawing(sticks, [ring for polygon in combine(layers) for ring in polygon], error)


def curves_of(part: Arc | CurvedArea, grain: mpq) -> tuple[list[list[Vertex]], mpq]:
    """A polyline for an arc, or for each ring; and their error, which is `grain` unless that is
    under 2 parts in 100,000 of the part's size."""
    from exactloc.geometry.approximate.polylines import polyline, size_of  # FLINT is slow to import

    runs = [(part.curve,)] if isinstance(part, Arc) else list(part.rings)
    grain = max(grain, size_of([curve for run in runs for curve in run]) / 50_000)
    return [[point for curve in run for point in polyline(curve, grain)] for run in runs], grain


def polygons_of(area: Area | CurvedArea, grain: mpq) -> tuple[Polygon, ...]:
    """The area itself or, if it has curved sides, polygons that follow it."""
    if isinstance(area, CurvedArea):
        return combine([_enclosed(tuple(map(tuple, curves_of(area, grain)[0])))])
    return combine([_redraw_area(area, grain)[0]]) if area.band else (area.rings,)


def _enclosed(rings: Polygon) -> list[Ring]:
    odd = combine([rings], lambda layers: layers.get(0, 0) % 2 == 1)
    return [ring for polygon in odd for ring in polygon]


def _bare_sides(area: Area) -> Iterator[Part]:
    """A ring holds its own sides, even where they enclose nothing."""
    outline = set(edges(_enclosed(area.rings)))
    for p, q in edges(area.rings):
        if (p, q) not in outline and (q, p) not in outline:
            side = Segment(p, q)
            yield from on_any_part(side, *area.band[1:]) if area.band else [side]


def _rational(value: Number, grain: mpq) -> mpq:
    return value if isinstance(value, mpq) else floor(value / grain) * grain


def _rational_point(point: Location, grain: mpq) -> Vertex:
    return Point(_rational(point.x, grain), _rational(point.y, grain))


def _redraw_area(area: Area, grain: mpq) -> tuple[list[Ring], mpq]:
    """Rings round the area, with a band widened a little so that one contour has an area too."""
    rings = _enclosed(area.rings)
    if area.band is None or not rings:
        return rings, ZERO
    _, form, stated = area.band
    heights = list(map(form.at, critical_points(rings, form)))
    whole = Interval(min(heights), max(heights))
    if (values := stated.meet(whole)) is None or values[:2] == whole[:2]:
        return rings if values else [], ZERO
    low, high, _ = values
    if (centre := form.centroid()) is None:
        slack = grain * max(abs(form.bx), abs(form.by))
        top = form.above(_rational(high, slack) + slack).as_affine()
        bottom = -form.above(_rational(low, slack) - slack).as_affine()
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
