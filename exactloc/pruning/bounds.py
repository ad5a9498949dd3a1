"""Bounds on one criterion's values and gradient, on many boxes at once.

With c a box's centre and x = c + δ, a site's squared distance is

    |c - p|²  -  2·<p - m, δ>  +  (|δ|² - 2·<m - c, δ>)

for any point m. The last part is common to all sites, so it changes no ranks. With m the mean of
the unsettled sites, the middle part is small. Every bound here includes its rounding error.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from exactloc.pruning.contests import Block, Contests
from exactloc.pruning.float_weights import Ranks, Settlement, StepWeights
from exactloc.pruning.frame import MARGIN, ROUNDING, UNDERFLOW, Flags, Floats, Indices, Squares

_FEW = 23
"""Up to so many sites, every pair is compared directly, which is tighter."""

_WORTH_TRIMMING = 32


class Estimate:
    """The criterion at each box's centre; and after `tighten`, on the whole of each box.

    `least` is a lower bound on the box. The gradient on every cell that meets it is within g ± r.
    """

    def __init__(self, contests: Contests, squares: Squares) -> None:
        self._contests, self._squares, self._reach = contests, squares, squares.half * MARGIN
        criterion, (x, y, _, rows) = contests.criterion, squares
        a, bx, by, c = contests.settled[rows].T
        self._settled_value = (a * x + bx) * x + (a * y + by) * y + c
        self._settled_slope = np.array([2 * a * x + bx, 2 * a * y + by])
        self.value, self.g = self._settled_value.copy(), self._settled_slope.copy()
        self._blocks: list[Block] = []
        radius = contests.radius[rows]
        for boxes, sites, people in contests.blocks(rows):
            distances = _distances(contests, sites, x[boxes], y[boxes])
            order = distances.argsort(axis=1) + np.arange(len(boxes))[:, None] * sites.shape[1]
            sites, people = sites.take(order), people.take(order)
            px, py = criterion.sites.x[sites], criterion.sites.y[sites]
            shares = criterion.weights.shares(contests.lengths[rows[boxes]], people.cumsum(axis=1))
            self.value[boxes] += _dot(shares, distances.take(order))
            self.g[0, boxes] -= 2 * _dot(shares, px - x[boxes, None])
            self.g[1, boxes] -= 2 * _dot(shares, py - y[boxes, None])
            radius[boxes] = np.maximum(radius[boxes], (np.abs(px) + np.abs(py)).max(axis=1))
            self._blocks.append(Block(boxes, sites, people))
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
        (boxes, sites, people), criterion, reach = block, self._contests.criterion, self._reach
        x, y, _, rows = self._squares.some(boxes)
        lengths, points = (
            self._contests.lengths[rows],
            (criterion.sites.x[sites], criterion.sites.y[sites]),
        )
        distances = (points[0] - x[:, None]) ** 2 + (points[1] - y[:, None]) ** 2
        mean = [axis.mean(axis=1) for axis in points]
        offsets = [
            np.abs(axis - middle[:, None]) for axis, middle in zip(points, mean, strict=True)
        ]
        slack = _slack(*points, x, y, reach)[:, None]
        if sites.shape[1] > _FEW or not criterion.rises:
            swing = 2 * reach * (offsets[0] + offsets[1]) + slack
            ends = _Ends(distances - swing, distances + swing, people)
        if sites.shape[1] <= _FEW:
            apart = sum(np.abs(axis[:, :, None] - axis[:, None, :]) for axis in points)
            behind = distances[:, :, None] - distances[:, None, :] > 2 * (
                reach * apart + slack[:, None]
            )
            ahead = np.einsum("bij,bj->bi", behind, people)
            ranks = Ranks(ahead, np.einsum("bij,bi->bj", ~behind, people), people)
            doubt, unsettled = criterion.weights.doubt(lengths, ranks)
            count = unsettled.sum(axis=1)
            ordered = (behind & unsettled[:, :, None] & unsettled[:, None, :]).sum(axis=(1, 2))
            self.pairs[boxes] = count * (count - 1) / 2 - ordered
        else:
            ranks = ends.ranks()
            doubt, unsettled = criterion.weights.doubt(lengths, ranks)
            count = unsettled.sum(axis=1)
            self.pairs[boxes] = (
                np.minimum(_dot(ends.overlaps(), unsettled), count * (count - 1)) / 2
            )
        self.spread[boxes] = 2 * ((offsets[0] + offsets[1]) * unsettled).max(axis=1)
        moves = np.array([2 * _dot(doubt, offset) * (1 + 2.0**-20) for offset in offsets])
        self.r[:, boxes] += moves
        if not criterion.rises:
            # The k-th distance is between the k-th of the sites' lower and of their upper bounds.
            assert isinstance(criterion.weights, StepWeights), "the mean difference's weights rise"
            self._sag[:, boxes] = moves
            value = self._settled_value[boxes] + ends.least(criterion.weights, lengths)
            rest = 2 * (criterion.total - self._contests.settled[rows, 0])
            slope = self._settled_slope[:, boxes] + rest * np.array([x - mean[0], y - mean[1]])
            self.least[boxes] = np.maximum(
                self._descend(self.value[boxes], np.abs(self.g[:, boxes]) + moves, boxes),
                self._descend(value, np.abs(slope), boxes),
            )
        self._ranked.append((block, ranks, unsettled))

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

    def least_on(self, others: Squares) -> Floats:
        """For rising weights: lower bounds on any boxes, from the centres' forms."""
        criterion, reach = self._contests.criterion, others.half * MARGIN
        (x, y, _, _), a, g = self._squares, criterion.curvature, self.g[:, None]
        offsets = np.array([others.x[:, None] - x, others.y[:, None] - y])
        low, high = offsets - reach, offsets + reach
        if a > 0:
            steps = np.clip(-g / (2 * a), low, high)
        else:
            steps = np.where(2 * a * offsets + g > 0, low, high)
        size = self._size + np.abs(offsets).sum(axis=0) + 2 * reach
        error = criterion.precision * size * size + UNDERFLOW
        least: Floats = (self.value + ((a * steps + g) * steps).sum(axis=0) - 4 * error).max(axis=1)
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


