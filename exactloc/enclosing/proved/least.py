"""What is proved of the least value of one criterion, as boxes are split and points are tried.

At every moment: each optimum is in one of the boxes, the feasible points in each box's outline lie
between its floor and its ceiling, and `at` is a feasible point whose value is at most `upper`. A
box is discarded only if it has no feasible point, or its floor is strictly above `upper`.

With several criteria, the function that is minimised is the greatest of them, each less an offset.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from gmpy2 import mpq

from exactloc.boxes.arrays import Flags, Indices
from exactloc.enclosing import guesses
from exactloc.enclosing.proved import allowances
from exactloc.enclosing.proved.blends import blended
from exactloc.enclosing.proved.planes import SheetSquares, WidePlanes
from exactloc.enclosing.proved.survey import Plots, Survey, Surveyed, Trials
from exactloc.exact.reals import Precision, Real, Reals
from exactloc.exact.root_sums import bounds_of
from exactloc.exact.surd import ZERO
from exactloc.geometry.kernel.primitives import Vertex
from exactloc.model.objective import values_at

_WEIGHT_OF_A_REQUIREMENT = 16
"""In the game that proposes blends and points. Any positive number would do."""
_POINTS_TRIED = 8
_MOST_SPLIT_UNSEEN = 12


class Brackets(NamedTuple):
    """With an entry for each box."""

    floor: Reals
    ceiling: Reals
    own_floor: Reals
    """As the box's own planes give it. This and the rest only guide the strategy."""
    at_centre: Reals
    is_tight: Flags
    """Whether the ceiling is from planes."""
    is_feasible: Flags
    """Whether all of it seems to be."""

    def some(self, rows: Indices) -> Brackets:
        return Brackets._make(array[rows] for array in self)


