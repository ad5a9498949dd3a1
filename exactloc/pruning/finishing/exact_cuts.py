"""Finish in exact arithmetic what boxes and floats cannot: cut a leaf along its own bisectors.

Where bisectors meet in a point, coincide, or lie closer than doubles can tell, no box separates
them. But on a convex window, if the same sites are the k nearest at every corner, they are the k
nearest throughout. That splits a contest into smaller ones, and settles those whose weights are
all equal. If too much remains, cut the window along a bisector that matters, and go on.
"""

import random
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise, permutations
from typing import NamedTuple

from gmpy2 import mpq

from exactloc.boxes.budget import Budget
from exactloc.cells.patch import Contest, Patch
from exactloc.geometry.kernel.form import Form
from exactloc.geometry.kernel.primitives import Vertex
from exactloc.geometry.kernel.rings import (
    Ring,
    contains,
    critical_points,
    cut,
    cut_all,
    signed_area,
)
from exactloc.geometry.planar.convex import middle_of
from exactloc.geometry.planar.overlay import combine
from exactloc.model.inhabitants import Place
from exactloc.model.weights import Run, Weights


class _Group(NamedTuple):
    """A contest for one criterion, on a window."""

    criterion: int
    weights: Weights
    orders: list[list[Place]]
    """Nearest first, just inside each corner of the window."""


