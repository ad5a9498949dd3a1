"""One group's inhabited places as arrays, and their distances round the centres of boxes."""

from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np
from gmpy2 import mpq

from exactloc.boxes.arrays import (
    MOST_COUNTED_IN_FLOATS,
    Coordinates,
    Counts,
    Exacts,
    Floats,
    Indices,
)
from exactloc.exact.surd import ONE
from exactloc.geometry.kernel.form import Form
from exactloc.model.inhabitants import Inhabitants, Place
from exactloc.pruning.proved import allowances
from exactloc.pruning.proved.squares import Squares


class View(NamedTuple):
    """The sites' distances round each box's centre. Arrays are indexed by box and site."""

    distances: Floats
    """At the centre."""
    slopes: Floats
    """The b of each distance's form, with the axis as a first index."""
    farthest_site: Floats
    """For each box, the greatest |x| + |y| of these sites."""
    allowance: Floats
    """δ, for each box."""
    reach: float
    """h."""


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
        """The places, unless each site is one. They are slow to make for very many sites."""
        people = group.counts
        if 0 in group.counts or _may_coincide(points):
            self.merged = group.places
            first = [place.sites[0] for place in group.places]
            people = [place.population for place in group.places]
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

    def view_of(self, squares: Squares, sites: Indices, distances: Floats, slopes: Floats) -> View:
        farthest_site = self.radii.take(sites).max(axis=1)
        allowance = allowances.for_distance(squares.radius(farthest_site), self.distance.power)
        return View(distances, slopes, farthest_site, allowance, squares.reach)

    def place(self, index: int, people: int) -> Place:
        if self.merged:
            return self.merged[index]._replace(population=people)
        scale = self._group.scales[index] if self._group.scales else ONE
        return Place(self._group.sites[index], people, (index,), self.distance, scale)


def _may_coincide(points: Floats) -> bool:
    ordered = np.sort(points[0] + 1j * points[1])
    return bool(np.any(ordered[1:] == ordered[:-1]))


class SquaredSites(FloatSites):
    def seen_from(self, squares: Squares, sites: Indices) -> View:
        points = self.points.take(sites, axis=1)
        distances = (points[0] - squares.x[:, None]) ** 2 + (points[1] - squares.y[:, None]) ** 2
        return self.view_of(squares, sites, distances, -2 * points)

    def bends_in(self, squares: Squares, sites: Indices) -> None:
        return None

    def coefficients(self, terms: Indices) -> tuple[Floats, Floats, Floats]:
        x, y = self.points.take(terms, axis=1)
        return -2 * x, -2 * y, x * x + y * y

    def exact_form(self, terms: Indices, weights: Exacts) -> Form:
        x, y = self.exact[:, terms].astype(object)
        wx, wy = weights * x, weights * y
        return Form(*map(mpq, (weights.sum(), -2 * wx.sum(), -2 * wy.sum(), wx.dot(x) + wy.dot(y))))
