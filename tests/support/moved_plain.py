"""Euclidean answers whose right grade is known, with no help from the grader's own enclosures."""

import random
from collections import Counter

import mpmath
from gmpy2 import mpq
from moved import WAYS, moved

from exactloc import Point, PointSet, grade, solve
from exactloc.generators.problems import Kind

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
            f"twice: {str(twice).split('.')[0].lower()}",
        ]
    )
