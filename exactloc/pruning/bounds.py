"""Bounds on one criterion's values and gradient, on many boxes at once.

On a box the criterion is a settled form, plus the other sites' distances times weights that depend
on their ranks. Those weights always have the same sum, so what the distances have in common changes
nothing, and only their slopes' offsets from the mean add doubt. Every bound includes its rounding.
"""

import numpy as np

from exactloc.pruning.contests import Block, Contests
from exactloc.pruning.float_weights import LinearWeights, Ranks, StepWeights
from exactloc.pruning.floats import ROUNDING, UNDERFLOW, Flags, Floats, Indices, dot
from exactloc.pruning.ranks import Ranking
from exactloc.pruning.squares import MARGIN, Squares


class Estimate:
    """The criterion at each box's centre; and after `tighten`, on the whole of each box.

    `least` is a lower bound on the box. On every cell that meets it, the gradient is
    within `slope` ± r. At the centre it is g.
    """

    def __init__(self, contests: Contests, squares: Squares) -> None:
        self._contests, self._squares, self._reach = contests, squares, squares.half * MARGIN
        criterion, (x, y, _, rows) = contests.criterion, squares
        a, bx, by, c = contests.settled[rows].T
        self._settled_value = (a * x + bx) * x + (a * y + by) * y + c
        self._settled_slope = np.array([bx, by]) + 2 * criterion.total * np.array([x, y])
        """With the part of the unsettled sites' gradients that they have in common."""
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
        self.error = criterion.precision * size * size + UNDERFLOW
        """Of the value, and of any bound on the box that is built from these numbers."""
        self.ceiling: Floats = self.value + self.error
        drift = 2 * abs(criterion.total) * self._reach + 2 * criterion.precision * size + UNDERFLOW
        self.r, self._sag = np.array([drift, drift]), np.zeros(self.g.shape)
        self.pairs, self.spread = np.zeros(len(x)), np.zeros(len(x))
        """About how many pairs of unsettled sites can change places, and how far apart they are."""
        # With rising weights, or no sites left, the criterion is never below the centre's form.
        is_below = criterion.rises | (contests.sizes[rows] == 0)
        self.least = np.where(
            is_below, self._descend(self.value, np.abs(self.g), slice(None)), -np.inf
        )
        self._ranked: list[tuple[Block, Ranks, Flags]] = []

    def tighten(self, wanted: Flags) -> None:
        """For these boxes, find the ranks that each site can have, and all that follows."""
        for block in self._blocks:
            if len(which := np.flatnonzero(wanted[block.boxes])):
                self._tighten(block if len(which) == len(block.boxes) else block.rows(which))
        self._blocks = []

    def _tighten(self, block: Block) -> None:
        (boxes, sites, people), criterion = block, self._contests.criterion
        squares = self._squares.some(boxes)
        lengths, weights = self._contests.lengths[squares.rows], criterion.weights
        ranking = Ranking(criterion.sites.seen_from(squares, sites), people)
        doubt, unsettled = weights.doubt(lengths, ranking.ranks)
        self.pairs[boxes] = ranking.count_among(unsettled)
        self.spread[boxes] = (ranking.offsets.sum(axis=0) * unsettled).max(axis=1)
        if isinstance(weights, LinearWeights) and (pairs := ranking.pairs):
            # The criterion is a sum over pairs, and each term's gradient is v or -v.
            terms = pairs.steps * weights.of_pairs(*map(people.take, pairs[:2]))
            self.slope[:, boxes] -= [np.bincount(pairs.boxes, v, len(boxes)) for v in terms]
            moves = np.array([np.bincount(pairs.boxes, np.abs(v), len(boxes)) for v in terms])
        else:
            moves = dot(doubt, ranking.offsets)
        moves = moves * (1 + 2.0**-20)
        self.r[:, boxes] += moves
        if not criterion.rises:
            assert isinstance(weights, StepWeights), "the mean difference's weights rise"
            self._sag[:, boxes] = moves
            value = self._settled_value[boxes] + ranking.least(weights, lengths)
            rest = criterion.total - self._contests.settled[squares.rows, 0]
            slope = self._settled_slope[:, boxes] + rest * ranking.mean
            self.least[boxes] = np.maximum(
                self._descend(self.value[boxes], np.abs(self.g[:, boxes]) + moves, boxes),
                self._descend(value, np.abs(slope), boxes),
            )
        self._ranked.append((block, ranking.ranks, unsettled))

    def _descend(self, value: Floats, slopes: Floats, boxes: Indices | slice) -> Floats:
        """The least that a value at the centre can become, if it is no steeper there than this."""
        a = self._contests.criterion.curvature
        steps = np.minimum(slopes, 2 * a * self._reach) / (2 * a) if a > 0 else self._reach
        least: Floats = value + ((a * steps - slopes) * steps).sum(axis=0) - 3 * self.error[boxes]
        return least

    def guess(self, points: Squares) -> Floats:
        """The centres' forms at some points, whose `rows` say which of these boxes they are in."""
        centres, (gx, gy) = self._squares.some(points.rows), self.g[:, points.rows]
        dx, dy, a = points.x - centres.x, points.y - centres.y, self._contests.criterion.total
        values: Floats = self.value[points.rows] + (a * dx + gx) * dx + (a * dy + gy) * dy
        return values

    def ceilings_at(self, points: Squares) -> Floats:
        """Upper bounds on the criterion at such points, or at any that round to them."""
        rows = self._squares.rows[points.rows]
        return Estimate(self._contests, points._replace(rows=rows)).ceiling

    def least_on(self, others: Squares, feasible: Flags) -> Floats:
        """For rising weights: lower bounds on any boxes, from the centres' forms.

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
        error = criterion.precision * size * size + UNDERFLOW
        disorder = 32 * ROUNDING * criterion.weights.size * size * size + UNDERFLOW
        is_uphill = feasible & (rise > disorder + 4 * criterion.precision * size * span)
        least: Floats = np.where(is_uphill, np.inf, self.value + rise - 4 * error).max(axis=1)
        return least

    def blend(self, other: "Estimate") -> Floats:
        """For each box, a λ > 0 and a lower bound on λ·F + G, after `tighten` on both.

        Where the two pull against each other their slopes cancel, so it is far tighter than theirs.
        """
        along, square = -(self.g * other.g).sum(axis=0), (self.g * self.g).sum(axis=0)
        weight = np.clip(along / (square + 2.0**-400), 2.0**-100, 2.0**100)
        slopes = np.abs(weight * self.g + other.g) + weight * self._sag + other._sag
        a = weight * self._contests.criterion.total + other._contests.criterion.total
        fall = self._reach * (slopes.sum(axis=0) - 2 * self._reach * np.minimum(a, 0))
        centre = weight * (self.value - 4 * self.error) + (other.value - 4 * other.error)
        return np.array([weight, centre - fall])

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
        return self._contests.after(self._squares.rows[kept], settlements)
