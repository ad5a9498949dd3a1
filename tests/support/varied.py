"""Problems with every feature that an enclosure takes, and settings to enclose them with."""

import random

import gmpy2
import masses
import planning
from agreement import stretched
from gmpy2 import mpq
from helpers import lattice

from exactloc import solve, to_json
from exactloc.generators.problems import Kind, make_criterion, random_problem
from exactloc.generators.scales import SCALES
from exactloc.model.table import TABLE

_PULLS = ("weber", "center", "k-centrum", "cent-dian", "partial-center", "trimmed-mean")
_SINGLE_WEIGHTS = ("center", "anticenter", "partial-center", "partial-anticenter")
_SHARES = [":0", ":25%", ":49%"]


def settings_for(problem):
    """Mostly enough work to reach the aims; sometimes the defaults, or far too little."""
    r = random.Random(to_json(problem))
    if r.random() < 0.08:
        return {}
    return {
        "digits": r.choices([1, 9, 30, 100], [20, 50, 25, 5])[0],
        "slack": mpq(1, r.choice([20, 50, 100] if len(problem.criteria) == 2 else [5, 10, 20])),
        "work_limit": r.choices([1, 300, 3_000, 100_000], [3, 6, 6, 85])[0],
        "each": r.random() < 0.03,
    }


def with_an_exact_answer(seed):
    """Squared, polygonal, or Euclidean with a single weight in each criterion and requirement."""
    r = random.Random(str(seed))
    distance = r.choice(["squared", "squared", "polygonal", "polygonal", "euclidean"])
    count = r.choices([1, 2, 3, 4], [40, 45, 11, 4])[0]
    most_sites = 6 if distance != "polygonal" else 4
    if count > 2:
        most_sites = 3
    if distance == "euclidean":
        return with_every_feature(r, _SINGLE_WEIGHTS, count, most_sites, distance)
    return with_every_feature(r, Kind().criteria, count, most_sites, distance)


def euclidean(seed):
    r = random.Random(str(seed))
    count = r.choices([1, 2, 3, 4], [50, 36, 10, 4])[0]
    return with_every_feature(r, Kind().criteria, count, r.choice([4, 7, 7, 12]), "euclidean")


def with_every_feature(r, names, count, most_sites, distance):
    is_general, is_on_the_plane = names == Kind().criteria, r.random() < 0.08
    if is_on_the_plane:
        names = tuple(name for name in names if name in _PULLS)
    kind = Kind(
        min_sites=r.choice([1, 2, 3]),
        max_sites=most_sites,
        min_criteria=count,
        max_criteria=count,
        criteria=names,
        scale=r.choice(list(SCALES)),
        distance="polygonal" if distance == "polygonal" else "squared",
        site_scales=distance == "polygonal",
    )
    problem = random_problem(r.random(), kind)
    if r.random() < 0.1:
        problem = stretched(problem, r.choice)
    problem = _with_other_people(r, problem, kind)
    if is_on_the_plane:
        problem = problem.replace(region="plane")
    elif r.random() < 0.05:
        problem = _with_no_weights(r, problem)
    if distance == "euclidean":
        problem = problem.replace(distance=distance)
        if is_general and r.random() < 0.3:
            scales = r.choices(SCALES[kind.scale].scales, k=len(problem.sites))
            problem = problem.replace(scales=scales)
    return _with_requirements(r, problem, kind) if r.random() < 0.35 else problem


def _criterion(r, problem, kind, group=None):
    people = problem.groups.get(group, problem.populations)
    if all(mass.denominator == 1 for mass in people):
        text = str(make_criterion(r.randint, int(sum(people)), kind))
    else:
        name = r.choice([name for name in kind.names if name != "weights"])
        amounts = {"": [""], "W": [":1/3"], "K": [":50%", ":10%"], "N": _SHARES, "M": _SHARES}
        text = name + r.choice(amounts[TABLE[name].parameter])
    return f"{text}@{group}" if group else text


def _with_other_people(r, problem, kind):
    """Sometimes masses that are not whole, and sometimes groups."""
    chance = r.random()
    if chance < 0.12:
        populations = masses.with_masses(problem).populations
        problem = problem.replace(populations=populations, criteria="center")
    elif chance < 0.3:
        groups = planning.with_groups(problem.replace(criteria="center", populations=None)).groups
        problem = problem.replace(groups=groups)
    else:
        return problem
    names = r.choices([*problem.groups, *problem.groups, None], k=kind.max_criteria)
    return problem.replace(criteria=[_criterion(r, problem, kind, name) for name in names])


def _with_no_weights(r, problem):
    total = sum(problem.populations)
    if problem.inhabitants.unit != 1 or total > 30:
        return problem
    criteria = list(problem.criteria)
    for _ in range(r.choice([1, 1, 2])):
        criteria[r.randrange(len(criteria))] = [0] * int(total)
    return problem.replace(criteria=criteria)


def _with_requirements(r, problem, kind):
    """On the criteria themselves, or on further ones."""
    requirements = []
    for _ in range(r.choice([1, 1, 2])):
        criterion = r.choice(problem.criteria)
        if len(problem.criteria) == 1 or r.random() < 0.4:
            criterion = _criterion(r, problem, kind, r.choice([*problem.groups, None]))
        at_most = _bound(r, problem.replace(criteria=[criterion]))
        requirements.append({"criterion": criterion, "at_most": at_most})
    return problem.replace(requirements=requirements)


def _bound(r, alone):
    """The value at a site, a corner or a lattice point; the least value; or a little less."""
    points = [*lattice(alone, 4), *alone.region.rings[0][:4], r.choice(alone.sites)]
    if alone.distance != "euclidean" and r.random() < 0.15:
        value = solve(alone).optima[0].value
    else:
        (value,) = alone.values(r.choice(points))
    if not isinstance(value, mpq):
        value = mpq(gmpy2.mpfr(f"{value:.30e}", 120))
    return value - abs(value) * r.choice([0, 0, 0, 0, mpq(1, 10**20), mpq(1, 10), mpq(1, 2)])
