"""One group's polygonal distances from a point, all at once and in floats."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from exactloc.model.distances.reading import Gauge
from exactloc.model.inhabitants import Inhabitants

_UNDERFLOW = 1e-250
"""More than is lost to a scale or a normal that is too small for a float."""


class FloatGauge:
    """The normals and the scales are each divided by their largest, so that none overflows.

    `spots` are the group's places as floats. A true distance on their plane is `unit` times ours.
    """

    def __init__(self, inhabitants: Inhabitants, spots: Sequence[tuple[float, float]]) -> None:
        gauge, places = inhabitants.distance, inhabitants.places
        assert isinstance(gauge, Gauge)
        steepest, largest = gauge.steepest, max(place.scale for place in places)
        self.unit = steepest * largest
        self._normals = np.array([[float(v / steepest) for v in each] for each in gauge.normals])
        self._scales = np.array([float(place.scale / largest) for place in places])
        self._spots = np.array(spots)
        kind = np.int64 if inhabitants.total < 2**63 else object  # which counts exactly
        self._people = np.array([place.population for place in places], kind)

    def __call__(self, spot: tuple[float, float]) -> Any:
        return self._scales * (self._normals @ (spot - self._spots).T).max(axis=0)

    def around(self, rank: int, spot: tuple[float, float], slack: float) -> tuple[int, list[int]]:
        """How many inhabitants are surely nearer than the one of this rank, and the places where
        that one may be. `slack` bounds the error of a distance before it is scaled."""
        distances, errors = self(spot), self._scales * slack + _UNDERFLOW
        lows, highs = distances - errors, distances + errors
        is_nearer, is_farther = highs < self._at(rank, lows), lows > self._at(rank, highs)
        close = np.flatnonzero(~(is_nearer | is_farther))
        return int(self._people[is_nearer].sum()), close.tolist()

    def _at(self, rank: int, distances: Any) -> Any:
        order = distances.argsort()
        return distances[order[self._people[order].cumsum().searchsorted(rank, "right")]]
