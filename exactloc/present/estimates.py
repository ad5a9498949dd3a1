"""The criteria at many points, quickly and in floats. These values are only ever drawn."""

from itertools import accumulate

import numpy as np
from gmpy2 import mpq

from exactloc.exact.surd import ONE
from exactloc.geometry.primitives import Box, Vertex
from exactloc.model.problem import Problem


class Estimator:
    """Coordinates and weights are scaled exactly before they are rounded, so none overflows."""

    def __init__(self, problem: Problem) -> None:
        places = problem.inhabitants.places
        self._box = Box.around([*problem.region.bounds.corners(), *(p.point for p in places)])
        self._size = max(self._box.right - self._box.left, self._box.top - self._box.bottom)
        self._sites = np.array([self._scaled(place.point) for place in places])
        kind = float if problem.inhabitants.total < 2**53 else object  # which counts exactly
        self._people = np.array([place.population for place in places], kind)
        self._runs = []
        for objective in problem.objectives:
            runs = objective.weights.runs
            unit = max(abs(run.first) * run.length for run in runs) or ONE
            sums = accumulate((run.total(run.length) for run in runs), initial=mpq(0))
            table = [
                (start, total / unit, run.first / unit, run.step / unit)
                for start, total, run in zip(objective.weights.starts, sums, runs, strict=False)
            ]
            self._runs.append((unit, np.array(table, kind).T))

    def __call__(self, point: Vertex) -> list[mpq]:
        distances = ((self._sites - self._scaled(point)) ** 2).sum(axis=1)
        order = distances.argsort()
        positions = np.insert(self._people[order].cumsum(), 0, 0)
        values = []
        for unit, (starts, sums, firsts, steps) in self._runs:
            run = starts.searchsorted(positions, "right") - 1
            count = positions - starts[run]
            shares = np.diff(sums[run] + count * (firsts[run] + steps[run] * (count - 1) / 2))
            shares = shares.astype(float)
            values.append(unit * self._size**2 * mpq(float((shares * distances[order]).sum())))
        return values

    def _scaled(self, point: Vertex) -> tuple[float, float]:
        x, y = point.x - self._box.left, point.y - self._box.bottom
        return float(x / self._size), float(y / self._size)
