"""Answers and enclosures as GeoJSON. Geometries are rounded; properties hold the exact values."""

import json
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, TypeAlias

from exactloc.errors import first_few
from exactloc.geometry.approximate.geo_interface import geometry
from exactloc.geometry.kernel.primitives import Point
from exactloc.geometry.parts.kinds import AnyPart
from exactloc.geometry.sets.pointset import parts_of
from exactloc.geometry.sets.region import Region
from exactloc.json_format.sets import encode_part
from exactloc.model.enclosed import Enclosed
from exactloc.model.problem import Problem
from exactloc.model.solution import Solution
from exactloc.present.gis.degrees import in_degrees, mended
from exactloc.present.gis.enclosure_features import enclosure_features
from exactloc.present.gis.feature_readings import FeatureReadings
from exactloc.present.gis.land_features import land_features
from exactloc.present.text.candidates import Candidate, faults
from exactloc.present.text.readings import readers_for
from exactloc.present.text.remarks import remark_properties
from exactloc.present.text.words import plain_float

_Feature: TypeAlias = tuple[dict[str, Any], dict[str, Any]]
"""Its properties and its geometry."""


def feature_collection(result: Solution | Enclosed) -> dict[str, Any]:
    features = _of_an_enclosure(result) if isinstance(result, Enclosed) else _of_an_answer(result)
    return _collection(result.problem, features)


def candidates_collection(problem: Problem, ranked: Sequence[Candidate]) -> dict[str, Any]:
    return _collection(problem, _of_candidates(problem, ranked))


def land_collection(
    problem: Problem, inner: Region | None, outer: Region, reached: bool
) -> dict[str, Any]:
    features = land_features(problem, inner, outer, reached)
    return _collection(problem, ((own, mended(_placed(area, problem))) for own, area in features))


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
    problem = answer.problem
    readings = FeatureReadings(problem)
    for properties, part in _parts_of_sets(answer):
        planar = geometry(part)
        numbers = readings.of_geometry(planar)
        remarks = remark_properties(problem, part) if isinstance(part, Point) else {}
        yield numbers | properties | remarks | {"exact": _exact(part)}, _placed(planar, problem)


def _of_candidates(problem: Problem, ranked: Sequence[Candidate]) -> Iterator[_Feature]:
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
    return in_degrees(planar, problem.projection) if problem.projection else planar


def _of_an_enclosure(enclosed: Enclosed) -> Iterator[_Feature]:
    projection = enclosed.problem.projection
    for properties, planar in enclosure_features(enclosed):
        yield properties, mended(in_degrees(planar, projection)) if projection else planar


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
