"""Known answers, and a plain model of the problem that uses none of exactloc's solving code."""

import json
import random
from fractions import Fraction
from itertools import combinations
from pathlib import Path

from exactloc import Point, Problem, problem_from_json
from exactloc.generators.problems import Kind, random_problem

DATA = Path(__file__).parents[1] / "data"


def known(name):
    return [json.loads(line) for line in (DATA / f"{name}.jsonl").read_text().splitlines()]


CASES = known("small")


def problem_of(case):
    return problem_from_json(json.dumps(case["problem"]))


def generated(count, seed="tests", **kind):
    return [random_problem(f"{seed}/{index}", Kind(**kind)) for index in range(count)]


def box(left, bottom, right, top):
    return [(left, bottom), (right, bottom), (right, top), (left, top)]


def fraction(value):
    return Fraction(int(value.numerator), int(value.denominator))


def plain_distance(distance, x, y):
    """For a ball, the least sum of factors that makes (x, y) out of two of its vertices."""
    if isinstance(distance, str):
        sizes = abs(x), abs(y)
        return {"squared": x * x + y * y, "rectilinear": sum(sizes), "chebyshev": max(sizes)}[
            distance
        ]
    factors = (
        ((x * d - y * c) / (a * d - b * c), (a * y - b * x) / (a * d - b * c))
        for (a, b), (c, d) in combinations(distance, 2)
        if a * d != b * c
    )
    return min(sum(pair) for pair in factors if min(pair) >= 0)


def plain_values(problem: Problem, point):
    """Equation 1, with one term for each inhabitant."""
    x, y = point
    scales = problem.scales or [1] * len(problem.sites)
    lengths = [
        scale * plain_distance(problem.distance, x - sx, y - sy)
        for (sx, sy), scale in zip(problem.sites, scales, strict=True)
    ]
    values = []
    for criterion in problem.criteria:
        people = problem.groups.get(criterion.group, problem.populations)
        distances = sorted(
            d for d, count in zip(lengths, people, strict=True) for _ in range(count)
        )
        weights = criterion.weights(len(distances))
        values.append(sum(w * d for w, d in zip(weights, distances, strict=True)))
    return tuple(values)


def dominates(one, other):
    return all(u <= v for u, v in zip(one, other, strict=True)) and one != other


def lattice(problem, steps=12):
    """The feasible points of a regular grid over the region."""
    left, bottom, right, top = problem.region.bounds
    points = (
        Point(left + (right - left) * i / steps, bottom + (top - bottom) * j / steps)
        for i in range(steps + 1)
        for j in range(steps + 1)
    )
    return [point for point in points if point in problem.region]


def uniform(count):
    r = random.Random(1)
    return [(r.randrange(10**6), r.randrange(10**6)) for _ in range(count)]
