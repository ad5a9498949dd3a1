"""Try another solver on one generated problem after another, with any number of workers.

Workers only clear the problems that pass. At the first that does not, they are stopped, and this
process goes on from that problem alone. So a solver that is slowed past its timeout by its
copies, or that shares a file with them, gets the verdict that one job would give it.
"""

from collections.abc import Generator
from copy import deepcopy
from dataclasses import replace
from functools import partial

from exactloc.cli.runtime.in_order import in_order
from exactloc.cli.runtime.stopping import stopping_gently
from exactloc.cli.runtime.workers import workers
from exactloc.errors import notice
from exactloc.generators.problems import Kind, random_problem
from exactloc.grading.running.external import ExternalSolver
from exactloc.grading.running.runs import Failure
from exactloc.model.problem import Problem


def trials(
    solver: ExternalSolver, kind: Kind, seed: int, budget: int, jobs: int, scheduler: str | None
) -> Generator[tuple[Problem, Failure | None], None, None]:
    """Each problem, with the way in which the solver fails on it, if it does."""
    cleared = 0
    suspected = None
    with workers(min(jobs, budget), scheduler) as executor:
        if executor:
            work = partial(_in_a_worker, deepcopy(solver), kind, seed)
            for problem, suspected, copy in in_order(work, range(budget), executor):
                if suspected:
                    break
                solver.learn_from(copy)
                cleared += 1
                yield problem, None
    for index in range(cleared, budget):
        problem = random_problem(f"{seed}/{index}", kind)
        failure = solver.failure_on(problem)
        if suspected and not failure:
            notice(
                f"problem {index + 1} failed in a worker but passes alone, so the rest are run "
                f"here, one at a time. In the worker: {' '.join(suspected.details.splitlines())}"
            )
        suspected = None
        yield problem, failure


def _in_a_worker(
    solver: ExternalSolver, kind: Kind, seed: int, index: int
) -> tuple[Problem, Failure | None, ExternalSolver]:
    problem = random_problem(f"{seed}/{index}", kind)
    copy = replace(solver, graded=set(), ungraded=set(), undecided=0, supervision=stopping_gently)
    return problem, copy.failure_on(problem), copy
