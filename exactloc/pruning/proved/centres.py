"""A criterion at the centres of many boxes: its value, and the gradient of its form there.

On a box the criterion is a settled form, plus the waiting sites' distances times their settled
weights, plus the ordered sum of the unsettled sites' distances. At the centre, one sort gives that
sum. Arrays have an entry for each box, and a vector has the axis as its first index.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from exactloc.boxes.arrays import Flags, Floats, Indices, dot, sums_by
from exactloc.pruning.proved.contests import Block, Contests, blocks_among
from exactloc.pruning.proved.squares import Squares


class SettledPart(NamedTuple):
    """The sum over the sites whose weights are settled, waiting ones included."""

    weight: Floats
    value: Floats
    gradient: Floats
    """It includes 2·A·c for all the sites, which is the part that their gradients share."""


class AtCentres(NamedTuple):
    contests: Contests
    squares: Squares
    """Their rows are those of `contests`."""
    value: Floats
    gradient: Floats
    settled: SettledPart
    blocks: Sequence[Block]
    """The unsettled sites, in order of their computed distances."""
    radius: Floats
    """R."""
    allowance: Floats
    """E."""

    @property
    def ceiling(self) -> Floats:
        """At least the value at the centre, or at any point that rounds to it."""
        return self.value + self.allowance

    def some(self, kept: Flags) -> AtCentres:
        if kept.all():
            return self
        blocks = [block for block, which in blocks_among(self.blocks, kept) if len(which)]
        return self.without_blocks(kept)._replace(blocks=blocks)

    def without_blocks(self, kept: Flags | Indices) -> AtCentres:
        """Some of the boxes, with only their sums."""
        weight, value, gradient = self.settled
        return AtCentres(
            self.contests,
            self.squares.some(kept),
            self.value[kept],
            self.gradient[:, kept],
            SettledPart(weight[kept], value[kept], gradient[:, kept]),
            (),
            self.radius[kept],
            self.allowance[kept],
        )


def at_centres(contests: Contests, squares: Squares) -> AtCentres:
    criterion, rows = contests.criterion, squares.rows
    settled = _settled_part(contests, squares)
    value, gradient = settled.value.copy(), settled.gradient.copy()
    farthest_site = contests.farthest_settled[rows]
    blocks = []
    for block in contests.blocks(rows):
        boxes = block.boxes
        view = criterion.sites.seen_from(squares.some(boxes), block.sites)
        ordered, shares = _in_order(contests, squares, block, view.distances)
        value[boxes] += dot(shares, view.distances)
        gradient[:, boxes] += dot(shares, view.slopes)
        farthest_site[boxes] = np.maximum(farthest_site[boxes], view.farthest_site)
        blocks.append(ordered)
    radius = squares.radius(farthest_site)
    allowance = criterion.value_allowance(radius)
    return AtCentres(contests, squares, value, gradient, settled, blocks, radius, allowance)


def _settled_part(contests: Contests, squares: Squares) -> SettledPart:
    criterion, (x, y, _, rows) = contests.criterion, squares
    weight, bx, by, c = contests.settled[rows].T
    a = 0.0 if criterion.sites.distance.is_flat else weight
    value = (a * x + bx) * x + (a * y + by) * y + c
    gradient = np.array([bx, by]) + 2 * criterion.a * np.array([x, y])
    if contests.waiting.sizes[rows].any():
        waiting = contests.waiting_in(rows)
        view = criterion.sites.seen_from(squares.some(waiting.boxes), waiting.sites[:, None])
        weight = weight + sums_by(waiting.boxes, len(x), waiting.weights)
        value += sums_by(waiting.boxes, len(x), waiting.weights * view.distances[:, 0])
        gradient += sums_by(waiting.boxes, len(x), waiting.weights * view.slopes[..., 0])
    return SettledPart(weight, value, gradient)


def _in_order(
    contests: Contests, squares: Squares, block: Block, distances: Floats
) -> tuple[Block, Floats]:
    """The block sorted; and the weight that each site has in that order, by its place as given."""
    order = np.where(block.people > 0, distances, np.inf).argsort(axis=1)
    order += np.arange(len(order))[:, None] * order.shape[1]  # to index the flattened arrays
    ordered = Block(block.boxes, block.sites.take(order), block.people.take(order))
    lengths = contests.lengths[squares.rows[block.boxes]]
    shares = np.empty(order.shape)
    shares.put(order, contests.criterion.weights.shares(lengths, ordered.people.cumsum(axis=1)))
    return ordered, shares
