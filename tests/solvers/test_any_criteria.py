import json
import pickle

import conics
import pytest
from gmpy2 import mpq
from helpers import CASES, DATA, box, generated, known, problem_of

from exactloc import (
    LimitError,
    NotConvexError,
    Problem,
    answer_from_json,
    example,
    load_answer,
    load_problem,
    solve,
    to_json,
)
from exactloc.claims.beyond import pareto_set_is_bounded_by_conics
from exactloc.claims.instance import Instance
from exactloc.solvers.any_criteria import solution, trimming

THREE = ["weber", "center", "anticenter"]


@pytest.mark.parametrize("case", [*known("any-criteria"), *known("shadows")[:2], *CASES[41:]])
def test_the_known_answers(case):
    strict, _ = conics.forced(problem_of(case))
    assert [point for point in case["efficient"] if point not in strict] == []
    assert [point for point in case["dominated"] if point in strict] == []


@pytest.mark.parametrize(
    "problem", generated(10, min_sites=2, max_sites=3, min_criteria=3, max_criteria=4)
)
def test_the_oracle_agrees_on_and_beside_every_side(problem):
    tally = conics.oracle_agrees(problem)
    assert tally["points compared"] and not tally[conics.GIVEN_UP]


@pytest.mark.parametrize(
    "problem",
    [
        *generated(20, min_sites=2, min_criteria=2),
        *generated(10, min_criteria=3, max_criteria=4, convex_criteria=True, convex_region=True),
    ],
)
def test_algorithms_2_and_3_are_special_cases(problem):
    assert conics.older_algorithms_agree(problem)


@pytest.mark.parametrize(
    "problem", generated(4, min_sites=2, max_sites=3, min_criteria=3, max_criteria=3)
)
def test_both_methods_write_the_same(problem):
    assert conics.methods_agree(problem)


@pytest.mark.parametrize("seed", range(3))
def test_opposite_criteria(seed):
    assert conics.ruling_out_changes_nothing(conics.with_an_opposite_pair(f"tests/{seed}"))


@pytest.mark.parametrize(
    "problem", generated(3, min_sites=2, max_sites=3, min_criteria=3, max_criteria=3)
)
def test_ruling_out_changes_nothing_under_bounds(problem):
    assert conics.ruling_out_changes_nothing_under_bounds(problem)


def test_a_bound_cuts_the_set_by_its_contour():
    """Between three sites, all is efficient. Within 2 of the first, that is a quarter disc."""
    alone = {"a": [1, 0, 0], "b": [0, 1, 0], "c": [0, 0, 1]}
    problem = Problem([(0, 0), (4, 0), (0, 4)], [f"weber@{name}" for name in alone], groups=alone)
    strict, _ = conics.forced(problem, [mpq(4), None, None])
    assert all(point in strict for point in [(0, 0), (1, 1), (2, 0), ("6/5", "8/5")])
    assert ("6/5", "1601/1000") not in strict


def test_ruling_out_changes_nothing_unless_it_goes_too_far(monkeypatch):
    problem = Problem([(1, 1), (5, 2), (2, 4)], THREE, box(0, 0, 6, 6))
    assert conics.ruling_out_changes_nothing(problem)
    right = trimming.floors_on

    def too_high(shape, forms):
        return [value + mpq(1, 2) for value in right(shape, forms)]

    monkeypatch.setattr(trimming, "floors_on", too_high)
    with pytest.raises(AssertionError):
        conics.ruling_out_changes_nothing(problem)


def test_paths_and_triples_are_found_when_they_are_asked_for(monkeypatch):
    problem = Problem([(1, 1), (5, 2), (2, 4)], [*THREE, "range"])
    answer = solve(problem)
    three = solve(problem.replace(criteria=["weber", "anticenter", "range"]))
    assert answer.triples[0, 2, 3] == three.pareto and answer.paths[2, 3] == three.paths[1, 2]
    monkeypatch.setattr(solution, "pareto_sets", None)
    assert answer.triples[0, 2, 3] and (0, 1, 2) in answer.triples and len(answer.triples) == 4
    monkeypatch.undo()
    assert pickle.loads(pickle.dumps(answer.triples)) == dict(answer.triples)


