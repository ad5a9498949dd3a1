"""How much can be gained on one point, on every criterion at once."""

from collections.abc import Sequence

from gmpy2 import mpq

from exactloc.enclosing.optimum import first_precision
from exactloc.enclosing.proved.least import Least
from exactloc.enclosing.proved.sheet import Sheet
from exactloc.enclosing.proved.survey import Survey
from exactloc.enclosing.strategy.effort import Effort
from exactloc.enclosing.strategy.optimum import Narrowing
from exactloc.exact.reals import exactly
from exactloc.exact.root_sums import bounds_of
from exactloc.exact.surd import ZERO, Number
from exactloc.geometry.kernel.primitives import Vertex
from exactloc.model.problem import Problem

_BITS = 128
_FINER = 10**4
"""The search goes so many times more finely than the slack that is aimed at, to find a witness."""


def best_gain(
    problem: Problem, values: Sequence[Number], aims: Sequence[mpq], work_limit: int
) -> tuple[Vertex | None, list[mpq]]:
    """For a feasible point with these values: the feasible point that was found to gain most, and a
    slack for each criterion. No feasible point gains more than that on every criterion.

    It minimises the greatest of the criteria, each less its value and in its own unit W·D. A
    criterion whose aim is 0 has no weights, and is set aside.
    """
    counted = [q for q, aim in enumerate(aims) if aim]
    if not counted:
        return None, [ZERO for _ in aims]
    offsets = [bounds_of(values[q], _BITS)[1] for q in counted]

    sheet = Sheet(problem)
    precision = first_precision(sheet)
    with precision.in_use():
        survey = Survey(sheet, [problem.objectives[q] for q in counted], precision)
        least = Least(survey, offsets)
    units = {q: own.unit for q, own in zip(counted, survey.criteria, strict=True)}
    finest = min(aims[q] / units[q] for q in counted) / _FINER

    def gap_aim() -> mpq:
        return max(finest, -exactly(least.upper) / 10)

    Narrowing(least, gap_aim, None, Effort(work_limit)).run()
    gain = max(-exactly(least.brackets.floor.min()), ZERO)
    return least.at, [gain * units.get(q, ZERO) for q in range(len(aims))]