class _Ends:
    """The ends of the sites' intervals, in rising order. They have slack, so ties do no harm."""

    def __init__(self, lows: Floats, highs: Floats, people: Any) -> None:
        both, self._people, width = np.hstack([lows, highs]), people, lows.shape[1]
        order = both.argsort(axis=1)
        self._is_high = order >= width
        crowds = np.take_along_axis(people, order - width * self._is_high, 1)
        self._closed = (crowds * self._is_high).cumsum(axis=1)
        self._opened = crowds.cumsum(axis=1) - self._closed
        self._order = order + np.arange(len(order))[:, None] * 2 * width
        self._values = both.take(self._order)

    def _at_ends(self, at_lows: Any, at_highs: Any) -> list[Any]:
        """For each site, one array's entry at its low end and the other's at its high end."""
        found = np.empty_like(at_lows)
        found.put(self._order, np.where(self._is_high, at_highs, at_lows))
        return np.hsplit(found, 2)

    def ranks(self) -> Ranks:
        first, last = self._at_ends(self._closed, self._opened)
        return Ranks(first, last, self._people)

    def overlaps(self) -> Any:
        closed = self._is_high.cumsum(axis=1)
        first, last = self._at_ends(closed, np.arange(1, closed.shape[1] + 1) - closed)
        return last - first - 1

    def least(self, weights: StepWeights, lengths: Any) -> Floats:
        """With the low ends for weights above 0, and the high ends for those below."""
        above = weights.shares(lengths, self._opened, np.maximum)
        return _dot(above + weights.shares(lengths, self._closed, np.minimum), self._values)


def trimmed(contests: Contests, squares: Squares) -> tuple[Contests, Squares]:
    """Where all the weight is on the nearest or the farthest site, drop those that cannot be it.

    That needs no sorting: each is compared with the one that is so at the centre.
    """
    near_is_zero, far_is_zero = contests.criterion.weights.zero_ends
    if near_is_zero == far_is_zero or contests.sizes[squares.rows].mean() < _WORTH_TRIMMING:
        return contests, squares
    end = -1 if far_is_zero else 0
    lengths = contests.lengths[squares.rows]
    weighted = lengths.sum(axis=1) - lengths[:, end]
    if weighted.min() > contests.criterion.sites.population.max():
        return contests, squares
    settlements = list(_trim(contests, squares, end, weighted))
    return contests.after(squares.rows, settlements), squares._replace(rows=np.arange(len(lengths)))


def _trim(
    contests: Contests, squares: Squares, end: int, weighted: Any
) -> Iterator[tuple[Block, Settlement]]:
    criterion, reach, nothing = contests.criterion, squares.half * MARGIN, np.zeros(0, np.intp)
    for block in contests.blocks(squares.rows):
        x, y, _, rows = squares.some(block.boxes)
        px, py = criterion.sites.x[block.sites], criterion.sites.y[block.sites]
        distances = (px - x[:, None]) ** 2 + (py - y[:, None]) ** 2
        signed = distances if end else -distances
        pivot = np.arange(len(x))[:, None], signed.argmin(axis=1)[:, None]
        swing = reach * (np.abs(px - px[pivot]) + np.abs(py - py[pivot]))
        is_behind = signed - signed[pivot] > 2 * (swing + _slack(px, py, x, y, reach)[:, None])
        remaining = block.people * ~(
            is_behind & (block.people[pivot] >= weighted[block.boxes, None])
        )
        lengths = contests.lengths[rows]
        lengths[:, end] = remaining.sum(axis=1) - weighted[block.boxes]
        yield block, Settlement(nothing, nothing, nothing, nothing, np.zeros(0), lengths, remaining)


def _slack(px: Floats, py: Floats, x: Floats, y: Floats, reach: float) -> Floats:
    """What each end of a site's interval is widened by."""
    near = (np.abs(px) + np.abs(py)).max(axis=1) + np.abs(x) + np.abs(y) + 2 * reach
    slack: Floats = 32 * ROUNDING * near * near + UNDERFLOW
    return slack


def _distances(contests: Contests, sites: Indices, x: Floats, y: Floats) -> Floats:
    places = contests.criterion.sites
    distances: Floats = (places.x[sites] - x[:, None]) ** 2 + (places.y[sites] - y[:, None]) ** 2
    return distances


def _dot(one: Any, other: Any) -> Floats:
    """Row by row. Unlike `@` it starts no threads, which are slow on a busy machine."""
    sums: Floats = np.einsum("ij,ij->i", one, other)
    return sums
