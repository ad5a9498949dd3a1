import json
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy
import pytest
from helpers import CASES, DATA, generated, problem_of
from hypothesis import example, given
from hypothesis import strategies as st

import exactloc
from exactloc import Problem, answer_from_json, problem_from_json, solve, to_json


@pytest.mark.parametrize("problem", [*map(problem_of, CASES[:41]), *generated(30)])
def test_answers_survive_json_and_pickle(problem):
    answer = solve(problem)
    assert problem_from_json(to_json(problem)) == problem
    for copy in (answer_from_json(to_json(answer)), pickle.loads(pickle.dumps(answer))):
        assert copy == answer
        assert copy.general_position == answer.general_position
        assert to_json(copy) == to_json(answer)
        for old, new in zip(answer.front or [], copy.front or [], strict=True):
            assert old.locations == new.locations


@pytest.mark.parametrize("path", sorted((DATA / "formats").glob("answer-*.json")), ids=str)
def test_saved_answers_open_whole_and_are_still_right(path):
    answer = exactloc.load_answer(path)
    assert answer.problem == problem_from_json(to_json(answer.problem))
    # Degrees are worked out afresh by whichever PROJ is installed, and 1/10 is now written 0.1.
    derived = {"lonlat": None, "problem": None}
    assert json.loads(to_json(answer)) | derived == json.loads(path.read_text()) | derived
    assert answer == solve(answer.problem)


def test_a_saved_problem_opens():
    problem = exactloc.load_problem(DATA / "formats" / "problem-1.json")
    assert problem.sites[1] == (Fraction(1, 3), Fraction(1, 10))
    assert (problem.populations, problem.names) == ((2, 1, 0), ("A", "B", "C"))
    assert list(map(str, problem.criteria)) == ["k-centrum:50%", "weights:1,0,-1/2"]
    assert problem.region.area == 24


def test_every_kind_of_number_is_taken():
    plain = Problem([(0, 0), (4, 1), (2, 3)], [[1, 0, 2]], populations=[1, 1, 1])
    mixed = [("0", 0.0), (Decimal("4.0"), Fraction(1)), numpy.array([2, 3])]
    assert Problem(mixed, [numpy.array([1.0, 0, 2])], populations=numpy.ones(3)) == plain
    sites = numpy.array(plain.sites, dtype="float32")
    assert Problem(sites, [{"weights": ["1", 0, "4/2"]}], sites.astype(int)) == plain


def test_a_failed_save_leaves_nothing_behind(tmp_path):
    with pytest.raises(exactloc.InputError, match="cannot write"):
        exactloc.save(exactloc.example("ibaraki"), tmp_path / "missing" / "problem.json")
    assert list(tmp_path.iterdir()) == []


def test_an_answer_that_does_not_fit_its_problem_is_refused():
    answer = json.loads((DATA / "formats" / "answer-1-surds.json").read_text())
    answer["problem"]["criteria"].pop()
    with pytest.raises(exactloc.InputError, match="not those of its problem"):
        answer_from_json(json.dumps(answer))


@given(
    st.decimals(allow_nan=False, allow_infinity=False) | st.floats(-1e200, 1e200) | st.fractions()
)
@example("0.1")
def test_decimals_are_written_as_decimals_and_survive_a_reader_of_doubles(x):
    problem = Problem([(x, 0)], "weber", [(0, 0), (1, 0), (0, 1)])
    document = json.loads(to_json(problem))
    assert problem_from_json(json.dumps(document)) == problem
    if isinstance(x, Decimal | str):
        assert Decimal(str(document["sites"][0][0])) == Decimal(x)
    assert exactloc.grade(problem, json.loads(to_json(solve(problem))))
