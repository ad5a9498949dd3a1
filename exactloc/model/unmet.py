"""The error for requirements that nothing meets, which names one that fails."""

from collections.abc import Callable

from exactloc.errors import InputError
from exactloc.exact.surd import Number
from exactloc.model.problem import Problem
from exactloc.model.requirements import attainable_text, requirement_text


class UnmetError(InputError):
    """It is proved that no location is feasible."""


def unmet(
    problem: Problem, least_of: Callable[[Problem], tuple[Number, Number] | None]
) -> UnmetError:
    """It names a bound that fails alone, or else the first that fails beside the earlier ones.

    `least_of` gives values below and above the optimum of a problem with one criterion, if it can.
    """
    stated, metres = problem.requirements, problem.metres
    texts = [requirement_text(*constraint, metres) for constraint in problem.constraints]

    def best_if_too_high(index: int, earlier: int) -> str | None:
        objective, at_most = problem.constraints[index]
        least = least_of(
            problem.replace(criteria=objective.criterion, requirements=stated[:earlier])
        )
        if least and least[0] > at_most:
            return attainable_text(objective, least[1], metres)
        return None

    for index, text in enumerate(texts):
        if best := best_if_too_high(index, 0):
            return UnmetError(f"no location meets {text}: the best that can be had is {best}")
    for index, text in enumerate(texts[1:], 1):
        if best := best_if_too_high(index, index):
            return UnmetError(
                f"no location meets {text} together with {' and '.join(texts[:index])}: "
                f"the best that can be had then is {best}"
            )
    return UnmetError(f"no location meets {' together with '.join(texts)}")
