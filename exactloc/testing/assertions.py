"""The assertion that a user's test of their solver ends with."""

from hypothesis import currently_in_test_context, reject

from exactloc.api.documents import to_json
from exactloc.errors import InputError
from exactloc.grading.leeway import read_leeway
from exactloc.grading.referee import Referee
from exactloc.grading.report import float_advice
from exactloc.grading.submission import read_submission
from exactloc.model.problem import Problem


def assert_correct(
    problem: Problem,
    answer: object,
    *,
    tolerance: object = None,
    value_tolerance: object = None,
    any_optimum: bool = False,
    each: bool = False,
) -> None:
    """Raise AssertionError, with the faults and the problem's JSON, unless `grade` would pass.

    Under Hypothesis, a problem whose grade is undecided is passed over, as by `assume`.
    """
    __tracebackhide__ = True
    leeway = read_leeway(tolerance, any_optimum, value_tolerance, problem.metres)
    referee = Referee(problem, each)
    try:
        submission = read_submission(answer, problem)
    except InputError as error:
        raise AssertionError(f"Not an answer: {error}\nProblem: {to_json(problem)}") from None
    result = referee.grade(submission, leeway)
    if result.is_undecided and currently_in_test_context():
        reject()
    if result.passed:
        return
    lines = [str(result)]
    if submission.has_decimals and leeway.is_exact:
        lines.append(float_advice())
    raise AssertionError("\n".join([*lines, f"Problem: {to_json(problem)}"]))
