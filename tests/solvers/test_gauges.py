"""Polygonal distances: known answers, independent checks, and one test for each degeneracy."""

import pickle
from dataclasses import replace

import agreement
import conics
import gauges
import planning
import pytest
from gmpy2 import mpq
from helpers import DATA, box, known, problem_of, uniform

from exactloc import (
    Bisector,
    InputError,
    LimitError,
    NotConvexError,
    Oracle,
    Problem,
    Ray,
    answer_from_json,
    load_answer,
    solve,
    subdivide,
    to_json,
)
from exactloc.generators.problems import random_problem
from exactloc.geometry.kernel.form import Form
from exactloc.geometry.kernel.primitives import Box
from exactloc.geometry.sets.canonical import union
from exactloc.solvers.any_criteria.casters import Piece, casters_of

TRIANGLE = {"ball": [[2, 0], [0, 1], [-1, -1]]}
SQUARE = box(-4, -4, 8, 8)


@pytest.mark.parametrize(("index", "case"), list(enumerate(known("gauges"))))
def test_known_answers(index, case):
    answer = solve(problem_of(case), method="pruned" if index % 4 == 0 else "paper")
    assert [str(optimum.value) for optimum in answer.optima] == case["minima"]
    assert [point for point in case["efficient"] if point not in answer.pareto] == []
    assert [point for point in case["dominated"] if point in answer.pareto] == []


@pytest.mark.parametrize(
    ("agree", "count", "options"),
    [
        (gauges.gauge_oracle_agrees, 12, {"min_criteria": 2}),
        (gauges.z3_agrees, 3, {"populations": False}),
        (agreement.pruning_agrees, 4, {}),
        (
            agreement.convex_methods_agree,
            4,
            {"min_criteria": 3, "max_criteria": 3, "convex_criteria": True, "convex_region": True},
        ),
        (conics.oracle_agrees, 2, {"min_criteria": 3, "max_criteria": 3}),
        (planning.groups_agree, 3, {"min_criteria": 2}),
        (planning.requirements_agree, 4, {}),
    ],
)
def test_generated_problems(agree, count, options):
    for seed in range(count):
        assert agree(random_problem(seed, gauges.kind(min_sites=2, max_sites=3, **options)))


def test_z3_refutes_a_set_that_lacks_its_inside():
    problem = Problem([(0, 0), (4, 2)], ["weber", "anti-weber"], SQUARE, distance="rectilinear")
    with pytest.raises(AssertionError):
        gauges.z3_agrees(problem, replace(solve(problem), pareto=union(problem.sites)))


def test_many_sites_against_the_medians_of_their_coordinates():
    sites = uniform(2000)
    ((_, value, locations),) = solve(Problem(sites, "weber", distance="rectilinear")).optima
    xs, ys = map(sorted, zip(*sites, strict=True))
    assert value == sum(xs[1000:]) - sum(xs[:1000]) + sum(ys[1000:]) - sum(ys[:1000])
    assert locations.areas[0].rings == (tuple(box(xs[999], ys[999], xs[1000], ys[1000])),)


def test_turning_the_plane_makes_rectilinear_into_chebyshev():
    sites, criteria, square = uniform(150), ["partial-center:30%", "range"], box(0, 0, 10**6, 10**6)
    one = solve(Problem(sites, criteria, square, distance="rectilinear"), each=True)
    turned = [[(x + y, x - y) for x, y in points] for points in (sites, square)]
    other = solve(Problem(turned[0], criteria, turned[1], distance="chebyshev"), each=True)
    assert [o.value for o in one.optima] == [o.value for o in other.optima]


def test_the_distance_is_from_the_site_to_the_point():
    problem = Problem([(0, 0)], "weber", SQUARE, distance=TRIANGLE, scales=[3])
    assert (problem.values((2, 0)), problem.values((-2, 0))) == ((3,), (12,))


def test_sites_in_one_place_merge_only_if_their_scales_are_equal():
    problem = Problem([(0, 0)] * 3, "range", SQUARE, distance="chebyshev", scales=[1, 2, 1])
    assert problem.values((3, 1)) == (3,) and solve(problem).optima[0].locations.points == ((0, 0),)


def test_two_sites_tie_on_whole_quadrants():
    (optimum,) = solve(Problem([(0, 2), (2, 0)], "range", SQUARE, distance="rectilinear")).optima
    assert [area.rings for area in optimum.locations.areas] == [
        (tuple(box(-4, -4, 0, 0)),),
        (tuple(box(2, 2, 8, 8)),),
    ]


