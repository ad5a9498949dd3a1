"""What a person wants to know of a location, beyond the oracle's verdict on it.

The verdict needs no Pareto set. The rest may, so that is found only when asked for, and done
without if it is refused or too large.
"""

from functools import cached_property

from gmpy2 import mpq

from exactloc.api.solve import solve
from exactloc.checking.judge import Judge, Query
from exactloc.checking.outline import SetBySides
from exactloc.errors import InputError, notice
from exactloc.exact.display import magnitude
from exactloc.exact.surd import ZERO, Number
from exactloc.geometry.kernel.primitives import Box, Location, as_vertex
from exactloc.geometry.kernel.rings import clipped, contains
from exactloc.geometry.sets.pointset import PointSet
from exactloc.model.allowance import value_allowance
from exactloc.model.objective import Objective
from exactloc.model.problem import Problem
from exactloc.model.solution import Solution
from exactloc.oracle.oracle import Oracle, Verdict
from exactloc.present.measuring.nearby import longer_side


class ExactJudge(Judge):
    def __init__(self, problem: Problem, method: str, work_limit: int) -> None:
        super().__init__(problem)
        self._method = method
        self._work_limit = work_limit
        self._oracle = Oracle(problem, method=method, work_limit=work_limit)
        self._grain = mpq(10) ** (magnitude(longer_side(problem.region.bounds)) - 15)

    def check(self, point: Location) -> Verdict:
        return self._oracle.check(point)

    def is_within_rounding(self, query: Query, verdict: Verdict) -> bool:
        """Whether it is not efficient, but a point that rounds to it is known to be."""
        if verdict.efficient or not query.vicinity:
            return False
        if self._is_hopeless(Box.around(query.vicinity), verdict):
            return False
        if any(contains([query.vicinity], point) for point in self._sole_optima):
            return True
        return self._outline is not None and self._outline.meets(query.vicinity)

    def distance(self, verdict: Verdict) -> Number | None:
        """To the nearest efficient point."""
        if verdict.efficient:
            return ZERO
        return self._outline.distance(verdict.at) if self._outline else None

    @property
    def solution(self) -> Solution:
        """As much of it as can be had."""
        return self._whole or self._optima or Solution(self.problem, (), {}, self._method)

    @cached_property
    def _whole(self) -> Solution | None:
        try:
            return solve(self.problem, method=self._method, work_limit=self._work_limit)
        except InputError as error:
            notice(
                "the verdicts are exact, but how near a point is to being efficient cannot be "
                f"said, as the efficient points were not found: {error}"
            )
            return None

    @cached_property
    def _optima(self) -> Solution | None:
        if len(self.problem.criteria) == 1:
            return self._whole
        try:
            return solve(self.problem, each=True, method=self._method, work_limit=self._work_limit)
        except InputError:
            return None

    @property
    def _sole_optima(self) -> list[Location]:
        """They are efficient, and far quicker to find than the whole Pareto set."""
        optima = self._optima.optima if self._optima else ()
        return [each.locations.points[0] for each in optima if each.locations.is_single_point]

    @cached_property
    def _outline(self) -> SetBySides | None:
        if self._whole is None:
            return None
        efficient: PointSet = self._whole.pareto or self._whole.optima[0].locations
        return SetBySides(efficient, self._grain)

    def _is_hopeless(self, box: Box, verdict: Verdict) -> bool:
        """Whether what is wrong with a point of the box is plainly wrong with all of it."""
        problem = self.problem

        def swing(objective: Objective) -> mpq:
            """Twice the longer side is more than any step within the box."""
            return value_allowance(objective, as_vertex(verdict.at), 2 * longer_side(box))

        if verdict.dominated_by is not None:
            better = problem.values(verdict.dominated_by)
            gains = zip(problem.objectives, verdict.values, better, strict=True)
            return all(own - other > swing(objective) for objective, own, other in gains)
        excesses = zip(problem.constraints, self.excesses(verdict.at), strict=True)
        if any(excess > swing(objective) for (objective, _), excess in excesses):
            return True
        return not clipped(problem.region.rings, box.grown(longer_side(box)))
