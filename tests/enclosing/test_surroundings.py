"""Existing facilities, and sites that are lines and areas."""

import pickle
import random

import numpy as np
import pytest
import shapely
import surroundings
from gmpy2 import mpq
from helpers import box

from exactloc import (
    InputError,
    Problem,
    enclose,
    problem_from_json,
    shortlist,
    solve,
    sqrt,
    to_json,
)
from exactloc.exact.reals import DOUBLES
from exactloc.geometry.kernel.segments import Enclosers, Segments

FIELD = box(0, 0, 12, 12)


def plain(sites, criteria, region=FIELD, **options):
    return Problem(sites, criteria, region, distance="euclidean", **options)


def line(*points):
    return {"type": "LineString", "coordinates": points}


def area(*rings):
    return {"type": "Polygon", "coordinates": rings}


TOWNS = [(1, 1), (11, 11), (11, 1)]
STATIONS = [(1, 4), (11, 6)]
"""They are 3, 5 and 5 from the towns."""


@pytest.mark.parametrize(
    ("distance", "before", "after"),
    [("euclidean", 13, 8), ("squared", 59, 34), ("chebyshev", 13, 8)],
)
def test_each_site_counts_its_nearest_facility(distance, before, after):
    problem = Problem(TOWNS, "weber", FIELD, existing=STATIONS, distance=distance)
    assert (problem.values((6, 12)), problem.values((11, 11))) == ((before,), (after,))
    assert problem.switching((11, 11)) == (1,) and problem.switching((11, 6)) == ()

    (best,) = enclose(problem).optima
    assert best.lower <= after <= best.upper and best.at in [(11, 11), (11, 1)]
    assert best.may_hold((11, 11)) and best.may_hold((11, 1)) and not best.may_hold((1, 1))
    with pytest.raises(InputError, match="have no exact answers"):
        solve(problem)


def test_the_summary_has_before_and_after_and_who_switches():
    problem = plain(TOWNS, "weber", existing=STATIONS[:1], names=["Ash", "Birch", "Cedar"])
    text = " ".join(str(enclose(problem.replace(populations=[1, 5, 1]))).split())
    assert "mean distance 1.86" in text and "existing facilities, it was 10.64" in text
    assert "2 sites with 6 inhabitants (85.7%) would switch to it: Birch, Cedar." in text


def test_a_town_that_is_beyond_help_makes_a_plateau():
    enclosure = enclose(plain(TOWNS, "anticenter", existing=[(1, 2)]), digits=20)
    (best,) = enclosure.optima
    assert best.lower <= -1 <= best.upper and best.reached and best.may_hold((6, 6))
    assert not best.may_hold((11, "1.9"))
    assert "This is a plateau" in str(enclosure) and "as it was before" in str(enclosure)
    assert "plateau" not in str(enclose(enclosure.problem, work_limit=1))


@pytest.mark.parametrize(("hair", "is_kept"), [(0, False), (mpq(1, 10**30), True)])
def test_a_plateau_is_discarded_only_if_it_is_exactly_no_better(hair, is_kept):
    """Serving the first town is best for `weber`. If the second is worse off than the third by a
    hair, then serving the second is efficient too."""
    problem = plain(
        [(1, 1), (11, 11), (11, 1)],
        ["weber", "center"],
        existing=[(1, 2), (11, 9 - hair), (11, 3)],
        populations=[9, 1, 1],
    )
    pareto = enclose(problem).pareto
    assert pareto.may_hold((1, 1)) and pareto.may_hold((11, 11)) == is_kept
    assert not pareto.may_hold((6, 6))


KNOWN = {
    "a triangle's incentre": (
        plain([line((0, 0), (4, 0), (0, 3), (0, 0))], "anticenter", [(0, 0), (4, 0), (0, 3)]),
        -1,
        (1, 1),
    ),
    "between a town and a road": (plain([(3, 8), line((0, 2), (9, 2))], "center"), 3, (3, 5)),
    "beyond a road's end": (plain([(9, 6), line((0, 2), (5, 2))], "center"), sqrt(8), (7, 4)),
    "on an island in a lake": (
        plain([area(box(-1, -1, 13, 13), box(3, 4, 5, 6))], "anticenter"),
        -1,
        (4, 5),
    ),
    "where a road enters a wood": (
        plain([line((0, 1), (3, 2)), area(box(3, 0, 6, 6)), (3, 2)], "weber"),
        0,
        (3, 2),
    ),
}


