"""Verdicts on rational points, where a problem has only an enclosure.

Values are exact, and so is every comparison of two points. A point is *dominated* only if a witness
is shown to dominate it. Otherwise it is efficient *within a slack*: nothing feasible is better by
more than that on every criterion.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from operator import gt, le, sub

import numpy as np
from gmpy2 import mpq

from exactloc.api.enclosure import enclose
from exactloc.boxes.arrays import Floats
from exactloc.checking.judge import Judge, Query, VerdictWithin
from exactloc.enclosing.witness import best_gain
from exactloc.errors import InputError, notice, option, quoted
from exactloc.exact.root_sums import bounds_of
from exactloc.exact.surd import ZERO, Number, sqrt
from exactloc.geometry.kernel.box_index import as_double
from exactloc.geometry.kernel.primitives import Box, Location, Vertex, as_vertex
from exactloc.geometry.kernel.rings import contains
from exactloc.model.enclosed import Enclosed
from exactloc.model.problem import Problem, read_location
from exactloc.oracle.oracle import Verdict
from exactloc.present.measuring.estimates import Estimator
from exactloc.present.text.proved_digits import rounded_away

_MOST_WITNESSES_TRIED = 3
_FINER = 10**4
"""The search for a witness goes so many times more finely than the slack that is aimed at."""


class EnclosingJudge(Judge):
    def __init__(self, problem: Problem, digits: int, slack: object, work_limit: int) -> None:
        super().__init__(problem)
        self._work_limit = work_limit
        self._enclosure = enclose(problem, digits=digits, slack=slack, work_limit=work_limit)
        self._bits = 4 * digits + 64
        if not self._enclosure.reached:
            notice(
                "the search stopped early, so the slack may be wider than was aimed at; a higher "
                f"{option('work_limit')} may narrow it"
            )

        pareto, (first, *_) = self._enclosure.pareto, self._enclosure.optima
        self._boxes: Sequence[Box] = pareto.boxes if pareto else first.boxes
        self._aims = pareto.slack_aim if pareto else (first.gap_aim,)
        self._known = [*(pareto.points if pareto else ())]
        self._known += (own.at for own in self._enclosure.optima if own.at)

    @property
    def solution(self) -> Enclosed:
        return self._enclosure

    def check(self, point: Location) -> VerdictWithin:
        if not all(isinstance(value, mpq) for value in point):
            raise InputError(f"{quoted(point)} has a square root; give a rational point")
        at = as_vertex(read_location(self.problem, point))
        values = self.problem.values(at)
        feasible = self.problem.region_holds(at) and all(e <= 0 for e in self.excesses(at))
        gaps = tuple(v - own.lower for v, own in zip(values, self._enclosure.optima, strict=True))

        witness, slack = self._standing(at, values) if feasible else (None, None)
        is_beaten = witness is not None and all(map(gt, values, self.problem.values(witness)))
        return VerdictWithin(
            at,
            feasible,
            values,
            gaps,
            slack is not None,
            feasible and not is_beaten,
            witness,
            slack,
        )

    def check_all(self, queries: Iterable[Query]) -> list[tuple[Query, Verdict]]:
        """However slightly one of them dominates another, it is a witness."""
        judged = [(query, self.check(query.at)) for query in queries]
        rivals = [verdict for _, verdict in judged if verdict.feasible]
        return [(query, _beside(rivals, verdict)) for query, verdict in judged]

    def is_within_rounding(self, query: Query, verdict: Verdict) -> bool:
        if verdict.efficient or not query.vicinity:
            return False
        box = Box.around(query.vicinity)
        return any(box.holds(p) and contains([query.vicinity], p) for p in self._known)

    def distance(self, verdict: Verdict) -> Number:
        if verdict.efficient:
            return ZERO
        return sqrt(min(box.squared_gap(as_vertex(verdict.at)) for box in self._boxes))

    def _standing(
        self, at: Vertex, values: Sequence[Number]
    ) -> tuple[Vertex, None] | tuple[None, tuple[mpq, ...]]:
        """A witness, or else a slack. A gain that is within the aims does not count."""
        for witness, gains in self._known_gains(values):
            if min(gains) >= 0 and any(map(gt, gains, self._aims)):
                return witness, None

        pareto = self._enclosure.pareto
        if pareto is None:
            _, highest = bounds_of(values[0], self._bits)
            return None, (rounded_away(highest - self._enclosure.optima[0].lower),)
        if pareto.slack is not None and (pareto.may_hold(at) or at in pareto.points):
            return None, pareto.slack

        finely = [aim / _FINER for aim in self._aims]
        found, slack = best_gain(self.problem, values, finely, self._work_limit)
        if found and _dominates(self.problem.values(found), values):
            return found, None
        return None, tuple(map(rounded_away, slack))

    def _known_gains(self, values: Sequence[Number]) -> Iterator[tuple[Vertex, list[Number]]]:
        """Exactly, for the known points that floats show to be likeliest to dominate."""
        if not self._known:
            return
        own = self._in_aims([bounds_of(value, self._bits)[0] for value in values])
        least_gains = (own - self._estimates).min(axis=1)
        total_gains = (own - self._estimates).sum(axis=1)
        likeliest = np.lexsort((-total_gains, -least_gains.round(6)))
        for index in likeliest[:_MOST_WITNESSES_TRIED].tolist():
            point = self._known[index]
            yield point, list(map(sub, values, self.problem.values(point)))

    @cached_property
    def _estimates(self) -> Floats:
        estimate = Estimator(self.problem)
        return np.array([self._in_aims(estimate(point)) for point in self._known])

    def _in_aims(self, values: Sequence[mpq]) -> Floats:
        """A criterion whose weights are all 0 has no aim, and no say."""
        optima = self._enclosure.optima
        units = self._aims if self._enclosure.pareto else [own.slack_aim for own in optima]
        pairs = zip(values, units, strict=True)
        return np.array([as_double(value / unit) for value, unit in pairs if unit] or [0.0])


def _beside(rivals: Sequence[VerdictWithin], verdict: VerdictWithin) -> VerdictWithin:
    if not verdict.efficient:
        return verdict
    for rival in rivals:
        if _dominates(rival.values, verdict.values):
            is_tied = not all(map(gt, verdict.values, rival.values))
            return replace(
                verdict,
                efficient=False,
                weakly_efficient=is_tied,
                dominated_by=rival.at,
                slack=None,
            )
    return verdict


def _dominates(one: Sequence[Number], other: Sequence[Number]) -> bool:
    return all(map(le, one, other)) and any(map(gt, other, one))
