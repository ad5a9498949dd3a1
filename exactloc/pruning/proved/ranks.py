"""The ranks that sites can have in many boxes, each row being in the order at its box's centre.

Two sites differ by an affine function, which can change sign in a box only if their distances at
the centre are close. Where few are that close, each such pair is tested. Otherwise each site gets
an interval, as wide as its slope differs from the mean slope, and the intervals' ends are sorted.
"""

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from exactloc.boxes.arrays import Counts, Flags, Floats, Indices, dot
from exactloc.pruning.proved.float_sites import Bends, View
from exactloc.pruning.proved.float_weights import Ranks, StepWeights

_MOST_NEIGHBOURS = 32


class Pairs(NamedTuple):
    """The sites that may change places, by their positions in the flattened arrays."""

    nearer: Indices
    farther: Indices
    boxes: Indices
    steps: Floats
    """The farther one's slopes less the nearer one's."""


class Ranking:
    def __init__(self, view: View, people: Counts, bends: Bends | None) -> None:
        self._view, self._people = view, people
        self._tops = view.distances + bends.lift if bends else view.distances
        """With these in place of the distances at the centre, the forms are upper bounds."""
        self.mean: Floats = view.slopes.mean(axis=2)
        self.offsets: Floats = np.abs(view.slopes - self.mean[:, :, None])
        self._swing = view.reach * self.offsets.sum(axis=0) + view.allowance[:, None]
        """How far each distance can move in the box, beyond what the mean slope moves all."""
        self.pairs = self._pairs()
        """None if there are too many to list."""
        self.ranks = self._ranks_from(self.pairs) if self.pairs else self._ends.ranks()

    def _pairs(self) -> Pairs | None:
        """Two sites can tie only if their slopes can close the gap that they have at the centre."""
        if (close := self._close_pairs()) is None:
            return None
        (nearer, farther), view = close, self._view
        boxes, slopes = nearer // self._people.shape[1], view.slopes.reshape(2, -1)
        steps = slopes.take(farther, axis=1) - slopes.take(nearer, axis=1)
        swing = view.reach * np.abs(steps).sum(axis=0) + 2 * view.allowance[boxes]
        tied = np.flatnonzero(view.distances.take(farther) - self._tops.take(nearer) <= swing)
        return Pairs(nearer[tied], farther[tied], boxes[tied], steps.take(tied, axis=1))

    def _close_pairs(self) -> tuple[Indices, Indices] | None:
        """Those whose gap is within twice the greatest swing. Rows are sorted, so if the site that
        is `lag` places on is too far, so are all after it."""
        count, width = self._people.shape
        distances = np.where(self._people > 0, self._view.distances, np.nan)  # close to nothing
        limits = self._tops + 2 * self._swing.max(axis=1, keepdims=True)

        def any_is_close(lag: int) -> bool:
            return bool((distances[:, lag:] <= limits[:, :-lag]).any())

        lag = min(width, _MOST_NEIGHBOURS)
        if any_is_close(lag):
            return None
        while lag > 3 and not any_is_close(lag // 2):
            lag //= 2
        following = np.hstack([distances[:, 1:], np.full((count, lag), np.nan)])
        is_close = sliding_window_view(following, lag, axis=1) <= limits[:, :, None]
        nearer, skipped = np.divmod(np.flatnonzero(is_close), lag)
        return nearer, nearer + skipped + 1

    def _ranks_from(self, pairs: Pairs) -> Ranks:
        """Each site may overtake all its nearer partners, or fall behind all its farther ones."""
        people = self._people
        last = people.cumsum(axis=1)
        first = last - people
        np.subtract.at(first.reshape(-1), pairs.farther, people.take(pairs.nearer))
        np.add.at(last.reshape(-1), pairs.nearer, people.take(pairs.farther))
        return Ranks(first, last, people)

    @cached_property
    def _ends(self) -> "_Ends":
        return _Ends(self._view.distances - self._swing, self._tops + self._swing, self._people)

    def count_among(self, unsettled: Flags) -> Floats:
        """About how many pairs of these sites can change places, in each box."""
        if self.pairs:
            both = unsettled.take(self.pairs.nearer) & unsettled.take(self.pairs.farther)
            both &= self.pairs.steps.any(axis=0)  # a tie on a whole area makes no cut
            return np.bincount(self.pairs.boxes[both], minlength=len(unsettled)).astype(float)
        count = unsettled.sum(axis=1)
        pairs: Floats = np.minimum(dot(self._ends.overlaps(), unsettled), count * (count - 1)) / 2
        return pairs

    def least(self, weights: StepWeights, lengths: Counts) -> Floats:
        """A lower bound on the ordered sum, less the part that has the mean slope.

        The k-th distance is between the k-th of the sites' lower and of their upper bounds.
        """
        return self._ends.least(weights, lengths)


class _Ends:
    """The ends of the sites' intervals, in rising order. They are widened, so ties do no harm.

    At each end, `_opened` counts the inhabitants whose intervals have begun, and `_closed` those
    whose intervals are over. The closed ones at a site's low end are surely nearer than it, and
    only the opened ones at its high end can be.
    """

    def __init__(self, lows: Floats, highs: Floats, people: Any) -> None:
        self._people, width = people, lows.shape[1]
        both = np.hstack([lows, highs])
        order = both.argsort(axis=1)
        self._is_high = order >= width
        crowds = np.take_along_axis(people, np.where(self._is_high, order - width, order), 1)
        self._closed = np.where(self._is_high, crowds, 0).cumsum(axis=1)
        self._opened = crowds.cumsum(axis=1) - self._closed
        self._order = order + np.arange(len(order))[:, None] * 2 * width
        self._values = both.take(self._order)

    def _at_ends(self, at_lows: Any, at_highs: Any) -> list[Any]:
        """For each site, one array's entry at its low end and the other's at its high end."""
        found = np.empty_like(at_lows)
        found.put(self._order, np.where(self._is_high, at_highs, at_lows))
        return np.hsplit(found, 2)

    def ranks(self) -> Ranks:
        first, last = self._at_ends(self._closed, self._opened)
        return Ranks(first, last, self._people)

    def overlaps(self) -> Any:
        closed = self._is_high.cumsum(axis=1)
        first, last = self._at_ends(closed, np.arange(1, closed.shape[1] + 1) - closed)
        return last - first - 1

    def least(self, weights: StepWeights, lengths: Any) -> Floats:
        """With the low ends for weights above 0, and the high ends for those below."""
        above = weights.shares(lengths, self._opened, np.maximum)
        return dot(above + weights.shares(lengths, self._closed, np.minimum), self._values)
