"""One criterion on one box: bounds on its values and its gradient, and its unsettled sites.

With c the box's centre and x = c + δ, a site's squared distance is

    |c - p|²  -  2·<p - m, δ>  +  (|δ|² - 2·<m - c, δ>)

for any point m. The last part is common to all sites, so it changes no ranks. With m the mean of
the unsettled sites, the middle part is small. Every bound here includes its rounding error.
"""

from __future__ import annotations

import copy
from collections.abc import Callable
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np
from gmpy2 import mpq

from exactloc.geometry.form import Form
from exactloc.model.patch import Contest
from exactloc.pruning.float_weights import Ranks, StepWeights, dot, in_floats, running
from exactloc.pruning.frame import ROUNDING, UNDERFLOW, Floats, Frame, Indices, Square

_FEW = 24
"""Up to so many sites, every pair is compared directly, which is both tighter and faster."""


class Evaluation(NamedTuple):
    """The criterion at one point, each number to within its rounding error."""

    order: Indices
    value: float
    gx: float
    gy: float
    error: float
    """Of the value, and of any bound on the box that is built from these numbers."""


class Bounds(NamedTuple):
    """The criterion on a whole box."""

    reduced: Callable[[], LocalCriterion]
    """The criterion with the sites that the box settles taken out."""
    least: float
    slopes: tuple[float, float, float, float]
    """(gx, gy, rx, ry): the gradient on every cell that meets the box is within g ± r."""
    pairs: float
    """About how many pairs of unsettled sites can change places."""


