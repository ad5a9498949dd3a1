"""Split the region's box level by level, and keep the boxes that may hold an efficient point.

A box is discarded only if every point in it is beaten on every criterion, so the boxes that
survive hold the whole weak Pareto set, and with it every optimum and every tie.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from gmpy2 import mpq

from exactloc.exact.surd import Number
from exactloc.geometry.overlay import combine
from exactloc.geometry.primitives import Box, Vertex
from exactloc.geometry.rings import clipped
from exactloc.memory import collector_paused
from exactloc.model.patch import Patch
from exactloc.progress import track
from exactloc.pruning.bounds import Bounds, Evaluation, LocalCriterion
from exactloc.pruning.budget import Budget
from exactloc.pruning.clipped_region import INTERIOR, ClippedRegion, region_in
from exactloc.pruning.frame import ROUNDING, UNDERFLOW, Frame, Square
from exactloc.pruning.incumbents import FeasibleIncumbent, Incumbents, ManyIncumbents
from exactloc.pruning.slopes import all_fall

_LEAF_EDGES = 16
_HUGE = mpq(2) ** 900
_WIDE, _CROWDED = 64, 256


class Node(NamedTuple):
    square: Square
    region: ClippedRegion
    criteria: list[LocalCriterion]
    floors: Sequence[float] = ()
    """A lower bound on each criterion."""
    pairs: tuple[float, ...] = ()
    """How many pairs of sites could change places, in this box's ancestors and then in it."""
    edge_counts: tuple[int, ...] = ()
    """Likewise, how many edges of the boundary there were."""


