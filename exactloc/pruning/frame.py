"""A problem in floats: moved and scaled exactly, so that nothing overflows, then rounded."""

import math
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from itertools import chain, islice
from operator import attrgetter
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from gmpy2 import mpq
from numpy.typing import NDArray

from exactloc.geometry.form import Form
from exactloc.geometry.primitives import Box, Point, Vertex, turn
from exactloc.memory import collector_paused
from exactloc.model.inhabitants import Inhabitants, Place
from exactloc.model.problem import Problem

Floats: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.intp]
Flags: TypeAlias = NDArray[np.bool_]
Exacts: TypeAlias = NDArray[np.object_]
Coordinates: TypeAlias = NDArray[Any]
"""Exact: in 64 bits if they are small and whole, and else as rationals."""
Counts: TypeAlias = NDArray[Any]
"""Whole numbers, held exactly: in 64 bits if a double can hold even their sum, and else as ints."""

MOST_COUNTED_IN_FLOATS = 10**15

ROUNDING = 2.0**-53
"""A double's unit roundoff, u."""

UNDERFLOW = 2.0**-900
"""More than everything that underflow can lose, as no number in the frame is large."""

MARGIN = 17 / 16
"""Each box is bounded with this margin, so what is known of it holds a little beyond it."""


_SMALL = 2**52
_ENDS = np.argmin, np.argmax
_denominator = attrgetter("denominator")


