"""Comparisons between independent methods on one problem. Each raises if they disagree.

The suite runs them on a few seeded problems, and `soak.py` on thousands.
"""

import random
from dataclasses import replace
from functools import partial
from itertools import product

from gmpy2 import mpq
from helpers import dominates, plain_values

from exactloc import NotConvexError, Oracle, Point, solve, subdivide, to_json
from exactloc.boxes.budget import Budget
from exactloc.exact.surd import between, is_simple
from exactloc.geometry.kernel.contour import Contour
from exactloc.geometry.kernel.primitives import midpoint
from exactloc.geometry.kernel.rings import edges
from exactloc.geometry.parts.kinds import supporting_line
from exactloc.oracle.pruned import PrunedPieces
from exactloc.solvers.algorithm3.first_order import classify
from exactloc.solvers.algorithm3.steps import algorithm3, applies, descent_paths
from exactloc.solvers.dispatch import method_for, solve_by
from exactloc.solvers.pruned import PrunedMethod

HAIR = mpq(1, 10**24)


def around(point):
    """A point, and rational points a hair away from it on four sides."""
    yield point
    for dx, dy in product((-HAIR, HAIR), repeat=2):
        x, y = sorted([point.x, point.x + dx]), sorted([point.y, point.y + 3 * dy])
        yield Point(between(*x), between(*y))


def boundary_points(locations):
    """Points at, just inside and just outside every end and every side of every part."""
    for point in locations.points:
        yield from around(point)
        yield from (Point(point.x + d, point.y) for d in (-HAIR, HAIR))
        yield from (Point(point.x, point.y + d) for d in (-HAIR, HAIR))
    for segment in locations.segments:
        line = supporting_line(segment)
        low, high = line.position(segment.start), line.position(segment.end)
        yield from segment[:2]
        for end in (low, high):
            yield line.point_at(between(end - HAIR, end))
            yield line.point_at(between(end, end + HAIR))
        yield from around(line.point_at(between(low, high)))
    for rings, band in locations.areas:
        for p, q in edges(rings):
            yield from around(p)
            yield from around(midpoint(p, q))
            if band:
                yield from around_the_ends_of(band, Contour.through(p, q))


def around_the_ends_of(band, line):
    for level in band.values[:2]:
        for point in Contour.of(band.form, level).crossings(line):
            yield from around(point)


def checked_verdict(oracle, problem, point):
    """The oracle's verdict, once plain evaluation has confirmed its witness."""
    verdict = oracle.check(point)
    if witness := verdict.dominated_by:
        is_few = problem.inhabitants.unit == 1 and problem.inhabitants.total < 10**4
        values = partial(plain_values, problem) if is_few else problem.values
        better, worse = values(witness), values(verdict.at)
        assert witness in problem.region and dominates(better, worse)
        assert verdict.weakly_efficient != all(u < v for u, v in zip(better, worse, strict=True))
        assert all(map(is_simple, witness)) or any(not isinstance(v, mpq) for v in worse)
    return verdict


def oracle_agrees(problem, answer=None):
    """The dominance test agrees with the solver. Gives the number of points compared."""
    answer, oracle = answer or solve(problem, method="paper"), Oracle(problem)
    assert oracle.minima == tuple(optimum.value for optimum in answer.optima)
    sets = [answer.pareto, answer.weak_pareto, *(piece.locations for piece in answer.front or [])]
    points = {point for locations in sets if locations for point in boundary_points(locations)}
    vertices = subdivide(problem).vertices  # in case a whole part has been lost
    points.update(random.Random(0).sample(vertices, min(10, len(vertices))))
    for point in points:
        verdict = checked_verdict(oracle, problem, point)
        assert verdict.efficient == (point in answer.pareto), point
        if answer.weak_pareto is not None:
            assert verdict.weakly_efficient == (point in answer.weak_pareto), point
    return len(points)


def convex_methods_agree(problem):
    """The descent, Algorithms 2 and 3, the local test and the oracle, on a convex problem."""
    graph, answer = subdivide(problem), solve(problem, method="paper")
    local = classify([(graph, None)], len(problem.criteria))
    optimal = [optimum.locations for optimum in answer.optima]
    assert vars(local.strict) == vars(answer.pareto)
    for pair, path in local.paths.items():
        two = problem.replace(criteria=[problem.criteria[index] for index in pair])
        assert vars(path) == vars(solve(two, method="paper").pareto), pair
    if all(verdict.holds for verdict in answer.general_position.values()):
        assert applies(optimal, [graph])
    if applies(optimal, [graph]):
        assert descent_paths(graph, optimal) == local.paths
        assert len(optimal) == 2 or algorithm3(graph, optimal) == local
    return oracle_agrees(problem, replace(answer, weak_pareto=local.weak))


def stretched(problem, choose):
    """The problem, as it is or with coordinates beyond a double's range or precision."""
    scale = choose([1, 1, 1, 1, mpq(10) ** 400, mpq(10) ** -400, mpq(1, 3)])
    shift = choose([0, 0, 0, 10**30]) * scale
    site_scale = scale * choose([1] * 8 + [mpq(10) ** 25, mpq(10) ** -25])
    sites = [(x * site_scale + shift, y * site_scale - shift) for x, y in problem.sites]
    region = [
        [[(x * scale + shift, y * scale - shift) for x, y in ring] for ring in polygon]
        for polygon in problem.region.polygons
    ]
    return problem.replace(sites=sites, region=region)


def outcome(work):
    try:
        return work()
    except NotConvexError as error:
        return str(error).split(" ")[0]


def methods_agree(problem):
    """Both methods, just as users get them."""
    assert solve(problem, method="pruned") == solve(problem, method="paper")
    return 1


def pruning_agrees(problem):
    """The pruned method, forced into small boxes, gives what the paper's gives."""
    choose = random.Random(to_json(problem)).choice
    problem = stretched(problem, choose)
    budget = Budget(
        leaf_pairs=choose([1, 2, 4]) * len(problem.criteria),
        least_depth=choose([0, 2, 3]),
        patch_pairs=choose([0, 1, 28]),
    )
    paper = outcome(lambda: solve_by(method_for(problem, "paper"), problem, strict=True))
    pruned = outcome(lambda: solve_by(PrunedMethod(replace(budget)), problem, strict=True))
    assert pruned == paper
    points = subdivide(problem).vertices
    if not isinstance(paper, str):
        assert (pruned.paths, pruned.triples) == (paper.paths, paper.triples)
        for name, verdict in pruned.general_position.items():
            assert verdict.holds in (None, paper.general_position[name].holds)
        sets = [
            [answer.pareto, *(o.locations for o in answer.optima)] for answer in (paper, pruned)
        ]
        for one, other in zip(*sets, strict=True):
            if one:
                assert any(area.band for area in one.areas) or vars(one) == vars(other)
                points += [*one.points, *(end for s in one.segments for end in s[:2])] * 9
    whole, searching = Oracle(problem, method="paper"), Oracle(problem, method="pruned")
    searching._tiles = PrunedPieces(problem, budget)
    point = choose(points)
    expected, found = (checked_verdict(oracle, problem, point) for oracle in (whole, searching))
    assert replace(found, dominated_by=None) == replace(expected, dominated_by=None)
    return 1
