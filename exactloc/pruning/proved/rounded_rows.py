"""Rows of rationals, compared quickly in doubles. No allowance is needed, only this fact:

rounding keeps numbers in order or makes them equal, so if a ≤ b then round(a) ≤ round(b).

- So round(a) < round(b) proves that a < b. A tie in doubles proves nothing.
- And whatever has a ≤ b is among those with round(a) ≤ round(b), which may include a few more.
"""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from gmpy2 import mpq

from exactloc.geometry.kernel.box_index import as_double


class RoundedRows:
    """Each row has one value for each criterion.

    >>> rows = RoundedRows([[mpq(1), mpq(5)], [mpq(3), mpq(2)]])
    >>> rows.one_is_surely_below([mpq(3), mpq(5)]), rows.maybe_at_most([mpq(3), mpq(4)])
    (False, [1])
    """

    def __init__(self, rows: Iterable[Sequence[mpq]]) -> None:
        self._by_criterion = _columns(rows)

    def one_is_surely_below(self, values: Sequence[mpq]) -> bool:
        """True only if some row is strictly below the values in every place."""
        return bool((self._by_criterion < _columns([values])).all(axis=0).any())

    def maybe_at_most(self, values: Sequence[mpq]) -> list[int]:
        """The indices of every row that is nowhere above the values, and perhaps of others."""
        is_possible = (self._by_criterion <= _columns([values])).all(axis=0)
        indices: list[int] = is_possible.nonzero()[0].tolist()
        return indices


def _columns(rows: Iterable[Sequence[mpq]]) -> Any:
    """The rows in doubles, turned so that each is a column, which is quicker to search."""
    return np.ascontiguousarray(np.array([list(map(as_double, row)) for row in rows]).T)
