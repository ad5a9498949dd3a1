"""The slack within which a frontier keeps the second and the third promise.

Let every box be beaten within the margin s by the known points. Each feasible y is at or above an
efficient point, which is in a box. So some known point is below F(y) + s. That is the second
promise, and it holds in the same way for any shorter list. If y were below F(x) - (s + t), that
known point would be below F(x) - t. So the third holds if every box and listed point is unbeaten by
the margin t.
"""

from collections.abc import Callable

import numpy as np

from exactloc.boxes.arrays import Flags, Floats, Indices
from exactloc.enclosing.proved.frontier import Frontier
from exactloc.enclosing.proved.margins import Lows, are_beaten, are_unbeaten

_HALVINGS = 7


def none_dominating(frontier: Frontier, listed: Indices) -> Indices:
    """Some of these known points, each of which is surely below each other one on some
    criterion."""
    pairs = zip(frontier.survey.criteria, frontier.allowance, strict=True)
    doubt = np.array([[2 * float(own.allowance) + 3 * rounding] for own, rounding in pairs])
    """A value is no more than this below its ceiling."""
    values = np.ascontiguousarray(frontier.ceilings[:, listed])
    floors = values - doubt
    is_kept = np.ones(len(listed), bool)
    for index in (-values.sum(axis=0)).argsort(kind="stable").tolist():
        may_dominate = is_kept & (floors <= values[:, index, None]).all(axis=0)
        may_dominate[index] = False
        is_kept[index] = not may_dominate.any()
    return listed[is_kept]


def slack_kept(frontier: Frontier, listed: Indices) -> Floats:
    """For each criterion. `listed` must rise, and not be empty."""
    points, slack, lows = frontier.ceilings, frontier.slack, frontier.lows
    highs = frontier.highs.followed_by(Lows.without_a_blend(-points[:, listed]))
    second = _least_share(lambda own, t: are_beaten(points[:, listed], own, t * slack), lows)
    third = _least_share(lambda own, t: are_beaten(points, own, t * slack), lows)
    third += _least_share(lambda own, t: are_unbeaten(points, own, t * slack), highs)
    kept: Floats = max(second, third) * slack + frontier.allowance
    return kept


def _least_share(holds: Callable[[Lows, float], Flags], boxes: Lows) -> float:
    """About the least t for which something holds of every box. What holds for a t does for
    more."""
    low, high = 0.0, 1.0
    while not (is_met := holds(boxes, high)).all():
        boxes, low, high = boxes.some(~is_met), high, 2 * high
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        if (is_met := holds(boxes, middle)).all():
            high = middle
        else:
            boxes, low = boxes.some(~is_met), middle
    return high
