"""What the search's steps count for, in units of the work limit."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from exactloc.boxes.arrays import Indices
from exactloc.boxes.budget import Budget
from exactloc.boxes.clipped_region import ClippedRegion

if TYPE_CHECKING:
    from exactloc.pruning.proved.contests import Contests

# How many of each make one unit.
_BOXES_BOUNDED = 8
_SITES_BOUNDED = 2000
_EDGES_CLIPPED = 50
_SITES_IN_USE = 30
_SITES_STORED = 100
_SITES_IN_A_PATCH = 10


class Meter:
    """Each method may raise LimitError, and does nothing else that the search can see."""

    def __init__(self, budget: Budget) -> None:
        self._budget = budget

    def bounding(self, contests: Sequence[Contests], rows: Indices) -> None:
        work = len(rows) * len(contests) // _BOXES_BOUNDED
        work += _sites_in(contests, rows) // _SITES_BOUNDED
        self._budget.spend(work, _in_use(contests, rows))

    def glancing(self, contests: Contests, rows: Indices) -> None:
        self._budget.spend(_sites_in([contests], rows) // _SITES_BOUNDED)

    def clipping(self, region: ClippedRegion) -> None:
        self._budget.spend(1 + len(region.boundary) // _EDGES_CLIPPED)

    def settling(self, contests: Sequence[Contests], rows: Indices) -> None:
        self._budget.spend(0, _in_use(contests, rows))

    def finishing(self, chosen: Sequence[tuple[Sequence[Contests], Indices]]) -> None:
        """These rows are about to become exact patches."""
        size = sum(
            2 * len(rows) + _sites_in(own, rows) // _SITES_IN_A_PATCH for own, rows in chosen
        )
        stored = max((_stored(own) for own, _ in chosen), default=0)
        self._budget.spend(0, size + stored // _SITES_STORED)


def _sites_in(contests: Sequence[Contests], rows: Indices) -> int:
    """How many are not yet in the form in these boxes, over all the criteria."""
    return sum(int((own.unsettled.sizes + own.waiting.sizes)[rows].sum()) for own in contests)


def _in_use(contests: Sequence[Contests], rows: Indices) -> int:
    return _sites_in(contests, rows) // _SITES_IN_USE + _stored(contests) // _SITES_STORED


def _stored(contests: Sequence[Contests]) -> int:
    """How many entries these contests and those before them have in their lists."""
    total = 0
    for own in contests:
        while True:
            total += int(own.unsettled.starts[-1] + own.waiting.starts[-1])
            if own.ancestry is None:
                break
            total += int(own.ancestry.taken.starts[-1])
            own = own.ancestry.before
    return total
