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

from exactloc.boxes.arrays import ROUNDING, UNDERFLOW, Flags, Floats, Indices
from exactloc.boxes.budget import Budget
from exactloc.boxes.clipped_region import INTERIOR, ClippedRegion, region_in
from exactloc.exact.surd import Number
from exactloc.geometry.kernel.primitives import Vertex
from exactloc.geometry.kernel.rings import contains
from exactloc.memory import collector_paused
from exactloc.progress import track
from exactloc.pruning.finishing.leaves import Leaf, leaves_of
from exactloc.pruning.proved.bounds import Estimate
from exactloc.pruning.proved.contests import Contests, FloatCriterion
from exactloc.pruning.proved.frame import Frame
from exactloc.pruning.proved.incumbents import FeasibleIncumbent, Incumbents, ManyIncumbents
from exactloc.pruning.proved.slopes import all_fall
from exactloc.pruning.proved.squares import Square, Squares, least_half
from exactloc.pruning.proved.trimming import trimmed
from exactloc.pruning.strategy.levels import COST_OF_A_BOX, Level, cheapest

_HUGE = mpq(2) ** 900
_FEW, _CROWDED = 32, 256

# How many of each make one unit of the work limit.
_BOXES_BOUNDED, _SITES_BOUNDED, _EDGES_CLIPPED = 8, 2000, 50
_SITES_IN_USE, _SITES_STORED = 30, 100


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
            Squares.alone(frame.root), [whole], contests, nothing, unknown, unknown, -1
        )
        """What is known before any box is looked at."""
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
        self._latest: tuple[Estimate, Flags]
        """The first criterion on the boxes that were bounded last, and their feasible centres."""
        self._has_cutting_planes = len(floats) == 1 and floats[0].is_greatest_of_its_forms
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
        self._budget.spend(0, holding=size + levels[-1].held // _SITES_STORED)
        return [
            leaf
            for level, own in zip(levels + valley, chosen, strict=True)
            for leaf in leaves_of(self._frame, level, np.flatnonzero(own), overlapping)
        ]

    def _is_valley(self, boxes: int) -> bool:
        """Whether it is a long valley or parallel strips, which exact cuts suit better."""
        if self._frame.problem.metric.has_rays:  # every ray would have to be cut first
            return False
        if self._has_cutting_planes and self._top.contests[0].criterion.a >= 0:
            return boxes > _CROWDED
        return boxes > 8 * _CROWDED and self._frame.is_collinear

    def _next_squares(self, level: Level, boxes: Indices) -> Squares:
        """The quarters; for one criterion, less what its known forms rule out."""
        squares, contests = level.squares.quarters(boxes), level.contests[0]
        if not self._has_cutting_planes or len(self._latest[1]) > _CROWDED:
            return squares
        for _ in range(level.idle_splits(boxes)):
            squares = squares.some(self._is_promising(squares))
            if len(squares.x) > _FEW or squares.half <= least_half(squares.x, squares.y).max():
                break
            self._budget.spend(level.sites_in(squares.rows) // _SITES_BOUNDED)
            regions = [level.regions[row] for row in squares.rows.tolist()]
            self._latest = Estimate(contests, squares), self._are_feasible(squares, regions)
            self._record([self._latest[0]], squares, self._latest[1])
            squares = squares.quarters(np.arange(len(regions)))._replace(
                rows=squares.rows.repeat(4)
            )
        return squares.some(self._is_promising(squares))

    def _is_promising(self, squares: Squares) -> Flags:
        estimate, feasible = self._latest
        floors = estimate.least_on(squares, feasible)
        promising: Flags = ~self._is_beaten(floors[None]) & (floors < np.inf)
        promising[floors.argmin()] = True  # a level needs some box
        return promising

    def any_leaves(self, *, overlapping: bool) -> Iterator[Leaf]:
        """Leaves that cover the whole region, a few at a time, with nothing discarded."""
        stack = [(self._top, self._top.squares)]
        while stack:
            level = self._every(*stack.pop())
            is_leaf = level.is_leaf(self._budget)
            yield from leaves_of(self._frame, level, np.flatnonzero(is_leaf), overlapping)
            onward = np.flatnonzero(~is_leaf)
            stack += (
                (level, level.squares.quarters(onward[i : i + 4])) for i in range(0, len(onward), 4)
            )

    def _every(self, parents: Level, squares: Squares) -> Level:
        """Those of the squares that meet the region."""
        estimates, alive = self._estimates(parents, squares), np.ones(len(squares.x), bool)
        regions = self._clip(parents, squares, alive)
        for each in estimates:
            each.tighten(alive)
        return parents.child(squares, regions, estimates, _floors(estimates), alive)

    def _surviving(self, parents: Level, squares: Squares) -> Level:
        """The cheap tests come first, and each box is judged against the best points yet known."""
        estimates = self._estimates(parents, squares)
        was_inside = np.array([parents.regions[row] is INTERIOR for row in squares.rows.tolist()])
        self._record(estimates, squares, was_inside)
        alive = ~self._is_beaten(_floors(estimates))

        regions = self._clip(parents, squares, alive)
        is_feasible = self._are_feasible(squares, regions)
        self._latest = estimates[0], is_feasible
        self._record(estimates, squares, is_feasible & ~was_inside)
        alive &= ~self._is_beaten(_floors(estimates))
        has_boundary = np.array([bool(region.boundary) for region in regions])
        self._try_the_boundary(estimates, regions, np.flatnonzero(alive & has_boundary))
        alive &= ~self._is_beaten(_floors(estimates))
        if self._has_cutting_planes and len(regions) <= _CROWDED:
            alive &= self._is_promising(squares)

        for each in estimates:
            each.tighten(alive)
        floors = _floors(estimates)
        if len(estimates) == 2:
            floors = np.vstack([floors, estimates[0].blend(estimates[1])])
        alive[alive] = ~self._is_beaten(floors[:, alive])
        slopes = np.array([each.slope[:, alive] for each in estimates])
        doubts = np.array([each.r[:, alive] for each in estimates])
        alive[alive] = ~all_fall(slopes, doubts, list(itertools.compress(regions, alive.tolist())))
        self._budget.spend(0, _held(parents, np.append(squares.rows, squares.rows[alive])))
        return parents.child(squares, regions, estimates, floors, alive)

    def _estimates(self, parents: Level, squares: Squares) -> list[Estimate]:
        boxes, sites = len(squares.x) * len(parents.contests), parents.sites_in(squares.rows)
        work = boxes // _BOXES_BOUNDED + sites // _SITES_BOUNDED
        self._budget.spend(work, _held(parents, squares.rows))
        return [Estimate(*trimmed(own, squares)) for own in parents.contests]

    def _clip(self, parents: Level, squares: Squares, alive: Flags) -> list[ClippedRegion]:
        """The region in each live box. One that is outside it is live no longer."""
        regions = [parents.regions[row] for row in squares.rows.tolist()]
        for box in np.flatnonzero(alive).tolist():
            if regions[box] is not INTERIOR:
                self._budget.spend(1 + len(regions[box].boundary) // _EDGES_CLIPPED)
                square = Square(float(squares.x[box]), float(squares.y[box]), squares.half)
                clipped = region_in(self._frame.box(square), regions[box].rings)
                regions[box], alive[box] = clipped or regions[box], clipped is not None
        return regions

    def _are_feasible(self, squares: Squares, regions: list[ClippedRegion]) -> Flags:
        """Centres that are known to be. Only a few are tested, and only against a few edges."""
        edges = np.array([len(region.boundary) for region in regions])
        feasible = np.array([region is INTERIOR for region in regions])
        for box in np.flatnonzero((edges > 0) & (edges < _FEW))[:_FEW].tolist():
            centre = self._frame.exact(float(squares.x[box]), float(squares.y[box]))
            feasible[box] = contains(regions[box].rings, centre)
        return feasible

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

    def _record(self, estimates: list[Estimate], squares: Squares, feasible: Flags) -> None:
        if len(boxes := np.flatnonzero(feasible)):
            self._incumbents.add(ceilings := np.array([each.ceiling[boxes] for each in estimates]))
            for box in boxes[self._below_every_level(ceilings)]:
                self.better = self._frame.exact(float(squares.x[box]), float(squares.y[box]))

    def _below_every_level(self, ceilings: Floats) -> Indices:
        return np.flatnonzero((ceilings < self._lows).all(axis=0))[: self._goal == "better"]

    def _is_beaten(self, floors: Floats) -> Flags:
        floors, blends = np.vsplit(floors, [len(self._highs)])
        beaten: Flags = self._incumbents.beat(floors) | (floors > self._highs).any(axis=0)
        if len(blends) and isinstance(self._incumbents, Incumbents):
            beaten |= self._incumbents.beat_blends(floors, blends)
        return beaten


def _floors(estimates: list[Estimate]) -> Floats:
    return np.array([each.least for each in estimates])


def _held(parents: Level, rows: Indices) -> int:
    """The memory in use while boxes in these rows are bounded, in units of the work limit."""
    return parents.sites_in(rows) // _SITES_IN_USE + parents.held // _SITES_STORED


def _bracket(value: Number) -> tuple[float, float]:
    """Doubles below and above an exact value of the frame."""
    rounded = float(max(min(value, _HUGE), -_HUGE))  # no value in the frame comes near that
    error = 4 * ROUNDING * abs(rounded) + UNDERFLOW
    return rounded - error, rounded + error
