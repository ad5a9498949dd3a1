"""Grading by enclosures, and by a tolerance on the value."""

import json
from collections import Counter

import moved_plain
import pytest
from gmpy2 import mpq
from helpers import box, generated
from hypothesis import given, settings
from moved_plain import ONE_DECIDES

from exactloc import InputError, Problem, example, grade, solve, to_json
from exactloc.claims import refute
from exactloc.testing import assert_correct, problems


def plain(sites, criteria, region="plane", **options):
    return Problem(sites, criteria, region, distance="euclidean", **options)


FERMAT = plain([(0, 0), (2, 0), (1, 2)], "weber")
Y = mpq(577350269189625764509, 10**21)
ROW = plain([(0, 0), (1, 0), (3, 0), (7, 0)], "weber")
CORNERS = plain([(1, 1)], "anticenter", box(0, 0, 2, 2))
MIRROR = Problem([(-1, 0), (1, 0)], ["center", "anticenter"], box(-1, -2, 1, 2))


def faults(result):
    return {finding.kind for finding in result.findings if not finding.ok}


@pytest.mark.parametrize("tolerance", [mpq(1, 100), mpq(1, 10**6), mpq(1, 10**13)])
def test_half_the_tolerance_passes_and_a_tenth_more_than_it_fails(tolerance):
    assert grade(FERMAT, (1, Y + tolerance / 2), tolerance=tolerance)
    beyond = grade(FERMAT, (1, Y + tolerance * 11 / 10), tolerance=tolerance, any_optimum=True)
    assert faults(beyond) == {"distance"}


@pytest.mark.parametrize("problem", generated(3, criteria=ONE_DECIDES, max_criteria=1, min_sites=3))
def test_moved_answers_of_the_squared_problem(problem):
    assert moved_plain.grades_of_moved_squares(problem) == {"passed": 1, "failed": 1}


def test_mutants_of_an_optimum():
    problems = generated(4, criteria=ONE_DECIDES, max_criteria=1, min_sites=2, max_sites=3)
    tally = sum(map(moved_plain.grades_of_mutant_squares, problems), Counter())
    assert tally["a value off by half: passed"] == tally["a value off by twice: failed"] == 4


def test_mutants_of_a_pareto_set():
    tally = moved_plain.grades_of_mutant_squares(MIRROR)
    assert tally and all(name.endswith("failed") for name in tally)


def test_a_stated_value_is_graded():
    def with_value(value):
        return grade(FERMAT, {"optima": [{"value": value}]}, tolerance="1e-6")

    assert with_value("3.732052") and faults(with_value("3.73206")) == {"value"}


def test_a_tie_along_a_slanting_line_is_decided():
    problem, near = plain([(6, 9), (12, 7)], "weber"), ("6.0002025", "9.00027")
    assert grade(problem, near, tolerance="0.000675", any_optimum=True, work_limit=150_000)


def test_with_no_tolerance_only_the_point_itself_passes():
    problem = plain([(0, 0), (4, 0), (0, 3)], "center")
    assert grade(problem, (2, "3/2")) and not grade(problem, (2, 1.5 + 2**-52))


@pytest.mark.parametrize(("problem", "one"), [(ROW, (2, 0)), (CORNERS, (0, 0))])
def test_a_tie_is_missed_unless_any_optimum_will_do(problem, one):
    result = grade(problem, one, tolerance="1e-3")
    assert faults(result) == {"missed"} and "would pass with any_optimum=True" in str(result)
    assert grade(problem, one, tolerance="1e-3", any_optimum=True)


def test_a_whole_tie_passes():
    assert grade(CORNERS, box(0, 0, 2, 2), tolerance="1e-3")
    assert grade(ROW, {"optima": [{"set": {"polylines": [[(1, 0), (3, 0)]]}}]}, tolerance="1e-3")
    too_long = {"optima": [{"set": {"polylines": [[(1, 0), ("3.01", 0)]]}}]}
    assert faults(grade(ROW, too_long, tolerance="1e-3")) == {"distance"}


@pytest.mark.parametrize("problem", [CORNERS, CORNERS.replace(criteria=["anticenter", [-2]])])
@pytest.mark.parametrize("kind", ["polylines", "areas"])
def test_right_corners_do_not_excuse_what_is_between_them(problem, kind):
    square = box(0, 0, 2, 2)
    stated = {kind: [square if kind == "polylines" else {"rings": [square]}]}
    answer = {"optima": [{"set": stated}]} if problem is CORNERS else {"pareto": stated}
    assert faults(grade(problem, answer, tolerance="1e-3")) == {"distance"}


@pytest.mark.parametrize(
    "change",
    [{"region": box("1.5", -1, 4, 1)}, {"requirements": "center<=5.5"}],
    ids=["region", "requirement"],
)
def test_one_infeasible_point_among_many_is_found(change):
    optima = [(2 + mpq(step, 100), 0) for step in range(50)]
    stray = (mpq(29, 20), 0)
    points = [optima[0], stray, *optima[1:]]
    result = grade(ROW.replace(**change), points, tolerance="1e-3", any_optimum=True)
    assert [(f.kind, f.point) for f in result.findings if not f.ok] == [("infeasible", stray)]


def test_a_near_tie_in_long_numbers_is_no_tie():
    hair = mpq(1, 10**40)
    assert grade(CORNERS.replace(sites=[(1 + hair, 1 + hair)]), (0, 0), tolerance="0.1")


