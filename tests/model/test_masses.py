import json

import pytest
from gmpy2 import mpq
from helpers import DATA, box, generated, uniform
from masses import masses_agree

from exactloc import InputError, LimitError, Problem, answer_from_json, load_answer, solve, to_json
from exactloc.claims import verify
from exactloc.present.measuring.estimates import Estimator

SITES = [(0, 0), (80, 0), (0, 40)]
TONNES = Problem(SITES, "weber", populations=["2.5", "1.25", "6.25"])


@pytest.mark.parametrize("problem", generated(30))
def test_the_definitions_both_methods_and_the_oracle_agree(problem):
    assert masses_agree(problem)


def test_tonnes():
    ((_, value, locations),) = (answer := solve(TONNES)).optima
    assert (value, locations.points) == (10750, ((10, 25),))
    assert "a total weight of 10;" in str(answer)


def test_a_share_is_rounded_only_if_every_population_is_whole():
    whole, nearly = (Problem(SITES, "k-centrum:50%", populations=[m, 1, 1]) for m in (1, "1.5"))
    assert whole.values((0, 0)) == (6400 + 1600,) and nearly.values((0, 0)) == (6400 + 1200,)


def test_doubles_among_many_sites():
    masses = [1 / (3 + i % 7) for i in range(14)]
    criteria = ["center", "mean-difference", "partial-anticenter:30%", "cent-dian:1/2"]
    problem = Problem(uniform(14), criteria, box(0, 0, 10**6, 10**6), populations=masses)
    assert solve(problem, each=True, method="pruned") == solve(problem, each=True, method="paper")
    corner = problem.region.rings[0][1]
    for estimate, value in zip(Estimator(problem)(corner), problem.values(corner), strict=True):
        assert abs(estimate / value - 1) < 1e-9


def test_version_2_is_written_only_where_it_is_needed():
    document = json.loads(text := to_json(solve(TONNES)))
    assert (document["format"], document["problem"]["format"]) == (
        "exactloc-answer-2",
        "exactloc-problem-2",
    )
    assert document["problem"]["populations"] == [2.5, 1.25, 6.25]
    assert answer_from_json(text) == load_answer(DATA / "formats" / "answer-2-tonnes.json")
    assert "exactloc-problem-1" in to_json(TONNES.replace(populations=["2.0", 1, 6]))


def test_the_papers_claims_hold_for_masses():
    problem = TONNES.replace(criteria=["mean-difference", "cent-dian:1/2"])
    results = verify(problem, claims=["double-sum", "equations-6-7", "proposition-1"])
    assert {result.status for result in results} <= {"proved", "unrefuted"}


@pytest.mark.parametrize(
    ("criterion", "message"),
    [
        ("k-centrum:10.5", "at most 10"),
        ("partial-center:10", "below 10"),
        ("trimmed-mean:50%", "below 5"),
        ([1, 0, 0], "needs whole populations"),
    ],
)
def test_a_parameter_must_leave_some_mass(criterion, message):
    with pytest.raises(InputError, match=message):
        TONNES.replace(criteria=[criterion])


def test_denominators_without_end_are_refused():
    with pytest.raises(LimitError, match="common denominator"):
        Problem(uniform(3000), "weber", populations=[mpq(1, k) for k in range(1, 3001)])
