"""A candidate location, and the words for how it fares."""

from collections.abc import Sequence
from typing import NamedTuple

from exactloc.exact.surd import Number
from exactloc.geometry.kernel.primitives import Location
from exactloc.model.problem import Problem
from exactloc.model.requirements import Requirement
from exactloc.present.text.land_use import why_outside
from exactloc.present.text.readings import requirement_texts


class Candidate(NamedTuple):
    """A location on a shortlist, and how it fares."""

    name: str
    at: Location
    values: tuple[Number, ...]
    readings: tuple[Number | None, ...]
    efficient: bool
    within_rounding: bool
    """It is not efficient, but a point that rounds to the digits given is known to be."""
    in_region: bool
    breaks: tuple[Requirement, ...]
    beaten_by: tuple[str, ...]
    """The feasible candidates that are no worse on any criterion, and better on one."""
    distance: Number | None
    """To the nearest efficient point, approximately. None if the Pareto set was not found."""

    @property
    def is_allowed(self) -> bool:
        """One that rounding has taken just over a border stands for the best place that it was."""
        return self.within_rounding or (self.in_region and not self.breaks)

    @property
    def leads(self) -> bool:
        """Whether it is allowed, and no other candidate beats it."""
        return self.is_allowed and not self.beaten_by


def ideal(problem: Problem) -> str:
    return "efficient" if len(problem.criteria) > 1 else "optimal"


def faults(
    problem: Problem, point: Location, in_region: bool, breaks: Sequence[Requirement]
) -> list[str]:
    """Why a point is not feasible."""
    stated = zip(problem.requirements, requirement_texts(problem), strict=True)
    broken = [f"breaks {text}" for requirement, text in stated if requirement in breaks]
    return broken if in_region else [why_outside(problem, point), *broken]


def within_slack(problem: Problem, amounts: str) -> str:
    every = " on every criterion" if len(problem.criteria) > 1 else ""
    return f"within a slack: no location is better{every} by more than {amounts}"
