"""The strategy that the search is handed: which boxes to split, and which to solve whole."""

from collections.abc import Sequence
from functools import cache
from itertools import islice
from weakref import WeakKeyDictionary

import numpy as np

from exactloc.boxes.arrays import Flags, Floats, Indices
from exactloc.boxes.budget import Budget
from exactloc.geometry.kernel.primitives import Point, turn
from exactloc.pruning.proved.contests import Contests
from exactloc.pruning.proved.float_sites import FloatSites
from exactloc.pruning.proved.float_weights import LinearWeights
from exactloc.pruning.proved.level import Level
from exactloc.pruning.proved.search import Chosen, Step
from exactloc.pruning.proved.trimming import is_trimmable
from exactloc.pruning.strategy.crowding import COST_OF_A_BOX, Crowding, crossing_in, is_falling

_LEAF_EDGES = 4
_FEW_CUTS = 60
_WIDE = 64
_CROWDED = 256
_WORTH_SETTLING = 200


class Splitting:
    """For one search."""

    def __init__(self, budget: Budget) -> None:
        self._budget = budget
        self._is_free = not budget.least_depth
        """To stop where splitting does not pay."""
        self._crowding: WeakKeyDictionary[Level, Crowding] = WeakKeyDictionary()
        self._spacing, self._is_collinear = cache(_spacing), cache(_is_collinear)
        self._boxes_so_far = 0
        self._cost_of_all: float | None = None

    def crowding(self, level: Level) -> Crowding:
        if level.before is None:
            return Crowding.unknown()
        if level not in self._crowding:
            self._crowding[level] = self.crowding(level.before).followed_by(level)
        return self._crowding[level]

    def is_leaf(self, level: Level) -> Flags:
        cuts, edges, _, depth = self.crowding(level)
        if depth < self._budget.least_depth:
            return np.zeros(len(level.regions), bool)
        is_done = cuts[-1] <= self._budget.leaf_pairs
        slow = np.flatnonzero(~is_done & ~is_falling(cuts[-4:]))
        if len(slow):
            is_done[slow] = self._is_stuck(level, slow)
        leaves: Flags = is_done & ((edges[-1] <= _LEAF_EDGES) | ~is_falling(edges[-4:]))
        return leaves

    def step(self, level: Level, onward: Indices) -> Step:
        """Give up once the search has cost more than the whole arrangement would."""
        if self._cost_of_all is None:
            self._cost_of_all = self.crowding(level).cost_whole()[0]
        self._boxes_so_far += 4 * len(onward) + 60
        if self._is_free and self._boxes_so_far * COST_OF_A_BOX > self._cost_of_all:
            return Step.GIVE_UP
        return Step.JOIN if self._is_valley(level, len(onward)) else Step.SPLIT

    def glances(self, level: Level, onward: Indices) -> int:
        (contests,) = level.contests
        sizes = np.maximum(contests.unsettled.sizes[onward], 1)
        if isinstance(contests.criterion.weights, LinearWeights):
            return int((self.crowding(level).cuts[-1, onward] / sizes).min() / 2).bit_length()
        return 0 if is_trimmable(contests) else int(sizes.min() // _WORTH_SETTLING).bit_length()

    def wholes(self, leaves: Sequence[Chosen]) -> list[Flags]:
        """Wherever a box is cheaper to solve whole than the cheapest way with what is in it."""
        if not self._is_free:
            return [is_leaf for _, is_leaf in leaves]
        wholes: list[Flags] = []
        parents_below, costs_below = np.zeros(0, np.intp), np.zeros(0)
        are_many = sum(int(is_leaf.sum()) for _, is_leaf in leaves) > _CROWDED
        for level, is_leaf in reversed(leaves):
            crowding = self.crowding(level)
            has_rays = level.contests[0].criterion.sites.distance.has_rays
            whole = crowding.cost_whole(crossing_in(level) if are_many and not has_rays else 1.0)
            parts = np.bincount(parents_below, costs_below, len(is_leaf))
            wholes.append(whole < parts)
            parents_below = level.squares.rows
            costs_below = np.minimum(whole, np.where(is_leaf, crowding.cost_by_cuts(), parts))
        return wholes[::-1]

    def needs_cuts(self, level: Level) -> Flags:
        """Whether cutting each box along a few bisectors first is likely to be quicker."""
        crowding = self.crowding(level)
        return crowding.cost_by_cuts() < crowding.cost_whole()

    def _is_valley(self, level: Level, boxes: int) -> bool:
        """Whether it is a long valley or parallel strips, which exact cuts suit better."""
        criteria = [contests.criterion for contests in level.contests]
        first = criteria[0]
        if first.sites.distance.has_rays:  # every ray would have to be cut first
            return False
        if len(criteria) == 1 and first.is_greatest_of_its_forms and first.a >= 0:
            return boxes > _CROWDED
        return boxes > 8 * _CROWDED and all(self._is_collinear(each.sites) for each in criteria)

    def _is_stuck(self, level: Level, boxes: Indices) -> Flags:
        """Splitting has stopped helping these. If a box is still larger than a cluster of sites, it
        will help again. If bisectors meet there, or doubles cannot tell the sites apart, never."""
        x, y, half, _ = level.squares.some(boxes)
        cuts = self.crowding(level).cuts[:, boxes]
        sites = [contests.criterion.sites for contests in level.contests]
        lows, highs = np.array([_extent(own, boxes) for own in level.contests]).swapaxes(0, 1)
        spread = np.maximum(highs - lows, 0).sum(axis=1).max(axis=0)
        is_blind = spread * half < 2.0**-40 * (np.abs(x) + np.abs(y)) ** 2
        is_few, is_wide = cuts[-1] <= _FEW_CUTS, len(level.regions) > _WIDE
        stuck: Flags = is_blind | (spread > np.where(is_few | is_wide, 16, 2**20) * half)
        if len(sites) > 1 and stuck.any() and 2 * half > min(map(self._spacing, sites)):
            stuck &= is_blind | is_few | ~is_falling(cuts)
        if sites[0].distance.has_rays:  # far from a cluster, its rays are side by side for ever
            gaps = np.maximum(lows - [x, y], [x, y] - highs).max(axis=1).min(axis=0)
            stuck |= is_few | (is_wide & (gaps > 2 * half) & (spread < half))
        return stuck


def _extent(contests: Contests, rows: Indices) -> tuple[Floats, Floats]:
    """For each of these boxes, two corners round the sites that are not yet in its form."""
    low, high = np.full((2, len(rows)), np.inf), np.full((2, len(rows)), -np.inf)
    for lists in (contests.unsettled, contests.waiting):
        boxes, sites, *_ = lists.in_rows(rows)
        for axis, values in enumerate(contests.criterion.sites.points.take(sites, axis=1)):
            np.minimum.at(low[axis], boxes, values)
            np.maximum.at(high[axis], boxes, values)
    return low, high


def _spacing(sites: FloatSites) -> float:
    """About how far a typical site is from the next."""
    points = sites.points[0] + 1j * sites.points[1]
    gaps = (abs(points - point) for point in points[:: 1 + len(points) // 15])
    return float(np.median([gap[gap > 0].min(initial=2) for gap in gaps]))


def _is_collinear(sites: FloatSites) -> bool:
    points = map(Point, *sites.exact.tolist())
    line = list(islice(points, 2))
    return not any(turn(line[0], line[1], point) for point in points)
