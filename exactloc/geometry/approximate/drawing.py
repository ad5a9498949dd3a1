"""Parts redrawn with rational points, segments and polygons, to within a known error.

The grader measures with these drawings. `shapes` sorts them out for pictures.
"""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from gmpy2 import mpq

from exactloc.exact.surd import ZERO, Number, floor
from exactloc.geometry.approximate.bands import RedrawnBand
from exactloc.geometry.conic.curves import Arc, CurvedArea
from exactloc.geometry.kernel.primitives import (
    Location,
    Point,
    Vertex,
)
from exactloc.geometry.kernel.rings import Polygon, Ring, edges
from exactloc.geometry.parts.kinds import AnyPart, Area, Part, Segment, corners_of
from exactloc.geometry.parts.levels import on_any_part
from exactloc.geometry.planar.overlay import combine

Stick: TypeAlias = tuple[Vertex, Vertex]
"""A segment, or a point as a segment of no length."""


class Drawing(NamedTuple):
    """A closed rational set. It and the original are nowhere more than `error` apart."""

    sticks: list[Stick]
    rings: list[Ring]
    error: mpq


def redraw(parts: Iterable[AnyPart], grain: mpq) -> Drawing:
    """The set with surds rounded to the grain, and bands' circles drawn as polygons."""
    drawings = [_redraw_part(part, grain) for part in parts]
    union = combine([drawing.rings for drawing in drawings if drawing.rings])
    return Drawing(
        sticks=[stick for drawing in drawings for stick in drawing.sticks],
        rings=[ring for polygon in union for ring in polygon],
        error=max((drawing.error for drawing in drawings), default=ZERO),
    )


def _redraw_part(part: AnyPart, grain: mpq) -> Drawing:
    if isinstance(part, Arc | CurvedArea):
        return _redraw_curved(part, grain)
    if isinstance(part, Area):
        return _redraw_area(part, grain)
    if isinstance(part, Segment) and part.start == part.end and not any(part.closed):
        return Drawing([], [], ZERO)
    corners = corners_of(part)
    ends = corners[0], corners[-1]
    stick = rational_point(ends[0], grain), rational_point(ends[1], grain)
    return Drawing([stick], [], ZERO if stick == ends else 2 * grain)


def _redraw_area(area: Area, grain: mpq) -> Drawing:
    rings, sides, error = _enclosed(area.rings), list(_bare_sides(area)), ZERO
    if area.band and rings:
        band = RedrawnBand(rings, area.band, grain)
        rings, error = band.narrowed(), band.error
        sides += band.boundary()
    sticks = redraw(sides, grain)
    return Drawing(sticks.sticks, rings, error + sticks.error)


def _redraw_curved(part: Arc | CurvedArea, grain: mpq) -> Drawing:
    """Where an area is too thin to be left with an inside, its sides stay as sticks."""
    lines, error = curves_of(part, 5 * grain)
    rings = _enclosed(lines) if isinstance(part, CurvedArea) else []
    covered = set(edges(rings))
    steps = (step for line in lines for step in pairwise(line))
    sticks = [(p, q) for p, q in steps if (p, q) not in covered and (q, p) not in covered]
    return Drawing(sticks, rings, error)


def curves_of(part: Arc | CurvedArea, grain: mpq) -> tuple[list[list[Vertex]], mpq]:
    """A polyline for an arc, or for each ring; and their error, which is `grain` unless that is
    under 2 parts in 100,000 of the part's size."""
    from exactloc.geometry.approximate.polylines import polyline, size_of  # FLINT is slow to import

    runs = [(part.curve,)] if isinstance(part, Arc) else list(part.rings)
    grain = max(grain, size_of([curve for run in runs for curve in run]) / 50_000)
    return [[point for curve in run for point in polyline(curve, grain)] for run in runs], grain


def polyline_of(arc: Arc, grain: mpq) -> list[Vertex]:
    (line,), _ = curves_of(arc, grain)
    return line


def polygons_of(area: Area | CurvedArea, grain: mpq) -> tuple[Polygon, ...]:
    """The area itself or, if it has curved sides or a band, polygons that follow it."""
    if isinstance(area, CurvedArea):
        lines, _ = curves_of(area, grain)
        return combine([_enclosed(lines)])
    if area.band and (rings := _enclosed(area.rings)):
        return combine([RedrawnBand(rings, area.band, grain).widened()])
    return (area.rings,)


def _enclosed(rings: Iterable[Iterable[Vertex]]) -> list[Ring]:
    """The outline of what an odd number of the rings surround."""
    odd = combine([list(map(tuple, rings))], lambda layers: layers.get(0, 0) % 2 == 1)
    return [ring for polygon in odd for ring in polygon]


def _bare_sides(area: Area) -> Iterator[Part]:
    """A ring holds its own sides, even where they enclose nothing."""
    outline = set(edges(_enclosed(area.rings)))
    for p, q in edges(area.rings):
        if (p, q) in outline or (q, p) in outline:
            continue
        if area.band:
            yield from on_any_part(Segment(p, q), area.band.form, area.band.values)
        else:
            yield Segment(p, q)


def _rational(value: Number, grain: mpq) -> mpq:
    return value if isinstance(value, mpq) else floor(value / grain) * grain


def rational_point(point: Location, grain: mpq) -> Vertex:
    """A coordinate that is irrational is rounded down to the grain. Any other is kept."""
    return Point(_rational(point.x, grain), _rational(point.y, grain))
