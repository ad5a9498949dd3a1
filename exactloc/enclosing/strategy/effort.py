"""The work that an enclosure may take. At the limit it stops, and gives what it has proved."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from exactloc.boxes.arrays import Floats, Indices
from exactloc.enclosing.proved.survey import Plots, Survey

_FOR_A_ROUND = 40
_FOR_A_BOX = 1
_FOR_A_SHORE = 6
_SITES_IN_A_UNIT = 250
_SLOWNESS_OF_MANY_BITS = 30
_MOST_BOXES_AT_ONCE = 4_000
_MOST_SITES_AT_ONCE = 4_000_000


@dataclass
class Effort:
    """A unit is about 30 microseconds, as it is for an exact answer."""

    limit: float
    spent: float = 0

    @property
    def left(self) -> float:
        return max(self.limit - self.spent, 0)

    def share(self, part: float) -> Effort:
        """A limit for one stage, whose spending is then to be added to this one's."""
        return Effort(self.left * part)

    def spend_on_sites(self, survey: Survey, sites: float) -> None:
        self.spent += _FOR_A_ROUND + sites / _SITES_IN_A_UNIT * _slowness(survey)

    def splittable(self, survey: Survey, plots: Plots, wanted: Indices) -> Indices:
        """The first of the wanted boxes, as many as one round and the limit allow. They are paid
        for."""
        costs = costs_of_splitting(survey, plots)[wanted]
        sites = 4 * survey.sites_in(plots)[wanted].cumsum()
        is_within = (costs.cumsum() <= self.left) & (sites <= max(_MOST_SITES_AT_ONCE, sites[0]))
        count = min(int(is_within.sum()), _MOST_BOXES_AT_ONCE)
        self.spent += _FOR_A_ROUND + costs[:count].sum()
        return wanted[:count]


def costs_of_splitting(survey: Survey, plots: Plots) -> Floats:
    each = (_FOR_A_BOX + survey.sites_in(plots) / _SITES_IN_A_UNIT) * _slowness(survey)
    costs: Floats = 4 * (each + np.where(plots.are_inland(), 0, _FOR_A_SHORE))
    return costs


def _slowness(survey: Survey) -> int:
    return 1 if survey.precision.dtype is float else _SLOWNESS_OF_MANY_BITS
