import json
import math

import pytest
from gmpy2 import mpq
from helpers import CASES, DATA, box, problem_of

from exactloc import InputError, Problem, example, grade, load_answer, number, solve, to_json

IBARAKI = example("ibaraki")
MIRROR = Problem([(-1, 0), (1, 0)], ["center", "anticenter"], box(-1, -2, 1, 2))
BANDED = load_answer(DATA / "formats" / "answer-1-bands.json").problem


def truth(problem):
    return json.loads(to_json(solve(problem)))


def faults(result):
    return {(f.subject, f.kind): f for f in result.findings if not f.ok}


def amounts(result):
    return {finding.kind: finding.amount for finding in result.findings}


@pytest.mark.parametrize("problem", [*map(problem_of, CASES[:29:2]), IBARAKI, BANDED])
def test_the_truth_passes(problem):
    assert grade(problem, truth(problem)).passed
    assert grade(problem, truth(problem), tolerance="1e-9").passed


def test_the_truth_passes_however_it_is_cut():
    halves = [
        {"from": [0, 2], "to": [0, 1]},
        {"from": [0, -2], "to": [0, 1], "closed": [True, False]},
    ]
    assert grade(MIRROR, {"pareto": {"points": [[0, 0]], "segments": halves}}).passed
    answer = truth(BANDED)
    for area in answer["pareto"]["areas"]:
        area.get("band", {}).pop("form", None)
    assert grade(BANDED, answer).passed


def test_a_dropped_segment_is_caught():
    answer = truth(IBARAKI)
    del answer["pareto"]["segments"][12]
    assert faults(grade(IBARAKI, answer))["pareto", "missing"].point in solve(IBARAKI).pareto


def test_an_open_end_closed_is_caught():
    answer = truth(IBARAKI)
    segment = next(s for s in answer["pareto"]["segments"] if s["closed"] == [True, False])
    segment["closed"] = [True, True]
    (fault,) = faults(grade(IBARAKI, answer)).values()
    assert (fault.kind, list(map(str, fault.point))) == ("extra", segment["to"])
    answer = truth(IBARAKI)
    next(p for p in answer["front"] if not p["closed"][0])["closed"][0] = True
    assert faults(grade(IBARAKI, answer)).keys() == {("front", "missing")}


def test_a_lost_tie_is_caught_unless_any_optimum_will_do():
    answer = truth(MIRROR)
    lost = answer["optima"][1]["set"]["points"].pop()
    assert list(map(str, faults(grade(MIRROR, answer))["optima[1]", "missing"].point)) == lost
    assert faults(grade(MIRROR, answer, tolerance=0.1)).keys() == {("optima[1]", "missed")}
    assert grade(MIRROR, answer, any_optimum=True).passed
    assert grade(MIRROR, answer, any_optimum=True, tolerance=0.1).passed
    answer["optima"][1]["set"]["points"] = [[0, 1]]
    assert not grade(MIRROR, answer, any_optimum=True).passed
    assert not grade(MIRROR, answer, any_optimum=True, tolerance=0.01).passed


def test_a_value_off_by_1e_minus_30_is_caught():
    answer = truth(IBARAKI)
    answer["optima"][0]["value"] = str(number(answer["optima"][0]["value"]) + mpq(1, 10**30))
    assert faults(grade(IBARAKI, answer))["optima[0]", "value"].amount == mpq(1, 10**30)


def test_a_missing_pareto_set_and_a_wrong_report_fail():
    answer = truth(MIRROR)
    answer["general_position"]["a-2"]["holds"] = True
    assert faults(grade(MIRROR, answer)).keys() == {("general_position", "value")}
    assert not grade(MIRROR, {"optima": answer["optima"]}).passed
    assert grade(MIRROR, {"optima": answer["optima"]}, each=True).passed
    assert not grade(MIRROR, [], tolerance=1).passed


def test_approximate_distances_are_those_that_a_pencil_finds():
    found = amounts(grade(MIRROR, [(0, -2), (1.25, 1), (0, 1), (0, 2)], tolerance=0.1))
    assert (found["infeasible"], found["distance"]) == (0.25, 1.25)
    assert 1.5 * 0.99 <= found["missed"] <= 1.5
    line = {"pareto": {"polylines": [[(0, -2), (0.01, 0.3), (0, 2)]]}}
    assert grade(MIRROR, line, tolerance=0.011).passed
    assert not grade(MIRROR, line, tolerance=0.009).passed


def test_the_middle_of_an_area_can_be_missed():
    problem = Problem([(0, 0)], ["weber", "anti-weber"], box(0, 0, 2, 2))
    corners = amounts(grade(problem, box(0, 0, 2, 2), tolerance=0.5))
    assert corners["missed"] * corners["missed"] == 2
    nearly = {"pareto": {"areas": [{"rings": [box(1e-12, 0, 2, 2 - 1e-12)]}]}}
    assert grade(problem, nearly, tolerance=1e-11).passed
    assert not grade(problem, nearly, tolerance=1e-13).passed


def test_a_band_is_measured_by_its_circles():
    problem = Problem([(0, 0)], "weber", box(-9, -9, 9, 9))
    band = {"criterion": 0, "from": 4, "to": 9}
    ring = {"optima": [{"set": {"areas": [{"rings": [box(-5, -5, 5, 5)], "band": band}]}}]}
    found = amounts(grade(problem, ring, tolerance=0.5))
    assert math.isclose(found["distance"], 3, rel_tol=0.011)
    assert math.isclose(found["missed"], 2, rel_tol=0.011)


@pytest.mark.parametrize(
    ("answer", "message"),
    [({}, "neither"), ({"paretto": []}, "did you mean 'pareto'"), ({"optima": []}, "0 optima")],
)
def test_a_malformed_answer_is_bad_input(answer, message):
    with pytest.raises(InputError, match=message):
        grade(MIRROR, answer)


def test_the_command_exits_with_1_on_failure(run, tmp_path):
    (tmp_path / "p.json").write_text(to_json(MIRROR))
    assert run("check", "p.json", "--answer", "-", stdin=to_json(solve(MIRROR))).exit_code == 0
    table = "0,-2\n0,-1\n0,0\n0,1\n0,2\n"
    assert run("check", "p.json", "--answer", "-", "--tolerance", 0.6, stdin=table).exit_code == 0
    result = run("check", "p.json", "--answer", "-", "--tolerance", 0.4, "--json", stdin=table)
    (fault,) = (f for f in json.loads(result.stdout)["findings"] if not f["ok"])
    assert (result.exit_code, fault["kind"], fault["amount"]) == (1, "missed", "1/2")
