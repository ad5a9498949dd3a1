import json
import shlex
import subprocess
import sys
from itertools import combinations
from pathlib import Path

import pytest
from helpers import fraction, generated
from hypothesis import Phase, find, given, settings

from exactloc import Bisector, Boundary, load_problem, problem_from_json, solve, subdivide
from exactloc.generators.problems import numbers_in, sites_in_general_position
from exactloc.geometry.kernel.primitives import turn
from exactloc.grading.running.external import Failure, doubles_json
from exactloc.testing import assert_correct, criteria, problems, regions, sites

PYTHON = shlex.quote(sys.executable)
EXAMPLE = (
    f"{PYTHON} -S {shlex.quote(str(Path(__file__).parents[2] / 'notes/walks/smallest_circle.py'))}"
)
ITS_KIND = ["-c", "center", "--max-criteria", 1, "--convex-region", "--tolerance", "1e-6"]


def boundary_on_bisector(problem):
    kinds = ({type(label) for label in edge.labels} for edge in subdivide(problem).edges)
    return {Bisector, Boundary} in kinds


FEATURES = {
    "collinear": lambda p: (
        len(set(p.sites)) > 3 and not any(turn(*t) for t in combinations(p.sites, 3))
    ),
    "cocircular": lambda p: (
        len(set(p.sites)) > 3
        and all(turn(*t) for t in combinations(p.sites, 3))
        and not sites_in_general_position(p.sites)
    ),
    "repeated": lambda p: len(set(p.sites)) < len(p.sites),
    "one ulp": lambda p: any(site.x.denominator > 2**40 for site in p.sites),
    "hole": lambda p: any(len(polygon) > 1 for polygon in p.region.polygons),
    "islands": lambda p: len(p.region.polygons) > 1,
    "boundary on a bisector": boundary_on_bisector,
    "a-1": lambda p: (
        len(p.criteria) == 2
        and len(set(p.sites)) > 2
        and not solve(p).general_position["a-1"].holds
    ),
    "a-2": lambda p: not solve(p).general_position["a-2"].holds,
}


@pytest.mark.parametrize("feature", FEATURES)
def test_the_strategies_construct_each_degeneracy(feature):
    quick = settings(max_examples=500, phases=[Phase.generate])
    assert FEATURES[feature](find(problems(), FEATURES[feature], settings=quick))


@settings(max_examples=25)
@given(problems(general_position=True, convex_region=True), sites(general_position=True))
def test_general_position_can_be_asked_for(problem, points):
    assert all(verdict.holds for verdict in solve(problem).general_position.values())
    assert problem.region == problem.region.hull()
    assert all(turn(*three) for three in combinations(points, 3))


@given(regions(convex=True), criteria(4, convex=True))
def test_convexity_can_be_asked_for(region, criterion):
    weights = list(criterion.weights(4))
    assert region == region.hull() and weights == sorted(weights) and sum(weights) >= 0


def test_a_failing_test_shrinks_to_small_integers():
    def wrong(problem):
        try:
            assert_correct(problem, problem.sites[0], tolerance=1e-9)
        except AssertionError as error:
            return "exactloc-problem-1" in str(error)
        return False

    smallest = find(problems(max_criteria=1), wrong)
    assert len(smallest.sites) <= 2 and all(v in range(13) for v in numbers_in(smallest))


@pytest.mark.parametrize("problem", generated(40))
def test_solvers_get_numbers_that_doubles_hold(problem):
    text = doubles_json(problem)
    assert problem_from_json(text) == problem
    assert json.loads(text)["sites"] == [list(map(fraction, site)) for site in problem.sites]


def test_the_manuals_solver_is_caught_shrunk_and_reproduced(run, monkeypatch):
    result = run("fuzz", "--solver", EXAMPLE, *ITS_KIND)
    problem = load_problem("failure.json")
    assert result.exit_code == 1 and "wrong answer" in result.stdout
    assert len(problem.sites) == 2 and all(v in range(13) for v in numbers_in(problem))
    command = result.stdout.splitlines()[-1].replace("| exactloc", f"| {PYTHON} -m exactloc")
    again = subprocess.run(command, shell=True, capture_output=True, text=True)
    assert again.returncode == 1 and "FAIL optima[0]" in again.stdout


def test_a_right_solver_passes(run):
    result = run("fuzz", "--solver", f"{PYTHON} -m exactloc solve - --json", "--budget", 5)
    assert result.exit_code == 0 and "right on 5 problems" in result.stdout


@pytest.mark.parametrize(
    ("command", "words"),
    [("echo oops >&2; exit 3", "crashed"), ("sleep 60", "hung"), ("echo NaN", "not an answer")],
)
def test_crashes_hangs_and_garbage_are_shrunk(run, tmp_path, command, words):
    (tmp_path / "failure.json").write_text("kept")
    result = run("fuzz", "--solver", command, "--timeout", 0.1 if words == "hung" else 60)
    assert result.exit_code == 1 and words in result.stdout
    assert (tmp_path / "failure.json").read_text() == "kept"
    smallest = load_problem("failure-2.json")
    assert smallest.sites == ((0, 0),) and len(smallest.region.rings[0]) == 3


def test_a_solver_that_does_not_exist_is_bad_input(run):
    result = run("fuzz", "--solver", "no-such-solver-anywhere")
    assert result.exit_code == 2 and "cannot be run" in result.stderr


def test_a_clean_run_says_what_it_covered(run):
    solver = f"{PYTHON} -m exactloc solve - --json"
    result = run("fuzz", "--solver", solver, "--budget", 2, "--scale", "map", "--box-region")
    covered, _, left_out = result.stdout.partition("Not covered:")
    assert "--scale map" in covered and "regions of 4 vertices" in covered
    assert all(
        words in left_out for words in ("--scale extreme", "not boxes", "not graded: method")
    )


def test_a_float_solver_is_told_of_the_tolerance(run):
    assert "--tolerance 0.001" in run("fuzz", "--solver", "echo [0.1, 0.3]", *ITS_KIND[:4]).stdout
    assert "--tolerance 0" not in run("fuzz", "--solver", "echo [1, 3]", *ITS_KIND[:4]).stdout
    assert (
        "--tolerance 0.001"
        in run("check", "failure.json", "--answer", "-", stdin="[0.1, 9]").stderr
    )


def test_only_two_runs_of_a_hang_get_the_whole_timeout(run, monkeypatch):
    waits = []

    def hang(self, problem, timeout=None):
        waits.append(timeout or self.timeout)
        return Failure("hang", "")

    monkeypatch.setattr("exactloc.grading.running.external.ExternalSolver.failure_on", hang)
    assert run("fuzz", "--solver", "anything").exit_code == 1
    assert waits[0] == waits[-1] == 10 and set(waits[1:-1]) == {0.5}
