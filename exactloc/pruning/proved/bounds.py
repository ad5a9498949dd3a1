"""Bounds on one criterion's values and gradient, on many boxes at once.

On a box the criterion is a settled form, plus the other sites' distances times weights that depend
on their ranks. Those weights always have the same sum, so what the distances have in common changes
nothing, and only their slopes' offsets from the mean add doubt. Every bound includes its rounding.
A gauge adds more doubt wherever a ray may cross the box.
"""

import numpy as np

from exactloc.boxes.arrays import ROUNDING, UNDERFLOW, Flags, Floats, Indices, dot
from exactloc.pruning.proved.contests import Block, Contests
from exactloc.pruning.proved.float_weights import LinearWeights, Ranks, StepWeights
from exactloc.pruning.proved.ranks import Ranking
from exactloc.pruning.proved.squares import MARGIN, Squares

_ROUNDED_UP = 1 + 2.0**-20
"""A sum of terms that are not negative, times this, is no less than it would be exactly."""


class Estimate:
    """The criterion at each box's centre; and after `tighten`, on the whole of each box.

    `least` is a lower bound on the box. On every cell that meets it, the gradient is
    within `slope` ± r. At the centre it is g.
    """

    def __init__(self, contests: Contests, squares: Squares) -> None:
        self._contests, self._squares, self._reach = contests, squares, squares.half * MARGIN
        criterion, (x, y, _, rows) = contests.criterion, squares
        self._settled_weight, bx, by, c = contests.settled[rows].T
        a = self._settled_weight * (criterion.power - 1)
        self._settled_value = (a * x + bx) * x + (a * y + by) * y + c
        self._settled_slope = np.array([bx, by]) + 2 * criterion.a * np.array([x, y])
        """With the part of the unsettled sites' gradients that they have in common."""
        self.r, self._sag = np.zeros((2, 2, len(x)))
        self._drop = np.zeros(len(x))
        """It is below the centre's form by at most this, plus the slopes `_sag` times the step."""
        self._is_waiting = contests.waiting.sizes[rows] > 0
        if self._is_waiting.any():
            self._add_waiting()
        self.value, self.g = self._settled_value.copy(), self._settled_slope.copy()
        self._blocks: list[Block] = []
        radius = contests.radius[rows]
        for boxes, sites, people in contests.blocks(rows):
            distances, slopes, _, _ = criterion.sites.seen_from(squares.some(boxes), sites)
            order = np.where(people > 0, distances, np.inf).argsort(axis=1)
            order += np.arange(len(boxes))[:, None] * sites.shape[1]
            sites, people, shares = sites.take(order), people.take(order), np.empty(order.shape)
            ends = people.cumsum(axis=1)
            shares.put(order, criterion.weights.shares(contests.lengths[rows[boxes]], ends))
            self.value[boxes] += dot(shares, distances)
            self.g[:, boxes] += dot(shares, slopes)
            radius[boxes] = np.maximum(radius[boxes], criterion.sites.radii.take(sites).max(axis=1))
            self._blocks.append(Block(boxes, sites, people))
        self.slope = self.g.copy()
        self._size = size = radius + np.abs(x) + np.abs(y) + 2 * self._reach
        self.error = criterion.precision * size**criterion.power + UNDERFLOW
        """Of the value, and of any bound on the box that is built from these numbers."""
        self.ceiling: Floats = self.value + self.error
        rounding = 2 * criterion.precision * size ** (criterion.power - 1) + UNDERFLOW
        self.r += 2 * abs(criterion.a) * self._reach + rounding
        self.pairs = np.zeros(len(x))
        """About how many pairs of unsettled sites can change places."""
        is_known = criterion.is_greatest_of_its_forms | (
            (contests.sizes[rows] == 0) & ~self._is_waiting
        )
        self.least = np.where(is_known, self._descend(self.value, self.g, slice(None)), -np.inf)
        self._ranked: list[tuple[Block, Ranks, Flags]] = []

    def _add_waiting(self) -> None:
        """They count as settled, with the forms that they have at the centre."""
        contests, squares, count = self._contests, self._squares, len(self._squares.x)
        boxes, sites, _, _, weights = contests.waiting.in_rows(squares.rows)
        view = contests.criterion.sites.seen_from(squares.some(boxes), sites[:, None])
        self._settled_weight += _sums_by(boxes, count, weights)
        self._settled_value += _sums_by(boxes, count, weights * view.distances[:, 0])
        self._settled_slope += _sums_by(boxes, count, weights * view.slopes[..., 0])

    def _bend_waiting(self, boxes: Indices) -> None:
        squares = self._squares.some(boxes)
        at, sites, _, _, weights = self._contests.waiting.in_rows(squares.rows)
        if bends := self._contests.bends_of(squares, at, sites):
            drops, turns = (
                np.maximum(-weights, 0) * bends.lift[:, 0],
                abs(weights) * bends.turn[..., 0],
            )
            self._drop[boxes] += _ROUNDED_UP * _sums_by(at, len(boxes), drops)
            self.r[:, boxes] += _ROUNDED_UP * _sums_by(at, len(boxes), turns)
        boxes = boxes[self._contests.sizes[squares.rows] == 0]
        self.least[boxes] = self._descend(self.value[boxes], self.g[:, boxes], boxes)

    def tighten(self, wanted: Flags) -> None:
        """For these boxes, find the ranks that each site can have, and all that follows."""
        if len(waiting := np.flatnonzero(wanted & self._is_waiting)):
            self._bend_waiting(waiting)
        for block in self._blocks:
            if len(which := np.flatnonzero(wanted[block.boxes])):
                self._tighten(block if len(which) == len(block.boxes) else block.rows(which))
        self._blocks = []

    def _tighten(self, block: Block) -> None:
        (boxes, sites, people), criterion = block, self._contests.criterion
        squares = self._squares.some(boxes)
        lengths, weights = self._contests.lengths[squares.rows], criterion.weights
        bends = criterion.sites.bends_in(squares, sites)
        ranking = Ranking(criterion.sites.seen_from(squares, sites), people, bends)
        doubt, unsettled = weights.doubt(lengths, ranking.ranks)
        self.pairs[boxes] = ranking.count_among(unsettled)
        self._ranked.append((block, ranking.ranks, unsettled))
        if isinstance(weights, LinearWeights) and (pairs := ranking.pairs):
            # The criterion is a sum over pairs, and each term's gradient is v or -v.
            terms = pairs.steps * weights.of_pairs(*map(people.take, pairs[:2]))
            self.slope[:, boxes] -= _sums_by(pairs.boxes, len(boxes), terms)
            moves = _sums_by(pairs.boxes, len(boxes), np.abs(terms))
        else:
            moves = dot(doubt, ranking.offsets)
        if bends:
            shares = weights.shares(lengths, people.cumsum(axis=1))
            moves = moves + dot(np.abs(shares) + doubt, bends.turn)
            if criterion.rises:
                self._drop[boxes] += _ROUNDED_UP * dot(np.maximum(-shares, 0), bends.lift)
        self.r[:, boxes] += (moves := _ROUNDED_UP * moves)
        if criterion.rises:
            self.least[boxes] = self._descend(self.value[boxes], self.g[:, boxes], boxes)
            return
        assert isinstance(weights, StepWeights), "the mean difference's weights rise"
        self._sag[:, boxes] = moves
        value = self._settled_value[boxes] + ranking.least(weights, lengths)
        rest = criterion.total - self._settled_weight[boxes]
        self.least[boxes] = np.maximum(
            self._descend(self.value[boxes], np.abs(self.g[:, boxes]) + moves, boxes),
            self._descend(value, self._settled_slope[:, boxes] + rest * ranking.mean, boxes),
        )

    def _descend(self, value: Floats, slopes: Floats, boxes: Indices | slice) -> Floats:
        """The least that a value at the centre can become, if it is no steeper there than this."""
        a, slopes = self._contests.criterion.curvature, np.abs(slopes)
        steps = np.minimum(slopes, 2 * a * self._reach) / (2 * a) if a > 0 else self._reach
        least: Floats = value + ((a * steps - slopes) * steps).sum(axis=0)
        return least - self._drop[boxes] - 3 * self.error[boxes]

    def guess(self, points: Squares) -> Floats:
        """The centres' forms at some points, whose `rows` say which of these boxes they are in."""
        centres, (gx, gy) = self._squares.some(points.rows), self.g[:, points.rows]
        dx, dy, a = points.x - centres.x, points.y - centres.y, self._contests.criterion.a
        values: Floats = self.value[points.rows] + (a * dx + gx) * dx + (a * dy + gy) * dy
        return values

    def ceilings_at(self, points: Squares) -> Floats:
        """Upper bounds on the criterion at such points, or at any that round to them."""
        rows = self._squares.rows[points.rows]
        return Estimate(self._contests, points._replace(rows=rows)).ceiling

    def least_on(self, others: Squares, feasible: Flags) -> Floats:
        """For the greatest of its forms: lower bounds on any boxes, from those at the centres.

        It is infinite for a box that is uphill from one of the `feasible` centres. That test adds
        no sum of distances, so it works in boxes far smaller than the values can tell apart.
        """
        criterion, reach = self._contests.criterion, others.half * MARGIN
        (x, y, _, _), a, g = self._squares, criterion.curvature, self.g[:, None]
        offsets = np.array([others.x[:, None] - x, others.y[:, None] - y])
        low, high = offsets - reach, offsets + reach
        if a > 0:
            steps = np.clip(-g / (2 * a), low, high)
        else:
            steps = np.where(2 * a * offsets + g > 0, low, high)
        rise, span = ((a * steps + g) * steps).sum(axis=0), np.abs(offsets).sum(axis=0) + 2 * reach
        size = self._size + span
        steepness = size ** (criterion.power - 1)
        error = criterion.precision * size * steepness + UNDERFLOW
        disorder = 32 * ROUNDING * criterion.weights.size * size * steepness + UNDERFLOW
        is_uphill = feasible & (rise > disorder + 4 * criterion.precision * steepness * span)
        least: Floats = np.where(is_uphill, np.inf, self.value + rise - 4 * error).max(axis=1)
        return least

    def blend(self, other: "Estimate") -> Floats:
        """For each box, a λ > 0 and a lower bound on λ·F + G, after `tighten` on both.

        Where the two pull against each other their slopes cancel, so it is far tighter than theirs.
        """
        along, square = -(self.g * other.g).sum(axis=0), (self.g * self.g).sum(axis=0)
        weight = np.clip(along / (square + 2.0**-400), 2.0**-100, 2.0**100)
        slopes = np.abs(weight * self.g + other.g) + weight * self._sag + other._sag
        a = weight * self._contests.criterion.a + other._contests.criterion.a
        fall = self._reach * (slopes.sum(axis=0) - 2 * self._reach * np.minimum(a, 0))
        own, others = (each.value - each._drop - 4 * each.error for each in (self, other))
        return np.array([weight, weight * own + others - fall])

    def reduced(self, kept: Flags) -> Contests:
        """The contests of these boxes, which `tighten` must have seen, with their sites settled."""
        number, settlements = kept.cumsum() - 1, []
        for block, ranks, unsettled in self._ranked:
            if len(which := np.flatnonzero(kept[block.boxes])):
                block, ranks = block.rows(which), Ranks(*(array[which] for array in ranks))
                lengths = self._contests.lengths[self._squares.rows[block.boxes]]
                settlement = self._contests.criterion.weights.settle(
                    lengths, ranks, unsettled[which]
                )
                settlements.append((block._replace(boxes=number[block.boxes]), settlement))
        return self._contests.after(self._squares.some(kept), settlements)


def _sums_by(boxes: Indices, count: int, values: Floats) -> Floats:
    """For each box, the sum of its entries; for each axis, if the values have that index first."""
    if values.ndim > 1:
        return np.array([_sums_by(boxes, count, row) for row in values])
    return np.bincount(boxes, values, count).astype(float)
