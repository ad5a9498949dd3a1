"""A problem in floats: moved and scaled exactly, so that nothing overflows, then rounded."""

from collections.abc import Callable
from typing import Any

import numpy as np
from gmpy2 import mpq

from exactloc.boxes.arrays import SMALL_WHOLE, Coordinates, Floats, exact_coordinates
from exactloc.geometry.kernel.primitives import Box, Point, Vertex
from exactloc.memory import collector_paused
from exactloc.model.inhabitants import Inhabitants
from exactloc.model.problem import Problem
from exactloc.pruning.proved.float_sites import FloatSites, SquaredSites
from exactloc.pruning.proved.gauge_sites import GaugeSites
from exactloc.pruning.proved.squares import Square


def _typical(values: Coordinates) -> mpq:
    """The median of a sample."""
    sample = sorted(values[:: 1 + len(values) // 31].tolist())
    return mpq(sample[len(sample) // 2])


def _exact_extreme(values: Coordinates, end: Callable[[Coordinates], Any]) -> mpq:
    return mpq(values[[end(values)]].tolist()[0])


class Frame:
    """The plane in floats. A point p is at (p - origin) / scale, within [-1, 1]²."""

    @collector_paused()
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        bounds, exact = problem.region.bounds, exact_coordinates(problem.sites)
        xs, ys = exact
        self._origin = Point(_typical(xs), _typical(ys))  # where rounding errors are smallest
        sites_box = Box(
            *(_exact_extreme(v, end) for end in (np.argmin, np.argmax) for v in (xs, ys))
        )
        corners = (*sites_box.corners(), *bounds.corners())
        extent = max(max(abs(x - self._origin.x), abs(y - self._origin.y)) for x, y in corners)
        self._power = extent.numerator.bit_length() - extent.denominator.bit_length() + 1
        self.scale = mpq(2) ** self._power
        rounded = np.array([self._scaled(xs, 0), self._scaled(ys, 1)])
        kind = GaugeSites if problem.metric.has_rays else SquaredSites
        self.sites: dict[Inhabitants, FloatSites] = {
            group: kind(group, exact, rounded) for group in problem.counted
        }
        least, _, greatest, _ = bounds.corners()
        self.root = Square.covering(*self.rounded(least), *self.rounded(greatest))

    def _scaled(self, values: Coordinates, axis: int) -> Floats:
        origin = self._origin[axis]
        if values.dtype != object and origin.denominator == 1 and abs(origin) < SMALL_WHOLE:
            offsets = values - int(origin)
        else:
            offsets = values.astype(object) - origin
        if abs(self._power) < 60:  # then scaling after rounding loses no more than UNDERFLOW does
            return np.array(np.ldexp(offsets.astype(np.float64), -self._power))
        return np.array(offsets.astype(object) / self.scale, np.float64)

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
