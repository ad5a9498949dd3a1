"""Narrowing the enclosure of a Pareto set until it meets its aims, or the work runs out.

The third promise needs two margins that add up to the slack, so each gets about half of it.
"""

from collections.abc import Callable
from itertools import count

import numpy as np

from exactloc.boxes.arrays import Flags, Floats, Indices
from exactloc.boxes.dominance import any_is_below
from exactloc.enclosing.proved.frontier import Frontier
from exactloc.enclosing.proved.margins import are_beaten, are_unbeaten
from exactloc.enclosing.strategy.effort import Effort
from exactloc.progress import track

SAFETY = 31 / 32
SHORTFALL = 1 / 2
_FINEST_ON_A_PLATEAU = 2.0**-9
_PAIRS_IN_A_UNIT = 2_000_000


def narrow(frontier: Frontier, aims_for: Callable[[Floats], Floats], effort: Effort) -> None:
    """`aims_for` gives the slack that is wanted, from the values of the known points."""
    settled = 0
    """So many of the first boxes were good enough when they were last looked at."""
    for _ in track(count(), "bounds", 16):
        frontier.slack = aims_for(frontier.ceilings)
        if frontier.has_plateaus:  # a plateau's edge would otherwise be followed
            frontier.discard()
            settled = 0
        wanted = _failing(frontier, np.arange(settled, frontier.plots.count), effort)
        if not len(wanted):
            frontier.discard()
            wanted = _failing(frontier, np.arange(frontier.plots.count), effort)
        if not len(wanted):
            return
        chosen = effort.splittable(frontier.survey, frontier.plots, wanted)
        if not len(chosen):
            return
        waiting = wanted[len(chosen) :]
        first_open = waiting.min() if len(waiting) else frontier.plots.count
        settled = int(first_open - (chosen < first_open).sum())
        frontier.split(chosen)


def _are_wide_on_a_plateau(frontier: Frontier, boxes: Indices) -> Flags:
    """Such a box may keep the promises, though a known point ties with it on one criterion and is
    much better than its centre on the rest. Most of its parts can be discarded."""
    is_wide = np.zeros(len(boxes), bool)
    for q, tie in enumerate(frontier.ties):
        limits = frontier.at_centres[:, boxes] - frontier.slack[:, None]
        limits[q] = frontier.lows.each[q, boxes] + tie
        is_wide |= any_is_below(frontier.ceilings, limits, strictly=False)
    return np.array(is_wide & (frontier.plots.squares.half[boxes] > _FINEST_ON_A_PLATEAU), bool)


def _failing(frontier: Frontier, boxes: Indices, effort: Effort) -> Indices:
    """Those of the boxes that need splitting and can be split, the largest first."""
    survey, points, slack = frontier.survey, frontier.ceilings, frontier.slack
    part, rest = SHORTFALL, (SAFETY - SHORTFALL) * slack
    lows = frontier.lows.some(boxes)
    is_failing = ~are_beaten(points, lows, part * slack)
    effort.spent += points.size * len(boxes) / _PAIRS_IN_A_UNIT

    doubtful = np.flatnonzero(~is_failing)
    doubtful = doubtful[~are_unbeaten(points, frontier.highs.some(boxes[doubtful]), rest)]
    doubtful = doubtful[~are_beaten(points, lows.some(doubtful))]
    if len(rough := boxes[doubtful][~frontier.is_tight[boxes[doubtful]]]):
        effort.spend_on_sites(survey, survey.sites_in(frontier.plots)[rough].sum())
        frontier.tighten_highs(rough)
    is_failing[doubtful] = ~are_unbeaten(points, frontier.highs.some(boxes[doubtful]), rest)

    if frontier.has_plateaus:
        is_failing |= _are_wide_on_a_plateau(frontier, boxes)

    squares = frontier.plots.squares
    failing = boxes[is_failing & squares.can_be_split(survey.precision)[boxes]]
    ordered: Indices = failing[(-squares.half[failing]).argsort(kind="stable")]
    return ordered
