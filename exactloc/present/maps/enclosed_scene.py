"""An enclosure as a scene. Its values and outlines are estimates, and are only ever drawn."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import shapely
from gmpy2 import mpq

from exactloc.geometry.kernel.primitives import Vertex, midpoint
from exactloc.geometry.sets.pointset import PointSet
from exactloc.model.enclosed import Enclosed, EnclosedOptimum, EnclosedPareto
from exactloc.model.objective import Objective
from exactloc.model.problem import Problem
from exactloc.present.maps.box_union import BoxDrawer
from exactloc.present.maps.plateaus import plateau_sentence
from exactloc.present.maps.scene import ListedStep, Scene, ShownOptimum, ShownSet
from exactloc.present.measuring.estimates import Estimator
from exactloc.present.text.compromises import among_points
from exactloc.present.text.readings import readers_for, slack_text

_ISOLATED = 1e-4
"""Boxes that all fit in this share of the region's size are drawn as their point."""
_SHORT_STEP = 3
"""In slacks. Neighbours along a front with no gap may be two apart."""
_PROBES = np.linspace(0, 1, 9)
_OFF_COURSE = 1 / 16
"""How far a step may stray from the boxes, as a share of its length, since they may curve."""


def enclosed_scene(enclosed: Enclosed) -> Scene:
    problem, pareto = enclosed.problem, enclosed.pareto
    drawer = BoxDrawer(problem.region)
    pairs = zip(enclosed.optima, problem.objectives, strict=False)
    optima = [_optimum(optimum, objective, problem, drawer) for optimum, objective in pairs]
    caveats = list(_caveats(enclosed))
    if pareto is None:
        return Scene(problem, is_exact=False, optima=optima, caveats=caveats)
    union = drawer.union(pareto.boxes)
    return Scene(
        problem,
        is_exact=False,
        optima=optima,
        pareto=_shown(pareto.points, union, drawer),
        front=list(_front(problem, pareto, union, drawer)) if len(optima) == 2 else None,
        caveats=caveats,
        slack=_slack_sentence(problem, pareto),
    )


def _optimum(
    optimum: EnclosedOptimum, objective: Objective, problem: Problem, drawer: BoxDrawer
) -> ShownOptimum:
    value = optimum.lower if optimum.upper is None else optimum.upper
    points = (optimum.at,) if optimum.at else ()
    where = _shown(points, drawer.union(optimum.boxes), drawer)
    return ShownOptimum(value, where, plateau_sentence(optimum, where.boxes, objective, problem))


def _shown(points: tuple[Vertex, ...], union: Any, drawer: BoxDrawer) -> ShownSet:
    left, bottom, right, top = union.bounds
    is_isolated = bool(points) and max(right - left, top - bottom) < _ISOLATED
    return ShownSet(PointSet(points), drawer.within_the_region(union), is_isolated)


def _caveats(enclosed: Enclosed) -> Iterator[str]:
    yield "Proved bounds, not the exact answer."
    has_points = enclosed.pareto and enclosed.pareto.points
    if not (has_points or any(optimum.at for optimum in enclosed.optima)):
        yield "No feasible location was found, nor ruled out."
    elif not enclosed.reached:
        yield "They are wider than was aimed at."


def _slack_sentence(problem: Problem, pareto: EnclosedPareto) -> str:
    if pareto.slack is None:
        return ""
    readers = readers_for(problem)
    values = [choice.values for choice in among_points(problem, pareto.points, readers)]
    slack = slack_text(readers, pareto.slack, values)
    return f"The slack: no place beats a compromise found by more than {slack}, all at once."


def _front(
    problem: Problem, pareto: EnclosedPareto, union: Any, drawer: BoxDrawer
) -> Iterator[ListedStep]:
    """A step to the next point is drawn only if it is seen to cross no gap.

    A gap of about the slack that was aimed at cannot be seen at all, so a step that short is drawn.
    A longer one is drawn if the way between its points keeps to the boxes, and both criteria change
    all along it: boxes also cover a gap across which one criterion is level.
    """
    short = [_SHORT_STEP * aim for aim in pareto.slack_aim]
    estimate = Estimator(problem)
    points = pareto.points
    values = [(f, g) for f, g in map(estimate, points)]
    shapely.prepare(union)

    def is_joined(index: int) -> bool:
        (f, g), (next_f, next_g) = values[index : index + 2]
        if next_f - f <= short[0] and g - next_g <= short[1]:
            return True
        ends = points[index : index + 2]
        if not _keeps_to(union, *map(drawer.sketch, ends)):
            return False
        middle = estimate(midpoint(*ends))
        return all(map(_is_well_between, middle, values[index], values[index + 1]))

    for index, point in enumerate(points):
        end = index + 1 if index + 1 < len(points) and is_joined(index) else index
        yield ListedStep(values[index], values[end], PointSet((point,)))


def _is_well_between(middle: mpq, one: mpq, other: mpq) -> bool:
    """Halfway from its lowest point, a parabola has risen by a quarter. A fifth is enough."""
    margin = abs(one - other) / 5
    return min(one, other) + margin < middle < max(one, other) - margin


def _keeps_to(union: Any, start: Sequence[float], end: Sequence[float]) -> bool:
    probes = shapely.points(np.outer(1 - _PROBES, start) + np.outer(_PROBES, end))
    return bool(shapely.dwithin(union, probes, _OFF_COURSE * math.dist(start, end)).all())
