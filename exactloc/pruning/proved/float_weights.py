"""The weights that are left for the unsettled sites of many boxes, in floats and exactly.

A site whose weight is the same wherever in a box the facility goes is *settled*. Taking it and its
weight out leaves a smaller ordered median problem. Positions count inhabitants, from 0. Every
array has a row for each box, and `lengths` says how many positions each run has left there.

Where there are too many for doubles to count, the same code runs on arrays of ints and rationals,
and only its results are rounded.
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from gmpy2 import mpq

from exactloc.boxes.arrays import Counts, Exacts, Flags, Floats, Indices
from exactloc.model.weights import Run, Weights
from exactloc.pruning.proved import allowances

_FEW_RUNS = 6


class Ranks(NamedTuple):
    """The positions that each site's inhabitants can have in a box, sites in the centre's order."""

    first: Counts
    last: Counts
    """One past the last."""
    people: Counts

    def room(self) -> Counts:
        """The farthest that each site can move from its position at the centre."""
        ends = self.people.cumsum(axis=1)
        room: Counts = np.maximum(ends - self.people - self.first, self.last - ends)
        return room

    def rows(self, which: Indices) -> "Ranks":
        return Ranks(self.first[which], self.last[which], self.people[which])


class Settlement(NamedTuple):
    """What settling takes out: for some sites, by row and column, a weight of `counts` times a
    factor. `factors` says which to `exact_weights`."""

    rows: Indices
    columns: Indices
    counts: Counts
    factors: Counts
    weights: Floats
    lengths: Counts
    remaining: Counts
    """How many of each site's inhabitants are left in the contest."""


class StepWeights:
    """Weights that are constant on each of some runs. Floats are in units of `unit`."""

    def __init__(self, runs: Sequence[Run], kind: Any) -> None:
        self._exact = np.array([run.first for run in runs], object)
        self.lengths = np.array([[run.length for run in runs]], kind)
        self._fraction = mpq(1, math.lcm(*{int(w.denominator) for w in self._exact}))
        self._whole = np.array([int(w / self._fraction) for w in self._exact], object)
        sizes = np.abs(self._exact)
        self.unit = (self.lengths[0].dot(sizes) if kind is object else sizes.max()) or mpq(1)
        self._levels = (self._exact / self.unit).astype(object if kind is object else float)
        self.total_size = float(self.lengths[0].dot(np.abs(self._levels)))
        """W: a bound on the sum of the sizes of the sites' weights."""
        classes: dict[mpq, int] = {mpq(0): 0}
        self._classes = np.array([classes.setdefault(w, len(classes)) for w in self._exact])
        """Runs of equal weight have the same class, and those of no weight have class 0."""
        self.zero_ends = not self._classes[0], not self._classes[-1]
        """Whether the nearest inhabitant has no weight, and whether the farthest has none."""

    def shares(self, lengths: Counts, ends: Counts, part: Any = None) -> Floats:
        """Each site's weight, given where its inhabitants end. `part` may keep one sign only."""
        levels = self._levels if part is None else part(self._levels, 0)
        starts = running(lengths)
        if len(levels) <= _FEW_RUNS:
            total = np.zeros(ends.shape, levels.dtype)
            for run in np.flatnonzero(levels):
                reached = np.minimum(
                    np.maximum(ends, starts[:, run, None]), starts[:, run + 1, None]
                )
                total += levels[run] * _steps(reached, starts[:, run])
            return _rounded(total)
        runs = _runs_at(starts, ends)
        into = ends - np.take_along_axis(starts, runs, 1)
        sums = np.take_along_axis(running(lengths * levels), runs, 1) + into * levels[runs]
        return _rounded(_steps(sums, 0))

    def most_change(self, lengths: Counts, ranks: Ranks) -> tuple[Floats, Flags]:
        """The most that each site's weight can change in the box, and whether it is unsettled.

        That is the weights' variation V over its ranks, times the inhabitants that can move.
        """
        starts = running(lengths)
        first, last = _runs_at(starts, ranks.first), _runs_at(starts, ranks.last - 1)
        unsettled = (first != last) & (ranks.people > 0)
        present = np.where(lengths > 0, np.arange(len(self._levels)), 0)
        levels = self._levels[np.maximum.accumulate(present, axis=1)]  # an empty run makes no step
        steps = np.abs(np.diff(levels, axis=1))
        total = running(steps)
        variation = np.take_along_axis(total, last, 1) - np.take_along_axis(total, first, 1)
        if variation.dtype == float:  # a tiny step can be lost from the sum, and `room` be huge
            variation += allowances.for_variation(len(self._levels), total[:, -1:])
        room = np.where(unsettled, np.minimum(ranks.people, ranks.room()), 0)
        whole = (lengths * np.abs(self._levels)).sum(axis=1, keepdims=True)
        return _rounded(np.minimum(variation * room, 2 * whole)), unsettled

    def settle(self, lengths: Counts, ranks: Ranks, unsettled: Flags) -> Settlement:
        """Take out every site that stays within one run, and the core of every large one.

        A large town covers some positions wherever it stands in the order: those from its last
        possible start to its first possible end. Without this, a capital that holds all the
        ranks that count would leave every other site unsettled, though none has any weight.
        """
        starts, (first, last, people) = running(lengths), ranks
        rows, columns = (~unsettled & (people > 0)).nonzero()
        runs, counts = _runs_at(starts, first)[rows, columns], people[rows, columns]
        remaining = np.where(unsettled, people, 0)
        large = (unsettled & (last - first < 2 * people)).nonzero()
        if len(large[0]):
            low, high = (last - people)[large][:, None], (first + people)[large][:, None]
            cores = np.diff(np.minimum(np.maximum(starts[large[0]], low), high), axis=1)
            remaining[large] -= cores.sum(axis=1)
            which, covered = cores.nonzero()
            rows, columns = np.append(rows, large[0][which]), np.append(columns, large[1][which])
            runs, counts = np.append(runs, covered), np.append(counts, cores[which, covered])
        left = lengths.copy()
        np.subtract.at(left.reshape(-1), rows * left.shape[1] + runs, counts)
        matter = np.flatnonzero(self._classes[runs])
        runs, counts = runs[matter], counts[matter]
        weights = _rounded(self._levels[runs] * counts)
        return Settlement(
            rows[matter], columns[matter], counts, runs, weights, self._joined(left), remaining
        )

    def _joined(self, lengths: Counts) -> Counts:
        """Equal runs that now touch become one."""
        numbers = np.arange(lengths.shape[1])
        latest = np.maximum.accumulate(np.where(lengths > 0, numbers, -1), axis=1)
        classes = np.where(latest < 0, -1, self._classes[latest])
        heads = np.maximum.accumulate(np.where(_steps(classes, -1) != 0, numbers, 0), axis=1)
        joined = np.zeros_like(lengths)
        np.add.at(joined, (np.arange(len(lengths))[:, None], heads), lengths)
        return joined

    def exact_weights(self, counts: Counts, factors: Counts) -> tuple[Exacts, mpq]:
        """Whole numbers, and what they are all to be multiplied by."""
        return self._whole[factors] * counts.astype(object), self._fraction

    def exact(self, lengths: Counts) -> Weights:
        return Weights(Run(n, w) for n, w in zip(lengths.tolist(), self._exact, strict=True))