@pytest.mark.parametrize("name", KNOWN)
def test_known_optima_with_shapes(name):
    problem, value, place = KNOWN[name]
    (best,) = enclose(problem, digits=20).optima
    assert best.reached and best.lower <= value <= best.upper and best.may_hold(place)
    assert problem_from_json(to_json(problem)) == problem == pickle.loads(pickle.dumps(problem))


def test_an_area_that_is_thinner_than_doubles_can_tell():
    low, high = 1 - mpq(1, 10**20), 1 + mpq(1, 10**20)
    problem = plain(
        [area(box(low, low, high, high)), (1, 1), (4, 5)], "weber", populations=[5, 3, 1]
    )
    (best,) = enclose(problem, digits=30).optima
    assert best.lower <= 5 <= best.upper and best.may_hold((1, 1))


def test_an_area_that_is_larger_than_doubles_can_hold():
    sea = area(box(-(10**400), -(10**400), 10**400, 10**400), box(3, 4, 5, 6))
    (best,) = enclose(plain([sea], "anticenter"), work_limit=2_000).optima
    assert best.lower <= -1 <= best.upper and best.may_hold((4, 5))


def test_all_of_a_road_ties_but_only_its_best_point_is_efficient():
    groups = {"town": [1, 0], "road": [0, 1]}
    problem = plain(
        [(1, 5), line((0, 1), (12, 2))], ["anticenter@town", "weber@road"], groups=groups
    )
    enclosure = enclose(problem, slack="1%", work_limit=60_000)
    assert enclosure.optima[1].may_hold((6, "3/2")) and enclosure.optima[1].upper == 0
    assert enclosure.pareto.may_hold((12, 2)) and not enclosure.pareto.may_hold((6, "3/2"))


def test_a_shortlist_takes_both():
    problem = plain([(3, 8), line((0, 2), (9, 2))], "weber", existing=[(3, 10)])
    on_the_road, off_it = shortlist(problem, [(8, 2), (8, 3)], digits=4).candidates
    assert (on_the_road.values, off_it.values) == ((2,), (3,))
    assert on_the_road.efficient and off_it.beaten_by == ("#1",)


def test_crossings_are_counted_as_geos_counts_them():
    r = random.Random(1)
    rings = [[(k, r.uniform(0, 9)) for k in range(60)] + [(59, -1), (0, -1)], box(2, 2, 9, 4)]
    starts, ends = (np.array([p for g in rings for p in g[k:] + g[:k]], float).T for k in (0, 1))
    owners = np.repeat([0, 1], [62, 4])
    areas = Enclosers(Segments(starts, ends, DOUBLES), np.arange(66), owners, 2)
    x, y = np.array([(r.uniform(-1, 60), r.uniform(-2, 10)) for _ in range(2000)]).T
    for owner, ring in enumerate(rings):
        inside = shapely.contains_xy(shapely.Polygon(ring), x, y)
        assert inside.any() and (areas.hold(x, y, np.full(2000, owner)) == inside).all()


@pytest.mark.parametrize(
    ("make", "seed"), [(surroundings.with_existing, 5), (surroundings.with_shapes, 4)]
)
def test_a_search_contradicts_nothing(make, seed):
    assert surroundings.search_contradicts_nothing(make(seed))["optima"]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"sites": [line((0, 0), (1, 1))], "distance": "squared"}, "needs distance='euclidean'"),
        ({"sites": [line()]}, "site 1: one of its lines has no vertices"),
        ({"sites": [area([(0, 0), (1, 1), (1, 0), (0, 1)])]}, "site 1: .*crosses"),
        ({"sites": [{"type": "Circle", "coordinates": []}]}, "type 'Circle'"),
        ({"existing": [(0, 0, 0)]}, "existing facility 1"),
        ({"existing": [(0, 0)], "region": "plane"}, "whole plane will not do"),
    ],
)
def test_bad_input(arguments, words):
    with pytest.raises(InputError, match=words):
        plain(TOWNS, "weber").replace(**arguments)


def test_a_site_at_distance_0_is_dominated_only_from_exactly_on_a_line():
    line = {"type": "LineString", "coordinates": [(0, 0), (12, 5)]}
    groups = {"either": [1, 1, 0], "depot": [0, 0, 1]}
    problem = plain(
        [(3, 9), line, (11, 1)], ["partial-center:1@either", "weber@depot"], groups=groups
    )
    assert surroundings.search_contradicts_nothing(problem)
    assert not enclose(problem, slack="5%").pareto.may_hold((3, 9))
