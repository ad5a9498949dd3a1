import math
import random
from itertools import product

import pytest
from agreement import checked_verdict, methods_agree, pruning_agrees
from gmpy2 import mpq
from helpers import CASES, box, generated, problem_of, uniform
from towns import clustered

from exactloc import (
    LimitError,
    NotConvexError,
    Oracle,
    Point,
    PointSet,
    Problem,
    Segment,
    example,
    solve,
)
from exactloc.boxes.budget import Budget
from exactloc.model.table import TABLE
from exactloc.pruning.box_search import BoxSearch
from exactloc.pruning.proved.frame import Frame

SQUARE = box(0, 0, 10**6, 10**6)
TABLE_1 = [name + {"": "", "W": ":1/3"}.get(row.parameter, ":20%") for name, row in TABLE.items()]


@pytest.mark.parametrize(
    "problem",
    [
        *map(problem_of, CASES[::3]),
        *generated(30, max_sites=6),
        *generated(6, scale="map"),
        *generated(6, scale="extreme"),
        *generated(12, min_criteria=3, max_criteria=4, convex_criteria=True),
    ],
)
def test_small_boxes_give_the_papers_answer(problem):
    assert pruning_agrees(problem)


@pytest.mark.parametrize("seed", range(8))
def test_clustered_towns(seed):
    assert methods_agree(clustered(seed, most=11))


def test_every_criterion_on_fourteen_towns_in_a_real_outline():
    r = random.Random(2)
    sites = [(r.randrange(-10_000, 90_000), r.randrange(-30_000, 100_000)) for _ in range(14)]
    people = [r.randrange(1, 10**6) for _ in sites]
    problem = Problem(sites, TABLE_1, example("ibaraki").region, populations=people)
    pruned = solve(problem, each=True)
    assert pruned.method == "pruned" and pruned == solve(problem, each=True, method="paper")


@pytest.mark.parametrize(
    "criteria",
    [["partial-anticenter:2", "cent-dian:1/2"], ["weber", "center", "mean-difference", "range"]],
)
def test_pareto_sets_of_fourteen_sites(criteria):
    problem = Problem(uniform(14), criteria, SQUARE)
    pruned = solve(problem)
    assert pruned == solve(problem, method="paper")
    assert next(iter(pruned.general_position.values())).holds is None


@pytest.mark.parametrize("crowd", [1000, 10000])
def test_a_tiny_step_in_the_weights_counts_when_a_crowd_can_cross_it(crowd):
    far = [(s * (k - 60), s * (-20 - 3 * k)) for k in range(-3, 3) for s in (1, -1)]
    weights = [1, -1, 1, -1] + [0] * (6 * crowd) + [mpq(4, 10**16)] * (6 * crowd)
    people = [2, 2] + [crowd] * 12
    problem = Problem([(9, -2), (-2, -5), *far], [weights], box(-9, -8, 12, 13), populations=people)
    assert solve(problem, method="pruned").optima[0].locations.points == ((0, 0),)


def test_boundary_edges_that_no_box_separates():
    strips = [
        [box(0, 500_000 + mpq(k, 1000), 10**6, 500_000 + mpq(k + 1, 1000))] for k in range(0, 20, 2)
    ]
    problem = Problem(uniform(13), ["center", "anticenter"], strips)
    assert solve(problem, work_limit=100_000) == solve(problem, method="paper")


def test_one_huge_town_does_not_blunt_the_bounds():
    criteria = ["center", "mean-difference", "weber"]
    problem = Problem(uniform(13), criteria, SQUARE, populations=[10**14] + [1] * 12)
    assert solve(problem, work_limit=100_000) == solve(problem, method="paper")


def test_a_grid_keeps_every_tie():
    answer = solve(
        Problem(list(product(range(12), repeat=2)), ["anticenter", "mean-difference"], "bbox"),
        each=True,
    )
    holes = tuple(Point(i + mpq(1, 2), j + mpq(1, 2)) for i, j in product(range(11), repeat=2))
    assert answer.optima[0].locations.points == holes
    assert answer.optima[1].locations.points == ((5.5, 5.5),)


