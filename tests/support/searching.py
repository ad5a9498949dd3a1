"""A search in high precision for points that contradict an enclosure.

It asks only for values, so it suits any distance: `distance_of` and `promises.spread_over` are all
that know what a site is. Points are rational, so the region is tested exactly, and a descent that
starts along one of its sides stays on it.

A point below `lower`, or one that breaks a slack, refutes the enclosure. No search can prove that a
point outside the boxes is optimal or efficient, so it fails if it finds nothing that beats one.
"""

import math
import random
from collections import Counter
from itertools import pairwise

import gmpy2
import numpy as np
import promises
import varied
from definitions import Definition
from gmpy2 import mpfr, mpq
from promises import Boxes, some

from exactloc import to_json
from exactloc.geometry.kernel.primitives import along, midpoint, nearest_on_segment
from exactloc.geometry.kernel.primitives import squared_distance as squared
from exactloc.geometry.kernel.rings import edges

_LEAST_BITS, _BITS_LOST = 600, 40
_STARTS, _KEPT_STARTS, _SHORT = 8, 2, 25
_STEPS_FOR_A_DIGIT, _DIGITS_OF_A_TIE = 10, 20
_TARGETS, _MOST_LEFT_OUT = 4, 12
_OUTSIDE = (math.inf, 0)


def distance_of(problem):
    """From a site to a point, before the site's scale, in the precision that is in use."""
    assert problem.distance == "euclidean"
    return lambda site, point: gmpy2.sqrt(mpfr(squared(site, point)))


def search_contradicts_nothing(problem):
    settings = varied.settings_for(problem)
    return check(problem, promises.enclosure_or_none(problem, settings), settings)


def check(problem, enclosure, settings, distance_of=distance_of):
    """`enclosure` is None if it was said that nothing is feasible."""
    digits = settings.get("digits", 9)
    bits = _LEAST_BITS + 4 * digits
    with gmpy2.context(precision=bits):
        definition = Definition(problem, distance_of(problem), mpq(2) ** (_BITS_LOST - bits))
        search = Search(definition, digits)
        if enclosure is None:
            ends = search.from_many_starts(lambda point: 0)
            assert not any(map(definition.is_feasible, ends)), "something is feasible"
            return Counter({"with no location": 1})
        tally = Counter()
        for index, optimum in enumerate(enclosure.optima):
            tally += search.against_optimum(index, optimum)
        if enclosure.pareto:
            search.against_pareto(enclosure.pareto)
        return tally + promises.check_aims(definition, enclosure, settings)


def descend(rank, simplex, steps):
    """Nelder and Mead's method, from three points or, along a line, from two. Gives the simplex."""
    ranked = sorted((rank(point), point) for point in simplex)
    for _ in range(steps):
        *others, (worst_rank, worst) = ranked
        (best_rank, best), (next_rank, next_best) = others[0], others[-1]
        centre = midpoint(best, next_best)

        def moved(share, worst=worst, centre=centre):
            point = along(worst, centre, share)
            return rank(point), point

        new = moved(mpq(2))
        if new[0] < best_rank:
            new = min(new, moved(mpq(3)))
        elif new[0] >= next_rank:
            new = min(new, moved(mpq(3, 2) if new[0] < worst_rank else mpq(1, 2)))
        if new[0] < worst_rank:
            ranked = sorted([*others, new])
        else:
            halved = (midpoint(best, point) for _, point in ranked[1:])
            ranked = sorted([ranked[0], *((rank(point), point) for point in halved)])
    return [point for _, point in ranked]


