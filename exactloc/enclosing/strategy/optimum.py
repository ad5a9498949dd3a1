"""Narrowing the enclosure of one optimum until it meets its aims, or the work runs out."""

from __future__ import annotations

from collections.abc import Callable
from itertools import count

import numpy as np
from gmpy2 import mpq

from exactloc.boxes.arrays import Flags, Indices
from exactloc.enclosing.proved.cutting_planes import cut
from exactloc.enclosing.proved.least import Least
from exactloc.enclosing.strategy.effort import Effort, costs_of_splitting
from exactloc.enclosing.strategy.simple_points import try_simple_points
from exactloc.exact.reals import ManyBits, Real, Reals
from exactloc.progress import track

_SAFETY = mpq(9, 10)
"""The search aims a little inside the aims, since bounds are rounded outwards at the end."""
_NOISE = 6
"""So many times E is about the least gap that a precision can show."""
MOST_BOXES_IN_MORE_BITS = 2_000
_SPARE_BITS = 32
_MOST_RAISES = 3
_FEW, _CROWDED, _BATCH = 64, 256, 512
_MANY_SITES = 2_000
_PATIENCE = 60
_FOR_POLISH = 0.05
"""The share of the work that may go on making boxes smaller than the aims need."""
_MOST_POLISH_IN_DOUBLES = 6_000
_MOST_FOR_AN_OUTLINE, _FINEST_FOR_AN_OUTLINE = 1_500, 2.0**-8


