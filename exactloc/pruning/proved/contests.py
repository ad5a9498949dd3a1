"""One criterion on many boxes: on each, a settled form plus an ordered median of the rest.

A site is in one of three states in a box. It is *unsettled* while its weight depends on where in
the box the facility goes. Once its weight is settled it *waits*, if a ray of its own may cross the
box. After that it is *taken* into the form. Floats keep that form for the bounds, and the terms
that were taken give it again exactly for the boxes that survive.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from exactloc.boxes.arrays import Counts, Flags, Floats, Indices
from exactloc.boxes.lists import Lists
from exactloc.cells.patch import Contest
from exactloc.geometry.kernel.form import Form
from exactloc.model.weights import Run, Weights
from exactloc.pruning.proved.criterion import FloatCriterion
from exactloc.pruning.proved.float_weights import Settlement
from exactloc.pruning.proved.squares import Squares

_NOTHING: Indices = np.zeros(0, np.intp)


class Weighted(NamedTuple):
    """Sites with settled weights, each in one box. A weight is a count times a factor."""

    boxes: Indices
    sites: Indices
    counts: Counts
    factors: Counts
    weights: Floats

    def some(self, which: Flags | Indices) -> Weighted:
        return Weighted._make(array[which] for array in self)

    def merged(self) -> Weighted:
        """With one entry for each box, site and factor, so that no sum over them grows long."""
        _, factors = np.unique(self.factors, return_inverse=True)
        order = np.lexsort((factors, self.sites, self.boxes))
        keys = np.array([self.boxes, self.sites, factors])[:, order]
        heads = np.flatnonzero(np.diff(keys, prepend=-1).any(axis=0))
        return self.some(order[heads])._replace(
            counts=np.add.reduceat(self.counts[order], heads),
            weights=np.add.reduceat(self.weights[order], heads),
        )


class Block(NamedTuple):
    """Some boxes with about as many unsettled sites. Short rows end in sites with no people."""

    boxes: Indices
    sites: Indices
    people: Counts


def blocks_among(blocks: Sequence[Block], kept: Flags) -> Iterator[tuple[Block, Indices]]:
    """Each block with only the boxes that are kept, numbered afresh; and which rows those were."""
    number = kept.cumsum() - 1
    for boxes, sites, people in blocks:
        which = np.flatnonzero(kept[boxes])
        yield Block(number[boxes[which]], sites[which], people[which]), which


class _Ancestry(NamedTuple):
    before: Contests
    parents: Indices
    """For each box, its row in `before`."""
    taken: Lists
    """What has gone into the form since: terms, counts and factors."""


@dataclass(frozen=True)
class Contests:
    """Every array has a row for each box."""

    criterion: FloatCriterion
    unsettled: Lists
    """Sites, and their inhabitants."""
    lengths: Counts
    """How many positions each run of weights has left for them."""
    waiting: Lists
    """The arrays of `Weighted`, less the first."""
    settled: Floats
    """The sum of the form's weights, and its bx, by and c."""
    farthest_settled: Floats
    """The greatest |x| + |y| of a site that waits or is taken."""
    ancestry: _Ancestry | None = None
    _exact: dict[int, Form] = field(default_factory=dict)

    @staticmethod
    def whole(criterion: FloatCriterion) -> Contests:
        """For one box, in which every site is unsettled."""
        people = criterion.sites.population
        return Contests(
            criterion,
            unsettled=Lists(np.array([0, len(people)]), (np.arange(len(people)), people)),
            lengths=criterion.weights.lengths,
            waiting=Lists(np.zeros(2, np.intp), (_NOTHING, people[:0], _NOTHING, np.zeros(0))),
            settled=np.zeros((1, 4)),
            farthest_settled=np.zeros(1),
        )

    def waiting_in(self, rows: Indices) -> Weighted:
        """Their boxes are numbered by their place in `rows`."""
        return Weighted(*self.waiting.in_rows(rows))

    def blocks(self, rows: Indices) -> Iterator[Block]:
        """The unsettled sites of these rows. Their boxes are numbered by their place in `rows`."""
        sites, people = self.unsettled.arrays
        kind = self.criterion.sites.population.dtype
        for boxes, entries, is_real in self.unsettled.padded(rows, self.lengths.shape[1]):
            present = np.where(is_real, people[entries].astype(kind, copy=False), 0)
            yield Block(boxes, sites[entries].astype(np.intp), present)

    def after(self, squares: Squares, settlements: Sequence[tuple[Block, Settlement]]) -> Contests:
        """The contests of these squares, less what has been settled in the blocks of them."""
        sites, rows, count = self.criterion.sites, squares.rows, len(squares.rows)
        lengths = self.lengths[rows]
        unsettled = [(_NOTHING, _NOTHING, sites.population[:0])]
        weighted = [self.waiting_in(rows)]
        for block, settlement in settlements:
            at, columns, counts, factors, weights, rest, remaining = settlement
            lengths[block.boxes] = rest
            staying = remaining.nonzero()
            unsettled.append((block.boxes[staying[0]], block.sites[staying], remaining[staying]))
            weighted.append(
                Weighted(block.boxes[at], block.sites[at, columns], counts, factors, weights)
            )

        form, farthest = self.settled[rows], self.farthest_settled[rows]
        waiting, taken = [], []
        for part in weighted:
            np.maximum.at(farthest, part.boxes, sites.radii.take(part.sites))
            bent, straight = self._by_rays(squares, part)
            waiting.append(bent)
            taken.append(straight[:4])
            form[:, 0] += np.bincount(straight.boxes, straight.weights, count)
            for column, values in enumerate(sites.coefficients(straight.sites), 1):
                form[:, column] += np.bincount(straight.boxes, straight.weights * values, count)
        if sites.distance.has_rays and sites.population.max() > 1:  # a town may settle bit by bit
            waiting = [Weighted._make(map(np.concatenate, zip(*waiting, strict=True))).merged()]
        return Contests(
            self.criterion,
            Lists.of(count, unsettled),
            lengths,
            Lists.of(count, waiting),
            form,
            farthest,
            _Ancestry(self, rows, Lists.of(count, taken)),
        )

    def _by_rays(self, squares: Squares, part: Weighted) -> tuple[Weighted, Weighted]:
        """Those that must wait; and the others, with their terms in place of their sites."""
        sites = self.criterion.sites
        if not (sites.distance.has_rays and len(part.boxes)):
            return part.some(_NOTHING), part
        bends = sites.bends_in(squares.some(part.boxes), part.sites[:, None])
        assert bends is not None
        is_bent = bends.rays[:, 0] > 0
        terms = part.sites.astype(np.intp) * sites.distance.sectors + bends.sectors[:, 0]
        return part.some(is_bent), part._replace(sites=terms).some(~is_bent)

    def exact_settled(self, row: int) -> Form:
        """Worked out only for boxes that survive, and once for all that share an ancestor."""
        if self.ancestry is None:
            return Form()
        if row not in self._exact:
            before, parents, taken = self.ancestry
            form = before.exact_settled(int(parents[row]))
            terms, counts, factors = taken.own(row)
            if len(terms):
                whole, factor = self.criterion.weights.exact_weights(counts, factors)
                form = form.plus(self.criterion.sites.exact_form(terms, whole), factor)
            self._exact[row] = form
        return self._exact[row]

    def exact_contests(self, row: int, criterion: int) -> list[Contest]:
        """The unsettled sites make one contest, and each waiting site is a contest of its own."""
        sites, weights = self.criterion.sites, self.criterion.weights
        contests = []
        indices, people = (array.tolist() for array in self.unsettled.own(row))
        if indices:
            places = [sites.place(*each) for each in sorted(zip(indices, people, strict=True))]
            contests.append(Contest(places, {criterion: weights.exact(self.lengths[row])}))
        waiting, counts, factors, _ = self.waiting.own(row)
        if len(waiting):
            whole, factor = weights.exact_weights(counts, factors)
            for index, weight in zip(waiting.tolist(), whole, strict=True):
                alone = Weights([Run(1, factor * weight)])
                contests.append(Contest([sites.place(index, 1)], {criterion: alone}))
        return contests
