"""Grading where the distance is polygonal: everything is flat, and areas have open sides."""

import json
import sys
from fractions import Fraction
from itertools import product

import mutants
import open_sides
import pytest
from gmpy2 import mpq
from helpers import box, generated

from exactloc import Point, Problem, grade, problem_from_json, solve, to_json
from exactloc.generators.problems import Kind
from exactloc.grading.leeway import Leeway
from exactloc.grading.running.command import ShellSolver
from exactloc.grading.running.external import ExternalSolver, doubles_json
from exactloc.grading.running.shrinking import smaller_failures
from exactloc.model.allowance import value_allowance
from exactloc.testing import assert_correct

GAUGES = {"distance": "polygonal", "site_scales": True}
ONE = Problem([(0, 0), (2, 0), (0, 3)], ["center"], box(0, 0, 4, 4), distance="rectilinear")
TWO = ONE.replace(criteria=["weber", "anticenter"])
THREE = ONE.replace(criteria=["weber", "anticenter", "center"])
DIAMOND = [(1, 0), (0, 1), (-1, 0), (0, -1)]


def written(problem):
    return json.loads(to_json(solve(problem)))


def failing(result):
    return {(finding.subject, finding.kind) for finding in result.findings if not finding.ok}


def rounded(locations, shift=0):
    """As a solver in floats would give it: closed polygons, to four places."""

    def point(p):
        return [round(float(Fraction(p[0])) + shift + 1e-4, 4), round(float(Fraction(p[1])), 4)]

    return {
        "points": list(map(point, locations["points"])),
        "polylines": [[point(s["from"]), point(s["to"])] for s in locations["segments"]],
        "areas": [
            a | {"rings": [list(map(point, r)) for r in a["rings"]]} for a in locations["areas"]
        ]
        + [
            {"rings": [list(map(point, ring)) for ring in open_sides.corners_of(area)]}
            for area in locations.get("curved_areas", [])
        ],
    }


def in_floats(answer, shift=0):
    optima = [
        {"value": float(Fraction(each["value"])), "set": rounded(each["set"], shift)}
        for each in answer["optima"]
    ]
    return {"optima": optima, "pareto": answer.get("pareto") and rounded(answer["pareto"], shift)}


@pytest.mark.parametrize(
    "problem", [ONE, TWO, THREE, *generated(6, max_sites=2, max_criteria=3, **GAUGES)]
)
def test_right_answers_pass_and_moved_ones_fail(problem):
    answer = written(problem)
    assert_correct(problem, answer)
    assert_correct(problem, in_floats(answer), tolerance="0.001")
    assert not grade(problem, in_floats(answer))
    assert not grade(problem, in_floats(answer, shift=0.01), tolerance="0.001")


def test_the_allowance_bounds_the_change_in_value():
    for problem in generated(30, max_criteria=1, **GAUGES) + generated(15, max_criteria=1):
        for (x, y), (dx, dy) in product(problem.sites, [(5, 0), (-3, 4), (-4, -3), (3, -4)]):
            allowed = value_allowance(problem.objectives[0], Point(x, y), mpq(5, 100))
            moved = x + mpq(dx, 100), y + mpq(dy, 100)
            assert abs(problem.values(moved)[0] - problem.values((x, y))[0]) <= allowed


@pytest.mark.parametrize(("scale", "size"), [(1, 1), (1000, 1), (1, 1000), (1, mpq(1, 1000))])
def test_the_allowance_is_tight_for_one_site(scale, size):
    ball = [(size * x, size * y) for x, y in DIAMOND]
    problem = Problem([(0, 0)], "weber", box(1, 1, 900, 900), distance=ball, scales=[scale])
    for excess, passes in ((mpq(141, 100), True), (mpq(143, 100), False)):
        answer = {"optima": [{"value": (2 + excess / 100) * scale / size}]}
        assert grade(problem, answer, tolerance="0.01").passed == passes


def test_any_optimum_is_not_a_location_far_from_all():
    problem = ONE.replace(criteria=["weber"], region=box(-500, -500, 500, 500))
    assert not grade(problem, (0.5, 0), tolerance="0.001", any_optimum=True)
    assert grade(problem, (0.0005, 0), tolerance="0.001", any_optimum=True)


