"""Answers and enclosures as GeoJSON. Geometries are rounded; properties hold the exact values."""

import json
import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, TypeAlias

from exactloc.errors import first_few
from exactloc.geometry.approximate.geo_interface import geometry
from exactloc.geometry.kernel.primitives import Point
from exactloc.geometry.parts.kinds import AnyPart
from exactloc.geometry.sets.pointset import parts_of
from exactloc.json_format.sets import encode_part
from exactloc.model.enclosed import Enclosed
from exactloc.model.problem import Problem
from exactloc.model.projection import LONLAT, Projection, metres_per_unit, transform
from exactloc.model.solution import Solution
from exactloc.present.text.candidates import Candidate, faults
from exactloc.present.text.readings import readers_for
from exactloc.present.text.remarks import remark_properties
from exactloc.present.text.words import plain_float

_Feature: TypeAlias = tuple[dict[str, Any], dict[str, Any]]
"""Its properties and its geometry."""

_STEP = 500.0
"""Long sides get a vertex this often, in metres, as they curve in degrees."""


def feature_collection(result: Solution | Enclosed) -> dict[str, Any]:
    features = _of_an_enclosure(result) if isinstance(result, Enclosed) else _of_an_answer(result)
    return _collection(result.problem, features)


def candidates_collection(problem: Problem, ranked: Sequence[Candidate]) -> dict[str, Any]:
    return _collection(problem, _of_candidates(problem, ranked))


def _collection(problem: Problem, features: Iterable[_Feature]) -> dict[str, Any]:
    projection = problem.projection
    distance = problem.metric
    of_the_problem = {}
    if projection:
        of_the_problem["exact_crs"] = projection.crs
    if not distance.is_default:
        of_the_problem["distance"] = distance.name
    collected = [
        {"type": "Feature", "geometry": shape, "properties": properties | of_the_problem}
        for properties, shape in features
    ]
    return {"type": "FeatureCollection", "features": collected}


def _of_an_answer(answer: Solution) -> Iterator[_Feature]:
    from exactloc.present.feature_readings import FeatureReadings  # shapely is slow to import

    problem = answer.problem
    readings = FeatureReadings(problem)
    for properties, part in _parts_of_sets(answer):
        planar = geometry(part)
        numbers = readings.of_geometry(planar)
        remarks = remark_properties(problem, part) if isinstance(part, Point) else {}
        yield numbers | properties | remarks | {"exact": _exact(part)}, _placed(planar, problem)


def _of_candidates(problem: Problem, ranked: Sequence[Candidate]) -> Iterator[_Feature]:
    from exactloc.present.feature_readings import FeatureReadings  # shapely is slow to import

    readings = FeatureReadings(problem)
    for own in ranked:
        properties = {
            "set": "candidate",
            "name": own.name,
            "allowed": own.is_allowed,
            "unbeaten": own.leads,
            "efficient": own.efficient,
            "faults": "; ".join(faults(problem, own.at, own.in_region, own.breaks)),
            "beaten_by": first_few(own.beaten_by, 10),
            **readings.of_values(own.values),
            **remark_properties(problem, own.at),
        }
        yield properties, _placed(geometry(own.at), problem)


def _placed(planar: dict[str, Any], problem: Problem) -> dict[str, Any]:
    """In longitude and latitude, if the problem has them."""
    return _in_degrees(planar, problem.projection) if problem.projection else planar


def _of_an_enclosure(enclosed: Enclosed) -> Iterator[_Feature]:
    from exactloc.present.enclosure_features import enclosure_features  # shapely is slow to import

    projection = enclosed.problem.projection
    for properties, planar in enclosure_features(enclosed):
        yield properties, _mended(_in_degrees(planar, projection)) if projection else planar


def _mended(in_degrees: dict[str, Any]) -> dict[str, Any]:
    """An area as a valid MultiPolygon. Sides that all but touch may cross once in degrees."""
    import shapely

    if in_degrees["type"] == "Point":
        return in_degrees
    shape = shapely.geometry.shape(in_degrees)
    if not shape.is_valid:
        shape = shapely.make_valid(shape, method="structure", keep_collapsed=False)
    return dict(shapely.orient_polygons(shapely.multipolygons(_parts(shape, 2))).__geo_interface__)


def _exact(part: AnyPart) -> str:
    """As text, since GIS tools show nested properties badly, or turn their numbers to floats."""
    return json.dumps(encode_part(part))


def _parts_of_sets(answer: Solution) -> Iterator[tuple[dict[str, Any], AnyPart]]:
    readers = readers_for(answer.problem)
    for (criterion, value, locations), reader in zip(answer.optima, readers, strict=True):
        for part in parts_of(locations):
            properties: dict[str, Any] = {"set": "optimum", "criterion": str(criterion)}
            properties |= {"value": str(value), "value_number": plain_float(value)}
            properties[str(criterion)] = reader.number(value)
            if reader.has_figure:
                point = part if isinstance(part, Point) else None
                properties["reading"] = reader.phrase(value, point)
            yield properties, part
    if answer.pareto is not None:
        yield from (({"set": "pareto"}, part) for part in parts_of(answer.pareto))
    if answer.weak_pareto is not None and answer.weak_pareto != answer.pareto:
        yield from (({"set": "weak_pareto"}, part) for part in parts_of(answer.weak_pareto))


def _in_degrees(planar: dict[str, Any], projection: Projection) -> dict[str, Any]:
    """As RFC 7946 asks: WGS 84, cut at the antimeridian, and outer rings counterclockwise."""
    import numpy as np
    import shapely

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
    import shapely

    (start, _), (end, _) = corners[0], corners[-1]
    if abs(end - start) > 180:
        pole = math.copysign(90, max((lat for _, lat in corners), key=abs))
        corners = [*corners, [end, pole], [start, pole]]
    return shapely.union_all(_cut(shapely.make_valid(shapely.Polygon(corners)), 2), grid_size=1e-9)


def _cut(shape: Any, dimension: int) -> list[Any]:
    """The pieces of a shape with continuous longitudes, each moved to between -180 and 180."""
    import shapely
    from shapely.affinity import translate

    west, _, east, _ = shape.bounds
    turns = range(-math.floor((east + 180) / 360), 1 - math.floor((west + 180) / 360))
    world = shapely.box(-180, -90, 180, 90)
    return [p for turn in turns for p in _parts(translate(shape, 360 * turn) & world, dimension)]


def _parts(shape: Any, dimension: int) -> list[Any]:
    import shapely

    parts = shapely.get_parts(shape)
    return [p for p in parts if not p.is_empty and shapely.get_dimensions(p) == dimension]
