"""Euclidean answers whose right grade is known, with no help from the grader's own enclosures."""

import random
from collections import Counter
from dataclasses import replace
from itertools import combinations
from operator import le

import mpmath
from gmpy2 import mpq
from moved import WAYS, moved

from exactloc import Point, PointSet, grade, solve
from exactloc.exact.surd import sqrt
from exactloc.generators.problems import Kind
from exactloc.geometry.kernel.primitives import midpoint, rounded_down, squared_distance
from exactloc.geometry.parts.kinds import Segment, corners_of
from exactloc.geometry.sets.pointset import parts_of

WORK = 150_000
ONE_DECIDES = ("center", "anticenter", "partial-center", "partial-anticenter")
WEBER = Kind(
    criteria=("weber",),
    max_criteria=1,
    max_sites=7,
    distance="euclidean",
    site_scales=True,
    region=False,
)


def tolerance_for(problem, r):
    left, bottom, right, top = problem.region.bounds
    return max(right - left, top - bottom) / 10 ** r.choice([2, 4, 6, 9])


def grades_of_moved_squares(problem):
    """Where one inhabitant decides each criterion, the squared problem has the same sets."""
    r, tally = random.Random(repr(problem)), Counter()
    truth, plain = solve(problem), problem.replace(distance="euclidean")
    tolerance, (dx, dy) = tolerance_for(problem, r), r.choice(WAYS)
    right = truth.pareto or truth.optima[0].locations

    def graded(locations):
        return grade(plain, locations, tolerance=tolerance, work_limit=WORK)

    half = graded(moved(right, dx * tolerance / 2, dy * tolerance / 2))
    assert half.passed or half.is_undecided, (tolerance, half)
    tally["undecided" if half.is_undecided else "passed"] += 1
    if truth.pareto is None:
        twice = graded(moved(right, 2 * dx * tolerance, 2 * dy * tolerance))
        assert not twice.passed, (tolerance, twice)
        tally["undecided" if twice.is_undecided else "failed"] += 1
    return tally


def grades_of_mutant_squares(problem):
    """The squared problem's answer, damaged in ways that must fail. With one inhabitant deciding,
    no value changes by more than the length of a step, and it is the root of the squared one."""
    r, tally = random.Random(repr(problem)), Counter()
    truth, plain = solve(problem), problem.replace(distance="euclidean")
    tolerance = tolerance_for(problem, r)
    if truth.pareto:
        mutants = mutants_of_a_pareto_set(truth.pareto, plain, tolerance, r)
    else:
        mutants = mutants_of_an_optimum(truth.optima[0], plain, tolerance, r)
    for name, answer, is_right in mutants:
        result = grade(plain, answer, tolerance=tolerance, work_limit=WORK)
        assert result.passed == is_right or result.is_undecided, (name, tolerance, result)
        tally[f"{name}: {verdict_of(result)}"] += 1
    return tally


def mutants_of_an_optimum(optimum, plain, tolerance, r):
    _, square, locations = optimum
    root = mpq(int(sqrt(abs(square)) * 1000 / tolerance), 1000) * tolerance
    value, way = (root if square > 0 else -root), r.choice([1, -1])
    yield "a value off by half", {"optima": [{"value": value + way * tolerance / 2}]}, True
    yield "a value off by twice", {"optima": [{"value": value + way * tolerance * 2}]}, False

    corners = corners_near(locations, tolerance)
    for one, other in combinations(corners, 2):
        if plain.values(midpoint(one, other))[0] > value + 2 * tolerance:
            yield "two optima joined", with_segment(locations, one, other), False
            break
    if any(squared_distance(corners[0], other) > 4 * tolerance**2 for other in corners):
        yield "one of several optima", corners[0], False


