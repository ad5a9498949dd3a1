"""Buffers, against exact distances worked out here."""

import pytest
import shapely
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

from exactloc import InputError, LimitError, Region
from exactloc.geometry.approximate import widening
from exactloc.geometry.kernel.primitives import Box, Point, along, squared_distance
from exactloc.geometry.kernel.rings import edges
from exactloc.geometry.sets import buffers
from exactloc.geometry.sets.buffers import holds_buffer, pieces_in, without_buffer

SQUARE = Region([(0, 0), (100, 0), (100, 100), (0, 100)])


def line(*points):
    return tuple(Point(mpq(x), mpq(y)) for x, y in points)


def squared_gap(point, segments):
    def foot(p, q):
        ahead = (point.x - p.x) * (q.x - p.x) + (point.y - p.y) * (q.y - p.y)
        return along(p, q, min(max(ahead / (squared_distance(p, q) or 1), 0), 1))

    return min(squared_distance(point, foot(p, q)) for p, q in segments)


coordinates = st.fractions(-20, 120, max_denominator=7)
lines = st.lists(st.tuples(coordinates, coordinates), min_size=1, max_size=4)


@settings(max_examples=25)
@given(st.lists(lines, min_size=1, max_size=3), st.fractions("1/7", 12, max_denominator=7))
def test_what_is_left_is_the_distance_away_and_at_most_a_hundredth_more(drawn, distance):
    assert_is_a_tight_buffer([line(*points) for points in drawn], mpq(distance))


@settings(max_examples=10)
@given(st.lists(lines, min_size=2, max_size=3), st.fractions(1, 12, max_denominator=7))
def test_so_it_is_when_the_work_is_done_in_pieces(drawn, distance):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(widening, "_SEGMENTS_AT_ONCE", 1)
        patch.setattr(buffers, "_SIDES_THINNED_AT_ONCE", 2)
        patch.setattr(buffers, "_SEGMENTS_IN_A_TREE", 2)
        assert_is_a_tight_buffer([line(*points) for points in drawn], mpq(distance))


def assert_is_a_tight_buffer(shapes, distance):
    segments = [pair for s in shapes for pair in zip(s, s[1:] or s, strict=False)]
    rest = without_buffer(SQUARE, shapes, distance)
    for p, q in edges(rest.rings):
        for point in (p, along(p, q, mpq(1, 2))):
            assert squared_gap(point, segments) >= distance**2
            if all(0 < value < 100 for value in point):
                assert squared_gap(point, segments) <= (distance * mpq(101, 100)) ** 2
    for vertex in (vertex for shape in shapes for vertex in shape):
        assert vertex not in rest
        assert squared_gap(vertex, edges(rest.rings)) >= distance**2


def test_a_closed_line_leaves_the_land_within_it():
    rest = without_buffer(SQUARE, [line((20, 20), (80, 20), (50, 80), (20, 20))], mpq(5))
    assert len(rest.polygons) == 2 and (50, 40) in rest


def test_a_loop_far_smaller_than_the_distance_is_not_lost():
    speck = line((50, 50), ("50.001", 50), (50, "50.001"), (50, 50))
    assert (50, "59.999") not in without_buffer(SQUARE, [speck], mpq(10))


def test_a_line_of_any_length_is_cut_to_the_region():
    rest = without_buffer(SQUARE, [line((-(10**40), -3), (10**40, -3))], mpq(5))
    assert 2 <= rest.bounds.bottom <= mpq(205, 100)


def test_a_line_that_leaves_a_box_and_returns_is_two_pieces():
    box, hook = Box.around(line((0, 0), (4, 4))), line((1, 1), (9, 1), (9, 3), (1, 3))
    assert list(pieces_in(box, hook)) == [line((1, 1), (4, 1)), line((4, 3), (1, 3))]


RING = [(-1000, -1000), (1000, -1000), (1000, 1000), (-1000, 1000)]


@pytest.mark.parametrize(
    ("rings", "shape", "holds"),
    [
        ([RING], [(0, 0), (890, 0)], True),
        ([RING], [(0, 0), (901, 0)], False),  # too near a side
        ([RING], [(0, 0), (5000, 0)], False),  # through a side, with every end far from the other
        ([RING], [(5000, 0)], False),
        ([RING[::-1]], [(0, 0)], False),
        ([RING, [(0, 99), (-9, 300), (9, 300)]], [(-500, 0), (500, 0)], False),  # a hole's corner
    ],
)
def test_the_check_passes_only_a_polygon_that_holds_the_buffer(rings, shape, holds):
    assert holds_buffer(rings, [shape], 100) == holds


def test_the_check_sees_the_segments_of_every_tree(monkeypatch):
    monkeypatch.setattr(buffers, "_SEGMENTS_IN_A_TREE", 1)
    assert not holds_buffer([RING], [[(0, 0), (9, 0), (901, 0)]], 100)


@pytest.mark.parametrize(
    "shapes",
    [
        [line((x, y)) for x in range(5, 100, 5) for y in range(5, 100, 5)],
        [line(*ends) for k in range(100) for ends in (((k, 0), (k, 99)), ((0, k), (99, k)))],
    ],
    ids=["points", "a grid of lines"],
)
def test_too_long_an_outline_is_refused_long_before_it_is_whole(monkeypatch, shapes):
    lengths = []

    def union(*halves):
        lengths.append(shapely.get_num_coordinates(whole := shapely.union_all(halves)))
        return whole

    monkeypatch.setattr(buffers, "MAX_VERTICES", 500)
    monkeypatch.setattr(widening, "_SEGMENTS_AT_ONCE", 4)
    monkeypatch.setattr(shapely, "union", union)
    with pytest.raises(LimitError, match="its buffer"):
        without_buffer(SQUARE, shapes, mpq(1, 10))
    assert 500 < max(lengths) < 1500  # of over 10,000


def test_a_proposal_that_is_too_narrow_is_refused(monkeypatch):
    monkeypatch.setattr(buffers, "_RADIUS", 1.004)
    with pytest.raises(InputError, match="could not be proved"):
        without_buffer(SQUARE, [line((50, 50))], mpq(10))


@pytest.mark.parametrize(("distance", "message"), [(99, "whole region"), ("1e-9", "too small")])
def test_extreme_distances(distance, message):
    with pytest.raises(InputError, match=message):
        without_buffer(SQUARE, [line((50, 50))], mpq(distance))
