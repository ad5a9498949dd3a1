"""Feasible points found along the way, against which boxes are discarded.

Each class takes ceilings on the points' values, and floors on boxes, with a row for each criterion.
A box is beaten only if a point is strictly below it, so that ties always survive.
"""

from collections.abc import Sequence

import numpy as np

from exactloc.boxes.arrays import Flags, Floats
from exactloc.boxes.dominance import any_is_below
from exactloc.boxes.staircase import Ranges, Staircase
from exactloc.pruning.proved import allowances

_MOST_KEPT = 1_500
_MOST_CORNERS = 1_000


class FewIncumbents:
    """For one or two criteria. One criterion is both the first and the last."""

    def __init__(self) -> None:
        self._steps = Staircase()

    def add(self, ceilings: Floats) -> None:
        self._steps.add(ceilings[0], ceilings[-1])

    def beat(self, floors: Floats) -> Flags:
        return self._steps.is_below(floors[0], floors[-1])

    def beat_blends(self, floors: Floats, weight: Floats, blend_floor: Floats) -> Flags:
        """Whether all values above the floors, with λ·F + G at least its floor, are beaten.

        Values that no point beats are at or below an outer corner of the staircase in both
        criteria. Only the corners that are at or above the floors can have such values of the box.
        """
        fs, gs = self._steps.outer_corners()
        ranges = Ranges.at_or_above(fs, gs, floors[0], floors[1])
        beaten: Flags = ranges.counts == 0
        for boxes, owners, corners, heads in ranges.batches(_MOST_CORNERS):
            f, g = weight[owners] * fs[corners], gs[corners]
            heights = f + g + allowances.for_corner(f, g)
            beaten[boxes] = np.maximum.reduceat(heights, heads) < blend_floor[boxes]
        return beaten


class ManyIncumbents:
    """For any number. It keeps a spread of the points, which can only cost time."""

    def __init__(self, criteria: int) -> None:
        self._ceilings: Floats = np.empty((criteria, 0))

    def add(self, ceilings: Floats) -> None:
        ceilings = np.hstack([self._ceilings, ceilings[:, ~self.beat(ceilings)]])
        self._ceilings = ceilings[:, :: 1 + ceilings.shape[1] // (2 * _MOST_KEPT)]
        self._ceilings = self._ceilings[:, ~self.beat(self._ceilings)]

    def beat(self, floors: Floats) -> Flags:
        return any_is_below(self._ceilings, floors, strictly=True)


class FeasibleIncumbent:
    """For the first criterion, among the points that surely keep the others in bounds."""

    def __init__(self, bounds: Sequence[float]) -> None:
        self._bounds, self._best = np.array(bounds)[:, None], np.inf

    def add(self, ceilings: Floats) -> None:
        is_within = (ceilings[1:] <= self._bounds).all(axis=0)
        self._best = ceilings[0, is_within].min(initial=self._best)

    def beat(self, floors: Floats) -> Flags:
        beaten: Flags = self._best < floors[0]
        return beaten
