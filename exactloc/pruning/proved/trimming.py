"""Where all the weight is on the nearest or the farthest site, drop those that cannot be it.

That needs no sorting: each is compared with the one that is so at the box's centre.
"""

from collections.abc import Iterator

import numpy as np

from exactloc.boxes.arrays import Counts
from exactloc.pruning.proved.contests import Block, Contests
from exactloc.pruning.proved.float_weights import Settlement
from exactloc.pruning.proved.squares import Squares

_WORTH_TRIMMING = 32


def trimmed(contests: Contests, squares: Squares) -> tuple[Contests, Squares]:
    if contests.sizes[squares.rows].mean() < _WORTH_TRIMMING or not contests.is_trimmable:
        return contests, squares
    end = -1 if contests.criterion.weights.zero_ends[1] else 0
    lengths = contests.lengths[squares.rows]
    weighted = lengths.sum(axis=1) - lengths[:, end]
    settlements = list(_trim(contests, squares, end, weighted))
    return contests.after(squares, settlements), squares._replace(rows=np.arange(len(lengths)))


def _trim(
    contests: Contests, squares: Squares, end: int, weighted: Counts
) -> Iterator[tuple[Block, Settlement]]:
    nothing = np.zeros(0, np.intp)
    for block in contests.blocks(squares.rows):
        boxes = squares.some(block.boxes)
        distances, slopes, slack, reach = contests.criterion.sites.seen_from(boxes, block.sites)
        signed = distances if end else -distances
        pivot = np.arange(len(slack))[:, None], signed.argmin(axis=1)[:, None]
        swing = reach * np.abs(slopes - slopes[:, *pivot]).sum(axis=0)
        if bends := contests.criterion.sites.bends_in(boxes, block.sites):
            swing += bends.lift[pivot] if end else bends.lift
        is_behind = signed - signed[pivot] > swing + 2 * slack[:, None]
        remaining = block.people * ~(
            is_behind & (block.people[pivot] >= weighted[block.boxes, None])
        )
        lengths = contests.lengths[boxes.rows]
        lengths[:, end] = remaining.sum(axis=1) - weighted[block.boxes]
        yield block, Settlement(nothing, nothing, nothing, nothing, np.zeros(0), lengths, remaining)
