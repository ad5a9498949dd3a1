"""Sites and weights that break iterative solvers for plain Euclidean distance.

Each trap changes some sites that were made at any scale, and keeps their coordinates doubles.
"""

import math
from typing import TypeAlias

from gmpy2 import mpq

from exactloc.exact.surd import ZERO
from exactloc.generators.shapes import Pick, one_of
from exactloc.geometry.kernel.primitives import Point, Vertex

Weighted: TypeAlias = tuple[list[Vertex], list[int]]


def trap(pick: Pick, sites: list[Vertex]) -> Weighted:
    traps = [start_on_a_site, one_dominant_weight, at_or_near_a_site, nearly_collinear]
    return one_of(pick, traps)(pick, sites)


def start_on_a_site(pick: Pick, sites: list[Vertex]) -> Weighted:
    """The first site is the centre of gravity, where Weiszfeld's method starts and divides by 0."""
    if len(sites) < 3:
        return sites, [1] * len(sites)
    first, *others, _ = sites
    weights = [pick(1, 3) if pick(0, 1) else 1 for _ in others]
    last = (
        first[axis]
        - sum((w * (p[axis] - first[axis]) for p, w in zip(others, weights, strict=True)), ZERO)
        for axis in (0, 1)
    )
    return [first, *others, _in_doubles(*last)], [1, *weights, 1]


def one_dominant_weight(pick: Pick, sites: list[Vertex]) -> Weighted:
    """As much as all the others together, or far more."""
    others = [pick(1, 3) for _ in sites[1:]]
    return sites, [max(sum(others), 1) * one_of(pick, [1, 2, 10**6]), *others]


def at_or_near_a_site(pick: Pick, sites: list[Vertex]) -> Weighted:
    """The first site's weight is just above the others' pull on it, or just below."""
    unit, (x, y) = one_of(pick, [1, 10, 1_000, 10**6]), sites[0]
    offsets = [complex(site.x - x, site.y - y) for site in sites[1:]]
    pull = unit * abs(sum(offset / abs(offset) for offset in offsets if offset))
    return sites, [max(math.floor(pull) + pick(0, 1), 1), *[unit] * len(offsets)]


def nearly_collinear(pick: Pick, sites: list[Vertex]) -> Weighted:
    """The shape is pressed almost flat, so the optimum lies in a long and narrow valley."""
    flat, (_, y) = 2 ** pick(4, 20), sites[0]
    return [_in_doubles(site.x, y + (site.y - y) / flat) for site in sites], [1] * len(sites)


def _in_doubles(x: mpq, y: mpq) -> Vertex:
    return Point(mpq(float(x)), mpq(float(y)))
