"""From longitude and latitude, or another system, onto the plane in which a problem is solved."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from gmpy2 import mpq

from exactloc.errors import InputError, notice, option
from exactloc.exact.surd import floor
from exactloc.geometry.overlay import combine
from exactloc.geometry.primitives import Box, Point, Vertex, sides
from exactloc.geometry.region import Region, canonical_region
from exactloc.geometry.rings import Ring, edges, signed_area
from exactloc.model.projection import GRID, LONLAT, Projection, crs_of, transform
from exactloc.user_data.layer import Layer

BOW = 0.1
"""A side is cut until its image strays no farther than this from the pieces, in the same unit."""

_MOST_PIECES = 4096


def unwrap(layers: Sequence[Layer]) -> None:
    """Add or take away whole turns, so that longitudes are continuous across the antimeridian."""
    longitudes = sorted({x - 360 * floor(x / 360) for layer in layers for x, _ in layer.vertices()})
    gap, west = max((b - a, b) for a, b in pairwise([longitudes[-1] - 360, *longitudes]))
    if gap < 180:
        raise InputError("the data spans more than 180 degrees of longitude: no plane can hold it")
    west -= 360 * (west >= 180)

    def moved(point: Vertex) -> Vertex:
        return Point(point.x - 360 * floor((point.x - west) / 360), point.y)

    for layer in layers:
        if layer.polygons:
            layer.polygons = [[tuple(map(moved, r)) for r in polygon] for polygon in layer.polygons]
        else:
            layer.points = list(map(moved, layer.vertices()))


def keep_near(zone: Layer, box: Box) -> None:
    """Keep those of a layer's polygons that reach a box in degrees, turned to its longitudes."""
    near = []
    for polygon in zone.polygons:
        if all(abs(q.x - p.x) < 360 for p, q in edges(polygon)):  # else it goes round the world
            polygon = [_continuous(ring, polygon[0][0].x) for ring in polygon if polygon[0]]
        for turn in (-360, 0, 360) if polygon and polygon[0] else ():
            turned = [tuple(Point(x + turn, y) for x, y in ring) for ring in polygon]
            if Box.around(turned[0]).meets(box):
                near.append(turned)
    zone.polygons = near


def _continuous(ring: Ring, longitude: mpq) -> Ring:
    """The ring with no jump at the antimeridian, starting within half a turn of a longitude."""
    points = []
    for x, y in ring:
        longitude = x - 360 * floor((x - longitude + 180) / 360)
        points.append(Point(longitude, y))
    return tuple(points)


def box_in_degrees(points: Sequence[Vertex], source: str) -> Box:
    """A box that holds the points, with a degree to spare."""
    lons, lats = transform(source, LONLAT, *_floats(points))
    corners = tuple(Point(mpq(lon), mpq(lat)) for lon, lat in zip(lons, lats, strict=True))
    left, bottom, right, top = Box.around(_continuous(corners, corners[0].x))
    return Box(left - 1, bottom - 1, right + 1, top + 1)


def local_crs(layers: Sequence[Layer]) -> str:
    """An azimuthal equidistant projection about the middle of unwrapped layers, in metres."""
    xs, ys = zip(*(point for layer in layers for point in layer.vertices()), strict=True)
    lon, lat = (float(min(values) + max(values)) / 2 for values in (xs, ys))
    return f"+proj=aeqd +lat_0={lat:.2f} +lon_0={(lon + 180) % 360 - 180:.2f} +datum=WGS84 +units=m"


def project_points(points: Sequence[Vertex], source: str, target: str) -> list[Vertex]:
    xs, ys = transform(source, target, *_floats(points))
    return list(map(_on_grid, xs, ys))


def project_region(region: Region, source: str, target: str) -> Region:
    """Rounding can fold a sliver over, so the result is what the rings wind round positively."""
    rings = [_project_ring(ring, source, target) for ring in region.rings]
    way = 1 if sum(map(signed_area, rings)) > 0 else -1
    polygons = combine([rings], lambda layers: way * layers.get(0, 0) > 0)
    if not polygons:
        raise InputError("the region has no area once it is projected and rounded")
    return canonical_region(polygons)


def _project_ring(ring: Ring, source: str, target: str) -> Ring:
    """A side that is straight in degrees is curved on the plane, and is followed in pieces."""
    corners = list(zip(*_floats(ring), strict=True))
    middles = [((p[0] + q[0]) / 2, (p[1] + q[1]) / 2) for p, q in sides(corners)]
    quarters = [((3 * p[0] + q[0]) / 4, (3 * p[1] + q[1]) / 4) for p, q in sides(corners)]
    images, *inner = (
        list(map(complex, *transform(source, target, *zip(*points, strict=True))))
        for points in (corners, middles, quarters)
    )
    dense: list[list[float]] = []
    for (p, q), (start, end), *between in zip(sides(corners), sides(images), *inner, strict=True):
        heading = (end - start) / abs(end - start) if end != start else 1
        bow = max(abs(((point - start) / heading).imag) for point in between)
        pieces = min(1 + int(math.sqrt(bow / BOW)), _MOST_PIECES)  # halving quarters the bow
        dense += [
            [u + (v - u) * k / pieces for u, v in zip(p, q, strict=True)] for k in range(pieces)
        ]
    return tuple(map(_on_grid, *transform(source, target, *zip(*dense, strict=True))))


def projection_for(target: str, points: Sequence[Vertex], was_rounded: bool) -> Projection:
    """Measure the scale, in the worst direction, at the extremes and at 2,000 of the points."""
    import pyproj

    by_height = [Point(y, x) for x, y in points]
    extremes = [
        min(points),
        max(points),
        *(Point(x, y) for y, x in (min(by_height), max(by_height))),
    ]
    sample = [*extremes, *points[:: 1 + len(points) // 2000]]
    lons, lats = transform(target, LONLAT, *_floats(sample))
    factors: Any = pyproj.Proj(crs_of(target)).get_factors(lons, lats)
    scales = [*factors.tissot_semimajor, *factors.tissot_semiminor]
    if not all(map(math.isfinite, scales)):
        raise InputError(f"the data lies where the projection {target} breaks down")
    worst = mpq(math.ceil(max(abs(scale - 1) for scale in scales) * 10**6), 10**6)
    if worst > mpq(2, 100):
        notice(
            f"the projection distorts lengths by up to {float(worst):.0%}; "
            f"check the data and {option('crs')}"
        )
    return Projection(target, GRID if was_rounded else None, worst)


def _floats(points: Sequence[Vertex]) -> tuple[list[float], list[float]]:
    if any(abs(value) > 10**12 for point in points for value in point):
        raise InputError("the coordinates are too large to be in any map projection")
    return [float(point.x) for point in points], [float(point.y) for point in points]


def _on_grid(x: float, y: float) -> Vertex:
    return Point(GRID * round(x / float(GRID)), GRID * round(y / float(GRID)))