class Square(NamedTuple):
    """A box in the frame. Its numbers are exact: they are short dyadic fractions."""

    x: float
    y: float
    half: float

    @property
    def reach(self) -> float:
        """Its half-width with the margin."""
        return self.half * MARGIN

    @staticmethod
    def covering(left: float, bottom: float, right: float, top: float) -> "Square":
        """A square that holds the rectangle, with room for the rounding of its corners."""
        x, y = (left + right) / 2, (bottom + top) / 2
        needed = max((right - left) / 2, (top - bottom) / 2, float(least_half(x, y)))
        step = 2.0 ** (math.frexp(needed)[1] - 5)
        return Square(round(x / step) * step, round(y / step) * step, (needed // step + 2) * step)


class Squares(NamedTuple):
    """Boxes of one size, and the row of the contests that holds on each."""

    x: Floats
    y: Floats
    half: float
    rows: Indices

    @staticmethod
    def alone(square: Square) -> "Squares":
        x, y, half = square
        return Squares(np.array([x]), np.array([y]), half, np.zeros(1, np.intp))

    def some(self, which: Indices | Flags) -> "Squares":
        return Squares(self.x[which], self.y[which], self.half, self.rows[which])

    def quarters(self, boxes: Indices) -> "Squares":
        half = self.half / 2
        x = (self.x[boxes, None] + half * np.array([-1, -1, 1, 1])).ravel()
        y = (self.y[boxes, None] + half * np.array([-1, 1, -1, 1])).ravel()
        return Squares(x, y, half, boxes.repeat(4))

    def around(self) -> "Squares":
        """One box that holds them all."""
        x, y, half, _ = self
        sides = x.min() - half, y.min() - half, x.max() + half, y.max() + half
        return Squares.alone(Square.covering(*map(float, sides)))


class View(NamedTuple):
    """The sites' distances round each box's centre. Arrays are indexed by box and site."""

    distances: Floats
    """At the centre."""
    slopes: Floats
    """The b of each distance's form, with the axis as a first index."""
    slack: Floats
    """For each box, more than the rounding error of a distance anywhere in it."""
    reach: float


def dot(one: Any, other: Any) -> Floats:
    """Row by row. Unlike `@` it starts no threads, which are slow on a busy machine."""
    sums: Floats = np.einsum("...ij,...ij->...i", one, other)
    return sums


def least_half(x: Any, y: Any) -> Any:
    """Below this, the centre of a box's quarter might not be a double."""
    return np.maximum(np.maximum(abs(x), abs(y)), 2.0**-200) * 2.0**-42


def coordinates_of(points: Sequence[Vertex]) -> tuple[Coordinates, Coordinates]:
    flat = list(chain.from_iterable(points))
    values = np.fromiter(flat, object, len(flat))
    if set(map(_denominator, flat)) == {1}:
        with suppress(OverflowError):
            whole = np.fromiter(map(int, flat), np.int64, len(flat))
            values = whole if whole.min() > -_SMALL and whole.max() < _SMALL else values
    return values[::2], values[1::2]


class Frame:
    """The plane in floats. A point p is at (p - origin) / scale, within [-1, 1]²."""

    @collector_paused()
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        bounds, points = problem.region.bounds, problem.sites
        self.coordinates = xs, ys = coordinates_of(points)
        stride = 1 + len(points) // 31  # near the median site, rounding errors are smallest
        self._origin = Point(
            *(mpq(sorted(v[::stride].tolist())[len(v[::stride]) // 2]) for v in (xs, ys))
        )
        ox, oy = self._origin
        left, right, bottom, top = (v[[end(v)]].tolist()[0] for v in (xs, ys) for end in _ENDS)
        extent = max(
            max(right, bounds.right) - ox,
            ox - min(left, bounds.left),
            max(top, bounds.top) - oy,
            oy - min(bottom, bounds.bottom),
        )
        self._power = extent.numerator.bit_length() - extent.denominator.bit_length() + 1
        self.scale = mpq(2) ** self._power
        self.sites = {group: FloatSites(self, group) for group in problem.counted}
        corners = bounds.corners()
        self.root = Square.covering(*self.rounded(corners[0]), *self.rounded(corners[2]))

    def scaled(self, values: Coordinates, axis: int) -> Floats:
        origin = self._origin[axis]
        if values.dtype != object and origin.denominator == 1 and abs(origin) < _SMALL:
            offsets = values - int(origin)
        else:
            offsets = values.astype(object) - origin
        if abs(self._power) < 60:  # then scaling after rounding loses no more than UNDERFLOW does
            return np.array(np.ldexp(offsets.astype(np.float64), -self._power))
        return np.array(offsets.astype(object) / self.scale, np.float64)

    @cached_property
    def is_collinear(self) -> bool:
        """Whether each group's sites are on one line."""
        return all(sites.is_collinear() for sites in self.sites.values())

    def rounded(self, point: Vertex) -> tuple[float, float]:
        x, y = self._origin
        return float((point.x - x) / self.scale), float((point.y - y) / self.scale)

    def exact(self, x: float, y: float) -> Vertex:
        return Point(self._origin.x + self.scale * mpq(x), self._origin.y + self.scale * mpq(y))

    def box(self, square: Square, *, margin: bool = True) -> Box:
        """The square in the problem's own coordinates."""
        x, y = self.exact(square.x, square.y)
        reach = self.scale * mpq(square.reach if margin else square.half)
        return Box(x - reach, y - reach, x + reach, y + reach)


class FloatSites:
    """One group's inhabited places, as arrays in a frame."""

    def __init__(self, frame: Frame, group: Inhabitants) -> None:
        self._group = group
        self._merged: tuple[Place, ...] | None = None
        self._load(frame, frame.coordinates, group.counts)
        ordered = np.sort(self.x + 1j * self.y)
        if 0 in group.counts or np.any(ordered[1:] == ordered[:-1]):  # else none can coincide
            self._merged = places = group.places
            first = [place.sites[0] for place in places]
            xs, ys = frame.coordinates
            self._load(frame, (xs[first], ys[first]), [place.population for place in places])

    def _load(
        self, frame: Frame, points: tuple[Coordinates, Coordinates], people: Sequence[int]
    ) -> None:
        self._exact_x, self._exact_y = points
        self.x, self.y = frame.scaled(self._exact_x, 0), frame.scaled(self._exact_y, 1)
        self.points = np.array([self.x, self.y])
        self.radii = np.abs(self.points).sum(axis=0)
        kind = np.int64 if self._group.total <= MOST_COUNTED_IN_FLOATS else object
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