class Search:
    """It keeps the feasible points that it has met, since each may tell on another criterion."""

    def __init__(self, definition, digits):
        self.definition, self.problem = definition, definition.problem
        self._random = random.Random(to_json(self.problem))
        self._digits, self._long = digits, _STEPS_FOR_A_DIGIT * (digits + 6)
        self._sides = list(edges(self.problem.region.rings))
        spread = dict.fromkeys(promises.spread_over(self._random, self.problem))
        self._starts = list(filter(definition.is_in_the_region, spread))
        self._met = {}
        self._note(self._starts)

    def _note(self, points):
        self._met |= dict.fromkeys(promises.feasible_among(self.definition, points))

    def _ranking(self, value):
        """A point that fails a requirement is worse than any that does not."""

        def rank(point):
            if not self.definition.is_in_the_region(point):
                return _OUTSIDE
            excess = sum(own / (unit or 1) for own, unit in self.definition.excesses(point))
            return excess, value(point)

        return rank

    def _simplex(self, start, size):
        """Its sides lead to other points of the region, so that it fits a sliver."""
        size = mpq(2) ** math.floor(gmpy2.log2(size))
        return [start, *(along(start, p, size) for p in self._random.sample(self._starts, 2))]

    def _on_a_side(self, start, size):
        feet = [(nearest_on_segment(start, p, q), p, q) for p, q in self._sides]
        foot, p, q = min(feet, key=lambda each: squared(start, each[0]))
        return [foot, along(foot, p if foot == q else q, size)]

    def _from(self, value, start, size, steps):
        """The better end of two descents: one in the plane, and one along the nearest side."""
        rank = self._ranking(value)
        inland = descend(rank, self._simplex(start, size), steps)[0]
        ends = [inland, descend(rank, self._on_a_side(inland, size), steps // 2)[0]]
        self._note(ends)
        return min(ends, key=rank)

    def from_many_starts(self, value):
        """Short descents from the best points and some others; the best of them then go on."""
        rank = self._ranking(value)
        starts = sorted(self._starts, key=rank)[: _STARTS // 2]
        starts += some(self._random, self._starts, _STARTS // 2)
        ends = sorted({self._from(value, start, mpq(1, 4), _SHORT) for start in starts}, key=rank)
        return [self._from(value, end, mpq(1, 64), self._long) for end in ends[:_KEPT_STARTS]]

    def _size_of(self, boxes):
        """The smallest one's, as a share of the region's."""
        bounds = self.problem.region.bounds
        least = min(max(box.right - box.left, box.top - box.bottom) for box in boxes)
        return least / max(bounds.right - bounds.left, bounds.top - bounds.bottom) or mpq(1, 2**40)

    def against_optimum(self, index, optimum):
        definition, boxes, size = (
            self.definition,
            Boxes(optimum.boxes),
            self._size_of(optimum.boxes),
        )

        def value(point):
            return definition.values(point)[index]

        unaided = promises.feasible_among(definition, self.from_many_starts(value))
        self._note(promises.in_and_beside(self._random, self.problem, optimum.boxes))
        if optimum.at:
            self._from(value, optimum.at, size, self._long)
        if outside := [point for point in self._met if point not in boxes]:
            self._from(value, min(outside, key=value), size, _SHORT)
        if inside := [point for point in self._met if point in boxes]:
            highest = max(inside, key=value)
            self._from(lambda p: -value(p) if p in boxes else math.inf, highest, size, _SHORT)
        is_tied = optimum.at and self._has_a_tie_elsewhere(index, optimum)
        promises.check_optimum(definition, index, optimum, list(self._met))
        self._check_the_best_are_in(boxes, index, optimum)
        assert not is_tied, "a point that seems tied with `at` is in no box"

        noise = definition.criteria[index].noise
        is_found = optimum.at and any(value(point) <= optimum.upper + noise for point in unaided)
        return Counter({"optima": 1, "optima that the search matched unaided": bool(is_found)})

    def _has_a_tie_elsewhere(self, index, optimum):
        """Whether a descent ends well away from the boxes, and matches `at` far past its digits."""
        definition, bounds = self.definition, self.problem.region.bounds
        near = Boxes([box.grown((bounds.right - bounds.left) / 100) for box in optimum.boxes])

        def value(point):
            return definition.values(point)[index]

        point = min((p for p in self._met if p not in near), key=value, default=None)
        if point is None:
            return False
        for digits in (3, self._digits + _DIGITS_OF_A_TIE):
            point = self._from(value, point, mpq(1, 64), _STEPS_FOR_A_DIGIT * (digits + 6))
            level = value(optimum.at) + definition.criteria[index].unit / 10**digits
            if point in near or value(point) > level:
                return False
        return True

    def _check_the_best_are_in(self, boxes, index, optimum):
        """Those as good as `at`, and far closer to the best that was found than the bounds are."""
        values = {point: self.definition.values(point)[index] for point in self._met}
        if not values:
            return
        level = min(values.values())
        if optimum.at:
            close = level + (optimum.upper - optimum.lower) / 1000
            level = min(close, self.definition.values(optimum.at)[index])
        level += self.definition.criteria[index].noise
        for point, value in values.items():
            assert value > level or point in boxes, f"{point} seems optimal, and is in no box"

    def against_pareto(self, pareto):
        self._note(pareto.points)
        self._note(promises.in_and_beside(self._random, self.problem, pareto.boxes))
        if pareto.slack is not None and self.definition.counted:
            for levels in self._targets(pareto):
                self._get_below(levels, pareto, _SHORT)
        promises.check_pareto(self.definition, pareto, list(self._met))
        left_out = promises.left_out(self.definition, pareto, list(self._met))
        for point in some(self._random, left_out, _MOST_LEFT_OUT):
            assert self._is_beaten(point, pareto), f"{point} seems efficient, and is in no box"

    def _scales(self, pareto):
        slack = pareto.slack or pareto.slack_aim
        return {q: slack[q] or self.definition.criteria[q].unit for q in self.definition.counted}

    def _targets(self, pareto):
        """Values to get below: where the second and the third promise are closest to failing, at
        some listed points, and in the widest gaps between those."""
        values, scales, met = self.definition.values, self._scales(pareto), list(self._met)
        listed, origin = pareto.points, values(pareto.points[0])

        def in_slacks(points):
            rows = [[(values(p)[q] - origin[q]) / own for q, own in scales.items()] for p in points]
            return np.array(rows, float)

        def least_excess(points, over):
            """For each of `over`, the least margin within which one of the points is as good."""
            rows = in_slacks(points)
            return np.array([(rows - row).max(axis=1).min() for row in in_slacks(over)])

        vouched_for = promises.vouched_for(pareto, met)
        chosen = [met[i] for i in least_excess(listed, met).argsort()[-_TARGETS:]]
        chosen += [vouched_for[i] for i in least_excess(met, vouched_for).argsort()[:_TARGETS]]
        chosen += some(self._random, listed, _TARGETS)
        widest = abs(np.diff(in_slacks(listed), axis=0)).min(axis=1).argsort()[-_TARGETS:]
        corners = [tuple(map(max, values(listed[i]), values(listed[i + 1]))) for i in widest]
        return [*map(values, chosen), *corners]

    def _excess_over(self, levels, pareto):
        values, scales = self.definition.values, self._scales(pareto)
        return lambda point: max((values(point)[q] - levels[q]) / own for q, own in scales.items())

    def _get_below(self, levels, pareto, steps):
        excess = self._excess_over(levels, pareto)
        return self._from(excess, min(self._met, key=excess), self._size_of(pareto.boxes), steps)

    def _on_the_lines(self):
        """A distance is exactly 0 there, which no descent would hit."""
        shapes = filter(None, self.problem.shapes or ())
        for p, q in (pair for shape in shapes for line in shape.lines for pair in pairwise(line)):
            yield from (along(p, q, mpq(step, 128)) for step in range(129))

    def _is_beaten(self, point, pareto):
        """By descents from the point itself, from the points that come closest, and from afar."""
        definition, size = self.definition, self._size_of(pareto.boxes)
        if not definition.counted:
            return False
        excess = self._excess_over(definition.values(point), pareto)

        def ends():
            yield from self._on_the_lines()
            yield self._from(excess, point, size, _SHORT)
            for start in sorted(self._met, key=excess)[: 2 * _STARTS]:
                yield self._from(excess, start, size, 4 * _SHORT)
            yield from self.from_many_starts(excess)

        return any(
            definition.is_feasible(end) and promises.Values(definition, [end]).any_dominates(point)
            for end in ends()
        )
