"""An enclosure's promises, by checks that share no code with it; and that those checks can fail."""

from dataclasses import replace
from functools import cache

import pytest
import searching
import varied
from definitions import Definition, exact_distance
from enclosures import Exact
from gmpy2 import mpq
from helpers import box, generated, lattice, plain_values
from masses import defined_value, with_masses
from promises import enclosure_or_none

from exactloc import InputError, Point, Problem, enclose
from exactloc.geometry.kernel.primitives import Box

QUICK = {"digits": 12, "slack": mpq(1, 20), "work_limit": 8_000}


def exactly(problem, enclosure, settings=QUICK):
    return Exact(problem).check(enclosure, settings)


def by_search(problem, enclosure, settings=QUICK):
    return searching.check(problem, enclosure, settings)


def test_the_definition_is_equation_1():
    for problem in generated(40):
        definition = Definition(problem, exact_distance(problem))
        for point in lattice(problem, 2):
            assert definition.values(point) == plain_values(problem, point)
        for formula, criterion in zip(definition.criteria, problem.criteria, strict=True):
            assert formula.total_size == sum(map(abs, criterion.weights(sum(problem.populations))))


def test_so_it_is_with_masses():
    for problem in map(with_masses, generated(40)):
        definition, sites = Definition(problem, exact_distance(problem)), problem.sites
        for point in lattice(problem, 2):
            defined = (
                defined_value(c, sites, problem.populations, point) for c in problem.criteria
            )
            assert definition.values(point) == tuple(defined)


@pytest.mark.parametrize("seed", range(8, 20))
def test_an_enclosure_holds_the_exact_answer(seed):
    problem = varied.with_an_exact_answer(seed)
    exactly(problem, enclosure_or_none(problem, QUICK))


@pytest.mark.parametrize("seed", range(6))
def test_a_search_contradicts_no_promise(seed):
    problem = varied.euclidean(seed)
    by_search(problem, enclosure_or_none(problem, QUICK))


SITES, LAND = [(1, 1), (7, 2), (3, 6)], [box(0, 0, 9, 8), box(4, 4, 5, 5)]
PAIR = Problem(SITES, ["center", "anticenter"], LAND, distance="euclidean")
"""Both checks can judge it."""


@cache
def sound():
    return enclose(PAIR, **QUICK | {"work_limit": 100_000})


@pytest.mark.parametrize("check", [exactly, by_search])
def test_the_enclosure_that_is_damaged_below_is_sound(check):
    assert check(PAIR, sound())["that reached their aims"] == 1


@pytest.mark.parametrize("check", [exactly, by_search])
@pytest.mark.parametrize("work_limit", [1, 500])
def test_it_is_true_whenever_it_stops(check, work_limit):
    assert check(PAIR, enclose(PAIR, **QUICK | {"work_limit": work_limit}))["that missed an aim"]


def halved(own):
    return own._replace(right=(own.left + own.right) / 2)


def beside(point):
    return Point(point.x + mpq(1, 10**9), point.y)


