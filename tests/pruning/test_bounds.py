"""Every float bound of the search, against exact values from the definitions."""

import random

import numpy as np
import pytest
from gmpy2 import mpq
from helpers import box, uniform

from exactloc import Problem
from exactloc.model.table import TABLE
from exactloc.pruning.guesses import blend_weight
from exactloc.pruning.proved.bounds import blend_floor, on_boxes
from exactloc.pruning.proved.centres import at_centres
from exactloc.pruning.proved.contests import Contests, Weighted
from exactloc.pruning.proved.criterion import FloatCriterion
from exactloc.pruning.proved.floors import floors_elsewhere
from exactloc.pruning.proved.frame import Frame
from exactloc.pruning.proved.incumbents import FewIncumbents
from exactloc.pruning.proved.squares import Square, Squares, least_half
from exactloc.pruning.proved.trimming import trimmed

TABLE_1 = [name + {"": "", "W": ":1/3"}.get(row.parameter, ":20%") for name, row in TABLE.items()]


def with_a_gauge(problem, r):
    distance = r.choice(["rectilinear", "chebyshev", [(7, 1), (2, 3), (-1, 2), (-3, -1), (1, -5)]])
    scales = r.choice([None, [mpq(r.randint(1, 30), 7) for _ in problem.sites]])
    return problem.replace(distance=distance, scales=scales)


def form_at(contests, row, point):
    form = contests.exact_settled(row)
    for places, weights in contests.exact_contests(row, 0):
        ahead = 0
        for place in sorted(places, key=lambda place: place.distance_to(point)):
            form = form.plus(place.form_at(point), weights[0].share(ahead, place.population))
            ahead += place.population
    return form


@pytest.mark.parametrize("criterion", [*TABLE_1, [3, -1, 0, 0, 2, 2, -5, 1] * 10])
@pytest.mark.parametrize(
    ("kind", "is_gauge"),
    [
        *((kind, False) for kind in ("none", "whole", "tonnes", "doubles", "vast")),
        ("none", True),
        ("whole", True),
    ],
)
def test_the_float_bounds_hold_against_exact_values(criterion, kind, is_gauge):
    """Down chains of ever smaller boxes, with more sites than are compared pair by pair."""
    r = random.Random(f"{criterion} {kind}")
    mass = {
        "none": lambda: 1,
        "whole": lambda: r.randrange(1, 10**9),
        "tonnes": lambda: mpq(r.randrange(1, 10**6), 1000),
        "doubles": lambda: r.random() / 3,
        "vast": lambda: mpq(10) ** r.randint(-400, 400),
    }[kind if isinstance(criterion, str) else "none"]
    people = [mass() for _ in range(80)]
    problem = Problem(uniform(80), [criterion], box(0, 0, 10**6, 10**6), populations=people)
    problem = with_a_gauge(problem, r) if is_gauge else problem
    frame = Frame(problem)
    contests, unit = Contests.whole(floats := FloatCriterion(frame, 0)), floats.unit
    squares = Squares.alone(frame.root)
    for _ in range(12):
        centres = at_centres(*trimmed(contests, squares))
        bounds = on_boxes(centres)
        contests = bounds.with_sites_settled(np.ones(len(squares.x), bool))
        row = r.randrange(len(squares.x))
        square = squares.square(row)
        (centre,) = problem.values(frame.exact(square.x, square.y))
        assert abs(centre / unit - mpq(centres.value[row])) <= mpq(centres.allowance[row])
        for corner in frame.box(square).corners():
            (value,), form = problem.values(corner), form_at(contests, row, corner)
            assert form.at(corner) == value >= mpq(bounds.floor[row]) * unit
            for axis, slope in enumerate(form.gradient(corner)):
                miss = slope * frame.scale / unit - mpq(bounds.slope[axis, row])
                assert abs(miss) <= mpq(bounds.doubt[axis, row])
        squares = squares.quarters(np.array(r.choices(range(len(squares.x)), k=3)))
        if floats.is_greatest_of_its_forms:
            others = squares._replace(x=squares.x + r.choice([0, 0.3]))
            corners = frame.box(others.square(0)).corners()
            least = min(problem.values(corner)[0] for corner in corners)
            only_this = np.arange(len(centres.value)) == row
            floors, is_uphill = floors_elsewhere(centres, others, only_this)
            assert least >= mpq(floors[0]) * unit
            assert least > centre or not is_uphill[0]


@pytest.mark.parametrize("seed", range(24))
def test_a_blend_of_two_criteria_is_never_below_its_floor(seed):
    r = random.Random(seed)
    problem = Problem(uniform(30), r.sample(TABLE_1, 2), box(0, 0, 10**6, 10**6))
    problem = with_a_gauge(problem, r) if seed % 2 else problem
    frame = Frame(problem)
    floats, squares = [FloatCriterion(frame, q) for q in (0, 1)], Squares.alone(frame.root)
    for _ in range(12):
        squares = squares.quarters(np.array([r.randrange(len(squares.x))]))
        at = squares._replace(rows=np.zeros(4, int))
        one, other = (on_boxes(at_centres(Contests.whole(each), at)) for each in floats)
        weights = blend_weight(one.centres.gradient, other.centres.gradient).clip(1e-9, 1e9)
        floors = blend_floor(one, other, weights)
        for x, y, weight, floor in zip(at.x, at.y, weights, floors, strict=True):
            for point in (frame.exact(x, y), *frame.box(Square(x, y, at.half)).corners()):
                f, g = problem.values(point)
                assert mpq(weight) * f / floats[0].unit + g / floats[1].unit >= mpq(floor)


def test_a_blend_is_beaten_only_if_it_clears_every_corner_of_the_staircase():
    incumbents = FewIncumbents()
    incumbents.add(np.array([[0.0, 2, 4], [4, 2, 0]]))
    floors = np.array([[1.0, 1, 1, -1], [1, 1, 1, 1]])
    blends = np.array([[1.0, 1, 2, 1], [6, 6.1, 9, 99]])
    assert incumbents.beat_blends(floors, *blends).tolist() == [False, True, False, False]


def test_quarters_are_exact_down_to_the_least_box():
    squares = Squares.alone(Square.covering(0.1, -0.7, 0.3, 0.9))
    while squares.half > least_half(squares.x[-1], squares.y[-1]):
        quarters = squares.quarters(np.array([len(squares.x) - 1]))
        assert mpq(quarters.x[0]) == mpq(squares.x[-1]) - mpq(squares.half) / 2
        assert mpq(Square(0, 0, quarters.half).reach) == mpq(quarters.half) * 17 / 16
        squares = quarters
    assert squares.half < 1e-12


def test_the_waiting_bits_of_one_town_are_added_together():
    boxes, sites, counts, runs = np.array([[1, 0, 1, 1], [4, 4, 4, 4], [2, 3, 5, 7], [0, 0, 0, 1]])
    merged = Weighted(boxes, sites, counts, runs, counts / 2).merged()
    assert np.array(merged).T.tolist() == [[0, 4, 3, 0, 1.5], [1, 4, 7, 0, 3.5], [1, 4, 7, 1, 3.5]]