def test_z3_judges_a_corner_of_degree_4_and_would_see_it_closed():
    criteria = ["weights:2,-2,-2", "mean-difference", "weights:-1,-2,3"]
    problem = Problem([(11, 7), (9, 8), (7, 5)], criteria, box(0, 0, 12, 12))
    strict, weak = conics.forced(problem)
    corners = {point for point in conics.probes_of(strict) if "root" in str(point)}
    tally = conics.judges_agree(problem, {False: strict, True: weak}, corners)
    assert tally == {conics.OF_HIGHER_DEGREE: 1}
    with pytest.raises(AssertionError):
        conics.judges_agree(problem, {False: weak}, corners)


def test_the_work_limit_counts_the_length_of_numbers():
    sites = [
        (mpq(x, 10**900 + x) + x, mpq(y, 10**901 + y) + y) for x, y in [(1, 2), (7, 3), (4, 8)]
    ]
    with pytest.raises(LimitError, match="numbers are so long"):
        solve(Problem(sites, THREE), work_limit=50_000)
    assert solve(Problem([(1, 2), (7, 3), (4, 8)], THREE), work_limit=50_000).pareto


def test_paths_and_triples_are_the_sets_of_those_criteria():
    problem = problem_of(case := known("any-criteria")[11])
    answer = solve(problem)
    assert [str(optimum.value) for optimum in answer.optima] == case["minima"]
    assert (len(answer.paths), len(answer.triples)) == (6, 4)
    for subset, locations in {**answer.paths, **answer.triples}.items():
        fewer = problem.replace(criteria=[problem.criteria[q] for q in subset])
        assert locations == solve(fewer).pareto


def test_a_band_names_its_own_criterion():
    banded = load_answer(DATA / "formats" / "answer-1-bands.json").problem
    path = solve(banded.replace(criteria=["weber", *banded.criteria])).paths[1, 2]
    assert {area.band.criterion for area in path.areas if area.band} == {1}


def test_ibaraki_survives_files_and_pickles():
    answer = solve(example("ibaraki", THREE))
    text = to_json(answer)
    assert json.loads(text)["format"] == "exactloc-answer-2"
    for copy in (answer_from_json(text), pickle.loads(pickle.dumps(answer))):
        assert copy == answer and to_json(copy) == text
        points = list(conics.probes_of(answer.pareto))[:60]
        assert [p in copy.pareto for p in points] == [p in answer.pareto for p in points]


def test_strict_and_the_work_limit():
    with pytest.raises(NotConvexError, match="anticenter is not convex"):
        solve(example("ibaraki", THREE), strict=True)
    with pytest.raises(LimitError, match="work limit of 2,000"):
        solve(example("ibaraki", THREE), work_limit=2000)


def test_the_claim_would_catch_a_wrong_set():
    instance = Instance(problem_of(known("shadows")[1]))
    wrong = solve(instance.problem.replace(criteria=instance.problem.criteria[:2])).pareto
    assert not any(pareto_set_is_bounded_by_conics(instance))
    assert any(pareto_set_is_bounded_by_conics(instance, wrong))


@pytest.mark.parametrize(
    ("name", "feature"),
    [
        ("slit", "with a slit"),
        ("point", "with an isolated point inside a face"),
        ("arc", "with an arc"),
        ("arc-on-a-side", "points compared"),
    ],
)
def test_parts_that_are_easily_missed(name, feature):
    assert conics.oracle_agrees(load_problem(DATA / "unusual" / f"{name}.json"))[feature]


@pytest.mark.parametrize("seed", range(4))
def test_the_oracle_agrees_on_islands_with_chosen_forms(seed):
    assert conics.oracle_agrees_on_islands(seed)["points compared"]
