"""Compare a submitted answer with the true one, part by part.

Whatever the submission states is either graded or gets a finding that says it was not.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

from gmpy2 import mpq

from exactloc.api.solve import solve
from exactloc.errors import option
from exactloc.exact.display import decimal_text
from exactloc.geometry.sets.pointset import PointSet, parts_of
from exactloc.grading.approximate import Redrawn, measure_sets
from exactloc.grading.exact import (
    compare_assumptions,
    compare_label,
    compare_sets,
    compare_value,
)
from exactloc.grading.front import compare_front
from exactloc.grading.leeway import Leeway
from exactloc.grading.optimum import NearOptimum
from exactloc.grading.report import Finding, Grade, ungraded
from exactloc.grading.stated_problem import compare_distances, compare_problem
from exactloc.grading.submission import Submission, SubmittedOptimum
from exactloc.model.exactness import why_not_exact
from exactloc.model.solution import Solution
from exactloc.progress import track

_NOT_SOLVED = "it is not graded: exactloc finds none for one criterion, or for each alone"
_SIZES = {"paths": 2, "triples": 3}
_NOT_EXACT = "it is not graded with a tolerance"


def compare(truth: Solution, given: Submission, leeway: Leeway) -> Grade:
    findings = _Comparison(truth, given, *leeway).findings()
    return Grade(tuple(track(findings, "grading", 6, whole=True)))


@dataclass(frozen=True)
class _Comparison:
    truth: Solution
    given: Submission
    tolerance: mpq | None
    any_optimum: bool
    value_tolerance: mpq | None

    def findings(self) -> Iterator[Finding]:
        for index, optimum in enumerate(self.given.optima or ()):
            yield from self._optimum(index, optimum)
        yield from self._pareto()
        yield from self._weak_pareto()
        for key in self.given.subsets:
            yield from self._subsets(key)
        yield from self._exact_only()
        yield from (ungraded(*each) for each in self.given.ungraded)

    def _set(self, subject: str, true: PointSet, given: PointSet) -> Iterator[Finding]:
        if self.tolerance is None:
            return compare_sets(subject, true, given)
        return measure_sets(subject, self.truth.problem, true, given, self.tolerance)

    def _optimum(self, index: int, given: SubmittedOptimum) -> Iterator[Finding]:
        subject = f"optima[{index}]"
        _, value, locations = self.truth.optima[index]
        near = None
        if self.tolerance:
            near = NearOptimum(self.truth, index, self.tolerance, self.value_tolerance)
        if given.label is not None:
            yield from compare_label(subject, self.truth.problem, index, given.label)
        if given.value is not None and near:
            yield near.grade_value(given.value)
        elif given.value is not None:
            yield compare_value(subject, value, given.value, 0)
        if given.locations is None:
            yield Finding(subject, "absent", True, "no locations were given, so none were graded")
        elif near:
            yield from near.grade_locations(given.locations, self.any_optimum)
        else:
            yield from compare_sets(
                subject, locations, given.locations, subset_will_do=self.any_optimum
            )

    def _pareto(self) -> Iterator[Finding]:
        truth = self.truth
        given = self.given
        if truth.pareto is None:
            if given.optima is None:
                yield Finding("optima", "absent", False, "the answer has no optima")
            if given.pareto is not None:
                yield ungraded("pareto", _NOT_SOLVED)
        elif given.pareto is None:
            message = f"the answer has no Pareto set; {option('each', True)} grades only its optima"
            yield Finding("pareto", "absent", False, message)
        else:
            yield from self._set("pareto", truth.pareto, given.pareto)
            if self.tolerance is not None and given.optima is None:
                yield from self._best_gaps(given.pareto, self.tolerance)

    def _best_gaps(self, given: PointSet, tolerance: mpq) -> Iterator[Finding]:
        """For information: the distances have already decided the grade."""
        rows = map(self.truth.problem.values, Redrawn(parts_of(given), tolerance).corners())
        for index, values in enumerate(zip(*rows, strict=True)):
            gap = min(values) - self.truth.optima[index].value
            message = f"the set's best location is {decimal_text(gap, 3)} above it"
            yield Finding(f"optima[{index}]", "gap", True, message, amount=gap)

    def _weak_pareto(self) -> Iterator[Finding]:
        true = self.truth.weak_pareto
        stated = self.given.weak_pareto
        if true is None:
            if stated is not None:
                yield Finding("weak_pareto", "absent", True, "it is not graded for these criteria")
            return
        if stated is None and self.given.is_whole:  # such a file leaves an equal weak set out
            stated = self.given.pareto
        if stated is None:
            yield Finding("weak_pareto", "absent", True, "none was given, so none was graded")
        else:
            yield from self._set("weak_pareto", true, stated)

    def _subsets(self, key: str) -> Iterator[Finding]:
        true = getattr(self.truth, key)
        stated = self.given.subsets[key]
        if self.truth.weak_pareto is None:
            if stated:
                yield ungraded(
                    key, "they are graded only in a Pareto set of three or more criteria"
                )
            return
        if self.truth.problem.requirements:
            for subset in stated:
                yield from self._required_subset(key, *subset)
            return
        for criteria, locations in stated:
            if criteria in true:
                yield from self._set(f"{key}{list(criteria)}", true[criteria], locations)
            else:
                yield Finding(key, "extra", False, f"{list(criteria)} is not one of them")
        for criteria in sorted(true.keys() - {subset.criteria for subset in stated}):
            subject = f"{key}{list(criteria)}"
            yield Finding(subject, "absent", not self.given.is_whole, "it is not given")

    def _required_subset(
        self, key: str, criteria: tuple[int, ...], stated: PointSet
    ) -> Iterator[Finding]:
        """With requirements an answer need have none, so each that is stated is solved for."""
        problem = self.truth.problem
        subject = f"{key}{list(criteria)}"
        if criteria not in combinations(range(len(problem.criteria)), _SIZES[key]):
            yield Finding(key, "extra", False, f"{list(criteria)} is not one of them")
            return
        fewer = problem.replace(criteria=[problem.criteria[q] for q in criteria])
        if why_not_exact(fewer):
            reason = "a requirement is on a further criterion, and then no exact set can be found"
            yield ungraded(subject, f"it is not graded: {reason}")
        elif true := solve(fewer).pareto:
            yield from self._set(subject, true, stated)

    def _exact_only(self) -> Iterator[Finding]:
        truth = self.truth
        given = self.given
        if self.tolerance is not None:
            stated = {"front": given.front, "problem": given.problem}
            stated["general_position"] = given.assumptions or None
            yield from (ungraded(k, _NOT_EXACT) for k, part in stated.items() if part is not None)
            if given.problem is not None:
                yield from compare_distances(truth.problem, given.problem, self.tolerance)
            return
        if given.front is not None and truth.front is None:
            yield ungraded("front", "it is graded only in a Pareto set of two criteria")
        elif given.front is not None and truth.front is not None:
            yield from compare_front(truth.front, given.front)
        yield from compare_assumptions(truth.general_position, given.assumptions)
        if given.problem is not None:
            yield compare_problem(truth.problem, given.problem)
