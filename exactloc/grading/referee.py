"""Grade answers to one problem: by its exact answer if it has one, and otherwise by enclosures."""

from collections.abc import Callable, Iterator
from functools import partial

from gmpy2 import mpq

from exactloc.api.solve import solve
from exactloc.boxes.budget import WORK_LIMIT
from exactloc.errors import option
from exactloc.grading.comparison import compare
from exactloc.grading.leeway import Leeway
from exactloc.grading.report import Finding, Grade
from exactloc.grading.submission import Submission
from exactloc.model.exactness import why_not_exact
from exactloc.model.problem import Problem
from exactloc.present.measuring.nearby import longer_side

_VALUE_TOLERANCES = (4, 6, 9, 12)
"""The powers of a tenth that advice may name, the loosest first."""


class Referee:
    def __init__(
        self, problem: Problem, each: bool, method: str = "auto", work_limit: int = WORK_LIMIT
    ) -> None:
        self._problem = problem
        self._compare: Callable[[Submission, Leeway], Grade]
        if why_not_exact(problem, each):
            from exactloc.grading.enclosed.comparison import ByEnclosures  # numpy is slow to import

            self._compare = ByEnclosures(problem, each, work_limit).compare
        else:
            truth = solve(problem, each=each, method=method, work_limit=work_limit)
            self._compare = partial(compare, truth)

    def grade(self, given: Submission, leeway: Leeway) -> Grade:
        """A failure ends with the option that would have let it pass, if there is one."""
        result = self._graded(given, leeway)
        faults = [finding for finding in result.findings if not finding.ok]
        if not faults or result.is_undecided or leeway.value_tolerance:
            return result
        if not all(finding.subject.startswith("optima[") for finding in faults):
            return result
        return Grade((*result.findings, *self._advice(given, leeway)))

    def _graded(self, given: Submission, leeway: Leeway) -> Grade:
        """A solver that stops on the value gives one place, which may be just off the region."""
        if leeway.value_tolerance:
            size = longer_side(self._problem.region.bounds)
            tolerance = leeway.tolerance or leeway.value_tolerance * size
            leeway = leeway._replace(tolerance=tolerance, any_optimum=True)
        return self._compare(given, leeway)

    def _advice(self, given: Submission, leeway: Leeway) -> Iterator[Finding]:
        if not leeway.tolerance:
            return
        if not leeway.any_optimum and self._graded(given, leeway._replace(any_optimum=True)):
            words = f"it would pass with {option('any_optimum', True)}"
            yield Finding("optima", "advice", True, words)
            return

        finest = None
        for digits in _VALUE_TOLERANCES:
            if not self._graded(given, leeway._replace(value_tolerance=mpq(1, 10**digits))):
                break
            finest = digits
        if finest:
            flag = option("value_tolerance", 10.0**-finest)
            words = (
                f"its value is close: for a solver that stops on the value, {flag} would pass it"
            )
            yield Finding("optima", "advice", True, words)