def less_the_middle(items):
    return items[: len(items) // 2] + items[len(items) // 2 + 1 :]


FAR = Box.around([Point(mpq(9), mpq(0))])
DAMAGED_OPTIMA = {
    "lower raised": (lambda o: {"lower": o.upper}, "below `lower`"),
    "upper lowered": (lambda o: {"upper": o.lower}, "above `upper`"),
    "at moved": (lambda o: {"at": beside(o.at)}, "above `upper`"),
    "at in the hole": (lambda o: {"at": Point(mpq(9, 2), mpq(9, 2))}, "not feasible"),
    "boxes lost": (lambda o: {"boxes": (FAR,), "slack": mpq(99)}, "in no box"),
    "a box added": (lambda o: {"boxes": (*o.boxes, FAR)}, "above the slack"),
    "slack reduced": (lambda o: {"slack": o.upper - o.lower}, "above the slack"),
    "an aim relaxed": (
        lambda o: {"lower": o.lower - 1, "slack": mpq(2), "gap_aim": 9, "slack_aim": 9},
        "aim",
    ),
}
DAMAGED_PARETO_SETS = {
    "a box dropped": (
        lambda p: {"boxes": tuple(b for b in p.boxes if not b.holds(p.points[2]))},
        "in no box",
    ),
    "boxes shrunk": (lambda p: {"boxes": tuple(map(halved, p.boxes))}, "in no box"),
    "a box added": (lambda p: {"boxes": (*p.boxes, Box.around(PAIR.sites[:1]))}, "third promise"),
    "slack reduced": (lambda p: {"slack": tuple(own / 3 for own in p.slack)}, "promise fails"),
    "a point dropped": (lambda p: {"points": less_the_middle(p.points)}, "second promise"),
    "an infeasible point": (
        lambda p: {"points": (*p.points, Point(mpq(99), mpq(99)))},
        "not feasible",
    ),
    "a dominated point": (lambda p: {"points": (*p.points, PAIR.sites[0])}, "dominated"),
    "an aim relaxed": (lambda p: {"slack": (mpq(9), mpq(9)), "slack_aim": (9, 9)}, "aim"),
}


@pytest.mark.parametrize("check", [exactly, by_search])
@pytest.mark.parametrize("name", DAMAGED_OPTIMA)
def test_a_damaged_optimum_is_caught(name, check):
    (damage, words), first = DAMAGED_OPTIMA[name], sound().optima[0]
    damaged = replace(sound(), optima=(replace(first, **damage(first)),), pareto=None)
    with pytest.raises(AssertionError, match=words):
        check(PAIR.replace(criteria="center"), damaged)


@pytest.mark.parametrize("check", [exactly, by_search])
@pytest.mark.parametrize("name", DAMAGED_PARETO_SETS)
def test_a_damaged_pareto_set_is_caught(name, check):
    (damage, words), pareto = DAMAGED_PARETO_SETS[name], sound().pareto
    with pytest.raises(AssertionError, match=words):
        check(PAIR, replace(sound(), pareto=replace(pareto, **damage(pareto))))


@pytest.mark.parametrize(
    ("criterion", "words"),
    [("weber", "below `lower`"), ("cent-dian:1/2", "below `lower`"), ("anticenter", "tied")],
)
def test_the_search_finds_an_optimum_in_a_speck_that_was_left_out(criterion, words):
    """The enclosure is true of all the rest, so no point that it states gives it away. Here
    `anticenter` has two optima."""
    problem = Problem([*SITES, (8, 8), (0, 7)], criterion, "hull", distance="euclidean")
    speck = Box.around([enclose(problem).optima[0].at]).grown(mpq(1, 10**4))
    rest = problem.replace(region=problem.region.without(speck.corners()))
    with pytest.raises(AssertionError, match=words):
        by_search(problem, enclose(rest, **QUICK | {"work_limit": 100_000}))


@pytest.mark.parametrize("check", [exactly, by_search])
def test_a_tie_that_is_left_out_is_caught(check):
    problem = Problem([(1, 0), (1, 2)], "anticenter", box(0, 0, 2, 2), distance="euclidean")
    half = problem.replace(region=box(0, 0, 1, 2))
    with pytest.raises(AssertionError, match="in no box"):
        check(problem, enclose(half, **QUICK))


@pytest.mark.parametrize("check", [exactly, by_search])
def test_a_false_claim_that_nothing_is_feasible_is_caught(check):
    with pytest.raises(AssertionError, match="something is feasible"):
        check(PAIR.replace(requirements="center<=3.6"), None)


def test_the_oracle_judges_a_bound_on_a_further_criterion():
    problem = Problem(SITES, ["center", "anticenter"], LAND, requirements="weber<=5")
    enclosure = enclose(problem, **QUICK)
    assert exactly(problem, enclosure)["Pareto sets left to the oracle"] == 1
    damaged = replace(enclosure.pareto, boxes=tuple(map(halved, enclosure.pareto.boxes)))
    with pytest.raises(AssertionError, match="in no box"):
        exactly(problem, replace(enclosure, pareto=damaged))


def test_a_criterion_that_only_pushes_has_no_bound_above_zero():
    """Such a bound would be no distance, and could not be read."""
    problem = Problem([(0, 0)], "anticenter", box(0, 0, 1, 1), requirements="center<=0")
    enclosure = enclose(problem, **QUICK)
    assert (enclosure.optima[0].upper, enclosure.readings()) == (0, (0,))
    with pytest.raises(InputError, match="the best that can be had then is 0"):
        enclose(problem.replace(requirements=["center<=0", "anticenter>=1"]), **QUICK)


def test_the_mean_difference_of_one_unit_of_mass_is_zero():
    problem = Problem([(0, 0)], "mean-difference", box(0, 0, 1, 1), populations=["1/2"])
    assert exactly(problem, enclose(problem, **QUICK))["that reached their aims"] == 1
