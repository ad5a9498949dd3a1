"""The map projection that a problem's planar coordinates are in."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from gmpy2 import mpq

from exactloc.errors import InputError, quoted
from exactloc.exact.reading import number, rational
from exactloc.exact.surd import floor
from exactloc.geometry.kernel.primitives import Box, Location, Point, Vertex, as_point
from exactloc.geometry.kernel.rings import Ring

LONLAT = "EPSG:4326"

GRID = mpq(1, 1000)
"""Projected coordinates are rounded to this, in the projection's unit: usually a millimetre."""

_POINTS_AT_ONCE = 50_000
"""Ctrl-C is heard only between one call into PROJ and the next."""


@dataclass(frozen=True)
class Projection:
    """Answers are exact for the projected coordinates, and no better than the projection."""

    crs: str
    """As pyproj reads it."""
    grid: mpq | None
    """The step that coordinates were rounded to, or None if they came projected."""
    distortion: mpq
    """The worst relative error of scale found over the data, rounded up."""

    @property
    def metres(self) -> mpq:
        """The length of its unit."""
        return rational(repr(crs_of(self.crs).axis_info[0].unit_conversion_factor))

    def lonlat(self, point: object) -> tuple[float, float]:
        """A location's longitude and latitude in WGS 84, rounded."""
        x, y = as_point(point, number)
        (lon,), (lat,) = transform(self.crs, LONLAT, [float(x)], [float(y)])
        return round(lon, 9), round(lat, 9)

    def from_lonlat(self, point: object) -> Vertex:
        """The location at a longitude and a latitude in WGS 84, rounded as the data was."""
        lon, lat = as_point(point, rational)
        if not (-360 <= lon <= 360 and -90 <= lat <= 90):
            raise InputError(f"{quoted(point)} is not a longitude and a latitude")
        (x,), (y,) = transform(LONLAT, self.crs, [float(lon)], [float(lat)])
        step = self.grid or GRID
        return Point(step * round(x / float(step)), step * round(y / float(step)))


def crs_text(crs: Any) -> str:
    """A name, an EPSG code or a pyproj CRS, as text."""
    return f"EPSG:{crs}" if isinstance(crs, int) else str(getattr(crs, "srs", crs))


@lru_cache(maxsize=16)
def crs_of(text: str) -> Any:
    import pyproj

    try:
        return pyproj.CRS.from_user_input(str(text))
    except pyproj.exceptions.CRSError:
        raise InputError(f"{quoted(text)} is not a coordinate system that PROJ knows") from None


@lru_cache(maxsize=16)
def _transformer(source: str, target: str) -> Any:
    import pyproj

    try:
        return pyproj.Transformer.from_crs(crs_of(source), crs_of(target), always_xy=True)
    except pyproj.exceptions.ProjError:
        raise InputError(f"PROJ cannot convert {quoted(source)} to {quoted(target)}") from None


def metres_per_unit(crs: str) -> float:
    return float(crs_of(crs).axis_info[0].unit_conversion_factor)


def datum_shift_error(source: str, target: str, x: float, y: float) -> float:
    """In metres, as PROJ states it for the way it converts this point; infinite if it guesses."""
    import pyproj

    operation = _transformer(source, target)
    operation.transform(x, y)
    with suppress(pyproj.exceptions.ProjError):  # raised if there was no choice of operations
        operation = operation.get_last_used_operation()
    if "ballpark" in operation.description.lower():
        return math.inf
    return max(float(operation.accuracy), 0.0)


def transform(
    source: str, target: str, xs: Sequence[float], ys: Sequence[float], *, strict: bool = True
) -> tuple[list[float], list[float]]:
    """Coordinates from one system to another. In both, x is east or longitude.

    A point with no place in the target is an error; or, unless `strict`, comes out infinite.
    """
    new_xs: list[float] = []
    new_ys: list[float] = []
    transformer = _transformer(source, target)
    for start in range(0, len(xs), _POINTS_AT_ONCE):
        batch = slice(start, start + _POINTS_AT_ONCE)
        batch_xs, batch_ys = transformer.transform(list(xs[batch]), list(ys[batch]))
        new_xs += batch_xs
        new_ys += batch_ys
    for x, y, *new in zip(xs, ys, new_xs, new_ys, strict=True):
        if strict and not all(map(math.isfinite, new)):
            raise InputError(f"({x:g}, {y:g}) has no place in the system {quoted(target)}")
    return new_xs, new_ys


def as_floats(points: Sequence[Vertex]) -> tuple[list[float], list[float]]:
    xs, ys = ([point[axis] for point in points] for axis in (0, 1))
    if max(map(abs, xs + ys), default=0) > 10**12:
        raise InputError("the coordinates are too large to be in any map projection")
    return list(map(float, xs)), list(map(float, ys))


def continuous(ring: Ring, longitude: mpq) -> Ring:
    """The ring with no jump at the antimeridian, starting within half a turn of a longitude."""
    points = []
    for x, y in ring:
        longitude = x - 360 * floor((x - longitude + 180) / 360)
        points.append(Point(longitude, y))
    return tuple(points)


def box_in_degrees(points: Sequence[Vertex], source: str) -> Box:
    """A box that holds the points, with a degree to spare."""
    lons, lats = transform(source, LONLAT, *as_floats(points))
    corners = tuple(Point(mpq(lon), mpq(lat)) for lon, lat in zip(lons, lats, strict=True))
    return Box.around(continuous(corners, corners[0].x)).grown(mpq(1))


def holds_at_some_turn(box: Box, point: Location) -> bool:
    """Whether a box in degrees holds a point, whichever way round its longitude is counted."""
    return any(box.holds(Point(point.x + turn, point.y)) for turn in (-360, 0, 360))
