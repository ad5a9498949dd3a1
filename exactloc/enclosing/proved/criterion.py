"""One criterion on many boxes: its values at probes, and a plane below it from each probe.

Values are in units of W·D, so the aims are the same numbers for every criterion.
"""

from __future__ import annotations

from functools import cached_property
from itertools import accumulate, chain
from typing import NamedTuple

import numpy as np
from gmpy2 import mpq

from exactloc.boxes.arrays import Counts, Indices
from exactloc.boxes.lists import Lists
from exactloc.enclosing.proved import allowances
from exactloc.enclosing.proved.planes import Planes, SheetSquares
from exactloc.enclosing.proved.rosters import Roster, Unsettled, runs_held
from exactloc.enclosing.proved.shares import FEW_RUNS, Shares, positions
from exactloc.enclosing.proved.sights import Sight, Spots
from exactloc.enclosing.proved.sites import Sites
from exactloc.enclosing.proved.terms import Term, Trend, terms_of
from exactloc.errors import LimitError
from exactloc.exact.reals import Precision, Real, Reals, exactly
from exactloc.exact.surd import ONE
from exactloc.model.weights import Run, Weights, of_one_sign

_LARGEST_RADIUS = 2**300


class _RealTerm(NamedTuple):
    term: Term
    shares: Shares
    only_weight: tuple[int, Real] | None
    """If one inhabitant has all its weight: the run, and that weight."""

    @staticmethod
    def of(term: Term, precision: Precision, is_exact: bool) -> _RealTerm:
        (index, run), *others = ((i, run) for i, run in enumerate(term.runs) if any(run.ends))
        only = (index, precision.of(run.first)) if run.length == 1 and not others else None
        return _RealTerm(term, Shares(term.runs, precision, is_exact), only)


