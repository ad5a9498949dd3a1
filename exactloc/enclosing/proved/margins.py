"""How the values on boxes stand beside those of known feasible points.

Everything here is in doubles, and only the points' ceilings are used. Points are indexed by
criterion and point. For two criteria they must be a staircase: the first rising, the second
falling.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from exactloc.boxes.arrays import Flags, Floats, Indices
from exactloc.boxes.dominance import any_is_below
from exactloc.boxes.staircase import Ranges

BEYOND = 2.0**700
"""It stands for infinity, which a weight of 0 could not multiply."""


class Lows(NamedTuple):
    """What some functions are at least, at the feasible points of boxes, which are the last
    index."""

    each: Floats
    weights: Floats
    """Of a blend, summing to 1. Only for two criteria does it say anything."""
    blend: Floats

    @staticmethod
    def without_a_blend(each: Floats) -> Lows:
        return Lows(each, np.full(each.shape, 1 / len(each)), np.full(each.shape[1], -BEYOND))

    def some(self, which: Indices | Flags) -> Lows:
        return Lows._make(array[..., which] for array in self)

    def followed_by(self, other: Lows) -> Lows:
        return Lows._make(np.concatenate(pair, axis=-1) for pair in zip(self, other, strict=True))


def are_beaten(points: Floats, lows: Lows, margin: Floats | float = 0) -> Flags:
    """True only if, for each feasible x of a box, some point is below F(x) + margin on every
    criterion.

    With two criteria, the values that no point is below are those at or below an outer corner of
    the staircase. So it is enough that no corner, less the margin, meets the box's three lower
    bounds.
    """
    lowered = points - np.reshape(margin, (-1, 1))
    if len(points) != 2:
        return any_is_below(lowered, lows.each, strictly=True)
    corners = np.array([np.append(lowered[0], BEYOND), np.append(BEYOND, lowered[1])])
    return ~_any_meets(corners, lows)


def are_unbeaten(points: Floats, highs: Lows, margin: Floats) -> Flags:
    """True only if no point is below F(x) - margin on every criterion, for any feasible x of a box.

    `highs` are lower bounds on -F. Such a point, raised by the margin and negated, would meet them.
    """
    raised = points + margin[:, None]
    if len(points) != 2:
        return ~any_is_below(raised, -highs.each, strictly=False)
    return ~_any_meets(-raised[:, ::-1], highs)


def _any_meets(points: Floats, lows: Lows) -> Flags:
    """Whether any of some points, whose first values rise and second fall, meets a box's bounds."""
    (fs, gs), (f_weight, g_weight) = points, lows.weights
    meets = np.zeros(len(lows.blend), bool)
    for boxes, owners, at, heads in Ranges.at_or_above(fs, gs, *lows.each).batches():
        blends = f_weight[owners] * fs[at] + g_weight[owners] * gs[at]
        meets[boxes] = np.maximum.reduceat(blends, heads) >= lows.blend[boxes]
    return meets
