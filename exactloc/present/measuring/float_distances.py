"""One group's distances from a point, all at once and in floats."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from gmpy2 import mpq

from exactloc.exact.reals import DOUBLES
from exactloc.exact.root_sums import bounds_of
from exactloc.geometry.kernel.box_index import as_double
from exactloc.geometry.kernel.primitives import Vertex
from exactloc.geometry.kernel.segments import Enclosers, Segments
from exactloc.geometry.sets.shape import segments_of
from exactloc.model.inhabitants import Inhabitants, Place

_UNDERFLOW = 1e-250
"""More than is lost to a scale or a normal that is too small for a float."""


class _Shapes:
    def __init__(
        self, places: Sequence[Place], sketch: Callable[[Vertex], tuple[float, float]]
    ) -> None:
        ends, owners, edges = segments_of([place.shape or place.point for place in places])
        points, bounding = np.array(list(map(sketch, ends))).T, np.array(edges, np.intp)
        self._sites = np.arange(len(places))
        self._heads = np.searchsorted(owners, self._sites)
        self._segments = Segments(points[:, ::2], points[:, 1::2], DOUBLES)
        self._areas = Enclosers(self._segments, bounding, np.array(owners)[bounding], len(places))

    def distances_from(self, x: float, y: float) -> Any:
        lengths = self._segments.offsets(np.array(x), np.array(y), slice(None)).lengths
        count = len(self._sites)
        is_inside = self._areas.hold(np.full(count, x), np.full(count, y), self._sites)
        return np.where(is_inside, 0, np.minimum.reduceat(lengths, self._heads))


class FloatDistances:
    """The distance's slopes and the scales are divided by their largest, so that none overflows.

    `sketch` gives a point as floats, on a plane whose unit is `size` long. A true distance is
    `unit` times ours.
    """

    def __init__(
        self, inhabitants: Inhabitants, sketch: Callable[[Vertex], tuple[float, float]], size: mpq
    ) -> None:
        self._distance = inhabitants.distance
        places = inhabitants.places
        largest = max(place.scale for place in places)
        length = self._distance.steepest * size**self._distance.power
        self.unit = length * largest
        self._scales = np.array([float(place.scale / largest) for place in places])
        self._xs, self._ys = np.array([sketch(place.point) for place in places]).T
        self._shapes = _Shapes(places, sketch) if inhabitants.has_shapes else None
        self._caps: Any = np.inf
        if inhabitants.caps:
            caps = (bounds_of(place.cap, 64)[0] / length for place in places)
            self._caps = np.array(list(map(as_double, caps)))
        kind = np.int64 if inhabitants.total < 2**63 else object  # which counts exactly
        self._people = np.array([place.population for place in places], kind)

    def __call__(self, point: tuple[float, float]) -> Any:
        if self._shapes:
            lengths = self._shapes.distances_from(*point)
        else:
            lengths = self._distance.in_reals(point[0] - self._xs, point[1] - self._ys, DOUBLES)
        return self._scales * np.minimum(lengths, self._caps)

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
