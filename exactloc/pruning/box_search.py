"""Split the region's box level by level, and keep the boxes that may hold an efficient point.

A box is discarded only if every point in it is beaten on every criterion, so the boxes that
survive hold the whole weak Pareto set, and with it every optimum and every tie.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from exactloc.exact.surd import Number
from exactloc.geometry.overlay import combine
from exactloc.geometry.primitives import Box, Vertex
from exactloc.geometry.rings import clipped
from exactloc.memory import collector_paused
from exactloc.model.patch import Patch
from exactloc.progress import track
from exactloc.pruning.budget import Budget
from exactloc.pruning.clipped_region import INLAND, Terrain, terrain_in
from exactloc.pruning.frame import ROUNDING, UNDERFLOW, Frame, Square
from exactloc.pruning.incumbents import Rivals
from exactloc.pruning.local_criterion import Glance, Study, Term
from exactloc.pruning.slopes import all_fall

_LEAF_SHORE = 16
_WIDE, _CROWDED = 64, 256


class Node(NamedTuple):
    square: Square
    terrain: Terrain
    terms: list[Term]
    floors: Sequence[float] = ()
    """A lower bound on each criterion."""
    pairs: tuple[float, ...] = ()
    """How many pairs of sites could change places, in this box's ancestors and then in it."""
    shores: tuple[int, ...] = ()
    """Likewise, how many edges of the boundary there were."""


class Leaf(NamedTuple):
    patch: Patch
    box: Box


