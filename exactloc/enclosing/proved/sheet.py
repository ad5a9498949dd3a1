"""The square [-1, 1]² that the search works on, and where it lies in the problem's plane."""

from collections.abc import Sequence

import numpy as np
from gmpy2 import mpq

from exactloc.boxes.arrays import SMALL_WHOLE, Coordinates, exact_coordinates
from exactloc.exact.reals import Precision, Real, Reals, exactly
from exactloc.exact.surd import floor
from exactloc.geometry.kernel.primitives import Box, Point, Vertex
from exactloc.model.inhabitants import Inhabitants
from exactloc.model.problem import Problem

_LARGEST_FOR_DOUBLES = 2**200


class Sheet:
    """A point p is at (p - origin) / scale. The region is strictly inside the square.

    The scale is a power of two and the origin a short multiple of one, so boxes have short corners.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem, self.bounds = problem, problem.region.bounds
        left, bottom, right, top = self.bounds
        needed = max(right - left, top - bottom) * mpq(17, 32)
        self.scale = mpq(2) ** (needed.numerator.bit_length() - needed.denominator.bit_length() + 1)
        while self.scale >= 2 * needed:
            self.scale /= 2
        step = self.scale / 64
        middle = ((left + right) / 2, (bottom + top) / 2)
        self.origin = Point(*(floor(value / step) * step for value in middle))

        self.spans: dict[Inhabitants, mpq] = {}
        """D for each group, or a hair less. It is found once, so that units never change."""

        self._offsets = self._offsets_of(problem.sites)

    @property
    def suits_doubles(self) -> bool:
        """Whether no distance can overflow them, nor magnify an underflow."""
        corners = [c for shape in self.problem.shapes or () if shape for c in shape.box.corners()]
        every = np.hstack([self._offsets, self._offsets_of(corners)]) if corners else self._offsets
        (farthest,) = np.abs(every).max(keepdims=True).ravel().tolist()
        is_ordinary = mpq(1, _LARGEST_FOR_DOUBLES) < self.scale < _LARGEST_FOR_DOUBLES
        return bool(is_ordinary and farthest < _LARGEST_FOR_DOUBLES * self.scale)

    def sites(self, precision: Precision) -> Reals:
        """With the axis as a first index. Dividing by a power of two loses nothing."""
        sites: Reals = precision.array(self._offsets) / precision.of(self.scale)
        return sites

    def points(self, points: Sequence[Vertex], precision: Precision) -> Reals:
        """Likewise."""
        rounded: Reals = precision.array(self._offsets_of(points)) / precision.of(self.scale)
        return rounded

    def _offsets_of(self, points: Sequence[Vertex]) -> Coordinates:
        exact = exact_coordinates(points)
        if exact.dtype != object and all(_is_small_and_whole(value) for value in self.origin):
            return np.asarray(exact - np.array([[int(value)] for value in self.origin]))
        return np.asarray(exact.astype(object) - np.array([[value] for value in self.origin]))

    def rounded(self, point: Vertex, precision: Precision) -> tuple[Real, Real]:
        x, y = (point.x - self.origin.x) / self.scale, (point.y - self.origin.y) / self.scale
        return precision.of(x), precision.of(y)

    def exact(self, x: Real, y: Real) -> Vertex:
        return Point(
            self.origin.x + self.scale * exactly(x), self.origin.y + self.scale * exactly(y)
        )

    def box(self, x: Real, y: Real, half: Real) -> Box:
        """A square of the sheet, in the problem's own coordinates."""
        (across, up), reach = self.exact(x, y), self.scale * exactly(half)
        return Box(across - reach, up - reach, across + reach, up + reach)


def _is_small_and_whole(value: mpq) -> bool:
    return value.denominator == 1 and abs(value) < SMALL_WHOLE
