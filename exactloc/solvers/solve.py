"""Choose the algorithm and the method for a problem, and put its answer together."""

from contextlib import nullcontext

from exactloc.model.problem import Problem
from exactloc.model.solution import Answer
from exactloc.progress import showing_progress
from exactloc.pruning.budget import WORK_LIMIT, Budget, wants_pruning
from exactloc.solvers.algorithm2 import algorithm2
from exactloc.solvers.general_position import contours_cross, enforce, optima_are_unique
from exactloc.solvers.many_criteria import solve_many
from exactloc.solvers.methods import Method, PaperMethod, optima_on


def solve(
    problem: Problem,
    *,
    each: bool = False,
    method: str = "auto",
    strict: bool = False,
    work_limit: int = WORK_LIMIT,
    progress: bool = False,
) -> Answer:
    """Every optimum of each criterion and, for two or more, the whole Pareto set.

    `each` minimises the criteria one by one and finds no Pareto set. `method` is "paper" for the
    whole arrangement, "pruned" for only the cells that matter, or "auto"; the sets are the same.
    `strict` raises GeneralPositionError where one of the paper's assumptions is seen to fail.
    Past `work_limit`, the pruned method raises LimitError. `progress` draws bars on a terminal.
    """
    budget = Budget(work_limit)
    chosen: Method = PaperMethod()
    if wants_pruning(problem, method):
        from exactloc.solvers.pruned import PrunedMethod  # numpy is slow to import

        chosen = PrunedMethod(budget)
    with showing_progress() if progress else nullcontext():
        answer = solve_by(chosen, problem, each)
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
