"""Choose the algorithm and the method for a problem, and put its answer together."""

from contextlib import nullcontext

from exactloc.errors import InputError, unknown
from exactloc.model.answer import Answer, Optimum
from exactloc.model.problem import Problem
from exactloc.model.subdivision import subdivide
from exactloc.progress import showing_progress
from exactloc.solvers.algorithm1 import algorithm1
from exactloc.solvers.algorithm2 import algorithm2
from exactloc.solvers.general_position import contours_cross, enforce, optima_are_unique

METHODS = ("auto", "paper")


def solve(
    problem: Problem,
    *,
    each: bool = False,
    method: str = "auto",
    strict: bool = False,
    progress: bool = False,
) -> Answer:
    """Every optimum of each criterion and, for two or more, the whole Pareto set."""
    if method not in METHODS:
        raise unknown("method", method, METHODS)
    if len(problem.criteria) > 2 and not each:
        raise InputError("a Pareto set needs exactly two criteria; try --each")
    with showing_progress() if progress else nullcontext():
        graphs = [subdivide(problem)]
        optima = tuple(
            Optimum(criterion, *algorithm1(graphs, index))
            for index, criterion in enumerate(problem.criteria)
        )
        report = {"a-2": optima_are_unique(optima)}
        pareto = front = None
        if len(optima) == 2 and not each:
            report = {"a-1": contours_cross(graphs, whole_region=True), **report}
            pareto, front = algorithm2(graphs)
    if strict:
        enforce(report, problem.criteria)
    return Answer(problem, optima, report, "paper", pareto, front)
