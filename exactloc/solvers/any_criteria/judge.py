"""Step 4: whether any point of the pieces dominates given values. It is not the oracle's method.

Take one piece, and write z for |y|². Each criterion is then affine in (y, z). So if z is left
free, the (y, z) that are no worse than the values form a convex polyhedron, P. The true points of
P are those at which g = |y|² - z is 0. P is connected, so it has one just when the least g on it,
m, is at most 0 and the greatest, M, is at least 0. That gives the three cases of the table in the
manual's page on conics: P is *apart* from g = 0, *touches* it, or *crosses* it.

To find m and M, divide each criterion's excess over its value by its A. For a *pull*, whose A is
positive, the quotient is a lower bound on g. For a *push*, whose A is negative, it is an upper
bound. So over a point y of the piece, g runs from the highest pull to the lowest push.
"""

from collections.abc import Iterator, Mapping, Sequence
from enum import IntEnum
from operator import le
from typing import Any

from gmpy2 import mpq

from exactloc.boxes.budget import Budget
from exactloc.exact.algebraic import enclosure
from exactloc.exact.surd import Number
from exactloc.geometry.kernel.affine import Affine
from exactloc.geometry.kernel.box_index import BoxIndex, box_around
from exactloc.geometry.kernel.form import Form
from exactloc.geometry.kernel.primitives import Box, Location, Vertex
from exactloc.geometry.kernel.rings import contains
from exactloc.geometry.planar.convex import (
    Convex,
    clip,
    middle_of,
    stationary_points,
    value_range,
    walls_of,
)
from exactloc.pruning.proved.rounded_rows import RoundedRows
from exactloc.solvers.any_criteria.casters import Piece
from exactloc.solvers.any_criteria.witnesses import Witnesses


class Standing(IntEnum):
    """From the best to the worst."""

    EFFICIENT = 0
    WEAKLY_EFFICIENT = 1
    BEATEN = 2
    """On every criterion."""


def standing_against(piece: Piece, values: Sequence[Any]) -> Standing:
    """The values may be in any one field."""
    excess = [form.above(value) for form, value in zip(piece.forms, values, strict=True)]
    pulls = [form.times(1 / form.a) for form in excess if form.a > 0]
    pushes = [form.times(1 / form.a) for form in excess if form.a < 0]
    walls = [form.as_affine() for form in excess if not form.a]
    walls += (pull.minus(push) for pull in pulls for push in pushes)
    room = clip(piece.shape, walls)  # P, seen from above
    if not room:
        return Standing.EFFICIENT
    if pushes:
        peaks = list(_peaks(room, pushes))
        if max(g for g, _ in peaks) <= 0:  # M ≤ 0
            return _apart_or_touching(peaks, excess)
    if pulls:
        troughs = list(_troughs(room, pulls))
        if min(g for g, _ in troughs) >= 0:  # m ≥ 0
            return _apart_or_touching(troughs, excess)
    return _crossing(room, walls, has_pulls=bool(pulls), has_pushes=bool(pushes))


def _peaks(room: Convex, pushes: list[Form]) -> Iterator[tuple[mpq, Vertex]]:
    """Points with their g, among which are all that attain M.

    Each push is strictly convex, so on the part where it is the lowest it is greatest at corners.
    """
    for push in pushes:
        part = clip(room, (push.minus(other) for other in pushes if other is not push))
        yield from ((push.at(point), point) for point in part)


def _troughs(room: Convex, pulls: list[Form]) -> Iterator[tuple[mpq, Vertex]]:
    """Points with their g, among which is the one that attains m."""
    for pull in pulls:
        part = clip(room, (other.minus(pull) for other in pulls if other is not pull))
        yield from ((pull.at(point), point) for point in (*part, *stationary_points(part, pull)))


def _apart_or_touching(extremes: list[tuple[mpq, Vertex]], excess: list[Form]) -> Standing:
    """P has true points only where its extreme g is 0, and none of them is better on everything."""
    contacts = (point for g, point in extremes if g == 0)
    gains = any(form.at(point) < 0 for point in contacts for form in excess)
    return Standing.WEAKLY_EFFICIENT if gains else Standing.EFFICIENT


