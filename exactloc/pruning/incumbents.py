"""Feasible points found along the way, against which boxes are discarded."""

from bisect import bisect_left
from collections.abc import Sequence

import numpy as np


class Incumbents:
    """Upper bounds on the values of one or two criteria at feasible points."""

    def __init__(self) -> None:
        self._firsts: list[float] = []  # a staircase: the firsts rise and the lasts fall
        self._lasts: list[float] = []

    def add(self, values: Sequence[float]) -> None:
        if self.beat(values):
            return
        start = end = bisect_left(self._firsts, values[0])
        while end < len(self._lasts) and self._lasts[end] >= values[-1]:
            end += 1
        if start == 0 or values[-1] < self._lasts[start - 1]:
            self._firsts[start:end], self._lasts[start:end] = [values[0]], [values[-1]]

    def beat(self, floors: Sequence[float]) -> bool:
        """Whether one point is strictly below these lower bounds, so that ties always survive."""
        index = bisect_left(self._firsts, floors[0])
        return index > 0 and self._lasts[index - 1] < floors[-1]


class ManyIncumbents:
    """The same for any number of criteria, with a column for each point."""

    def __init__(self, criteria: int) -> None:
        self._values = np.empty((criteria, 0))

    def add(self, values: Sequence[float]) -> None:
        if not self.beat(values):
            column = np.array(values)[:, None]
            useful = (self._values < column).any(axis=0)
            self._values = np.hstack([self._values[:, useful], column])

    def beat(self, floors: Sequence[float]) -> bool:
        return bool((self._values < np.array(floors)[:, None]).all(axis=0).any())


class FeasibleIncumbent:
    """An upper bound on the first criterion at a point that surely keeps the others in bounds."""

    def __init__(self, bounds: Sequence[float]) -> None:
        self._bounds, self._best = bounds, np.inf

    def add(self, values: Sequence[float]) -> None:
        if all(value <= bound for value, bound in zip(values[1:], self._bounds, strict=True)):
            self._best = min(self._best, values[0])

    def beat(self, floors: Sequence[float]) -> bool:
        return self._best < floors[0]
