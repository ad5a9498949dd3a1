"""One group's inhabited places as arrays, and their distances round the centres of boxes."""

from functools import cached_property
from itertools import islice
from typing import NamedTuple

import numpy as np
from gmpy2 import mpq

from exactloc.geometry.form import Form
from exactloc.geometry.primitives import Point, turn
from exactloc.model.inhabitants import Inhabitants, Place
from exactloc.pruning.floats import (
    MOST_COUNTED_IN_FLOATS,
    ROUNDING,
    UNDERFLOW,
    Coordinates,
    Counts,
    Exacts,
    Floats,
    Indices,
)
from exactloc.pruning.squares import MARGIN, Squares


class View(NamedTuple):
    """The sites' distances round each box's centre. Arrays are indexed by box and site."""

    distances: Floats
    """At the centre."""
    slopes: Floats
    """The b of each distance's form, with the axis as a first index."""
    slack: Floats
    """For each box, more than the rounding error of a distance anywhere in it."""
    reach: float


class FloatSites:
    """One group's inhabited places, as arrays in a frame."""

    def __init__(self, group: Inhabitants, exact: Coordinates, points: Floats) -> None:
        """Both arrays have every site of the problem, with the axis as a first index."""
        self._group = group
        self._merged: tuple[Place, ...] | None = None
        people, ordered = group.counts, np.sort(points[0] + 1j * points[1])
        if 0 in group.counts or np.any(ordered[1:] == ordered[:-1]):  # else none can coincide
            self._merged = group.places
            first, people = [p.sites[0] for p in group.places], [p.population for p in group.places]
            exact, points = exact[:, first], points[:, first]
        self._exact_x, self._exact_y = exact
        self.x, self.y = self.points = points
        self.radii = np.abs(points).sum(axis=0)
        kind = np.int64 if group.total <= MOST_COUNTED_IN_FLOATS else object
        self.population: Counts = np.array(people, kind)

    def seen_from(self, squares: Squares, sites: Indices) -> View:
        """`sites` has a row for each of the squares."""
        (x, y, half, _), points = squares, self.points.take(sites, axis=1)
        distances = (points[0] - x[:, None]) ** 2 + (points[1] - y[:, None]) ** 2
        size = self.radii.take(sites).max(axis=1) + np.abs(x) + np.abs(y) + 2 * half * MARGIN
        return View(distances, -2 * points, 32 * ROUNDING * size * size + UNDERFLOW, half * MARGIN)

    def is_collinear(self) -> bool:
        points = map(Point, self._exact_x.tolist(), self._exact_y.tolist())
        line = list(islice(points, 2))
        return not any(turn(line[0], line[1], point) for point in points)

    @cached_property
    def spacing(self) -> float:
        """About how far a typical site is from the next."""
        points = self.x + 1j * self.y
        gaps = (abs(points - point) for point in points[:: 1 + len(points) // 15])
        return float(np.median([gap[gap > 0].min(initial=2) for gap in gaps]))

    def place(self, index: int, people: int) -> Place:
        if self._merged:
            return Place(self._merged[index].point, people, self._merged[index].sites)
        return Place(self._group.sites[index], people, (index,))

    def exact_form(self, indices: Indices, weights: Exacts) -> Form:
        """The exact weighted sum of the squared distances from some places."""
        x, y = (axis[indices].astype(object) for axis in (self._exact_x, self._exact_y))
        wx, wy = weights * x, weights * y
        return Form(*map(mpq, (weights.sum(), -2 * wx.sum(), -2 * wy.sum(), wx.dot(x) + wy.dot(y))))
