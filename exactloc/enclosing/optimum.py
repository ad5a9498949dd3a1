"""The enclosure of one criterion's optimum."""

from __future__ import annotations

from dataclasses import replace
from functools import lru_cache

from gmpy2 import mpq

from exactloc.enclosing.proved import statements
from exactloc.enclosing.proved.criterion import RealCriterion
from exactloc.enclosing.proved.least import Least
from exactloc.enclosing.proved.sheet import Sheet
from exactloc.enclosing.proved.survey import Survey
from exactloc.enclosing.strategy.effort import Effort
from exactloc.enclosing.strategy.optimum import MOST_BOXES_IN_MORE_BITS, Narrowing
from exactloc.exact.reals import DOUBLES, ManyBits, Precision, exactly
from exactloc.exact.surd import ZERO
from exactloc.geometry.kernel.primitives import Box, Vertex
from exactloc.model.enclosed import EnclosedOptimum
from exactloc.model.objective import Objective
from exactloc.model.readings import has_reading

SLACK_AIM = mpq(1, 10**4)
LEAST_SIZE = mpq(1, 10**6)
"""Both are in units of W·D."""


def first_precision(sheet: Sheet) -> Precision:
    return DOUBLES if sheet.suits_doubles else ManyBits(64)


def enclose_optimum(
    sheet: Sheet, objective: Objective, digits: int, effort: Effort, *, only_the_value: bool = False
) -> EnclosedOptimum | None:
    """None if it is proved that nothing is feasible. For `only_the_value`, any boxes will do."""
    precision = first_precision(sheet)
    with precision.in_use():
        least = Least(Survey(sheet, [objective], precision))
        sizes = _Sizes(least.survey)

    def gap_aim() -> mpq:
        is_of_one_sign = least.at is not None and has_reading(objective)
        size = abs(exactly(least.upper)) if is_of_one_sign else sizes.at(least.at)
        aim: mpq = max(size, LEAST_SIZE) / 10**digits
        return min(aim, SLACK_AIM / 4)  # the gap is a part of the slack

    Narrowing(least, gap_aim, None if only_the_value else SLACK_AIM, effort).run()
    if not least.plots.count:
        return None
    with least.survey.precision.in_use():
        stated = _stated(least, objective, sizes.at(least.at) / 10**digits)
    if only_the_value or least.plots.count <= MOST_BOXES_IN_MORE_BITS or stated.reached:
        return stated
    finer = enclose_optimum(sheet, objective, digits, effort, only_the_value=True)
    return finer and _with_the_value_of(finer, stated)


def _with_the_value_of(finer: EnclosedOptimum, coarser: EnclosedOptimum) -> EnclosedOptimum:
    """A wide tie has too many boxes to go on with in more bits, but its value needs few. Both
    enclosures are true, and raising `lower` keeps the promise of the slack."""
    joined = replace(coarser, lower=max(finer.lower, coarser.lower))
    if finer.upper is None or coarser.upper is None or finer.upper >= coarser.upper:
        return joined
    return replace(joined, upper=finer.upper, at=finer.at, gap_aim=finer.gap_aim)


class _Sizes:
    """S, or a hair less: the criterion with each weight replaced by its size."""

    def __init__(self, survey: Survey) -> None:
        (criterion,), self._survey = survey.criteria, survey
        parts = (weights for weights in criterion.weights.by_sign() if weights.total)
        self._parts = [RealCriterion(criterion.sites, weights) for weights in parts]
        self._unit = criterion.unit
        self.at = lru_cache(1)(self._at)

    def _at(self, point: Vertex | None) -> mpq:
        if point is None:
            return LEAST_SIZE
        with self._survey.precision.in_use():
            sizes = (
                own.unit * exactly(self._survey.value_at(own, point) - own.allowance)
                for own in self._parts
            )
            return max(sum(sizes, ZERO) / self._unit, LEAST_SIZE)


def _stated(least: Least, objective: Objective, gap_aim: mpq) -> EnclosedOptimum:
    (criterion,), sheet = least.survey.criteria, least.survey.sheet
    unit = criterion.unit if criterion.radius else ZERO
    lower, boxes = (
        exactly(least.brackets.floor.min()) * unit,
        statements.boxes_of(sheet, least.plots.squares),
    )
    aims = statements.rounded_down(gap_aim * unit), statements.rounded_down(SLACK_AIM * unit)
    if least.at is None:
        lower = statements.down_to(lower, statements.unit_below(criterion.unit, 12))
        return EnclosedOptimum(objective.criterion, lower, None, None, boxes, None, *aims)

    upper = exactly(least.upper) * unit
    if objective.weights.negated().is_never_negative:  # and a bound above 0 would be no distance
        upper = min(upper, ZERO)
    highest = max(exactly(least.brackets.ceiling.max()) * unit, upper)
    if _is_the_only_optimum(objective, least.at):
        value = exactly(least.survey.value_at(criterion, least.at))
        lower = max(lower, (value - exactly(criterion.allowance)) * unit)
        boxes, highest = (Box.around([least.at]),), upper
    if lower < upper:
        step = statements.unit_below(upper - lower, 3)
        lower, upper = statements.down_to(lower, step), statements.up_to(upper, step)
    slack = statements.rounded_up(highest - lower)
    return EnclosedOptimum(objective.criterion, lower, upper, least.at, boxes, slack, *aims)


def _is_the_only_optimum(objective: Objective, point: Vertex) -> bool:
    """A sum of distances is convex. So a point is its only optimum if it rises in every
    direction."""
    _, group, weights = objective
    if group.caps or group.has_shapes:
        return False
    if not (weights.are_equal and weights.total > 0 and point in group.sites):
        return False
    masses = [(place.point, place.population * place.scale) for place in group.places]
    return group.distance.sum_rises_all_round(masses, point)
