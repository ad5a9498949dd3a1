"""`grade`: solve a problem, and judge another solver's answer by the result."""

from exactloc.boxes.budget import WORK_LIMIT, require_problem
from exactloc.errors import within
from exactloc.grading.leeway import read_leeway
from exactloc.grading.referee import Referee
from exactloc.grading.report import Grade
from exactloc.grading.submission import read_submission
from exactloc.model.problem import Problem


def grade(
    problem: Problem,
    answer: object,
    *,
    tolerance: object = None,
    value_tolerance: object = None,
    any_optimum: bool = False,
    each: bool = False,
    method: str = "auto",
    work_limit: int = WORK_LIMIT,
) -> Grade:
    """Grade another solver's answer: exactly, or to within `tolerance`, a distance on the map.

    `answer` is answer JSON (text or a dict), an Answer, a PointSet, a point or a list of points.
    With `any_optimum`, one optimal location will do where several tie. With `each`, only the optima
    are expected. With `value_tolerance`, a location also passes as an optimum if its value is
    within that share of the least.

    >>> problem = Problem([(0, 0), (4, 0), (0, 3)], "center")
    >>> print(grade(problem, (2, "1.4999")))
    Failed.
    FAIL optima[0]: the point (2, 3/2) is missing
    FAIL optima[0]: the point (2, 14999/10000) is wrongly included
    >>> grade(problem, (2, 1.4999), tolerance=0.001).passed
    True
    """
    require_problem(problem)
    leeway = read_leeway(tolerance, any_optimum, value_tolerance, problem.metres)
    with within("the answer"):
        submission = read_submission(answer, problem)
    return Referee(problem, each, method, work_limit).grade(submission, leeway)
