"""Answers as GeoJSON. Geometries are rounded; each feature's properties hold the exact values."""

import json
import math
from collections.abc import Iterator
from typing import Any

from exactloc.geometry.geo_interface import geometry
from exactloc.geometry.parts import Part
from exactloc.geometry.pointset import PointSet, parts_of
from exactloc.json_format.sets import encode_part
from exactloc.model.projection import LONLAT, Projection, transform
from exactloc.model.solution import Solution

_STEP = 500.0
"""Long sides get a vertex this often, in the projection's unit, as they curve in degrees."""


def feature_collection(answer: Solution) -> dict[str, Any]:
    """One feature for each part of each set; in longitude and latitude if the problem has them."""
    projection = answer.problem.projection
    features = [
        {
            "type": "Feature",
            "geometry": _in_degrees(geometry(part), projection) if projection else geometry(part),
            "properties": {**properties, "exact": _exact(part)}
            | ({"exact_crs": projection.crs} if projection else {}),
        }
        for properties, locations in _sets(answer)
        for part in parts_of(locations)
    ]
    return {"type": "FeatureCollection", "features": features}


def _exact(part: Part) -> str:
    """As text, since GIS tools show nested properties badly, or turn their numbers to floats."""
    return json.dumps(encode_part(part))


def _sets(answer: Solution) -> Iterator[tuple[dict[str, Any], PointSet]]:
    for criterion, value, locations in answer.optima:
        yield {"set": "optimum", "criterion": str(criterion), "value": str(value)}, locations
    if answer.pareto is not None:
        yield {"set": "pareto"}, answer.pareto
    if answer.weak_pareto is not None and answer.weak_pareto != answer.pareto:
        yield {"set": "weak_pareto"}, answer.weak_pareto


def _in_degrees(planar: dict[str, Any], projection: Projection) -> dict[str, Any]:
    """As RFC 7946 asks: WGS 84, cut at the antimeridian, and outer rings counterclockwise."""
    import numpy as np
    import shapely
    from shapely.affinity import translate

    def unprojected(coordinates: Any) -> Any:
        lons, lats = transform(projection.crs, LONLAT, coordinates[:, 0], coordinates[:, 1])
        continuous = [lon - 360 * round((lon - lons[0]) / 360) for lon in lons]
        return np.column_stack([continuous, lats]).round(9)

    shape = shapely.transform(
        shapely.segmentize(shapely.geometry.shape(planar), _STEP), unprojected
    )
    west, _, east, _ = shape.bounds
    if not math.isnan(west) and (west < -180 or east > 180):
        world, dimension = shapely.box(-180, -90, 180, 90), shapely.get_dimensions(shape)
        cuts = (translate(shapely.make_valid(shape), turn) & world for turn in (-360, 0, 360))
        parts = [p for cut in cuts for p in shapely.get_parts(cut) if not p.is_empty]
        parts = [part for part in parts if shapely.get_dimensions(part) == dimension]
        shape = shapely.multipolygons(parts) if dimension == 2 else shapely.multilinestrings(parts)
    return dict(shapely.orient_polygons(shape).__geo_interface__)
