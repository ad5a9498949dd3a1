"""Compare a submitted answer with the true one, part by part."""

from collections.abc import Iterator
from dataclasses import replace

from gmpy2 import mpq

from exactloc.api.answer import Answer
from exactloc.api.solve import solve
from exactloc.errors import InputError, within
from exactloc.exact.display import decimal_text
from exactloc.exact.reading import rational
from exactloc.geometry.pointset import PointSet
from exactloc.grading.approximate import gaps, measure_sets, value_allowance
from exactloc.grading.exact import compare_assumptions, compare_front, compare_sets, compare_value
from exactloc.grading.report import Finding, Grade
from exactloc.grading.submission import Submission, SubmittedOptimum, read_submission
from exactloc.model.problem import Problem
from exactloc.pruning.budget import WORK_LIMIT


def grade(
    problem: Problem,
    answer: object,
    *,
    tolerance: object = None,
    any_optimum: bool = False,
    each: bool = False,
    method: str = "auto",
    work_limit: int = WORK_LIMIT,
) -> Grade:
    """Grade another solver's answer: exactly, or to within `tolerance`, a distance on the map.

    `answer` is answer JSON (text or a dict), an Answer, a PointSet, a point or a list of points.
    With `any_optimum`, one optimal location will do where several tie. With `each`, only the
    optima are expected.

    >>> problem = Problem([(0, 0), (4, 0), (0, 3)], "center")
    >>> print(grade(problem, (2, "1.4999")))
    Failed.
    FAIL optima[0]: the point (2, 3/2) is missing
    FAIL optima[0]: the point (2, 14999/10000) is wrongly included
    >>> grade(problem, (2, 1.4999), tolerance=0.001).passed
    True
    """
    allowed = read_tolerance(tolerance)
    with within("the answer"):
        submission = read_submission(answer, problem)
    truth = solve(problem, each=each, method=method, work_limit=work_limit)
    return compare(truth, submission, allowed, any_optimum)


def read_tolerance(tolerance: object) -> mpq | None:
    """A positive distance, or None for exact grading."""
    if tolerance is None:
        return None
    with within("tolerance"):
        if (distance := rational(tolerance)) < 0:
            raise InputError("it cannot be negative")
    return distance or None


def compare(truth: Answer, given: Submission, tolerance: mpq | None, any_optimum: bool) -> Grade:
    findings = [
        finding
        for index, optimum in enumerate(given.optima or ())
        for finding in _optimum(truth, index, optimum, tolerance, any_optimum)
    ]
    if truth.pareto is None and given.optima is None:
        findings.append(Finding("optima", "absent", False, "the answer has no optima"))
    if truth.pareto is not None:
        findings += _pareto(truth, truth.pareto, given, tolerance)
    if truth.weak_pareto is not None and given.weak_pareto is not None:
        findings += _set("weak_pareto", truth, truth.weak_pareto, given.weak_pareto, tolerance)
    elif given.weak_pareto is not None:
        findings.append(
            Finding("weak_pareto", "absent", True, "it is not graded for these criteria")
        )
    if tolerance is None:
        if truth.front is not None and given.front is not None:
            findings.append(compare_front(truth.front, given.front))
        findings += compare_assumptions(truth.general_position, given.assumptions)
    return Grade(tuple(findings))


def _set(
    subject: str, truth: Answer, true: PointSet, given: PointSet, tolerance: mpq | None
) -> Iterator[Finding]:
    if tolerance is None:
        return compare_sets(subject, true, given)
    return measure_sets(subject, truth.problem, true, given, tolerance)


def _optimum(
    truth: Answer, index: int, given: SubmittedOptimum, tolerance: mpq | None, any_optimum: bool
) -> Iterator[Finding]:
    subject, (_, value, locations) = f"optima[{index}]", truth.optima[index]
    allowed = value_allowance(truth.problem, index, tolerance) if tolerance else 0
    if given.value is not None:
        yield compare_value(subject, value, given.value, allowed)
    if given.locations is None:
        yield Finding(subject, "absent", True, "no locations were given, so none were graded")
    elif tolerance is None:
        yield from compare_sets(subject, locations, given.locations, subset_will_do=any_optimum)
    else:
        excess = gaps(truth.problem, _minima(truth), given.locations, tolerance)[index]
        for finding in _set(subject, truth, locations, given.locations, tolerance):
            excused = any_optimum and excess and finding.kind != "infeasible"
            yield replace(finding, ok=True) if excused else finding
        if excess:
            worst = max(excess)
            message = f"its worst location is {decimal_text(worst, 3)} above the optimum"
            yield Finding(subject, "gap", worst <= allowed, message, amount=worst)


def _pareto(
    truth: Answer, true: PointSet, given: Submission, tolerance: mpq | None
) -> Iterator[Finding]:
    if given.pareto is None:
        message = "the answer has no Pareto set; to grade only its optima, use --each"
        yield Finding("pareto", "absent", False, message)
        return
    yield from _set("pareto", truth, true, given.pareto, tolerance)
    if tolerance is not None and given.optima is None:
        for index, excess in enumerate(
            gaps(truth.problem, _minima(truth), given.pareto, tolerance)
        ):
            if excess:  # for information: the distances above have already decided the grade
                message = f"the set's best location is {decimal_text(min(excess), 3)} above it"
                yield Finding(f"optima[{index}]", "gap", True, message, amount=min(excess))


def _minima(truth: Answer) -> list[mpq]:
    return [optimum.value for optimum in truth.optima]
