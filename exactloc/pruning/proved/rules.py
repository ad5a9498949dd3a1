"""The rules by which a box is beaten on every criterion, given what is known so far.

What is known is the feasible points that have been seen, and any *levels*: values above which
nothing is wanted. Every comparison is strict, so ties survive.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple

import numpy as np
from gmpy2 import mpq

from exactloc.boxes.arrays import Flags, Floats, Indices
from exactloc.exact.surd import Number
from exactloc.pruning.proved import allowances
from exactloc.pruning.proved.criterion import FloatCriterion
from exactloc.pruning.proved.incumbents import FeasibleIncumbent, FewIncumbents, ManyIncumbents

_HUGE = mpq(2) ** 900
"""No value in the frame comes near it."""


class Goal(Enum):
    """What is wanted among the points that are nowhere above the levels."""

    EFFICIENT = auto()
    """Every weakly efficient one."""
    LEAST = auto()
    """Every one at which the first criterion is least."""
    BETTER = auto()
    """Any one that is below every level; and failing that, as for EFFICIENT."""


class Blend(NamedTuple):
    """For each box, a λ > 0 and a floor on λ·F + G."""

    weight: Floats
    floor: Floats


class Floors(NamedTuple):
    """Lower bounds on some boxes."""

    each: Floats
    """With a row for each criterion."""
    blend: Blend | None = None

    def some(self, kept: Flags | Indices) -> Floors:
        blend = self.blend and Blend(self.blend.weight[kept], self.blend.floor[kept])
        return Floors(self.each[:, kept], blend)


class Rules:
    """`levels` has a value or None for each criterion, or is empty."""

    def __init__(
        self, criteria: Sequence[FloatCriterion], levels: Sequence[Number | None], goal: Goal
    ) -> None:
        brackets = [(-math.inf, math.inf)] * len(criteria)
        for index, level in enumerate(levels):
            if level is not None:
                brackets[index] = bracket(level / criteria[index].unit)
        self._below_levels, self._above_levels = np.array(brackets).T[:, :, None]
        self._incumbents: FewIncumbents | ManyIncumbents | FeasibleIncumbent
        if goal is Goal.LEAST:
            self._incumbents = FeasibleIncumbent([below for below, _ in brackets[1:]])
        elif len(criteria) > 2:
            self._incumbents = ManyIncumbents(len(criteria))
        else:
            self._incumbents = FewIncumbents()

    def add_feasible(self, ceilings: Floats) -> None:
        """Hear of some points of the region."""
        self._incumbents.add(ceilings)

    def are_below_every_level(self, ceilings: Floats) -> Flags:
        below: Flags = (ceilings < self._below_levels).all(axis=0)
        return below

    def points_beat(self, floors: Floats) -> Flags:
        """Rule 1."""
        return self._incumbents.beat(floors)

    def beat(self, floors: Floors) -> Flags:
        """Rules 1, 2 and 3."""
        beaten = self.points_beat(floors.each)
        beaten |= (floors.each > self._above_levels).any(axis=0)
        if floors.blend and isinstance(self._incumbents, FewIncumbents):
            beaten |= self._incumbents.beat_blends(floors.each, *floors.blend)
        return beaten


def bracket(value: Number) -> tuple[float, float]:
    """Doubles below and above an exact value of the frame."""
    rounded = float(max(min(value, _HUGE), -_HUGE))
    return rounded - allowances.for_level(rounded), rounded + allowances.for_level(rounded)