def test_three_sites_share_a_bisector_and_rays_are_edges():
    problem = Problem(
        [(0, 0), (2, 1), (4, -1)], "weights:1,-3,7", SQUARE, distance="chebyshev", scales=[1, 2, 2]
    )
    for each in (problem, problem.replace(sites=[(0, 0), (-4, 0), (-6, 0)], scales=[3, 1, "3/4"])):
        graph = subdivide(each)
        for cell in graph.cells:
            assert (cell.forms[0].at(cell.inner_point()),) == each.values(cell.inner_point())
    assert any(sum(isinstance(label, Bisector) for label in e.labels) == 3 for e in graph.edges)
    assert {Ray(0), Ray(1), Ray(2)} <= {label for edge in graph.edges for label in edge.labels}


def test_rising_weights_are_not_enough_for_convexity():
    problem = Problem(
        [(0, 0), (2, 0)], ["range", "weber", "center"], SQUARE, distance="rectilinear"
    )
    for method in ("paper", "pruned"):
        with pytest.raises(NotConvexError, match="range"):
            solve(problem, method=method, strict=True)


def test_a_criterion_that_is_constant_casts_no_shadows_from_corners():
    square, level, rising = (
        Box(*map(mpq, (0, 0, 1, 1))).corners(),
        Form(),
        Form(bx=mpq(1), by=mpq(1)),
    )
    corners = [c for c in casters_of(Piece(square, (level, rising))) if not c.axes]
    assert [(caster.shape, caster.tied) for caster in corners] == [(((0, 0),), (1,))]


def test_a_reading_has_no_root():
    problem = Problem(
        [(0, 0), (4, 2)], "weber", SQUARE, distance="rectilinear", requirements="anticenter>=3"
    )
    assert problem.requirements[0].at_most == -3 and solve(problem).readings() == (3,)
    assert not Oracle(problem).check((1, 1)).feasible


def test_files_and_pickles_keep_the_ball_and_the_scales():
    saved = load_answer(DATA / "formats" / "answer-2-ball.json")
    assert (saved.problem.distance, saved.problem.scales) == (
        ((-1, -1), (2, 0), (0, 1)),
        (1, 2, mpq(1, 2)),
    )
    assert saved == solve(saved.problem) == pickle.loads(pickle.dumps(saved))
    assert (
        answer_from_json(to_json(saved)).problem
        == saved.problem
        != saved.problem.replace(scales=None)
    )


def test_a_ball_may_be_closed_clockwise_and_have_straight_corners():
    ball = [(2, 0), (-1, -1), (0, 1), (1, "1/2"), (2, 0)]
    assert Problem([(0, 0)], "weber", distance=ball) == Problem(
        [(0, 0)], "weber", distance=TRIANGLE
    )


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"distance": [(4, 0), (1, 1), (0, 4), (-4, -4)]}, r"not convex: it is dented at \(1, 1\)"),
        ({"distance": [(1, 0), (-1, 0), (0, 1), (0, -1)]}, "its sides cross"),
        ({"distance": TRIANGLE["ball"] * 2}, "once round"),
        ({"distance": [(1, 1), (3, 1), (1, 3)]}, "strictly inside, but that is outside"),
        ({"distance": [(-1, 0), (1, 0), (0, 1)]}, "strictly inside, but that is on"),
        ({"distance": [(-1, 0), (1, 0)]}, "no area"),
        ({"distance": [(k, k * k) for k in range(2000)]}, "limit of 1,000 vertices"),
        ({"distance": {"bal": []}}, "did you mean 'ball'"),
        ({"distance": [(1, 0), (0, "x")]}, "vertex 2 of the ball"),
        ({"distance": "Manhattan"}, "did you mean 'rectilinear'"),
        ({"distance": "chebyshev", "scales": [1, 0]}, "scale 2: 0 is not positive"),
        ({"distance": "chebyshev", "scales": [1]}, "1 scales for 2 sites"),
        ({"scales": [1, 2]}, "scales need another distance"),
        ({"distance": "chebyshev", "region": "hull"}, "hull has no area"),
    ],
)
def test_bad_input_names_its_cause(options, message):
    with pytest.raises(InputError, match=message):
        Problem([(0, 0), (1, 1)], "weber", **{"region": SQUARE, **options})


@pytest.mark.parametrize(("count", "limit"), [(70, "3,000 rays and"), (200, "600 rays")])
def test_the_full_arrangement_has_limits(count, limit):
    with pytest.raises(LimitError, match=limit):
        subdivide(Problem(uniform(count), "center", distance="rectilinear"))
