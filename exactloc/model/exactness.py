"""Which problems have exact answers. The others have only enclosures."""

from exactloc.errors import InputError, in_flags
from exactloc.model.problem import Problem
from exactloc.model.requirements import requirement_text


def why_not_exact(problem: Problem, each: bool = False) -> str | None:
    """A clause that says why there is no exact answer, if there is none."""
    if not problem.metric.has_forms:
        return f"{problem.metric.wording.adjective} distances have no exact answers"
    if problem.existing:
        return "problems with existing facilities have no exact answers"
    if each or len(problem.criteria) == 1:
        return None
    for bounded, at_most in problem.constraints:
        if not any(map(bounded.is_same, problem.objectives)):  # the sides would have degree 4
            return (
                f"{requirement_text(bounded, at_most, problem.metres)} is on a criterion that is "
                "not being traded off, which an exact Pareto set cannot take"
            )
    return None


def require_exact(problem: Problem, each: bool = False) -> None:
    if reason := why_not_exact(problem, each):
        instead = "`exactloc solve` gives" if in_flags() else "enclose(problem) gives"
        raise InputError(f"{reason}; {instead} proved bounds")
