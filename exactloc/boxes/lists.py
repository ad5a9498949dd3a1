"""Lists of different lengths, one for each box, in flat arrays."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from exactloc.boxes.arrays import Counts, Flags, Indices
from exactloc.geometry.kernel.segments import ranges


class Lists(NamedTuple):
    starts: Indices
    arrays: tuple[Counts, ...]

    @staticmethod
    def of(count: int, parts: Sequence[Sequence[Counts]]) -> Lists:
        """Each part has an array of box numbers, and then the arrays of entries."""
        boxes, *arrays = (_narrowed(np.concatenate(own)) for own in zip(*parts, strict=True))
        order = boxes.argsort(kind="stable")
        starts = np.append(0, np.bincount(boxes, minlength=count).cumsum())
        return Lists(starts, tuple(array[order] for array in arrays))

    @property
    def sizes(self) -> Indices:
        return np.diff(self.starts)

    def in_rows(self, rows: Indices) -> list[Counts]:
        """The entries of these lists, as a part whose boxes are numbered by their place in
        `rows`."""
        boxes, entries = ranges(self.starts[rows], self.starts[rows + 1])
        return [boxes, *(array[entries] for array in self.arrays)]

    def some(self, rows: Indices) -> Lists:
        _, *arrays = self.in_rows(rows)
        return Lists(np.append(0, self.sizes[rows].cumsum()), tuple(arrays))

    def followed_by(self, other: Lists) -> Lists:
        arrays = (np.concatenate(pair) for pair in zip(self.arrays, other.arrays, strict=True))
        return Lists(np.append(self.starts, self.starts[-1] + other.starts[1:]), tuple(arrays))

    def padded(
        self, rows: Indices, extra: int = 0, at_once: int = 2**16
    ) -> Iterator[tuple[Indices, Indices, Flags]]:
        """These lists in rectangular blocks, each small enough for the processor's cache.

        A block is its boxes, numbered by their place in `rows`; a row of entries for each; and
        which of those are real. A short list repeats its last entry, and an empty one is left out.
        `extra` is how many more columns the caller will have.
        """
        sizes = self.sizes[rows]
        classes = np.ceil(2 * np.log2(np.maximum(sizes, 8)))
        for width in np.unique(classes[sizes > 0]):
            boxes = np.flatnonzero((classes == width) & (sizes > 0))
            columns = np.arange(sizes[boxes].max())
            step = max(1, at_once // (len(columns) + extra))
            for start in range(0, len(boxes), step):
                some = boxes[start : start + step]
                last = sizes[some, None] - 1
                yield (
                    some,
                    self.starts[rows[some], None] + np.minimum(columns, last),
                    columns <= last,
                )

    def own(self, box: int) -> list[Counts]:
        return [array[self.starts[box] : self.starts[box + 1]] for array in self.arrays]


def _narrowed(values: Counts) -> Counts:
    """In half the memory, if they fit. They are widened again before any arithmetic."""
    fits = values.dtype == np.int64 and np.abs(values).max(initial=0) < 2**31
    return values.astype(np.int32) if fits else values
