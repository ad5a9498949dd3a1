"""A problem with squared distances as z3's formulas, straight from the definitions."""

import z3
from helpers import plain_values
from meaning import X, Y, exact, in_polygon, patiently_possible

from exactloc import Point
from exactloc.exact.algebraic import lifted
from exactloc.model.problem import with_bounds_as_criteria


def z3_values(problem):
    """Each criterion at (X, Y), through a sorting network over the distances less x² + y²."""
    for criterion in problem.criteria:
        people = problem.groups.get(criterion.group, problem.populations)
        row = [
            exact(x * x + y * y) - exact(2 * x) * X - exact(2 * y) * Y
            for (x, y), count in zip(problem.sites, people, strict=True)
            for _ in range(count)
        ]
        for last in range(len(row), 1, -1):
            for i in range(1, last):
                a, b = row[i - 1 : i + 1]
                row[i - 1 : i + 1] = z3.If(a < b, a, b), z3.If(a < b, b, a)
        weights = criterion.weights(len(row))
        yield exact(sum(weights)) * (X * X + Y * Y) + z3.Sum(
            [exact(w) * d for w, d in zip(weights, row, strict=True)]
        )


def z3_feasible(problem):
    """Whether (X, Y) is in the region and meets the requirements."""
    rings = [[list(map(str, vertex)) for vertex in ring] for ring in problem.region.rings]
    if not problem.requirements:
        return in_polygon(rings)
    values = z3_values(with_bounds_as_criteria(problem, []))
    bounds = (v <= exact(r.at_most) for v, r in zip(values, problem.requirements, strict=True))
    return z3.And(in_polygon(rings), *bounds)


def z3_is_efficient(problem, point, weakly=False):
    """For a point with any algebraic coordinates. It may raise Undecided.

    z3 gives up on the exact values, so it gets them to 24 decimals. A rival must then gain 10⁻⁹,
    and may lose only what that rounding does. That is right unless a true gain is smaller still.
    """
    exactly = Point(*map(lifted, point))
    bounded = with_bounds_as_criteria(problem, problem.criteria)
    levels, count = plain_values(bounded, exactly), len(problem.criteria)
    limits = zip(levels[count:], problem.requirements, strict=True)
    if point not in problem.region or any(value > each.at_most for value, each in limits):
        return False
    gains = [
        exact(f"{level:.24f}") - value
        for level, value in zip(levels, z3_values(problem), strict=False)
    ]
    clear = [gain > exact("1e-9") for gain in gains]
    no_loss = [gain >= exact("-1e-24") for gain in gains]
    better = z3.And(*clear) if weakly else z3.And(*no_loss, z3.Or(*clear))
    return not patiently_possible(z3.And(z3_feasible(problem), better))
