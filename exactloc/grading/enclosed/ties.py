"""No number of digits proves a tie. This says how many more a problem's own numbers call for."""

import math

from exactloc.generators.problems import numbers_in
from exactloc.model.problem import Problem


def further_digits_for_a_tie(problem: Problem) -> int:
    """Twice those of its longest number. A site that is 10⁻²⁰ off a line of others breaks their
    tie, but by only 10⁻⁴⁰."""
    numbers = [*numbers_in(problem), *(bound for _, bound in problem.constraints)]
    wholes = [int(part) for value in numbers for part in (value.numerator, value.denominator)]
    wholes += [group.total for group in problem.counted]
    return 2 * math.ceil(max(map(int.bit_length, wholes)) * math.log10(2))
