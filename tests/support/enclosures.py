"""Enclosures against exact answers and the dominance test, with no margin.

A Euclidean criterion with a single weight rises with its squared twin. So the two problems have the
same sets, and a level of the one can be turned into a level of the other.
"""

import random
from collections import Counter
from functools import cached_property
from itertools import pairwise

import conics
import promises
import varied
from agreement import around_the_ends_of
from definitions import Definition, exact_distance
from gmpy2 import mpq
from planning import outcome
from promises import Boxes, some

from exactloc import Point, solve, to_json
from exactloc.cells.whole import whole_patch
from exactloc.exact.algebraic import plain
from exactloc.exact.surd import between
from exactloc.geometry.kernel.contour import Contour
from exactloc.geometry.kernel.primitives import Box, along
from exactloc.geometry.kernel.rings import edges
from exactloc.geometry.parts.kinds import is_on_a_rational_line, supporting_line
from exactloc.model.exactness import why_not_exact
from exactloc.model.problem import with_bounds_as_criteria
from exactloc.oracle.dominance import find_dominator
from exactloc.oracle.tiles import tiles_of

_HAIR = mpq(1, 10**30)
_MOST_FOR_THE_FRONT, _MOST_FOR_THE_ORACLE = 400, 12
_MOST_VERTICES_FOR_CONICS = 20


def enclosure_holds_the_answer(problem):
    settings = varied.settings_for(problem)
    enclosure = promises.enclosure_or_none(problem, settings)
    return Exact(problem).check(enclosure, settings)


def _on_a_larger_box(problem):
    bounds = problem.region.bounds
    return problem.replace(region=bounds.grown(50 * (bounds.right - bounds.left)).corners())


def _is_rational(point):
    return all(isinstance(value, mpq) for value in point)


class Exact:
    """What the exact solvers know of a problem."""

    def __init__(self, problem):
        self.problem, self._random = problem, random.Random(to_json(problem))
        self.definition = Definition(problem, exact_distance(problem))
        self._twin = problem
        if problem.distance == "euclidean":
            bounds = [
                {"criterion": criterion, "at_most": self._squared(criterion, at_most)}
                for criterion, at_most in problem.requirements
            ]
            self._twin = problem.replace(distance="squared", requirements=bounds)
        self._each = self._solved(self._twin, each=True)

    def _squared(self, criterion, level):
        """The twin's level."""
        if self.problem.distance != "euclidean":
            return level
        if criterion.name != "weights":
            return level * abs(level)
        return level * abs(level) / (max(map(abs, criterion.parameters)) or 1)

    def _solved(self, problem, **options):
        """None if nothing is feasible. The whole plane must give what a much larger box does."""
        answer = outcome(lambda: solve(problem, **options))
        if problem.is_on_the_plane:
            larger = outcome(lambda: solve(_on_a_larger_box(problem), **options))
            assert isinstance(answer, str) == isinstance(larger, str)
            if not isinstance(answer, str):
                assert (answer.optima, answer.pareto) == (larger.optima, larger.pareto)
        return None if isinstance(answer, str) else answer

    @cached_property
    def _traded(self):
        """The twin, less the criteria that are set aside."""
        kept = self.definition.counted or [0]
        return self._twin.replace(criteria=[self._twin.criteria[q] for q in kept])

    @cached_property
    def _answer(self):
        """None where the oracle must judge: with a bound on a further criterion, or where conics
        would take minutes."""
        traded = self._traded
        vertices = sum(map(len, traded.region.rings))
        is_slow = len(traded.criteria) > 2 and vertices > _MOST_VERTICES_FOR_CONICS
        return None if is_slow or why_not_exact(traded) else self._solved(traded)

    @cached_property
    def _tiles(self):
        problem = with_bounds_as_criteria(self._traded, self._traded.criteria)
        if problem.is_on_the_plane:
            problem = _on_a_larger_box(problem)
        return list(tiles_of(whole_patch(problem))), problem.region.rings

    def _dominator(self, levels):
        bounds = [requirement.at_most for requirement in self._traded.requirements]
        return find_dominator(*self._tiles, [*levels, *bounds], len(levels))

    def check(self, enclosure, settings):
        """`enclosure` is None if it was said that nothing is feasible."""
        if self._each is None:
            assert not (enclosure and promises.stated_points(enclosure)), "nothing is feasible"
            return Counter({"with no location, " + ("unproved" if enclosure else "proved"): 1})
        assert enclosure is not None, "something is feasible"
        spread = promises.spread_over(self._random, self.problem)
        spread += promises.stated_points(enclosure)
        for index, optimum in enumerate(enclosure.optima):
            self._check_optimum(index, optimum, spread)
        tally = promises.check_aims(self.definition, enclosure, settings)
        assert bool(enclosure.pareto) == (len(enclosure.optima) > 1 and not settings.get("each"))
        if enclosure.pareto:
            self._check_pareto(enclosure.pareto, spread)
            tally["Pareto sets " + ("solved" if self._answer else "left to the oracle")] += 1
        return tally

    def _feasible(self, points, boxes):
        near = promises.in_and_beside(self._random, self.problem, boxes)
        return promises.feasible_among(self.definition, [*filter(_is_rational, points), *near])

    def _check_optimum(self, index, optimum, spread):
        criterion, value, locations = self._each.optima[index]
        assert optimum.criterion == criterion
        assert self._squared(criterion, optimum.lower) <= value, "the optimum is below `lower`"
        members = check_that_boxes_hold(Boxes(optimum.boxes), locations)
        feasible = self._feasible([*members, *spread], optimum.boxes)
        promises.check_optimum(self.definition, index, optimum, feasible)
        if optimum.upper is not None:
            assert value <= self._squared(criterion, optimum.upper)
        for point in feasible:
            is_optimal = self._squared(criterion, self.definition.values(point)[index]) == value
            assert not is_optimal or optimum.may_hold(point), f"{point} is in no box"

    def _check_pareto(self, pareto, spread):
        members = []
        if answer := self._answer:
            locations = answer.optima[0].locations if answer.pareto is None else answer.pareto
            members = check_that_boxes_hold(Boxes(pareto.boxes), locations)
        feasible = self._feasible([*members, *spread], pareto.boxes)
        promises.check_pareto(self.definition, pareto, feasible)
        left_out = promises.left_out(self.definition, pareto, feasible)
        if answer:
            assert not any(point in locations for point in left_out), "some point is in no box"
        else:
            for point in some(self._random, left_out, 3 * _MOST_FOR_THE_ORACLE):
                assert self._dominator(self._traded.values(point)), f"{point} is in no box"
        if pareto.slack is not None and self.definition.counted:
            self._check_slack(pareto, promises.vouched_for(pareto, feasible))

    def _check_slack(self, pareto, vouched_for):
        """Against every feasible point at once. For two criteria, the second promise says that
        nothing is below an outer corner of the listed points' staircase, less the slack."""
        has_front = self._answer and self._answer.front
        most = _MOST_FOR_THE_FRONT if has_front else _MOST_FOR_THE_ORACLE
        for point in some(self._random, vouched_for, most):
            levels = self._levels(point, pareto.slack)
            assert not self._any_is_below(levels), f"the third promise fails at {point}"
        if len(self.definition.counted) == 2:
            steps = sorted(self._levels(point, pareto.slack) for point in pareto.points)
            corners = [(f, g) for (_, g), (f, _) in pairwise(steps)]
            for corner in corners if has_front else some(self._random, corners, most):
                assert not self._any_is_below(corner), "the second promise fails between points"
            for level, q in zip((steps[0][0], steps[-1][1]), self.definition.counted, strict=True):
                assert level <= self._each.optima[q].value, "the second promise fails at an end"

    def _levels(self, point, slack):
        """The values less the slack. One that is irrational is rounded up, which asks more."""
        levels = []
        for q in self.definition.counted:
            level = self.definition.values(point)[q] - slack[q]
            if not isinstance(level, mpq):
                level = between(level, level + slack[q] * _HAIR)
            levels.append(self._squared(self.problem.criteria[q], level))
        return levels

    def _any_is_below(self, levels):
        """Whether some feasible point is, on every criterion."""
        if len(levels) == 1:
            return self._answer.optima[0].value < levels[0]
        if self._answer and self._answer.front:
            f, g = levels
            pieces = [piece for piece in self._answer.front if piece.start[0] < f]
            return bool(pieces) and pieces[-1].g_at(min(f, pieces[-1].end[0])) < g
        dominator = self._dominator(levels)
        return bool(dominator and dominator.on_every_criterion)


