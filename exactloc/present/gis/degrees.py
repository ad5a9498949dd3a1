"""Geometries on a projection's plane, in longitude and latitude."""

import math
from typing import Any

import numpy as np
import shapely
from shapely.affinity import translate

from exactloc.model.projection import LONLAT, Projection, metres_per_unit, transform

_STEP = 500.0
"""Long sides get a vertex this often, in metres, as they curve in degrees."""


def in_degrees(planar: dict[str, Any], projection: Projection) -> dict[str, Any]:
    """As RFC 7946 asks: WGS 84, cut at the antimeridian, and outer rings counterclockwise."""

    def unprojected(coordinates: Any) -> Any:
        lons, lats = transform(projection.crs, LONLAT, coordinates[:, 0], coordinates[:, 1])
        return np.column_stack([np.unwrap(lons, period=360), lats]).round(9)

    dense = shapely.segmentize(
        shapely.geometry.shape(planar), _STEP / metres_per_unit(projection.crs)
    )
    lons = unprojected(shapely.get_coordinates(dense))[:, 0]
    if dense.is_empty or (abs(lons).max() <= 180 and np.ptp(lons) <= 180):
        shape = shapely.transform(dense, unprojected)
    elif shapely.get_dimensions(dense) == 2:
        areas = []
        for polygon in shapely.get_parts(dense):
            rings = map(shapely.get_coordinates, shapely.get_rings(polygon))
            outer, *holes = (_enclosed(unprojected(ring).tolist()) for ring in rings)
            areas += _parts(outer - shapely.union_all(holes) if holes else outer, 2)
        shape = shapely.multipolygons(areas)
    else:
        shape = shapely.multilinestrings(_cut(shapely.transform(dense, unprojected), 1))
    return dict(shapely.orient_polygons(shape).__geo_interface__)


def _enclosed(corners: list[list[float]]) -> Any:
    """What a ring encloses. One that ends a whole turn from its start goes round a pole."""

    (start, _), (end, _) = corners[0], corners[-1]
    if abs(end - start) > 180:
        pole = math.copysign(90, max((lat for _, lat in corners), key=abs))
        corners = [*corners, [end, pole], [start, pole]]
    return shapely.union_all(_cut(shapely.make_valid(shapely.Polygon(corners)), 2), grid_size=1e-9)


def _cut(shape: Any, dimension: int) -> list[Any]:
    """The pieces of a shape with continuous longitudes, each moved to between -180 and 180."""

    west, _, east, _ = shape.bounds
    turns = range(-math.floor((east + 180) / 360), 1 - math.floor((west + 180) / 360))
    world = shapely.box(-180, -90, 180, 90)
    return [p for turn in turns for p in _parts(translate(shape, 360 * turn) & world, dimension)]


def _parts(shape: Any, dimension: int) -> list[Any]:

    parts = shapely.get_parts(shape)
    return [p for p in parts if not p.is_empty and shapely.get_dimensions(p) == dimension]


def mended(geometry: dict[str, Any]) -> dict[str, Any]:
    """An area as a valid MultiPolygon. Sides that all but touch may cross once in degrees."""
    if geometry["type"] == "Point":
        return geometry
    shape = shapely.geometry.shape(geometry)
    if not shape.is_valid:
        shape = shapely.make_valid(shape, method="structure", keep_collapsed=False)
    return dict(shapely.orient_polygons(shapely.MultiPolygon(_parts(shape, 2))).__geo_interface__)