class Search:
    """For some of a problem's criteria. With `levels`, only points as good as those matter.

    After `leaves`, `better` is a feasible point that is below every level, if one turned up;
    the search then stops at once.
    """

    def __init__(
        self,
        frame: Frame,
        criteria: Sequence[int],
        budget: Budget,
        levels: Sequence[Number] | None = None,
    ) -> None:
        self._frame, self._budget, self._rivals = frame, budget, Rivals()
        terms = [Term(frame, criterion) for criterion in criteria]
        self._root = Node(frame.root, Terrain(frame.problem.region.rings, []), terms)
        weights = frame.problem._weights[criteria[0]]
        self._is_one_convex = len(criteria) == 1 and weights.rises and weights.total >= 0
        self._levels = [(-math.inf, math.inf)] * len(terms)
        if levels is not None:
            self._levels = [_bracket(v / t.unit) for v, t in zip(levels, terms, strict=True)]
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

    def any_leaves(self) -> Iterator[Leaf]:
        """Leaves that cover the whole region, one at a time, with nothing discarded."""
        stack = [(self._root, self._root.square)]
        while stack:
            if found := self._glance(*stack.pop()):
                node = _reduced(found[0], _studies(*found))
                if self._is_leaf(node, 1):
                    yield from self._leaf(node, overlapping=True)
                else:
                    stack += ((node, square) for square in node.square.quarters())

    def _surviving(self, quarters: list[tuple[Node, Square]], held: int = 0) -> Iterator[Node]:
        """Evaluate every box's centre first, so that each is judged against the best rivals."""
        seen = [found for pair in track(quarters, "boxes") if (found := self._glance(*pair))]
        for node, glances in track(seen, "bounds"):
            if self._is_beaten(node.floors):
                continue
            self._try_the_shore(node, glances)
            studies = _studies(node, glances)
            _, floors, slopes, _ = zip(*studies, strict=True)
            if not self._is_beaten(floors) and not all_fall(slopes, node.terrain.shore):
                survivor = _reduced(node, studies)
                self._budget.spend(0, holding=(held := held + _size(survivor)))
                yield survivor

    def _glance(self, parent: Node, square: Square) -> tuple[Node, list[Glance]] | None:
        terrain: Terrain | None = parent.terrain
        if parent.terrain is not INLAND:
            self._budget.spend(len(parent.terrain.shore) // 50)
            terrain = terrain_in(self._frame.box(square), parent.terrain.rings)
        if terrain is None:
            return None
        self._budget.spend(sum(1 + len(term.places) // 1000 for term in parent.terms))
        glances = [term.glance(square.x, square.y, square.reach) for term in parent.terms]
        if terrain is INLAND and self._is_rival(glances):
            self.better = self._frame.exact(square.x, square.y)
        floors = [
            t.tangent_bound(g, square.reach) for t, g in zip(parent.terms, glances, strict=True)
        ]
        return Node(square, terrain, parent.terms, floors, parent.pairs, parent.shores), glances

    def _try_the_shore(self, node: Node, glances: list[Glance]) -> None:
        """The centre of a box on the boundary may be outside, so try a promising vertex."""
        if shore := node.terrain.shore:
            _, _, gx, gy, _ = glances[len(node.pairs) % len(glances)]
            ends = [end for edge in shore[:: 1 + len(shore) // 8] for end in edge]
            rounded = dict(zip(map(self._frame.rounded, ends), ends, strict=True))
            x, y = min(rounded, key=lambda point: gx * point[0] + gy * point[1])
            if self._is_rival([term.glance(x, y) for term in node.terms]):
                self.better = rounded[x, y]

    def _is_rival(self, glances: list[Glance]) -> bool:
        """Record a feasible point, and say whether it is below every level."""
        ceilings = [glance.value + glance.error for glance in glances]
        self._rivals.add(ceilings)
        return all(value < low for value, (low, _) in zip(ceilings, self._levels, strict=True))

    def _is_beaten(self, floors: Sequence[float]) -> bool:
        above = (floor > high for floor, (_, high) in zip(floors, self._levels, strict=True))
        return self._rivals.beat(floors) or any(above)

    def _is_leaf(self, node: Node, width: int) -> bool:
        """Whether to stop splitting. This affects only the time taken, never the answer."""
        pairs, square = node.pairs, node.square
        if not square.can_split:
            return True
        if len(pairs) <= self._budget.least_depth:
            return False
        if node.shores[-1] > _LEAF_SHORE and _is_falling(node.shores):
            return False
        if pairs[-1] <= self._budget.leaf_pairs:
            return True
        if _is_falling(pairs):
            return False
        # Splitting has stopped helping. If the box is still larger than a cluster of sites, it
        # will help again. If bisectors meet here, or doubles cannot tell the sites apart, never.
        spread = max(term.spread() for term in node.terms)
        is_blind = spread * square.half < 2.0**-40 * (abs(square.x) + abs(square.y)) ** 2
        smallness = 16 if pairs[-1] <= 60 or width > _WIDE else 2**20
        return is_blind or spread > smallness * square.half

    def _leaf(self, node: Node, overlapping: bool) -> Iterator[Leaf]:
        """The box as a patch, unless only its margin reaches the region."""
        box = self._frame.box(node.square, margin=overlapping)
        rings = [box.corners()]
        if node.terrain is not INLAND:
            within = combine([clipped(node.terrain.rings, box)])
            rings = [ring for polygon in within for ring in polygon]
        if rings:
            settled = tuple(term.exact_settled for term in node.terms)
            contests = [term.contest(q) for q, term in enumerate(node.terms) if len(term.places)]
            yield Leaf(Patch(rings, settled, contests), box)


def _is_falling(counts: Sequence[float]) -> bool:
    """Whether the last three splits have helped, or there have not been so many yet."""
    return len(counts) < 4 or counts[-1] < 0.8 * counts[-4]


def _size(node: Node) -> int:
    """The memory that a box takes, with its ancestors and quarters, in units of about 2 kB."""
    return sum(6 + len(term.places) // 12 for term in node.terms)


def _studies(node: Node, glances: list[Glance]) -> list[Study]:
    return [term.study(node.square, at) for term, at in zip(node.terms, glances, strict=True)]


def _reduced(node: Node, studies: list[Study]) -> Node:
    """The box with its sites settled and its bounds improved."""
    terms, floors = [study.reduced() for study in studies], [study.least for study in studies]
    pairs = (*node.pairs, sum(study.pairs for study in studies))
    shores = (*node.shores, len(node.terrain.shore))
    return Node(node.square, node.terrain, terms, floors, pairs, shores)


def _around(nodes: list[Node]) -> Square:
    xs, ys, halves = zip(*(node.square for node in nodes), strict=True)
    half = max(halves)
    return Square.covering(min(xs) - half, min(ys) - half, max(xs) + half, max(ys) + half)


def _bracket(value: Number) -> tuple[float, float]:
    """Doubles below and above an exact value of the frame."""
    rounded = float(value)
    error = 4 * ROUNDING * abs(rounded) + UNDERFLOW
    return rounded - error, rounded + error
