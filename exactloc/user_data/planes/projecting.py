"""From longitude and latitude, or another system, onto the plane in which a problem is solved."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise, repeat
from typing import Any

from gmpy2 import mpq

from exactloc.errors import InputError, notice
from exactloc.exact.surd import floor
from exactloc.geometry.kernel.primitives import Box, Point, Vertex, point_text, sides
from exactloc.geometry.kernel.rings import Ring, edges, signed_area
from exactloc.geometry.planar.overlay import combine, intersection
from exactloc.geometry.sets.region import Region, canonical_region
from exactloc.model.projection import GRID, LONLAT, as_floats, continuous, crs_of, transform
from exactloc.user_data.layer import Layer

BOW = 0.1
"""A side is cut until its image strays no farther than this from the pieces, in the same unit."""

MOST_PIECES = 4096
_STEP = float(GRID)

_JUMP = 270
"""A side that spans more longitude than this is taken the short way round. RFC 7946 has every side
straight in degrees, but many files leave a side from 179 to -179 uncut."""


class TooWideError(InputError):
    def __init__(self, advice: str = "") -> None:
        message = "the data spans more than 180 degrees of longitude: no plane can hold it"
        super().__init__(f"{message}. {advice}" if advice else message)


def unwrap(layers: Sequence[Layer]) -> None:
    """Add or take away whole turns, so that longitudes are continuous across the antimeridian."""
    points = [point for layer in layers for point in layer.vertices()]
    left, right = min(points).x, max(points).x
    if left >= -180 and right < 180 and right - left < 180:
        return
    gap, west = _widest_gap(points)
    if gap < 180:
        raise TooWideError
    if west >= 180:
        west -= 360

    def moved(point: Vertex) -> Vertex:
        return Point(point.x - 360 * floor((point.x - west) / 360), point.y)

    for layer in layers:
        if layer.polygons:
            _refuse_long_sides(layer)
            layer.polygons = [[tuple(map(moved, r)) for r in polygon] for polygon in layer.polygons]
        else:
            layer.points = list(map(moved, layer.vertices()))


def _widest_gap(points: Sequence[Vertex]) -> tuple[mpq, mpq]:
    """The widest range of longitude with no point in it, and its east end."""
    longitudes = sorted({x - 360 * floor(x / 360) for x, _ in points})
    return max((b - a, b) for a, b in pairwise([longitudes[-1] - 360, *longitudes]))


def _refuse_long_sides(layer: Layer) -> None:
    for polygon in layer.polygons:
        xs = [x for x, _ in polygon[0]]
        if not xs or max(xs) - min(xs) <= 180:
            continue
        for p, q in sides(polygon[0]):
            if 180 < abs(q.x - p.x) <= _JUMP:
                raise InputError(
                    f"{layer.title}: the side from {point_text(p)} to {point_text(q)} spans more "
                    "than 180 degrees of longitude: no plane can hold it. If it is meant to cross "
                    "the antimeridian, write its longitudes from 0 to 360"
                )


def keep_near(zone: Layer, box: Box) -> None:
    """Keep those of a layer's polygons that reach a box in degrees, turned to its longitudes."""
    near = []
    places = []
    has_jumped = False
    for polygon, place in zip(zone.polygons, zone.places or repeat(""), strict=False):
        if not (polygon and polygon[0]):
            continue
        longest = max(abs(q.x - p.x) for p, q in edges(polygon))
        jumps = _JUMP < longest < 360  # at 360 it goes round the world
        if jumps or longest <= 180:
            polygon = [continuous(ring, polygon[0][0].x) for ring in polygon]
        for turn in (-360, 0, 360):
            turned = [tuple(Point(x + turn, y) for x, y in ring) for ring in polygon]
            if Box.around(turned[0]).meets(box):
                near.append(turned)
                places.append(place)
                has_jumped |= jumps
    if has_jumped:
        notice("a side that jumps across the map was taken the short way round")
    zone.polygons = near
    zone.places = places


def cropped(zone: Region, box: Box) -> Region | None:
    """A zone in degrees, cut down to a box if it is too wide to be projected whole."""
    if zone.bounds.right - zone.bounds.left <= 180:
        return zone
    polygons = intersection(zone.rings, [box.corners()])
    return canonical_region(polygons) if polygons else None


def counts_from_greenwich(crs: str) -> bool:
    """Whether a system is in degrees east of Greenwich. Some count grads from Paris."""
    system = crs_of(crs)
    return bool(
        system.is_geographic
        and system.prime_meridian.longitude == 0
        and math.isclose(system.axis_info[0].unit_conversion_factor, math.radians(1))
    )


