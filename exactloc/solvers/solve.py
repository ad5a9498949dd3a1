"""Choose the algorithm and the method for a problem, and put its answer together."""

from contextlib import nullcontext

from exactloc.errors import unknown
from exactloc.model.answer import Answer
from exactloc.model.problem import Problem
from exactloc.progress import showing_progress
from exactloc.solvers.algorithm2 import algorithm2
from exactloc.solvers.general_position import contours_cross, enforce, optima_are_unique
from exactloc.solvers.many_criteria import solve_many
from exactloc.solvers.methods import Method, PaperMethod, optima_on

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
    with showing_progress() if progress else nullcontext():
        answer = solve_by(PaperMethod(), problem, each)
    if strict:
        enforce(answer.general_position, problem.criteria)
    return answer


def solve_by(method: Method, problem: Problem, each: bool = False) -> Answer:
    if each or len(problem.criteria) == 1:
        optima = method.optima(problem)
        return Answer(problem, tuple(optima), {"a-2": optima_are_unique(optima)}, method.name)
    if len(problem.criteria) > 2:
        return solve_many(problem, method)
    graphs = method.graphs(problem)
    optima = optima_on(graphs, problem)
    examined = [((0, 1), graph) for graph in graphs]
    report = {
        "a-1": contours_cross(examined, whole_region=method.sees_everything),
        "a-2": optima_are_unique(optima),
    }
    return Answer(problem, tuple(optima), report, method.name, *algorithm2(graphs))
