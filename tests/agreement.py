"""Comparisons between independent methods on one problem. Each raises if they disagree.

The suite runs them on a few seeded problems, and `soak.py` on thousands.
"""

import random
from dataclasses import replace
from itertools import product

from gmpy2 import mpq
from helpers import dominates, plain_values

from exactloc import Oracle, Point, solve, subdivide
from exactloc.exact.surd import between, is_simple
from exactloc.geometry.canonical import supporting_line
from exactloc.geometry.contour import Contour
from exactloc.geometry.primitives import midpoint
from exactloc.geometry.rings import edges
from exactloc.solvers.algorithm3 import algorithm3, applies, descent_paths
from exactloc.solvers.local_test import classify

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
            for level in band.values[:2] if band else ():
                for point in Contour.of(band.form, level).crossings(Contour.through(p, q)):
                    yield from around(point)


def checked_verdict(oracle, problem, point):
    """The oracle's verdict, once plain evaluation has confirmed its witness."""
    verdict = oracle.check(point)
    if witness := verdict.dominated_by:
        better, worse = plain_values(problem, witness), plain_values(problem, verdict.at)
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