class LinearWeights:
    """The mean difference of n inhabitants: 1 - n, 3 - n, ..., n - 1, times a factor."""

    zero_ends = False, False

    def __init__(self, run: Run, people: Counts) -> None:
        self._factor, self.lengths = run.step / 2, np.array([[run.length]], people.dtype)
        pairs = people.astype(object).dot(run.length - people.astype(object)) or 1
        self._level = mpq(1, pairs) if people.dtype == object else 1.0
        self.unit = self._factor / mpq(self._level)
        self.total_size = float(pairs * self._level)

    def shares(self, lengths: Counts, ends: Counts) -> Floats:
        people = _steps(ends, 0)
        return _rounded(self._level * people * (2 * ends - people - lengths))

    def of_pairs(self, some: Counts, others: Counts) -> Floats:
        """The weight of the difference between the distances of sites with these populations."""
        return _rounded(self._level * some * others)

    def most_change(self, lengths: Counts, ranks: Ranks) -> tuple[Floats, Flags]:
        """Each inhabitant's weight changes by 2 for each position that the site moves."""
        room = ranks.room()
        return _rounded(2 * self._level * room * ranks.people), (room > 0) & (ranks.people > 0)

    def settle(self, lengths: Counts, ranks: Ranks, unsettled: Flags) -> Settlement:
        """The criterion is a sum over pairs, of which those of two unsettled sites are left.

        Every site has a part in what is taken out, so this waits until a quarter can go.
        """
        people = ranks.people
        is_due = 4 * unsettled.sum(axis=1) <= 3 * (people > 0).sum(axis=1)
        remaining = np.where(unsettled | ~is_due[:, None], people, 0)
        tilts = _tilts(people) - np.where(remaining > 0, _tilts(remaining), 0)
        rows, columns = ((tilts != 0) & (people > 0)).nonzero()
        counts, tilts = people[rows, columns], tilts[rows, columns]
        left = remaining.sum(axis=1, keepdims=True)
        return Settlement(
            rows, columns, counts, tilts, _rounded(self._level * counts * tilts), left, remaining
        )

    def exact_weights(self, counts: Counts, factors: Counts) -> tuple[Exacts, mpq]:
        return counts.astype(object) * factors.astype(object), self._factor

    def exact(self, lengths: Counts) -> Weights:
        count = int(lengths[0])
        return Weights([Run(count, (1 - count) * self._factor, 2 * self._factor)])


def in_floats(weights: Weights, people: Counts) -> StepWeights | LinearWeights:
    if any(run.step for run in weights.runs):
        (run,) = weights.runs  # only the mean difference has a slope
        return LinearWeights(run, people)
    return StepWeights(weights.runs, object if people.dtype == object else np.int64)


def running(values: Counts) -> Counts:
    """In each row, the sums of the first 0, 1, 2, ... values."""
    sums = np.zeros((len(values), values.shape[1] + 1), values.dtype)
    values.cumsum(axis=1, out=sums[:, 1:])
    return sums


def _steps(values: Counts, before: Any) -> Counts:
    """Each value less the one before it."""
    steps = np.empty_like(values)
    steps[:, 0] = values[:, 0] - before
    np.subtract(values[:, 1:], values[:, :-1], out=steps[:, 1:])
    return steps


def _tilts(people: Counts) -> Counts:
    """For each site, the inhabitants ahead of it less those behind."""
    ends = people.cumsum(axis=1)
    tilts: Counts = 2 * ends - people - ends[:, -1:]
    return tilts


def _runs_at(starts: Counts, positions: Counts) -> Indices:
    """The run that each position is in. Past the end, it is the last."""
    inner = starts[:, 1:-1]
    if inner.shape[1] < _FEW_RUNS:
        runs = np.zeros(positions.shape, np.intp)
        for start in inner.T:
            runs += (positions >= start[:, None]).astype(np.intp)  # one for each start passed
        return runs
    return np.array(
        [row.searchsorted(own, "right") for row, own in zip(inner, positions, strict=True)]
    )


def _rounded(values: Counts) -> Floats:
    return values.astype(float, copy=False)
