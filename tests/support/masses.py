"""Populations that are not whole, against the definitions written out with no runs or units."""

import random
from itertools import combinations

from agreement import boundary_points, pruning_agrees
from helpers import lattice

from exactloc import Oracle, solve
from exactloc.model.table import TABLE


def defined_value(criterion, sites, masses, point):
    pairs = zip(sites, masses, strict=True)
    near = sorted(((point[0] - x) ** 2 + (point[1] - y) ** 2, m) for (x, y), m in pairs if m)
    far, total = near[::-1], sum(masses)
    p = criterion.parameters[0] if criterion.parameters else 0
    if criterion.is_percentage:
        p = p / 100 * (1 if "dian" in criterion.name or "maxian" in criterion.name else total)

    def summed(order, amount):
        value = 0
        for distance, mass in order:
            value, amount = value + min(mass, amount) * distance, max(amount - mass, 0)
        return value

    def after(order, amount):
        return next(d for d, mass in order if (amount := amount - mass) < 0)

    return {
        "weber": lambda: summed(near, total),
        "center": lambda: far[0][0],
        "k-centrum": lambda: summed(far, p),
        "cent-dian": lambda: p * summed(near, total) + (1 - p) * far[0][0],
        "partial-center": lambda: after(far, p),
        "trimmed-mean": lambda: summed(near, total - p) - summed(near, p),
        "anti-weber": lambda: -summed(near, total),
        "anticenter": lambda: -near[0][0],
        "anti-k-centrum": lambda: -summed(near, p),
        "anticenter-maxian": lambda: -p * summed(near, total) - (1 - p) * near[0][0],
        "partial-anticenter": lambda: -after(near, p),
        "anti-trimmed-mean": lambda: summed(near, p) - summed(near, total - p),
        "mean-difference": lambda: sum(m * n * (e - d) for (d, m), (e, n) in combinations(near, 2)),
        "range": lambda: far[0][0] - near[0][0],
        "trimmed-range": lambda: after(far, p) - after(near, p),
    }[criterion.name]()


def with_masses(problem):
    r = random.Random(repr(problem))
    choices = r.choice([[0, 1, "1/2", "3/4", "5/2"], [1 / 3, 0.1, 2.7, 1e-30], ["1/7", "1e20", 3]])
    masses = [r.choice(choices) for _ in problem.sites[1:]] + [r.choice(["1/2", "1/3", 0.1])]
    amounts = {"": [""], "W": [":1/3", ":75%"], "K": [":1/16", ":50%", ":100%"]}
    amounts |= {"N": [":0", ":1/16", ":50%"], "M": [":0", ":1/32", ":25%", ":49%"]}
    names = r.choices(list(TABLE), k=len(problem.criteria))
    criteria = [name + r.choice(amounts[TABLE[name].parameter]) for name in names]
    return problem.replace(populations=masses, criteria=criteria)


def masses_agree(problem):
    """The values are the defined ones, and both methods and the oracle agree on the sets."""
    problem = with_masses(problem)
    answer, oracle, points = solve(problem), Oracle(problem), lattice(problem, 4)
    for point in points:
        defined = [
            defined_value(c, problem.sites, problem.populations, point) for c in problem.criteria
        ]
        assert list(problem.values(point)) == defined
    assert oracle.minima == tuple(optimum.value for optimum in answer.optima)
    if answer.pareto:
        for point in list(boundary_points(answer.pareto))[:20]:
            assert oracle.check(point).efficient == (point in answer.pareto)
    return len(points) + pruning_agrees(problem)
