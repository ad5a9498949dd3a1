"""A criterion's weights, one for each inhabitant from the nearest to the farthest.

They are held as a few arithmetic runs, so a million inhabitants cost no more than their towns.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from itertools import accumulate, chain, pairwise
from typing import NamedTuple

from gmpy2 import mpq

from exactloc.exact.quadratic import Exact
from exactloc.exact.surd import ZERO, floor


class Run(NamedTuple):
    """The `length` weights first, first + step, first + 2·step, ..."""

    length: int
    first: mpq
    step: mpq = ZERO

    @property
    def ends(self) -> tuple[mpq, mpq]:
        """The first weight and the last."""
        return self.first, self.first + self.step * (self.length - 1)

    def negated(self) -> Run:
        return Run(self.length, -self.first, -self.step)

    def total(self, count: int) -> mpq:
        """The sum of the first `count`."""
        return self.first * count + self.step * (count * (count - 1) // 2)


def of_one_sign(run: Run) -> list[Run]:
    """The run, cut in two if it passes zero."""
    first, last = run.ends
    if first * last >= 0:
        return [run]
    count = floor(-first / run.step) + 1
    return [
        Run(count, first, run.step),
        Run(run.length - count, first + count * run.step, run.step),
    ]


class Weights:
    """The paper's α₁, α₂, ..., with the sum of any stretch of them in logarithmic time."""

    def __init__(self, runs: Iterable[Run]) -> None:
        self.runs: list[Run] = []
        for run in runs:
            if self.runs and not run.step and self.runs[-1][1:] == run[1:]:
                self.runs[-1] = Run(self.runs[-1].length + run.length, run.first)
            elif run.length:
                self.runs.append(run)
        self.starts = [0, *accumulate(run.length for run in self.runs)]
        sums = [ZERO, *accumulate(run.total(run.length) for run in self.runs)]
        self.total = sums[-1]
        """The paper's A."""
        self._sums = dict(zip(self.starts, sums, strict=True))

    @property
    def are_equal(self) -> bool:
        return len(self.runs) == 1 and not self.runs[0].step

    @property
    def rises(self) -> bool:
        """Whether no weight is below the one before. The ordered sum is then the greatest of
        the weighted sums over all orders of the sites.
        """
        ends = [weight for run in self.runs for weight in run.ends]
        return all(earlier <= later for earlier, later in pairwise(ends))

    def cumulative(self, count: int) -> mpq:
        """The sum of the weights of the `count` nearest inhabitants."""
        if count not in self._sums:
            index = bisect_right(self.starts, count) - 1
            start = self.starts[index]
            self._sums[count] = self._sums[start] + self.runs[index].total(count - start)
        return self._sums[count]

    def share(self, ahead: int, population: int) -> mpq:
        """The weight of a site with this population when `ahead` inhabitants are nearer."""
        return self.cumulative(ahead + population) - self.cumulative(ahead)

    def between(self, start: int, end: int) -> Weights:
        """The weights of the inhabitants from position `start` up to `end`."""
        runs = []
        for index in range(bisect_right(self.starts, start) - 1, bisect_left(self.starts, end)):
            (_, first, step), low = self.runs[index], max(start, self.starts[index])
            length = min(end, self.starts[index + 1]) - low
            runs.append(Run(length, first + step * (low - self.starts[index]), step))
        return Weights(runs)

    def by_sign(self) -> tuple[Weights, Weights]:
        """Two lists with no negative weight, of which these are the first less the second."""
        above: list[Run] = []
        below: list[Run] = []
        for length, first, step in chain.from_iterable(map(of_one_sign, self.runs)):
            is_negative = min(Run(length, first, step).ends) < 0
            above.append(Run(length, ZERO) if is_negative else Run(length, first, step))
            below.append(Run(length, -first, -step) if is_negative else Run(length, ZERO))
        return Weights(above), Weights(below)

    def terms(self, distances: Iterable[tuple[Exact, int]]) -> Iterator[Exact]:
        """Those of the ordered sum. Each distance comes with its population, the nearest first."""
        ahead = 0
        for distance, population in distances:
            if share := self.share(ahead, population):
                yield share * distance
            ahead += population

    def ordered_sum(self, distances: Iterable[tuple[mpq, int]]) -> mpq:
        return sum(self.terms(distances), ZERO)

    def negated(self) -> Weights:
        return Weights(run.negated() for run in self.runs)

    def sizes(self) -> Weights:
        """Each weight without its sign."""
        runs = chain.from_iterable(map(of_one_sign, self.runs))
        return Weights(run.negated() if min(run.ends) < 0 else run for run in runs)

    @property
    def only_rank(self) -> int | None:
        """That of the one inhabitant who counts, if only one does."""
        runs = zip(self.starts, self.runs, strict=False)
        counting = [(start, run) for start, run in runs if run.first or run.step]
        if len(counting) != 1:
            return None
        start, run = counting[0]
        return start if run.length == 1 else None

    @property
    def is_never_negative(self) -> bool:
        """Whether the ordered sum is not, for any distances: no last few weights sum below 0."""
        counts = accumulate(run.length for own in self.runs for run in of_one_sign(own))
        return self.total >= 0 and all(self.cumulative(count) <= self.total for count in counts)

    def __eq__(self, other: object) -> bool:
        """Between the starts of runs the sums are quadratic, so three counts there decide."""
        if not isinstance(other, Weights):
            return NotImplemented
        marks = sorted({*self.starts, *other.starts})
        counts = (*marks, *(min(mark + 1, marks[-1]) for mark in marks))
        return self.starts[-1] == other.starts[-1] and all(
            self.cumulative(count) == other.cumulative(count) for count in counts
        )

    def __iter__(self) -> Iterator[mpq]:
        return (first + step * i for length, first, step in self.runs for i in range(length))
