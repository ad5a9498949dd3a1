"""The order of the sites on one cell, and how the criteria change from a cell to the next.

Crossing an edge swaps the pairs that are tied along it, one pair of neighbours at a time, and each
swap changes a criterion by a multiple of one affine function. That is O(1) arithmetic for each
pair, where the paper recomputes a sum of n terms. For squared distances only a site and its mirror
image are tied, so the pairs are disjoint. For a gauge any number may be, and their order is
reversed.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from exactloc.cells.patch import Patch
from exactloc.exact.surd import ONE
from exactloc.geometry.kernel.form import Form
from exactloc.geometry.kernel.primitives import Vertex


class Ordering(NamedTuple):
    """The state of a patch's contests on one cell."""

    ranked: list[int]
    """Contest after contest, nearest first."""
    ahead: list[int]
    """For each position, how many inhabitants of the same contest come before it."""
    forms: tuple[Form, ...]


class Ranker:
    """For the cells that can be reached from a point inside one without crossing a ray."""

    def __init__(self, patch: Patch, point: Vertex) -> None:
        self._patch, self._point, self.places = patch, point, patch.places
        self._weights = [contest.weights for contest in patch.contests for _ in contest.places]
        self._distances = [place.form_at(point) for place in self.places]
        self._differences: dict[tuple[int, int], Form] = {}
        self._are_the_sites = all(place.sites == (i,) for i, place in enumerate(self.places))

    def first(self) -> Ordering:
        """The ordering at that point, by sorting."""
        forms, point = list(self._patch.settled), self._point
        ranked: list[int] = []
        ahead: list[int] = []
        for places, weights_of in self._patch.contests:
            numbers = range(len(ranked), len(ranked) + len(places))
            count = 0
            for number in sorted(numbers, key=lambda e: self._distances[e].at(point)):
                population = self.places[number].population
                for q, weights in weights_of.items():
                    share = weights.share(count, population)
                    forms[q] = forms[q].plus(self._distances[number], share)
                ranked.append(number)
                ahead.append(count)
                count += population
        return Ordering(ranked, ahead, tuple(forms))

    def after(self, ordering: Ordering, swaps: Iterable[tuple[int, int]]) -> Ordering:
        """The ordering on the other side of an edge along which these pairs are tied."""
        ranked, ahead, forms = list(ordering.ranked), list(ordering.ahead), list(ordering.forms)
        for i in _one_at_a_time(ranked, list(swaps)):
            first, second = ranked[i : i + 2]
            overtaking = self.places[second].population
            for q, weights in self._weights[first].items():
                gain = weights.share(ahead[i], overtaking) - weights.share(ahead[i + 1], overtaking)
                if gain:  # what the second place gains, the first loses
                    forms[q] = forms[q].plus(self._difference(first, second), gain)
            ranked[i : i + 2] = second, first
            ahead[i + 1] = ahead[i] + overtaking
        return Ordering(ranked, ahead, tuple(forms))

    def sites_in(self, ordering: Ordering) -> tuple[int, ...]:
        """The indices of the sites, in this order."""
        if self._are_the_sites:
            return tuple(ordering.ranked)
        return tuple(site for number in ordering.ranked for site in self.places[number].sites)

    def _difference(self, first: int, second: int) -> Form:
        if (first, second) not in self._differences:
            difference = self._distances[second].plus(self._distances[first], -ONE)
            self._differences[first, second] = difference
        return self._differences[first, second]


def _one_at_a_time(ranked: list[int], swaps: list[tuple[int, int]]) -> Iterator[int]:
    """Where the next pair of neighbours is. Two orders that differ always differ in such a pair."""
    while swaps:
        pair, position = _neighbours_among(swaps, ranked)
        swaps.remove(pair)
        yield position


def _neighbours_among(
    swaps: list[tuple[int, int]], ranked: list[int]
) -> tuple[tuple[int, int], int]:
    for pair in swaps:
        i, j = sorted(map(ranked.index, pair))
        if j == i + 1:
            return pair, i
    raise AssertionError("no pair to be swapped is next to one another")
