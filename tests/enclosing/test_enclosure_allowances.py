"""For each of an enclosure's allowances, a case that comes out right with it and wrong without."""

import numpy as np
import pytest
from gmpy2 import mpq
from helpers import box

from exactloc import Point, Problem, enclose, solve
from exactloc.enclosing.proved import allowances
from exactloc.enclosing.proved.frontier import Frontier
from exactloc.enclosing.proved.least import Least
from exactloc.enclosing.proved.planes import SheetSquares
from exactloc.enclosing.proved.plateaus import Plateaus
from exactloc.enclosing.proved.sheet import Sheet
from exactloc.enclosing.proved.survey import Survey
from exactloc.exact.reals import DOUBLES, ManyBits
from exactloc.geometry.sets import shape
from exactloc.model import existing

FIRST, WHOLE = np.array([0]), SheetSquares.whole(DOUBLES)


def a_plateau_is_enclosed_whole():
    """The criterion is level on the whole region, but in doubles 0.7 + 0.2 + 0.1 is not 1."""
    sites = [("-1/3", "-1/7"), ("-2/9", "-3/11"), ("-1/5", "-1/9"), ("14/13", "17/15")]
    scales = ["7/10", "2/10", "1/10", 1]
    problem = Problem(sites, "weber", box(0, 0, 1, 1), distance="rectilinear", scales=scales)
    (bounds,), (exact,) = enclose(problem, work_limit=5_000).optima, solve(problem).optima
    assert bounds.lower <= exact.value <= bounds.upper
    assert all(map(bounds.may_hold, box(0, 0, 1, 1)))


def two_far_sites_that_round_apart_are_not_settled():
    """Each is the farther in half of the box, but their distances round a whole ulp apart."""
    halfway, hair = 2**60 + 128, mpq(1, 1000)
    sites = [(halfway - hair, 0), (-halfway - hair, 0)]
    problem = Problem(sites, "center", box(-1, -1, 1, 1), distance="euclidean")
    survey = Survey(Sheet(problem), problem.objectives, DOUBLES)
    (criterion,) = survey.criteria
    roster = criterion.settled(criterion.everyone(), FIRST, WHOLE)
    assert roster.unsettled.sizes.tolist() == [2]


def assert_are_ceilings(ceilings, survey, values):
    for ceiling, own, value in zip(ceilings, survey.criteria, values, strict=True):
        assert mpq(ceiling) * own.unit >= value


def ceilings_stay_above_their_values_in_doubles():
    problem = Problem([(0, 0), (3, 1)], ["weber", "anti-weber"], box(0, 0, 1, 1))
    precision, point = ManyBits(200), Point(mpq(1, 3), mpq(1, 7))
    with precision.in_use():
        survey = Survey(Sheet(problem), problem.objectives, precision)
        frontier = Frontier(survey, np.ones(2), [point])
    ceilings = frontier.ceilings[:, frontier.points.index(point)]
    assert_are_ceilings(ceilings, survey, problem.values(point))


def plain(sites, criteria, **options):
    return Problem(sites, criteria, box(-1, -1, 1, 1), distance="euclidean", **options)


def a_witness_that_is_moved_onto_a_line_keeps_its_ceilings():
    road = {"type": "LineString", "coordinates": [(-1, 0), (1, 0)]}
    problem = plain([road, (3, 0)], ["weber", "anti-weber"])
    precision, point = ManyBits(200), Point(mpq(1, 3), mpq(1, 2**80))
    with precision.in_use():
        survey = Survey(Sheet(problem), problem.objectives, precision)
        frontier = Frontier(survey, np.ones(2), [point])
        moved, ceilings = frontier._as_a_witness(frontier.points.index(point))
    if moved != (mpq(1, 3), 0):
        pytest.fail("the point was not moved")
    assert_are_ceilings(ceilings, survey, problem.values(moved))


def criterion_of(problem):
    return Survey(Sheet(problem), problem.objectives, DOUBLES).criteria[0]


