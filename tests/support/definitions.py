"""Equation 1, feasibility and the units of an enclosure's aims, written out from their definitions.

A distance is any function of a site and a point. With an exact one, every value is exact. With a
rounded one, values that are within `noise` of each other count as equal.
"""

import math
from functools import cache
from itertools import accumulate, pairwise

from gmpy2 import mpq
from helpers import plain_distance

from exactloc.exact.surd import sqrt
from exactloc.geometry.kernel.rings import contains


def exact_distance(problem):
    """A Euclidean one is a surd, so it suits only criteria that have a single weight."""

    def distance(site, point):
        x, y = point.x - site.x, point.y - site.y
        if problem.distance == "euclidean":
            return sqrt(x * x + y * y)
        return plain_distance(problem.distance, x, y)

    return distance


def amount_of(criterion, total, is_whole):
    """Its parameter, with a percentage worked out."""
    if not criterion.parameters:
        return 0
    (amount,) = criterion.parameters
    if not criterion.is_percentage:
        return amount
    if criterion.name in ("cent-dian", "anticenter-maxian"):
        return amount / 100
    amount = amount * total / 100
    if not is_whole:
        return amount
    return math.ceil(amount) if criterion.name.endswith("k-centrum") else math.floor(amount)


def pull_and_push(criterion, masses):
    """A function of t: the sums of the sizes of the positive weights, and of the negative ones,
    that the nearest t of the mass has."""
    if criterion.name == "weights":
        pulls = [0, *accumulate(max(weight, 0) for weight in criterion.parameters)]
        pushes = [0, *accumulate(max(-weight, 0) for weight in criterion.parameters)]
        return lambda t: (pulls[int(t)], pushes[int(t)])

    total, is_whole = sum(masses), all(mass.denominator == 1 for mass in masses)
    p = amount_of(criterion, total, is_whole)

    def farthest(t, ignored=0):
        return 1 if total - t <= ignored else 0

    def nearest(t, ignored=0):
        return 1 if t > ignored else 0

    def middle(t):
        return min(max(t - p, 0), total - 2 * p)

    def differences(t):
        below = min(t, total // 2 if is_whole else total / 2)
        return below * (total - below) - t * (total - t), below * (total - below)

    def extremes(t):
        if is_whole and total == 2 * p + 1:  # one inhabitant is both
            return 0, 0
        return farthest(t, p), nearest(t, p)

    return {
        "weber": lambda t: (t, 0),
        "center": lambda t: (farthest(t), 0),
        "k-centrum": lambda t: (max(t + p - total, 0), 0),
        "cent-dian": lambda t: (p * t + (1 - p) * farthest(t), 0),
        "partial-center": lambda t: (farthest(t, p), 0),
        "trimmed-mean": lambda t: (middle(t), 0),
        "anti-weber": lambda t: (0, t),
        "anticenter": lambda t: (0, nearest(t)),
        "anti-k-centrum": lambda t: (0, min(t, p)),
        "anticenter-maxian": lambda t: (0, p * t + (1 - p) * nearest(t)),
        "partial-anticenter": lambda t: (0, nearest(t, p)),
        "anti-trimmed-mean": lambda t: (0, middle(t)),
        "mean-difference": differences,
        "range": extremes,
        "trimmed-range": extremes,
    }[criterion.name]


class Formula:
    """One criterion, as a function of every site's scaled distance."""

    def __init__(self, problem, criterion, from_corners, roundoff):
        self._masses = list(map(mpq, problem.groups.get(criterion.group, problem.populations)))
        self._sites = [index for index, mass in enumerate(self._masses) if mass]
        self._sums = pull_and_push(criterion, self._masses)
        self._shares = cache(self._shares_in)
        self.total_size = mpq(sum(self._sums(sum(self._masses))))
        """W."""
        farthest = max(lengths[site] for lengths in from_corners for site in self._sites)
        self.unit = self.total_size * farthest
        """W·D."""
        self.noise = self.unit * roundoff if roundoff else 0

    def _shares_in(self, order):
        """Each site that has some weight, with the sum of its weights and that of their sizes."""
        sums = map(self._sums, [0, *accumulate(self._masses[site] for site in order)])
        shares = []
        for site, (before, after) in zip(order, pairwise(sums), strict=True):
            pull, push = after[0] - before[0], after[1] - before[1]
            if pull or push:
                shares.append((site, mpq(pull - push), mpq(pull + push)))
        return shares

    def _shares_at(self, lengths):
        return self._shares(tuple(sorted(self._sites, key=lengths.__getitem__)))

    def value(self, lengths):
        return sum((lengths[site] * share for site, share, _ in self._shares_at(lengths)), mpq(0))

    def size(self, lengths):
        """S, with no floor under it."""
        return sum((lengths[site] * size for site, _, size in self._shares_at(lengths)), mpq(0))


class Definition:
    """`roundoff` is more than the distance's relative error, and 0 if it is exact."""

    def __init__(self, problem, distance, roundoff=0):
        self.problem, self._distance, self._rings = problem, distance, problem.region.rings
        self._scales = problem.scales or [1] * len(problem.sites)
        self.lengths, self.values = cache(self._lengths), cache(self._values)
        to_corner = getattr(distance, "for_the_span", distance)
        corners = [self._lengths(corner, to_corner) for corner in problem.region.bounds.corners()]
        self.criteria = [Formula(problem, own, corners, roundoff) for own in problem.criteria]
        self._required = [
            (Formula(problem, own, corners, roundoff), at_most)
            for own, at_most in problem.requirements
        ]
        self.counted = [q for q, own in enumerate(self.criteria) if own.total_size]
        """The criteria that are not set aside."""

    def _lengths(self, point, distance=None):
        pairs = zip(self.problem.sites, self._scales, strict=True)
        return [(distance or self._distance)(site, point) * scale for site, scale in pairs]

    def _values(self, point):
        lengths = self.lengths(point)
        return tuple(own.value(lengths) for own in self.criteria)

    def is_in_the_region(self, point):
        return self.problem.is_on_the_plane or contains(self._rings, point)

    def excesses(self, point):
        """For each requirement that the point fails: by how much, and its W·D."""
        for own, at_most in self._required:
            if (excess := own.value(self.lengths(point)) - at_most) > own.noise:
                yield excess, own.unit

    def is_feasible(self, point):
        return self.is_in_the_region(point) and not any(self.excesses(point))
