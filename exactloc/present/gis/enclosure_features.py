"""An enclosure's GeoJSON features, on the problem's plane. No `set` of theirs is an answer's."""

import json
import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, TypeAlias

import numpy as np
from gmpy2 import mpq

from exactloc.errors import InputError
from exactloc.exact.doubles import around
from exactloc.exact.surd import ZERO
from exactloc.geometry.approximate.geo_interface import geometry
from exactloc.geometry.kernel.primitives import Box, Vertex
from exactloc.json_format.enclosures import rational_text
from exactloc.model.enclosed import Enclosed, EnclosedOptimum
from exactloc.model.problem import Problem
from exactloc.present.gis.feature_readings import FeatureReadings
from exactloc.present.maps.box_union import united
from exactloc.present.text.readings import Reader, readers_for
from exactloc.present.text.remarks import remark_properties

_Feature: TypeAlias = tuple[dict[str, Any], dict[str, Any]]
"""Its properties and its geometry."""

_MARGIN = mpq(1, 10)
"""In metres, round boxes that will be put in degrees. There a side is drawn in straight steps of
s = 500 m, which stray from it by about s²·tan(latitude) / 8R: 6 cm at 85°."""


def enclosure_features(enclosed: Enclosed) -> Iterator[_Feature]:
    for properties, shape in _features(enclosed):
        yield {**properties, "enclosure": True, "reached": enclosed.reached}, shape


def _features(enclosed: Enclosed) -> Iterator[_Feature]:
    problem = enclosed.problem
    readings = FeatureReadings(problem)

    def at(point: Vertex) -> dict[str, Any]:
        return {**readings.at(point), **remark_properties(problem, point), "at": _json_text(point)}

    for optimum, reader in zip(enclosed.optima, readers_for(problem), strict=True):
        bounds = _bounds(optimum, reader)
        yield {"set": "optimum_boxes", **bounds}, outline_of(optimum.boxes, problem)
        if optimum.at:
            yield {"set": "best_found", **bounds, **at(optimum.at)}, geometry(optimum.at)
    if pareto := enclosed.pareto:
        slack = {"slack": None if pareto.slack is None else _json_text(pareto.slack)}
        listed = list(map(at, pareto.points))
        spans = (
            readings.over([readings.at(pareto.points[len(listed) // 2]), *listed]) if listed else {}
        )
        yield {"set": "pareto_boxes", **slack, **spans}, outline_of(pareto.boxes, problem)
        for point, properties in zip(pareto.points, listed, strict=True):
            yield {"set": "listed_point", **properties}, geometry(point)


def _bounds(optimum: EnclosedOptimum, reader: Reader) -> dict[str, Any]:
    """The plain numbers are rounded outwards, so that they are bounds too."""
    lower, upper = optimum.lower, optimum.upper
    properties = {
        "criterion": str(optimum.criterion),
        "lower": rational_text(lower),
        "upper": None if upper is None else rational_text(upper),
        "lower_number": _finite(around(lower)[0]),
        "upper_number": None if upper is None else _finite(around(upper)[1]),
    }
    if reader.has_figure and upper is not None:
        properties["reading"] = reader.phrase_between(lower, upper, None)
    return properties


def outline_of(boxes: Sequence[Box], problem: Problem) -> dict[str, Any]:
    """A MultiPolygon that holds the boxes, each of which is rounded outwards."""
    margin = _MARGIN / problem.projection.metres if problem.projection else ZERO
    rows = np.array([_in_doubles(box.grown(margin)) for box in boxes])
    if not np.isfinite(rows).all():
        raise InputError("the coordinates are too large for GeoJSON's floating point")
    return dict(united(rows).__geo_interface__)


def _in_doubles(box: Box) -> list[float]:
    return [around(box.left)[0], around(box.bottom)[0], around(box.right)[1], around(box.top)[1]]


def _finite(number: float) -> float | None:
    """JSON has no infinity."""
    return number if math.isfinite(number) else None


def _json_text(values: Iterable[mpq]) -> str:
    """As text, since GIS tools show nested properties badly."""
    return json.dumps(list(map(rational_text, values)))
