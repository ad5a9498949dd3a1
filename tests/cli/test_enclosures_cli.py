import json
import re

import pytest
from helpers import DATA, dominates

from exactloc import enclosure_from_json, example, number, shortlist

IBARAKI = ["--example", "ibaraki"]
PLAIN = [*IBARAKI, "--distance", "euclidean"]
ROUGH = ["--slack", "2%"]


def test_south_africa_by_mileage(run):
    regions = DATA / "regions"
    result = run(
        *("solve", "--sites", regions / "south_africa_towns.csv", "--population", "population"),
        *("--region", regions / "south_africa.geojson", "--distance", "euclidean", "-c", "weber"),
    )
    assert result.stdout.startswith("An enclosure: bounds that are proved")
    assert "mean distance 358 km" in result.stdout and "nearest to Alberton" in result.stdout


@pytest.mark.parametrize("digits", [4, 9, 25])
def test_the_digits_that_are_shown_are_right(run, digits):
    problem = {"sites": [[0, 0], [2, 0], [1, 2]], "criteria": ["weber"], "distance": "euclidean"}
    text = run("solve", "-", "--digits", digits, stdin=json.dumps(problem)).stdout
    shown = re.search(r"weber: (\S+) at \((\S+), (\S+)\)", text).groups()
    for own, true in zip(shown, ["2+sqrt(3)", "1", "0+sqrt(1/3)"], strict=True):
        places = len(own.partition(".")[2])
        assert own == f"{number(true):.{places}f}"
    assert len(shown[0]) >= digits


def test_an_optimum_at_a_site_is_named(run):
    problem = {"sites": [[0, 0], [1, 0], [0, 1]], "populations": [1, 3, 1], "criteria": ["weber"]}
    flags = ["solve", "-", "--distance", "euclidean", "--region", "plane"]
    assert "at (1, 0), which is site 2" in run(*flags, stdin=json.dumps(problem)).stdout
    named = problem | {"names": ["Ash", "Birch", "Cedar"]}
    assert "at (1, 0), at Birch" in run(*flags, stdin=json.dumps(named)).stdout


@pytest.mark.parametrize(
    "flags", [PLAIN, [*IBARAKI, "--enclose"], [*IBARAKI, "--require", "weber<=40km"]]
)
def test_these_give_an_enclosure_and_say_so(run, flags):
    assert run("solve", *flags, *ROUGH, "--all").stdout.startswith("An enclosure")
    assert enclosure_from_json(run("solve", *flags, *ROUGH, "--json").stdout).pareto.reached


def test_a_file_of_both_kinds_gives_a_line_for_each(run):
    problem = {"sites": [[0, 0], [2, 0], [1, 2]], "criteria": ["center"], "region": "plane"}
    lines = "\n".join(json.dumps(problem | {"distance": d}) for d in ("squared", "euclidean"))
    exact, bounds = map(json.loads, run("solve", "-", "--json", stdin=lines).stdout.splitlines())
    assert (exact["format"], exact["optima"][0]["value"]) == ("exactloc-answer-2", "25/16")
    assert (bounds["format"], bounds["optima"][0]["at"]) == ("exactloc-enclosure-1", ["1", "0.75"])
    assert exact["problem"]["format"] == bounds["problem"]["format"] == "exactloc-problem-3"


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ([*IBARAKI, "--digits", "12"], "add --enclose"),
        ([*PLAIN, "--strict"], "are for exact answers"),
        ([*PLAIN, "--slack", "5"], "--slack: '5' is not a share"),
        ([*IBARAKI, "--region", "plane"], "anticenter runs away"),
        ([*IBARAKI, "--method", "pruned", "--work-limit", "1"], "with --enclose"),
    ],
)
def test_refusals(run, flags, words):
    result = run("solve", *flags)
    assert result.exit_code == 2 and words in result.stderr


def test_squares_get_a_hint_only_where_they_matter(run):
    assert "--distance euclidean" in run("solve", *IBARAKI, "-c", "weber").stdout
    assert "--distance euclidean" not in run("solve", *IBARAKI, "-c", "center").stdout


@pytest.mark.parametrize("criteria", [["weber"], ["center"], ["weber", "anticenter"]])
def test_a_witness_dominates_and_the_summarys_own_places_are_not_faulted(run, criteria):
    flags = [*PLAIN, *ROUGH, *(word for name in criteria for word in ("-c", name))]
    problem = example("ibaraki", criteria).replace(distance="euclidean")
    result = run("check", *flags, "--at", "45000,25000", "--json")
    (verdict,) = json.loads(result.stdout)["points"]
    assert result.exit_code == 1 and verdict["slack"] is None
    assert dominates(problem.values(verdict["dominated_by"]), problem.values(verdict["at"]))

    summary = run("solve", *flags).stdout
    places = re.findall(r"at (\(.*?\))", summary) + re.findall(r"^  (-?\d\S*,\S*)", summary, re.M)
    said = run("check", *flags, *(word for place in places for word in ("--at", place))).stdout
    assert len(re.findall("within a slack|within rounding", said)) == len(places)


def test_the_slightest_gain_decides_between_two_candidates():
    problem = example("ibaraki", "weber").replace(distance="euclidean", sites=[(0, 30000)] * 8)
    near, far = ("1e-40", 30000), ("2e-40", 30000)
    listed = shortlist(problem.replace(region="plane"), {"near": near, "far": far})
    assert [(c.efficient, c.beaten_by) for c in listed.candidates] == [
        (True, ()),
        (False, ("near",)),
    ]
    assert listed.slack[0] > 0 and "Optimal within a slack" in str(listed)


def test_a_surd_is_refused(run):
    result = run("check", *PLAIN, "-c", "weber", "--at", "1+sqrt(2),30000")
    assert result.exit_code == 2 and "give a rational point" in result.stderr
