"""Long rings take a short cut through the overlay, which must change nothing."""

import math
import random

import pytest
from gmpy2 import mpq

from exactloc import InputError, Point, Region
from exactloc.geometry.kernel.affine import Affine
from exactloc.geometry.kernel.primitives import Box, sides
from exactloc.geometry.kernel.rings import clipped, cut_all
from exactloc.geometry.planar.overlay import combine


def blob(r, size):
    """On so coarse a grid, rings often touch, overlap, double back and cross."""
    x, y, count, radius = r.randint(-12, 12), r.randint(-12, 12), r.randint(3, 40), r.choice(size)
    polar = ((radius * r.uniform(0.8, 1), math.tau * k / count) for k in range(count))
    ring = [
        Point(mpq(x + round(d * math.cos(a))), mpq(y + round(d * math.sin(a)))) for d, a in polar
    ]
    start = r.randrange(count)
    return tuple(ring[start:] + ring[:start])[:: r.choice([1, -1])]


def region_or_refusal(shape):
    try:
        return Region(shape)
    except InputError as error:
        return str(error).split(" ")[:3]


@pytest.mark.parametrize("seed", range(60))
def test_chains_change_no_overlay_and_no_refusal(monkeypatch, seed):
    r = random.Random(seed)
    layers = [[blob(r, [2, 6, 25, 60]) for _ in range(r.randint(1, 3))] for _ in range(2)]
    if seed % 3 == 0:
        layers[0].append(layers[0][0][::-1])
    shape = [[blob(r, [60]), blob(r, [5, 25])], [blob(r, [9, 30])]]
    results = []
    for few in (0, 10**9):
        monkeypatch.setattr("exactloc.geometry.planar.chains.FEW_VERTICES", few)
        rules = (bool, lambda windings: windings.get(0, 0) > windings.get(1, 0))
        results.append([*(combine(layers, rule) for rule in rules), region_or_refusal(shape)])
    assert results[0] == results[1]


def test_a_crossing_that_doubles_cannot_see():
    coast = [(x, x % 2) for x in range(500)]
    for hair, is_valid in ((mpq(1, 10**30), True), (mpq(-1, 10**30), False)):
        found = region_or_refusal([*coast, (499, 9), (251, 1 + hair), (0, 9)])
        assert isinstance(found, Region) == is_valid


@pytest.mark.parametrize("seed", range(20))
def test_clipping_is_cutting_by_each_side(seed):
    r = random.Random(seed)
    box = Box(*map(mpq, (r.randint(-9, 0), r.randint(-9, 0), r.randint(1, 9), r.randint(1, 9))))
    rings = expected = [blob(r, [3, 9, 20]) for _ in range(5)]
    for p, q in sides(box.corners()):
        expected = cut_all(expected, Affine.right_of(p, q))
    assert clipped(rings, box) == expected
