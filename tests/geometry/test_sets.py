import pytest
from gmpy2 import mpq
from helpers import box

from exactloc import Area, Point, PointSet, Segment, number, sqrt
from exactloc.exact.interval import Interval
from exactloc.geometry.kernel.form import Form
from exactloc.geometry.parts.kinds import Band
from exactloc.geometry.sets.canonical import union
from exactloc.geometry.sets.pointset import differences

OPEN, TINY = (False, False), mpq(1, 10**30)


def at(x, y):
    return Point(number(x), number(y))


def area(*corners, band=None):
    return Area((tuple(at(*p) for p in box(*corners)),), band)


def ring_about(x, y, low, high, closed=(True, True)):
    return Band(0, Form.distance_from(at(x, y)), Interval(number(low), number(high), closed))


def test_collinear_segments_merge_only_through_a_point_that_is_held():
    halves = [Segment(at(1, 1), at(0, 0), OPEN), Segment(at(1, 1), at(sqrt(5), sqrt(5)), OPEN)]
    assert len(union(halves).segments) == 2
    whole = (Segment(at(0, 0), at(sqrt(5), sqrt(5)), OPEN),)
    assert vars(union([*halves, at(1, 1)])) == vars(PointSet(segments=whole))
    assert whole[0] in union([*halves, Segment(at(0, 2), at(2, 0))]).segments


def test_segments_are_clipped_to_the_outside_of_areas():
    parts = [area(0, 0, 1, 2), area(1, 0, 2, 2), Segment(at(-1, 1), at(3, 1), OPEN), at(2, 2)]
    left = Segment(at(-1, 1), at(0, 1), (False, True)), Segment(at(2, 1), at(3, 1), (True, False))
    expected = PointSet(segments=left, areas=(area(0, 0, 2, 2),))
    assert vars(union([*parts, Segment(at(0, 0), at(2, 0))])) == vars(expected)


def test_membership_is_exact_across_fields():
    circle = PointSet(areas=(area(0, 0, 3, 3, band=ring_about(0, 0, 5, 5)),))
    assert (sqrt(2), sqrt(3)) in circle
    assert (sqrt(2), sqrt(3) + TINY) not in circle


def test_bands_are_equal_as_point_sets_however_they_are_cut():
    whole = PointSet(areas=(area(-3, -3, 3, 3, band=ring_about(0, 0, 1, "2+sqrt(2)")),))
    parts = [
        area(-2, -2, 0, 2, band=ring_about(0, 0, 1, "2+sqrt(2)")),
        area(0, -5, 5, 5, band=ring_about(0, 0, 1, 2, (True, False))),
        area(0, -2, 2, 2, band=ring_about(0, 0, 2, "2+sqrt(2)")),
    ]
    assert whole == PointSet(areas=tuple(parts))
    assert PointSet(areas=(area(0, 0, 1, 1, band=ring_about(0, 0, 0, 2)),)) == union(
        [area(0, 0, 1, 1)]
    )


@pytest.mark.parametrize(
    "band",
    [
        ring_about(0, 0, 1, 3, (True, False)),
        ring_about(0, 0, 1 + TINY, 3),
        ring_about(TINY, 0, 1, 3),
    ],
)
def test_the_least_change_to_a_band_is_seen(band):
    one = PointSet(areas=(area(-3, -3, 3, 3, band=ring_about(0, 0, 1, 3)),))
    other = PointSet(areas=(area(-3, -3, 3, 3, band=band),))
    witness = next(differences(one, other))
    assert (witness in one) != (witness in other)


def test_a_sliver_missing_from_an_area_is_seen():
    gappy = PointSet(areas=(area(0, 0, 1, 2), area(1 + TINY, 0, 2, 2)))
    assert gappy != PointSet(areas=(area(0, 0, 2, 2),))