class Narrowing:
    """`gap_aim` gives the gap that is wanted, which depends on the best point so far. It and
    `slack_aim` are in the survey's units."""

    def __init__(
        self, least: Least, gap_aim: Callable[[], mpq], slack_aim: mpq | None, effort: Effort
    ) -> None:
        self._least, self._gap_aim, self._slack_aim = least, gap_aim, slack_aim
        self._effort = effort
        self._polish = min(effort.limit * _FOR_POLISH, _MOST_POLISH_IN_DOUBLES)
        has_many_sites = len(least.survey.sheet.problem.sites) >= _MANY_SITES
        self._cut_when = 0 if has_many_sites else _CROWDED
        self._raises = 0
        every = [*least.survey.criteria, *least.survey.required]
        self._is_convex = all(own.is_convex for own in every)

    def run(self) -> None:
        for _ in track(count(), "bounds", 40):
            with self._least.survey.precision.in_use():
                if not (self._step() or self._raise_precision()):
                    try_simple_points(self._least, self._room_for_simplicity())
                    return

    def _target(self) -> Real:
        """The gap to go for in this precision."""
        least = self._least
        return max(least.survey.precision.of(_SAFETY * self._gap_aim()), _NOISE * least.allowance)

    def _blocking(self) -> Flags:
        least = self._least
        if least.at is None:
            return np.ones(least.plots.count, bool)
        return np.array(least.brackets.floor < least.upper - self._target(), bool)

    def _step(self) -> bool:
        """One round of splitting. False if there is none to do, or no work left for it."""
        least = self._least
        if self._is_convex and self._blocking().sum() > self._cut_when:
            self._cut_when = max(4 * self._cut_when, _CROWDED)
            self._cut()
        blocking = self._blocking()
        wanted = (blocking | self._too_high(blocking)) & self._can_be_split()
        if wanted.any():
            boxes = _most_promising_first(least, np.flatnonzero(wanted), blocking.sum() > _BATCH)
        else:
            boxes = self._to_polish()
        if not len(boxes) or not len(
            chosen := self._effort.splittable(least.survey, least.plots, boxes)
        ):
            return False
        least.split(chosen)
        return True

    def _can_be_split(self) -> Flags:
        return self._least.plots.squares.can_be_split(self._least.survey.precision)

    def _too_high(self, blocking: Flags) -> Flags:
        """The other boxes that may have a point more than the slack above the least value."""
        least = self._least
        if self._slack_aim is None or least.at is None:
            return np.zeros(len(blocking), bool)
        highest = (
            least.upper - self._target() + least.survey.precision.of(_SAFETY * self._slack_aim)
        )
        rough = ~blocking & ~least.brackets.is_tight & (least.brackets.ceiling > highest)
        if rough.any():
            self._effort.spend_on_sites(
                least.survey, least.survey.sites_in(least.plots)[rough].sum()
            )
            least.tighten_ceilings(np.flatnonzero(rough))
        return np.array(~blocking & (least.brackets.ceiling > highest), bool)

    def _to_polish(self) -> Indices:
        """While it is cheap: an isolated optimum's boxes, and those on the edge of a tied area."""
        least, (_, _, half) = self._least, self._least.plots.squares
        if self._slack_aim is None:
            return np.zeros(0, np.intp)
        wanted = np.zeros(least.plots.count, bool)
        if least.plots.count <= _FEW:
            noise = _NOISE * least.allowance
            wanted |= least.brackets.own_floor < least.upper - noise
            wanted |= least.brackets.ceiling > least.upper + 2**20 * noise
        if least.plots.count <= _MOST_FOR_AN_OUTLINE:
            wanted |= ~least.brackets.is_feasible & (half > _FINEST_FOR_AN_OUTLINE)
        boxes = np.flatnonzero(wanted & self._can_be_split())
        self._polish -= costs_of_splitting(least.survey, least.plots)[boxes].sum()
        return boxes if self._polish >= 0 else boxes[:0]

    def _cut(self) -> None:
        least = self._least
        chosen = np.flatnonzero(self._blocking())
        if not len(chosen):
            return
        best_gap, idle = np.inf, 0
        for floor, sites in cut(least, chosen):
            self._effort.spend_on_sites(least.survey, sites)
            gap = least.upper - floor
            best_gap, idle = (gap, 0) if 2 * gap < best_gap else (best_gap, idle + 1)
            if gap <= self._target() or idle > _PATIENCE or not self._effort.left:
                break
        least.discard()

    def _raise_precision(self) -> bool:
        """False if the gap is small enough, or more bits cannot be had or will not help."""
        least, aim = self._least, _SAFETY * self._gap_aim()
        if least.plots.count and least.brackets.floor.min() == 0 and not self._is_within(aim):
            try_simple_points(least, 2 * least.allowance)  # as on a road, or where a range vanishes
            least.evaluate_exactly()
        if not (least.plots.count and self._effort.left) or self._raises == _MOST_RAISES:
            return False
        if self._is_within(aim):
            return False
        if self._blocking().any():  # it is stuck, perhaps on a requirement that is only just met
            if self._can_be_split()[self._blocking()].any():
                return False
            try_simple_points(least, 0)
            if self._is_within(aim):
                return True

        if self._slack_aim is not None and least.plots.count > MOST_BOXES_IN_MORE_BITS:
            return False

        self._raises += 1
        bits = least.survey.precision.bits
        short = (mpq(least.allowance) / aim).__floor__().bit_length() if aim else 0
        precision = ManyBits(bits + max(short + _SPARE_BITS, bits if self._blocking().any() else 0))
        with precision.in_use():
            least.go_on_in(precision)
            self._polish = self._effort.limit * _FOR_POLISH
            if self._is_convex:
                self._cut()
        return True

    def _is_within(self, aim: mpq) -> bool:
        least = self._least
        return least.at is not None and mpq(least.upper) - mpq(least.brackets.floor.min()) <= aim

    def _room_for_simplicity(self) -> Real:
        """A simpler point is as good if rounding cannot tell it from the best, and the aim
        holds."""
        least = self._least
        if least.at is None or not least.plots.count:
            return 0
        room = least.brackets.floor.min() + least.survey.precision.of(_SAFETY * self._gap_aim())
        return max(min(2 * least.allowance, room - least.upper), 0)


def _most_promising_first(least: Least, boxes: Indices, is_crowded: bool) -> Indices:
    """Low floors raise the lower bound, and low values at the centre lead to better points."""

    def ranks(values: Reals) -> Indices:
        return values[boxes].argsort(kind="stable").argsort()

    by_either = np.minimum(ranks(least.brackets.floor), 8 * ranks(least.brackets.at_centre))
    ordered: Indices = boxes[by_either.argsort(kind="stable")]
    return ordered[: max(_BATCH, len(boxes) // 4)] if is_crowded else ordered
