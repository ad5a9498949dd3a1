"""One group's inhabited places as arrays, and their distances round the centres of boxes."""

from abc import ABC, abstractmethod
from functools import cached_property
from itertools import islice
from typing import NamedTuple

import numpy as np
from gmpy2 import mpq

from exactloc.boxes.arrays import (
    MOST_COUNTED_IN_FLOATS,
    ROUNDING,
    UNDERFLOW,
    Coordinates,
    Counts,
    Exacts,
    Floats,
    Indices,
)
from exactloc.exact.surd import ONE
from exactloc.geometry.kernel.form import Form
from exactloc.geometry.kernel.primitives import Point, turn
from exactloc.model.inhabitants import Inhabitants, Place
from exactloc.pruning.proved.squares import MARGIN, Squares


class View(NamedTuple):
    """The sites' distances round each box's centre. Arrays are indexed by box and site."""

    distances: Floats
    """At the centre."""
    slopes: Floats
    """The b of each distance's form, with the axis as a first index."""
    slack: Floats
    """For each box, more than the rounding error of a distance anywhere in it."""
    reach: float


class Bends(NamedTuple):
    """How a gauge's distances may depart, in each box, from the forms that they have at its
    centre."""

    sectors: Indices
    """Those of the centre."""
    rays: Indices
    """How many may cross the box."""
    lift: Floats
    """The most that a distance is above that form. It is never below."""
    turn: Floats
    """The most that its slope differs, with the axis as a first index."""


class FloatSites(ABC):
    """A *term* is a place's index times the number of sectors, plus one of those: one form."""

    steepest = ONE
    """What a slope of 1.0 stands for, in a frame of scale 1."""

    def __init__(self, group: Inhabitants, exact: Coordinates, points: Floats) -> None:
        """Both arrays have every site of the problem, with the axis as a first index."""
        self._group, self.distance = group, group.distance
        self.merged: tuple[Place, ...] | None = None
        people, ordered = group.counts, np.sort(points[0] + 1j * points[1])
        if 0 in group.counts or np.any(ordered[1:] == ordered[:-1]):  # else none can coincide
            self.merged = group.places
            first, people = [p.sites[0] for p in group.places], [p.population for p in group.places]
            exact, points = exact[:, first], points[:, first]
        self.exact, self.points = exact, points
        self.radii = np.abs(points).sum(axis=0)
        kind = np.int64 if group.total <= MOST_COUNTED_IN_FLOATS else object
        self.population: Counts = np.array(people, kind)

    @abstractmethod
    def seen_from(self, squares: Squares, sites: Indices) -> View:
        """`sites` has a row for each of the squares."""

    @abstractmethod
    def bends_in(self, squares: Squares, sites: Indices) -> Bends | None:
        """None if the distances have no rays."""

    @abstractmethod
    def coefficients(self, terms: Indices) -> tuple[Floats, Floats, Floats]:
        """The bx, by and c of these forms."""

    @abstractmethod
    def exact_form(self, terms: Indices, weights: Exacts) -> Form:
        """Their weighted sum, exactly, in the problem's own coordinates."""

    def slack(self, squares: Squares, sites: Indices) -> Floats:
        x, y, half, _ = squares
        size = self.radii.take(sites).max(axis=1) + np.abs(x) + np.abs(y) + 2 * half * MARGIN
        slack: Floats = 32 * ROUNDING * size**self.distance.power + UNDERFLOW
        return slack

    def is_collinear(self) -> bool:
        points = map(Point, *self.exact.tolist())
        line = list(islice(points, 2))
        return not any(turn(line[0], line[1], point) for point in points)

    @cached_property
    def spacing(self) -> float:
        """About how far a typical site is from the next."""
        points = self.points[0] + 1j * self.points[1]
        gaps = (abs(points - point) for point in points[:: 1 + len(points) // 15])
        return float(np.median([gap[gap > 0].min(initial=2) for gap in gaps]))

    def place(self, index: int, people: int) -> Place:
        if self.merged:
            return self.merged[index]._replace(population=people)
        scale = self._group.scales[index] if self._group.scales else ONE
        return Place(self._group.sites[index], people, (index,), self.distance, scale)


class SquaredSites(FloatSites):
    def seen_from(self, squares: Squares, sites: Indices) -> View:
        (x, y, half, _), points = squares, self.points.take(sites, axis=1)
        distances = (points[0] - x[:, None]) ** 2 + (points[1] - y[:, None]) ** 2
        return View(distances, -2 * points, self.slack(squares, sites), half * MARGIN)

    def bends_in(self, squares: Squares, sites: Indices) -> None:
        return None

    def coefficients(self, terms: Indices) -> tuple[Floats, Floats, Floats]:
        x, y = self.points.take(terms, axis=1)
        return -2 * x, -2 * y, x * x + y * y

    def exact_form(self, terms: Indices, weights: Exacts) -> Form:
        x, y = self.exact[:, terms].astype(object)
        wx, wy = weights * x, weights * y
        return Form(*map(mpq, (weights.sum(), -2 * wx.sum(), -2 * wy.sum(), wx.dot(x) + wy.dot(y))))