class Leaf(NamedTuple):
    patch: Patch
    box: Box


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
        self._frame, self._budget = frame, budget
        self._goal = goal
        whole = [LocalCriterion(frame, criterion) for criterion in criteria]
        self._root = Node(frame.root, ClippedRegion(frame.problem.region.rings, []), whole)
        weights = frame.problem.objectives[criteria[0]].weights
        self._is_one_convex = len(criteria) == 1 and weights.rises and weights.total >= 0
        self._levels = [(-math.inf, math.inf)] * len(whole)
        for index, level in enumerate(levels):
            if level is not None:
                self._levels[index] = _bracket(level / whole[index].unit)
        self._incumbents: Incumbents | ManyIncumbents | FeasibleIncumbent
        if goal == "least":
            self._incumbents = FeasibleIncumbent([low for low, _ in self._levels[1:]])
        else:
            self._incumbents = ManyIncumbents(len(whole)) if len(whole) > 2 else Incumbents()
        self.better: Vertex | None = None

    @collector_paused()
    def leaves(self, *, overlapping: bool = False) -> list[Leaf]:
        """The surviving boxes; if `overlapping`, with their margins."""
        level = list(self._surviving([(self._root, self._root.square)]))
        done: list[Node] = []
        while level and not self.better:
            onward: list[Node] = []
            for node in level:
                (done if self._is_leaf(node, len(level)) else onward).append(node)
            if len(onward) > _CROWDED and (self._is_one_convex or self._frame.is_collinear):
                # A long valley or parallel strips: cuts along the bisectors suit them better.
                done += self._surviving([(self._root, _around(onward))])
                break
            quarters = [(node, square) for node in onward for square in node.square.quarters()]
            level = list(self._surviving(quarters, sum(map(_size, done))))
        if self.better:
            return []
        kept = (node for node in done if not self._is_beaten(node.floors))
        return [leaf for node in kept for leaf in self._leaf(node, overlapping)]

    def any_leaves(self, *, overlapping: bool) -> Iterator[Leaf]:
        """Leaves that cover the whole region, one at a time, with nothing discarded."""
        stack = [(self._root, self._root.square)]
        while stack:
            if found := self._evaluate(*stack.pop()):
                node = _reduced(found[0], _bounds(*found))
                if self._is_leaf(node, 1):
                    yield from self._leaf(node, overlapping)
                else:
                    stack += ((node, square) for square in node.square.quarters())

    def _surviving(self, quarters: list[tuple[Node, Square]], held: int = 0) -> Iterator[Node]:
        """Evaluate every box's centre first, so that each is judged against the best incumbents."""
        seen = [found for pair in track(quarters, "boxes") if (found := self._evaluate(*pair))]
        for node, evaluations in track(seen, "bounds"):
            if self._is_beaten(node.floors):
                continue
            self._try_the_boundary(node, evaluations)
            bounds = _bounds(node, evaluations)
            _, floors, slopes, _ = zip(*bounds, strict=True)
            if not self._is_beaten(floors) and not all_fall(slopes, node.region.boundary):
                survivor = _reduced(node, bounds)
                self._budget.spend(0, holding=(held := held + _size(survivor)))
                yield survivor

    def _evaluate(self, parent: Node, square: Square) -> tuple[Node, list[Evaluation]] | None:
        region: ClippedRegion | None = parent.region
        if parent.region is not INTERIOR:
            self._budget.spend(len(parent.region.boundary) // 50)
            region = region_in(self._frame.box(square), parent.region.rings)
        if region is None:
            return None
        self._budget.spend(sum(1 + len(local.places) // 1000 for local in parent.criteria))
        evaluations = [
            local.evaluate(square.x, square.y, square.reach) for local in parent.criteria
        ]
        if region is INTERIOR and self._record(evaluations):
            self.better = self._frame.exact(square.x, square.y)
        floors = [
            t.tangent_bound(g, square.reach)
            for t, g in zip(parent.criteria, evaluations, strict=True)
        ]
        return Node(
            square, region, parent.criteria, floors, parent.pairs, parent.edge_counts
        ), evaluations

    def _try_the_boundary(self, node: Node, evaluations: list[Evaluation]) -> None:
        """The centre of a box on the boundary may be outside, so try a promising vertex."""
        if boundary := node.region.boundary:
            _, _, gx, gy, _ = evaluations[len(node.pairs) % len(evaluations)]
            ends = [end for edge in boundary[:: 1 + len(boundary) // 8] for end in edge]
            rounded = dict(zip(map(self._frame.rounded, ends), ends, strict=True))
            x, y = min(rounded, key=lambda point: gx * point[0] + gy * point[1])
            if self._record([local.evaluate(x, y) for local in node.criteria]):
                self.better = rounded[x, y]

    def _record(self, evaluations: list[Evaluation]) -> bool:
        """Record a feasible point, and say whether it is below every level."""
        ceilings = [evaluation.value + evaluation.error for evaluation in evaluations]
        self._incumbents.add(ceilings)
        below = (value < low for value, (low, _) in zip(ceilings, self._levels, strict=True))
        return self._goal == "better" and all(below)

    def _is_beaten(self, floors: Sequence[float]) -> bool:
        above = (floor > high for floor, (_, high) in zip(floors, self._levels, strict=True))
        return self._incumbents.beat(floors) or any(above)

    def _is_leaf(self, node: Node, width: int) -> bool:
        """Whether to stop splitting. This affects only the time taken, never the answer."""
        pairs, square = node.pairs, node.square
        if not square.can_split:
            return True
        if len(pairs) <= self._budget.least_depth:
            return False
        if node.edge_counts[-1] > _LEAF_EDGES and _is_falling(node.edge_counts):
            return False
        if pairs[-1] <= self._budget.leaf_pairs:
            return True
        if _is_falling(pairs):
            return False
        # Splitting has stopped helping. If the box is still larger than a cluster of sites, it
        # will help again. If bisectors meet here, or doubles cannot tell the sites apart, never.
        spread = max(local.spread() for local in node.criteria)
        is_blind = spread * square.half < 2.0**-40 * (abs(square.x) + abs(square.y)) ** 2
        smallness = 16 if pairs[-1] <= 60 or width > _WIDE else 2**20
        return is_blind or spread > smallness * square.half

    def _leaf(self, node: Node, overlapping: bool) -> Iterator[Leaf]:
        """The box as a patch, unless only its margin reaches the region."""
        box = self._frame.box(node.square, margin=overlapping)
        rings = [box.corners()]
        if node.region is not INTERIOR:
            within = combine([clipped(node.region.rings, box)])
            rings = [ring for polygon in within for ring in polygon]
        if rings:
            settled = tuple(local.exact_settled for local in node.criteria)
            contests = [
                local.contest(q) for q, local in enumerate(node.criteria) if len(local.places)
            ]
            yield Leaf(Patch(rings, settled, contests), box)


def _is_falling(counts: Sequence[float]) -> bool:
    """Whether the last three splits have helped, or there have not been so many yet."""
    return len(counts) < 4 or counts[-1] < 0.8 * counts[-4]


def _size(node: Node) -> int:
    """The memory that a box takes, with its ancestors and quarters, in units of about 2 kB."""
    return sum(6 + len(local.places) // 12 for local in node.criteria)


def _bounds(node: Node, evaluations: list[Evaluation]) -> list[Bounds]:
    return [
        local.bound(node.square, at) for local, at in zip(node.criteria, evaluations, strict=True)
    ]


def _reduced(node: Node, bounds: list[Bounds]) -> Node:
    """The box with its sites settled and its bounds improved."""
    criteria, floors = [bound.reduced() for bound in bounds], [bound.least for bound in bounds]
    pairs = (*node.pairs, sum(bound.pairs for bound in bounds))
    edge_counts = (*node.edge_counts, len(node.region.boundary))
    return Node(node.square, node.region, criteria, floors, pairs, edge_counts)


def _around(nodes: list[Node]) -> Square:
    xs, ys, halves = zip(*(node.square for node in nodes), strict=True)
    half = max(halves)
    return Square.covering(min(xs) - half, min(ys) - half, max(xs) + half, max(ys) + half)


def _bracket(value: Number) -> tuple[float, float]:
    """Doubles below and above an exact value of the frame."""
    rounded = float(max(min(value, _HUGE), -_HUGE))  # no value in the frame comes near that
    error = 4 * ROUNDING * abs(rounded) + UNDERFLOW
    return rounded - error, rounded + error
