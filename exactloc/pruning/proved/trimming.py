"""Where all the weight is at one end of the order, drop the sites that cannot be at that end.

That needs no sorting. The *leader* is the site that is at that end at the box's centre. If it has
enough inhabitants to take all the weight, then a site that is surely behind it has none.
"""

import numpy as np

from exactloc.boxes.arrays import Counts, Flags
from exactloc.pruning.proved.contests import Block, Contests
from exactloc.pruning.proved.float_weights import Settlement
from exactloc.pruning.proved.squares import Squares

_WORTH_TRIMMING = 32


def is_trimmable(contests: Contests) -> bool:
    """Whether, in some box, one site at an end of the order could take all the weight."""
    near_is_zero, far_is_zero = contests.criterion.weights.zero_ends
    if near_is_zero == far_is_zero:
        return False
    weighted = contests.lengths.sum(axis=1) - contests.lengths[:, _zero_run(contests)]
    return bool(weighted.min() <= contests.criterion.sites.population.max())


def trimmed(contests: Contests, squares: Squares) -> tuple[Contests, Squares]:
    """Contests for these squares, and the squares with their rows in those."""
    is_long = contests.unsettled.sizes[squares.rows].mean() >= _WORTH_TRIMMING
    if not (is_long and is_trimmable(contests)):
        return contests, squares
    blocks = contests.blocks(squares.rows)
    settlements = [(block, _trim(contests, squares.some(block.boxes), block)) for block in blocks]
    return contests.after(squares, settlements), squares._replace(rows=np.arange(len(squares.x)))


def _zero_run(contests: Contests) -> int:
    """The index of the run at the end that has no weight."""
    _, far_is_zero = contests.criterion.weights.zero_ends
    return -1 if far_is_zero else 0


def _trim(contests: Contests, squares: Squares, block: Block) -> Settlement:
    lengths, zero_run = contests.lengths[squares.rows], _zero_run(contests)
    weighted: Counts = lengths.sum(axis=1) - lengths[:, zero_run]
    leader_people, is_behind = _behind_the_leader(contests, squares, block)
    remaining = np.where(is_behind & (leader_people >= weighted[:, None]), 0, block.people)
    lengths[:, zero_run] = remaining.sum(axis=1) - weighted
    nothing = np.zeros(0, np.intp)
    return Settlement(nothing, nothing, nothing, nothing, np.zeros(0), lengths, remaining)


def _behind_the_leader(contests: Contests, squares: Squares, block: Block) -> tuple[Counts, Flags]:
    """The leader's inhabitants, and which sites are behind it all over the box."""
    sites = contests.criterion.sites
    _, nearest_leads = contests.criterion.weights.zero_ends
    view = sites.seen_from(squares, block.sites)
    lag = view.distances if nearest_leads else -view.distances
    leader = np.arange(len(lag))[:, None], lag.argmin(axis=1)[:, None]
    swing = view.reach * np.abs(view.slopes - view.slopes[:, *leader]).sum(axis=0)
    if bends := sites.bends_in(squares, block.sites):  # the nearer of the two may be lifted
        swing += bends.lift[leader] if nearest_leads else bends.lift
    return block.people[leader], lag - lag[leader] > swing + 2 * view.allowance[:, None]