class Least:
    """All of its methods must be called inside the survey's precision."""

    def __init__(self, survey: Survey, offsets: Sequence[mpq] = (ZERO,)) -> None:
        """An offset is a value of its criterion, in the problem's own units."""
        self._exact_offsets = offsets
        self._adopt(survey)
        self.at: Vertex | None = None
        self.upper: Real = 4 * max(own.radius for own in survey.criteria) + 1
        """Until there is a point, it is above every value."""
        root = survey.root()
        self.plots, self.brackets = self._bounded(root, np.zeros(1, np.intp), root.squares, None)

    def _adopt(self, survey: Survey) -> None:
        self.survey, precision = survey, survey.precision
        self.wide: WidePlanes | None = None
        pairs = list(zip(survey.criteria, self._exact_offsets, strict=True))
        self._offsets = precision.array([offset / own.unit for own, offset in pairs])[:, None]
        self.allowance: Real = max(own.allowance for own in survey.criteria)
        known = [-offset / own.unit for own, offset in pairs if own.weights.is_never_negative]
        self._known_floor = precision.of(0) if known and max(known) >= 0 else -np.inf

    def go_on_in(self, precision: Precision) -> None:
        """More bits. The units stay as they are, so every bound does."""
        assert precision.bits >= self.survey.precision.bits
        self._adopt(self.survey.in_precision(precision))
        squares = SheetSquares._make(map(precision.array, self.plots.squares))
        self.plots, self.upper = self.plots._replace(squares=squares), precision.of(self.upper)
        floor, ceiling, own_floor, at_centre, is_tight, is_feasible = self.brackets
        reals = map(precision.array, (floor, ceiling, own_floor, at_centre))
        self.brackets = Brackets._make([*reals, is_tight, is_feasible])

    def split(self, chosen: Indices) -> None:
        """Boxes that are too small for the precision stay as they are."""
        chosen = chosen[self.plots.squares.can_be_split(self.survey.precision)[chosen]]
        if not len(chosen):
            return
        rows, squares = self._parts_of(chosen)
        plots, brackets = self._bounded(self.plots, rows, squares, self.brackets.some(rows))
        stays = self.brackets.floor <= self.upper
        stays[chosen] = False
        kept = np.flatnonzero(stays)
        self.plots = self.plots.some(kept).followed_by(plots)
        pairs = zip(self.brackets.some(kept), brackets, strict=True)
        self.brackets = Brackets._make(np.concatenate(pair) for pair in pairs)

    def tighten_ceilings(self, chosen: Indices) -> None:
        """A plane below a criterion's negative is one above the criterion. It is taken on the whole
        box, as an outline may leave out land that only touches the box's side."""
        survey, squares = self.survey, self.plots.squares.some(chosen)
        ceilings = [
            -own.negated.planes(roster, chosen, squares, squares.centres()).floors()
            for own, roster in zip(survey.criteria, self.plots.rosters, strict=False)
        ]
        self.brackets.ceiling[chosen] = np.minimum(
            self.brackets.ceiling[chosen], self._greatest(ceilings)
        )
        self.brackets.is_tight[chosen] = True

    def raise_floors(self, chosen: Indices, floor: Real) -> None:
        self.brackets.floor[chosen] = np.maximum(self.brackets.floor[chosen], floor)

    def try_point(self, point: Vertex, margin: Real = 0) -> bool:
        """Make it `at`, if it is feasible and its ceiling is no more than `margin` above
        `upper`."""
        ceilings = self.survey.ceilings_at(point)
        if (
            ceilings is None
            or (value := self._greatest(ceilings[:, None])[0]) > self.upper + margin
        ):
            return False
        self.at, self.upper = point, value
        return True

    def evaluate_exactly(self) -> None:
        """Take E off `upper`, by the exact values at `at`."""
        survey, precision = self.survey, self.survey.precision
        if self.at is not None:
            values = values_at(survey.objectives, self.at)
            rows = zip(values, self._exact_offsets, survey.criteria, strict=True)
            exact = max((bounds_of(v, 2 * precision.bits)[1] - o) / own.unit for v, o, own in rows)
            self.upper = min(self.upper, precision.of(allowances.before_rounding(exact, precision)))

    def discard(self) -> None:
        kept = np.flatnonzero(self.brackets.floor <= self.upper)
        self.plots, self.brackets = self.plots.some(kept), self.brackets.some(kept)

    def note(self, trials: Trials) -> None:
        if len(trials.exact):
            values = self._greatest(trials.ceilings)
            best = int(values.argmin())
            if values[best] < self.upper:
                self.at, self.upper = self.survey.point_of(trials, best), values[best]

    def floors_of(self, surveyed: Surveyed) -> tuple[Reals, guesses.Mixes]:
        """By the best single plane, and by the best blend. +∞ is for a box with no feasible
        point."""
        heights, excesses = self.survey.heights(surveyed)
        heights = [own - offset for own, offset in zip(heights, self._offsets[:, 0], strict=True)]
        game = [own - self.upper for own in heights]
        game += [own * _WEIGHT_OF_A_REQUIREMENT for own in excesses]
        mixes = guesses.best_mixes(np.concatenate(game, axis=1), self.survey.precision)
        guess = mixes.of_planes.copy()
        guess[:, sum(own.shape[1] for own in heights) :] *= _WEIGHT_OF_A_REQUIREMENT
        weights, floor = blended(heights, excesses, guess, self.survey.precision)
        total = weights.sum(axis=0)
        has_criteria = total > 0
        by_blend = np.where(has_criteria, floor / np.where(has_criteria, total, 1), -np.inf)
        by_blend[(total == 0) & (floor > 0)] = np.inf
        by_one = np.concatenate(heights, axis=1).min(axis=2).max(axis=1)
        return np.maximum(by_one, by_blend), mixes

    def _parts_of(self, chosen: Indices) -> tuple[Indices, SheetSquares]:
        """Their quarters, or smaller parts still, less what wide planes rule out; and the box that
        each is a part of."""
        rows, squares = chosen.repeat(4), self.plots.squares.some(chosen).quarters()
        while self.wide and self.wide.holds(squares):
            is_open = np.array(self._greatest(self.wide.floors(squares)) <= self.upper, bool)
            rows, squares = rows[is_open], squares.some(is_open)
            can_be_split = squares.can_be_split(self.survey.precision).all()
            if not (0 < len(rows) <= _MOST_SPLIT_UNSEEN and can_be_split):
                break
            rows, squares = rows.repeat(4), squares.quarters()
        return rows, squares

    def _greatest(self, values: Reals | Sequence[Reals]) -> Reals:
        greatest: Reals = (np.array(values) - self._offsets).max(axis=0)
        return greatest

    def _bounded(
        self, parents: Plots, rows: Indices, squares: SheetSquares, inherited: Brackets | None
    ) -> tuple[Plots, Brackets]:
        survey = self.survey
        glimpse = survey.first_look(parents, rows, squares)
        self.note(survey.feasible_centres(glimpse))
        floors = self._greatest([planes.floors() for planes in glimpse.planes[: survey.count]])
        surveyed = survey.second_look(glimpse, floors <= self.upper)
        plots = surveyed.plots

        own_floor, mixes = self.floors_of(surveyed)
        hopeful = own_floor.argsort()[:_POINTS_TRIED]
        hopeful = np.union1d(hopeful, surveyed.planes[0].at_probes[0].argsort()[:_POINTS_TRIED])
        spots, exact = survey.points_at(plots, hopeful, mixes.of_vertices[hopeful])
        self.note(survey.tried(plots, hopeful, spots, exact))

        floor = np.maximum(own_floor, self._known_floor)
        ceilings = survey.rough_ceilings(surveyed)
        ceiling = self._greatest(ceilings[: survey.count])
        if inherited:
            floor = np.maximum(floor, inherited.floor[surveyed.among])
            ceiling = np.minimum(ceiling, inherited.ceiling[surveyed.among])
        at_centre = self._greatest([own.at_probes[0] for own in surveyed.planes[: survey.count]])
        is_feasible = survey.seem_feasible(surveyed)
        brackets = Brackets(
            floor, ceiling, own_floor, at_centre, np.zeros(len(floor), bool), is_feasible
        )
        kept = np.flatnonzero(floor <= self.upper)
        return plots.some(kept), brackets.some(kept)
