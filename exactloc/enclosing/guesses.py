"""The best blend of some planes on a box, and the point at which they are lowest together.

Both are only proposals. A blend is checked by `proved/blends.py`, and a point is evaluated afresh.

Choosing a blend of planes to be high at every vertex, against a blend of vertices to be low under
every plane, is a matrix game. The simplex method solves those of all the boxes at once.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from gmpy2 import mpq

from exactloc.boxes.arrays import Floats, Indices
from exactloc.boxes.dominance import any_is_below
from exactloc.exact.reals import Precision, Reals
from exactloc.geometry.kernel.primitives import Vertex, squared_distance
from exactloc.model.objective import Objective

_MOST_PIVOTS = 16
_LATEST_KEPT = 6
_FEW_SHAPES, _ROUNDING = 8, mpq(1, 10**10)
_NEAR = 0.1
_WINDOW = 2_000


class Mixes(NamedTuple):
    """Weights that are not negative and sum to 1, with a row for each box."""

    of_planes: Reals
    of_vertices: Reals


def best_mixes(heights: Reals, precision: Precision) -> Mixes:
    """The heights are indexed by box, plane and vertex."""
    count, planes, vertices = heights.shape
    table = precision.full((count, planes + 1, vertices + 1), 0)
    table[:, :-1, :-1] = _from_one_to_two(heights)
    table[:, :-1, -1] += 1
    table[:, -1, :-1] -= 1
    # Variables below `vertices` are the vertices' weights, and the rest the planes'.
    in_rows = np.tile(vertices + np.arange(planes), (count, 1))
    in_columns = np.tile(np.arange(vertices), (count, 1))

    noise, active = 16 * precision.roundoff, np.arange(count)
    for _ in range(_MOST_PIVOTS):
        active = active[table[active, -1, :-1].min(axis=1) < -noise]
        if not len(active):
            break
        table[active], rows, columns = _pivoted(table[active], noise)
        leaving, entering = in_rows[active, rows], in_columns[active, columns]
        in_rows[active, rows], in_columns[active, columns] = entering, leaving

    primal, dual = precision.full((2, count, planes + vertices), 0)
    np.put_along_axis(primal, in_rows, table[:, :-1, -1], axis=1)
    np.put_along_axis(dual, in_columns, table[:, -1, :-1], axis=1)
    return Mixes(_summing_to_one(dual[:, vertices:]), _summing_to_one(primal[:, :vertices]))


def _from_one_to_two(heights: Reals) -> Reals:
    """A plane that is wholly below another's floor is of no use, and would only blur the rest."""
    floors = heights.min(axis=2, keepdims=True)
    best = floors.max(axis=1, keepdims=True)
    heights = np.where(heights.max(axis=2, keepdims=True) < best, best, heights)
    low, high = heights.min(axis=(1, 2), keepdims=True), heights.max(axis=(1, 2), keepdims=True)
    is_useless = (heights == best).all(axis=2, keepdims=True) & (floors < best)
    scaled: Reals = 1 + (heights - low) / np.where(high > low, high - low, 1)
    return np.where(is_useless, 0.5, scaled)


def _pivoted(table: Reals, noise: Reals) -> tuple[Reals, Reals, Reals]:
    boxes = np.arange(len(table))
    columns = table[:, -1, :-1].argmin(axis=1)
    column = table[boxes, :, columns]
    is_positive = column[:, :-1] > noise
    ratios = table[:, :-1, -1] / np.where(is_positive, column[:, :-1], 1)
    rows = np.where(is_positive, ratios, np.inf).argmin(axis=1)
    pivot = np.where(is_positive[boxes, rows], column[boxes, rows], 1)[:, None]
    row = table[boxes, rows] / pivot
    table = table - column[:, :, None] * row[:, None, :]
    table[boxes, rows] = row
    table[boxes, :, columns] = -column / pivot
    table[boxes, rows, columns] = 1 / pivot[:, 0]
    return table, rows, columns


def _summing_to_one(weights: Reals) -> Reals:
    weights = np.where(weights > 0, weights, 0)
    total = weights.sum(axis=1, keepdims=True)
    mixes: Reals = np.where(
        total > 0, weights / np.where(total > 0, total, 1), 1 / weights.shape[1]
    )
    return mixes


class Bundle:
    """Chooses the probes of a run of cutting planes, and which planes to keep.

    By turns it probes where the planes are lowest together, and at the blend of the probes that
    their best blend comes from. The slopes cancel there, so it closes in fast on a smooth valley.
    """

    def __init__(self, counts: list[int]) -> None:
        """There are so many planes for each criterion and requirement."""
        self._counts = counts
        self._probes: list[Reals | None] = [None] * counts[0]
        """Those of the first criterion's planes, as mixes of the vertices, where that is known."""
        self._steps = 0

    def step(self, mixes: Mixes) -> tuple[list[Indices], Reals]:
        """Which planes of each list to keep, and the next probe. Its planes are to come last."""
        weights = np.split(mixes.of_planes[0], np.cumsum(self._counts)[:-1])
        kept = [
            np.flatnonzero((own > 0) | (np.arange(len(own)) >= len(own) - _LATEST_KEPT))
            for own in weights
        ]
        used = [(w, probe) for w, probe in zip(weights[0], self._probes, strict=True) if w > 0]
        mix = mixes.of_vertices
        self._steps += 1
        if self._steps % 2 and len(used) > 1 and all(probe is not None for _, probe in used):
            shares, probes = map(np.array, zip(*used, strict=True))
            mix = (shares[:, None, None] * probes).sum(axis=0) / shares.sum()

        self._probes = [*(self._probes[index] for index in kept[0]), mix]
        self._counts = [len(own) + 1 for own in kept]
        return kept, mix


