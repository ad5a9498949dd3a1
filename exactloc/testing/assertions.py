"""The assertion that a user's test of their solver ends with."""

from exactloc.api.documents import to_json
from exactloc.api.solve import solve
from exactloc.errors import InputError
from exactloc.grading.comparison import compare
from exactloc.grading.grade import read_tolerance
from exactloc.grading.report import float_advice
from exactloc.grading.submission import read_submission
from exactloc.model.problem import Problem


def assert_correct(
    problem: Problem,
    answer: object,
    *,
    tolerance: object = None,
    any_optimum: bool = False,
    each: bool = False,
) -> None:
    """Raise AssertionError, with the faults and the problem's JSON, unless `grade` would pass."""
    __tracebackhide__ = True
    allowed = read_tolerance(tolerance)
    truth = solve(problem, each=each)
    try:
        submission = read_submission(answer, problem)
    except InputError as error:
        raise AssertionError(f"Not an answer: {error}\nProblem: {to_json(problem)}") from None
    result = compare(truth, submission, allowed, any_optimum)
    if result.passed:
        return
    lines = [str(result)]
    if submission.has_decimals and allowed is None:
        lines.append(float_advice())
    raise AssertionError("\n".join([*lines, f"Problem: {to_json(problem)}"]))
