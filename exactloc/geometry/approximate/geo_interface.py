"""Parts and polygons as GeoJSON geometries on their own plane, in floats."""

from collections.abc import Sequence
from typing import Any

from gmpy2 import mpq

from exactloc.errors import InputError
from exactloc.exact.surd import ZERO
from exactloc.geometry.approximate.drawing import curves_of
from exactloc.geometry.approximate.shapes import Shapes
from exactloc.geometry.conic.curves import CurvedArea
from exactloc.geometry.kernel.primitives import Box, Location
from exactloc.geometry.kernel.rings import Polygon
from exactloc.geometry.parts.kinds import AnyPart, Area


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
    shapes = Shapes([part], _grain(part))
    if shapes.dots:
        return {"type": "Point", "coordinates": _position(shapes.dots[0])}
    if shapes.lines:
        return _line_geometry(shapes.lines[0].points)
    if isinstance(part, CurvedArea) and not shapes.polygons:  # it is too thin to have an inside
        outlines, _ = curves_of(part, ZERO)
        return _line_geometry([point for outline in outlines for point in outline])
    return polygons_geometry(shapes.polygons)


def _line_geometry(points: Sequence[Location]) -> dict[str, Any]:
    return {"type": "LineString", "coordinates": list(map(_position, points))}


def _grain(part: AnyPart) -> mpq:
    """Only a band needs one. With none, a curve is followed as closely as it ever is."""
    if not isinstance(part, Area):
        return ZERO
    left, bottom, right, top = Box.around(part.rings[0])
    return max(right - left, top - bottom) / 10**5
