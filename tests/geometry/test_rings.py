"""A point in a ring, against GEOS, which is exact on small whole numbers."""

import random

import pytest
import shapely
from gmpy2 import mpq

from exactloc import Point, sqrt
from exactloc.geometry.kernel.rings import ManyPoints, Where, locate


def ring(*points):
    return tuple(Point(mpq(x), mpq(y)) for x, y in points)


def both_ways(rings, points):
    """What `locate` says, once the batch form is seen to say the same."""
    singly, held = [locate(rings, point) for point in points], ManyPoints(points).held_by(rings)
    assert [held.get(index, Where.OUTSIDE) for index in range(len(points))] == singly
    return singly


CASTLE = ring((0, 0), (8, 0), (9, 2), (8, 4), (7, 2), (6, 4), (5, 2), (3, 2), (2, 4), (0, 4))


@pytest.mark.parametrize(
    ("point", "where"),
    [
        pytest.param((1, 2), Where.INSIDE, id="level with an edge, a valley and a passing vertex"),
        pytest.param((-1, 2), Where.OUTSIDE, id="the same from outside"),
        pytest.param((4, 4), Where.OUTSIDE, id="level with two peaks"),
        pytest.param((-1, 0), Where.OUTSIDE, id="in line with the bottom"),
        pytest.param((4, 2), Where.ON, id="on a level edge"),
        pytest.param((0, 1), Where.ON, id="on an upright edge"),
        pytest.param((6, 4), Where.ON, id="at a peak"),
        pytest.param((7, 2), Where.ON, id="at a valley"),
    ],
)
def test_degeneracies(point, where):
    assert both_ways([CASTLE], ring(point)) == both_ways([CASTLE[::-1]], ring(point)) == [where]


def test_rings_of_no_area_hold_only_themselves():
    rings = [ring((1, 1)), ring((3, 3), (5, 5))]
    found = both_ways(rings, ring((1, 1), (0, 1), (4, 4), (3, 4), (6, 6)))
    assert found == [Where.ON, Where.OUTSIDE, Where.ON, Where.OUTSIDE, Where.OUTSIDE]


def test_an_irrational_point():
    triangle, root, hair = ring((0, 0), (3, 0), (0, 3)), sqrt(2), mpq(1, 10**40)
    found = [locate([triangle], Point(root, 3 - root + shift)) for shift in (-hair, 0, hair)]
    assert found == [Where.INSIDE, Where.ON, Where.OUTSIDE]


def test_winding_numbers_have_signs_and_add_up():
    square, points = ring((0, 0), (4, 0), (4, 4), (0, 4)), ManyPoints(ring((1, 1), (0, 1), (9, 1)))
    assert points.windings([square, square]) == ({1}, {0: 2})
    assert points.windings([square[::-1]]) == ({1}, {0: -1})


@pytest.mark.parametrize("seed", range(10))
def test_every_point_of_a_grid(seed):
    r = random.Random(seed)
    outline = shapely.Polygon()
    while outline.is_empty or not outline.is_valid:
        corners = [(r.randint(0, 6), r.randint(0, 6)) for _ in range(7)]
        outline = shapely.Polygon(corners)
    grid = [(x, y) for x in range(-1, 8) for y in range(-1, 8)]
    found = both_ways([ring(*corners)], ring(*grid))
    assert [w is Where.INSIDE for w in found] == list(shapely.contains_xy(outline, grid))
    assert [w is Where.ON for w in found] == list(shapely.intersects_xy(outline.boundary, grid))
