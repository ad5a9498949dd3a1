"""Parts and polygons as GeoJSON geometries on their own plane, in floats."""

from collections.abc import Sequence
from typing import Any

from gmpy2 import mpq

from exactloc.errors import InputError
from exactloc.exact.surd import ZERO
from exactloc.geometry.approximate.drawing import curves_of, polygons_of
from exactloc.geometry.conic.curves import Arc, CurvedArea
from exactloc.geometry.kernel.primitives import Box, Location
from exactloc.geometry.kernel.rings import Polygon
from exactloc.geometry.parts.kinds import AnyPart, Area, Segment


def _position(point: Location) -> list[float]:
    try:
        return [float(point.x), float(point.y)]
    except OverflowError:
        raise InputError("the coordinates are too large for GeoJSON's floating point") from None


def polygons_geometry(polygons: Sequence[Polygon]) -> dict[str, Any]:
    shapes = [[list(map(_position, (*ring, ring[0]))) for ring in polygon] for polygon in polygons]
    if len(shapes) == 1:
        return {"type": "Polygon", "coordinates": shapes[0]}
    return {"type": "MultiPolygon", "coordinates": shapes}


def geometry(part: AnyPart) -> dict[str, Any]:
    """Curves are drawn in straight steps, and an open end or side as if it were closed."""
    if isinstance(part, CurvedArea) and (polygons := polygons_of(part, ZERO)):
        return polygons_geometry(polygons)
    if isinstance(part, Arc | CurvedArea):  # or an area too thin to draw
        points = [point for line in curves_of(part, ZERO)[0] for point in line]
        return {"type": "LineString", "coordinates": list(map(_position, points))}
    if isinstance(part, Segment):
        return {"type": "LineString", "coordinates": [_position(part.start), _position(part.end)]}
    if not isinstance(part, Area):
        return {"type": "Point", "coordinates": _position(part)}
    left, bottom, right, top = Box.around(part.rings[0])
    return polygons_geometry(polygons_of(part, max(right - left, top - bottom) * mpq(1, 10**5)))
