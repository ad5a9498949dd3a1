"""The land that meets requirements, held against the definition at points that are likely to
fail."""

import random
from collections import Counter

import surroundings
import varied
from gmpy2 import mpq
from helpers import lattice

from exactloc import InputError, suitable_land
from exactloc.geometry.kernel.primitives import along
from exactloc.geometry.kernel.rings import contains, edges

MAKERS = (
    varied.with_an_exact_answer,
    varied.euclidean,
    surroundings.with_existing,
    surroundings.with_shapes,
)


def with_bounds(seed):
    """Each criterion becomes a requirement, which one point of the region just meets."""
    r = random.Random(seed)
    problem = r.choice(MAKERS)(seed)
    values = problem.values(r.choice([*lattice(problem, 5), problem.region.rings[0][0]]))
    bounds = [
        {"criterion": criterion, "at_most": v if isinstance(v, mpq) else f"{v:.15e}"}
        for criterion, v in zip(problem.criteria[:3], values, strict=False)
    ]
    return problem.replace(criteria=[], requirements=bounds)


def is_feasible(problem, point):
    """By the definition, in exact arithmetic."""
    bounded = problem.replace(criteria=[own.criterion for own in problem.requirements])
    pairs = zip(bounded.values(point), problem.requirements, strict=True)
    return problem.region_holds(point) and all(v <= own.at_most for v, own in pairs)


def on_the_border(region, r, most):
    sides = list(edges(region.rings))
    for p, q in r.sample(sides, min(most, len(sides))):
        yield from (p, along(p, q, mpq(1, 2)), along(p, q, mpq(1, 7)))


def just_beyond(region, r, most):
    sides = list(edges(region.rings))
    for p, q in r.sample(sides, min(most, len(sides))):
        x, y = along(p, q, mpq(r.randint(1, 9), 10))
        yield type(p)(x + (q.y - p.y) / 10**25, y - (q.x - p.x) / 10**25)


def check(problem, land, most=15):
    r, tally = random.Random(0), Counter()
    grid = list(lattice(problem, 5))
    if land.inner:
        inside = [point for point in grid if contains(land.inner.rings, point)]
        for point in [*on_the_border(land.inner, r, most), *inside]:
            assert is_feasible(problem, point), point
            tally["points of the inner land"] += 1
    for point in [*just_beyond(land.outer, r, most), *grid, *problem.sites]:
        if not contains(land.outer.rings, point):
            assert not is_feasible(problem, point), point
            tally["points beyond the outer land"] += 1
    return tally


def land_keeps_its_promises(problem, work_limit=30_000):
    try:
        land = suitable_land(problem, work_limit=work_limit)
    except InputError as error:
        assert "no location meets" in str(error)
        assert not any(is_feasible(problem, point) for point in lattice(problem, 5))
        return Counter({"with no land": 1})
    return check(problem, land) + Counter(["that reached the aim" if land.reached else "wider"])