def in_wgs84(layer: Layer) -> Layer:
    """A copy with each vertex in longitude and latitude."""

    def moved(points: Sequence[Vertex]) -> Ring:
        assert layer.crs
        lons, lats = transform(layer.crs, LONLAT, *as_floats(points))
        return tuple(Point(mpq(lon), mpq(lat)) for lon, lat in zip(lons, lats, strict=True))

    polygons = [list(map(moved, polygon)) for polygon in layer.polygons]
    lines = list(map(moved, layer.lines))
    points = [] if polygons or lines else moved(layer.vertices())
    named = [(name, [list(map(moved, polygon)) for polygon in own]) for name, own in layer.named]
    return replace(
        layer, points=list(points), polygons=polygons, lines=lines, named=named, crs=LONLAT
    )


def local_crs(layers: Sequence[Layer]) -> str:
    """An azimuthal equidistant projection about the middle of unwrapped layers, in metres."""
    xs, ys = zip(*(point for layer in layers for point in layer.vertices()), strict=True)
    lon, lat = (float(min(values) + max(values)) / 2 for values in (xs, ys))
    return f"+proj=aeqd +lat_0={lat:.2f} +lon_0={(lon + 180) % 360 - 180:.2f} +datum=WGS84 +units=m"


def polar_crs(layers: Sequence[Layer]) -> str | None:
    """The same about a pole, for data that lies round one and so has no middle longitude."""
    corners = [point for layer in layers for point in layer.vertices()]
    for pole in (90, -90):
        if all(abs(y - pole) < 45 for _, y in corners) and _widest_gap(corners)[0] < 180:
            return f"+proj=aeqd +lat_0={pole} +lon_0=0 +datum=WGS84 +units=m"
    return None


def project_points(points: Sequence[Vertex], source: str, target: str) -> list[Vertex]:
    xs, ys = transform(source, target, *as_floats(points))
    return list(map(_on_grid, xs, ys))


def project_region(region: Region, source: str, target: str) -> Region:
    """Rounding can fold a sliver over, so the result is what the rings wind round positively."""
    rings = project_rings(region, source, target)
    way = 1 if sum(map(signed_area, rings)) > 0 else -1
    polygons = combine([rings], lambda layers: way * layers.get(0, 0) > 0)
    if not polygons:
        raise InputError("the region has no area once it is projected and rounded")
    return canonical_region(polygons)


def project_rings(region: Region, source: str, target: str) -> list[Ring]:
    return [_project_ring(ring, source, target) for ring in region.rings]


def project_line(line: Ring, source: str, target: str) -> Ring:
    return _project_ring(line, source, target, is_open=True)


def without_jumps(line: Ring) -> Ring:
    """A line in degrees, with each side that jumps across the map taken the short way round."""
    points = [line[0]]
    turns = 0
    for p, q in pairwise(line):
        if _JUMP < abs(q.x - p.x) < 360:  # at 360 it goes round the world
            turns += 360 if q.x < p.x else -360
        points.append(Point(q.x + turns, q.y) if turns else q)
    return tuple(points)


def polygon_without_jumps(polygon: list[Ring]) -> list[Ring]:
    if any(_JUMP < abs(q.x - p.x) < 360 for p, q in edges(polygon)):
        return [continuous(ring, polygon[0][0].x) for ring in polygon]
    return polygon


def _project_ring(ring: Ring, source: str, target: str, *, is_open: bool = False) -> Ring:
    """A side that is straight in degrees is curved on the plane, and is followed in pieces."""
    import numpy as np

    def images(points: Any) -> Any:
        xs, ys = transform(source, target, *points.tolist())
        return np.array(xs) + 1j * np.array(ys)

    p = np.array(as_floats(ring))
    q = np.roll(p, -1, axis=1)
    start = images(p)
    chord = np.roll(start, -1) - start
    heading = np.exp(1j * np.angle(chord))
    inner = (images(points) for points in ((p + q) / 2, (3 * p + q) / 4))
    bow = np.max([np.abs(((image - start) / heading).imag) for image in inner], axis=0)
    # Halving a side quarters its bow.
    pieces = np.minimum(1 + np.sqrt(bow / BOW), MOST_PIECES).astype(int)
    if is_open:
        pieces[-1] = 1
    side = np.arange(len(ring)).repeat(pieces)
    step = np.arange(len(side)) - (pieces.cumsum() - pieces)[side]
    dense = start[side]
    is_new = step > 0  # the others are the ring's own vertices
    cut = side[is_new]
    dense[is_new] = images(p[:, cut] + (q - p)[:, cut] * step[is_new] / pieces[cut])
    return tuple(map(_on_grid, dense.real.tolist(), dense.imag.tolist()))


def _on_grid(x: float, y: float) -> Vertex:
    return Point(GRID * round(x / _STEP), GRID * round(y / _STEP))