def small_patches(patch: Patch, window: Ring, budget: Budget) -> Iterator[Patch]:
    """Patches with few bisectors, which hold all that can be efficient of this straight one."""
    if _pairs(patch.contests) <= budget.patch_pairs:
        yield patch
        return
    chooser, incumbent = random.Random(0), _Incumbent(patch)
    stack = [(patch, window)]
    while stack:
        part, window = stack.pop()
        budget.spend(1 + sum(len(contest.places) for contest in part.contests) // 25)
        if not sum(map(signed_area, part.rings)) or incumbent.beats(part, window):
            continue
        part, groups = _regroup(part, window)
        if _pairs(part.contests) <= budget.patch_pairs:
            rings = [ring for polygon in combine([part.rings]) for ring in polygon]
            incumbent.secure(rings)
            yield part._replace(rings=rings)
            continue
        near, far = _inversion(max(groups, key=lambda group: len(group.orders[0])), chooser)
        for p, q in permutations(place.form_at(middle_of(window)) for place in (near, far)):
            half = p.minus(q)
            rings = cut_all(part.rings, half)
            stack.append((part._replace(rings=rings), cut(window, half)))


def _pairs(contests: Sequence[Contest]) -> int:
    return sum(len(places) * (len(places) - 1) // 2 for places, _ in contests)


def _by_distance(places: Sequence[Place], point: Vertex) -> list[Place]:
    return sorted(places, key=lambda place: place.distance_to(point))


def _form_of(places: Sequence[Place], weights: Weights, inside: Vertex) -> Form:
    """Equation 3 for one order, on a window that has this point strictly inside."""
    form, ahead = Form(), 0
    for place in places:
        if share := weights.share(ahead, place.population):
            form = form.plus(place.form_at(inside), share)
        ahead += place.population
    return form


def _regroup(patch: Patch, window: Ring) -> tuple[Patch, list[_Group]]:
    """The same patch, with its contests as small as the orders at the corners allow."""
    settled, groups, middle = list(patch.settled), [], middle_of(window)
    for places, weights_of in patch.contests:
        ((criterion, weights),) = weights_of.items()
        central = _by_distance(places, middle)  # the sorts below keep this order in ties
        whole = _Group(criterion, weights, [_by_distance(central, corner) for corner in window])
        form, rest = _settle(whole, middle)
        for group in _split(rest):
            if len(group.orders[0]) > 1 and not group.weights.are_equal:
                groups.append(group)
            else:
                form = form.plus(_form_of(group.orders[0], group.weights, middle))
        settled[criterion] = settled[criterion].plus(form)
    contests = [Contest(orders[0], {criterion: part}) for criterion, part, orders in groups]
    # It has no seams: a bisector along one may just have been settled, and the edge is needed.
    return Patch(patch.rings, tuple(settled), contests), groups


def _settle(group: _Group, inside: Vertex) -> tuple[Form, _Group]:
    """Take out each place whose weight is the same throughout the window.

    One place is nearer than another throughout if its worst rank at a corner is better than the
    other's best. Counting those bounds each place's position.
    """
    criterion, weights, orders = group
    ranks: dict[tuple[int, ...], list[int]] = {}
    for order in orders:
        for rank, place in enumerate(order):
            ranks.setdefault(place.sites, []).append(rank)
    by_best, by_worst = [0] * len(ranks), [0] * len(ranks)
    for _, population, sites, *_ in orders[0]:
        by_best[min(ranks[sites])] += population
        by_worst[max(ranks[sites])] += population
    surely_ahead, not_surely_behind = [0, *accumulate(by_worst)], list(accumulate(by_best))
    form, runs = Form(), list(weights.runs)
    for place in orders[0]:
        population, sites = place.population, place.sites
        index = bisect_right(weights.starts, surely_ahead[min(ranks[sites])]) - 1
        length, weight, step = runs[index]
        if not step and not_surely_behind[max(ranks[sites])] <= weights.starts[index + 1]:
            form = form.plus(place.form_at(inside), weight * population)
            runs[index] = Run(length - population, weight)
            del ranks[sites]
    rest = [[place for place in order if place.sites in ranks] for order in orders]
    return form, _Group(criterion, Weights(runs), rest)


def _split(group: _Group) -> Iterator[_Group]:
    """Split a contest wherever the same places come first at every corner."""
    criterion, weights, orders = group
    rank = {place.sites: i for i, place in enumerate(orders[0])}
    worst = (max(rank[place.sites] for place in row) for row in zip(*orders, strict=True))
    breaks = [0, *(i + 1 for i, top in enumerate(accumulate(worst, max)) if top == i)]
    ahead = [0, *accumulate(place.population for place in orders[0])]
    for start, end in pairwise(breaks):
        part = weights.between(ahead[start], ahead[end])
        yield _Group(criterion, part, [order[start:end] for order in orders])


def _inversion(group: _Group, chooser: random.Random) -> tuple[Place, Place]:
    """Two places that swap, between two corners, across a rank at which the weights change."""
    first, starts = group.orders[0], group.weights.starts
    position = chooser.choice(starts[1:-1]) if len(starts) > 2 else starts[-1] // 2
    ahead = accumulate(place.population for place in first[:-1])
    count = 1 + min(sum(people < position for people in ahead), len(first) - 2)
    leaders = {place.sites for place in first[:count]}
    other = max(group.orders, key=lambda order: sum(p.sites not in leaders for p in order[:count]))
    rising = [place for place in other[:count] if place.sites not in leaders]
    falling = [place for place in other[count:] if place.sites in leaders]
    return chooser.choice(rising), chooser.choice(falling)


class _Incumbent:
    """For one criterion with rising weights, the best value so far, to discard windows by.

    On a straight patch it is the greatest of its forms, so any one of them is a lower bound. Such
    a patch has one contest for each criterion, since straightening settles the sites that waited.
    """

    def __init__(self, patch: Patch) -> None:
        self._feasible = patch.rings
        self._applies = len(patch.settled) == 1 and patch.contests[0].weights[0].rises
        self._value: mpq | None = None
        self._kept: list[Sequence[Ring]] = []

    def secure(self, rings: Sequence[Ring]) -> None:
        """Note that these rings are being kept."""
        if self._applies:
            self._kept.append(rings)

    def beats(self, patch: Patch, window: Ring) -> bool:
        """Whether the patch has nothing better, and no tie but a point that is kept already."""
        if not self._applies:
            return False
        bound = self._form_at(patch, middle := middle_of(window), middle)
        heights = {point: bound.at(point) for point in critical_points(patch.rings, bound)}
        floor = min(heights.values())
        lowest = [point for point, height in heights.items() if height == floor]
        if self._value is None or floor < self._value:
            for point in (middle, lowest[0]):
                if contains(self._feasible, point):
                    value = self._form_at(patch, point, middle).at(point)
                    self._value = value if self._value is None else min(value, self._value)
        if self._value is None or floor != self._value:
            return self._value is not None and floor > self._value
        return len(lowest) == 1 and any(contains(rings, lowest[0]) for rings in self._kept)

    @staticmethod
    def _form_at(patch: Patch, point: Vertex, inside: Vertex) -> Form:
        form = patch.settled[0]
        for places, weights in patch.contests:
            form = form.plus(_form_of(_by_distance(places, point), weights[0], inside))
        return form
