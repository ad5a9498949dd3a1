"""Grading a Pareto set by enclosures. Every failure is proved. A pass says what was tried.

A point fails if a witness beats it on every criterion by more than a step of the tolerance can
change that criterion, for then nothing within the tolerance is efficient. A set misses something if
a feasible point's values are not matched anywhere near it, or if a place far from it is
efficient, and does as well as one of its own points.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property
from operator import add, le, sub

import numpy as np
from gmpy2 import mpq

from exactloc.boxes.arrays import Floats
from exactloc.enclosing.optimum import enclose_optimum
from exactloc.enclosing.proved.sheet import Sheet
from exactloc.enclosing.steps import enclosed
from exactloc.enclosing.strategy.effort import Effort
from exactloc.enclosing.witness import best_gain
from exactloc.errors import InputError
from exactloc.exact.display import decimal_text
from exactloc.geometry.kernel.box_index import as_double
from exactloc.geometry.kernel.primitives import Vertex, point_text
from exactloc.geometry.kernel.rings import edges
from exactloc.geometry.sets.buffers import without_buffer
from exactloc.grading.approximate import Redrawn, spread
from exactloc.grading.enclosed import windows
from exactloc.grading.enclosed.probes import gravest, least_feasible
from exactloc.grading.enclosed.ties import further_digits_for_a_tie
from exactloc.grading.report import Finding, undecided
from exactloc.model.allowance import value_allowance
from exactloc.model.enclosed import EnclosedPareto
from exactloc.model.objective import values_at
from exactloc.model.problem import Problem
from exactloc.present.measuring.estimates import Estimator
from exactloc.present.measuring.nearby import longer_side

_SUBJECT = "pareto"
_MOST_PROBES, _MOST_TIES_SOUGHT = 24, 5
_DIGITS_OF_A_HINT, _DIGITS_OF_A_TIE, _SPARE_DIGITS = 6, 30, 6
_NEAR, _FAR = mpq(1, 2000), mpq(1, 100)
"""As shares of the region's size, unless the tolerance is more."""