def worth_knowing(points: Floats, known: int, slack: Floats) -> Indices:
    """Which feasible points to keep, of the `known` first ones and the rest, which are new.

    A new point must be some way from the others.
    """
    scaled = points / slack[:, None]
    is_near = any_is_below(scaled[:, :known], scaled[:, known:] + _NEAR, strictly=False)
    new = known + np.flatnonzero(~is_near)
    new = new[~any_is_below(scaled[:, new], scaled[:, new], strictly=True)]
    old = np.flatnonzero(~any_is_below(scaled[:, new], scaled[:, :known], strictly=False))
    return np.concatenate([old, new])


def one_below(points: Floats, limits: Floats) -> Indices:
    """For each column of limits, the lowest in all of the points that are at or below it; or -1."""
    chosen = np.full(limits.shape[1], -1)
    waiting = np.flatnonzero(any_is_below(points, limits, strictly=False))
    for index in points.sum(axis=0).argsort().tolist():
        if not len(waiting):
            break
        is_met = (points[:, index, None] <= limits[:, waiting]).all(axis=0)
        chosen[waiting[is_met]] = index
        waiting = waiting[~is_met]
    return chosen


def onto_a_shape(objectives: Sequence[Objective], point: Vertex, size: mpq) -> Vertex:
    """The nearest point of one of a few shapes, if that is within rounding; or else the point."""
    groups = (group for _, group, _ in objectives if group.has_shapes)
    few = (place for group in groups if len(group.places) <= _FEW_SHAPES for place in group.places)
    for foot in (place.shape.nearest_to(point) for place in few if place.shape):
        if squared_distance(foot, point) < (size * _ROUNDING) ** 2:
            return foot
    return point


def covering(points: Floats, limits: Floats, first: Indices) -> Indices:
    """The first points and some more, so that one is below each of the limits if any point is."""
    chosen = first.tolist()
    limits = limits[:, ~any_is_below(points[:, first], limits, strictly=True)]
    limits = np.ascontiguousarray(limits[:, limits[0].argsort()])
    is_open = np.ones(limits.shape[1], bool)
    order = points[0].argsort()
    points = np.ascontiguousarray(points[:, order])
    for index in range(len(is_open)):
        if not is_open[index]:
            continue
        end = points[0].searchsorted(limits[0, index])
        start = max(0, end - _WINDOW)
        is_below = (points[:, start:end] < limits[:, index, None]).all(axis=0)
        if not is_below.any():
            start, is_below = 0, (points[:, :end] < limits[:, index, None]).all(axis=0)
        if is_below.any():
            best = start + np.flatnonzero(is_below)[-1]  # which reaches farthest ahead
            chosen.append(order[best])
            ahead = slice(index, index + _WINDOW)
            is_open[ahead] &= (points[:, best, None] >= limits[:, ahead]).any(axis=0)
    return np.unique(chosen)


def covering_steps(points: Floats, margin: float) -> Indices:
    """Both ends of a staircase and some more, so that one is at most `margin` above each step."""
    (fs, gs), chosen = points, [0]
    while (uncovered := (-gs).searchsorted(margin - gs[chosen[-1]], "right")) < len(fs):
        chosen.append(int(fs.searchsorted(fs[uncovered] + margin, "right")) - 1)
    return np.unique([*chosen, len(fs) - 1])


def shares_below(across: Reals, up: Reals, level: Reals) -> Floats:
    """About how much of the square [-1, 1]² has across·x + up·y at most the level.

    >>> shares_below(*np.array([[1, 1, 0], [0, 1, 0], [0.5, -1, 0]])).round(6).tolist()
    [0.75, 0.125, 1.0]
    """
    steeper, gentler = np.maximum(abs(across), abs(up)), np.minimum(abs(across), abs(up))
    is_level = steeper == 0
    unit = np.where(is_level, 1, steeper)
    b = np.maximum((gentler / unit).astype(float), 1e-6)
    within = np.minimum(np.maximum(level, -3 * unit), 3 * unit)
    rise = (within / unit).astype(float) + 1 + b  # above the lowest corner

    def triangle(height: Floats) -> Floats:
        share: Floats = np.maximum(height, 0) ** 2 / (8 * b)
        return share

    shares = triangle(rise) - triangle(rise - 2) - triangle(rise - 2 * b)
    shares = np.where(rise >= 2 + 2 * b, 1, shares)
    shares[is_level] = np.array(level >= 0, float)[is_level]
    clipped: Floats = shares.clip(0, 1)
    return clipped
