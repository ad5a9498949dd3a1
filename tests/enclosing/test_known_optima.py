"""Euclidean optima that can be worked out with a pencil."""

import math

import numpy as np
import pytest
from gmpy2 import mpq
from helpers import box

from exactloc import InputError, LimitError, Oracle, Problem, enclose, solve, sqrt, subdivide
from exactloc.enclosing import guesses


def plain(sites, criteria, region="plane", **options):
    return Problem(sites, criteria, region, distance="euclidean", **options)


SQUARE = box(0, 0, 2, 2)
TRIANGLE = plain([(0, 0), (2, 0), (1, 2)], "weber")
KNOWN = {
    "Fermat's point": (TRIANGLE, 2 + sqrt(3), [(1, sqrt(mpq(1, 3)))]),
    "where a quadrilateral's diagonals cross": (
        plain([(0, 0), (5, 0), (4, 4), (0, 1)], "weber"),
        sqrt(32) + sqrt(26),
        [("5/6", "5/6")],
    ),
    "two sites decide": (plain([(0, 0), (3, 1), (1, 1)], "center"), sqrt(10) / 2, [("3/2", "1/2")]),
    "scales": (plain([(0, 0), (3, 0)], "center", scales=[1, 2]), 2, [(2, 0)]),
    "a segment": (plain([(0, 0), (1, 1), (2, 2), (5, 5)], "weber"), sqrt(72), [(1, 1), (2, 2)]),
    "a level segment": (plain([(0, 0), (1, 0), (3, 0), (7, 0)], "weber"), 9, [(1, 0), (3, 0)]),
    "four corners tie": (plain([(1, 1)], "anticenter", SQUARE), -sqrt(2), SQUARE),
    "on the shore": (plain([(0, -1), (2, -1)], "weber", SQUARE), sqrt(8), [(1, 0)]),
    "no range": (plain([(0, 0), (2, 0), (0, 2)], "range", SQUARE), 0, [(1, 1)]),
    "on a requirement's edge": (
        plain([(0, 0)], "anticenter", SQUARE, requirements="center<=1"),
        -1,
        [(1, 0), ("3/5", "4/5"), (0, 1)],
    ),
}


@pytest.mark.parametrize("name", KNOWN)
def test_it_is_enclosed(name):
    problem, value, optima = KNOWN[name]
    digits = 4 if problem.requirements else 30
    (found,) = enclose(problem, digits=digits).optima
    assert found.reached and found.lower <= value <= found.upper
    assert found.upper - found.lower < mpq(10, 10**digits)
    assert all(map(found.may_hold, optima))
    assert problem.values(found.at)[0] <= found.upper


def test_a_hundred_digits():
    (found,) = enclose(TRIANGLE, digits=100).optima
    assert found.lower <= 2 + sqrt(3) <= found.upper < found.lower + mpq(4, 10**100)


@pytest.mark.parametrize(("mass", "is_alone"), [("1.4143", True), ("1.4142", False)])
def test_a_site_is_the_only_optimum_if_its_mass_outweighs_the_pulls(mass, is_alone):
    problem = plain([(0, 0), (1, 0), (0, 1)], "weber", populations=[mass, 1, 1])
    (found,) = enclose(problem, digits=20).optima
    assert (found.boxes == ((0, 0, 0, 0),)) == (found.at == (0, 0)) == is_alone


def test_at_the_work_limit_it_is_still_true():
    enclosure = enclose(TRIANGLE, work_limit=1)
    (found,) = enclosure.optima
    assert found.lower <= 2 + sqrt(3) <= found.upper and not enclosure.reached
    assert "wider than was aimed at" in str(enclosure) and "aims missed" in repr(enclosure)


def test_requirements_that_leave_no_rational_point():
    problem = plain([(0, 0), (2, 0)], "weber", box(-3, -3, 3, 3))
    problem = problem.replace(requirements=["center<=2", "anticenter>=2"])
    (found,) = (enclosure := enclose(problem, work_limit=20_000)).optima
    assert (found.at, found.upper, found.slack) == (None, None, None) and found.lower <= 4
    assert found.may_hold((1, sqrt(3))) and found.may_hold((1, -sqrt(3)))
    assert not found.may_hold((1, "1.73")) and "No feasible location was found" in str(enclosure)