def _crossing(room: Convex, walls: list[Affine], *, has_pulls: bool, has_pushes: bool) -> Standing:
    """P has true points in its relative interior, where all that can be strict is strict."""
    middle = middle_of(room)
    is_strict = [wall.at(middle) < 0 for wall in walls]
    if all(is_strict):
        return Standing.BEATEN
    # With pulls and no push, or pushes and no pull, nothing holds g against the bounds that they
    # set. So those criteria gain, though no wall shows it.
    is_one_sided = has_pulls != has_pushes
    return Standing.WEAKLY_EFFICIENT if any(is_strict) or is_one_sided else Standing.EFFICIENT


class Rivals:
    """All the pieces, as places from which some values may be dominated.

    What the witnesses rule out counts as beaten. With `only_strictly` no more is asked than whether
    a point is efficient, so one that is not may be given either of the other standings.
    """

    def __init__(
        self,
        pieces: Sequence[Piece],
        witnesses: Witnesses,
        limits: Mapping[int, mpq],
        budget: Budget,
        *,
        only_strictly: bool = False,
    ) -> None:
        self.pieces, self.witnesses = pieces, witnesses
        self._limits, self._budget = limits, budget
        self._only_strictly = only_strictly
        self.ranges = [[value_range(shape, form) for form in forms] for shape, forms in pieces]
        """For each piece, each criterion's least and greatest value."""
        self._floors = RoundedRows([low for low, _ in ranges] for ranges in self.ranges)
        self._least = [min(low for low, _ in column) for column in zip(*self.ranges, strict=True)]
        self._by_place = BoxIndex(Box.around(piece.shape) for piece in pieces)
        self._walls = [walls_of(piece.shape) for piece in pieces]
        self._last_winner = 0
        """The piece that last settled a standing. It is tried first, as it often does so again."""

    def standing_at(self, point: Location, at_worst: Standing = Standing.BEATEN) -> Standing:
        """A point that is in no piece, or is past a bound, counts as beaten.

        `at_worst` is what is known of it already.
        """
        values = self._values_at(point)
        if values is None or any(values[q] > limit for q, limit in self._limits.items()):
            return Standing.BEATEN
        return self.standing(values, at_worst)

    def plainly_rule_out(self, point: Location) -> bool:
        values = self._values_at(point)
        return values is None or self.witnesses.rule_out([enclosure(v)[0] for v in values])

    def _values_at(self, point: Location) -> list[Number] | None:
        box = box_around([point])
        for index in self._by_place.meeting(box):
            shape, forms = self.pieces[index]
            if _holds(shape, self._walls[index], point, box):
                return [form.at(point) for form in forms]
        return None

    def standing(self, values: Sequence[Number], at_worst: Standing = Standing.BEATEN) -> Standing:
        """The worst standing against any piece.

        Raising the values can only worsen it. So irrational values, which are dear to work with,
        are settled if rationals just above them are efficient, or those just below are beaten.
        """
        lows, highs = zip(*map(enclosure, values), strict=True)
        if self.witnesses.rule_out(lows):
            return Standing.BEATEN
        if self._only_strictly or any(map(le, highs, self._least)):  # nothing beats an optimum
            at_worst = Standing.WEAKLY_EFFICIENT
        worst, doubtful = Standing.EFFICIENT, []
        hopeful = self._floors.maybe_at_most(highs)
        for index in sorted(hopeful, key=lambda index: index != self._last_winner):
            self._budget.spend(1)
            found = standing_against(self.pieces[index], highs)
            if found is Standing.EFFICIENT:
                continue
            if lows != highs and standing_against(self.pieces[index], lows) is not Standing.BEATEN:
                doubtful.append(index)
            elif (worst := max(worst, found)) >= at_worst:
                self._last_winner = index
                return worst
        for index in doubtful:
            worst = max(worst, standing_against(self.pieces[index], values))
            if worst >= at_worst:
                self._last_winner = index
                break
        return worst


def _holds(shape: Convex, walls: list[Affine], point: Location, box: Box) -> bool:
    """The point is in the box, so a side that has all the box to one hand needs no closer look."""
    if len(shape) < 3:
        return contains([shape], point)
    doubtful = []
    for wall in walls:
        across = sorted([wall.bx * box.left, wall.bx * box.right])
        upward = sorted([wall.by * box.bottom, wall.by * box.top])
        if across[0] + upward[0] + wall.c > 0:  # its least value on the box
            return False
        if across[1] + upward[1] + wall.c > 0:  # its greatest
            doubtful.append(wall)
    return all(wall.at(point) <= 0 for wall in doubtful)
