"""Groups and requirements."""

import json
import pickle

import conics
import planning
import pytest
from helpers import DATA, box, generated, known, problem_of

from exactloc import (
    InputError,
    LimitError,
    Oracle,
    Problem,
    example,
    grade,
    load_answer,
    load_problem,
    problem_from_json,
    solve,
    sqrt,
    to_json,
)

LINE = [(-1, 0), (0, 0), (1, 0)]


@pytest.mark.parametrize("case", [*known("groups"), *known("shadows")[2:]])
def test_known_answers_for_groups(case):
    problem = problem_of(case)
    found = conics.forced(problem)[0] if len(problem.criteria) > 3 else solve(problem).pareto
    minima = [str(optimum.value) for optimum in solve(problem, each=True, method="pruned").optima]
    assert minima == case.get("minima", minima)
    assert [point for point in case["efficient"] if point not in found] == []
    assert [point for point in case["dominated"] if point in found] == []


@pytest.mark.parametrize("problem", generated(8, min_sites=2, max_sites=4, min_criteria=2))
def test_groups_agree_with_the_oracle_and_the_other_method(problem):
    assert planning.groups_agree(problem)


@pytest.mark.parametrize("problem", generated(16, max_sites=3, max_criteria=3))
def test_requirements_agree_with_the_oracle_and_the_other_method(problem):
    assert planning.requirements_agree(problem)


@pytest.mark.parametrize("problem", generated(8, max_sites=3, max_criteria=1, populations=False))
def test_z3_agrees_on_a_bounded_optimum(problem):
    assert planning.z3_agrees(problem).keys() <= {"agreed", "with no location"}


def test_the_work_limit_counts_the_search_for_ties():
    with pytest.raises(LimitError, match="work limit"):
        solve(load_problem(DATA / "slow" / "ties-9-sites.json"), work_limit=500)


def test_a_whole_circle_ties():
    problem = Problem([(0, 0)], "weber", box(-9, -9, 9, 9), requirements="anticenter>=5")
    ((_, value, locations),) = solve(problem).optima
    assert value == 25 and (-3, 4) in locations and (3, -4) in locations and (0, 0) not in locations


def test_an_area_between_circles_ties():
    problem = Problem(
        LINE, "weights:-1,2,-1", box(-3, -3, 3, 3), requirements=["center<=3", "anticenter>=1"]
    )
    ((_, _, locations),) = solve(problem).optima
    assert ("1/2", 2) in locations and ("0.49", 2) not in locations and (1, "0.99") not in locations


def test_an_optimum_with_a_root():
    problem = Problem(
        [(0, 0), (1, 1)],
        "weber@far",
        box(-9, -9, 9, 9),
        groups={"far": [0, 1], "near": [1, 0]},
        requirements="center@near<=1",
    )
    answer = solve(problem)
    assert answer.optima[0].value == 3 - sqrt(8) and answer == load_answer(
        DATA / "formats" / "answer-2-required.json"
    )
    assert (
        pickle.loads(pickle.dumps(answer)) == answer
        and problem_from_json(to_json(problem)) == problem
    )
    assert grade(problem, (0.7071, 0.7071), tolerance=0.001, any_optimum=True)
    assert not grade(problem, (1, 1), tolerance=0.001, any_optimum=True)
    wrong = json.loads(to_json(answer))
    wrong["optima"][0]["criterion"] = "weber@near"
    assert not grade(problem, wrong)
    verdict = Oracle(problem).check((1, 1))
    assert (verdict.feasible, verdict.gaps) == (False, (0,))


def test_bounds_in_kilometres():
    problem = example("ibaraki", "anticenter").replace(
        requirements=["center <= 60 km", "anticenter>=5000"]
    )
    assert [bound for _, bound in problem.requirements] == [60_000**2, -(5000**2)]


@pytest.mark.parametrize(
    ("criteria", "requirements", "message"),
    [
        ("weber", "center<=40km", r"meets center <= 40 km: the best that can be had is 48\.65"),
        (
            "weber",
            ["center<=50km", "anticenter>=40km"],
            "40 km together with center <= 50 km: the best",
        ),
        ("weber", "center>=5km", "write 'center<=5km'"),
        ("weber", "anticenter<5km", "write 'anticenter>=5km'"),
        ("weber", "range<=5km", "not a distance"),
        ("weber", "center<=5 furlongs", "not one of m, km"),
        ("weber", "center", "such as 'center<=150km'"),
        ("weber@shops", (), "there are none"),
        (["weber", "center"], "anticenter>=5km", r"enclose\(problem\) gives proved bounds"),
    ],
)
def test_what_cannot_be_done_says_what_would_work(criteria, requirements, message):
    with pytest.raises(InputError, match=message):
        solve(example("ibaraki").replace(criteria=criteria, requirements=requirements))


def test_an_unknown_group_and_an_unknown_unit():
    with pytest.raises(InputError, match="did you mean 'shops'"):
        Problem(LINE, "weber@shop", groups={"shops": [1, 0, 1]})
    with pytest.raises(InputError, match="as in 'center<=5'"):
        Problem(LINE, "weber", requirements="center<=5km")


@pytest.mark.parametrize("bound", ["center<=3.605551", "anticenter>=70", "range<=-1/3"])
def test_the_best_that_can_be_had_can_be_required(bound):
    problem = Problem([(0, 0), (4, 6), (1, 3)], "weber", [(-4, -4), (5, -4), (4, 4), (-4, 5)])
    with pytest.raises(InputError, match="the best that can be had") as error:
        solve(problem.replace(requirements=[bound]))
    eased = f"{bound.partition('=')[0]}={str(error.value).split()[-1]}"
    assert eased != bound and solve(problem.replace(requirements=[eased])).optima
