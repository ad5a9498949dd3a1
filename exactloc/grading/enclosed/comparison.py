"""Compare a submitted answer with enclosures, part by part."""

from collections.abc import Iterator
from functools import cache

from gmpy2 import mpq

from exactloc.errors import option
from exactloc.geometry.sets.pointset import PointSet, parts_of
from exactloc.grading.approximate import Redrawn
from exactloc.grading.enclosed.optimum import OptimumByEnclosures
from exactloc.grading.enclosed.pareto import ParetoByEnclosures
from exactloc.grading.exact import compare_label
from exactloc.grading.leeway import Leeway
from exactloc.grading.report import Finding, Grade, ungraded
from exactloc.grading.stated_problem import compare_distances
from exactloc.grading.submission import Submission, SubmittedOptimum
from exactloc.model.problem import Problem
from exactloc.present.measuring.nearby import longer_side
from exactloc.progress import track

_FOR_NO_TOLERANCE = mpq(1, 10**24)
"""As a share of the region's size: far less than a double can tell apart."""


class ByEnclosures:
    def __init__(self, problem: Problem, each: bool, work_limit: int) -> None:
        self._problem, self._work_limit = problem, work_limit
        self._has_pareto = len(problem.criteria) > 1 and not each
        self._optimum = cache(self._grader_of_an_optimum)

    def compare(self, given: Submission, leeway: Leeway) -> Grade:
        return Grade(tuple(track(self._findings(given, leeway), "grading", 6, whole=True)))

    def _findings(self, given: Submission, leeway: Leeway) -> Iterator[Finding]:
        tolerance = leeway.tolerance or _FOR_NO_TOLERANCE * longer_side(self._problem.region.bounds)
        for index, optimum in enumerate(given.optima or ()):
            yield from self._grade_optimum(index, optimum, tolerance, leeway)
        yield from self._grade_pareto(given, tolerance)

        stated: dict[str, object] = {"weak_pareto": given.weak_pareto, "front": given.front}
        stated |= given.subsets
        stated |= {"general_position": given.assumptions or None, "problem": given.problem}
        for key, part in stated.items():
            if part is not None:
                yield ungraded(key, "it is not graded against an enclosure")
        if given.problem is not None:
            yield from compare_distances(self._problem, given.problem, tolerance)
        yield from (ungraded(*each) for each in given.ungraded)

    def _grader_of_an_optimum(self, index: int, tolerance: mpq) -> OptimumByEnclosures:
        alone = self._problem.replace(criteria=[self._problem.criteria[index]])
        return OptimumByEnclosures(f"optima[{index}]", alone, tolerance, self._work_limit)

    def _grade_optimum(
        self, index: int, given: SubmittedOptimum, tolerance: mpq, leeway: Leeway
    ) -> Iterator[Finding]:
        subject, grader = f"optima[{index}]", self._optimum(index, tolerance)
        if given.label is not None:
            yield from compare_label(subject, self._problem, index, given.label)
        if given.value is not None:
            yield grader.grade_value(given.value, leeway.value_tolerance)
        if given.locations is None:
            yield Finding(subject, "absent", True, "no locations were given, so none were graded")
        elif stated := _redrawn(given.locations, tolerance):
            yield from grader.grade_locations(stated, leeway.any_optimum, leeway.value_tolerance)
        else:
            yield Finding(subject, "missed", False, "the set is empty")

    def _grade_pareto(self, given: Submission, tolerance: mpq) -> Iterator[Finding]:
        if not self._has_pareto:
            if given.optima is None:
                yield Finding("optima", "absent", False, "the answer has no optima")
            if given.pareto is not None:
                yield ungraded("pareto", "it is not graded for one criterion, or for each alone")
        elif given.pareto is None:
            words = f"the answer has no Pareto set; {option('each', True)} grades only its optima"
            yield Finding("pareto", "absent", False, words)
        elif stated := _redrawn(given.pareto, tolerance):
            yield from self._grade_efficient_locations(stated, tolerance)
        else:
            yield Finding("pareto", "missed", False, "the set is empty")

    def _grade_efficient_locations(self, stated: Redrawn, tolerance: mpq) -> Iterator[Finding]:
        """A criterion whose weights are all 0 has no say. If that leaves no trade-off, the Pareto
        set is an optimal set."""
        problem = self._problem
        weighty = [own.criterion for own in problem.objectives if own.weights.sizes().total]
        if len(weighty) > 1:
            return ParetoByEnclosures(problem, tolerance, self._work_limit).grade(stated)
        alone = problem.replace(criteria=weighty or problem.criteria[:1])
        grader = OptimumByEnclosures("pareto", alone, tolerance, self._work_limit)
        return grader.grade_locations(stated, any_optimum=False, share=None)


def _redrawn(locations: PointSet, tolerance: mpq) -> Redrawn | None:
    stated = Redrawn(parts_of(locations), tolerance)
    return None if stated.is_empty else stated
