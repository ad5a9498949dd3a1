"""Step 4: whether any point of the pieces dominates given values. It is not the oracle's method.

Write z for |y|². Each criterion is then linear in (y, z), so the points that are no worse than the
values form a convex polytope, and the question is where that meets the paraboloid z = |y|². Being
connected, it does just when |y|² - z has a least value ≤ 0 on it and a greatest ≥ 0.
"""

from collections.abc import Iterator, Sequence
from enum import IntEnum
from typing import Any

import numpy as np
from gmpy2 import mpq

from exactloc.boxes.budget import Budget
from exactloc.exact.algebraic import enclosure
from exactloc.exact.surd import Number
from exactloc.geometry.kernel.box_index import as_double
from exactloc.geometry.kernel.form import Form
from exactloc.geometry.kernel.primitives import Vertex
from exactloc.geometry.planar.convex import Convex, clip, middle_of, stationary_points, value_range
from exactloc.solvers.any_criteria.casters import Piece


class Standing(IntEnum):
    EFFICIENT = 0
    WEAKLY_EFFICIENT = 1
    BEATEN = 2
    """On every criterion."""


def standing_against(piece: Piece, values: Sequence[Any]) -> Standing:
    """The values may be in any one field."""
    excess = [form.above(value) for form, value in zip(piece.forms, values, strict=True)]
    # Divided by its A, a pull must be at most 0 and a push at least 0. Each bounds z.
    pulls = [form.times(1 / form.a) for form in excess if form.a > 0]
    pushes = [form.times(1 / form.a) for form in excess if form.a < 0]
    walls = [form.as_affine() for form in excess if not form.a]
    walls += (pull.minus(push) for pull in pulls for push in pushes)
    if not (room := clip(piece.shape, walls)):  # the polytope, seen from above
        return Standing.EFFICIENT
    touching: list[Vertex] = []
    for forms, way in ((pushes, 1), (pulls, -1)):  # the greatest value, and then the least
        extremes = [(way * height, y) for height, y in _extremes(room, forms, way)]
        if forms and not any(height > 0 for height, _ in extremes):
            if not (touching := [y for height, y in extremes if not height]):
                return Standing.EFFICIENT
            break
    if touching:  # the polytope meets the paraboloid only there
        gains = any(form.at(y) < 0 for y in touching for form in excess)
        return Standing.WEAKLY_EFFICIENT if gains else Standing.EFFICIENT
    middle = middle_of(room)  # the paraboloid passes through the inside of the polytope
    slack = [wall.at(middle) < 0 for wall in walls]
    if all(slack):
        return Standing.BEATEN
    return (
        Standing.WEAKLY_EFFICIENT
        if any(slack) or bool(pulls) != bool(pushes)
        else Standing.EFFICIENT
    )


def _extremes(room: Convex, forms: list[Form], way: int) -> Iterator[tuple[mpq, Vertex]]:
    """Points, with their values, among which the least of the forms is greatest (`way` is 1) or
    the greatest of them is least (-1). Each is |y|² plus an affine function."""
    for form in forms:
        part = clip(
            room,
            (
                form.minus(other) if way > 0 else other.minus(form)
                for other in forms
                if other is not form
            ),
        )
        points = [*part, *(stationary_points(part, form) if way < 0 else ())]
        yield from ((form.at(point), point) for point in points)


class Rivals:
    """Doubles only choose the pieces to try, and settle what rounding cannot have caused: if one
    number rounds to less than another, it is less."""

    def __init__(self, pieces: Sequence[Piece], budget: Budget) -> None:
        self.pieces, self._budget = pieces, budget
        self.ranges = [[value_range(shape, form) for form in forms] for shape, forms in pieces]
        self._floors = _doubles([[low for low, _ in ranges] for ranges in self.ranges])
        self._known = _doubles(
            [
                [form.at(y) for form in forms]
                for shape, forms in pieces
                for y in {*shape, middle_of(shape)}
            ]
        )
        self._last = 0

    def is_plainly_beaten(self, values: Sequence[mpq]) -> bool:
        """Whether a corner or the middle of a piece is seen to be better on every criterion."""
        return bool((self._known < _doubles([values])).all(axis=0).any())

    def standing(self, values: Sequence[Number]) -> Standing:
        """Irrational values are first tried as rationals just below and just above them."""
        lows, highs = zip(*map(enclosure, values), strict=True)
        if self.is_plainly_beaten(lows):
            return Standing.BEATEN
        hopeful = (self._floors <= _doubles([highs])).all(axis=0).nonzero()[0].tolist()
        worst, doubtful = Standing.EFFICIENT, []
        for index in sorted(hopeful, key=lambda index: index != self._last):
            self._budget.spend(1)
            found = standing_against(self.pieces[index], highs)
            if (
                found
                and lows != highs
                and standing_against(self.pieces[index], lows) < Standing.BEATEN
            ):
                doubtful.append(index)
            elif (worst := max(worst, found)) == Standing.BEATEN:
                self._last = index
                return worst
        return max([worst, *(standing_against(self.pieces[index], values) for index in doubtful)])


def _doubles(rows: Sequence[Sequence[mpq]]) -> Any:
    """With a row for each criterion."""
    return np.ascontiguousarray(np.array([list(map(as_double, row)) for row in rows]).T)
