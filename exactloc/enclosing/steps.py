"""Enclosing a whole problem: each optimum, and then the Pareto set."""

from typing import NoReturn

from gmpy2 import mpq

from exactloc.enclosing.optimum import enclose_optimum
from exactloc.enclosing.pareto import enclose_pareto, usual_share
from exactloc.enclosing.proved.sheet import Sheet
from exactloc.enclosing.strategy.effort import Effort
from exactloc.memory import collector_paused
from exactloc.model.enclosed import Enclosed
from exactloc.model.problem import Problem
from exactloc.model.unmet import unmet
from exactloc.progress import track

_DIGITS_FOR_A_MESSAGE = 9


@collector_paused()
def enclosed(
    problem: Problem, digits: int, share: mpq | None, each: bool, work_limit: int
) -> Enclosed:
    """The optima may take half of the work, if there is a Pareto set to follow.

    >>> problem = Problem([(0, 0), (2, 0), (1, 2)], "weber", distance="euclidean")
    >>> (optimum,) = enclosed(problem, 9, None, False, 10**6).optima
    >>> f"{optimum.lower:.9f} {optimum.upper:.9f}"  # 2 + √3
    '3.732050808 3.732050808'
    """
    sheet, effort, count = Sheet(problem), Effort(work_limit), len(problem.criteria)
    has_pareto = count > 1 and not each
    optima = []
    for index in track(range(count), "optima"):
        own = effort.share(1 / (count - index + (count if has_pareto else 0)))
        optimum = enclose_optimum(sheet, problem.objectives[index], digits, own)
        effort.spent += own.spent
        optima.append(optimum or explain(problem, work_limit))
    if not has_pareto:
        return Enclosed(problem, tuple(optima), None, digits, None)
    share = share or usual_share(count)
    pareto = enclose_pareto(sheet, optima, share, effort) or explain(problem, work_limit)
    return Enclosed(problem, tuple(optima), pareto, digits, share)


def explain(problem: Problem, work_limit: int) -> NoReturn:
    """For when it is proved that nothing is feasible."""

    def least_of(fewer: Problem) -> tuple[mpq, mpq] | None:
        effort = Effort(work_limit / (2 * len(problem.requirements)))
        best = enclose_optimum(Sheet(fewer), fewer.objectives[0], _DIGITS_FOR_A_MESSAGE, effort)
        return None if best is None or best.upper is None else (best.lower, best.upper)

    raise unmet(problem, least_of)
