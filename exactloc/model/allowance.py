"""How much a criterion's value can change in a short step on the map.

Both measures are taken at given points, so what the criterion does far away has no say.
"""

from collections.abc import Iterable

from gmpy2 import mpq

from exactloc.exact.root_sums import bounds_of
from exactloc.exact.surd import Number
from exactloc.geometry.kernel.primitives import Box, Point, Vertex
from exactloc.model.objective import Objective, values_at

_EIGHTH_OF_A_TURN = [(1, 0, 1), (24, 7, 25), (4, 3, 5)]
_BITS = 1024
DIRECTIONS = {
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
    distances = [bounds_of(place.distance_to(point), _BITS)[0] for place in places]
    changes = [p.scale * p.distance.change_at_most(p.point, point, tolerance) for p in places]

    def ordered_sums(way: int) -> list[mpq]:
        moved = (d + way * change for d, change in zip(distances, changes, strict=True))
        ranked = sorted(zip(moved, (place.population for place in places), strict=True))
        return [weights.ordered_sum(ranked) for weights in objective.weights.by_sign()]

    (low_pull, low_push), (pull, push), (high_pull, high_push) = map(ordered_sums, (-1, 0, 1))
    return max(high_pull - pull + push - low_push, pull - low_pull + high_push - push)


def size_at(objective: Objective, point: Vertex, region: Box) -> mpq:
    """An enclosure's S, for a distance with forms: the criterion with each weight replaced by its
    size, but at least a millionth of W·D."""
    places, sizes = objective.inhabitants.places, objective.weights.sizes()
    span = max(place.distance_to(corner) for place in places for corner in region.corners())
    ranked = sorted((place.distance_to(point), place.population) for place in places)
    return max(sizes.ordered_sum(ranked), sizes.total * span / 10**6)


def highest_near(objective: Objective, points: Iterable[Vertex], tolerance: mpq) -> Number:
    """The highest value that is found a step of the tolerance from any of the points."""
    steps = [Point(tolerance * dx, tolerance * dy) for dx, dy in DIRECTIONS]
    moved = (Point(x + dx, y + dy) for x, y in points for dx, dy in steps)
    return max(next(values_at([objective], point)) for point in moved)
