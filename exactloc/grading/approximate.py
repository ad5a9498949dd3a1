"""Grading within a tolerance, for solvers that work in floating point.

The tolerance is a distance on the map. A failure is always real: it comes with a point that is
farther than that from where it should be.
"""

from collections.abc import Iterator

from gmpy2 import mpq

from exactloc.errors import LimitError
from exactloc.exact.display import decimal_text
from exactloc.exact.surd import ZERO, floor, sqrt
from exactloc.geometry.drawing import Drawing, redraw
from exactloc.geometry.pointset import PointSet, parts_of
from exactloc.geometry.primitives import Box, Vertex, point_text
from exactloc.grading.distance import farthest
from exactloc.grading.report import Finding
from exactloc.model.distance import Gauge
from exactloc.model.objective import Objective
from exactloc.model.problem import Problem

_WORDS = {
    "infeasible": "its farthest point from the region is {} away",
    "distance": "its farthest point from the true set is {} away",
    "missed": "the true set's farthest point from it is {} away",
}


def value_allowance(problem: Problem, objective: Objective, tolerance: mpq) -> mpq:
    """A bound on how much the criterion changes when a location moves by the tolerance.

    No squared distance, and so none in sorted order, changes by more than (2·D + t)·t, where D
    is at least the diameter of the sites and the region together.

    A gauge changes by at most N·t, where N is the length of its longest normal. The criterion's
    gradient is a sum of weight times scale times normal, in which either every weight or every
    scale can be replaced by the greatest.
    """
    _, inhabitants, weights = objective
    runs = [(run.length, max(map(abs, run.ends))) for run in weights.runs]
    mass = sum((length * weight for length, weight in runs), ZERO)
    if isinstance(gauge := inhabitants.distance, Gauge):
        places = inhabitants.places
        scaled = sum((place.population * place.scale for place in places), ZERO)
        mass = min(mass * max(place.scale for place in places), max(w for _, w in runs) * scaled)
        return mass * max(map(_length_at_most, gauge.normals)) * tolerance
    left, bottom, right, top = Box.around([*problem.sites, *problem.region.bounds.corners()])
    return mass * (2 * (right - left + top - bottom) + tolerance) * tolerance


def _length_at_most(vector: Vertex) -> mpq:
    """A rational that is within 1% above its length."""
    unit = max(abs(vector.x), abs(vector.y)) / 100
    return unit * (floor(sqrt((vector.x**2 + vector.y**2) / unit**2)) + 1)


def measure_sets(
    subject: str, problem: Problem, true: PointSet, given: PointSet, tolerance: mpq
) -> Iterator[Finding]:
    """How infeasible the given set is, how far from the true one, and how much of it is missed."""
    if parts_of(given) == parts_of(true):
        for kind, words in _WORDS.items():
            yield Finding(subject, kind, True, words.format(0), amount=ZERO)
        return
    truth, drawn = (
        redraw(parts_of(true), tolerance / 1000),
        redraw(parts_of(given), tolerance / 1000),
    )
    if not (drawn.sticks or drawn.rings):
        yield Finding(subject, "missed", False, "the set is empty")
        return
    left, bottom, right, top = problem.region.bounds
    if drawn.error > max(tolerance / 100, 2 * truth.error, (right - left + top - bottom) / 10**4):
        raise LimitError(f"{subject} has curves that are too large to be measured so finely")
    for kind, source, target in (
        ("infeasible", drawn, Drawing([], problem.region.rings, ZERO)),
        ("distance", drawn, truth),
        ("missed", truth, drawn),
    ):
        allowed = tolerance + source.error + target.error
        amount, point = farthest(source, target, allowed)
        message = _WORDS[kind].format(decimal_text(amount, 3))
        if point:
            message += f", at {point_text(point)}"
        yield Finding(subject, kind, amount <= allowed, message, point, amount)


def corners(given: PointSet, tolerance: mpq) -> set[Vertex]:
    """The points, ends and vertices of the set as it is redrawn."""
    drawn = redraw(parts_of(given), tolerance / 1000)
    return {point for part in (*drawn.sticks, *drawn.rings) for point in part}
