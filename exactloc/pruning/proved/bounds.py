"""Bounds on one criterion's values and gradient, on the whole of each of many boxes.

Away from the centre, the criterion departs from the centre's form in two ways. Unsettled sites
change places, and so change weights. Those weights keep their sum, so only the sites' slopes'
offsets from their mean matter. And a gauge's distance bends where a ray crosses the box.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from exactloc.boxes.arrays import Flags, Floats, dot, sums_by
from exactloc.pruning.proved import allowances
from exactloc.pruning.proved.centres import AtCentres
from exactloc.pruning.proved.contests import Block, Contests, blocks_among
from exactloc.pruning.proved.float_weights import LinearWeights, Ranks, StepWeights
from exactloc.pruning.proved.floors import least_on_box
from exactloc.pruning.proved.ranks import Ranking


class RankedBlock(NamedTuple):
    block: Block
    ranks: Ranks
    unsettled: Flags


class OnBoxes(NamedTuple):
    """In a step t from the centre, the criterion is at least the centre's form, less `drop`, less
    `sag`·|t|. On every cell that meets the box, its gradient is within `slope` ± `doubt`."""

    centres: AtCentres
    floor: Floats
    drop: Floats
    sag: Floats
    slope: Floats
    doubt: Floats
    ranked: Sequence[RankedBlock]
    pairs: Floats
    """About how many pairs of unsettled sites can change places. Only the strategy reads it."""

    def with_sites_settled(self, kept: Flags) -> Contests:
        """The contests of these boxes, less every site that stays within one run of weights."""
        contests, squares = self.centres.contests, self.centres.squares.some(kept)
        settlements = []
        blocks = blocks_among([each.block for each in self.ranked], kept)
        for (block, which), (_, ranks, unsettled) in zip(blocks, self.ranked, strict=True):
            if len(which):
                lengths = contests.lengths[squares.rows[block.boxes]]
                weights = contests.criterion.weights
                settlement = weights.settle(lengths, ranks.rows(which), unsettled[which])
                settlements.append((block, settlement))
        return contests.after(squares, settlements)


class _Departure(NamedTuple):
    """What the unsettled sites of a block can do."""

    ranked: RankedBlock
    shift: Floats
    """To be taken off the gradient, to centre its range."""
    doubt: Floats
    drop: Floats
    by_ends: Floats
    """A floor from the ends of the sites' intervals, or -∞."""
    pairs: Floats


def on_boxes(centres: AtCentres) -> OnBoxes:
    criterion, count = centres.contests.criterion, len(centres.value)
    drop, doubt = _bends_of_waiting_sites(centres)
    doubt += 2 * abs(criterion.a) * centres.squares.reach
    doubt += allowances.for_gradient(criterion.relative_allowance, centres.radius, criterion.power)
    slope, sag = centres.gradient.copy(), np.zeros((2, count))
    by_ends, pairs, ranked = np.full(count, -np.inf), np.zeros(count), []
    for block in centres.blocks:
        departure, boxes = _departure(centres, block), block.boxes
        slope[:, boxes] -= departure.shift
        doubt[:, boxes] += departure.doubt
        if criterion.rises:  # then changing places can only raise it
            drop[boxes] += departure.drop
        else:
            sag[:, boxes] = departure.doubt
        by_ends[boxes], pairs[boxes] = departure.by_ends, departure.pairs
        ranked.append(departure.ranked)
    by_gradient = least_on_box(centres, centres.value, np.abs(centres.gradient) + sag)
    floor = np.maximum(by_gradient, by_ends) - drop
    return OnBoxes(centres, floor, drop, sag, slope, doubt, ranked, pairs)


def blend_floor(f: OnBoxes, g: OnBoxes, weight: Floats) -> Floats:
    """A lower bound on λ·F + G, for any λ from 2⁻¹⁰⁰ to 2¹⁰⁰ on each box."""
    reach = f.centres.squares.reach
    steepness = np.abs(weight * f.centres.gradient + g.centres.gradient) + weight * f.sag + g.sag
    a = weight * f.centres.contests.criterion.a + g.centres.contests.criterion.a
    fall = reach * steepness.sum(axis=0) - 2 * reach * reach * np.minimum(a, 0)

    def at_centre(each: OnBoxes) -> Floats:
        return each.centres.value - each.drop - allowances.for_blend(each.centres.allowance)

    floor: Floats = weight * at_centre(f) + at_centre(g) - fall
    return floor


def _bends_of_waiting_sites(centres: AtCentres) -> tuple[Floats, Floats]:
    """Their drop, which only a negative weight causes, and the doubt in their gradient."""
    contests, squares, count = centres.contests, centres.squares, len(centres.value)
    if not contests.waiting.sizes[squares.rows].any():
        return np.zeros(count), np.zeros((2, count))
    boxes, sites, _, _, weights = contests.waiting_in(squares.rows)
    bends = contests.criterion.sites.bends_in(squares.some(boxes), sites[:, None])
    assert bends is not None, "only a site with rays waits"
    drop = sums_by(boxes, count, np.maximum(-weights, 0) * bends.lift[:, 0])
    doubt = sums_by(boxes, count, np.abs(weights) * bends.turn[..., 0])
    return allowances.rounded_up(drop), allowances.rounded_up(doubt)


def _departure(centres: AtCentres, block: Block) -> _Departure:
    criterion, squares = centres.contests.criterion, centres.squares.some(block.boxes)
    lengths, weights, count = (
        centres.contests.lengths[squares.rows],
        criterion.weights,
        len(squares.x),
    )
    bends = criterion.sites.bends_in(squares, block.sites)
    ranking = Ranking(criterion.sites.seen_from(squares, block.sites), block.people, bends)
    change, unsettled = weights.most_change(lengths, ranking.ranks)

    if isinstance(weights, LinearWeights) and (pairs := ranking.pairs):
        # The criterion is a sum over pairs, and each term's gradient is v or -v.
        people = block.people
        terms = pairs.steps * weights.of_pairs(
            people.take(pairs.nearer), people.take(pairs.farther)
        )
        shift, doubt = (
            sums_by(pairs.boxes, count, terms),
            sums_by(pairs.boxes, count, np.abs(terms)),
        )
    else:
        shift, doubt = np.zeros((2, count)), dot(change, ranking.offsets)

    drop = np.zeros(count)
    if bends:
        shares = weights.shares(lengths, block.people.cumsum(axis=1))
        doubt = doubt + dot(np.abs(shares) + change, bends.turn)
        drop = dot(np.maximum(-shares, 0), bends.lift)

    return _Departure(
        RankedBlock(block, ranking.ranks, unsettled),
        shift,
        allowances.rounded_up(doubt),
        allowances.rounded_up(drop),
        np.full(count, -np.inf) if criterion.rises else _floor_by_ends(centres, block, ranking),
        ranking.count_among(unsettled),
    )


def _floor_by_ends(centres: AtCentres, block: Block, ranking: Ranking) -> Floats:
    """The settled part and the unsettled sites' mean slope make one form. The rest of each site's
    distance is in an interval, so the distance at each rank is too."""
    own = centres.without_blocks(block.boxes)
    criterion = own.contests.criterion
    assert isinstance(criterion.weights, StepWeights), "the mean difference's weights rise"
    lengths = own.contests.lengths[own.squares.rows]
    value = own.settled.value + ranking.least(criterion.weights, lengths)
    unsettled_weight = criterion.total - own.settled.weight
    return least_on_box(own, value, own.settled.gradient + unsettled_weight * ranking.mean)
