"""Grading one criterion's optimum by enclosures.

A location is *as good as optimal* if its value is proved to be within 10⁻ᴺ·S of the least. N is
twice the digits that the tolerance leaves of the map, and six more, since a value changes only by
the square of a step from a smooth optimum. A stated point passes if such a location is within the
tolerance, and fails if it is proved that no optimum is. Both are found by enclosing the optimum of
a window round the point, beside the optimum of the whole region.
"""

from collections.abc import Iterator, Sequence
from functools import cache

from gmpy2 import mpq

from exactloc.enclosing.optimum import enclose_optimum
from exactloc.enclosing.proved.sheet import Sheet
from exactloc.enclosing.steps import enclosed
from exactloc.enclosing.strategy.effort import Effort
from exactloc.exact.display import decimal_text, magnitude
from exactloc.exact.root_sums import bounds_of
from exactloc.exact.surd import ZERO, Number
from exactloc.geometry.approximate.nearest import Nearest
from exactloc.geometry.kernel.primitives import Box, Vertex, point_text, squared_distance
from exactloc.geometry.kernel.rings import edges
from exactloc.grading.approximate import Redrawn, spread
from exactloc.grading.enclosed import windows
from exactloc.grading.enclosed.probes import gravest, least_feasible
from exactloc.grading.enclosed.ties import further_digits_for_a_tie
from exactloc.grading.report import Finding, undecided
from exactloc.model.allowance import value_allowance
from exactloc.model.enclosed import EnclosedOptimum
from exactloc.model.problem import Problem
from exactloc.present.measuring.nearby import longer_side

_FIRST_DIGITS, _SPARE_DIGITS = 9, 6
_DIGITS_TO_SHOW_A_PLACE = 19
_MOST_PROBES = 12


