"""What an enclosure promises, checked at given points. Each check raises if a promise is broken.

`enclosures.py` takes its points from exact answers, and `searching.py` from a search.
"""

from bisect import bisect_left, bisect_right
from collections import Counter
from itertools import product

import numpy as np
from gmpy2 import mpq

from exactloc import InputError, Point, enclose
from exactloc.geometry.kernel.primitives import along
from exactloc.geometry.kernel.rings import clipped, edges

_LEAST_SIZE, _SLACK_AIM = mpq(1, 10**6), mpq(1, 10**4)
_MOST_BOXES, _MOST_SIDES = 40, 16


class Cloud:
    """Rows of exact numbers. Each column is ranked, so that a question about all rows is quick."""

    def __init__(self, rows):
        self._count, self._columns = len(rows), []
        for column in zip(*rows, strict=True):
            order = sorted(range(len(column)), key=column.__getitem__)
            self._columns.append(([column[index] for index in order], np.argsort(order)))

    def _where(self, levels, bisect):
        holds = np.ones(self._count, bool)
        for (values, ranks), level in zip(self._columns, levels, strict=False):
            holds &= ranks < bisect(values, level)
        return holds

    def below(self, levels):
        """Which rows are, in every column."""
        return self._where(levels, bisect_left)

    def at_most(self, levels):
        return self._where(levels, bisect_right)


class Boxes:
    def __init__(self, boxes):
        assert boxes, "there are no boxes"
        assert all(box.left <= box.right and box.bottom <= box.top for box in boxes)
        self._boxes = boxes
        self._cloud = Cloud([(left, bottom, -right, -top) for left, bottom, right, top in boxes])

    def holding(self, point):
        holds = self._cloud.at_most((point.x, point.y, -point.x, -point.y))
        return [self._boxes[index] for index in np.flatnonzero(holds)]

    def __contains__(self, point):
        return bool(self.holding(point))


def some(r, items, most):
    items = list(items)
    return items if len(items) <= most else r.sample(items, most)


def enclosure_or_none(problem, settings):
    """None if it says that nothing is feasible."""
    try:
        return enclose(problem, **settings)
    except InputError as error:
        if "no location meets" not in str(error):
            raise
        return None


def spread_over(r, problem):
    """Sites, corners, points on sides and between corners, and a grid. Many are not feasible."""
    corners = [corner for ring in problem.region.rings for corner in ring]
    points = [*problem.sites, *some(r, corners, 4 * _MOST_SIDES)]
    for p, q in some(r, edges(problem.region.rings), _MOST_SIDES):
        points += [along(p, q, mpq(step, 4)) for step in (1, 2, 3)]
    for _ in range(30):  # a grid misses a sliver
        p, q, s = r.sample(corners, 3)
        points.append(along(along(p, q, mpq(r.randrange(65), 64)), s, mpq(r.randrange(65), 64)))
    bounds = problem.region.bounds
    points += grid(bounds, 8)
    if problem.is_on_the_plane:
        points += grid(bounds.grown(bounds.right - bounds.left), 6)
    return points


def grid(box, steps):
    left, bottom, right, top = box
    return [
        Point(left + (right - left) * i / steps, bottom + (top - bottom) * j / steps)
        for i, j in product(range(steps + 1), repeat=2)
    ]


def in_and_beside(r, problem, boxes):
    """Points in some of the boxes and just outside them, and where the region's sides leave."""
    points, bounds = [], problem.region.bounds
    for box in some(r, boxes, _MOST_BOXES):
        sides = [side for side in (box.right - box.left, box.top - box.bottom) if side]
        hair = min(sides, default=(bounds.right - bounds.left) / 2**30) / 1024
        for own in (box, box.grown(hair)):
            points += grid(own, 2)
            if sides:
                points += (corner for ring in clipped(problem.region.rings, own) for corner in ring)
    return points


def stated_points(enclosure):
    listed = enclosure.pareto.points if enclosure.pareto else ()
    return [*(optimum.at for optimum in enclosure.optima if optimum.at), *listed]


def feasible_among(definition, points):
    return list(filter(definition.is_feasible, dict.fromkeys(points)))


