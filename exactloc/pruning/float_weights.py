"""The weights that are left for the unsettled sites of a box, in floats and exactly.

A site whose weight is the same wherever in the box the facility goes is *settled*. Taking it and
its weight out leaves a smaller ordered median problem. Positions count inhabitants, from 0.

Where there are too many for doubles to count, the same code runs on arrays of ints and rationals,
and only its results are rounded.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from gmpy2 import mpq
from numpy.typing import NDArray

from exactloc.model.weights import Run, Weights
from exactloc.pruning.frame import ROUNDING, Counts, Exacts, Floats, Indices


class Settlement(NamedTuple):
    """What settling some sites takes out of the problem: a weighted sum of squared distances."""

    weights_left: StepWeights | LinearWeights
    rows: Indices
    weights: Floats
    exact_weights: Callable[[], Exacts]
    remaining: Counts
    """How many of each site's inhabitants are left in the contest."""


class Ranks(NamedTuple):
    """The positions that each site's inhabitants can have in a box, sites in the centre's order."""

    first: Counts
    last: Counts
    """One past the last."""
    population: Counts

    def room(self) -> Counts:
        """The farthest that each site can move from its position at the centre."""
        positions = running(self.population)
        room: Counts = np.maximum(positions[:-1] - self.first, self.last - positions[1:])
        return room


class StepWeights:
    """Weights that are constant on each of some runs. Floats are in units of `unit`."""

    def __init__(self, lengths: Counts, exact: Exacts, levels: Counts) -> None:
        present = lengths > 0
        self._lengths, self._exact, self._levels = lengths[present], exact[present], levels[present]
        if len(self._lengths) < len(lengths) and len(self._lengths) > 1:  # equal runs may now touch
            (firsts,) = np.append(True, self._exact[1:] != self._exact[:-1]).nonzero()
            self._lengths = np.add.reduceat(self._lengths, firsts)
            self._exact, self._levels = self._exact[firsts], self._levels[firsts]
        self._starts = running(self._lengths)
        self._sums = running(self._lengths * self._levels)
        self._variation = running(np.abs(self._levels[1:] - self._levels[:-1]))

    def shares(self, positions: Counts) -> Floats:
        """The weight of each site, given the position at which each starts and the last ends."""
        return self._differences(positions, self._sums)

    def _differences(self, positions: Counts, sums: Counts) -> Floats:
        """Of the function that runs straight between these sums at the starts of the runs."""
        if positions.dtype == float:
            heights = np.interp(positions, self._starts, sums)
            return heights[1:] - heights[:-1]
        run = self._starts[1:-1].searchsorted(positions, "right")
        slopes = np.diff(sums) * mpq(1) / self._lengths
        return _rounded(np.diff(sums[run] + (positions - self._starts[run]) * slopes[run]))

    def least(
        self, lows: Floats, low_positions: Counts, highs: Floats, high_positions: Counts
    ) -> float:
        """A bound from sorted bounds on the distances: lows for weights above 0, else highs."""
        total = 0.0
        for values, positions, part in (
            (lows, low_positions, np.maximum),
            (highs, high_positions, np.minimum),
        ):
            sums = running(self._lengths * part(self._levels, 0))
            total += dot(self._differences(positions, sums), values)
        return total

    def _runs(self, ranks: Ranks) -> tuple[Indices, Indices]:
        inner = self._starts[1:-1]
        return inner.searchsorted(ranks.first, "right"), inner.searchsorted(ranks.last, "left")

    def doubt(self, ranks: Ranks) -> tuple[Floats, NDArray[np.bool_]]:
        """The most that each site's weight can change in the box, and whether it is unsettled."""
        first, last = self._runs(ranks)
        room = np.minimum(ranks.population, ranks.room())
        unsettled = first != last
        variation = self._variation[last] - self._variation[first]
        if variation.dtype == float:  # a tiny step can be lost from the sum, and `room` be huge
            variation += 8 * ROUNDING * len(self._levels) * (self._variation[-1] + 1) * unsettled
        whole = (self._lengths * np.abs(self._levels)).sum()
        return _rounded(np.minimum(variation * room, 2 * whole)), unsettled

    def settle(self, ranks: Ranks, unsettled: NDArray[np.bool_]) -> Settlement | None:
        """Take out every site that stays within one run, and the core of every large one.

        A large town covers some positions wherever it stands in the order: those from its last
        possible start to its first possible end. Without this, a capital that holds all the
        ranks that count would leave every other site unsettled, though none has any weight.
        """
        starts, (first, last, people) = self._starts, ranks
        (rows,) = (~unsettled).nonzero()
        (large,) = (unsettled & (last - first < 2 * people)).nonzero()
        if not len(rows) and not len(large):
            return None
        runs, counts = starts[1:-1].searchsorted(first[rows], "right"), people[rows]
        lengths = self._lengths.copy()
        np.subtract.at(lengths, runs, counts)
        remaining = people * unsettled
        for row in large:
            core = np.diff(starts.clip(last[row] - people[row], first[row] + people[row]))
            (covered,) = core.nonzero()
            rows = np.append(rows, [row] * len(covered))
            runs, counts = np.append(runs, covered), np.append(counts, core[covered])
            lengths -= core
            remaining[row] -= core.sum()
        matter = (self._exact != 0)[runs]
        rows, runs, counts = rows[matter], runs[matter], counts[matter]
        return Settlement(
            StepWeights(lengths, self._exact, self._levels),
            rows,
            _rounded(self._levels[runs] * counts),
            lambda: self._exact[runs] * _whole(counts),
            remaining,
        )

    def exact(self) -> Weights:
        return Weights(Run(int(n), w) for n, w in zip(self._lengths, self._exact, strict=True))


