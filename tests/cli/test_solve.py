import json
import re
import subprocess
import sys

import pytest
from helpers import box

from exactloc.model.table import TABLE

GOOD = {
    "format": "exactloc-problem-1",
    "sites": [[0, 0], [4, 0], [0, 3]],
    "region": {"type": "Polygon", "coordinates": [box(0, 0, 5, 5)]},
    "criteria": ["center", "anticenter"],
}


def changed(**changes):
    return json.dumps(GOOD | changes)


def test_all_lists_every_part(run):
    result = run("solve", "--example", "ibaraki", "-c", "center", "-c", "anticenter", "--all")
    assert result.exit_code == 0
    for words in [
        "squared distances",
        "rounded",
        "center: 2.366981e+9 at (35640.54, 35796.17), nearest to Mito",
        "Pareto set: 20 segments",
        "(open)",
        "that is, (48.652 km, ",
        "Trade-off curve",
        "(a-1)",
    ]:
        assert words in result.stdout


def test_json_from_standard_input(run):
    answer = json.loads(run("solve", "-", "--json", "--method", "paper", stdin=changed()).stdout)
    assert answer["optima"][0] == {
        "criterion": "center",
        "value": "25/4",
        "set": {"points": [["2", "3/2"]], "segments": [], "areas": []},
    }
    assert answer["general_position"]["a-1"] == {"holds": True, "witnesses": []}


def test_each_with_a_range(run):
    result = run("solve", "--example", "ibaraki", "-c", "k-centrum:1..8", "--each", "--json")
    answer = json.loads(result.stdout)
    assert len(answer["optima"]) == 8 and "pareto" not in answer


def test_json_lines_give_an_answer_a_line(run):
    lines = "\n".join(changed(criteria=[name]) for name in ("center", "anticenter"))
    answers = run("solve", "-", "--json", stdin=lines).stdout.splitlines()
    assert [json.loads(line)["optima"][0]["value"] for line in answers] == ["25/4", "-26"]
    result = run("solve", "-", stdin=lines + "\n" + changed(sites=[]))
    assert (result.exit_code, result.stdout) == (2, "") and "line 3" in result.stderr


def test_criteria_lists_table_1(run):
    listed = {line.split()[0].split(":")[0] for line in run("criteria").stdout.splitlines() if line}
    assert set(TABLE) <= listed


def test_the_advice_for_each_job_can_be_followed(run):
    advice = run("criteria").stdout.partition("Which to choose")[2]
    assert all(job in advice for job in ("depot", "ambulance station", "landfill", "school"))
    criteria = re.findall(r"-c ([\w:%@-]+)", advice)
    options = [word for criterion in criteria for word in ("-c", criterion)]
    problem = changed(format="exactloc-problem-2", groups={"pupils": [5, 0, 7]})
    assert len(criteria) > 4 and run("solve", "-", "--each", *options, stdin=problem).exit_code == 0


def test_names_stay_text(run):
    result = run("solve", "-", stdin=changed(names=["[bold]\x1b[2J"] * 3))
    assert "[bold]\\x1b[2J" in result.stdout


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (changed(sites=[]), "no sites"),
        (changed(sites=[[0, 0], [1]]), "site 2: a point has two coordinates"),
        (changed(sites=[[0, 0], [1, float("nan")]]), "site 2: 'NaN' is not a finite number"),
        (changed(sites=[[0, 77]]).replace("77", "1e999999999"), "site 1: '1e999999999' is past"),
        (changed(sites=[[0, 77]]).replace("77", "7" * 9999), "1,000 digits"),
        (changed(sites=[[0, True]]), "True is not a number"),
        (changed(region=[[0, 0], [2, 2], [2, 0], [0, 2]]), "region: the outer ring crosses itself"),
        (changed(region=[[0, 0], [1, 1], [2, 2]]), "zero area"),
        (changed(region=None), "region: expected"),
        (changed(criteria=[{"weights": [1, 2]}]), "criterion 1: 2 weights for 3 inhabitants"),
        (changed(criteria=["center", "k-centrum:9"]), "criterion 2: k-centrum:9 is out of range"),
        (changed(criteria=["webber"]), "did you mean 'weber'"),
        (changed(criteria=[]), "no criteria"),
        (changed(populatons=[1, 1, 1]), "did you mean 'populations'"),
        (changed(populations=[1, -1, 1]), "population 2: -1 is negative"),
        (changed(populations=[1, 1]), "2 populations for 3 sites"),
        (changed(format="exactloc-problem-9"), "exactloc-problem-9"),
        ('{"sites": [[0, 0]], "sites": []}', "appears twice"),
        ('{"sites": [[0, 0],\n', "line 2"),
        ("[" * 100_000, "nested more deeply"),
        ('{"sites": ' + "[" * 40 + "]" * 40 + "}", "nested more deeply"),
        ("[1]", "expected a JSON object"),
        ("", "empty"),
        (b"\x80\x81", "not UTF-8"),
    ],
    ids=lambda value: repr(value)[-30:],
)
def test_bad_input_gets_status_2_and_its_cause(run, text, message):
    result = run("solve", "-", stdin=text)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr


def test_a_missing_file_and_strict_mode(run):
    assert "nowhere.json: cannot read it" in run("solve", "nowhere.json").stderr
    result = run("solve", "-", "-c", "weber", "-c", "anti-weber", "--strict", stdin=changed())
    assert result.exit_code == 2 and "(a-1) fails" in result.stderr


def test_a_small_problem_loads_no_heavy_library():
    command = [sys.executable, "-X", "importtime", "-m", "exactloc", "solve", "-"]
    done = subprocess.run(command, input=changed(), capture_output=True, text=True, check=True)
    loaded = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert "networkx" in loaded
    assert not loaded & {"sympy", "hypothesis", "numpy", "matplotlib", "tqdm", "flint", "pyproj"}
