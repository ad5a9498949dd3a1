"""The weight that falls to each site, given the positions that its inhabitants have in the order.

Positions count inhabitants from 0, and are whole numbers that are held exactly. `starts` has a row
for each box, with the position at which each run of weights starts there, and then the last's end.
"""

from collections.abc import Sequence
from itertools import accumulate
from typing import Any

import numpy as np
from gmpy2 import mpq

from exactloc.boxes.arrays import Counts
from exactloc.exact.reals import Precision, Reals
from exactloc.exact.surd import ZERO
from exactloc.model.weights import Run

FEW_RUNS = 8
"""Up to so many are taken one by one. More come only from a list of weights, and are tabled."""


class Shares:
    """For weights on given runs. If `is_exact`, there are too many inhabitants for doubles to
    count, so a share is worked out in rationals and only then rounded."""

    def __init__(self, runs: Sequence[Run], precision: Precision, is_exact: bool) -> None:
        self._precision = precision
        self.has_positive = any(max(run.ends) > 0 for run in runs)
        self.has_negative = any(min(run.ends) < 0 for run in runs)
        self._table: Reals | None = None
        if len(runs) > FEW_RUNS:
            weights = (first for length, first, _ in runs for _ in range(length))
            self._table = precision.array([ZERO, *accumulate(weights)])

        def rounded(weight: mpq) -> Any:
            return weight if is_exact else precision.of(weight)

        self._runs = [
            (index, rounded(first), rounded(step / 2))
            for index, (_, first, step) in enumerate(runs)
            if first or step
        ]

    def of(self, starts: Counts, begins: Counts, ends: Counts) -> Reals:
        """The sum of the weights from each begin up to its end."""
        if self._table is not None:
            shares: Reals = self._table.take(ends) - self._table.take(begins)
            return shares
        total: Any = np.zeros(ends.shape, np.int64)
        for index, first, half_step in self._runs:
            start, end = starts[:, index, None], starts[:, index + 1, None]
            low = np.minimum(np.maximum(begins, start), end)
            high = np.minimum(np.maximum(ends, start), end)
            mean = first + half_step * (low + high - 2 * start - 1) if half_step else first
            total = total + (high - low) * mean
        return (
            total if total.dtype == self._precision.dtype == float else self._precision.array(total)
        )


def positions(distances: Reals, people: Counts) -> tuple[Counts, Counts]:
    """Where each site's inhabitants begin and end, when the sites are sorted by these distances.

    The two arrays may have shapes that broadcast together.
    """
    order = distances.argsort(axis=-1)
    order, people = np.broadcast_arrays(order, people)
    rows = np.arange(0, order.size, order.shape[-1]).reshape(*order.shape[:-1], 1)
    flat = order + rows
    ends = np.empty(order.shape, people.dtype)
    ends.put(flat, people.take(flat).cumsum(axis=-1))
    return ends - people, ends
