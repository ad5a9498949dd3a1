"""Split the region's box level by level, and keep the boxes that may hold an efficient point.

A box is discarded only if every point in it is beaten on every criterion, so the boxes that
survive hold the whole weak Pareto set, and with it every optimum and every tie.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Sequence
from typing import Literal

import numpy as np
from gmpy2 import mpq

from exactloc.exact.surd import Number
from exactloc.geometry.primitives import Vertex
from exactloc.geometry.rings import contains
from exactloc.memory import collector_paused
from exactloc.progress import track
from exactloc.pruning.bounds import Estimate, trimmed
from exactloc.pruning.budget import Budget
from exactloc.pruning.clipped_region import INTERIOR, ClippedRegion, region_in
from exactloc.pruning.contests import Contests, FloatCriterion
from exactloc.pruning.frame import (
    ROUNDING,
    UNDERFLOW,
    Flags,
    Floats,
    Frame,
    Indices,
    Square,
    Squares,
    least_half,
)
from exactloc.pruning.incumbents import FeasibleIncumbent, Incumbents, ManyIncumbents
from exactloc.pruning.leaves import Leaf, leaves_of
from exactloc.pruning.levels import COST_OF_A_BOX, Level, cheapest
from exactloc.pruning.slopes import all_fall

_HUGE = mpq(2) ** 900
_FEW, _CROWDED = 32, 256


class BoxSearch:
    """For some of a problem's criteria. With `levels`, only points as good as those matter.

    `goal` says what is wanted among them. It is every weakly efficient point; or the least of the
    first criterion; or any point below every level. For the last, `better` is such a point after
    `leaves`, if one turned up, and the search then stops at once.
    """

    def __init__(
        self,
        frame: Frame,
        criteria: Sequence[int],
        budget: Budget,
        levels: Sequence[Number | None] = (),
        goal: Literal["efficient", "least", "better"] = "efficient",
    ) -> None:
        self._frame, self._budget, self._goal = frame, budget, goal
        floats = [FloatCriterion(frame, criterion) for criterion in criteria]
        whole, unknown = ClippedRegion(frame.problem.region.rings, []), np.full((8, 1), np.inf)
        contests, nothing = list(map(Contests.whole, floats)), np.zeros(1)
        self._top = Level(
            Squares.alone(frame.root), [whole], contests, nothing, unknown, unknown, nothing, -1
        )
        """What is known before any box is looked at."""
        self._is_one_convex = len(floats) == 1 and floats[0].rises and floats[0].total >= 0
        brackets = [(-math.inf, math.inf)] * len(floats)
        for index, level in enumerate(levels):
            if level is not None:
                brackets[index] = _bracket(level / floats[index].unit)
        self._lows, self._highs = np.array(brackets).T[:, :, None]
        self._incumbents: Incumbents | ManyIncumbents | FeasibleIncumbent
        if goal == "least":
            self._incumbents = FeasibleIncumbent([low for low, _ in brackets[1:]])
        else:
            self._incumbents = ManyIncumbents(len(floats)) if len(floats) > 2 else Incumbents()
        self._latest: Estimate
        """The first criterion on the boxes that were bounded last."""
        self._turn = 0
        """The criterion that last chose which vertices to try."""
        self.better: Vertex | None = None

    @collector_paused()
    def leaves(self, *, overlapping: bool = False) -> list[Leaf]:
        """The surviving boxes; if `overlapping`, with their margins."""
        levels = [self._surviving(self._top, self._top.squares)]
        done, valley, boxes = [], [], 0
        is_free = not self._budget.least_depth  # to stop where splitting does not pay
        for _ in track(itertools.count(), "boxes", 24):
            level = levels[-1]
            done.append(level.is_leaf(self._budget))
            onward = np.flatnonzero(~done[-1])
            if not len(onward) or self.better:
                break
            if (
                is_free
                and (boxes := boxes + 4 * len(onward) + 60) * COST_OF_A_BOX
                > levels[0].cost_whole()[0]
            ):
                levels, done = levels[:1], [np.ones(1, bool)]
                break
            if self._is_valley(len(onward)):
                valley = [self._surviving(self._top, level.squares.some(onward).around())]
                break
            levels.append(self._surviving(level, self._next_squares(level, onward)))
        if self.better:
            return []
        done = [
            own & ~self._is_beaten(level.floors) for level, own in zip(levels, done, strict=True)
        ]
        chosen = cheapest(levels, done) if is_free and not valley else done
        chosen += (np.ones(len(level.regions), bool) for level in valley)
        size = sum(level.size_of(own) for level, own in zip(levels + valley, chosen, strict=True))
        self._budget.spend(0, holding=size + levels[-1].held // 100)
        return [
            leaf
            for level, own in zip(levels + valley, chosen, strict=True)
            for leaf in leaves_of(self._frame, level, np.flatnonzero(own), overlapping)
        ]

    def _is_valley(self, boxes: int) -> bool:
        """Whether it is a long valley or parallel strips, which exact cuts suit better."""
        if self._is_one_convex:
            return boxes > _CROWDED
        return boxes > 8 * _CROWDED and self._frame.is_collinear

    def _next_squares(self, level: Level, boxes: Indices) -> Squares:
        """The quarters; for one rising criterion, less what its known forms rule out."""
        squares, contests = level.squares.quarters(boxes), level.contests[0]
        if (
            len(level.contests) > 1
            or not contests.criterion.rises
            or len(self._latest.value) > _CROWDED
        ):
            return squares
        for _ in range(level.idle_splits(boxes)):
            squares = self._promising(squares)
            if len(squares.x) > _FEW or squares.half <= least_half(squares.x, squares.y).max():
                break
            self._budget.spend(int(contests.sizes[squares.rows].sum()) // 2000)
            self._latest, every = Estimate(contests, squares), np.arange(len(squares.x))
            self._record(np.array([self._latest.ceiling]), squares, every >= 0)
            squares = squares.quarters(every)._replace(rows=squares.rows.repeat(4))
        return self._promising(squares)

    def _promising(self, squares: Squares) -> Squares:
        floors = self._latest.least_on(squares)
        return squares.some(~self._is_beaten(floors[None]) | (floors == floors.min()))

    def any_leaves(self, *, overlapping: bool) -> Iterator[Leaf]:
        """Leaves that cover the whole region, a few at a time, with nothing discarded."""
        stack = [(self._top, self._top.squares)]
        while stack:
            level = self._surviving(*stack.pop(), discarding=False)
            is_leaf = level.is_leaf(self._budget)
            yield from leaves_of(self._frame, level, np.flatnonzero(is_leaf), overlapping)
            onward = np.flatnonzero(~is_leaf)
            stack += (
                (level, level.squares.quarters(onward[i : i + 4])) for i in range(0, len(onward), 4)
            )

    def _surviving(self, parents: Level, squares: Squares, discarding: bool = True) -> Level:
        """The cheap tests come first, and each box is judged against the best points yet known."""
        sizes = np.sum([own.sizes[squares.rows] for own in parents.contests], axis=0)
        work = len(sizes) * len(parents.contests) // 8 + int(sizes.sum()) // 2000
        self._budget.spend(work, holding := int(sizes.sum()) // 30 + parents.held // 100)
        estimates = [Estimate(*trimmed(own, squares)) for own in parents.contests]
        self._latest = estimates[0]
        ceilings = np.array([each.ceiling for each in estimates])
        regions = [parents.regions[row] for row in squares.rows.tolist()]
        was_inside = np.array([region is INTERIOR for region in regions])

        def floors() -> Floats:
            return np.array([each.least for each in estimates])

        alive = np.ones(len(regions), bool)
        if discarding:
            self._record(ceilings, squares, was_inside)
            alive = ~self._is_beaten(floors())
        for box in np.flatnonzero(alive & ~was_inside).tolist():
            self._budget.spend(1 + len(regions[box].boundary) // 50)
            square = Square(float(squares.x[box]), float(squares.y[box]), squares.half)
            clipped = region_in(self._frame.box(square), regions[box].rings)
            regions[box], alive[box] = clipped or INTERIOR, clipped is not None
        edges = np.array([len(region.boundary) for region in regions])
        if discarding:
            is_feasible = alive & (edges == 0)
            for box in np.flatnonzero(alive & (edges > 0))[:_FEW].tolist():
                centre = self._frame.exact(float(squares.x[box]), float(squares.y[box]))
                is_feasible[box] = edges[box] < _FEW and contains(regions[box].rings, centre)
            self._record(ceilings, squares, is_feasible & ~was_inside)
            alive &= ~self._is_beaten(floors())
            self._try_the_boundary(estimates, regions, np.flatnonzero(alive & (edges > 0)))
            alive &= ~self._is_beaten(floors())
        for each in estimates:
            each.tighten(alive)
        bounds = floors()
        if len(estimates) == 2:
            bounds = np.vstack([bounds, estimates[0].blend(estimates[1])])
        if discarding:
            alive[alive] = ~self._is_beaten(bounds[:, alive])
            g, r = (np.array([getattr(e, name)[:, alive] for e in estimates]) for name in "gr")
            alive[alive] = ~all_fall(g, r, list(itertools.compress(regions, alive.tolist())))
        kept = squares.some(alive)
        self._budget.spend(0, holding + int(sizes[alive].sum()) // 30)
        return Level(
            kept,
            list(itertools.compress(regions, alive.tolist())),
            [each.reduced(alive) for each in estimates],
            bounds[:, alive],
            np.vstack([parents.pairs[1:, kept.rows], sum(each.pairs[alive] for each in estimates)]),
            np.vstack([parents.edges[1:, kept.rows], edges[alive]]),
            np.max([each.spread[alive] for each in estimates], axis=0),
            parents.depth + 1,
        )

    def _try_the_boundary(
        self, estimates: list[Estimate], regions: list[ClippedRegion], boxes: Indices
    ) -> None:
        """In each box, try the vertex that the centre's form favours, if it promises a gain."""
        ends = [
            (box, end)
            for box in boxes.tolist()
            for edge in regions[box].boundary[:: 1 + len(regions[box].boundary) // 4]
            for end in edge
        ]
        if not ends:
            return
        x, y = np.array([self._frame.rounded(end) for _, end in ends]).T
        points = Squares(x, y, 0.0, np.array([box for box, _ in ends]))
        guesses = np.array([each.guess(points) for each in estimates])
        self._turn = (self._turn + 1) % len(estimates)
        order = guesses[self._turn].argsort()
        best = order[np.unique(points.rows[order], return_index=True)[1]]
        if len(tried := best[~self._incumbents.beat(guesses[:, best])]):
            ceilings = np.array([each.ceilings_at(points.some(tried)) for each in estimates])
            self._incumbents.add(ceilings)
            for index in tried[self._below_every_level(ceilings)]:
                self.better = ends[index][1]

    def _record(self, ceilings: Floats, squares: Squares, feasible: Flags) -> None:
        if len(boxes := np.flatnonzero(feasible)):
            self._incumbents.add(ceilings[:, boxes])
            for box in boxes[self._below_every_level(ceilings[:, boxes])]:
                self.better = self._frame.exact(float(squares.x[box]), float(squares.y[box]))

    def _below_every_level(self, ceilings: Floats) -> Indices:
        return np.flatnonzero((ceilings < self._lows).all(axis=0))[: self._goal == "better"]

    def _is_beaten(self, floors: Floats) -> Flags:
        floors, blends = np.vsplit(floors, [len(self._highs)])
        beaten: Flags = self._incumbents.beat(floors) | (floors > self._highs).any(axis=0)
        if len(blends) and isinstance(self._incumbents, Incumbents):
            beaten |= self._incumbents.beat_blends(floors, blends)
        return beaten


def _bracket(value: Number) -> tuple[float, float]:
    """Doubles below and above an exact value of the frame."""
    rounded = float(max(min(value, _HUGE), -_HUGE))  # no value in the frame comes near that
    error = 4 * ROUNDING * abs(rounded) + UNDERFLOW
    return rounded - error, rounded + error
