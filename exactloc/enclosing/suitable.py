"""Enclosing the land that meets a problem's requirements."""

from typing import NamedTuple

from gmpy2 import mpq

from exactloc.enclosing.optimum import first_precision
from exactloc.enclosing.proved.fences import Fences
from exactloc.enclosing.proved.sheet import Sheet
from exactloc.enclosing.proved.survey import Survey
from exactloc.enclosing.steps import explain
from exactloc.enclosing.strategy.effort import Effort
from exactloc.enclosing.strategy.fences import narrow
from exactloc.exact.surd import ONE, ZERO, root_at_most
from exactloc.geometry.kernel.primitives import Box
from exactloc.geometry.sets.region import Region, canonical_region
from exactloc.geometry.sets.shape import vertices_of
from exactloc.memory import collector_paused
from exactloc.model.problem import Problem

_NEGLIGIBLE = mpq(1, 10**10)
"""Of the region's area. Land that is only a line or a point has no area to take a share of."""
_CAUTIONS = (0.9, 0.2, 0.02)
"""The search steers by floats. If the exact areas show that those flattered it, it aims lower."""


class Between(NamedTuple):
    inner: Region | None
    """Every point of it is feasible. None if no area is proved to be."""
    outer: Region
    """Every feasible point is in it."""
    reached: bool


@collector_paused()
def enclose_land(problem: Problem, share: mpq, work_limit: int) -> Between:
    """The aim is that the two areas differ by at most this share of the inner one.

    >>> disc = Problem([(0, 0)], [], "plane", requirements="center<=1")
    >>> inner, outer, _ = enclose_land(disc, mpq(1, 1000), 10**6)
    >>> 3.141 < inner.area < 3.14159265 < outer.area < 3.142
    True
    """
    if not problem.requirements:
        return Between(problem.region, problem.region, True)
    bounded, negligible = problem, _NEGLIGIBLE * problem.region.area
    if problem.is_on_the_plane:
        margin = _margin_round_the_sites(problem)
        places = (place for own, _ in problem.constraints for place in own.inhabitants.places)
        box = Box.around(vertices_of(place.shape or place.point for place in places)).grown(margin)
        bounded = problem.replace(region=canonical_region(((box.corners(),),)))
        negligible = _NEGLIGIBLE * margin**2
    sheet, effort = Sheet(bounded), Effort(work_limit)
    precision = first_precision(sheet)
    with precision.in_use():
        fences = Fences(Survey(sheet, [], precision))
        for caution in _CAUTIONS:
            aims = float(share) * caution, float(negligible / sheet.scale**2) * caution
            seems_enough = narrow(fences, *aims, effort)
            inner, outer = (
                canonical_region(fences.polygons(own)) for own in (fences.inner, fences.outer)
            )
            if not outer.polygons:
                explain(problem, work_limit)
            sure = inner.area
            reached = outer.area - sure <= max(share * sure, negligible)
            if reached or not seems_enough:
                break
    return Between(inner if inner.polygons else None, outer, reached)


def _margin_round_the_sites(problem: Problem) -> mpq:
    """For the whole plane, where every weight is at least 0.

    Beyond the margin, each inhabitant is farther than the distance at which all of them would
    just meet some requirement.
    """
    metric = problem.metric
    least_scale = min(problem.scales or [ONE])
    terms = min(at_most / (own.weights.total * least_scale) for own, at_most in problem.constraints)
    length = max(terms, ZERO) if metric.power == 1 else root_at_most(max(terms, ZERO))
    return length * metric.reach_of_the_ball or ONE
