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

_BITS = 512


def best_gain(
    problem: Problem,
    values: Sequence[Number],
    aims: Sequence[mpq],
    work_limit: int,
    *,
    precisely: bool = False,
) -> tuple[Vertex | None, list[mpq]]:
    """On these values: the feasible point that was found to gain most, and a
    slack for each criterion. No feasible point gains more than that on every criterion.

    The search stops within `aims` of the best, or sooner if it is far from a gain of 0. If asked to
    go `precisely`, only a loss stops it sooner. It minimises the greatest of the criteria, each
    less its value and in its own unit W·D. A criterion whose aim is 0 has no weights, and is set
    aside.
    """
    counted = [q for q, aim in enumerate(aims) if aim]
    if not counted:
        return None, [ZERO for _ in aims]

    sheet = Sheet(problem)
    precision = first_precision(sheet)
    with precision.in_use():
        survey = Survey(sheet, [problem.objectives[q] for q in counted], precision)
        units = {q: own.unit for q, own in zip(counted, survey.criteria, strict=True)}
        reach = 2 * exactly(max(own.radius for own in survey.criteria))
        shift, offsets = _within_reach(
            [bounds_of(values[q], _BITS)[1] / units[q] for q in counted], reach
        )
        least = Least(survey, [own * units[q] for own, q in zip(offsets, counted, strict=True)])
    finest = min(aims[q] / units[q] for q in counted)

    def gap_aim() -> mpq:
        if least.at is None:
            return finest
        loss = exactly(least.upper)
        return max(finest, (loss if precisely else abs(loss)) / 10)

    Narrowing(least, gap_aim, None, Effort(work_limit)).run()
    gain = max(shift - exactly(least.brackets.floor.min()), ZERO) if least.plots.count else ZERO
    return least.at, [gain * units.get(q, ZERO) for q in range(len(aims))]


def _within_reach(offsets: Sequence[mpq], reach: mpq) -> tuple[mpq, list[mpq]]:
    """A shift, and the offsets less that. No two values differ by more than `reach`, so a criterion
    whose offset is that far above the least is never the greatest, however far that is."""
    least = max(-reach, min(*offsets, reach))
    shift = min(offsets) - least
    return shift, [min(own - shift, least + reach) for own in offsets]