def test_requirements_that_nothing_meets_name_the_best_that_can_be_had():
    with pytest.raises(InputError, match=r"no location meets center <= 1: the best .* is 1\.25"):
        enclose(TRIANGLE.replace(requirements="center<=1"))


@pytest.mark.parametrize("exact", [solve, Oracle, subdivide])
def test_what_is_exact_refuses_and_names_enclose(exact):
    with pytest.raises(InputError, match=r"no exact answers; enclose\(problem\)"):
        exact(TRIANGLE)


@pytest.mark.parametrize(
    ("options", "error", "words"),
    [
        ({"digits": 0}, InputError, "digits: it must be at least 1"),
        ({"digits": 1001}, LimitError, "past the limit of 1,000"),
        ({"slack": 5}, InputError, "write it as 1% or 0.01"),
        ({"slack": "much"}, InputError, "slack: "),
    ],
)
def test_bad_aims(options, error, words):
    with pytest.raises(error, match=words):
        enclose(TRIANGLE, **options)


@pytest.mark.parametrize(
    "changes", [{"criteria": ["weber", "range"]}, {"requirements": "anticenter>=1"}]
)
def test_the_plane_names_the_criterion_that_runs_away(changes):
    with pytest.raises(InputError, match=r"(range|anticenter) runs away on the whole plane"):
        TRIANGLE.replace(**changes)


@pytest.mark.parametrize("criteria", [["weber"], ["weber", "center"], ["weber", "center", "weber"]])
def test_land_that_only_touches_a_box_counts_against_its_slack(criteria):
    """The far wall of the slot, where the value is 21, is on the side of a large box."""
    slot = [(0, 0), (200, 0), (200, 10), (1, 10), (1, 1), ("1/1000", 1), ("1/1000", 10), (0, 10)]
    enclosure = enclose(Problem([(-20, 5)], criteria, slot, distance="chebyshev"))
    assert enclosure.reached and not (enclosure.pareto or enclosure.optima[0]).may_hold((1, 5))


def test_a_value_from_doubles_gives_no_lower_bound_in_more_bits():
    crowd = [(mpq(k, 10**200), 0) for k in range(1, 5)]
    problem = plain([*crowd, (0, 0), (3, 1), (1, 2)], "weber", populations=[0, 0, 0, 0, 9, 1, 1])
    (found,) = enclose(problem, digits=30).optima
    assert found.lower <= sqrt(10) + sqrt(5) <= found.upper


def test_the_mean_difference_of_one_inhabitant_is_zero():
    (found,) = enclose(plain([(1, 1)], "mean-difference", SQUARE)).optima
    assert found.lower == found.upper == 0 and all(map(found.may_hold, SQUARE))


@pytest.mark.parametrize("thinness", ["1e-308", "1e-400"])
def test_a_ball_that_would_overflow_is_refused(thinness):
    ball = [(f"-{thinness}", -1), (1, -1), (1, 1), (f"-{thinness}", 1)]
    with pytest.raises(LimitError, match="too thin"):
        enclose(Problem([(-1, 1), (-2, 3)], "weber", box(0, 0, 4, 4), distance=ball))


@pytest.mark.parametrize("digits", [9, 30])
@pytest.mark.parametrize("nonsense", [-1.0, math.nan, 1e-320, 1e300, 0.1])
def test_no_guess_can_make_it_false(monkeypatch, nonsense, digits):
    def wild(heights, precision):
        boxes, planes, vertices = heights.shape
        mixes = np.full((boxes, planes), nonsense), np.full((boxes, vertices), nonsense)
        mixes[1][:, 0] = 1
        return guesses.Mixes(*mixes)

    monkeypatch.setattr(guesses, "best_mixes", wild)
    problem = plain([(0, -1), (2, -1)], "weber", [(-1, 0), (3, 0), (0, 2)])
    (found,) = enclose(problem, digits=digits, work_limit=20_000).optima
    assert found.lower <= sqrt(8) <= found.upper and found.may_hold((1, 0))


def test_few_digits_do_not_keep_a_flat_optimum_from_its_slack():
    problem = plain([(1, 1), (2, 2), (9, 9), (10, 10)], "weber", box(0, 0, 12, 12))
    assert enclose(problem, digits=1, work_limit=20_000).reached
