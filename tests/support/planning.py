"""Groups and requirements against the oracle, plain evaluation, the other method and z3."""

import random
from collections import Counter

import conics
import z3
from agreement import oracle_agrees, pruning_agrees
from gmpy2 import mpq
from helpers import lattice, plain_values
from meaning import at, exact, patiently_possible
from z3_model import z3_feasible, z3_values

from exactloc import InputError, Oracle, answer_from_json, solve, to_json
from exactloc.boxes.budget import Budget
from exactloc.generators.problems import Kind, make_criterion
from exactloc.geometry.sets.pointset import parts_of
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
    sets = [(problem.replace(criteria=[c]), own, False) for c, _, own in answer.optima]
    sets += [(problem, answer.pareto, False), (problem, answer.weak_pareto, True)]
    tally = Counter()
    for judged, locations, weakly in sets:
        if locations is not None:
            points = {*grid[::3], *conics.probes_of(locations)}
            tally += conics.judges_agree(judged, {weakly: locations}, points)
    first = answer.optima[0]
    corner = next(iter(conics.probes_of(first.locations)))
    assert problem.values(corner)[0] == first.value
    return tally + Counter(
        {
            "with an irrational optimum": not isinstance(first.value, mpq),
            "with tied curves": bool(first.locations.arcs or first.locations.curved_areas),
        }
    )


def z3_agrees(problem):
    """For one criterion, with requirements: nothing is lower, and the ties are just those given.

    It raises Undecided if z3 gives up.
    """
    problem = with_requirements(with_groups(problem))
    (own,), feasible = z3_values(problem), z3_feasible(problem)
    answer = outcome(lambda: solve(problem))
    if isinstance(answer, str):
        assert not patiently_possible(feasible)
        return Counter({"with no location": 1})
    ((_, value, locations),) = answer.optima
    assert not patiently_possible(z3.And(feasible, own < exact(value)))
    listed = [at(list(map(str, point))) for point in locations.points]
    assert all(patiently_possible(z3.And(feasible, own == exact(value), point)) for point in listed)
    more = patiently_possible(z3.And(feasible, own == exact(value), z3.Not(z3.Or(*listed, False))))
    assert more == (len(parts_of(locations)) > len(listed))
    return Counter({"agreed": 1})
