"""One criterion on many boxes: on each, a settled form plus an ordered median of the rest."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from gmpy2 import mpq

from exactloc.geometry.form import Form
from exactloc.model.patch import Contest
from exactloc.pruning.float_sites import FloatSites
from exactloc.pruning.float_weights import LinearWeights, Settlement, StepWeights, in_floats
from exactloc.pruning.floats import ROUNDING, Counts, Floats, Indices
from exactloc.pruning.frame import Frame

_ENTRIES_AT_ONCE = 2**16


class FloatCriterion:
    """What is the same on every box."""

    def __init__(self, frame: Frame, criterion: int) -> None:
        _, group, weights = frame.problem.objectives[criterion]
        self.sites: FloatSites = frame.sites[group]
        self.weights: StepWeights | LinearWeights = in_floats(weights, self.sites.population)
        self.unit: mpq = self.weights.unit * frame.scale * frame.scale
        """What 1.0 stands for, as a value."""
        self.rises, self.total = weights.rises, float(weights.total / self.weights.unit)
        self.curvature = self.total if self.total > 2.0**-200 else min(self.total, 0)
        """For lower bounds, which divide by it: A, or 0 if A is positive but could underflow."""
        terms = len(self.sites.x) + len(weights.runs) + 64
        self.precision = 32 * ROUNDING * terms * self.weights.size


class Block(NamedTuple):
    """Some boxes with about as many unsettled sites. Short rows end in sites with no people."""

    boxes: Indices
    sites: Indices
    people: Counts

    def rows(self, which: Indices) -> Block:
        return Block(self.boxes[which], self.sites[which], self.people[which])


class Lists(NamedTuple):
    """A list for each box, all end to end in each of some arrays."""

    starts: Indices
    arrays: tuple[Counts, ...]

    @staticmethod
    def of(count: int, parts: Sequence[Sequence[Counts]]) -> Lists:
        """Each part has an array of box numbers, and then the arrays of entries."""
        boxes, *arrays = (_narrowed(np.concatenate(own)) for own in zip(*parts, strict=True))
        order = boxes.argsort(kind="stable")
        starts = np.append(0, np.bincount(boxes, minlength=count).cumsum())
        return Lists(starts, tuple(array[order] for array in arrays))

    def own(self, box: int) -> list[Counts]:
        return [array[self.starts[box] : self.starts[box + 1]] for array in self.arrays]


def _narrowed(values: Counts) -> Counts:
    """In half the memory, if they fit. `blocks` widens them again before any arithmetic."""
    fits = values.dtype == np.int64 and np.abs(values).max(initial=0) < 2**31
    return values.astype(np.int32) if fits else values


@dataclass
class Contests:
    """Every array has a row for each box."""

    criterion: FloatCriterion
    unsettled: Lists
    """Sites, and their inhabitants."""
    lengths: Counts
    settled: Floats
    """The form's coefficients."""
    radius: Floats
    """The greatest |x| + |y| of a site that is in that form."""
    before: Contests | None = None
    parents: Indices | None = None
    """The rows of `before` that these came from."""
    taken: Lists | None = None
    """What has been settled since: sites, counts and factors."""
    _exact: dict[int, Form] = field(default_factory=dict)

    @staticmethod
    def whole(criterion: FloatCriterion) -> Contests:
        people = criterion.sites.population
        sites = Lists(np.array([0, len(people)]), (np.arange(len(people)), people))
        return Contests(criterion, sites, criterion.weights.lengths, np.zeros((1, 4)), np.zeros(1))

    @property
    def sizes(self) -> Indices:
        return np.diff(self.unsettled.starts)

    @property
    def is_trimmable(self) -> bool:
        """Whether, in some box, one site at an end of the order could take all the weight."""
        near_is_zero, far_is_zero = self.criterion.weights.zero_ends
        if near_is_zero == far_is_zero:
            return False
        weighted = self.lengths.sum(axis=1) - self.lengths[:, -1 if far_is_zero else 0]
        return bool(weighted.min() <= self.criterion.sites.population.max())

    @property
    def held(self) -> int:
        own = sum(int(lists.starts[-1]) for lists in (self.unsettled, self.taken) if lists)
        return own + (self.before.held if self.before else 0)

    def blocks(self, rows: Indices) -> Iterator[Block]:
        """The contests in these rows. Their boxes are numbered by their place in `rows`."""
        starts, (sites, people) = self.unsettled
        sizes, kind = self.sizes[rows], self.criterion.sites.population.dtype
        classes = np.where(sizes > 0, np.ceil(2 * np.log2(np.maximum(sizes, 8))), -1)
        for width in np.unique(classes[classes >= 0]):
            boxes = np.flatnonzero(classes == width)
            columns = np.arange(sizes[boxes].max())
            step = max(1, _ENTRIES_AT_ONCE // (len(columns) + self.lengths.shape[1]))
            for some in (boxes[i : i + step] for i in range(0, len(boxes), step)):
                last = sizes[some, None] - 1
                entries = starts[rows[some], None] + np.minimum(columns, last)
                present = people[entries].astype(kind, copy=False) * (columns <= last)
                yield Block(some, sites[entries].astype(np.intp), present)

    def after(self, rows: Indices, settlements: Sequence[tuple[Block, Settlement]]) -> Contests:
        """The contests in these rows, less what has been settled in the blocks of them."""
        sites, count = self.criterion.sites, len(rows)
        lengths, settled, radius = self.lengths[rows], self.settled[rows], self.radius[rows]
        nothing, nobody = np.zeros(0, np.intp), sites.population[:0]
        left, taken = [(nothing, nothing, nobody)], [(nothing, nothing, nobody, nothing)]
        for block, settlement in settlements:
            lengths[block.boxes] = settlement.lengths
            staying = settlement.remaining.nonzero()
            left.append(
                (block.boxes[staying[0]], block.sites[staying], settlement.remaining[staying])
            )
            if len(settlement.rows):
                boxes, gone = block.boxes[settlement.rows], block.sites[settlement[:2]]
                taken.append((boxes, gone, settlement.counts, settlement.factors))
                x, y, w = sites.x[gone], sites.y[gone], settlement.weights
                for column, terms in enumerate((w, -2 * w * x, -2 * w * y, w * (x * x + y * y))):
                    settled[block.boxes, column] += np.bincount(
                        settlement.rows, terms, len(block.boxes)
                    )
                np.maximum.at(radius, boxes, np.abs(x) + np.abs(y))
        lists = Lists.of(count, left), Lists.of(count, taken)
        return Contests(self.criterion, lists[0], lengths, settled, radius, self, rows, lists[1])

    def exact_settled(self, row: int) -> Form:
        """Worked out only for boxes that survive, and once for all that share an ancestor."""
        if self.before is None or self.parents is None or self.taken is None:
            return Form()
        if row not in self._exact:
            form = self.before.exact_settled(int(self.parents[row]))
            sites, counts, factors = self.taken.own(row)
            if len(sites):
                whole, factor = self.criterion.weights.exact_weights(counts, factors)
                form = form.plus(self.criterion.sites.exact_form(sites, whole), factor)
            self._exact[row] = form
        return self._exact[row]

    def exact_contests(self, row: int, criterion: int) -> list[Contest]:
        left = sorted(zip(*(array.tolist() for array in self.unsettled.own(row)), strict=True))
        places = [self.criterion.sites.place(index, people) for index, people in left]
        return (
            [Contest(places, {criterion: self.criterion.weights.exact(self.lengths[row])})]
            if left
            else []
        )
