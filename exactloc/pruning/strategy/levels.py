"""The boxes that survive at one level of the search: which to split, and which to solve.

Nothing here affects an answer, only the time that it takes.
"""

from __future__ import annotations

from dataclasses import dataclass
from itertools import compress

import numpy as np

from exactloc.boxes.arrays import Flags, Floats, Indices
from exactloc.boxes.budget import Budget
from exactloc.boxes.clipped_region import ClippedRegion
from exactloc.pruning.proved.bounds import Estimate
from exactloc.pruning.proved.contests import Contests
from exactloc.pruning.proved.float_weights import LinearWeights
from exactloc.pruning.proved.squares import Squares, least_half

_LEAF_EDGES, _FEW_PAIRS, _WIDE, _WORTH_SETTLING = 4, 60, 64, 200

COST_OF_A_BOX = 0.5
"""Of bounding it. The unit of these costs is about 40 microseconds."""


@dataclass
class Level:
    """Every array has an entry for each box, as its last index."""

    squares: Squares
    """Their rows are those of their parents, in the level before."""
    regions: list[ClippedRegion]
    contests: list[Contests]
    floors: Floats
    """A row for each criterion. For two, λ and the floor of λ·F + G follow."""
    pairs: Floats
    """How many bisectors and rays could matter, in a box's last ancestors and then in it. A ray
    counts twice, since the exact work starts afresh beyond it."""
    edges: Floats
    """Likewise, how many edges of the boundary there were."""
    depth: int

    @property
    def held(self) -> int:
        """How many entries this level and those before it have in their lists."""
        return sum(own.held for own in self.contests)

    def sites_in(self, boxes: Indices) -> int:
        """How many are not yet in the form in these boxes, over all the criteria."""
        return sum(int((own.sizes + own.waiting.sizes)[boxes].sum()) for own in self.contests)

    def child(
        self,
        squares: Squares,
        regions: list[ClippedRegion],
        estimates: list[Estimate],
        floors: Floats,
        alive: Flags,
    ) -> Level:
        """The next level, made of the live ones among some squares."""
        kept, regions = squares.some(alive), list(compress(regions, alive.tolist()))
        contests = [each.reduced(alive) for each in estimates]
        cuts = sum(
            e.pairs[alive] + 2 * own.rays for e, own in zip(estimates, contests, strict=True)
        )
        return Level(
            kept,
            regions,
            contests,
            floors[:, alive],
            np.vstack([self.pairs[1:, kept.rows], cuts]),
            np.vstack([self.edges[1:, kept.rows], [len(region.boundary) for region in regions]]),
            self.depth + 1,
        )

    def size_of(self, boxes: Flags) -> int:
        """What these boxes will take as exact patches, in units of the work limit."""
        return int(2 * boxes.sum()) + self.sites_in(np.flatnonzero(boxes)) // 10

    def is_leaf(self, budget: Budget) -> Flags:
        """Whether to stop splitting."""
        (x, y, half, _), is_done = self.squares, self.pairs[-1] <= budget.leaf_pairs
        if len(slow := np.flatnonzero(~is_done & ~_is_falling(self.pairs[-4:]))):
            is_done[slow] = self._is_stuck(slow)
        is_done &= (self.edges[-1] <= _LEAF_EDGES) | ~_is_falling(self.edges[-4:])
        leaves: Flags = (half <= least_half(x, y)) | (is_done & (self.depth >= budget.least_depth))
        return leaves

    def _is_stuck(self, boxes: Indices) -> Flags:
        """Splitting has stopped helping these. If a box is still larger than a cluster of sites, it
        will help again. If bisectors meet there, or doubles cannot tell the sites apart, never."""
        (x, y, half, _), sites = (
            self.squares.some(boxes),
            [c.criterion.sites for c in self.contests],
        )
        lows, highs = np.array([own.extent(boxes) for own in self.contests]).swapaxes(0, 1)
        spread = np.maximum(highs - lows, 0).sum(axis=1).max(axis=0)
        is_blind = spread * half < 2.0**-40 * (np.abs(x) + np.abs(y)) ** 2
        is_few, is_wide = self.pairs[-1, boxes] <= _FEW_PAIRS, len(self.regions) > _WIDE
        stuck: Flags = is_blind | (spread > np.where(is_few | is_wide, 16, 2**20) * half)
        if len(sites) > 1 and stuck.any() and 2 * half > min(own.spacing for own in sites):
            stuck &= is_blind | is_few | ~_is_falling(self.pairs[:, boxes])
        if sites[0].distance.sectors > 1:  # far from a cluster, its rays are side by side for ever
            gaps = np.maximum(lows - [x, y], [x, y] - highs).max(axis=1).min(axis=0)
            stuck |= is_few | (is_wide & (gaps > 2 * half) & (spread < half))
        return stuck

    def idle_splits(self, boxes: Indices) -> int:
        """How often to split these boxes before it pays to settle sites again."""
        (own,) = self.contests
        sizes = np.maximum(own.sizes[boxes], 1)
        if isinstance(own.criterion.weights, LinearWeights):
            return int((self.pairs[-1, boxes] / sizes).min() / 2).bit_length()
        return 0 if own.is_trimmable else int(sizes.min() // _WORTH_SETTLING).bit_length()

    def cost_whole(self) -> Floats:
        """Of solving each box with all its bisectors."""
        pairs, edges = self.pairs[-1], self.edges[-1]
        cost: Floats = 10 + pairs * (2 + pairs / 4) + edges * (5 + pairs / 4)
        return cost

    def cost_by_cuts(self) -> Floats:
        """Of solving it by the exact cuts, where few of its bisectors matter or many meet."""
        cost: Floats = 400 + 40 * self.edges[-1] + 60 * sum(own.sizes for own in self.contests)
        return cost


def _is_falling(counts: Floats) -> Flags:
    """Whether these splits have helped, or there have not been so many yet."""
    falling: Flags = counts[-1] < 0.8 * counts[0]
    return falling


def cheapest(levels: list[Level], leaves: list[Flags]) -> list[Flags]:
    """The leaves, with a box in place of those within it wherever it is cheaper to solve whole."""
    wholes: list[Flags] = []
    below: tuple[Level, Floats] | None = None
    for level, is_leaf in zip(levels[::-1], leaves[::-1], strict=True):
        whole, parts = level.cost_whole(), np.zeros(len(is_leaf))
        if below:
            parts += np.bincount(below[0].squares.rows, below[1], len(is_leaf))
        wholes.append(is_leaf | (whole < parts))
        below = (
            level,
            np.where(is_leaf, np.minimum(whole, level.cost_by_cuts()), np.minimum(whole, parts)),
        )
    chosen, is_open = [], np.ones(1, bool)
    for level, is_whole in zip(levels, wholes[::-1], strict=True):
        is_open = is_open[level.squares.rows]
        chosen.append(is_open & is_whole)
        is_open &= ~is_whole
    return chosen