def test_cocircular_sites():
    slopes = (mpq(k, 25) for k in range(-25, 25))
    sites = [
        (s * (1 - t * t) / (1 + t * t), s * 2 * t / (1 + t * t)) for t in slopes for s in (1, -1)
    ]
    criteria = ["center", "mean-difference", "trimmed-range:10"]
    optima = solve(Problem(sites, criteria), each=True).optima
    assert [(o.value, o.locations.points) for o in optima] == [(v, ((0, 0),)) for v in (1, 0, 0)]


def test_collinear_sites_and_a_flat_optimum():
    problem = Problem([(x, 0) for x in range(301)], "mean-difference", box(0, -100, 300, 100))
    assert solve(problem).optima[0].locations == PointSet(
        segments=(Segment((150, -100), (150, 100)),)
    )
    city = Problem(
        [*uniform(999), (0, 0)], "trimmed-range:999", SQUARE, populations=[1] * 999 + [10**6]
    )
    assert solve(city).optima[0].locations.areas[0].rings == city.region.polygons[0]


def test_a_coastline_of_thousands_of_edges():
    angles = (math.tau * k / 3000 for k in range(3000))
    radii = ((4e5 + 9e4 * math.sin(7 * a) + 2e4 * math.sin(131 * a), a) for a in angles)
    coast = [(round(5e5 + r * math.cos(a)), round(5e5 + r * math.sin(a))) for r, a in radii]
    problem = Problem(uniform(4), ["center", "anticenter"], coast)
    assert solve(problem, method="pruned") == solve(problem, method="paper")


def test_the_oracle_on_hundreds_of_sites():
    problem = Problem(uniform(300), ["center", "anticenter"], SQUARE)
    answer, oracle = solve(problem), Oracle(problem)
    assert oracle.minima == tuple(optimum.value for optimum in answer.optima)
    for start, end, closed in answer.pareto.segments[:5]:
        assert tuple(checked_verdict(oracle, problem, p).efficient for p in (start, end)) == closed
    assert checked_verdict(oracle, problem, (1234, 5678)).dominated_by


def test_a_criterion_that_is_not_convex_is_found_among_many_sites():
    with pytest.raises(NotConvexError, match="partial-center:3 is not convex"):
        solve(Problem(uniform(300), ["weber", "center", "partial-center:3"], SQUARE), strict=True)


def test_an_enormous_answer_stops_at_the_work_limit(run):
    with pytest.raises(LimitError, match="work limit of 5,000"):
        solve(
            Problem(uniform(200), ["mean-difference", list(range(199, -200, -2))], SQUARE),
            work_limit=5000,
        )
    result = run("solve", "--example", "ibaraki", "--method", "pruned", "--work-limit", 10)
    assert result.exit_code == 2 and "--work-limit" in result.stderr


@pytest.mark.parametrize("exponent", [59, 61, 300, 323, 400])
def test_weights_whose_sum_is_positive_but_underflows(exponent):
    sites = [(30, 75), (69, 16), (47, 77), (60, 80), (74, 8), (77, 1), (60, 33), (70, 29)]
    sites += [(24, 91), (60, 69), (70, 60), (50, 81), (19, 29), (81, 19)]
    problem = Problem(sites, [[-1, *[0] * 11, mpq(1, 10**exponent), 1]], "bbox")
    assert methods_agree(problem) and int(solve(problem).optima[0].value) == 2424


def test_no_segment_repeats_the_side_of_a_band():
    sites, criteria = (
        [(0, 0), (0, 4), (2, 2), (2, 4), (4, 0)],
        [[-2, 1, -2, 0, -1], [2, -1, 1, 0, 1]],
    )
    assert len(solve(Problem(sites, criteria, [(0, 0), (8, 0), (0, 8)])).pareto.segments) == 5


def test_the_limit_counts_the_lists_that_the_search_holds():
    """With no box yet solved, and few bounded, only their lists of sites can reach it."""
    budget = Budget(20_000)
    problem = Problem(uniform(3000), ["mean-difference", "anti-weber"], SQUARE)
    with pytest.raises(LimitError):
        BoxSearch(Frame(problem), [0, 1], budget).leaves()
    assert budget.spent < 5_000