def test_a_value_that_is_only_just_within_its_tolerance_passes():
    """The value is 2·√(1 + y²) + 2 - y, so a step t from the optimum costs about 0.65·t²."""
    leeway = {"tolerance": "1e-9", "value_tolerance": "1e-12"}
    assert grade(FERMAT, (1, Y + mpq("2.39e-6")), **leeway)
    assert faults(grade(FERMAT, (1, Y + mpq("2.41e-6")), **leeway)) == {"distance"}


def test_a_low_value_does_not_excuse_a_point_that_is_not_feasible():
    loose = {"tolerance": "1e-3", "value_tolerance": "0.1"}
    assert faults(grade(CORNERS, (3, 3), **loose)) == {"infeasible"}
    assert faults(grade(FERMAT.replace(requirements="center<=1.3"), (1, Y), **loose)) == {
        "infeasible"
    }


def test_undecided_is_no_pass(run, tmp_path):
    result = grade(FERMAT, (1, Y), tolerance="1e-9", work_limit=100)
    assert result.is_undecided and not result and str(result).startswith("Undecided.")
    (tmp_path / "p.json").write_text(to_json(FERMAT))
    flags = ["--tolerance", "1e-9", "--work-limit", 100, "--json"]
    checked = run("check", "p.json", "--answer", "-", *flags, stdin=f'[1, "{Y}"]')
    assert checked.exit_code == 2 and json.loads(checked.stdout)["undecided"]


@pytest.mark.parametrize("problem", [FERMAT, FERMAT.replace(distance="squared")])
def test_a_solver_that_stops_on_the_value(problem):
    y = Y if problem is FERMAT else mpq(2, 3)
    close = grade(problem, (1, y + mpq(1, 10**5)), tolerance="1e-7")
    assert not close and "value_tolerance=1e-09 would pass it" in str(close)
    assert grade(problem, (1, y + mpq(1, 10**5)), tolerance="1e-7", value_tolerance=1e-9)
    assert not grade(problem, (1, y + mpq(1, 10**3)), tolerance="1e-7", value_tolerance=1e-9)
    assert "would pass" not in str(grade(problem, (1, 1), tolerance="1e-7"))


def test_a_tolerance_may_have_a_unit():
    problem = example("ibaraki", "anticenter")
    assert grade(problem, (92616, -29204), tolerance="0.005km")
    assert not grade(problem, (92616, -29204), tolerance="5 ft")
    with pytest.raises(InputError, match="own unit is not known"):
        grade(FERMAT, (1, 1), tolerance="5m")


@pytest.mark.parametrize(
    ("lines", "fault"),
    [
        ([[(0, -2), (0, 2)]], None),
        ([[(0, -2), (0, 0), ("0.1", 1), (0, 2)]], "distance"),
        ([[(0, -1), (0, 1)]], "missed"),
        ([[(0, 0), (0, 2)]], "missed"),
    ],
    ids=["whole", "bent", "short", "no mirror image"],
)
def test_a_pareto_set(lines, fault, monkeypatch):
    monkeypatch.setattr("exactloc.enclosing.steps.usual_share", lambda _: mpq(1, 100))
    assert (0, -2) in solve(MIRROR).pareto
    problem = MIRROR.replace(distance="euclidean")
    result = grade(problem, {"pareto": {"polylines": lines}}, tolerance="1e-3")
    assert faults(result) == ({fault} if fault else set())


def test_a_far_place_that_is_only_weakly_efficient_is_not_missed():
    """All four corners tie on the first criterion. On the second, (2, 2) wins by a hair."""
    groups = {"a": [1, 0], "b": [0, 1]}
    sites, criteria = [(1, 1), ("0.9999", "0.9998")], ["anticenter@a", "anticenter@b"]
    problem = plain(sites, criteria, box(0, 0, 2, 2), groups=groups)
    assert grade(problem, ("1.9995", "1.9995"), tolerance="1e-3")


def test_a_criterion_with_no_weights_leaves_an_optimal_set():
    one = FERMAT.replace(criteria=[[0, 0, 0], "weber"], region=box(0, 0, 2, 2))
    assert grade(one, (1, Y), tolerance="1e-3")
    assert faults(grade(one, (1, Y + mpq(1, 100)), tolerance="1e-3")) == {"distance"}
    none = one.replace(criteria=[[0, 0, 0], [0, 0, 0]])
    assert faults(grade(none, (1, Y), tolerance="1e-3")) == {"missed"}
    assert grade(none, {"pareto": {"areas": [{"rings": [box(0, 0, 2, 2)]}]}}, tolerance="1e-3")


def test_a_point_too_far_off_for_doubles_fails():
    problem = plain([(0, 0)], ["weber", "center"])
    assert faults(grade(problem, [(0, 0), (1e300, 0)], tolerance="1e-3")) == {"distance"}


def test_on_the_plane_no_point_is_outside_the_region():
    problem = Problem([(0, 0), (4, 0)], "weber", "plane")
    assert faults(grade(problem, (2, 9), tolerance=1)) == {"distance", "missed", "gap"}


@settings(max_examples=4)
@given(problems(distance="euclidean", region=False, criteria=["weber"], max_criteria=1))
def test_the_strategies_and_a_right_solver(problem):
    assert problem.is_on_the_plane
    assert_correct(problem, moved_plain.weber_point(problem), tolerance=1e-3, any_optimum=True)


def test_refute_can_keep_to_symmetric_balls():
    def is_symmetric(problem):
        alone = problem.replace(sites=[(0, 0)], criteria="weber", populations=None)
        return all(alone.values((x, y)) == alone.values((-x, -y)) for x, y in [(1, 0), (2, 3)])

    assert refute(is_symmetric, distance="symmetric", instances=30).status == "unrefuted"
    assert refute(is_symmetric, distance="polygonal", instances=30).status == "refuted"
