"""`grade`: solve a problem, and judge another solver's answer by the result."""

from gmpy2 import mpq

from exactloc.api.solve import solve
from exactloc.boxes.budget import WORK_LIMIT
from exactloc.errors import InputError, within
from exactloc.exact.reading import rational
from exactloc.grading.comparison import compare
from exactloc.grading.report import Grade
from exactloc.grading.submission import read_submission
from exactloc.model.problem import Problem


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
        distance = rational(tolerance)
        if distance < 0:
            raise InputError("it cannot be negative")
    return distance or None