class LinearWeights:
    """The mean difference of n inhabitants: the weights 1 - n, 3 - n, ..., n - 1, times `factor`.

    In floats they are times `level`, which is `factor` in the floats' unit.
    """

    def __init__(self, inhabitants: Any, factor: mpq, level: Any) -> None:
        self._inhabitants, self._factor, self._level = inhabitants, factor, level

    def shares(self, positions: Counts) -> Floats:
        return _rounded((positions[1:] - positions[:-1]) * self._tilts(positions) * self._level)

    def _tilts(self, positions: Counts) -> Counts:
        """For each site, the inhabitants ahead of it less those behind. These are exact."""
        tilts: Counts = positions[1:] + positions[:-1] - self._inhabitants
        return tilts

    def doubt(self, ranks: Ranks) -> tuple[Floats, NDArray[np.bool_]]:
        room = ranks.room()
        return _rounded(2 * self._level * room * ranks.population), room > 0

    def settle(self, ranks: Ranks, unsettled: NDArray[np.bool_]) -> Settlement | None:
        """The criterion is a sum over pairs. What is left is that over pairs of unsettled sites.

        Every site has a part in what is taken out, so this waits until a quarter can go.
        """
        if 4 * np.count_nonzero(unsettled) > 3 * len(unsettled):
            return None
        people = ranks.population
        rest = LinearWeights(people[unsettled].sum(), self._factor, self._level)
        tilts = self._tilts(running(people))
        tilts[unsettled] -= rest._tilts(running(people[unsettled]))
        return Settlement(
            rest,
            np.arange(len(people)),
            _rounded(tilts * people * self._level),
            lambda: _whole(tilts) * _whole(people) * self._factor,
            people * unsettled,
        )

    def exact(self) -> Weights:
        count = int(self._inhabitants)
        return Weights([Run(count, (1 - count) * self._factor, 2 * self._factor)])


def in_floats(weights: Weights, people: Counts) -> tuple[StepWeights | LinearWeights, mpq, float]:
    """The weights in floats, their unit, and a bound in that unit on the sites' weights' sizes."""
    runs, count, is_small = weights.runs, weights.starts[-1], people.dtype == float
    if factor := runs[0].step / 2:
        if is_small:
            return LinearWeights(float(count), factor, 1.0), factor, dot(people, count - people)
        size = people.dot(count - people) or 1
        return LinearWeights(count, factor, mpq(1, size)), factor * size, 1.0
    assert not any(run.step for run in runs), "only the mean difference has a slope"
    exact = np.array([run.first for run in runs], object)
    lengths = np.array([run.length for run in runs], people.dtype)
    unit = (np.abs(exact).max() if is_small else lengths.dot(np.abs(exact))) or mpq(1)
    levels = (exact / unit).astype(people.dtype)
    return StepWeights(lengths, exact, levels), unit, float(lengths.dot(np.abs(levels)))


def dot(one: Floats, other: Floats) -> float:
    """For long vectors `@` starts threads, which on a busy machine cost far more than they save."""
    return float(one @ other if len(one) < 4096 else np.einsum("i,i", one, other))


def running(values: Counts) -> Counts:
    """The sums of the first 0, 1, 2, ... values."""
    sums = np.zeros(len(values) + 1, values.dtype)
    values.cumsum(out=sums[1:])
    return sums


def _whole(values: Counts) -> Exacts:
    return values.astype(np.int64).astype(object) if values.dtype == float else values


def _rounded(values: Counts) -> Floats:
    return values.astype(float, copy=False)
