"""How much exact work each box of a level would be, and whether splitting is making it less."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from exactloc.boxes.arrays import Flags, Floats, sums_by
from exactloc.pruning.proved.contests import Contests
from exactloc.pruning.proved.level import Level

COST_OF_A_BOX = 0.5
"""Of bounding it. The unit of these costs is about 40 microseconds."""

_ANCESTORS = 8
_MOST_SIDE_BY_SIDE = 100
"""More bisectors than this are likely to be a whole narrow bundle, in which most do cross."""
_CROSSINGS, _FEWEST_CROSSINGS = 4, 0.01


class Crowding(NamedTuple):
    """Each array has a row for each of a box's last ancestors, and then one for the box."""

    cuts: Floats
    """How many bisectors and rays could matter. A ray counts twice, since the exact work starts
    afresh beyond it."""
    edges: Floats
    """How many edges of the boundary there are."""
    unsettled: Floats
    """How many sites are, in the box itself."""
    depth: int

    @staticmethod
    def unknown() -> Crowding:
        counts = np.full((_ANCESTORS, 1), np.inf)
        return Crowding(counts, counts, np.zeros(1), -1)

    def followed_by(self, level: Level) -> Crowding:
        parents = level.squares.rows
        cuts = level.pairs + 2 * sum(_rays(level, contests) for contests in level.contests)
        edges = [len(region.boundary) for region in level.regions]
        return Crowding(
            np.vstack([self.cuts[1:, parents], cuts]),
            np.vstack([self.edges[1:, parents], edges]),
            np.sum([contests.unsettled.sizes for contests in level.contests], axis=0),
            self.depth + 1,
        )

    def cost_whole(self, crossing: Floats | float = 1.0) -> Floats:
        """Of solving each box with all its bisectors. They cross so often, for 1 as at random."""
        cuts, edges = self.cuts[-1], self.edges[-1]
        crossing = np.where(cuts <= _MOST_SIDE_BY_SIDE, crossing, 1)
        cost: Floats = 10 + cuts * (2 + crossing * cuts / 4) + edges * (5 + cuts / 4)
        return cost

    def cost_by_cuts(self) -> Floats:
        """Of solving it by the exact cuts, where few of its bisectors matter or many meet."""
        cost: Floats = 400 + 40 * self.edges[-1] + 60 * self.unsettled
        return cost


def is_falling(counts: Floats) -> Flags:
    """Whether these splits have helped, or there have not been so many yet."""
    falling: Flags = counts[-1] < 0.8 * counts[0]
    return falling


def crossing_in(level: Level) -> Floats:
    """For each box, about how often its bisectors cross. Sites that are nearly on a line, as two
    far villages are, have bisectors that are nearly parallel."""
    count = len(level.regions)
    thickness = np.zeros(count)
    for contests in level.contests:
        boxes, sites, *_ = contests.unsettled.in_rows(np.arange(count))
        points = contests.criterion.sites.points.take(sites, axis=1)
        middles = sums_by(boxes, count, points) / np.maximum(contests.unsettled.sizes, 1)
        x, y = points - middles[:, boxes]
        xx, xy, yy = sums_by(boxes, count, np.array([x * x, x * y, y * y]))
        own = np.sqrt(np.maximum(xx * yy - xy * xy, 0)) / np.maximum(xx + yy, 1e-300)
        thickness = np.maximum(thickness, own)
    return np.array((_CROSSINGS * thickness).clip(_FEWEST_CROSSINGS, 1))


def _rays(level: Level, contests: Contests) -> Floats:
    """How many may cross each box, from the sites that are not yet in its form."""
    sites, count = contests.criterion.sites, len(level.regions)
    rays = np.zeros(count)
    if sites.distance.has_rays:
        for lists in (contests.unsettled, contests.waiting):
            boxes, own, *_ = lists.in_rows(np.arange(count))
            if len(boxes) and (bends := sites.bends_in(level.squares.some(boxes), own[:, None])):
                rays += np.bincount(boxes, bends.rays[:, 0], count)
    return rays
