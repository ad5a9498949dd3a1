"""For each allowance, a near tie that comes out right with it and wrong without it.

The first checks solve a problem. No input is known that reaches one of the other allowances alone,
since its neighbours have room to spare. So those checks hold the bound itself against exact
arithmetic, on numbers that are made to round the wrong way.
"""

from itertools import product

import numpy as np
import pytest
from gmpy2 import mpq
from helpers import box

from exactloc import Problem, solve
from exactloc.boxes.budget import Budget
from exactloc.pruning.proved import allowances
from exactloc.pruning.proved.bounds import blend_floor, on_boxes
from exactloc.pruning.proved.centres import at_centres
from exactloc.pruning.proved.contests import Contests
from exactloc.pruning.proved.criterion import FloatCriterion
from exactloc.pruning.proved.directions import fall_along
from exactloc.pruning.proved.floors import floors_elsewhere
from exactloc.pruning.proved.frame import Frame
from exactloc.pruning.proved.incumbents import FewIncumbents
from exactloc.pruning.proved.rules import bracket
from exactloc.pruning.proved.squares import Squares
from exactloc.solvers.dispatch import solve_by
from exactloc.solvers.pruned import PrunedMethod

ULP = mpq(1, 2**53)
"""The gap between doubles from 1/2 to 1."""


def both_methods_agree(problem, depth=3):
    pruned = solve_by(PrunedMethod(Budget(least_depth=depth)), problem)
    assert pruned.optima == solve(problem, method="paper").optima


def two_sites_that_round_apart():
    """They lie one above the other, but their x round to different doubles, and their y to one."""
    halfway, hair = mpq(3, 4) + ULP / 2, mpq(1, 10**40)
    sites = [(halfway - hair, mpq(1, 2)), (halfway + hair, mpq(1, 2) + 10**15 * hair)]
    sites += [(0, 0), (0, 0), (0, 0)]
    problem = Problem(sites, "anticenter", box("5/8", "7/16", "7/8", "5/8"), populations=[1] * 5)
    both_methods_agree(problem)


def plateau(criteria="weber"):
    """The criterion is level on the whole region, but in doubles 0.7 + 0.2 + 0.1 is not 1."""
    sites = [("-1/3", "-1/7"), ("-2/9", "-3/11"), ("-1/5", "-1/9"), ("14/13", "17/15")]
    scales = ["7/10", "2/10", "1/10", 1]
    return Problem(sites, criteria, box(0, 0, 1, 1), distance="rectilinear", scales=scales)


def every_point_of_a_plateau_is_optimal():
    both_methods_agree(plateau())


def a_tiny_step_that_a_crowd_can_cross():
    far = [(s * (k - 60), s * (-20 - 3 * k)) for k in range(-3, 3) for s in (1, -1)]
    weights = [1, -1, 1, -1] + [0] * 6000 + [mpq(4, 10**16)] * 6000
    people = [2, 2] + [1000] * 12
    problem = Problem([(9, -2), (-2, -5), *far], [weights], box(-9, -8, 12, 13), populations=people)
    assert solve(problem, method="pruned").optima[0].locations.points == ((0, 0),)


def weights_whose_sum_underflows():
    sites = [(30, 75), (69, 16), (47, 77), (60, 80), (74, 8), (77, 1), (60, 33), (70, 29)]
    sites += [(24, 91), (60, 69), (70, 60), (50, 81), (19, 29), (81, 19)]
    problem = Problem(sites, [[-1, *[0] * 11, mpq(1, 10**323), 1]], "bbox")
    with np.errstate(over="ignore"):
        assert int(solve(problem, method="pruned").optima[0].value) == 2424


class Boxes:
    """A grid of tiny boxes in the unit square, with one criterion at their centres."""

    def __init__(self, problem, index=0):
        self.problem, self.index, self.frame = problem, index, Frame(problem)
        self.criterion = FloatCriterion(self.frame, index)
        points = product([mpq(k, 16) for k in range(1, 16, 2)], repeat=2)
        x, y = np.array([self.frame.rounded(problem.sites[0]._make(p)) for p in points]).T
        self.squares = Squares(x, y, 2.0**-70, np.zeros(len(x), np.intp))
        self.centres = at_centres(Contests.whole(self.criterion), self.squares)

    def exact_values(self):
        points = (self.frame.exact(x, y) for x, y in zip(*self.squares[:2], strict=True))
        return [self.problem.values(point)[self.index] / self.criterion.unit for point in points]


def are_at_most(floats, exacts):
    return all(mpq(one) <= other for one, other in zip(floats, exacts, strict=True))


def floors_on_a_plateau():
    boxes = Boxes(plateau())
    assert are_at_most(on_boxes(boxes.centres).floor, boxes.exact_values())


