from fractions import Fraction

import pytest

from exactloc import Criterion, InputError, Problem, solve
from exactloc.model.table import TABLE

HALF = Fraction(1, 2)

TABLE_1 = {
    "weber": [1, 1, 1, 1, 1],
    "center": [0, 0, 0, 0, 1],
    "k-centrum:2": [0, 0, 0, 1, 1],
    "cent-dian:1/2": [HALF, HALF, HALF, HALF, 1],
    "partial-center:1": [0, 0, 0, 1, 0],
    "trimmed-mean:1": [0, 1, 1, 1, 0],
    "anti-weber": [-1, -1, -1, -1, -1],
    "anticenter": [-1, 0, 0, 0, 0],
    "anti-k-centrum:2": [-1, -1, 0, 0, 0],
    "anticenter-maxian:0.5": [-1, -HALF, -HALF, -HALF, -HALF],
    "partial-anticenter:1": [0, -1, 0, 0, 0],
    "anti-trimmed-mean:1": [0, -1, -1, -1, 0],
    "mean-difference": [-4, -2, 0, 2, 4],
    "range": [-1, 0, 0, 0, 1],
    "trimmed-range:1": [0, -1, 0, 1, 0],
}


def test_the_weights_are_those_of_table_1():
    assert {spec.split(":")[0] for spec in TABLE_1} == set(TABLE)
    assert {spec: list(Criterion(spec).weights(5)) for spec in TABLE_1} == TABLE_1


@pytest.mark.parametrize("spec", TABLE_1)
def test_a_population_is_so_many_repeated_sites(spec):
    sites = [(0, 0), (5, 1), (2, 4)]
    counted = solve(Problem(sites, [spec, "anticenter"], populations=[2, 1, 2]))
    listed = solve(Problem([*sites, sites[2], sites[0]], [spec, "anticenter"]))
    assert (counted.optima, counted.pareto) == (listed.optima, listed.pareto)


def test_billions_of_inhabitants_cost_nothing():
    people = [10**12, 3 * 10**12]
    problem = Problem(
        [(0, 0), (4, 0)], "mean-difference", [(0, 0), (1, 0), (0, 1)], populations=people
    )
    assert solve(problem).optima[0].value == 3 * 10**24 * (9 - 1)


def test_a_range_of_parameters_expands():
    criteria = Problem([(0, 0), (1, 0), (0, 1)], "k-centrum:1..3").criteria
    assert list(map(str, criteria)) == ["k-centrum:1", "k-centrum:2", "k-centrum:3"]


def test_a_share_counted_rounds_up_and_a_share_ignored_rounds_down():
    assert Criterion("k-centrum:10%").weights(25) == Criterion("k-centrum:3").weights(25)
    assert Criterion("partial-center:10%").weights(25) == Criterion("partial-center:2").weights(25)


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        ("centre", "did you mean 'center'"),
        ("centroid", "probably mean 'weber'"),
        ("Mini-max", "probably mean 'center'"),
        ("median", "not at the point of least plain distance; or 'partial-center:50%'"),
        ("k-centrum", "needs a parameter"),
        ("k-centrum:0", "out of range"),
        ("k-centrum:4", "from 1 to 3"),
        ("k-centrum:1.5", "not a whole number"),
        ("k-centrum:1..999999999999", "limit of 1,000 criteria"),
        ("k-centrum:3..1", "empty"),
        ("partial-center:3", "from 0 to 2"),
        ("trimmed-mean:2", "from 0 to 1"),
        ("trimmed-range:1", "from 0 to 0"),
        ("cent-dian:2", "from 0 to 1"),
        ("weber:2", "takes no parameter"),
        ("weights:1,2", "2 weights for 3 inhabitants"),
        ({"weight": [1, 2, 3]}, "did you mean 'weights'"),
    ],
)
def test_a_bad_criterion_is_refused(spec, message):
    with pytest.raises(InputError, match=message):
        Problem([(0, 0), (1, 0), (0, 1)], [spec])


def test_sites_on_a_line_need_no_region_if_every_criterion_pulls():
    ((_, value, locations),) = solve(Problem([(0, 0), (6, 0)], "center")).optima
    assert (value, locations.points) == (9, ((3, 0),))
    for criterion in ("anticenter", "range", [0, 0]):
        with pytest.raises(InputError, match="no area"):
            Problem([(0, 0), (6, 0)], ["center", criterion])