class ParetoByEnclosures:
    """At least two of the criteria have weights."""

    def __init__(self, problem: Problem, tolerance: mpq, work_limit: int) -> None:
        self._problem, self._tolerance, self._work_limit = problem, tolerance, work_limit
        self._estimate = Estimator(problem)

    def grade(self, stated: Redrawn) -> Iterator[Finding]:
        if not self._whole.points:
            yield undecided(_SUBJECT, "whether anything is feasible")
            return
        points = stated.samples()
        suspects = [*least_feasible(self._problem, stated, points), *self._suspects(points)]
        probes = list(dict.fromkeys([*suspects, *spread(points, _MOST_PROBES)]))
        fault = gravest(map(self._grade_point, probes))
        words = (
            f"at every point that was tried ({len(probes)} in all), nothing gains on every "
            "criterion by more than twice what a step of the tolerance can change"
        )
        yield fault or Finding(_SUBJECT, "distance", True, words)
        if fault is None:
            yield self._unmatched(stated) or self._tied_far_off(stated, probes) or self._complete()

    @cached_property
    def _whole(self) -> EnclosedPareto:
        return self._enclose(self._problem)

    @cached_property
    def _listed(self) -> Floats:
        return self._in_aims(self._whole.points)

    def _enclose(self, problem: Problem) -> EnclosedPareto:
        pareto = enclosed(problem, 6, None, False, self._work_limit).pareto
        assert pareto is not None
        return pareto

    def _in_aims(self, points: Sequence[Vertex]) -> Floats:
        """Estimates, which only choose what is then decided exactly."""
        aims = [aim or 1 for aim in self._whole.slack_aim]
        rows = (zip(self._estimate(point), aims, strict=True) for point in points)
        return np.array([[as_double(value / aim) for value, aim in row] for row in rows])

    def _suspects(self, points: Sequence[Vertex]) -> list[Vertex]:
        """The one that the listed points beat by most, and one that is off the boxes."""
        bounds = self._problem.region.bounds
        surroundings = bounds.grown(longer_side(bounds))  # beyond which an estimate may overflow
        points = list(filter(surroundings.holds, points))
        if not points:
            return []
        gains = [(own - self._listed).min(axis=1).max() for own in self._in_aims(points)]
        astray = (point for point in points if not self._whole.may_hold(point))
        return [points[int(np.argmax(gains))], next(astray, points[0])]

    def _grade_point(self, point: Vertex) -> Finding | None:
        problem = self._problem
        if not self._is_feasible(point) and (fault := self._grade_feasibility(point)):
            return fault
        allowed = [value_allowance(own, point, self._tolerance) for own in problem.objectives]
        levels = list(map(sub, problem.values(point), allowed))
        witness, slack = best_gain(problem, levels, [own / 4 for own in allowed], self._work_limit)

        counted = [q for q, own in enumerate(allowed) if own]
        if witness and all(problem.values(witness)[q] < levels[q] for q in counted):
            words = (
                f"nothing within the tolerance of {point_text(point)} is efficient: "
                f"{point_text(witness)} beats all of it"
            )
            return Finding(_SUBJECT, "distance", False, words, point)
        if all(map(le, slack, allowed)):
            return None
        return undecided(_SUBJECT, f"whether {point_text(point)} is nearly efficient")

    def _is_feasible(self, point: Vertex) -> bool:
        constraints = self._problem.constraints
        values = values_at([objective for objective, _ in constraints], point)
        meets_them = all(map(le, values, (bound for _, bound in constraints)))
        return meets_them and self._problem.region_holds(point)

    def _grade_feasibility(self, point: Vertex) -> Finding | None:
        near = windows.inside(self._problem, windows.round_about([point], self._tolerance))
        best = None
        if near:
            effort = Effort(self._work_limit)
            best = enclose_optimum(Sheet(near), near.objectives[0], 1, effort, only_the_value=True)
        if best is None:
            words = f"no feasible location is within the tolerance of {point_text(point)}"
            return Finding(_SUBJECT, "infeasible", False, words, point)
        return None if best.at else undecided(_SUBJECT, f"whether {point_text(point)} is feasible")

    def _away_from(self, stated: Redrawn, share: mpq) -> Problem | None:
        drawing, region = stated.drawing, self._problem.region
        reach = max(self._tolerance + drawing.error, share * longer_side(region.bounds))
        try:
            rest = without_buffer(region, [*drawing.sticks, *edges(drawing.rings)], reach)
        except InputError as error:
            if type(error) is not InputError:
                raise
            return None  # the buffer covers it all
        return windows.outside(self._problem.replace(region=rest), [drawing.rings])

    def _unmatched(self, stated: Redrawn) -> Finding | None:
        """If every efficient location were near the set, the window round it would have, for each
        listed point, one that is no worse. Its own enclosure then lists one within its slack."""
        rest = self._away_from(stated, _NEAR)
        window = rest and windows.outside(self._problem, [rest.region.rings])
        if window is None:
            return None
        near = self._enclose(window)
        if near.slack is None or not (near.reached and self._whole.reached):
            return undecided(_SUBJECT, "whether a part of it is missed")

        matches = self._in_aims(near.points)
        shortfalls = [(matches - own).max(axis=1).min() for own in self._listed]
        point = self._whole.points[int(np.argmax(shortfalls))]
        levels = list(map(add, self._problem.values(point), near.slack))
        likeliest = (matches - self._in_aims([point])).max(axis=1).argsort().tolist()
        if any(all(map(le, self._problem.values(near.points[i]), levels)) for i in likeliest):
            return None
        words = f"a part is missed: nothing near the set does as well as {point_text(point)}"
        return Finding(_SUBJECT, "missed", False, words, point)

    def _tied_far_off(self, stated: Redrawn, probes: Sequence[Vertex]) -> Finding | None:
        """As a mirror image does."""
        rest = self._away_from(stated, _FAR)
        if rest is None:
            return None
        digits = _DIGITS_OF_A_TIE + further_digits_for_a_tie(self._problem)
        for probe in spread(probes, _MOST_TIES_SOUGHT):
            if not self._match_in(rest, probe, _DIGITS_OF_A_HINT):
                continue
            found = self._match_in(rest, probe, digits + _SPARE_DIGITS)
            if found and self._is_efficient(found, digits):
                words = f"{point_text(found)} is missing, and is efficient to {digits} digits"
                return Finding(_SUBJECT, "missed", False, words, found)
        return None

    def _margins(self, digits: int) -> list[mpq]:
        """For each criterion, so many digits below its aim for the slack."""
        return [aim / 10**digits for aim in self._whole.slack_aim]

    def _match_in(self, rest: Problem, probe: Vertex, digits: int) -> Vertex | None:
        """A point that does as well as the probe, and that nothing beats on every criterion."""
        problem, work_limit, ties = self._problem, self._work_limit // 4, self._margins(digits)
        finely = [tie / 8 for tie in ties]
        found, _ = best_gain(rest, problem.values(probe), finely, work_limit, precisely=True)
        if found is None:
            return None
        values = problem.values(found)
        if not all(map(le, values, map(add, problem.values(probe), ties))):
            return None
        _, slack = best_gain(problem, values, finely, work_limit)
        return found if all(map(le, slack, ties)) else None

    def _is_efficient(self, point: Vertex, digits: int) -> bool:
        """True only if nothing that is as good on the other criteria gains on one, to so many
        digits. The others may lose a hair, so that a tie with them need not be decided. That is
        below the square of the gain, which is what the gain costs next to a smooth optimum."""
        values, hairs = self._problem.values(point), self._margins(2 * digits + 2 * _SPARE_DIGITS)
        for q, gain in enumerate(self._margins(digits)):
            if not gain:
                continue
            levels = list(map(add, values, hairs))
            levels[q] -= gain
            _, slack = best_gain(self._problem, levels, hairs, self._work_limit // 4)
            if any(slack):
                return False
        return True

    def _complete(self) -> Finding:
        slack = ", ".join(decimal_text(2 * own, 2) for own in self._whole.slack or ())
        words = f"every efficient location's values are matched near it, to within about {slack}"
        return Finding(_SUBJECT, "missed", True, words)
