"""Which sites still compete for weights in each box.

A site is *settled* in a box if its inhabitants stay within one run of equal weights all over it.
Then it needs no sorting, and if that weight is 0 it is dropped. What is left is an ordered sum of
the other sites, with each run shorter by the inhabitants that were taken from it.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from exactloc.boxes.arrays import Counts, Flags, Indices
from exactloc.boxes.lists import Lists
from exactloc.enclosing.proved.sights import Selection
from exactloc.exact.reals import Real, Reals

_ENTRIES_AT_ONCE = 2**14


class Unsettled(NamedTuple):
    """The unsettled sites of some boxes. Short rows end in sites with no people."""

    boxes: Indices
    selection: Selection
    people: Counts
    starts: Counts


class Roster(NamedTuple):
    """Lists that are None hold all the sites, unsettled, in every box."""

    starts: Counts
    """For each box, the position at which each run starts, and then the end of the last."""
    unsettled: Lists | None = None
    settled: Lists | None = None
    """Sites, and the runs that they are in. Those of no weight are not listed."""
    segments: Lists | None = None
    """If sites are shapes: the segments that matter, and their sites, in order of those."""

    def some(self, rows: Indices) -> Roster:
        return Roster(self.starts[rows], *(own and own.some(rows) for own in self._lists))

    def followed_by(self, other: Roster) -> Roster:
        pairs = zip(self._lists, other._lists, strict=True)
        lists = (own and more and own.followed_by(more) for own, more in pairs)
        return Roster(np.concatenate([self.starts, other.starts]), *lists)

    @property
    def _lists(self) -> tuple[Lists | None, ...]:
        return self.unsettled, self.settled, self.segments

    def with_segments(self, segments: Lists, sites: int) -> Roster:
        """Less those of the sites that have been dropped."""
        if self.unsettled is None or self.settled is None:
            return self._replace(segments=segments)
        rows = np.arange(len(self.starts))
        listed = [own.in_rows(rows) for own in (self.unsettled, self.settled)]
        boxes, which, owners = segments.in_rows(rows)
        is_kept = np.isin(
            boxes * sites + owners, np.concatenate([own[0] * sites + own[1] for own in listed])
        )
        part = boxes[is_kept], which[is_kept], owners[is_kept]
        return self._replace(segments=Lists.of(len(rows), [part]))

    def sizes(self, sites: int) -> Indices:
        """How many distances a look at each box takes."""
        if self.segments is not None:
            return self.segments.sizes
        if self.unsettled is None or self.settled is None:
            return np.full(len(self.starts), sites)
        return self.unsettled.sizes + self.settled.sizes

    def rivals(self, rows: Indices, people: Counts) -> Iterator[Unsettled]:
        """Their boxes are numbered by their place in `rows`."""
        if self.unsettled is None:
            step = max(1, _ENTRIES_AT_ONCE // len(people))
            for first in range(0, len(rows), step):
                boxes = np.arange(first, min(first + step, len(rows)))
                selection = Selection(None, self.segments, rows[boxes])
                yield Unsettled(boxes, selection, people, self.starts[rows[boxes]])
            return
        for boxes, entries, is_real in self.unsettled.padded(rows, at_once=_ENTRIES_AT_ONCE):
            index = self.unsettled.arrays[0][entries].astype(np.intp)
            present = np.where(is_real, people.take(index), 0)
            selection = Selection(index, self.segments, rows[boxes])
            yield Unsettled(boxes, selection, present, self.starts[rows[boxes]])

    def fixed(
        self, rows: Indices, people: Counts
    ) -> Iterator[tuple[Indices, Selection, Counts, Any]]:
        """The settled sites likewise: boxes, sites, people and runs."""
        if self.settled is not None:
            for boxes, entries, is_real in self.settled.padded(rows, at_once=_ENTRIES_AT_ONCE):
                index, runs = (array[entries].astype(np.intp) for array in self.settled.arrays)
                selection = Selection(index, self.segments, rows[boxes])
                yield boxes, selection, np.where(is_real, people.take(index), 0), runs


def runs_held(
    rivals: Unsettled, distances: Reals, swing: Reals, begins: Counts, ends: Counts, allowance: Real
) -> tuple[Indices, Flags]:
    """For each site, the first run that it may be in anywhere in its box; and whether the only one.

    The distances and positions are those at the centre. The distance at any one position changes by
    no more than the greatest swing. A site that is nearer than the distance at a run's first
    position lies wholly before the run. One that is farther than that at the position before lies
    wholly in or after it.
    """
    margin = swing + swing.max(axis=-1, keepdims=True) + 2 * allowance
    nearest, farthest = distances - margin, distances + margin
    first_run, last_run = np.zeros((2, *distances.shape), np.intp)
    for start in rivals.starts.T[1:-1, :, None]:
        at_start = np.where(ends > start, distances, np.inf).min(axis=-1, keepdims=True)
        before_start = np.where(begins < start, distances, -np.inf).max(axis=-1, keepdims=True)
        first_run[nearest > before_start] += 1
        last_run[~(farthest < at_start)] += 1
    return first_run, first_run == last_run
