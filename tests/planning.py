"""Groups and requirements against the oracle, plain evaluation, the other method and z3."""

import random
from collections import Counter

import conics
import z3
from agreement import oracle_agrees, pruning_agrees
from gmpy2 import mpq
from helpers import lattice, plain_values
from meaning import Undecided, X, Y, at, exact, in_polygon, possible

from exactloc import InputError, Oracle, answer_from_json, solve, to_json
from exactloc.exact.surd import is_simple
from exactloc.generators.problems import Kind, make_criterion
from exactloc.geometry.pointset import parts_of
from exactloc.model.problem import with_bounds_as_criteria
from exactloc.pruning.budget import Budget
from exactloc.solvers.dispatch import solve_by
from exactloc.solvers.pruned import PrunedMethod


def with_groups(problem):
    r = random.Random(repr(problem))
    groups = {name: [r.choice([0, 0, 1, 1, 2]) for _ in problem.sites] for name in ("a", "b")}
    for own in groups.values():
        own[r.randrange(len(own))] += 1
    names = r.choices([*groups, *groups, None], k=len(problem.criteria))
    counts = [sum(groups.get(name, problem.populations)) for name in names]
    made = (make_criterion(r.randint, count, Kind()) for count in counts)
    criteria = [f"{c}@{name}" if name else c for c, name in zip(made, names, strict=True)]
    return problem.replace(groups=groups, criteria=criteria)


def groups_agree(problem):
    problem = with_groups(problem)
    points = lattice(problem, 3)
    assert [problem.values(p) for p in points] == [plain_values(problem, p) for p in points]
    if len(problem.criteria) > 2:
        return conics.oracle_agrees(problem)["points compared"]
    return oracle_agrees(problem) + pruning_agrees(problem)


def with_requirements(problem):
    """Bounds at the values of lattice points, so that they often just touch, and sometimes fail."""
    r = random.Random(repr(problem))
    problem = with_groups(problem) if r.random() < 0.3 else problem
    bounded = r.choices(problem.criteria, k=r.randint(1, 2))
    if len(problem.criteria) == 1:
        bounded = [make_criterion(r.randint, sum(problem.populations), Kind()) for _ in bounded]
    points = [*lattice(problem, 4), problem.region.rings[0][0]]
    values = (problem.replace(criteria=[c]).values(r.choice(points))[0] for c in bounded)
    bounds = (value - r.choice([0, 0, 0, mpq(1, 3), 5]) for value in values)
    stated = [{"criterion": c, "at_most": v} for c, v in zip(bounded, bounds, strict=True)]
    return problem.replace(requirements=stated)


def outcome(work):
    try:
        return work()
    except InputError as error:
        assert "no location meets" in str(error)
        return str(error)


def requirements_agree(problem):
    """An optimum is a location that the oracle finds efficient for that criterion alone."""
    problem = with_requirements(problem)
    answer = outcome(lambda: solve(problem, method="paper"))
    pruned = outcome(lambda: solve_by(PrunedMethod(Budget(leaf_pairs=4, least_depth=2)), problem))
    oracle, grid = Oracle(problem), lattice(problem, 3)
    if isinstance(answer, str):
        assert pruned == answer and not any(oracle.check(p).feasible for p in lattice(problem, 8))
        return Counter({"with no location": 1})
    assert answer == answer_from_json(to_json(answer)) == type(answer)(**vars(pruned))
    pairs = [
        (Oracle(problem.replace(criteria=[c])), own, "efficient") for c, _, own in answer.optima
    ]
    pairs += [
        (oracle, answer.pareto, "efficient"),
        (oracle, answer.weak_pareto, "weakly_efficient"),
    ]
    count = 0
    for judge, locations, sense in pairs:
        for x, y in {*grid[::3], *conics.probes_of(locations)} if locations is not None else ():
            if is_simple(x) and is_simple(y) and is_simple(x + y):
                assert getattr(judge.check((x, y)), sense) == ((x, y) in locations), (x, y)
                count += 1
    first = answer.optima[0]
    corner = next(iter(conics.probes_of(first.locations)))
    assert problem.values(corner)[0] == first.value
    return Counter(
        {
            "points compared": count,
            "with an irrational optimum": not isinstance(first.value, mpq),
            "with tied curves": bool(first.locations.arcs or first.locations.curved_areas),
        }
    )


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


def z3_agrees(problem):
    """For one criterion, with requirements: nothing is lower, and the ties are just those given."""
    problem = with_requirements(with_groups(problem))
    own, *others = z3_values(with_bounds_as_criteria(problem, problem.criteria))
    rings = [[list(map(str, vertex)) for vertex in ring] for ring in problem.region.rings]
    bounds = (
        value <= exact(r.at_most) for value, r in zip(others, problem.requirements, strict=True)
    )
    feasible = z3.And(in_polygon(rings), *bounds)
    answer = outcome(lambda: solve(problem))
    try:
        if isinstance(answer, str):
            assert not possible(feasible)
            return Counter({"with no location": 1})
        ((_, value, locations),) = answer.optima
        assert not possible(z3.And(feasible, own < exact(value)))
        listed = [at(list(map(str, point))) for point in locations.points]
        assert all(possible(z3.And(feasible, own == exact(value), point)) for point in listed)
        more = possible(z3.And(feasible, own == exact(value), z3.Not(z3.Or(*listed, False))))
    except Undecided:
        return Counter({"undecided by z3": 1})
    assert more == (len(parts_of(locations)) > len(listed))
    return Counter({"agreed": 1})
