"""Intervals of exact numbers, each end open or closed."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from exactloc.exact.surd import Number


class Interval(NamedTuple):
    """The numbers from `low` to `high`; `closed` says which ends belong."""

    low: Number
    high: Number
    closed: tuple[bool, bool] = (True, True)

    def holds(self, value: Number) -> bool:
        above = self.low <= value if self.closed[0] else self.low < value
        return above and (value <= self.high if self.closed[1] else value < self.high)

    def meet(self, other: Interval) -> Interval | None:
        """The common part, if there is one."""
        if self == other and self.low < self.high:
            return self
        low, high = max(self.low, other.low), min(self.high, other.high)
        if low > high:
            return None
        closed = self.holds(low) and other.holds(low), self.holds(high) and other.holds(high)
        return Interval(low, high, closed) if low < high or closed[0] else None


def merged(intervals: Iterable[Interval]) -> list[Interval]:
    """The union as the fewest intervals, rising. Two join only through a number that one holds."""
    union: list[Interval] = []
    for part in sorted(intervals, key=lambda part: (part.low, not part.closed[0])):
        if not union or _have_a_gap(union[-1], part):
            union.append(part)
        elif _ends_later(part, union[-1]):
            last = union[-1]
            union[-1] = Interval(last.low, part.high, (last.closed[0], part.closed[1]))
    return union


def _have_a_gap(earlier: Interval, later: Interval) -> bool:
    if earlier.high == later.low:
        return not (earlier.closed[1] or later.closed[0])
    return earlier.high < later.low


def _ends_later(one: Interval, other: Interval) -> bool:
    if one.high == other.high:
        return one.closed[1] and not other.closed[1]
    return one.high > other.high


def distinct(values: Iterable[Number]) -> list[Number]:
    """The values in rising order, each once. It needs no hash, which nested surds lack."""
    ordered = sorted(values)
    return [value for i, value in enumerate(ordered) if i == 0 or value != ordered[i - 1]]