class LocalCriterion:
    """A settled form, plus an ordered median of the unsettled sites. It holds on one box."""

    def __init__(self, frame: Frame, criterion: int) -> None:
        _, group, weights = frame.problem.objectives[criterion]
        self._sites = sites = frame.sites[group]
        self._weights, unit, mass = in_floats(weights, sites.population)
        self.unit: mpq = unit * frame.scale * frame.scale
        """What 1.0 stands for, as a value."""
        self._rises, self._total = weights.rises, float(weights.total / unit)
        self._precision = 32 * ROUNDING * (len(sites.x) + len(weights.runs) + 64) * mass
        self._settled = (0.0, 0.0, 0.0, 0.0)
        self._settled_radius = 0.0
        self._parent: LocalCriterion | None = None
        self._taken_out: Callable[[], Form] = Form
        self._keep(np.arange(len(sites.x)), sites.population)

    def _keep(self, places: Indices, people: Floats) -> None:
        self.places, sites = places, self._sites
        self._x, self._y, self._people = sites.x[places], sites.y[places], people
        self._radius = _radius(self._x, self._y)
        self._positions = running(self._people) if sites.counts_sites else None
        self._shares = None if self._positions is None else self._shares_by(self._positions)
        count = len(places) or 1
        self._mean = float(self._x.sum()) / count, float(self._y.sum()) / count

    def _shares_by(self, positions: Floats) -> Floats:
        return self._weights.shares(positions) if len(self.places) else positions[:0]

    def _sorted(self, values: Floats, people: Floats) -> _Sorted:
        if self._positions is not None:
            return _Sorted(np.sort(values), self._positions)
        order = values.argsort()
        return _Sorted(values[order], running(people[order]))

    def evaluate(self, x: float, y: float, reach: float = 0.0) -> Evaluation:
        """Evaluate at a point, which is the centre of a box of half-width `reach`."""
        a, bx, by, c = self._settled
        value, gx, gy = (a * x + bx) * x + (a * y + by) * y + c, 2 * a * x + bx, 2 * a * y + by
        order = self.places
        if len(order):
            dx, dy = self._x - x, self._y - y
            distances = dx * dx + dy * dy
            order = distances.argsort()
            shares = np.empty(len(order))
            if self._shares is None:
                shares[order] = self._weights.shares(running(self._people[order]))
            else:  # with one inhabitant a site, the weights by rank do not depend on the order
                shares[order] = self._shares
            value += dot(shares, distances)
            gx, gy = gx - 2 * dot(shares, dx), gy - 2 * dot(shares, dy)
        size = self._size(x, y, reach)
        return Evaluation(order, value, gx, gy, self._precision * size * size + UNDERFLOW)

    def tangent_bound(self, evaluation: Evaluation, reach: float) -> float:
        """With rising weights, the form at the centre is nowhere above the criterion."""
        return self._descend(evaluation, reach, 0.0, 0.0) if self._rises else -np.inf

    def bound(self, square: Square, evaluation: Evaluation) -> Bounds:
        """Find the ranks that each site can have, and all that follows from them."""
        reach, order = square.reach, evaluation.order
        size = self._size(square.x, square.y, reach)
        drift = 2 * abs(self._total) * reach + 2 * self._precision * size + UNDERFLOW
        if not len(order):
            least = self._descend(evaluation, reach, 0.0, 0.0)
            return Bounds(lambda: self, least, (evaluation.gx, evaluation.gy, drift, drift), 0)

        x, y, people = self._x[order], self._y[order], self._people[order]
        distances = (x - square.x) ** 2 + (y - square.y) ** 2
        off_x, off_y = np.abs(x - self._mean[0]), np.abs(y - self._mean[1])
        near = self._radius + abs(square.x) + abs(square.y) + 2 * reach
        slack = 32 * ROUNDING * near * near + UNDERFLOW
        swing = 2 * reach * (off_x + off_y) + slack
        lows, highs = distances - swing, distances + swing
        if len(order) > _FEW or not self._rises:
            low, high = self._sorted(lows, people), self._sorted(highs, people)
        if len(order) <= _FEW:
            swings = 2 * reach * (np.abs(x[:, None] - x) + np.abs(y[:, None] - y)) + 2 * slack
            behind = distances[:, None] - distances > swings
            ranks = Ranks(behind @ people, people @ ~behind, people)
            doubt, unsettled = self._weights.doubt(ranks)
            count = int(np.count_nonzero(unsettled))
            pairs = count * (count - 1) / 2 - int(behind[unsettled][:, unsettled].sum())
        else:
            ahead = high.values.searchsorted(lows, "left")
            not_behind = low.values.searchsorted(highs, "right")
            ranks = Ranks(high.positions[ahead], low.positions[not_behind], people)
            doubt, unsettled = self._weights.doubt(ranks)
            count = int(np.count_nonzero(unsettled))
            pairs = min(int((not_behind - ahead - 1) @ unsettled), count * (count - 1)) / 2

        rx, ry = (2 * dot(doubt, off) * (1 + 2.0**-20) for off in (off_x, off_y))
        if self._rises:
            least = self.tangent_bound(evaluation, reach)
        else:
            least = max(
                self._descend(evaluation, reach, rx, ry),
                self._rank_bound(square, evaluation, low, high),
            )
        slopes = evaluation.gx, evaluation.gy, rx + drift, ry + drift
        return Bounds(partial(self._without_settled, order, ranks, unsettled), least, slopes, pairs)

    def spread(self) -> float:
        """How far apart the unsettled sites are."""
        return float(np.ptp(self._x) + np.ptp(self._y)) if len(self.places) else 0.0

    @cached_property
    def exact_settled(self) -> Form:
        """Worked out only for boxes that survive, and once for all that share an ancestor."""
        return self._parent.exact_settled.plus(self._taken_out()) if self._parent else Form()

    def contest(self, criterion: int) -> Contest:
        left = sorted(zip(self.places.tolist(), self._people.tolist(), strict=True))
        places = [self._sites.place(index)._replace(population=int(m)) for index, m in left]
        return Contest(places, {criterion: self._weights.exact()})

    def _size(self, x: float, y: float, reach: float) -> float:
        """At least the distance from any point of the box to any site that has a weight."""
        return max(self._radius, self._settled_radius) + abs(x) + abs(y) + 2 * reach

    def _descend(self, evaluation: Evaluation, reach: float, rx: float, ry: float) -> float:
        """The least that the value at the centre can become, with slopes within g ± r there."""
        across = _least_on(self._total, abs(evaluation.gx) + rx, reach)
        upward = _least_on(self._total, abs(evaluation.gy) + ry, reach)
        return evaluation.value + across + upward - 3 * evaluation.error

    def _rank_bound(
        self, square: Square, evaluation: Evaluation, low: _Sorted, high: _Sorted
    ) -> float:
        """The k-th distance is between the k-th of the sites' lower and of their upper bounds."""
        assert isinstance(self._weights, StepWeights), "the mean difference's weights rise"
        (a, bx, by, c), (x, y, _) = self._settled, square
        unsettled = self._total - a
        gx = 2 * a * x + bx + 2 * unsettled * (x - self._mean[0])
        gy = 2 * a * y + by + 2 * unsettled * (y - self._mean[1])
        value = (a * x + bx) * x + (a * y + by) * y + c + self._weights.least(*low, *high)
        return self._descend(evaluation._replace(value=value, gx=gx, gy=gy), square.reach, 0.0, 0.0)

    def _without_settled(
        self, order: Indices, ranks: Ranks, unsettled: np.typing.NDArray[np.bool_]
    ) -> LocalCriterion:
        settlement = self._weights.settle(ranks, unsettled)
        if settlement is None:
            return self
        weights_left, rows, weights, exact_weights, remaining = settlement
        places, sites = self.places[order[rows]], self._sites
        rest = copy.copy(self)
        vars(rest).pop("exact_settled", None)
        rest._weights, rest._parent = weights_left, self
        rest._taken_out = lambda: sites.exact_form(places, exact_weights())
        if len(rows):
            x, y = sites.x[places], sites.y[places]
            change = (
                weights.sum(),
                -2 * dot(weights, x),
                -2 * dot(weights, y),
                dot(weights, x * x + y * y),
            )
            a, bx, by, c = (
                old + float(new) for old, new in zip(self._settled, change, strict=True)
            )
            rest._settled = a, bx, by, c
            rest._settled_radius = max(self._settled_radius, _radius(x, y))
        left = remaining > 0
        rest._keep(self.places[order[left]], remaining[left])
        return rest


class _Sorted(NamedTuple):
    values: Floats
    positions: Floats


def _radius(x: Floats, y: Floats) -> float:
    return float((np.abs(x) + np.abs(y)).max(initial=0.0))


def _least_on(a: float, slope: float, reach: float) -> float:
    """The least of a·t² - slope·t for t from 0 to reach."""
    t = slope / (2 * a) if slope < 2 * a * reach else reach
    return (a * t - slope) * t
