"""Feasible points found along the way, against which boxes are discarded.

Each class takes upper bounds on the points' values, and lower bounds on boxes, with a row for each
criterion. A box is beaten only if a point is strictly below it, so that ties always survive.
"""

from collections.abc import Sequence

import numpy as np

from exactloc.boxes.arrays import ROUNDING, Flags, Floats

_MOST_KEPT, _MOST_CORNERS = 1_500, 1_000


class Incumbents:
    """For one or two criteria: a staircase, on which the firsts rise and the lasts fall."""

    def __init__(self) -> None:
        self._firsts, self._lasts = np.array([-np.inf]), np.array([np.inf])

    def add(self, values: Floats) -> None:
        values = values[:, ~self.beat(values)]
        firsts, lasts = np.append(self._firsts, values[0]), np.append(self._lasts, values[-1])
        order = firsts.argsort(kind="stable")
        firsts, lasts = firsts[order], np.minimum.accumulate(lasts[order])
        is_step = np.append(True, lasts[1:] < lasts[:-1])
        self._firsts, self._lasts = firsts[is_step], lasts[is_step]

    def beat(self, floors: Floats) -> Flags:
        steps = np.maximum(self._firsts.searchsorted(floors[0]) - 1, 0)
        beaten: Flags = self._lasts[steps] < floors[-1]
        return beaten

    def beat_blends(self, floors: Floats, blends: Floats) -> Flags:
        """Whether all values above the floors, with λ·F + G at least so much, are beaten.

        Values that no point beats are at or below an outer corner of the staircase in both.
        """
        fs, gs = np.append(self._firsts[1:], np.inf), self._lasts
        start, end = fs.searchsorted(floors[0]), (-gs).searchsorted(-floors[1], "right")
        beaten: Flags = start >= end
        boxes = np.flatnonzero(~beaten & (end - start <= _MOST_CORNERS))
        for some in np.array_split(boxes, 1 + len(boxes) // 1000) if len(boxes) else ():
            counts = (end - start)[some]
            heads = counts.cumsum() - counts
            corners = np.arange(counts.sum()) + (start[some] - heads).repeat(counts)
            f, g = blends[0, some].repeat(counts) * fs[corners], gs[corners]
            heights = f + g + 4 * ROUNDING * (np.abs(f) + np.abs(g))
            beaten[some] = np.maximum.reduceat(heights, heads) < blends[1, some]
        return beaten


class ManyIncumbents:
    """For any number. It keeps a spread of the points, which can only cost time."""

    def __init__(self, criteria: int) -> None:
        self._values: Floats = np.empty((criteria, 0))

    def add(self, values: Floats) -> None:
        values = np.hstack([self._values, values[:, ~self.beat(values)]])
        self._values = values[:, :: 1 + values.shape[1] // (2 * _MOST_KEPT)]
        self._values = self._values[:, ~self.beat(self._values)]

    def beat(self, floors: Floats) -> Flags:
        beaten = np.zeros(floors.shape[1], bool)
        for start in range(0, len(beaten), 256):
            below = self._values[:, None, :] < floors[:, start : start + 256, None]
            beaten[start : start + 256] = np.any(below.all(axis=0), axis=1)
        return beaten


class FeasibleIncumbent:
    """For the first criterion, among the points that surely keep the others in bounds."""

    def __init__(self, bounds: Sequence[float]) -> None:
        self._bounds, self._best = np.array(bounds)[:, None], np.inf

    def add(self, values: Floats) -> None:
        self._best = values[0, (values[1:] <= self._bounds).all(axis=0)].min(initial=self._best)

    def beat(self, floors: Floats) -> Flags:
        beaten: Flags = self._best < floors[0]
        return beaten