def mutants_of_a_pareto_set(pareto, plain, tolerance, r):
    corners = corners_near(pareto, tolerance)
    values = {corner: plain.values(corner) for corner in corners}
    left, bottom, right, top = plain.region.bounds

    def is_beaten(point):
        levels = [value - 3 * tolerance for value in plain.values(point)]
        return any(all(map(le, own, levels)) for own in values.values())

    vertices = [vertex for ring in plain.region.rings for vertex in ring]
    if beaten := list(filter(is_beaten, vertices)):
        points = (*pareto.points, r.choice(beaten))
        yield "a beaten point added", replace(pareto, points=points), False
    for one, other in combinations(corners, 2):
        if is_beaten(midpoint(one, other)):
            yield "a beaten chord added", with_segment(pareto, one, other), False
            break
    by_the_last = sorted(corners, key=lambda corner: values[corner][-1])
    loss = values[by_the_last[-1]][-1] - values[by_the_last[0]][-1]
    if loss > max(right - left, top - bottom) / 20:
        yield "one end of a Pareto set", by_the_last[-1], False


def corners_near(locations, tolerance):
    corners = (corner for part in parts_of(locations) for corner in corners_of(part))
    held = [corner for corner in dict.fromkeys(corners) if corner in locations]
    return [rounded_down(corner, tolerance / 1000) for corner in held]


def with_segment(locations, start, end):
    return replace(locations, segments=(*locations.segments, Segment(start, end)))


def verdict_of(result):
    return str(result).partition(".")[0].lower()


def weber_point(problem):
    """A site that outweighs the pulls on it; or else Newton's method, damped, in 80 digits."""
    with mpmath.workdps(80):
        sites = [mpmath.mpc(*(real(v) for v in site)) for site in problem.sites]
        scales = problem.scales or [1] * len(sites)
        masses = [real(m * s) for m, s in zip(problem.populations, scales, strict=True)]
        pairs = list(zip(sites, masses, strict=True))

        def slope(z):
            return sum(m * (z - p) / abs(z - p) for p, m in pairs if p != z)

        for exact, site in zip(problem.sites, sites, strict=True):
            if abs(slope(site)) <= sum(m for p, m in pairs if p == site) + mpmath.mpf(10) ** -70:
                return exact
        z = sum(m * p for p, m in pairs) / sum(masses)
        for digits in range(0, 60, 2):
            z = smoothed_minimum(pairs, z, max(abs(p - z) for p in sites) / 10**digits)
        return Point(*(mpq(int(mpmath.nint(v * 10**60)), 10**60) for v in (z.real, z.imag)))


def smoothed_minimum(pairs, z, hair):
    def value(z):
        return sum(m * mpmath.hypot(abs(z - p), hair) for p, m in pairs)

    for _ in range(40):
        rows = [(z - p, m, mpmath.hypot(abs(z - p), hair)) for p, m in pairs]
        slope = sum(m * v / d for v, m, d in rows)
        a = sum(m * (1 - abs(v) ** 2 / (2 * d * d)) / d for v, m, d in rows)
        b = -sum(m * v * v / (2 * d**3) for v, m, d in rows)
        step = (a * slope - b * slope.conjugate()) / (a * a - abs(b) ** 2)
        while value(z - step) > value(z):
            step /= 2
        z -= step
        if abs(step) < hair / 10:
            break
    return z


def real(value):
    return mpmath.mpf(int(value.numerator)) / int(value.denominator)


def grades_of_moved_weber(problem):
    """A point that is moved twice the tolerance may still pass, along a valley that is flat."""
    r, best = random.Random(repr(problem)), weber_point(problem)
    tolerance, (dx, dy) = tolerance_for(problem, r), r.choice(WAYS)

    def graded(steps):
        point = Point(best.x + steps * dx * tolerance, best.y + steps * dy * tolerance)
        options = {"tolerance": tolerance, "any_optimum": True, "work_limit": WORK}
        return grade(problem, PointSet((point,)), **options)

    half, twice = graded(mpq(1, 2)), graded(2)
    assert half.passed or half.is_undecided, (tolerance, half)
    return Counter(
        [
            "half: undecided" if half.is_undecided else "half: passed",
            f"twice: {verdict_of(twice)}",
        ]
    )
