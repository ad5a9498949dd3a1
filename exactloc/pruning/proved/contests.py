"""One criterion on many boxes: on each, a settled form plus an ordered median of the rest.

For a gauge, a site whose weight is settled must wait to go into the form until no ray of its own
crosses the box.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from gmpy2 import mpq

from exactloc.boxes.arrays import ROUNDING, Counts, Flags, Floats, Indices
from exactloc.boxes.lists import Lists
from exactloc.cells.patch import Contest
from exactloc.geometry.kernel.form import Form
from exactloc.model.weights import Run, Weights
from exactloc.pruning.proved.float_sites import Bends, FloatSites
from exactloc.pruning.proved.float_weights import LinearWeights, Settlement, StepWeights, in_floats
from exactloc.pruning.proved.frame import Frame
from exactloc.pruning.proved.squares import Squares

_ENTRIES_AT_ONCE = 2**16


class FloatCriterion:
    """What is the same on every box."""

    def __init__(self, frame: Frame, criterion: int) -> None:
        _, group, weights = objective = frame.problem.objectives[criterion]
        self.sites: FloatSites = frame.sites[group]
        self.weights: StepWeights | LinearWeights = in_floats(weights, self.sites.population)
        self.power = group.distance.power
        self.unit: mpq = self.weights.unit * self.sites.steepest * frame.scale**self.power
        """What 1.0 stands for, as a value."""
        self.rises, self.is_greatest_of_its_forms = (
            weights.rises,
            objective.is_greatest_of_its_forms,
        )
        self.total = float(weights.total / self.weights.unit)
        self.a = self.total * (self.power - 1)
        """That of its forms."""
        self.curvature = self.a if self.a > 2.0**-200 else min(self.a, 0)
        """For lower bounds, which divide by it: a, or 0 if that is positive but could underflow."""
        terms = len(self.sites.population) + len(weights.runs) + 64
        self.precision = 32 * ROUNDING * terms * self.weights.size


class Weighted(NamedTuple):
    """Sites with settled weights, each in one box. A weight is a count times a factor."""

    boxes: Indices
    sites: Indices
    counts: Counts
    factors: Counts
    weights: Floats

    def some(self, which: Flags | Indices) -> Weighted:
        return Weighted._make(array[which] for array in self)


class Block(NamedTuple):
    """Some boxes with about as many unsettled sites. Short rows end in sites with no people."""

    boxes: Indices
    sites: Indices
    people: Counts

    def rows(self, which: Indices) -> Block:
        return Block(self.boxes[which], self.sites[which], self.people[which])


@dataclass
class Contests:
    """Every array has a row for each box."""

    criterion: FloatCriterion
    unsettled: Lists
    """Sites, and their inhabitants."""
    waiting: Lists
    """The arrays of `Weighted`."""
    rays: Floats
    """How many may cross the box, from sites of either kind."""
    lengths: Counts
    settled: Floats
    """The sum of the form's weights, and its bx, by and c."""
    radius: Floats
    """The greatest |x| + |y| of a site whose weight is settled."""
    before: Contests | None = None
    parents: Indices | None = None
    """The rows of `before` that these came from."""
    taken: Lists | None = None
    """What has been settled since: terms, counts and factors."""
    _exact: dict[int, Form] = field(default_factory=dict)

    @staticmethod
    def whole(criterion: FloatCriterion) -> Contests:
        people = criterion.sites.population
        sites = Lists(np.array([0, len(people)]), (np.arange(len(people)), people))
        nothing, zero = np.zeros(0, np.intp), np.zeros(1)
        waiting = Lists(np.zeros(2, np.intp), (nothing, people[:0], nothing, zero[:0]))
        lengths = criterion.weights.lengths
        return Contests(criterion, sites, waiting, zero, lengths, np.zeros((1, 4)), zero)

    @property
    def sizes(self) -> Indices:
        return self.unsettled.sizes

    @property
    def is_trimmable(self) -> bool:
        """Whether, in some box, one site at an end of the order could take all the weight."""
        near_is_zero, far_is_zero = self.criterion.weights.zero_ends
        if near_is_zero == far_is_zero:
            return False
        weighted = self.lengths.sum(axis=1) - self.lengths[:, -1 if far_is_zero else 0]
        return bool(weighted.min() <= self.criterion.sites.population.max())

    def extent(self, rows: Indices) -> tuple[Floats, Floats]:
        """For each of these boxes, two corners round the sites that are not yet in its form."""
        low, high = np.full((2, len(rows)), np.inf), np.full((2, len(rows)), -np.inf)
        for boxes, sites, *_ in (self.unsettled.in_rows(rows), self.waiting.in_rows(rows)):
            for axis, values in enumerate(self.criterion.sites.points.take(sites, axis=1)):
                np.minimum.at(low[axis], boxes, values)
                np.maximum.at(high[axis], boxes, values)
        return low, high

    @property
    def held(self) -> int:
        own = sum(
            int(lists.starts[-1]) for lists in (self.unsettled, self.waiting, self.taken) if lists
        )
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

    def after(self, squares: Squares, settlements: Sequence[tuple[Block, Settlement]]) -> Contests:
        """The contests of these squares, less what has been settled in the blocks of them."""
        sites, rows, count = self.criterion.sites, squares.rows, len(squares.rows)
        lengths, settled, radius = self.lengths[rows], self.settled[rows], self.radius[rows]
        nothing, nobody, rays = np.zeros(0, np.intp), sites.population[:0], np.zeros(count)
        left, weighted = [(nothing, nothing, nobody)], [Weighted(*self.waiting.in_rows(rows))]
        for block, (at, columns, counts, factors, weights, rest, remaining) in settlements:
            lengths[block.boxes], staying = rest, remaining.nonzero()
            left.append((block.boxes[staying[0]], block.sites[staying], remaining[staying]))
            weighted.append(
                Weighted(block.boxes[at], block.sites[at, columns], counts, factors, weights)
            )
        for boxes, own, _ in left:
            if bends := self.bends_of(squares, boxes, own):
                rays += np.bincount(boxes, bends.rays[:, 0], count)
        taken, waiting = (
            [(nothing, nothing, nobody, nothing)],
            [weighted[0].some(nothing)],
        )
        for part in (part for part in weighted if len(part.boxes)):
            np.maximum.at(radius, part.boxes, sites.radii.take(part.sites))
            if bends := self.bends_of(squares, part.boxes, part.sites):
                rays += np.bincount(part.boxes, bends.rays[:, 0], count)
                is_bent = bends.rays[:, 0] > 0
                waiting.append(part.some(is_bent))
                terms = part.sites.astype(np.intp) * sites.distance.sectors + bends.sectors[:, 0]
                part = part._replace(sites=terms).some(~is_bent)
            taken.append(part[:4])
            settled[:, 0] += np.bincount(part.boxes, part.weights, count)
            for column, values in enumerate(sites.coefficients(part.sites), 1):
                settled[:, column] += np.bincount(part.boxes, part.weights * values, count)
        lists = Lists.of(count, left), Lists.of(count, waiting)
        return Contests(
            self.criterion,
            *lists,
            rays,
            lengths,
            settled,
            radius,
            self,
            rows,
            Lists.of(count, taken),
        )

    def bends_of(self, squares: Squares, boxes: Indices, sites: Indices) -> Bends | None:
        """For sites that are each in one box. The arrays have one column."""
        if self.criterion.sites.distance.sectors == 1 or not len(boxes):
            return None
        return self.criterion.sites.bends_in(squares.some(boxes), sites[:, None])

    def exact_settled(self, row: int) -> Form:
        """Worked out only for boxes that survive, and once for all that share an ancestor."""
        if self.before is None or self.parents is None or self.taken is None:
            return Form()
        if row not in self._exact:
            form = self.before.exact_settled(int(self.parents[row]))
            terms, counts, factors = self.taken.own(row)
            if len(terms):
                whole, factor = self.criterion.weights.exact_weights(counts, factors)
                form = form.plus(self.criterion.sites.exact_form(terms, whole), factor)
            self._exact[row] = form
        return self._exact[row]

    def exact_contests(self, row: int, criterion: int) -> list[Contest]:
        """Each waiting site is a contest of its own."""
        sites, weights = self.criterion.sites, self.criterion.weights
        left = sorted(zip(*(array.tolist() for array in self.unsettled.own(row)), strict=True))
        contests = []
        if places := [sites.place(index, people) for index, people in left]:
            contests.append(Contest(places, {criterion: weights.exact(self.lengths[row])}))
        waiting, counts, factors, _ = self.waiting.own(row)
        if len(waiting):
            whole, factor = weights.exact_weights(counts, factors)
            contests += (
                Contest([sites.place(index, 1)], {criterion: Weights([Run(1, factor * weight)])})
                for index, weight in zip(waiting.tolist(), whole, strict=True)
            )
        return contests
