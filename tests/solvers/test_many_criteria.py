import json

import pytest
from agreement import convex_methods_agree, oracle_agrees
from helpers import CASES, box, generated, lattice, plain_values, problem_of

from exactloc import NotConvexError, PointSet, Problem, Segment, example, solve, subdivide, to_json
from exactloc.geometry.kernel.primitives import midpoint
from exactloc.solvers.algorithm3.convexity import concave_chord
from exactloc.solvers.dispatch import method_for, solve_by

FOUR = ["weber", "mean-difference", "center", "k-centrum:3"]
CONVEX = {"min_sites": 2, "convex_criteria": True, "min_criteria": 2, "max_criteria": 5}


@pytest.mark.parametrize(
    "problem",
    [
        *map(problem_of, CASES[29:41]),
        *generated(20, convex_region=True, **CONVEX),
        example("five-sites"),
    ],
)
def test_the_descent_the_envelope_the_local_test_and_the_oracle_agree(problem):
    assert convex_methods_agree(problem) > 0


def test_the_example_has_an_area_and_dangling_segments():
    answer = solve(example("five-sites"), strict=True)
    assert (len(answer.pareto.areas), len(answer.pareto.segments)) == (1, 2)
    assert (len(answer.paths), len(answer.triples)) == (6, 4)
    assert answer.triples[0, 1, 3] == solve(example("five-sites", [*FOUR[:2], FOUR[3]])).pareto


def test_the_set_may_end_inside_an_edge():
    problem = Problem(
        [(0, 0), (0, 5), (4, 0)], ["range", "center", "cent-dian:1/2"], box(0, 0, 6, 6)
    )
    ends = [tuple(map(str, end)) for s in solve(problem).pareto.segments for end in s[:2]]
    assert ("57/41", "165/82") in ends


def test_the_weak_set_is_given_where_it_is_larger():
    answer = solve(Problem([(-1, 0), (1, 0)], ["range", "weber", "center"], box(0, 1, 2, 3)))
    assert answer.pareto == PointSet(points=((0, 1),))
    assert json.loads(to_json(answer))["weak_pareto"]["segments"][0]["to"] == ["0", "3"]
    assert answer.general_position["b-2"].witnesses[0].criteria == (0,)
    assert "weak_pareto" not in json.loads(to_json(solve(example("five-sites"))))


def test_ibaraki_is_solved_on_its_hull():
    problem = example("ibaraki", FOUR)
    assert not problem.region.is_convex
    assert oracle_agrees(problem) > 100


def test_the_hulls_optima_and_weak_set_are_cut_down_to_the_region():
    notched = [(-2, -1), (2, -1), (2, 3), (0, 1), (-2, 3)]
    answer = solve(Problem([(-1, 0), (1, 0)], ["range", "weber", "center"], notched))
    stem = PointSet(segments=(Segment((0, -1), (0, 1)),))
    assert answer.optima[0].locations == answer.weak_pareto == stem


@pytest.mark.parametrize("problem", generated(25, "any region", **(CONVEX | {"min_criteria": 3})))
def test_on_any_region_the_algorithm_3_is_right_or_gives_way(problem):
    try:
        answer = solve_by(method_for(problem), problem, strict=True)
    except NotConvexError as error:
        (point,) = error.witness
        assert point not in problem.region
        assert point in solve(problem.replace(region=problem.region.hull())).pareto
    else:
        assert oracle_agrees(problem, answer) > 0
        for witness in answer.general_position["b-1"].witnesses:
            assert witness.points[0] in problem.region


@pytest.mark.parametrize("problem", generated(80, max_criteria=1, convex_region=True))
def test_convexity_is_decided_with_a_witness(problem):
    def is_concave(p, q):
        ends = plain_values(problem, p)[0] + plain_values(problem, q)[0]
        return 2 * plain_values(problem, midpoint(p, q))[0] > ends

    if chord := concave_chord(problem, 0, [subdivide(problem)], form=0):
        assert is_concave(*chord) and all(end in problem.region for end in chord)
    else:
        points = lattice(problem, 5)
        assert not any(is_concave(p, q) for p in points for q in points)


def test_convexity_depends_on_the_hull_and_not_on_the_weights_alone():
    sites, criteria = [(-6, 0), (2, 0)], [[1, 0], "weber", "center"]
    assert solve(Problem(sites, criteria, box(0, -1, 4, 1))).pareto.segments
    with pytest.raises(NotConvexError, match=r"weights:1,0 is not convex.*strict=True"):
        solve(Problem(sites, criteria, [[box(-4, -1, -3, 1)], [box(0, -1, 4, 1)]]), strict=True)


def test_strict_refuses_a_criterion_by_name(run):
    result = run(
        "solve",
        "--example",
        "ibaraki",
        "-c",
        "weber",
        "-c",
        "center",
        "-c",
        "anticenter",
        "--strict",
    )
    assert result.exit_code == 2 and "anticenter is not convex" in result.stderr
