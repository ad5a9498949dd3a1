"""A problem on the part of its region that is near some points and lines, or is not."""

from collections.abc import Iterable, Sequence

from gmpy2 import mpq

from exactloc.geometry.kernel.primitives import Point, Vertex
from exactloc.geometry.kernel.rings import Polygon, Ring, convex_hull
from exactloc.geometry.planar.overlay import combine, intersection
from exactloc.geometry.sets.region import canonical_region
from exactloc.model.allowance import DIRECTIONS
from exactloc.model.problem import Problem

_WIDER = mpq(102, 100)
"""No two of the directions are 21° apart, so at this radius their polygon holds the circle."""


def round_about(points: Iterable[Vertex], reach: mpq) -> Ring:
    """It holds all that is within reach of the points' hull, and at most 2% more."""
    steps = [(_WIDER * reach * dx, _WIDER * reach * dy) for dx, dy in DIRECTIONS]
    return convex_hull(Point(x + dx, y + dy) for x, y in points for dx, dy in steps)


def inside(problem: Problem, ring: Ring) -> Problem | None:
    """None if the region has no area there."""
    if problem.is_on_the_plane:
        return on(problem, [(ring,)])
    return on(problem, intersection([ring], problem.region.rings))


def outside(problem: Problem, shapes: Sequence[Sequence[Ring]]) -> Problem | None:
    """Each shape is given by its rings."""
    return on(problem, combine([problem.region.rings, *shapes], lambda met: met.keys() == {0}))


def on(problem: Problem, polygons: Sequence[Polygon]) -> Problem | None:
    return problem.replace(region=canonical_region(tuple(polygons))) if polygons else None