def floors_on_other_boxes_of_a_plateau():
    boxes = Boxes(plateau())
    floors, _ = floors_elsewhere(boxes.centres, boxes.squares, np.zeros(64, bool))
    assert are_at_most(floors, boxes.exact_values())


def a_gradient_that_should_cancel():
    bounds = on_boxes(Boxes(plateau()).centres)
    assert (np.abs(bounds.slope) <= bounds.doubt).all()


def nothing_on_a_plateau_is_uphill():
    """The gradient is given half the error that the analysis allows it."""
    boxes = Boxes(plateau())
    error = allowances.for_gradient(boxes.criterion.relative_allowance, boxes.centres.radius, 1)
    tilted = boxes.centres._replace(gradient=boxes.centres.gradient + error / 2)
    assert not floors_elsewhere(tilted, boxes.squares, np.ones(64, bool))[1].any()


def a_box_that_is_uphill_only_on_the_wrong_form():
    """At the centre the two distances round alike, and the nearer site is taken for the farther."""
    hair = mpq(1, 2**70)
    for sign in (1, -1):
        problem = Problem([(-1 + sign * hair, 0), (1, 0), (0, 0)], "center", box(-1, -1, 1, 1))
        frame = Frame(problem)
        centre = Squares(np.zeros(1), np.zeros(1), 0.0, np.zeros(1, np.intp))
        centres = at_centres(Contests.whole(FloatCriterion(frame, 0)), centre)
        x = float(sign * hair / 2 / frame.scale)
        best = centre._replace(x=np.array([x]))
        assert problem.values(frame.exact(x, 0)) < problem.values((0, 0))
        assert not floors_elsewhere(centres, best, np.ones(1, bool))[1].any()


def a_blend_on_a_plateau():
    f, g = (Boxes(plateau(["weber", "weber"]), index) for index in (0, 1))
    floors = blend_floor(on_boxes(f.centres), on_boxes(g.centres), np.full(64, 3.0))
    assert are_at_most(floors, [4 * value for value in f.exact_values()])


def a_corner_whose_blend_rounds_down():
    """(1 + 2⁻⁵²)² rounds to 1 + 2⁻⁵¹, and g cancels all but what was lost."""
    f = weight = 1 + 2.0**-52
    g, floor = -(1 + 2.0**-51), 2.0**-105
    assert mpq(weight) * mpq(f) + mpq(g) >= floor
    incumbents = FewIncumbents()
    incumbents.add(np.array([[0, f], [g, -9]]))
    assert not incumbents.beat_blends(
        np.array([[0.5], [-5]]), np.array([weight]), np.array([floor])
    )


def a_slope_that_rounds_below_zero():
    """The way (1, 1/49) is level, but 49 times the rounded 1/49 is below 1."""
    slopes, way = np.array([[[-1.0], [49.0]]]), np.array([[1], [1 / 49]])
    assert not fall_along(slopes, np.zeros((1, 2, 1)), way)


def a_level_between_two_doubles():
    low, high = bracket(mpq(1, 3))
    assert mpq(low) <= mpq(1, 3) <= mpq(high)


def a_level_below_the_least_double():
    assert mpq(bracket(mpq(1, 2**1100))[1]) >= mpq(1, 2**1100)


def terms_that_are_lost_from_a_sum():
    terms = [1.0] + [2.0**-54] * 1000
    assert mpq(allowances.rounded_up(np.cumsum(terms)[-1])) >= sum(map(mpq, terms))


CHECKS = {
    "DISTANCE": two_sites_that_round_apart,
    "VALUE": every_point_of_a_plateau_is_optimal,
    "LEAST_CURVATURE": weights_whose_sum_underflows,
    "VARIATION": a_tiny_step_that_a_crowd_can_cross,
    "FLOOR": floors_on_a_plateau,
    "FLOOR_ELSEWHERE": floors_on_other_boxes_of_a_plateau,
    "GRADIENT": a_gradient_that_should_cancel,
    "UPHILL": nothing_on_a_plateau_is_uphill,
    "DISORDER": a_box_that_is_uphill_only_on_the_wrong_form,
    "BLEND": a_blend_on_a_plateau,
    "CORNER": a_corner_whose_blend_rounds_down,
    "DIRECTION": a_slope_that_rounds_below_zero,
    "LEVEL": a_level_between_two_doubles,
    "UNDERFLOW": a_level_below_the_least_double,
    "SUM_OF_SIZES": terms_that_are_lost_from_a_sum,
}


def test_every_allowance_has_a_check():
    assert {name for name in vars(allowances) if name.isupper()} == {*CHECKS, "UNIT_ROUNDOFF"}


@pytest.mark.parametrize("name", CHECKS)
def test_it_is_right_with_the_allowance_and_wrong_without(name, monkeypatch):
    CHECKS[name]()
    monkeypatch.setattr(allowances, name, 0)
    with pytest.raises(AssertionError):
        CHECKS[name]()
