"""Answers found by brute force, with no envelope code."""

import json

import pytest
from helpers import CASES, DATA, problem_of

from exactloc import example, solve


@pytest.mark.parametrize("case", CASES[:41])
def test_small_cases(case):
    answer = solve(problem_of(case))
    assert [str(optimum.value) for optimum in answer.optima] == case["minima"]
    assert [point for point in case["efficient"] if point not in answer.pareto] == []
    assert [point for point in case["dominated"] if point in answer.pareto] == []


def test_ibaraki():
    known = json.loads((DATA / "ibaraki.json").read_text())
    answer = solve(example("ibaraki", list(known)), each=True)
    found = {
        str(criterion): {"value": str(value), "at": list(map(str, locations.points[0]))}
        for criterion, value, locations in answer.optima
        if locations.is_single_point
    }
    assert found == known
