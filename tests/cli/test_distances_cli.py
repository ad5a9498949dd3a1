import json
import re
import shlex
import sys
from pathlib import Path

import pytest
from helpers import box

from exactloc import Problem, problem_from_data, save
from exactloc.cli.commands.coverage import coverage
from exactloc.generators.problems import Kind, random_problem
from exactloc.grading.leeway import Leeway
from exactloc.grading.running.command import ShellSolver
from exactloc.grading.running.external import ExternalSolver

BALL = '{"ball": [[2, 0], [0, 1], [-1, -1]]}'
TRIANGLE = {"sites": [[0, 0], [4, 0], [0, 3]], "criteria": ["weber"]}
IBARAKI = ["--example", "ibaraki", "-c", "center"]


def least(result):
    return json.loads(result.stdout)["optima"][0]["value"]


@pytest.mark.parametrize(
    ("distance", "values"),
    [
        ("squared", ["20"]),  # 5 + 5 + 8 + 2
        ("Rectilinear", ["12"]),  # 3 + 3 + 4 + 2
        ("chebyshev", ["7"]),  # 2 + 2 + 2 + 1
        ("ball.json", ["13"]),  # the most of x/2 + y, y - 2x and (x - 3y)/2: 2 + 5 + 4 + 2
    ],
)
def test_it_replaces_a_files_distance(run, distance, values):
    Path("ball.json").write_text(BALL)
    sites = [[0, 0], [4, 0], [0, 3], [1, 2]]
    document = json.dumps(TRIANGLE | {"sites": sites, "distance": "chebyshev"})
    result = run("check", "-", "--distance", distance, "--at", "2,1", "--json", stdin=document)
    assert json.loads(result.stdout)["points"][0]["values"] == values


def test_it_decides_whether_a_hull_needs_an_area(run):
    line = {"sites": [[0, 0], [2, 2]], "criteria": ["weber"]}
    stated = json.dumps(line | {"distance": "rectilinear"})
    assert least(run("solve", "-", "--distance", "squared", "--json", stdin=stated)) == "4"
    Path("line.csv").write_text("x,y\n0,0\n2,2\n")
    for source in (["-"], ["--sites", "line.csv", "-c", "weber"]):
        result = run("solve", *source, "--distance", "rectilinear", stdin=json.dumps(line))
        assert result.exit_code == 2 and "hull has no area" in result.stderr


def test_a_files_bounds_are_said_to_change_their_meaning(run):
    bounded = json.dumps(TRIANGLE | {"requirements": [{"criterion": "weber", "at_most": 25}]})
    assert "no longer squared" in run("solve", "-", "--distance", "chebyshev", stdin=bounded).stderr
    assert "squared" not in run("solve", "-", "--distance", "squared", stdin=bounded).stderr


def test_an_example_keeps_its_unit_and_its_bounds_are_not_squared(run):
    flags = ["--distance", "chebyshev", "--require", "center<=50km", "--save-problem", "p.json"]
    printed = run("solve", *IBARAKI, *flags).stdout
    saved = json.loads(Path("p.json").read_text())
    assert saved["requirements"] == [{"criterion": "center", "at_most": 50_000}]
    half = max(max(axis) - min(axis) for axis in zip(*saved["sites"], strict=True)) / 2
    assert f"farthest town {half / 1000:.1f} km" in printed


def test_a_name_wins_over_a_file(run):
    Path("chebyshev").write_text(BALL)
    named = run("solve", *IBARAKI, "--distance", "chebyshev")
    assert "Distance: Chebyshev" in named.stdout and "give ./chebyshev" in named.stderr
    assert "ball of 3 vertices" in run("solve", *IBARAKI, "--distance", "./chebyshev").stdout


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("rectlinear", "did you mean 'rectilinear'?"),
        ("Manhattan", "did you mean 'rectilinear'?"),
        ("l2", "did you mean 'euclidean'"),
        ("zzz", "the choices are 'squared', 'euclidean', 'rectilinear', 'chebyshev'"),
        ("ball.json", "ball.json: cannot read it"),
        (BALL, "in a file"),
    ],
)
def test_a_mistyped_distance(run, text, words):
    result = run("solve", *IBARAKI, "--distance", text)
    assert result.exit_code == 2 and words in result.stderr


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("", "empty"),
        ("x,y\n1,0\n", "not valid JSON"),
        ("[[1, 0], [0, 1], [-1, -1]]", '{"ball":'),
        ('{"bal": []}', "did you mean 'ball'"),
        ('{"ball": "chebyshev"}', "list of vertices"),
        ('{"ball": [[1, 0], [0, 1], [1, 1]]}', "strictly inside"),
        ('{"ball": [[4, 0], [1, 1], [0, 4], [-4, -4]]}', "not convex"),
    ],
)
def test_a_bad_ball_names_its_file(run, content, words):
    Path("b.json").write_text(content)
    result = run("solve", *IBARAKI, "--distance", "b.json")
    assert result.exit_code == 2 and "b.json: " in result.stderr and words in result.stderr


