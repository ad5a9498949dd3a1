"""What is proved of a Pareto set, as boxes are split and points are tried.

At every moment: each efficient location is in one of the boxes, the feasible points of each box
meet its `highs`, those in its outline meet its `lows`, and the known points are feasible and have
values below their `ceilings`. A box is discarded only if it has no feasible point, or known points
dominate all of it.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import starmap

import numpy as np

from exactloc.boxes.arrays import Flags, Floats, Indices
from exactloc.boxes.staircase import steps_among
from exactloc.enclosing import guesses
from exactloc.enclosing.proved import allowances
from exactloc.enclosing.proved.blends import blended
from exactloc.enclosing.proved.margins import BEYOND, Lows, are_beaten
from exactloc.enclosing.proved.planes import SheetSquares
from exactloc.enclosing.proved.plateaus import Plateaus
from exactloc.enclosing.proved.survey import Plots, Survey, Surveyed, Trials
from exactloc.exact.reals import Reals
from exactloc.geometry.kernel.primitives import Vertex

_WEIGHT_OF_A_REQUIREMENT = 4


class Frontier:
    """All of its methods must be called inside the survey's precision."""

    def __init__(self, survey: Survey, slack: Floats, known: Sequence[Vertex]) -> None:
        self.survey = survey
        self.slack = slack
        """What is aimed at. It is only a unit, and the strategy may change it at any time."""
        self.allowance: Floats = np.array(
            [allowances.for_front(float(own.radius)) for own in survey.criteria]
        )
        self.ties = 4 * (self.allowance + [float(own.allowance) for own in survey.criteria])
        """Bounds that are so close may be of equal values. This and `at_centres` only guide."""
        self.ceilings: Floats = np.empty((survey.count, 0))
        self.points: list[Vertex] = []
        pairs = zip(survey.objectives, survey.criteria, strict=True)
        self.has_plateaus = bool(survey.sheet.problem.existing or survey.sheet.problem.shapes)
        self._plateaus = list(starmap(Plateaus, pairs)) if self.has_plateaus else []
        self._moved: dict[Vertex, tuple[Vertex, Floats] | None] = {}
        for point in known:
            self.try_point(point)
        root = survey.root()
        self.plots, self.lows, self.highs, self.at_centres = self._bounded(
            root, np.zeros(1, np.intp), root.squares
        )
        """`highs` are lows of the criteria's negatives."""
        self.is_tight: Flags = np.zeros(self.plots.count, bool)

    def split(self, chosen: Indices) -> None:
        """The new boxes come last. Those that are too small for the precision stay as they are."""
        chosen = chosen[self.plots.squares.can_be_split(self.survey.precision)[chosen]]
        if not len(chosen):
            return
        squares = self.plots.squares.some(chosen).quarters()
        plots, lows, highs, at_centres = self._bounded(self.plots, chosen.repeat(4), squares)
        self._keep(np.setdiff1d(np.arange(self.plots.count), chosen))
        self.plots = self.plots.followed_by(plots)
        self.lows, self.highs = self.lows.followed_by(lows), self.highs.followed_by(highs)
        self.at_centres = np.hstack([self.at_centres, at_centres])
        self.is_tight = np.append(self.is_tight, np.zeros(plots.count, bool))

    def discard(self) -> None:
        self._keep(np.flatnonzero(~are_beaten(self.ceilings, self.lows)))
        if self.has_plateaus:
            self._keep(np.flatnonzero(~self._are_dominated_on_plateaus()))

    def _are_dominated_on_plateaus(self) -> Flags:
        """A known point is strictly below on some criteria, and exactly no worse on the rest."""
        chosen = guesses.one_below(self.ceilings, self.lows.each + self.ties[:, None])
        is_dominated = np.zeros(len(chosen), bool)
        for index in np.unique(chosen[chosen >= 0]).tolist():
            boxes = np.flatnonzero(chosen == index)
            point, ceilings = self._as_a_witness(index)
            is_below = ceilings[:, None] < self.lows.each[:, boxes]
            holds = np.array(is_below.any(axis=0))
            for plateaus, is_done in zip(self._plateaus, is_below, strict=True):
                rest = np.flatnonzero(holds & ~is_done)
                if len(rest):
                    holds[rest] = plateaus.are_no_better(
                        self.plots.squares.some(boxes[rest]), point
                    )
            is_dominated[boxes] = holds
        return is_dominated

    def _as_a_witness(self, index: int) -> tuple[Vertex, Floats]:
        """A known point and its ceilings. One that is only just off a line is moved onto it."""
        point = self.points[index]
        if point not in self._moved:
            moved = guesses.onto_a_shape(self.survey.objectives, point, self.survey.sheet.scale)
            ceilings = None if moved == point else self.survey.ceilings_at(moved)
            self._moved[point] = (
                None if ceilings is None else (moved, ceilings.astype(float) + self.allowance)
            )
        return self._moved[point] or (point, self.ceilings[:, index])

    def tighten_highs(self, chosen: Indices) -> None:
        """On the whole of each box, as an outline may leave out land that only touches its side."""
        survey, squares = self.survey, self.plots.squares.some(chosen)
        planes = [
            own.negated.planes(roster, chosen, squares, squares.centres())
            for own, roster in zip(survey.criteria, self.plots.rosters, strict=False)
        ]
        corners = survey.outlines([None] * len(chosen))
        heights = [own.at(corners) for own in planes]
        highs = self._each_alone(heights)
        if survey.count == 2:
            guess, _ = self._guess(heights, [], [own.at_probes[0] for own in planes])
            self._blend_into(highs, np.arange(len(chosen)), heights, [], guess)
        for whole, part in zip(self.highs, highs, strict=True):
            whole[..., chosen] = part
        self.is_tight[chosen] = True

    def try_point(self, point: Vertex) -> None:
        if (ceilings := self.survey.ceilings_at(point)) is not None:
            every = [*self.points, point]
            self.points = [every[index] for index in self._admitted(ceilings[:, None]).tolist()]

    def _note(self, trials: Trials) -> None:
        if len(trials.exact):
            old, count = self.points, len(self.points)
            self.points = [
                old[index] if index < count else self.survey.point_of(trials, index - count)
                for index in self._admitted(trials.ceilings).tolist()
            ]

    def _admitted(self, ceilings: Reals) -> Indices:
        """Which of the known points and these are known from now on. For two criteria the margins
        need a staircase. For more, any choice would be right."""
        every = np.hstack([self.ceilings, ceilings.astype(float) + self.allowance[:, None]])
        if len(every) == 2:
            kept = steps_among(every[0], every[1])
        else:
            kept = guesses.worth_knowing(every, len(self.points), self.slack)
        self.ceilings = every[:, kept]
        return kept

    def _keep(self, rows: Indices) -> None:
        if len(rows) < self.plots.count:
            self.plots, self.is_tight = self.plots.some(rows), self.is_tight[rows]
            self.lows, self.highs = self.lows.some(rows), self.highs.some(rows)
            self.at_centres = self.at_centres[:, rows]

    def _bounded(
        self, parents: Plots, rows: Indices, squares: SheetSquares
    ) -> tuple[Plots, Lows, Lows, Floats]:
        survey = self.survey
        glimpse = survey.first_look(parents, rows, squares)
        self._note(survey.feasible_centres(glimpse))
        floors = self._in_doubles([planes.floors() for planes in glimpse.planes[: survey.count]])
        is_open = ~are_beaten(self.ceilings, Lows.without_a_blend(floors))
        surveyed = survey.second_look(glimpse, is_open, with_corners=survey.count == 2)

        heights, excesses = survey.heights(surveyed)
        lows = self._lows(surveyed, heights, excesses)
        is_open = ~are_beaten(self.ceilings, lows)
        for own in excesses:
            is_open &= own.min(axis=2).max(axis=1) <= 0
        kept = np.flatnonzero(is_open)

        rough = survey.rough_ceilings(surveyed)[: survey.count]
        highs = Lows.without_a_blend(self._in_doubles([-own[kept] for own in rough]))
        at_centres = [own.at_probes[0, kept] for own in surveyed.planes[: survey.count]]
        return surveyed.plots.some(kept), lows.some(kept), highs, np.array(at_centres, float)

    def _lows(self, surveyed: Surveyed, heights: list[Reals], excesses: list[Reals]) -> Lows:
        """Points are tried too. For many criteria, a box needs a blend only to find a feasible
        point, or to show that it has none."""
        survey, lows = self.survey, self._each_alone(heights)
        for floors, own in zip(lows.each, survey.criteria, strict=True):
            if own.weights.is_never_negative:
                np.maximum(floors, 0, out=floors)
        boxes = np.arange(surveyed.plots.count)
        if survey.count > 2:
            boxes = boxes[~survey.seem_feasible(surveyed)]
        heights, excesses = [own[boxes] for own in heights], [own[boxes] for own in excesses]
        centres = [planes.at_probes[0, boxes] for planes in surveyed.planes[: survey.count]]
        guess, mixes = self._guess(heights, excesses, centres)
        spots, exact = survey.points_at(surveyed.plots, boxes, mixes)
        self._note(survey.tried(surveyed.plots, boxes, spots, exact))
        self._blend_into(lows, boxes, heights, excesses, guess)
        return lows

    def _each_alone(self, heights: Sequence[Reals]) -> Lows:
        floors = [own.min(axis=2).max(axis=1) for own in heights]
        return Lows.without_a_blend(self._in_doubles(floors))

    def _blend_into(
        self, lows: Lows, boxes: Indices, heights: list[Reals], excesses: list[Reals], guess: Reals
    ) -> None:
        weights, floor = blended(heights, excesses, guess, self.survey.precision)
        total = weights.sum(axis=0)
        lows.each[:, boxes[(total == 0) & (floor > 0)]] = 2 * BEYOND  # no point is feasible
        useful = np.flatnonzero(total > 0)
        shares = (weights[:, useful] / total[useful]).astype(float)
        lows.weights[:, boxes[useful]] = shares
        blend = (floor[useful] / total[useful]).astype(float)
        lows.blend[boxes[useful]] = blend - self.allowance @ shares

    def _guess(
        self, heights: Sequence[Reals], excesses: Sequence[Reals], centres: Sequence[Reals]
    ) -> tuple[Reals, Reals]:
        """The blend that best keeps a box from gaining on its centre all round; and where it gains
        most."""
        units = self.slack.min() / self.slack
        scales = np.concatenate(
            [np.full(own.shape[1], unit) for own, unit in zip(heights, units, strict=True)]
            + [np.full(own.shape[1], _WEIGHT_OF_A_REQUIREMENT) for own in excesses]
        )
        gains = [own - centre[:, None, None] for own, centre in zip(heights, centres, strict=True)]
        game = np.concatenate([*gains, *excesses], axis=1) * scales[:, None]
        mixes = guesses.best_mixes(game, self.survey.precision)
        return mixes.of_planes * scales, mixes.of_vertices

    def _in_doubles(self, floors: Sequence[Reals]) -> Floats:
        lowered: Floats = np.array(floors).astype(float) - self.allowance[:, None]
        return lowered
