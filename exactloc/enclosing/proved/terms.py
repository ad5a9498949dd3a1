"""A criterion as a sum of terms, each of which has a concave lower bound that is exact at a probe.

*Rising* weights make the ordered sum the greatest over all orders. So it is at least the sum in the
probe's order, in which each site has a fixed share. Positive shares take the function under the
site's distance, and negative shares the function over it.

*Falling* weights make the ordered sum the least over all orders, and so concave in the distances.
If none is negative it rises with each distance, and takes the functions under them. If none is
positive it falls, and takes those over them.

One run of equal weights amid zeros is falling on a *window* of the order. A positive run is so from
its own start on. If the inhabitants who are before that at the probe are left out everywhere, the
k-th of the rest is never farther than the one whose weight it takes. A negative run is falling up
to its own end, and likewise the inhabitants who are beyond that at the probe are left out.
"""

from collections.abc import Sequence
from enum import Enum, auto
from itertools import accumulate, pairwise
from typing import NamedTuple

from gmpy2 import mpq

from exactloc.exact.surd import ZERO
from exactloc.model.weights import Run, Weights

_MOST_WINDOWS = 2


class Trend(Enum):
    RISING = auto()
    FALLING = auto()
    """With one sign, on its window."""


class Term(NamedTuple):
    trend: Trend
    runs: Sequence[Run]
    """As many as the criterion has, and as long."""
    window: tuple[int, int] | None = None
    """The run at which it starts, and the one before which it ends."""


def terms_of(runs: Sequence[Run]) -> list[Term]:
    """No run may have weights of both signs."""
    weights = Weights(runs)
    weighted = [index for index, run in enumerate(runs) if any(run.ends)]
    if not weighted:
        return []
    if weights.rises:
        return [Term(Trend.RISING, runs)]
    if weights.negated().rises:
        return _falling(runs)
    assert not any(run.step for run in runs), "only the mean difference has a slope"
    if len(weighted) <= _MOST_WINDOWS:
        return [_in_a_window(runs, index) for index in weighted]
    rises = (max(after.first - before.first, ZERO) for before, after in pairwise(runs))
    rising = _with_levels(runs, list(accumulate(rises, initial=ZERO)))
    rest = _with_levels(
        runs, [run.first - own.first for run, own in zip(runs, rising, strict=True)]
    )
    return [Term(Trend.RISING, rising), *_falling(rest)]  # it does rise somewhere, or it would fall


def _falling(runs: Sequence[Run]) -> list[Term]:
    """The positive weights come first and the negative last, so each part falls by itself."""
    above = [run if max(run.ends) > 0 else Run(run.length, ZERO) for run in runs]
    below = [run if min(run.ends) < 0 else Run(run.length, ZERO) for run in runs]
    return [Term(Trend.FALLING, part) for part in (above, below) if any(any(r.ends) for r in part)]


def _in_a_window(runs: Sequence[Run], index: int) -> Term:
    weight = runs[index].first
    alone = _with_levels(runs, [weight if i == index else ZERO for i in range(len(runs))])
    return Term(Trend.FALLING, alone, (index, len(runs)) if weight > 0 else (0, index + 1))


def _with_levels(runs: Sequence[Run], levels: Sequence[mpq]) -> list[Run]:
    return [Run(run.length, level) for run, level in zip(runs, levels, strict=True)]
