"""For each of an enclosure's allowances, a case that comes out right with it and wrong without."""

import numpy as np
import pytest
from gmpy2 import mpq
from helpers import box

from exactloc import Point, Problem, enclose, solve
from exactloc.enclosing.proved import allowances
from exactloc.enclosing.proved.frontier import Frontier
from exactloc.enclosing.proved.planes import SheetSquares
from exactloc.enclosing.proved.sheet import Sheet
from exactloc.enclosing.proved.survey import Survey
from exactloc.exact.reals import DOUBLES, ManyBits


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
    roster = criterion.settled(criterion.everyone(), np.array([0]), SheetSquares.whole(DOUBLES))
    assert roster.unsettled.sizes.tolist() == [2]


def ceilings_stay_above_their_values_in_doubles():
    problem = Problem([(0, 0), (3, 1)], ["weber", "anti-weber"], box(0, 0, 1, 1))
    precision, point = ManyBits(200), Point(mpq(1, 3), mpq(1, 7))
    with precision.in_use():
        survey = Survey(Sheet(problem), problem.objectives, precision)
        frontier = Frontier(survey, np.ones(2), [point])
    ceilings = frontier.ceilings[:, frontier.points.index(point)]
    for ceiling, own, value in zip(ceilings, survey.criteria, problem.values(point), strict=True):
        assert mpq(ceiling) * own.unit >= value


CHECKS = {
    "VALUE": a_plateau_is_enclosed_whole,
    "DISTANCE": two_far_sites_that_round_apart_are_not_settled,
    "FRONT": ceilings_stay_above_their_values_in_doubles,
}


def test_every_allowance_has_a_check():
    assert {name for name in vars(allowances) if name.isupper()} == set(CHECKS)


@pytest.mark.parametrize("name", CHECKS)
def test_it_is_right_with_the_allowance_and_wrong_without(name, monkeypatch):
    CHECKS[name]()
    monkeypatch.setattr(allowances, name, 0)
    with pytest.raises(AssertionError):
        CHECKS[name]()
