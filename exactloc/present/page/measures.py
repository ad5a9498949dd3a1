"""What the page needs to evaluate a criterion anywhere, and to show that as a reading."""

import math
from typing import Any

from gmpy2 import mpq

from exactloc.errors import printable
from exactloc.exact.display import magnitude
from exactloc.exact.root_sums import bounds_of
from exactloc.exact.surd import ONE, Number
from exactloc.geometry.sets.shape import Shape
from exactloc.model.inhabitants import Inhabitants
from exactloc.model.objective import Objective
from exactloc.model.problem import Problem
from exactloc.present.maps.sites import largest_first
from exactloc.present.page.plane import Plane
from exactloc.present.text.readings import Reader
from exactloc.present.text.words import Places

_FAR = mpq(10**200)
_SHAPES_PLACES = 10


def _count(value: int, total: int) -> int | str:
    """As text, for BigInt, if doubles could not add the counts up."""
    return value if total < 2**52 else str(value)


def _steepest(group: Inhabitants) -> tuple[mpq, mpq]:
    """The distance's greatest slope, and the greatest scale."""
    return group.distance.steepest, max(group.scales or [ONE])


def described_group(name: str | None, group: Inhabitants, plane: Plane) -> dict[str, Any]:
    """Its places, the largest first. A shape's point is its first vertex, and is not drawn."""
    places = largest_first(group)
    steepest, largest = _steepest(group)
    normals = group.distance.normals
    described: dict[str, Any] = {
        "name": name and printable(name),
        "points": [plane(place.point) for place in places],
        "sites": [place.sites[0] for place in places],
        "people": [_count(place.population, group.total) for place in places],
        "scales": group.scales and [float(place.scale / largest) for place in places],
        "power": group.distance.power,
        "normals": [[float(value / steepest) for value in normal] for normal in normals],
    }
    if group.has_shapes:
        described["shapes"] = [place.shape and _shape(place.shape, plane) for place in places]
    if group.caps:
        length = steepest * plane.unit**group.distance.power
        caps = (bounds_of(place.cap, 64)[0] / length for place in places)
        described["caps"] = [float(min(cap, _FAR)) for cap in caps]
        described["siteCounts"] = [len(place.sites) for place in places]
        described["hasInhabitants"] = group.unit == 1 and max(group.counts) > 1
    return described


def _shape(shape: Shape, plane: Plane) -> dict[str, Any]:
    return {
        "rings": plane.rings(shape.rings, _SHAPES_PLACES),
        "lines": plane.rings(shape.lines, _SHAPES_PLACES),
    }


class Measure:
    """The page sums the weights, in some unit, times its own distances. It then shows the root of
    that, times `factor`, times ten to the `exponent`, which is 0 unless a float would overflow."""

    def __init__(self, objective: Objective, problem: Problem, plane: Plane) -> None:
        self._objective = objective
        self._reader = Reader(objective, problem, Places(problem))
        _, group, weights = objective
        self._unit = ""
        length = plane.unit * math.prod(_steepest(group))
        if self._reader.is_distance:
            self._weight = weights.total
            self._root = group.distance.power
            shown = length

        else:
            self._weight = max(abs(run.first) * run.length for run in weights.runs) or ONE
            self._root = 1
            shown = self._weight * length**group.distance.power / (self._reader.gaps or ONE)
        if problem.metres and self._reader.has_figure:
            name, metres = ("km", 1000) if plane.unit * problem.metres >= 1000 else ("m", 1)
            self._unit = f"{name}²" if self._reader.power == 2 else name
            shown *= (problem.metres / metres) ** self._reader.power
        self._value = self._weight * length**group.distance.power
        self._exponent = magnitude(shown) if abs(magnitude(shown)) > 100 else 0
        self._factor = float(shown / mpq(10) ** self._exponent)

    def __call__(self, value: Number) -> float:
        share = float(max(min(value / self._value, _FAR), -_FAR))
        if self._root > 1:
            share = math.sqrt(max(share, 0))
        return float(f"{self._factor * share:.9g}")

    def described(self, groups: list[Inhabitants]) -> dict[str, Any]:
        """A run's weights add up as a + b·t does, for t from 0 to 1 along it."""
        _, group, weights = self._objective
        reader = self._reader
        runs = [
            [
                _count(n, group.total),
                float((first - step / 2) * n / self._weight),
                float(step * n * n / self._weight),
            ]
            for n, first, step in weights.runs
        ]
        return {
            "name": reader.name,
            "meaning": reader.meaning,
            "sense": -1 if reader.more_is_better else 1,
            "group": groups.index(group),
            "runs": runs,
            "isOfNearest": weights.only_rank == 0,
            "root": self._root,
            "factor": self._factor,
            "exponent": self._exponent,
            "unit": self._unit,
        }