def check_that_boxes_hold(boxes, locations):
    """Straight parts are followed from end to end, and curved ones sampled. Gives some members."""
    members = [*conics.probes_of(locations), *_on_curves(locations)]
    for p, q in _straight_parts(locations):
        _follow(boxes, p, q)
        members += (along(p, q, mpq(step, 8)) for step in range(9))
    for rings, band in locations.areas:
        members += promises.grid(Box.around(rings[0]), 6)
        if band:
            for p, q in edges(rings):
                members += around_the_ends_of(band, Contour.through(p, q))
    for point in members:
        assert point in boxes or point not in locations, f"{point} is in no box"
    return members


def _on_curves(locations):
    curves = [arc.curve for arc in locations.arcs]
    curves += (side for area in locations.curved_areas for ring in area.rings for side in ring)
    for curve in curves:
        low, high = sorted(end.x for end in curve[:2])
        if low != high:
            middle = between(low, high)
            for x in (between(low, middle), between(middle, high)):
                yield Point(x, plain(curve.height_at(x)))


def _straight_parts(locations):
    """Rational segments in the set's closure, which closed boxes must hold too."""
    for segment in locations.segments:
        if all(map(_is_rational, segment[:2])):
            yield segment[:2]
        elif is_on_a_rational_line(segment):
            line = supporting_line(segment)
            low, high = sorted(map(line.position, segment[:2]))
            hair = between(0, high - low) * _HAIR
            yield line.point_at(between(low, low + hair)), line.point_at(between(high - hair, high))
    for rings, band in locations.areas:
        if not band:
            yield from edges(rings)


def _follow(boxes, p, q):
    """From p to q, each time to where the segment leaves a box that it is in."""

    def leaves_at(box):
        sides = zip(p, q, box[:2], box[2:], strict=True)
        return min(((high if b > a else low) - a) / (b - a) for a, b, low, high in sides if a != b)

    done = mpq(0)
    while done < 1:
        point = along(p, q, done)
        further = max(map(leaves_at, boxes.holding(point)), default=done)
        assert further > done, f"what follows {point} is in no box"
        done = further