@pytest.mark.parametrize("tolerance", [None, "0.001"])
@pytest.mark.parametrize(
    "change",
    [*({"distance": d} for d in ("squared", "chebyshev", [*DIAMOND[1:], (2, 0)])), {"scales": [2]}],
)
def test_an_answer_for_another_distance_fails_though_all_else_agrees(change, tolerance):
    problem = Problem([(0, 0)], "weber", box(-1, -1, 1, 1), distance="rectilinear")
    other = problem.replace(**change)
    for asked, answered in ((problem, other), (other, problem)):
        assert failing(grade(asked, solve(answered), tolerance=tolerance)) == {("problem", "value")}


def test_a_ball_is_the_same_by_name_and_may_be_rounded_with_a_tolerance():
    assert grade(ONE, solve(ONE.replace(distance=DIAMOND)))
    problem = ONE.replace(distance=[("1/3", 0), *DIAMOND[1:]], scales=[1, 1, "1/3"])
    answer = written(problem)
    answer["problem"] |= {"distance": {"ball": [(1 / 3, 0), *DIAMOND[1:]]}, "scales": [1, 1, 1 / 3]}
    assert grade(problem, answer, tolerance="1e-9") and not grade(problem, answer)


def test_a_flat_band_needs_no_form_but_must_be_open_on_the_right_side():
    pareto = written(TWO)["pareto"]
    (band,) = mutants.bands(pareto)
    del band["form"]
    assert grade(TWO, {"pareto": pareto}) and grade(TWO, {"pareto": pareto}, tolerance="0.001")
    band["closed"] = [True, True]
    assert failing(grade(TWO, {"pareto": pareto})) == {("pareto", "extra")}


def test_a_band_on_which_the_criterion_is_constant():
    problem = Problem([(0, 0), (2, 2)], "weber", box(-1, -1, 3, 3), distance="rectilinear")
    for closed, tolerance in product([True, False], [None, "0.001"]):
        band = {"criterion": 0, "from": 3, "to": 4, "closed": [True, closed]}
        locations = {"areas": [{"rings": [box(-1, -1, 3, 3)], "band": band}]}
        assert (
            grade(problem, {"optima": [{"set": locations}]}, tolerance=tolerance).passed == closed
        )


def test_mutants_with_open_sides(monkeypatch):
    monkeypatch.setattr(mutants, "OF_A_SET", [])
    monkeypatch.setattr(mutants, "OF_AN_ANSWER", [])
    tally = mutants.grades_of_mutants(THREE, 8)
    assert {name for name, _ in tally} == {change.__name__ for change in open_sides.CHANGES}
    assert {passed for _, passed in tally} == {True, False}


@pytest.mark.parametrize("scale", ["small", "extreme"])
def test_a_solver_is_given_the_distance_and_the_scales(scale):
    for problem in generated(10, scale=scale, **GAUGES):
        assert problem_from_json(doubles_json(problem)) == problem


def test_a_solver_that_ignores_scales_is_shrunk_to_one_scaled_site(tmp_path):
    script = tmp_path / "solver.py"
    script.write_text(
        "import json\n"
        "problem = json.loads(input())\n"
        "corners = problem['region']['coordinates'][0]\n"
        "sums = (sum(abs(x - a) + abs(y - b) for a, b in problem['sites']) for x, y in corners)\n"
        "print(json.dumps({'optima': [{'value': -max(sums)}]}))\n"
    )
    solver = ExternalSolver(ShellSolver(f"'{sys.executable}' -S '{script}'"), 10, Leeway(), False)
    options = {"populations": False, "convex_region": True, "site_scales": True}
    kind = Kind(criteria=("anti-weber",), max_criteria=1, distance="rectilinear", **options)
    right = ONE.replace(criteria=["anti-weber"])
    wrong = right.replace(scales=[1, 3, 2])
    assert solver.failure_on(right) is None
    *_, (smallest, failure) = smaller_failures(solver, kind, wrong, solver.failure_on(wrong))
    assert (len(smallest.sites), smallest.distance, failure.kind) == (1, "rectilinear", "wrong")
    assert smallest.scales
