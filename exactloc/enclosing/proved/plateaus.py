"""Exact floors, where a criterion is level: on a road or in an area, or by existing facilities.

On a plateau a known point and a box tie, which no rounded bound can show. There are two exact
floors. Many criteria are never negative. And with existing facilities, no distance is above its
cap, and one that is surely capped all over a box is its cap. Raising a distance lowers no rank. So
the criterion there is at least its positive part, taken with those caps and with 0 for every other
site, less its negative part, taken with all the caps. That is a sum of exact caps, and on a plateau
it is the criterion's own value.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache

import numpy as np
from gmpy2 import mpq

from exactloc.boxes.arrays import Flags, Indices
from exactloc.enclosing.proved import allowances
from exactloc.enclosing.proved.criterion import RealCriterion
from exactloc.enclosing.proved.planes import SheetSquares
from exactloc.enclosing.proved.rosters import Roster
from exactloc.exact.surd import Number
from exactloc.geometry.kernel.primitives import Vertex
from exactloc.model.objective import Objective, values_at


class Plateaus:
    """For one criterion."""

    def __init__(self, objective: Objective, criterion: RealCriterion) -> None:
        self._is_never_negative = objective.weights.is_never_negative
        self._value_at = cache(lambda point: next(values_at([objective], point)))
        self._by_caps = None
        if criterion.sites.caps is not None:
            self._by_caps = _CappedFloors(objective, criterion, self._value_at)

    def are_no_better(self, squares: SheetSquares, point: Vertex) -> Flags:
        """For each box: true only if the criterion is nowhere in it below its value at the
        point."""
        is_least = self._is_never_negative and self._value_at(point) == 0
        if self._by_caps and not is_least:
            return self._by_caps.are_no_better(squares, point)
        return np.full(len(squares.x), is_least)


class _CappedFloors:
    def __init__(
        self, objective: Objective, criterion: RealCriterion, value_at: Callable[[Vertex], Number]
    ) -> None:
        self._objective, self._sites = objective, criterion.sites
        caps = self._sites.exact_caps
        assert caps is not None
        self._order = np.array(sorted(range(len(caps)), key=caps.__getitem__))
        self._caps = [caps[site] for site in self._order.tolist()]
        self._people = self._sites.people[self._order]
        self._pull, push = criterion.weights.by_sign()
        self._pushed = [
            -term for term in push.terms(zip(self._caps, self._people.tolist(), strict=True))
        ]
        self._runs = [
            (start, start + run.length)
            for start, run in zip(self._pull.starts, self._pull.runs, strict=False)
            if any(run.ends)
        ]
        self._is_not_above = cache(self._compare)
        self._value_at = value_at

    def are_no_better(self, squares: SheetSquares, point: Vertex) -> Flags:
        sites, answers = self._sites, np.zeros(len(squares.x), bool)
        assert sites.caps is not None
        everyone = Roster(np.zeros((1, 0), np.intp), segments=sites.all_segments())
        doubt = allowances.for_distance(sites.precision, sites.radius)
        for boxes, selection, _, _ in everyone.rivals(
            np.zeros(len(answers), np.intp), sites.people
        ):
            centres = squares.centres().of(boxes)
            sight = sites.free_sight(centres, centres, selection)
            nearest = sight.values[0] - sight.swing(squares.half[boxes])[0] - doubt
            is_capped = np.array(nearest >= sites.caps, bool)[:, self._order]
            for box, row in zip(boxes.tolist(), is_capped, strict=True):
                answers[box] = self._is_not_above(point, self._counting(np.flatnonzero(row)))
        return answers

    def _counting(self, capped: Indices) -> tuple[tuple[int, int], ...]:
        """Those of them that have some weight, each with the inhabitants who come before it."""
        people = self._people[capped]
        ends = self._objective.inhabitants.total - people.sum() + people.cumsum()
        has_weight = np.zeros(len(capped), bool)
        for start, end in self._runs:
            has_weight |= np.array((ends > start) & (ends - people < end), bool)
        return tuple(
            zip(capped[has_weight].tolist(), (ends - people)[has_weight].tolist(), strict=True)
        )

    def _compare(self, point: Vertex, counting: tuple[tuple[int, int], ...]) -> bool:
        shares: list[mpq] = [self._pull.share(ahead, int(self._people[i])) for i, ahead in counting]
        pulled = (share * self._caps[i] for share, (i, _) in zip(shares, counting, strict=True))
        floor: Number = self._objective.inhabitants.distance.total([*pulled, *self._pushed])
        return bool(self._value_at(point) <= floor)
