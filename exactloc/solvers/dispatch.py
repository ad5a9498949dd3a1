"""Choose the method and the algorithm for a problem, and put its solution together."""

from exactloc.boxes.budget import WORK_LIMIT, Budget, wants_pruning
from exactloc.errors import LimitError, NotConvexError, option
from exactloc.memory import collector_paused
from exactloc.model.exactness import require_exact
from exactloc.model.problem import Problem
from exactloc.model.solution import Solution
from exactloc.solvers.algorithm2.steps import algorithm2
from exactloc.solvers.convex_criteria import solve_convex
from exactloc.solvers.general_position import optima_are_unique, report_on
from exactloc.solvers.methods import Method, PaperMethod, optima_on

MAX_PARETO_CRITERIA = 16

_MOST_EDGES_REREAD = 20_000
"""Past this many edges of pruned graphs, a new search for each optimum is the quicker way."""


def method_for(problem: Problem, name: str = "auto", work_limit: int = WORK_LIMIT) -> Method:
    budget = Budget(work_limit)
    if not wants_pruning(problem, name):
        return PaperMethod(budget)
    from exactloc.solvers.pruned import PrunedMethod  # numpy is slow to import

    return PrunedMethod(budget)


def refuse_too_many_criteria(problem: Problem, each: bool) -> None:
    if not each and len(problem.criteria) > MAX_PARETO_CRITERIA:
        raise LimitError(
            f"a Pareto set of {len(problem.criteria)} criteria is past the limit of "
            f"{MAX_PARETO_CRITERIA}; {option('each', True)} minimises them one by one"
        )


@collector_paused()
def solve_by(
    method: Method, problem: Problem, each: bool = False, strict: bool = False
) -> Solution:
    refuse_too_many_criteria(problem, each)
    require_exact(problem, each)
    if problem.requirements:
        from exactloc.solvers.requirements.solution import solve_required  # FLINT is slow to import

        if strict and not each and len(problem.criteria) > 2:  # only to raise if it is not convex
            solve_convex(problem.replace(requirements=()), method)
        return solve_required(problem, method, each)
    if each or len(problem.criteria) == 1:
        optima = method.optima(problem)
        return Solution(problem, tuple(optima), {"a-2": optima_are_unique(optima)}, method.name)
    if len(problem.criteria) > 2:
        return _solve_many(problem, method, strict)
    graphs = method.graphs(problem)
    edges = sum(len(graph.edges) for graph in graphs)
    is_long = len(graphs) > 1 and edges > _MOST_EDGES_REREAD + len(problem.sites)
    optima = method.optima(problem) if is_long else optima_on(graphs, problem)
    examined = [((0, 1), graph) for graph in graphs]
    report = report_on(optima, examined, whole_region=method.sees_everything)
    return Solution(problem, tuple(optima), report, method.name, *algorithm2(graphs))


def _solve_many(problem: Problem, method: Method, strict: bool) -> Solution:
    """By the paper's Algorithm 3 where it applies."""
    if strict or all(objective.weights.total >= 0 for objective in problem.objectives):
        try:
            return solve_convex(problem, method)
        except NotConvexError:
            if strict:
                raise
    from exactloc.solvers.any_criteria.solution import solve_any  # FLINT is slow to import

    return solve_any(problem, method)
