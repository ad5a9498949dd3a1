"""The oracle's public face: set it up once for a problem, then ask about any point."""

from dataclasses import dataclass
from functools import cached_property

from gmpy2 import mpq

from exactloc.errors import InputError, quoted
from exactloc.exact.reading import number
from exactloc.exact.surd import Number, is_simple
from exactloc.geometry.primitives import Location, as_point
from exactloc.geometry.rings import contains
from exactloc.model.patch import whole_patch
from exactloc.model.problem import Problem
from exactloc.oracle.dominance import find_dominator
from exactloc.oracle.pieces import pieces_of
from exactloc.progress import track


@dataclass(frozen=True)
class Verdict:
    """What the oracle finds at a point. An infeasible point is not efficient in either sense."""

    at: Location
    feasible: bool
    values: tuple[Number, ...]
    gaps: tuple[Number, ...]
    """Each value less that criterion's optimum."""
    efficient: bool
    """Nothing feasible is as good on every criterion and better on one."""
    weakly_efficient: bool
    """Nothing feasible is better on every criterion."""
    dominated_by: Location | None
    """For a feasible point that is not efficient. It is better on every criterion if any is."""


class Oracle:
    """Decides exactly whether points are efficient, for any criteria and any region.

    >>> oracle = Oracle(Problem([(0, 0), (4, 0), (0, 3)], ["center", "weber", "anticenter"]))
    >>> oracle.check((2, "3/2")).efficient, oracle.check((0, 0)).efficient
    (True, False)
    """

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._region = problem.region.rings
        self._pieces = list(track(pieces_of(whole_patch(problem)), "cells"))

    @cached_property
    def minima(self) -> tuple[mpq, ...]:
        """Each criterion's least value on the region."""
        return tuple(map(self._minimum, range(len(self._problem.criteria))))

    def check(self, point: object) -> Verdict:
        """Judge a point. Its coordinates may be surds, if both are in one field."""
        at = as_point(point, number)
        if not all(map(is_simple, (at.x, at.y, at.x + at.y))):
            raise InputError(f"the coordinates of {quoted(at)} must share one square root")
        values = self._problem.values(at)
        feasible = contains(self._region, at)
        dominator = find_dominator(self._pieces, self._region, values) if feasible else None
        return Verdict(
            at=at,
            feasible=feasible,
            values=values,
            gaps=tuple(value - least for value, least in zip(values, self.minima, strict=True)),
            efficient=feasible and not dominator,
            weakly_efficient=feasible and not (dominator and dominator.on_every_criterion),
            dominated_by=dominator.point if dominator else None,
        )

    def _minimum(self, criterion: int) -> mpq:
        ranked = sorted(
            (piece.forms[criterion].at(point), point)
            for piece in self._pieces
            for point in piece.landmarks
        )
        return next(value for value, point in ranked if contains(self._region, point))
