import random
import re
from fractions import Fraction

import pytest
import shapely
from gmpy2 import mpq
from helpers import box
from matplotlib.figure import Figure

from exactloc import Problem, example, solve
from exactloc.geometry.kernel.primitives import Point
from exactloc.present.measuring.estimates import Estimator
from exactloc.present.measuring.nearby import RankFinder

BY_HAND = [
    ("rectilinear", lambda x, y: abs(x) + abs(y)),
    ("chebyshev", lambda x, y: max(abs(x), abs(y))),
    ({"ball": [(2, 0), (0, 1), (-1, -1)]}, lambda x, y: max(x / 2 + y, y - 2 * x, (x - 3 * y) / 2)),
]
CORNER = box(0, 0, 1, 1)


def drawn(answer):
    axes = Figure().subplots(1, 1 if answer.front is None else 2, squeeze=False)[0]
    answer.plot(axes)
    return {collection.get_label(): collection for collection in axes[0].collections}


@pytest.mark.parametrize(
    ("options", "farthest", "nearest"),
    [
        ({}, "7 (East)", "Diagonal"),
        ({"distance": "rectilinear"}, "8 (Diagonal)", "East"),
        ({"distance": "chebyshev"}, "7 (East)", "Diagonal"),
        ({"distance": "rectilinear", "scales": [1, 3]}, "21 (East)", "Diagonal"),
    ],
)
def test_the_sites_named_are_those_of_the_readings(options, farthest, nearest):
    region = [(0, 0), (-2, -1), (-1, -2)]
    problem = Problem([(4, 4), (7, 0)], "center", region, names=["Diagonal", "East"], **options)
    answer = solve(problem)
    assert f"farthest town {farthest}" in str(answer)
    assert f"at (0, 0), nearest to {nearest}" in str(answer)
    (feature,) = answer.__geo_interface__["features"]
    assert feature["properties"]["reading"] == f"farthest town {farthest}"
    assert feature["properties"].get("distance") == options.get("distance")


@pytest.mark.parametrize(("distance", "by_hand"), BY_HAND)
@pytest.mark.parametrize("count", [9, 150])
def test_ranks_are_exact_where_floats_tie(distance, by_hand, count):
    pick, tiny = random.Random(count), Fraction(1, 10**30)
    sites = [
        (pick.randint(-3, 3) + tiny * pick.randint(0, 99), Fraction(pick.randint(-3, 3)))
        for _ in range(count)
    ]
    scales = [pick.choice([1, 1, 2, 1 + tiny, tiny**12, 10**40]) for _ in sites]
    people = [pick.randint(1, 3) for _ in sites]
    problem = Problem(sites, "weber", populations=people, distance=distance, scales=scales)
    ranking = RankFinder(problem.inhabitants)
    for x, y in [(0, 0), (Fraction(1, 3), 2), (-(10**45), 10**50)]:
        own = [s * by_hand(x - u, y - v) for (u, v), s in zip(sites, scales, strict=True)]
        ordered = sorted(d for d, m in zip(own, people, strict=True) for _ in range(m))
        for rank in [*range(0, len(ordered), 1 + count // 8), len(ordered) - 1]:
            assert own[ranking.place_of(rank, Point(mpq(x), mpq(y))).sites[0]] == ordered[rank]


@pytest.mark.parametrize(("distance", "by_hand"), BY_HAND)
def test_estimates_are_of_the_gauge(distance, by_hand):
    sites, scales = [(0, 0), (40, 10), (10, 70)], [1, 5, 0.5]
    problem = Problem(sites, ["weber", "anticenter"], distance=distance, scales=scales)
    own = [s * by_hand(9 - u, 20 - v) for (u, v), s in zip(sites, scales, strict=True)]
    estimates = Estimator(problem)(Point(mpq(9), mpq(20)))
    assert list(map(float, estimates)) == pytest.approx([sum(own), -min(own)])


def test_the_words_are_those_of_the_distance():
    criteria = ["weber", "k-centrum:2", "range", "mean-difference", "weights:1,-1,2"]
    sites, scales = [(0, 0), (4, 0), (0, 3)], [2, 1, "1/2"]
    text = str(solve(Problem(sites, criteria, distance="rectilinear", scales=scales), each=True))
    assert "Distance: rectilinear, |dx| + |dy|." in text and "from 0.5 to 2" in text
    assert "weber is the mean scaled distance to all sites" in text
    assert "mean distance 1.83" in text  # (0 + 4 + 3/2) / 3
    assert not re.search("square|rms", text)


def test_nothing_is_called_curved():
    problem = example("ibaraki", ["weber", "center", "anticenter"]).replace(distance=BY_HAND[2][0])
    answer = solve(problem)
    assert answer.pareto.curved_areas
    assert not re.search(
        r"curved|\barc|square|circle", answer.summary() + answer.summary(full=True)
    )
    for feature in answer.__geo_interface__["features"]:
        assert not shapely.geometry.shape(feature["geometry"]).is_empty


def test_general_position_is_about_parallel_contours():
    answer = solve(Problem([(0, 0)], ["weber", "anticenter"], CORNER, distance="rectilinear"))
    text = answer.summary(full=True)
    assert "(a-1) no two criteria have parallel contours on a cell: fails" in text
    assert "weber and anticenter have parallel contours" in text and "are usual" in text
    assert "segment (0, 0) to (2, -2)" in text


def test_a_map_has_the_rays_and_no_tangency_lines():
    problem = Problem([(1, 1)], ["weber", "anticenter"], box(0, 0, 3, 2), distance="rectilinear")
    lines = drawn(solve(problem))
    ends = {tuple(end) for ray in lines["rays"].get_segments() for end in ray}
    assert ends == {(1, 1), (0, 1), (3, 1), (1, 0), (1, 2)} and "L" not in lines


def test_a_ball_of_many_vertices_is_drawn_without_the_arrangement():
    ball = [(k, k * k - 1) for k in range(-160, 161)]
    problem = Problem([(5, 9), (7, 8)], ["weber", "center"], CORNER, distance={"ball": ball})
    assert "rays" not in drawn(solve(problem))
