"""The criteria at many points, quickly and in floats. These values are only ever drawn."""

import numpy as np
from gmpy2 import mpq

from exactloc.exact.surd import ONE
from exactloc.geometry.kernel.primitives import Box, Vertex
from exactloc.geometry.sets.shape import vertices_of
from exactloc.model.problem import Problem
from exactloc.present.measuring.float_distances import FloatDistances


class Estimator:
    """Coordinates and weights are scaled exactly before they are rounded, so none overflows."""

    def __init__(self, problem: Problem) -> None:
        self._box = Box.around(
            [*problem.region.bounds.corners(), *vertices_of(problem.stated_sites)]
        )
        self._size = max(self._box.right - self._box.left, self._box.top - self._box.bottom)
        self._criteria = []
        for _, group, weights in problem.objectives:
            kind = float if group.total < 2**53 else object  # which counts exactly
            measure = FloatDistances(group, self._scaled, self._size)
            people = np.array([place.population for place in group.places], kind)
            unit = max(abs(run.first) * run.length for run in weights.runs) or ONE
            table = [
                (start, weights.cumulative(start) / unit, run.first / unit, run.step / unit)
                for start, run in zip(weights.starts, weights.runs, strict=False)
            ]
            self._criteria.append((measure, people, unit * measure.unit, np.array(table, kind).T))

    def __call__(self, point: Vertex) -> list[mpq]:
        values = []
        for measure, people, unit, (starts, sums, firsts, steps) in self._criteria:
            distances = measure(self._scaled(point))
            order = distances.argsort()
            positions = np.insert(people[order].cumsum(), 0, 0)
            run = starts.searchsorted(positions, "right") - 1
            count = positions - starts[run]
            shares = np.diff(sums[run] + count * (firsts[run] + steps[run] * (count - 1) / 2))
            total = (shares.astype(float) * distances[order]).sum()
            values.append(unit * mpq(float(total)))
        return values

    def _scaled(self, point: Vertex) -> tuple[float, float]:
        x, y = point.x - self._box.left, point.y - self._box.bottom
        return float(x / self._size), float(y / self._size)
