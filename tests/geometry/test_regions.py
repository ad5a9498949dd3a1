from itertools import product

import pytest
from gmpy2 import mpq
from helpers import box, uniform
from hypothesis import given
from hypothesis import strategies as st

from exactloc import InputError, Region
from exactloc.testing import regions


def test_winding_closing_repeats_and_heights_do_not_matter():
    untidy = [(0, 4, 9), (4, 4, 9), (4, 4, 9), (4, 2, 9), (4, 0, 9), (0, 0, 9), (0, 4, 9)]
    assert Region(untidy).polygons == ((tuple(box(0, 0, 4, 4)),),)


def test_an_island_in_a_lake():
    region = Region([[box(0, 0, 9, 9), box(1, 1, 8, 8)], [box(3, 3, 6, 6)]])
    assert region.area == 81 - 49 + 9
    assert [(x, 4) in region for x in range(7)] == [True, True, False, True, True, True, True]


def test_parts_that_touch_at_a_point_stay_apart():
    assert len(Region([[box(0, 0, 1, 1)], [box(1, 1, 2, 2)]]).polygons) == 2


def test_a_ring_that_touches_itself_is_a_ring_and_a_hole():
    pinched = Region([(0, 0), (2, 0), (1, 1), (3, 1), (2, 0), (4, 0), (4, 4), (0, 4)])
    assert pinched == Region([box(0, 0, 4, 4), [(2, 0), (1, 1), (3, 1)]])
    assert len(pinched.rings) == 2


@given(st.sets(st.tuples(st.integers(0, 4), st.integers(0, 4)), min_size=1))
def test_a_union_of_tiles_holds_just_those_tiles(tiles):
    region = Region([[box(i, j, i + 1, j + 1)] for i, j in tiles])
    assert region.area == len(tiles)
    assert Region(region.polygons) == region
    for x, y in product([mpq(k, 2) for k in range(11)], repeat=2):
        assert ((x, y) in region) == any(i <= x <= i + 1 and j <= y <= j + 1 for i, j in tiles)


@given(regions(), regions())
def test_union_and_difference_add_up(one, other):
    both = Region([*one.polygons, *other.polygons])
    if both == other:
        with pytest.raises(InputError, match="cover the whole region"):
            one.without(other)
    else:
        assert one.without(other).area == both.area - other.area


@pytest.mark.parametrize(
    ("shape", "message"),
    [
        ([(0, 0), (2, 2), (2, 0), (0, 2)], r"crosses itself at \(1, 1\)"),
        ([(0, 0), (1, 1), (2, 2), (2, 0), (1, 1), (0, 2)], r"crosses itself at \(1, 1\)"),
        (box(0, 0, 1, 1) * 2, "crosses itself"),
        ([(0, 0), (1, 1), (2, 2)], "zero area"),
        ([(0, 0), (2, 0), (5, 0), (2, 0), (0, 2)], r"zero area from \(2, 0\) to \(5, 0\)"),
        ([box(0, 0, 4, 4), box(0, 0, 4, 4)], "zero area"),
        ([box(0, 0, 4, 4), box(3, 1, 5, 2)], r"outer ring crosses hole 1 at \(4, [12]\)"),
        ([box(0, 0, 4, 4), box(5, 5, 6, 6)], "hole 1 crosses or lies outside"),
        ([box(0, 0, 9, 9), box(1, 1, 4, 4), box(2, 2, 3, 3)], "hole 1 overlaps hole 2"),
        ([box(0, 0, 9, 9), box(1, 1, 4, 4), box(3, 3, 5, 5)], "hole 1 crosses hole 2"),
        ([], "zero area"),
        ({"type": "Polygone", "coordinates": []}, "did you mean 'Polygon'"),
        ([(0, 0), (1, "x"), (2, 0)], "vertex 2 of the outer ring: 'x' is not a number"),
    ],
)
def test_a_bad_region_is_refused_with_its_place(shape, message):
    with pytest.raises(InputError, match=message):
        Region(shape)


def test_a_scribble_is_refused_at_its_first_crossing():
    with pytest.raises(InputError, match="crosses itself"):
        Region(uniform(5000))