def lone_points(points):
    return {"type": "MultiLineString", "coordinates": [[point] for point in points]}


def two_far_segments_that_round_apart_are_both_kept():
    halfway, hair = 2**60 + 128, mpq(1, 1000)
    own = criterion_of(plain([lone_points([(halfway - hair, 0), (-halfway - hair, 0)])], "weber"))
    assert own.settled(own.everyone(), FIRST, WHOLE).segments.sizes.tolist() == [2]


def a_far_site_is_not_taken_to_be_capped_all_over():
    problem = plain([(-(2**60), 0)], "weber", existing=[(0, 0)])
    plateaus = Plateaus(problem.objectives[0], criterion_of(problem))
    assert not plateaus.are_no_better(WHOLE, Point(mpq(1), mpq(0)))[0]


def a_probe_on_an_edge_is_not_taken_to_be_outside():
    k = mpq(1000, 3)
    triangle = [(-4 * k, -5 * k), (8 * k / 7, 10 * k / 7), (-5 * k, 4 * k)]
    problem = plain([{"type": "Polygon", "coordinates": [triangle]}], "weber")
    own = criterion_of(problem)
    planes = own.planes(own.everyone(), FIRST, WHOLE, WHOLE.centres())
    middle, across, up = (mpq(array[0, 0]) for array in planes[1:])
    for x, y in box(-1, -1, 1, 1):
        assert (middle + across * x + up * y) * own.unit <= problem.values((2 * x, 2 * y))[0]


def an_exact_value_is_rounded_up():
    for x in range(3, 9):
        problem = plain([(x, 0)], "weber")
        least = Least(Survey(Sheet(problem), problem.objectives, DOUBLES))
        least.try_point(Point(mpq(1), mpq(0)))
        least.evaluate_exactly()
        assert mpq(least.upper) * least.survey.criteria[0].unit >= x - 1


SITE = mpq(2, 7), mpq(1, 3)
NEAR_TIE = [(SITE[0] + 3, SITE[1] + 4), (SITE[0] - 5 - mpq(1, 10**30), SITE[1])]
NEAR_TIE += [(100 + k, 100) for k in range(30)]


def the_nearest_segment_is_not_ruled_out():
    assert plain([lone_points(NEAR_TIE)], "weber").values(SITE) == (5,)


def the_nearest_facility_is_not_ruled_out():
    assert plain([SITE] * 70, "center", existing=NEAR_TIE).values((99, 99)) == (5,)


CHECKS = {
    a_plateau_is_enclosed_whole: (allowances, "VALUE"),
    two_far_sites_that_round_apart_are_not_settled: (allowances, "DISTANCE"),
    two_far_segments_that_round_apart_are_both_kept: (allowances, "DISTANCE"),
    a_far_site_is_not_taken_to_be_capped_all_over: (allowances, "DISTANCE"),
    a_probe_on_an_edge_is_not_taken_to_be_outside: (allowances, "DISTANCE"),
    ceilings_stay_above_their_values_in_doubles: (allowances, "FRONT"),
    a_witness_that_is_moved_onto_a_line_keeps_its_ceilings: (allowances, "FRONT"),
    an_exact_value_is_rounded_up: (allowances, "UPWARDS"),
    the_nearest_segment_is_not_ruled_out: (shape, "_SLACK"),
    the_nearest_facility_is_not_ruled_out: (existing, "_SLACK"),
}


def test_every_allowance_has_a_check():
    checked = {name for module, name in CHECKS.values() if module is allowances}
    assert {name for name in vars(allowances) if name.isupper()} == checked


@pytest.mark.parametrize("check", CHECKS, ids=lambda check: check.__name__)
def test_it_is_right_with_the_allowance_and_wrong_without(check, monkeypatch):
    check()
    monkeypatch.setattr(*CHECKS[check], 0)
    with pytest.raises(AssertionError):
        check()
