"""Grading by enclosures, and by a tolerance on the value."""

import json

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


def test_a_stated_value_is_graded():
    def with_value(value):
        return grade(FERMAT, {"optima": [{"value": value}]}, tolerance="1e-6")

    assert with_value("3.732052") and faults(with_value("3.73206")) == {"value"}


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
def test_a_pareto_set(lines, fault):
    assert (0, -2) in solve(MIRROR).pareto
    problem = MIRROR.replace(distance="euclidean")
    result = grade(problem, {"pareto": {"polylines": lines}}, tolerance="1e-3")
    assert faults(result) == ({fault} if fault else set())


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
