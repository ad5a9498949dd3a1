"""One group's distances from a point, all at once and in floats."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from exactloc.exact.reals import DOUBLES
from exactloc.model.inhabitants import Inhabitants

_UNDERFLOW = 1e-250
"""More than is lost to a scale or a normal that is too small for a float."""


class FloatDistances:
    """The distance's slopes and the scales are divided by their largest, so that none overflows.

    `points` are the group's places as floats. A true distance on their plane is `unit` times ours.
    """

    def __init__(self, inhabitants: Inhabitants, points: Sequence[tuple[float, float]]) -> None:
        self._distance = inhabitants.distance
        places = inhabitants.places
        largest = max(place.scale for place in places)
        self.unit = self._distance.steepest * largest
        self._scales = np.array([float(place.scale / largest) for place in places])
        self._xs, self._ys = np.array(points).T
        kind = np.int64 if inhabitants.total < 2**63 else object  # which counts exactly
        self._people = np.array([place.population for place in places], kind)

    def __call__(self, point: tuple[float, float]) -> Any:
        dx, dy = point[0] - self._xs, point[1] - self._ys
        return self._scales * self._distance.in_reals(dx, dy, DOUBLES)

    def around(self, rank: int, point: tuple[float, float], slack: float) -> tuple[int, list[int]]:
        """How many inhabitants are surely nearer than the one of this rank, and the places where
        that one may be. `slack` bounds the error of a distance before it is scaled."""
        distances = self(point)
        errors = self._scales * slack + _UNDERFLOW
        lows, highs = distances - errors, distances + errors
        is_nearer, is_farther = highs < self._at(rank, lows), lows > self._at(rank, highs)
        close = np.flatnonzero(~(is_nearer | is_farther))
        return int(self._people[is_nearer].sum()), close.tolist()

    def _at(self, rank: int, distances: Any) -> Any:
        order = distances.argsort()
        return distances[order[self._people[order].cumsum().searchsorted(rank, "right")]]
