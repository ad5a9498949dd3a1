"""Parts and polygons as GeoJSON geometries on their own plane, in floats."""

from collections.abc import Sequence
from typing import Any

from gmpy2 import mpq

from exactloc.errors import InputError
from exactloc.geometry.drawing import polygons_of
from exactloc.geometry.parts import Area, Part, Segment
from exactloc.geometry.primitives import Box, Location
from exactloc.geometry.rings import Polygon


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


def geometry(part: Part) -> dict[str, Any]:
    """A band's circles are drawn as polygons, and an open end as if it were closed."""
    if isinstance(part, Segment):
        return {"type": "LineString", "coordinates": [_position(part.start), _position(part.end)]}
    if not isinstance(part, Area):
        return {"type": "Point", "coordinates": _position(part)}
    left, bottom, right, top = Box.around(part.rings[0])
    return polygons_geometry(polygons_of(part, max(right - left, top - bottom) * mpq(1, 10**5)))
