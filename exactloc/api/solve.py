"""`solve`: the solvers' work, given as an `Answer`."""

from contextlib import nullcontext

from exactloc.api.answer import Answer
from exactloc.boxes.budget import WORK_LIMIT
from exactloc.model.problem import Problem
from exactloc.progress import showing_progress
from exactloc.solvers.dispatch import method_for, solve_by
from exactloc.solvers.general_position import enforce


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
    `strict` raises GeneralPositionError where one of the paper's assumptions is seen to fail,
    and NotConvexError where three or more criteria need more than Algorithm 3.
    Past `work_limit` it raises LimitError. `progress` draws a bar on a terminal. The answer's
    `paths` and `triples` may be found only when they are asked for, with as much work again.
    """
    chosen = method_for(problem, method, work_limit)
    with showing_progress() if progress else nullcontext():
        answer = Answer(**vars(solve_by(chosen, problem, each, strict)))
    if strict:
        enforce(answer.general_position, problem.criteria)
    return answer
