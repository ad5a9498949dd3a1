"""Which site is nearest to a point, or farthest, or at any rank between.

Floats rank the sites, and those that they cannot tell apart are ranked again exactly.
"""

from bisect import bisect_right
from itertools import accumulate
from operator import itemgetter

from gmpy2 import mpq

from exactloc.exact.surd import ONE, Number
from exactloc.geometry.kernel.primitives import Box, Location, Vertex
from exactloc.geometry.sets.shape import vertices_of
from exactloc.model.inhabitants import Inhabitants, Place
from exactloc.model.problem import Problem

SLACK = 1e-12
"""Far more than the error of a sketched coordinate or distance, for each unit of its size."""

_FAR = mpq(10**30)
_MOST_FORMS_WITHOUT_FLOATS = 48


class Sketch:
    """Points as floats, on a plane where a box has a longer side of 1, so that none overflows."""

    def __init__(self, box: Box) -> None:
        self._box = box
        self._size = longer_side(box) or ONE

    def __call__(self, point: Location) -> tuple[float, float]:
        return self._float(point.x - self._box.left), self._float(point.y - self._box.bottom)

    def _float(self, offset: Number) -> float:
        return float(max(min(offset / self._size, _FAR), -_FAR))


class RankFinder:
    """One group's places, to be put in order of their scaled distances from any point.

    Floats give each distance a range. The one at a rank is between the lower ends' and the upper
    ends' at that rank, so only the places whose ranges meet that span are ranked exactly.
    """

    def __init__(self, inhabitants: Inhabitants) -> None:
        self._places = inhabitants.places
        self._power = inhabitants.distance.power
        box = Box.around(vertices_of(place.shape or place.point for place in self._places))
        self._sketch = Sketch(box)
        self._floats = None
        if len(self._places) * inhabitants.distance.sectors > _MOST_FORMS_WITHOUT_FLOATS:
            from exactloc.present.measuring.float_distances import FloatDistances  # numpy is slow

            self._floats = FloatDistances(inhabitants, self._sketch, longer_side(box) or ONE)

    def place_of(self, rank: int, point: Location) -> Place:
        """Where the inhabitant lives who has `rank` others nearer to the point.

        Of places that tie, it gives the first.
        """
        places = list(self._places)
        sketched = self._sketch(point)
        reach = max(map(abs, sketched))
        if self._floats and reach < float(_FAR):
            nearer, close = self._floats.around(rank, sketched, SLACK * (1 + reach) ** self._power)
            rank = rank - nearer
            places = [places[index] for index in close]
        measured = sorted(((p.distance_to(point), p) for p in places), key=itemgetter(0))
        ends = list(accumulate(place.population for _, place in measured))
        distance, _ = measured[bisect_right(ends, rank)]
        return next(place for own, place in measured if own == distance)


def longer_side(box: Box) -> mpq:
    return max(box.right - box.left, box.top - box.bottom)


def distances_to_take(problem: Problem) -> int:
    """About how many it takes to evaluate one criterion."""
    segments = sum(len(shape.segments) for shape in problem.shapes or () if shape)
    return len(problem.sites) * problem.metric.sectors + segments


def groups_in_use(problem: Problem) -> dict[str | None, Inhabitants]:
    """Those that a criterion or a requirement counts, with the plain populations under None."""
    objectives = [*problem.objectives, *(objective for objective, _ in problem.constraints)]
    return {objective.criterion.group: objective.inhabitants for objective in objectives}


def inhabited_sites(problem: Problem) -> list[Vertex]:
    """Those with inhabitants of any kind."""
    rows = zip(problem.sites, problem.populations, *problem.groups.values(), strict=True)
    return [site for site, *populations in rows if any(populations)]