class RealCriterion:
    """`runs` are given where they must be another criterion's, so that its rosters serve."""

    def __init__(self, sites: Sites, weights: Weights, runs: list[Run] | None = None) -> None:
        self.sites, self.weights, precision = sites, weights, sites.precision
        self._runs = runs or list(chain.from_iterable(map(of_one_sign, weights.runs)))
        total_size = weights.sizes().total
        self.unit: mpq = (total_size or ONE) * sites.span
        """W·D: what 1 stands for, as a value."""
        if exactly(sites.radius) * sites.unit > _LARGEST_RADIUS * sites.span:
            raise LimitError("the unit ball is too thin for an enclosure: past 1 in 2³⁰⁰")
        self._factor = precision.of(sites.unit / sites.span)
        self.radius = sites.radius * self._factor if total_size else precision.of(0)
        """R. No value is larger in size."""

        per_unit = 1 / (total_size or ONE)
        own = [Run(length, first * per_unit, step * per_unit) for length, first, step in self._runs]
        is_exact = sites.people.dtype == object
        self._levels = np.array([run.first for run in own], object)
        if not is_exact:
            self._levels = precision.array(self._levels)
        self._shares = Shares(own, precision, is_exact)
        terms = terms_of(own)
        self._parts = [_RealTerm.of(term, precision, is_exact) for term in terms]
        self._can_settle = 1 < len(own) <= FEW_RUNS and not any(run.step for run in own)

        term_size = precision.of(sum(Weights(term.runs).sizes().total for term in terms))
        self.allowance = allowances.for_value(
            precision, self.radius, term_size, len(sites.people), by_table=len(own) > FEW_RUNS
        )
        """E."""

    @property
    def is_convex(self) -> bool:
        """As far as its planes can show."""
        return self.weights.rises and not self._shares.has_negative and self.sites.are_convex

    @cached_property
    def negated(self) -> RealCriterion:
        """A plane below that is one above this."""
        return RealCriterion(self.sites, self.weights.negated(), [r.negated() for r in self._runs])

    def everyone(self) -> Roster:
        """For one box, in which no site is settled."""
        starts = np.array(
            [[0, *accumulate(run.length for run in self._runs)]], self.sites.people.dtype
        )
        if not self._can_settle:
            return Roster(starts, segments=self.sites.all_segments())
        count, nothing = len(self.sites.people), np.zeros(0, np.intp)
        unsettled = Lists(np.array([0, count]), (np.arange(count),))
        settled = Lists(np.zeros(2, np.intp), (nothing, nothing))
        return Roster(starts, unsettled, settled, self.sites.all_segments())

    def values(self, roster: Roster, rows: Indices, spots: Spots) -> Reals:
        """Within E, at some points of the boxes that have these rows in the roster."""
        sites, dot = self.sites, self.sites.precision.dot
        values = sites.precision.full(spots.x.shape, 0)
        for rivals in roster.rivals(rows, sites.people):
            distances = sites.distances(spots.of(rivals.boxes), rivals.selection)
            values[:, rivals.boxes] += dot(distances, self._shares_by(distances, rivals))
        for boxes, selection, people, runs in roster.fixed(rows, sites.people):
            values[:, boxes] += dot(
                sites.distances(spots.of(boxes), selection), self._fixed(people, runs)
            )
        scaled: Reals = values * self._factor
        return scaled

    def planes(self, roster: Roster, rows: Indices, squares: SheetSquares, probes: Spots) -> Planes:
        """From each probe, the value there and a plane that is below the criterion on the box."""
        sites, corners, dot = self.sites, squares.corners(), self.sites.precision.dot
        values = sites.precision.full(probes.x.shape, 0)
        heights = sites.precision.full((len(probes.x), *corners.x.shape), 0)
        for rivals in roster.rivals(rows, sites.people):
            boxes = rivals.boxes
            sight = sites.seen_from(probes.of(boxes), corners.of(boxes), rivals.selection)
            shares, own = self._ordered(sight, rivals)
            values[:, boxes] += dot(sight.values, shares)
            heights[..., boxes] += own
        for boxes, selection, people, runs in roster.fixed(rows, sites.people):
            sight = sites.seen_from(probes.of(boxes), corners.of(boxes), selection)
            shares = self._fixed(people, runs)
            values[:, boxes] += dot(sight.values, shares)
            heights[..., boxes] += self._with_fixed_shares(sight, shares[None], self._shares)
        return Planes.under(values * self._factor, heights * self._factor, self.allowance)

    def settled(self, roster: Roster, rows: Indices, squares: SheetSquares) -> Roster:
        """The roster of these boxes, which lie in those that have these rows."""
        own = self._with_sites_settled(roster, rows, squares)
        if roster.segments is None:
            return own
        near = self.sites.narrowed(roster.segments, rows, squares.centres(), squares.half)
        return own.with_segments(near, len(self.sites.people))

    def _with_sites_settled(self, roster: Roster, rows: Indices, squares: SheetSquares) -> Roster:
        if roster.unsettled is None or roster.settled is None:
            return Roster(roster.starts[rows])
        sites, centres, nothing = self.sites, squares.centres(), np.zeros(0, np.intp)
        allowance = allowances.for_distance(sites.precision, sites.radius)
        lengths = np.diff(roster.starts[rows])
        unsettled, settled = [(nothing, nothing)], [roster.settled.in_rows(rows)]
        has_weight = np.array([bool(run.first) for run in self._runs])
        for rivals in roster.rivals(rows, sites.people):
            boxes, selection, people, _ = rivals
            index = selection.sites
            assert index is not None
            sight = sites.seen_from(centres.of(boxes), centres.of(boxes), selection)
            distances, swing = sight.values[0], sight.swing(squares.half[boxes])[0]
            begins, ends = positions(distances, people)
            runs, is_held = runs_held(rivals, distances, swing, begins, ends, allowance)
            for run in range(len(self._runs)):
                lengths[boxes, run] -= np.where(is_held & (runs == run), people, 0).sum(axis=1)
            staying = (~is_held & (people > 0)).nonzero()
            unsettled.append((boxes[staying[0]], index[staying]))
            counted = (is_held & (people > 0) & has_weight[runs]).nonzero()
            settled.append([boxes[counted[0]], index[counted], runs[counted]])
        starts = np.hstack([np.zeros((len(rows), 1), lengths.dtype), lengths.cumsum(axis=1)])
        return Roster(starts, Lists.of(len(rows), unsettled), Lists.of(len(rows), settled))

    def _fixed(self, people: Counts, runs: Indices) -> Reals:
        return self._as_reals(people * self._levels.take(runs))

    def _as_reals(self, shares: Reals) -> Reals:
        is_exact = self.sites.people.dtype == object
        return self.sites.precision.array(shares) if is_exact else shares

    @cached_property
    def _equal_shares(self) -> Reals:
        return self._as_reals(self.sites.people * self._levels[0])[None, None]

    def _shares_by(self, distances: Reals, rivals: Unsettled) -> Reals:
        if self.weights.are_equal:
            return self._equal_shares
        return self._shares.of(rivals.starts, *positions(distances, rivals.people))

    def _ordered(self, sight: Sight, rivals: Unsettled) -> tuple[Reals, Reals]:
        """The sites' shares at each probe; and at the corners, the sum of the terms' bounds."""
        if self.weights.are_equal or not self._parts:
            shares = self._equal_shares
            return shares, self._with_fixed_shares(sight, shares, self._shares)
        begins, ends = positions(sight.values, rivals.people)
        shares = self._shares.of(rivals.starts, begins, ends)
        heights = []
        for part in self._parts:
            own = part.shares
            if part.term.trend is Trend.FALLING:
                heights.append(self._sorted_again(sight, rivals, part, begins, ends))
            elif len(self._parts) == 1:
                heights.append(self._with_fixed_shares(sight, shares, own))
            else:
                heights.append(
                    self._with_fixed_shares(sight, own.of(rivals.starts, begins, ends), own)
                )
        return shares, sum(heights[1:], heights[0])

    def _with_fixed_shares(self, sight: Sight, shares: Reals, signs: Shares) -> Reals:
        if not signs.has_negative:
            return sight.sum_under(shares)
        if not signs.has_positive:
            return self.sites.precision.dot(sight.over(), shares[:, None])
        pushes = self.sites.precision.dot(sight.over(), np.minimum(shares, 0)[:, None])
        heights: Reals = sight.sum_under(np.maximum(shares, 0)) + pushes
        return heights

    def _sorted_again(
        self, sight: Sight, rivals: Unsettled, part: _RealTerm, begins: Counts, ends: Counts
    ) -> Reals:
        """A falling term, on the inhabitants who are in its window at the probe."""
        distances = sight.under() if part.shares.has_positive else sight.over()
        first: Counts | int = 0
        people = rivals.people
        if part.term.window:
            first, last = (rivals.starts[:, run, None] for run in part.term.window)
            people = np.maximum(np.minimum(ends, last) - np.maximum(begins, first), 0)[:, None]
        if part.only_weight is not None:  # the nearest or the farthest of them has it all
            is_in = people > 0
            if part.shares.has_positive:
                extreme = np.where(is_in, distances, np.inf).min(axis=-1)
            else:
                extreme = np.where(is_in, distances, -np.inf).max(axis=-1)
            run, weight = part.only_weight
            is_taken = rivals.starts[:, run] == rivals.starts[:, run + 1]
            heights: Reals = weight * np.where(is_taken, 0, extreme)
            return heights
        own_begins, own_ends = positions(distances, people)
        shares = part.shares.of(rivals.starts, first + own_begins, first + own_ends)
        return self.sites.precision.dot(distances, shares)