def test_a_ball_may_be_utf_16_or_on_standard_input(run):
    Path("b.json").write_text(BALL, "utf-16")
    piped = run("solve", *IBARAKI, "--distance", "-", "--json", stdin=BALL)
    assert least(piped) == least(run("solve", *IBARAKI, "--distance", "b.json", "--json"))
    assert "both" in run("solve", "-", "--distance", "-", stdin=BALL).stderr


def test_the_balls_file_is_never_replaced(run):
    Path("b.json").write_text(BALL)
    for command in (["solve", *IBARAKI, "--geojson"], ["fuzz", "--solver", "false", "--out"]):
        assert run(*command, "b.json", "--distance", "b.json").exit_code == 2
    assert Path("b.json").read_text() == BALL


def test_scales_come_from_a_table_and_need_a_gauge(run):
    Path("s.csv").write_text("x,y,w\n0,0,1\n6,0,2\n3,1,1\n")
    flags = ["--sites", "s.csv", "-c", "center", "--scales", "w"]
    assert least(run("solve", *flags, "--distance", "rectilinear", "--json")) == "4"  # x = 2(6 - x)
    assert "--distance euclidean" in run("solve", *flags).stderr
    assert "--scales goes with --sites" in run("solve", *IBARAKI, "--scales", "w").stderr


def test_a_projected_file_is_told_whose_the_axes_are(run):
    with pytest.warns(match="axes"):
        table = {"lon": [4.1, 4.5, 4.2], "lat": [50.1, 50.2, 50.6]}
        save(problem_from_data(table, "weber", distance="chebyshev"), "p.json")
    result = run("solve", "p.json", "--distance", "rectilinear")
    assert all(
        "axes are those of the projection" in text for text in (result.stdout, result.stderr)
    )


def test_rounding_is_recognised_where_a_distance_is_steep(run):
    """A bound for squared distances would take this point to be far from optimal."""
    sites, scales = [(0, 0), (1, 0)], [10**6, 2 * 10**6]
    save(Problem(sites, "center", box(0, 0, 1, 1), distance="rectilinear", scales=scales), "p.json")
    printed = run("check", "p.json", "--at", "0.6667,0.0000").stdout
    assert "within rounding" in printed and "sums of scaled rectilinear distances" in printed
    assert "dominated" in run("check", "p.json", "--at", "0.6669,0.0000").stdout


def test_a_shortlist_reads_by_the_distance_and_measures_the_map_straight(run):
    Path("c.csv").write_text("name,x,y\nCorner,3,4\n")
    save(Problem([(0, 0)], "weber", box(0, 0, 9, 9)), "p.json")
    printed = run("check", "p.json", "--distance", "rectilinear", "--points", "c.csv").stdout
    assert re.search(r"Corner +7 .*Corner +\S+ +dominated +5\n", printed, re.DOTALL)
    assert "Distance: rectilinear" in printed and "straight line" in printed


def test_fuzz_sets_balls_and_scales(run):
    Path("b.json").write_text(BALL)
    solver = f"{shlex.quote(sys.executable)} -m exactloc solve - --json"
    flags = ["--budget", 1, "--max-sites", 2, "--box-region", "--site-scales"]
    result = run("fuzz", "--solver", solver, *flags, "--distance", "b.json")
    covered, _, left_out = result.stdout.partition("Not covered:")
    assert "distances: 1 ball of 3 vertices" in covered
    assert "distances: squared, euclidean, rectilinear, chebyshev, other balls" in left_out


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--site-scales"], "--site-scales needs a --distance that is not squared"),
        (["--distance", "polygon"], "did you mean 'polygonal'?"),
        (["--distance", "b.json"], "a double holds"),
    ],
)
def test_what_fuzz_refuses(run, flags, words):
    Path("b.json").write_text('{"ball": [[0.1, 0], [0, 1], [-1, -1]]}')
    assert words in run("fuzz", "--solver", "false", *flags).stderr


@pytest.mark.parametrize("site_scales", [False, True])
def test_coverage_is_that_of_the_problems_set(site_scales):
    kind = Kind(distance="polygonal", site_scales=site_scales)
    tried = [random_problem(seed, kind) for seed in range(20)]
    text = "\n".join(
        coverage(tried, kind, ExternalSolver(ShellSolver("false"), 1, Leeway(), False))
    )
    covered, _, left_out = text.partition("Not covered:")
    assert (
        "rectilinear, chebyshev, " in covered
        and "squared, euclidean, balls of more than" in left_out
    )
    assert ("with scales" in covered) == site_scales != ("with scales" in left_out)
