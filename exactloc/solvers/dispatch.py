"""Choose the method and the algorithm for a problem, and put its solution together."""

from exactloc.model.problem import Problem
from exactloc.model.solution import Solution
from exactloc.pruning.budget import WORK_LIMIT, Budget, wants_pruning
from exactloc.solvers.algorithm2 import algorithm2
from exactloc.solvers.general_position import contours_cross, optima_are_unique
from exactloc.solvers.many_criteria import solve_many
from exactloc.solvers.methods import Method, PaperMethod, optima_on


def method_for(problem: Problem, name: str = "auto", work_limit: int = WORK_LIMIT) -> Method:
    budget = Budget(work_limit)
    if not wants_pruning(problem, name):
        return PaperMethod()
    from exactloc.solvers.pruned import PrunedMethod  # numpy is slow to import

    return PrunedMethod(budget)


def solve_by(method: Method, problem: Problem, each: bool = False) -> Solution:
    if each or len(problem.criteria) == 1:
        optima = method.optima(problem)
        return Solution(problem, tuple(optima), {"a-2": optima_are_unique(optima)}, method.name)
    if len(problem.criteria) > 2:
        return solve_many(problem, method)
    graphs = method.graphs(problem)
    optima = optima_on(graphs, problem)
    examined = [((0, 1), graph) for graph in graphs]
    report = {
        "a-1": contours_cross(examined, whole_region=method.sees_everything),
        "a-2": optima_are_unique(optima),
    }
    return Solution(problem, tuple(optima), report, method.name, *algorithm2(graphs))
