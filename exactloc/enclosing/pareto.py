"""The enclosure of a Pareto set."""

from collections.abc import Sequence

import numpy as np
from gmpy2 import mpq

from exactloc.boxes.arrays import Floats, Indices
from exactloc.enclosing import guesses
from exactloc.enclosing.optimum import SLACK_AIM, first_precision
from exactloc.enclosing.proved import statements
from exactloc.enclosing.proved.frontier import Frontier
from exactloc.enclosing.proved.promises import none_dominating, slack_kept
from exactloc.enclosing.proved.sheet import Sheet
from exactloc.enclosing.proved.survey import Survey
from exactloc.enclosing.strategy.effort import Effort
from exactloc.enclosing.strategy.pareto import SAFETY, SHORTFALL, narrow
from exactloc.exact.surd import ZERO
from exactloc.model.enclosed import EnclosedOptimum, EnclosedPareto


def usual_share(criteria: int) -> mpq:
    return mpq(1, 1000) if criteria <= 2 else mpq(1, 100)


def enclose_pareto(
    sheet: Sheet, optima: Sequence[EnclosedOptimum], share: mpq, effort: Effort
) -> EnclosedPareto | None:
    """A criterion whose weights are all 0 is set aside, and its slack is 0.

    None if it is proved that nothing is feasible.
    """
    objectives = sheet.problem.objectives
    counted = [q for q, own in enumerate(objectives) if own.weights.sizes().total]

    def for_all(values: Sequence[mpq]) -> tuple[mpq, ...]:
        by_criterion = dict(zip(counted, values, strict=False))
        return tuple(by_criterion.get(q, ZERO) for q in range(len(objectives)))

    if len(counted) < 2:
        only = optima[counted[0] if counted else 0]
        slack = None if only.slack is None else for_all([only.slack])
        points = (only.at,) if only.at else ()
        return EnclosedPareto(only.boxes, points, slack, for_all([only.slack_aim]))

    least = float(SLACK_AIM * min(share / usual_share(len(objectives)), mpq(1)))

    def aims_for(values: Floats) -> Floats:
        spread = np.ptp(values, axis=1) if values.size else np.zeros(len(counted))
        return np.maximum(float(share) * spread, least)

    precision = first_precision(sheet)
    with precision.in_use():
        survey = Survey(sheet, [objectives[q] for q in counted], precision)
        known = [own.at for own in optima if own.at]
        frontier = Frontier(survey, np.full(len(counted), least), known)
        narrow(frontier, aims_for, effort)
        frontier.discard()
        if not frontier.plots.count:
            return None
        boxes = statements.boxes_of(sheet, frontier.plots.squares)
    units = [own.unit for own in survey.criteria]

    def in_units(values: Floats) -> list[mpq]:
        return [mpq(value) * unit for value, unit in zip(values.tolist(), units, strict=True)]

    listed = _listed(frontier)
    values = frontier.ceilings[:, listed]
    aims = for_all([statements.rounded_down(aim) for aim in in_units(aims_for(values))])
    if not len(listed):
        return EnclosedPareto(boxes, (), None, aims)
    kept = [statements.rounded_up(own) for own in in_units(slack_kept(frontier, listed))]
    points = tuple(frontier.points[index] for index in listed[values[0].argsort()].tolist())
    return EnclosedPareto(boxes, points, for_all(kept), aims)


def _listed(frontier: Frontier) -> Indices:
    """As few of the known points as the second promise needs, with the extreme ones."""
    if not frontier.points:
        return np.zeros(0, np.intp)
    scaled = frontier.ceilings / frontier.slack[:, None]
    if len(scaled) == 2:
        listed = guesses.covering_steps(scaled, SAFETY - SHORTFALL)
    else:
        extremes = np.unique([*scaled.argmin(axis=1), *scaled.argmax(axis=1)])
        limits = frontier.lows.each / frontier.slack[:, None] + SAFETY
        listed = guesses.covering(scaled, limits, extremes)
    return none_dominating(frontier, listed)
