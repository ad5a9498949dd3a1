"""No wrong answer passes, and the report says what it did not grade."""

import json
from collections import Counter
from dataclasses import replace

import mutants
import pytest
from helpers import DATA, box, generated, uniform

from exactloc import (
    Area,
    LimitError,
    PointSet,
    Problem,
    Region,
    Segment,
    grade,
    load_answer,
    load_problem,
    solve,
    to_json,
)


def case(name):
    return load_problem(DATA / "grading" / f"{name}.json")


def stated(name):
    return json.loads((DATA / "grading" / f"{name}.answer.json").read_text())


def failing(result):
    return {finding.subject for finding in result.findings if not finding.ok}


def test_mutants_fail_and_recuttings_pass():
    problems = [*map(case, ["hollow", "front-end", "weak-ungraded"]), *generated(3, min_criteria=2)]
    problems.append(load_answer(DATA / "formats" / "answer-1-bands.json").problem)
    tally = sum((mutants.grades_of_mutants(problem, 99) for problem in problems), Counter())
    assert {name for name, _ in tally} >= {
        f.__name__ for f in mutants.OF_A_SET + mutants.OF_AN_ANSWER
    }
    confirmed = Counter()
    for (name, passed), count in tally.items():
        if name != "undecided by z3":
            confirmed[passed] += count
    assert min(confirmed[True], confirmed[False]) > 20


def test_an_outline_and_its_centre_are_not_the_square():
    assert failing(grade(case("hollow"), stated("hollow"))) == {"pareto"}


def test_an_outline_and_an_upright_stroke_are_not_the_square():
    (ring,) = Region(box(0, 0, 2, 2)).rings
    outline = [Segment(ring[i - 1], ring[i]) for i in range(4)]
    stroke = Segment(ring[0]._replace(x=ring[1].x / 2), ring[2]._replace(x=ring[1].x / 2))
    assert PointSet(segments=(*outline, stroke)) != PointSet(areas=(Area((ring,)),))


def test_the_wrong_end_of_a_jump_is_closed():
    answer = stated("front-end")
    assert failing(grade(case("front-end"), answer)) == {"front"}
    answer["front"] = [{key: p[key] for key in ("from", "to", "closed")} for p in answer["front"]]
    assert failing(grade(case("front-end"), answer)) == {"front"}


def test_one_piece_cannot_span_a_jump():
    answer = json.loads(to_json(solve(case("front-end"))))
    answer["front"] = [{"from": answer["front"][0]["from"], "to": answer["front"][-1]["to"]}]
    assert "at a jump" in str(grade(case("front-end"), answer))


def test_a_weak_set_that_is_wrongly_the_strict_one():
    answer = solve(problem := case("weak-ungraded"))
    wrong = replace(answer, weak_pareto=answer.pareto)
    assert (
        failing(grade(problem, wrong)) == failing(grade(problem, to_json(wrong))) == {"weak_pareto"}
    )
    assert failing(grade(problem, wrong, tolerance=0.01)) == {"weak_pareto"}
    result = grade(problem, answer.pareto)
    assert result.passed and "weak_pareto: none was given" in str(result)


@pytest.mark.parametrize("options", [{}, {"tolerance": "0.01"}, {"each": True}])
@pytest.mark.parametrize("name", ["front-end", "weak-ungraded", "isolated-surd-point"])
def test_the_report_mentions_everything_that_is_stated(name, options):
    answer = json.loads(to_json(solve(case(name))))
    result = grade(case(name), answer, **options)
    subjects = {finding.subject.partition("[")[0] for finding in result.findings}
    assert result.passed and subjects == answer.keys() - {"format"}


@pytest.mark.parametrize("tolerance", [None, "0.001"])
def test_any_optimum_needs_one_and_no_more_than_optima(tolerance):
    problem = Problem([(0, 0)], "anticenter", box(-1, -1, 1, 1))
    for locations in (
        {"segments": [{"from": [1, 1], "to": [1, 1], "closed": [False, False]}]},
        {"polylines": [[(1, 1), (-1, -1)]]},
        {"points": [(1, 1)], "areas": [{"rings": [[(0, 0), (1, 1), (-1, -1)]]}]},
    ):
        answer = {"optima": [{"set": locations}]}
        assert not grade(problem, answer, any_optimum=True, tolerance=tolerance)


@pytest.mark.parametrize("criteria", [["weber", "anti-weber"], ["center", [0] * 59 + [-1]]])
def test_a_band_with_no_form_among_many_sites(criteria):
    problem = Problem(uniform(60), criteria, square := box(0, 0, 10**6, 10**6))
    least, most = (abs(optimum.value) for optimum in solve(problem, each=True).optima)
    for top, is_right in ((most, True), (most - 1, False)):
        band = {"criterion": 0, "from": least, "to": top}
        assert (
            grade(problem, {"pareto": {"areas": [{"rings": [square], "band": band}]}}).passed
            == is_right
        )


TRIANGLE = Problem([(0, 0), (4, 0), (0, 3)], "center")
FAR, THIN = [(50, 50), (60, 50), (50, 60)], [(50, 50), (60, 60), (70, 70)]


def banded(ring, low, high, form):
    return {"rings": [ring], "band": {"criterion": 0, "from": low, "to": high, "form": form}}


@pytest.mark.parametrize("tolerance", [None, "1e-6"])
@pytest.mark.parametrize(
    "locations",
    [
        {"points": [(2, 1.5)], "areas": [{"rings": [[(50, 50)] * 3]}]},
        {"points": [(2, 1.5)], "areas": [banded(THIN, 0, 10**6, [1, 0, 0, 0])]},
        {"areas": [banded(FAR, 0, 10**30, [1, 0, 0, 0])]},
        {"areas": [banded(TRIANGLE.sites, -100, -50, [1, -4, -3, 0])]},
    ],
)
def test_degenerate_areas_are_what_they_hold(locations, tolerance):
    assert not grade(TRIANGLE, {"optima": [{"set": locations}]}, tolerance=tolerance)


def test_an_answer_cannot_widen_its_own_tolerance():
    flat = banded(FAR, 0, 55 * 10**20, [1, 10**20, 0, 0])
    with pytest.raises(LimitError, match="too large to be measured"):
        grade(TRIANGLE, {"optima": [{"set": {"areas": [flat]}}]}, tolerance="1e-6")


def test_pieces_of_one_point_or_none_are_graded_too():
    answer = json.loads(to_json(solve(problem := case("front-end"))))
    first = answer["front"][0]
    for piece in (
        {"from": first["from"], "to": first["from"], "curve": {"F": [0, 1, 0], "G": [0, 0, 999]}},
        {"from": [1, 1], "to": [1, 1], "closed": [False, False], "sources": first["sources"]},
    ):
        assert failing(grade(problem, answer | {"front": [*answer["front"], piece]})) == {"front"}
