"""How much a criterion's value can change in a short step on the map.

Both measures are taken at given points, so what the criterion does far away has no say.
"""

from collections.abc import Iterable

from gmpy2 import mpq

from exactloc.exact.surd import Number
from exactloc.geometry.kernel.primitives import Point, Vertex
from exactloc.model.objective import Objective, values_at

_EIGHTH_OF_A_TURN = [(1, 0, 1), (24, 7, 25), (4, 3, 5)]
_DIRECTIONS = {
    Point(mpq(i * x, length), mpq(j * y, length))
    for a, b, length in _EIGHTH_OF_A_TURN
    for x, y in ((a, b), (b, a))
    for i in (-1, 1)
    for j in (-1, 1)
}
"""Twenty vectors of length 1."""


def value_allowance(objective: Objective, point: Vertex, tolerance: mpq) -> mpq:
    """The most that the value at a point changes if each site's distance is off by what a step of
    the tolerance can do to it. Raising every distance raises the distance at every rank."""
    places = objective.inhabitants.places
    distances = [place.distance_to(point) for place in places]
    changes = [p.scale * p.distance.change_at_most(p.point, point, tolerance) for p in places]

    def ordered_sums(way: int) -> list[mpq]:
        moved = (d + way * change for d, change in zip(distances, changes, strict=True))
        ranked = sorted(zip(moved, (place.population for place in places), strict=True))
        return [weights.ordered_sum(ranked) for weights in objective.weights.by_sign()]

    (low_pull, low_push), (pull, push), (high_pull, high_push) = map(ordered_sums, (-1, 0, 1))
    return max(high_pull - pull + push - low_push, pull - low_pull + high_push - push)


def highest_near(objective: Objective, points: Iterable[Vertex], tolerance: mpq) -> Number:
    """The highest value that is found a step of the tolerance from any of the points."""
    steps = [Point(tolerance * dx, tolerance * dy) for dx, dy in _DIRECTIONS]
    moved = (Point(x + dx, y + dy) for x, y in points for dx, dy in steps)
    return max(next(values_at([objective], point)) for point in moved)
