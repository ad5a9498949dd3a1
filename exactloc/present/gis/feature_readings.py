"""The properties by which a GIS can colour and filter features: each criterion's reading as a plain
number, under the criterion's name."""

from collections.abc import Sequence
from typing import Any, TypeAlias

import shapely
from gmpy2 import mpq

from exactloc.exact.surd import Number
from exactloc.geometry.kernel.primitives import Point, Vertex
from exactloc.model.problem import Problem
from exactloc.present.measuring.estimates import Estimator
from exactloc.present.text.readings import readers_for

Numbers: TypeAlias = dict[str, float | None]

_MOST_CORNERS = 40


class FeatureReadings:
    """Those that it works out itself are estimates in floats, at the places that are drawn."""

    def __init__(self, problem: Problem) -> None:
        self._readers = dict(zip(map(str, problem.criteria), readers_for(problem), strict=True))
        self._names = list(map(str, problem.criteria))
        self._estimate = Estimator(problem)

    def of_values(self, values: Sequence[Number]) -> Numbers:
        pairs = zip(self._names, values, strict=True)
        return {name: self._readers[name].number(value) for name, value in pairs}

    def at(self, point: Vertex) -> Numbers:
        return self.of_values(self._estimate(point))

    def of_geometry(self, planar: dict[str, Any]) -> Numbers:
        """A line also has the readings at its two ends, and an area the least and the greatest."""
        if planar["type"] == "Point":
            return self.at(_exact(planar["coordinates"]))
        shape = shapely.geometry.shape(planar)
        corners = shapely.get_coordinates(shape).tolist()
        if planar["type"] == "LineString":
            middle = _exact(shape.interpolate(0.5, normalized=True).coords[0])
            first, last = self.at(_exact(corners[0])), self.at(_exact(corners[-1]))
            return self.at(middle) | _ends(first, last)
        inner = shapely.get_coordinates(shape.point_on_surface()).tolist()
        thinned = corners[:: 1 + len(corners) // _MOST_CORNERS]
        return self.over([self.at(_exact(position)) for position in [*inner, *thinned]])

    def over(self, rows: Sequence[Numbers]) -> Numbers:
        """The first row, with the least and the greatest of each reading."""
        columns = {name: [row[name] for row in rows] for name in self._names}
        known = {name: [v for v in own if v is not None] for name, own in columns.items()}
        least: Numbers = {name: min(own, default=None) for name, own in known.items()}
        most: Numbers = {name: max(own, default=None) for name, own in known.items()}
        return rows[0] | _ends(least, most)


def _ends(first: Numbers, last: Numbers) -> Numbers:
    ends: Numbers = {}
    for name in first:
        ends |= {f"{name}_from": first[name], f"{name}_to": last[name]}
    return ends


def _exact(position: Sequence[float]) -> Vertex:
    return Point(mpq(position[0]), mpq(position[1]))
