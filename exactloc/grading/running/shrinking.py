"""Shrink the problem that another solver fails on, without keeping the user waiting."""

import time
from collections.abc import Iterator

from exactloc.errors import notice
from exactloc.generators.problems import Kind
from exactloc.generators.shrink import shrink
from exactloc.grading.running.external import ExternalSolver
from exactloc.grading.running.runs import Failure
from exactloc.model.problem import Problem

MOST_RUNS = 2_000


class _OutOfPatience(Exception):
    """The runs, or the time allowed for hangs, are used up."""


def smaller_failures(
    solver: ExternalSolver, kind: Kind, problem: Problem, failure: Failure
) -> Iterator[tuple[Problem, Failure]]:
    """Ever smaller problems on which the solver fails in the same way.

    Every step that shrinks a hang would cost a whole timeout. So the steps get a short one, and
    only the last problem gets the whole. If the solver proves merely slow on that, the short
    timeout grows, and there is one more try.
    """
    if failure.kind != "hang":
        yield from _steps(solver, kind, problem, failure)
        return
    for _ in range(2):
        steps = list(_steps(solver, kind, problem, failure))
        if not steps:
            return
        smallest, _ = steps[-1]
        found = solver.failure_on(smallest)
        if found and found.kind == "hang":
            yield smallest, found
            return


def _steps(
    solver: ExternalSolver, kind: Kind, problem: Problem, failure: Failure
) -> Iterator[tuple[Problem, Failure]]:
    runs = 0
    patience = max(2 * solver.timeout, 3)
    latest = failure

    def fails_alike(candidate: Problem) -> bool:
        nonlocal runs, patience, latest
        if not kind.admits(candidate):
            return False
        runs += 1
        if runs > MOST_RUNS or patience < 0:
            raise _OutOfPatience
        short = min(solver.timeout, max(solver.timeout / 20, 3 * solver.slowest, 0.02))
        started = time.monotonic()
        found = solver.failure_on(candidate, short if failure.kind == "hang" else None)
        if found is None:
            return False
        if found.kind == "hang":
            patience -= time.monotonic() - started
        if found.kind != failure.kind:
            return False
        latest = found
        return True

    try:
        for smaller in shrink(problem, fails_alike):
            yield smaller, latest
    except _OutOfPatience:
        notice("shrinking was cut short, so a smaller problem may fail too")
