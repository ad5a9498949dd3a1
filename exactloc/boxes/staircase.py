"""The points (f, g) that no other is below in both. Nothing here rounds: it only compares."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from exactloc.boxes.arrays import Flags, Floats, Indices

_PAIRS_AT_ONCE = 500_000


def steps_among(fs: Floats, gs: Floats) -> Indices:
    """The points that no other is at or below in both, by rising f. Of equal ones, the first."""
    order = np.lexsort((gs, fs))
    lowest = np.minimum.accumulate(gs[order])
    steps: Indices = order[np.append(True, lowest[1:] < lowest[:-1])]
    return steps


class Staircase:
    """`fs` rise and `gs` fall. The first step is (-∞, ∞), which is below nothing."""

    def __init__(self) -> None:
        self.fs: Floats = np.array([-np.inf])
        self.gs: Floats = np.array([np.inf])

    def add(self, fs: Floats, gs: Floats) -> None:
        is_new = ~self.is_below(fs, gs)
        fs, gs = np.append(self.fs, fs[is_new]), np.append(self.gs, gs[is_new])
        kept = steps_among(fs, gs)
        self.fs, self.gs = fs[kept], gs[kept]

    def is_below(self, fs: Floats, gs: Floats) -> Flags:
        """For each of these points, whether some step is strictly below it in both."""
        last_before = np.maximum(self.fs.searchsorted(fs) - 1, 0)
        below: Flags = self.gs[last_before] < gs
        return below

    def outer_corners(self) -> tuple[Floats, Floats]:
        """Each has the f of one step and the g of the one before."""
        return np.append(self.fs[1:], np.inf), self.gs


class Ranges(NamedTuple):
    """For each of some boxes, a run of the indices of points whose fs rise and whose gs fall."""

    starts: Indices
    counts: Indices

    @staticmethod
    def at_or_above(fs: Floats, gs: Floats, least_f: Floats, least_g: Floats) -> Ranges:
        starts, ends = fs.searchsorted(least_f), (-gs).searchsorted(-least_g, "right")
        return Ranges(starts, np.maximum(ends - starts, 0))

    def batches(
        self, longest: float = np.inf
    ) -> Iterator[tuple[Indices, Indices, Indices, Indices]]:
        """Runs that are neither empty nor too long, laid end to end, some at a time.

        A batch is its boxes; the box and the point of each entry; and where each run begins.
        """
        wanted = np.flatnonzero((self.counts > 0) & (self.counts <= longest))
        batch_of = self.counts[wanted].cumsum() // _PAIRS_AT_ONCE
        for batch in np.unique(batch_of):
            boxes = wanted[batch_of == batch]
            counts = self.counts[boxes]
            heads = counts.cumsum() - counts
            points = np.arange(counts.sum()) + (self.starts[boxes] - heads).repeat(counts)
            yield boxes, boxes.repeat(counts), points, heads
