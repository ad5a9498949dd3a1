"""Ties in doubles: none may prove a row better, and none may hide a row that is no worse."""

import pytest
from gmpy2 import mpq

from exactloc.geometry.kernel.box_index import as_double
from exactloc.pruning.proved.rounded_rows import RoundedRows

THIRD, HAIR, HUGE = mpq(1, 3), mpq(1, 10**30), mpq(10) ** 400

TIED_IN_DOUBLES = pytest.mark.parametrize(
    ("less", "more"),
    [(THIRD, THIRD), (THIRD, THIRD + HAIR), (HUGE, 2 * HUGE), (-1 / HUGE, 1 / HUGE)],
    ids=["equal", "a hair apart", "both overflow", "both underflow"],
)


@TIED_IN_DOUBLES
def test_a_row_that_is_not_below_is_never_said_to_be(less, more):
    assert as_double(less) == as_double(more)
    assert not RoundedRows([[mpq(0), more]]).one_is_surely_below([mpq(1), less])


@TIED_IN_DOUBLES
def test_a_row_that_is_at_most_the_values_is_never_missed(less, more):
    rows = RoundedRows([[mpq(2), less], [mpq(0), less]])
    assert rows.maybe_at_most([mpq(1), more]) == [1]


def test_one_row_must_be_below_in_every_place():
    rows = RoundedRows([[mpq(0), mpq(9)], [mpq(9), mpq(0)]])
    assert not rows.one_is_surely_below([mpq(5), mpq(5)])
    assert rows.one_is_surely_below([mpq(5), mpq(10)])
