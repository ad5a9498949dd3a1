"""A problem in floats: moved and scaled exactly, so that nothing overflows, then rounded."""

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from itertools import chain
from operator import attrgetter

import numpy as np
from gmpy2 import mpq

from exactloc.boxes.arrays import Coordinates, Floats
from exactloc.geometry.kernel.primitives import Box, Point, Vertex
from exactloc.memory import collector_paused
from exactloc.model.inhabitants import Inhabitants
from exactloc.model.problem import Problem
from exactloc.pruning.proved.float_sites import FloatSites, SquaredSites
from exactloc.pruning.proved.gauge_sites import GaugeSites
from exactloc.pruning.proved.squares import Square

_SMALL = 2**52
_ENDS = np.argmin, np.argmax
_denominator = attrgetter("denominator")


def _coordinates_of(points: Sequence[Vertex]) -> Coordinates:
    flat = list(chain.from_iterable(points))
    values = np.fromiter(flat, object, len(flat))
    if set(map(_denominator, flat)) == {1}:
        with suppress(OverflowError):
            whole = np.fromiter(map(int, flat), np.int64, len(flat))
            values = whole if whole.min() > -_SMALL and whole.max() < _SMALL else values
    return values.reshape(-1, 2).T


class Frame:
    """The plane in floats. A point p is at (p - origin) / scale, within [-1, 1]²."""

    @collector_paused()
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        bounds, points = problem.region.bounds, problem.sites
        xs, ys = exact = _coordinates_of(points)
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
        rounded = np.array([self._scaled(xs, 0), self._scaled(ys, 1)])
        kind = GaugeSites if problem.metric.has_rays else SquaredSites
        self.sites: dict[Inhabitants, FloatSites] = {
            group: kind(group, exact, rounded) for group in problem.counted
        }
        corners = bounds.corners()
        self.root = Square.covering(*self.rounded(corners[0]), *self.rounded(corners[2]))

    def _scaled(self, values: Coordinates, axis: int) -> Floats:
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