class OptimumByEnclosures:
    """`problem` has the one criterion."""

    def __init__(self, subject: str, problem: Problem, tolerance: mpq, work_limit: int) -> None:
        self._subject, self._problem, self._tolerance = subject, problem, tolerance
        self._work_limit = work_limit
        size = longer_side(Box.around([*problem.sites, *problem.region.bounds.corners()]))
        self._digits = 2 * max(magnitude(size / tolerance) + 1, 3) + _SPARE_DIGITS
        self._digits_of_a_tie = 3 * self._digits + further_digits_for_a_tie(problem)
        self._best = cache(self._enclose_the_whole)
        self._outlined = cache(self._enclose_in_small_boxes)
        self._near = cache(self._enclose_near)
        self._value_at = cache(self._value_from_above)

    def grade_value(self, stated: Number, share: mpq | None) -> Finding:
        for digits in (_FIRST_DIGITS, self._digits + 1):
            best = self._best(digits)
            if best.at is None or best.upper is None:
                break
            allowed = value_allowance(self._problem.objectives[0], best.at, self._tolerance)
            allowed = max(allowed, (share or 0) * self._size(digits))
            is_near = best.lower - allowed <= stated <= best.upper + allowed
            if not is_near or best.upper - best.lower <= max(allowed / 100, self._excess(digits)):
                error = stated - best.upper
                words = f"the value is off by {decimal_text(error, 3)}; the optimum is about "
                words += decimal_text(best.upper, digits)
                return Finding(self._subject, "value", is_near, words, amount=error)
        return undecided(self._subject, "whether the value is right")

    def grade_locations(
        self, stated: Redrawn, any_optimum: bool, share: mpq | None
    ) -> Iterator[Finding]:
        points = stated.samples()
        worst = max(points, key=self._value_at)
        suspects = [worst, *least_feasible(self._problem, stated, points)]
        probes = list(dict.fromkeys([*suspects, *spread(points, _MOST_PROBES)]))

        fault = gravest(self._grade_point(point, share or ZERO) for point in probes)
        words = f"it is within the tolerance of a location that is optimal to {self._digits} digits"
        if share:
            words += ", or its value is within the value tolerance"
        if len(probes) > 1:
            words += f", at each of the {len(probes)} points that were tried"
        yield fault or Finding(self._subject, "distance", True, words)

        gap = self._value_at(worst) - self._best(_FIRST_DIGITS).lower
        words = f"its worst location's value is at most {decimal_text(gap, 3)} above the optimum"
        yield Finding(self._subject, "gap", True, words, amount=gap)
        if not (any_optimum or fault):
            yield self._grade_what_is_missed(stated)

    def _grade_point(self, point: Vertex, share: mpq) -> Finding | None:
        """None if it passes."""
        for digits in (_FIRST_DIGITS, self._digits + 1):
            best = self._best(digits)
            if best.upper is not None and _are_within(best.boxes, point, self._tolerance):
                return None
            passing, failing = self._levels(point, share, digits)
            is_good_enough = best.upper is not None and best.upper <= passing
            if is_good_enough and best.at and _is_within(best.at, point, self._tolerance):
                return None

            near = self._near(point, digits)
            if near is None:
                words = f"no feasible location is within the tolerance of {point_text(point)}"
                return Finding(self._subject, "infeasible", False, words, point)
            if near.upper is not None and near.upper <= passing:
                return None
            if failing is None:  # no feasible point is known, and more digits seldom find one
                break
            if near.lower > failing:
                return self._too_far(point)
        return undecided(self._subject, f"whether {point_text(point)} is near an optimum")

    def _levels(self, point: Vertex, share: mpq, digits: int) -> tuple[mpq, mpq | None]:
        """The point passes if a value near it is at most the first, and fails if all are above the
        second. The tolerance on the value raises the first if the point's own value surely meets
        it, and the second if it may."""
        best, value = self._best(digits), self._value_at(point)
        excess, allowed = self._excess(digits), share * self._size(digits)
        passing = best.lower + excess
        if value <= best.lower + allowed:
            passing = max(passing, best.lower + allowed)
        if best.upper is None:
            return passing, None
        failing = best.upper + excess / 2
        if value <= best.upper + allowed:
            failing = max(failing, best.upper + allowed)
        return passing, failing

    def _too_far(self, point: Vertex) -> Finding:
        digits = min(self._digits + 1, _DIGITS_TO_SHOW_A_PLACE)
        best = self._best(digits).at or self._best(_FIRST_DIGITS).at
        assert best is not None
        words = (
            f"no optimum is within the tolerance of {point_text(point)}; "
            f"the best location is about {point_text(best)}"
        )
        return Finding(self._subject, "distance", False, words, point)

    def _grade_what_is_missed(self, stated: Redrawn) -> Finding:
        """A tie cannot be proved. So a location that is missed must have many more digits."""
        drawing, reach = stated.drawing, self._tolerance + stated.drawing.error
        sticks = [*drawing.sticks, *edges(drawing.rings)]
        shapes = [drawing.rings, *([windows.round_about(stick, reach)] for stick in sticks)]
        words = "every optimum is within the tolerance of it"
        passed = Finding(self._subject, "missed", True, words)
        stages = (_FIRST_DIGITS, self._digits + 1, self._digits_of_a_tie + 1)
        if any(_are_near(self._outlined(n).boxes, stated.nearest, reach) for n in stages[:2]):
            return passed

        rest = windows.outside(self._problem, shapes)
        for digits in stages:
            far, best = self._enclose(rest, digits), self._best(digits)
            if far is None or (best.upper is not None and far.lower > best.upper):
                return passed
            if far.at and self._is_a_tie(far.at, digits):
                words = (
                    f"{point_text(far.at)} is missing, and is optimal to {stages[-1] - 1} digits"
                )
                return Finding(self._subject, "missed", False, words, far.at)
        return undecided(self._subject, "whether another location ties")

    def _is_a_tie(self, point: Vertex, digits: int) -> bool:
        best, most = self._best(digits), self._digits_of_a_tie
        if best.upper is None or self._value_at(point) > best.upper + best.gap_aim:
            return False
        excess = self._size(most + 1) / 10**most
        return bool(self._value_at(point) <= self._best(most + 1).lower + excess)

    def _value_from_above(self, point: Vertex) -> mpq:
        """Far more finely than it is compared."""
        (value,) = self._problem.values(point)
        return bounds_of(value, 6 * self._digits_of_a_tie)[1]

    def _size(self, digits: int) -> mpq:
        """S, as the enclosure with so many digits has it."""
        size: mpq = self._best(digits).gap_aim * 10**digits
        return size

    def _excess(self, digits: int) -> mpq:
        return self._size(digits) * mpq(1, 10**self._digits)

    def _enclose_the_whole(self, digits: int) -> EnclosedOptimum:
        """For its value alone, which is far less work where the optimum is flat."""
        return self._enclose(self._problem, digits) or self._outlined(digits)

    def _enclose_in_small_boxes(self, digits: int) -> EnclosedOptimum:
        """If nothing is feasible, the error says which requirement is the cause."""
        return enclosed(self._problem, digits, None, True, self._work_limit).optima[0]

    def _enclose_near(self, point: Vertex, digits: int) -> EnclosedOptimum | None:
        window = windows.round_about([point], self._tolerance)
        return self._enclose(windows.inside(self._problem, window), digits)

    def _enclose(self, problem: Problem | None, digits: int) -> EnclosedOptimum | None:
        """None if nothing is feasible."""
        if problem is None:
            return None
        effort = Effort(self._work_limit)
        return enclose_optimum(
            Sheet(problem), problem.objectives[0], digits, effort, only_the_value=True
        )


def _is_within(one: Vertex, other: Vertex, reach: mpq) -> bool:
    return squared_distance(one, other) <= reach * reach


def _are_within(boxes: Sequence[Box], point: Vertex, reach: mpq) -> bool:
    return all(_is_within(corner, point, reach) for box in boxes for corner in box.corners())


def _are_near(boxes: Sequence[Box], stated: Nearest, reach: mpq) -> bool:
    """True only if each box is wholly within reach of one point of the set."""
    feet = ((box, stated.to(box.corners()[0], reach)) for box in boxes)
    return all(foot and _are_within([box], foot, reach) for box, foot in feet)
