"""The land that meets requirements."""

import json
import math
import pickle
from dataclasses import replace
from pathlib import Path

import lands
import pytest
import shapely
from gmpy2 import mpq
from helpers import box

import exactloc
from exactloc import InputError, Problem, Region, example, suitable_land
from exactloc.enclosing.proved import allowances

SQUARE = box(-3, -3, 3, 3)
RING = Problem([(0, 0)], [], SQUARE, requirements=["center<=2", "anticenter>=1"])
DIAMOND = Problem([("1/3", "1/7")], [], SQUARE, requirements="center<=5/3", distance="rectilinear")


@pytest.mark.parametrize("index", range(10))
def test_generated_land_keeps_its_promises(index):
    assert lands.land_keeps_its_promises(lands.with_bounds(f"tests/{index}"), 6000)


@pytest.mark.parametrize(
    ("problem", "area"),
    [
        (DIAMOND, 50 / 9),
        (
            Problem([(-3, 0), (3, 0)], [], "plane", requirements="weber<=5", distance="euclidean"),
            20 * math.pi,
        ),
        (
            Problem([(0, 0), (1, 0)], [], "plane", requirements="center<=1"),
            2 * math.pi / 3 - 3**0.5 / 2,
        ),
        (
            Problem(
                [(0, 0)],
                [],
                "plane",
                requirements="center<=1",
                scales=["1/4"],
                distance={"ball": box(-1, -1, 9, 1)},
            ),
            320,
        ),
    ],
    ids=["diamond", "ellipse", "lens", "lopsided"],
)
def test_known_areas(problem, area):
    land = suitable_land(problem)
    least, most = land.area
    assert land.reached and least <= area <= most <= least * 1.01


def test_damaged_land_is_caught():
    land = suitable_land(RING)
    assert lands.check(RING, land)
    for wrong in (replace(land, inner=land.outer), replace(land, outer=land.inner)):
        with pytest.raises(AssertionError):
            lands.check(RING, wrong)


def test_without_the_allowance_a_straight_border_is_crossed(monkeypatch):
    assert lands.check(DIAMOND, suitable_land(DIAMOND), 200)
    monkeypatch.setattr(allowances, "VALUE", 0)
    with pytest.raises(AssertionError):
        lands.check(DIAMOND, suitable_land(DIAMOND), 200)


def test_a_single_feasible_point_is_kept_and_none_is_an_error():
    touching = Problem([(-1, 0), (1, 0)], [], SQUARE, requirements="center<=1")
    land = suitable_land(touching)
    assert land.inner is None and (0, 0) in land.outer and land.area[1] < 1e-8
    assert "No land is proved" in str(land)
    with pytest.raises(InputError, match=r"center <= 0\.9: the best that can be had is 1"):
        suitable_land(touching.replace(requirements="center<=0.9"))


def test_land_on_the_plane_is_narrow_however_far_apart_the_sites_are():
    sites = [(0, 0), (10**6, 10**6)]
    land = suitable_land(Problem(sites, [], "plane", populations=[1, 0], requirements="center<=1"))
    assert 3.1 < land.area[0] < math.pi < land.area[1] < 3.18


def test_a_speck_of_land_is_not_lost_to_rounding():
    x, y = 500_000, 5_000_000
    corner = Problem([(x, y)], [], box(x, y, x + 3, y + 4), requirements="anticenter>=5")
    (feature,) = suitable_land(corner).__geo_interface__["features"]
    assert shapely.geometry.shape(feature["geometry"]).covers(shapely.Point(x + 3, y + 4))


def test_a_place_in_a_part_is_on_none_of_its_sides():
    bent = [(0, 0), (8, 0), (8, 4), (2, 4), (2, 8), (0, 8)]
    assert " 1,6\n" in str(suitable_land(Problem([(0, 0)], "weber", bent)))


def test_at_the_work_limit_it_is_wider_and_says_so():
    land = suitable_land(RING, work_limit=600)
    assert not land.reached and "stopped early" in str(land)
    assert land.area[0] < 3 * math.pi < land.area[1]


@pytest.mark.parametrize(
    ("criterion", "distance", "bound"),
    [
        ("center", "squared", "center<=2.2"),
        ("weber", "euclidean", "weber<=2.2"),
        ("anticenter", "rectilinear", "anticenter>=4.5"),
    ],
)
def test_a_share_is_of_the_reading(criterion, distance, bound):
    problem = Problem([(-2, 0), (2, 0)], criterion, SQUARE, distance=distance)
    land = suitable_land(problem, within="10%", slack="20%")
    assert land.problem == problem.replace(requirements=bound) and land.within == mpq(1, 10)


def test_only_land_takes_a_problem_with_no_criteria():
    assert exactloc.problem_from_json(exactloc.to_json(RING)) == RING
    for call in (
        exactloc.solve,
        exactloc.enclose,
        exactloc.Oracle,
        lambda problem: exactloc.grade(problem, (0, 0)),
        lambda problem: exactloc.shortlist(problem, [(0, 0)]),
        lambda problem: suitable_land(problem, within="5%"),
    ):
        with pytest.raises(InputError, match=r"no criteria.*suitable_land"):
            call(RING)
    with pytest.raises(InputError, match="no criteria"):
        RING.replace(requirements=())


def test_with_no_requirement_it_is_the_region():
    land = suitable_land(Problem([(0, 0)], "weber", SQUARE))
    assert land.inner == land.outer == Region(SQUARE) and pickle.loads(pickle.dumps(land)) == land


def test_the_command_gives_the_parts_and_their_polygons(run):
    strip = Problem([(0, 0)], [], box(-3, -1, 4, 1), requirements="anticenter>=2")
    exactloc.save(strip, "p.json")
    printed = run("solve", "p.json", "--geojson", "a.json", "--plot", "a.svg").stdout
    assert "in 2 parts" in printed and "land that would do" in Path("a.svg").read_text("utf-8")
    features = json.loads(Path("a.json").read_text())["features"]
    assert [own["properties"]["set"] for own in features] == ["allowed"] * 2 + ["may_be_allowed"]
    east, west, both = (shapely.geometry.shape(own["geometry"]) for own in features)
    assert [east.area - west.area, both.area] == pytest.approx([2, 14 - 2 * 3.826446], abs=0.01)
    assert features[0]["properties"]["area"] == pytest.approx(east.area)
    for command in (["check", "p.json", "--at", "3,0"], ["verify", "p.json"]):
        result = run(*command)
        assert result.exit_code == 2 and "no criteria" in result.stderr


def test_an_equity_bound_may_be_a_gap_in_a_unit():
    problem = example("ibaraki", "weber").replace(distance="euclidean")
    (bound,) = problem.replace(requirements="mean-difference<=20km").requirements
    assert bound.at_most == 20_000 * math.comb(8, 2)
    with pytest.raises(InputError, match="not a distance"):
        example("ibaraki").replace(requirements="range<=20km")
