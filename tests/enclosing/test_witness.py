"""Between two sites, each with a criterion of its own, just the segment is efficient."""

import pytest
from gmpy2 import mpq
from helpers import dominates

from exactloc import Problem, sqrt
from exactloc.enclosing.witness import best_gain

PROBLEM = Problem(
    [(0, 0), (10, 0)],
    ["weber@west", "weber@east"],
    "plane",
    groups={"west": [1, 0], "east": [0, 1]},
    distance="euclidean",
)
AIMS = [mpq(1, 10**6), mpq(1, 10**6)]


def test_a_point_off_the_segment_gets_a_witness_and_a_true_slack():
    values = PROBLEM.values((5, "1/4"))
    witness, slack = best_gain(PROBLEM, values, AIMS, 10**5)
    assert dominates(PROBLEM.values(witness), values)
    gain = sqrt(25 + mpq(1, 16)) - 5
    assert all(gain <= own < 2 * gain for own in slack)


@pytest.mark.parametrize("height", [10**20 + 12_345, 10**400])
def test_the_slack_of_a_point_that_is_far_off_is_true(height):
    values = PROBLEM.values((5, height))
    witness, slack = best_gain(PROBLEM, values, AIMS, 10**4)
    assert dominates(PROBLEM.values(witness), values) and min(slack) >= values[0] - 5


def test_a_point_on_it_gets_a_small_slack():
    _, slack = best_gain(PROBLEM, PROBLEM.values((4, 0)), AIMS, 10**5)
    assert all(0 < own < mpq(1, 100) for own in slack)
