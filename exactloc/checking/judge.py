"""What a person may ask of a location. One judge answers exactly, and one within a slack."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from gmpy2 import mpq

from exactloc.exact.surd import Number
from exactloc.geometry.kernel.primitives import Location
from exactloc.geometry.kernel.rings import Ring
from exactloc.model.enclosed import Enclosed
from exactloc.model.objective import values_at
from exactloc.model.problem import Problem
from exactloc.model.requirements import Requirement
from exactloc.model.solution import Solution
from exactloc.oracle.oracle import Verdict


class Query(NamedTuple):
    """A location that the user asks about."""

    name: str
    at: Location
    vicinity: Ring | None
    """A convex polygon of the points that round to it, if it was given in decimals."""


@dataclass(frozen=True)
class VerdictWithin(Verdict):
    """From an enclosure. `efficient` means within the slack, and `gaps` are from lower bounds."""

    slack: tuple[mpq, ...] | None
    """If the point is efficient: nothing feasible is better by more than this on every
    criterion."""


class Judge(ABC):
    def __init__(self, problem: Problem) -> None:
        self.problem = problem

    @abstractmethod
    def check(self, point: Location) -> Verdict: ...

    @abstractmethod
    def is_within_rounding(self, query: Query, verdict: Verdict) -> bool:
        """Whether it is not efficient, but a point that rounds to it is known to be."""

    @abstractmethod
    def distance(self, verdict: Verdict) -> Number | None:
        """About how far it is to the nearest efficient point, if that is known."""

    @property
    @abstractmethod
    def solution(self) -> Solution | Enclosed:
        """As much of it as can be had, to draw."""

    def check_all(self, queries: Iterable[Query]) -> list[tuple[Query, Verdict]]:
        return [(query, self.check(query.at)) for query in queries]

    def is_in_region(self, verdict: Verdict) -> bool:
        return verdict.feasible or self.problem.region_holds(verdict.at)

    def broken(self, verdict: Verdict) -> tuple[Requirement, ...]:
        if verdict.feasible:
            return ()
        stated = zip(self.problem.requirements, self.excesses(verdict.at), strict=True)
        return tuple(requirement for requirement, excess in stated if excess > 0)

    def excesses(self, point: Location) -> list[Number]:
        """How far each requirement's criterion is above its bound."""
        constraints = self.problem.constraints
        values = values_at([objective for objective, _ in constraints], point)
        return [value - bound for value, (_, bound) in zip(values, constraints, strict=True)]