def check_optimum(definition, index, optimum, feasible):
    """All but that the boxes hold every optimum, which no few points can tell."""
    lower, upper, at, slack = optimum.lower, optimum.upper, optimum.at, optimum.slack
    noise, boxes = definition.criteria[index].noise, Boxes(optimum.boxes)
    assert (at is None) == (upper is None) == (slack is None)
    if at is not None:
        assert all(type(n) is mpq for n in (lower, upper, slack, *at, *optimum.boxes[0]))
        assert definition.is_feasible(at), "`at` is not feasible"
        assert definition.values(at)[index] - noise <= upper, "`at` is above `upper`"
    for point in feasible:
        value = definition.values(point)[index]
        assert value + noise >= lower, f"{point} is below `lower`"
        if slack is not None and value - noise > lower + slack:
            assert point not in boxes, f"{point} is in a box, and above the slack"


class Values:
    """Those of some points, on the criteria that are not set aside."""

    def __init__(self, definition, points):
        self._definition = definition
        self._cloud = Cloud([self._moved(point, 0) for point in points])
        self._negated = Cloud([[-value for value in self._moved(point, 0)] for point in points])

    def _moved(self, point, way, slack=None):
        """Up or down by the noise, and any slack."""
        values, levels = self._definition.values(point), []
        for q in self._definition.counted:
            margin = self._definition.criteria[q].noise + (slack[q] if slack else 0)
            levels.append(values[q] + way * margin)
        return levels

    def any_dominates(self, point):
        no_worse = self._cloud.at_most(self._moved(point, 1))
        no_better = self._negated.at_most([-value for value in self._moved(point, -1)])
        return (no_worse & ~no_better).any()

    def any_is_within(self, point, slack):
        return self._cloud.at_most(self._moved(point, 1, slack)).any()

    def any_beats(self, point, slack):
        return self._cloud.below(self._moved(point, -1, slack)).any()


def check_pareto(definition, pareto, feasible):
    """All but the first promise. For that, see `left_out`."""
    assert (pareto.slack is None) == (not pareto.points)
    if pareto.slack is None:
        return
    assert len(pareto.slack) == len(definition.criteria)
    listed = Values(definition, pareto.points)
    for point in pareto.points:
        assert all(type(number) is mpq for number in point)
        assert definition.is_feasible(point), f"{point} is listed, and not feasible"
        assert not listed.any_dominates(point), f"{point} is listed, and dominated by another"
    for point in feasible:
        assert listed.any_is_within(point, pareto.slack), f"the second promise fails at {point}"
    if definition.counted:
        rivals = Values(definition, feasible)
        for point in vouched_for(pareto, feasible):
            assert not rivals.any_beats(point, pareto.slack), f"the third promise fails at {point}"


def vouched_for(pareto, feasible):
    """The points that the third promise speaks of."""
    boxes = Boxes(pareto.boxes)
    return list(dict.fromkeys([*pareto.points, *(point for point in feasible if point in boxes)]))


def left_out(definition, pareto, feasible):
    """The points outside the boxes that none of the others dominates. Something must."""
    boxes, rivals = Boxes(pareto.boxes), Values(definition, feasible)
    return [p for p in feasible if p not in boxes and not rivals.any_dominates(p)]


def optimum_meets_its_aims(definition, index, optimum, digits):
    if optimum.at is None:
        return False
    own = definition.criteria[index]
    size = max(own.size(definition.lengths(optimum.at)), own.unit * _LEAST_SIZE)
    is_narrow = optimum.upper - optimum.lower <= size * mpq(1, 10**digits) + own.noise
    return is_narrow and optimum.slack <= own.unit * _SLACK_AIM + own.noise


def pareto_meets_its_aim(definition, pareto, share):
    if pareto.slack is None:
        return False
    share = share or mpq(1, 1000 if len(definition.criteria) == 2 else 100)
    columns = zip(*map(definition.values, pareto.points), strict=True)
    return all(
        slack <= max((max(values) - min(values)) * share, own.unit * _SLACK_AIM) + own.noise
        for slack, values, own in zip(pareto.slack, columns, definition.criteria, strict=True)
    )


def check_aims(definition, enclosure, settings):
    """`reached` may be too modest, but must never be too bold."""
    parts, digits = [], settings.get("digits", 9)
    for index, optimum in enumerate(enclosure.optima):
        parts.append((optimum, optimum_meets_its_aims(definition, index, optimum, digits)))
    if pareto := enclosure.pareto:
        parts.append((pareto, pareto_meets_its_aim(definition, pareto, settings.get("slack"))))
    assert all(is_met for part, is_met in parts if part.reached), "an aim was not reached"
    assert enclosure.reached == all(part.reached for part, _ in parts)
    return Counter({"that reached their aims" if enclosure.reached else "that missed an aim": 1})
