"""Which site is nearest to a point, or farthest, or at any rank between.

Floats rank the sites, and those that they cannot tell apart are ranked again exactly.
"""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from itertools import accumulate

from gmpy2 import mpq

from exactloc.exact.surd import ONE, Number
from exactloc.geometry.kernel.primitives import Box, Location, Vertex, squared_distance
from exactloc.model.distances.reading import Gauge
from exactloc.model.inhabitants import Inhabitants, Place
from exactloc.model.problem import Problem

SLACK = 1e-12
"""Far more than the error of a sketched coordinate or distance, for each unit of its size."""

_FAR = mpq(10**30)
_MOST_FORMS_WITHOUT_FLOATS = 400


class Sketch:
    """Points as floats, on a plane where a box has a longer side of 1, so that none overflows."""

    def __init__(self, box: Box) -> None:
        self._box, self._size = box, longer_side(box) or ONE

    def __call__(self, point: Location) -> tuple[float, float]:
        return self._float(point.x - self._box.left), self._float(point.y - self._box.bottom)

    def _float(self, offset: Number) -> float:
        scaled = offset / self._size
        return float(scaled) if -_FAR < scaled < _FAR else float(_FAR if scaled > 0 else -_FAR)


class Ranking:
    """One group's places, to be put in order of Euclidean distance from any point."""

    def __init__(self, inhabitants: Inhabitants) -> None:
        self._places, self._total = inhabitants.places, inhabitants.total
        self._sketch = Sketch(Box.around(place.point for place in self._places))
        self._spots = [self._sketch(place.point) for place in self._places]

    def place_of(self, rank: int, point: Location) -> Place:
        """Where the inhabitant lives who has `rank` others nearer to the point."""
        spot, places = self._sketch(point), self._places
        distances = [math.dist(spot, other) for other in self._spots]
        if rank in (0, self._total - 1):
            guess = max(distances) if rank else min(distances)
            close = [i for i, d in enumerate(distances) if abs(d - guess) <= SLACK * (1 + guess)]
            extreme = max if rank else min
            return places[extreme(close, key=lambda i: squared_distance(point, places[i].point))]
        order = sorted(range(len(places)), key=distances.__getitem__)
        distances.sort()
        guess = distances[self._position(order, rank)]
        low = bisect_left(distances, guess - SLACK * (1 + guess))
        high = bisect_right(distances, guess + SLACK * (1 + guess))
        order[low:high] = sorted(
            order[low:high], key=lambda i: squared_distance(point, places[i].point)
        )
        return places[order[self._position(order, rank)]]

    def _position(self, order: Iterable[int], rank: int) -> int:
        return bisect_right(list(accumulate(self._places[i].population for i in order)), rank)


class GaugeRanking:
    """The same for a gauge, with the sites' scales.

    Floats give each distance a range. The one at a rank is between the lower ends' and the upper
    ends' at that rank, so only the places whose ranges meet that span are ranked exactly.
    """

    def __init__(self, inhabitants: Inhabitants) -> None:
        self._places, self._floats = inhabitants.places, None
        self._sketch = Sketch(Box.around(place.point for place in self._places))
        if len(self._places) * inhabitants.distance.sectors > _MOST_FORMS_WITHOUT_FLOATS:
            from exactloc.present.measuring.float_distances import (
                FloatGauge,  # numpy is slow to import
            )

            self._floats = FloatGauge(inhabitants, [self._sketch(p.point) for p in self._places])

    def place_of(self, rank: int, point: Location) -> Place:
        """Where the inhabitant lives who has `rank` others nearer to the point."""
        places, spot = list(self._places), self._sketch(point)
        if self._floats and (reach := max(map(abs, spot))) < float(_FAR):
            nearer, close = self._floats.around(rank, spot, SLACK * (1 + reach))
            rank, places = rank - nearer, [places[index] for index in close]
        places.sort(key=lambda place: place.distance_to(point))
        return places[bisect_right(list(accumulate(place.population for place in places)), rank)]


def ranking_of(inhabitants: Inhabitants) -> Ranking | GaugeRanking:
    return (GaugeRanking if isinstance(inhabitants.distance, Gauge) else Ranking)(inhabitants)


def longer_side(box: Box) -> mpq:
    return max(box.right - box.left, box.top - box.bottom)


def groups_in_use(problem: Problem) -> dict[str | None, Inhabitants]:
    """Those that a criterion or a requirement counts, with the plain populations under None."""
    objectives = [*problem.objectives, *(objective for objective, _ in problem.constraints)]
    return {objective.criterion.group: objective.inhabitants for objective in objectives}


def inhabited_sites(problem: Problem) -> list[Vertex]:
    """Those with inhabitants of any kind."""
    rows = zip(problem.sites, problem.populations, *problem.groups.values(), strict=True)
    return [site for site, *populations in rows if any(populations)]
