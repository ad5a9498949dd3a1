"""The dominance test for many sites: a fresh pruning search for each question.

If anything dominates a point then an efficient point does, and by as much. So it is enough to
look in the boxes that may hold an efficient point and are nowhere above the point's values.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from gmpy2 import mpq

from exactloc.boxes.budget import Budget
from exactloc.exact.surd import Number
from exactloc.geometry.kernel.primitives import Vertex
from exactloc.model.problem import Problem
from exactloc.oracle.dominance import Dominator, find_dominator
from exactloc.oracle.tiles import Tile, tiles_of
from exactloc.pruning.box_search import BoxSearch
from exactloc.pruning.finishing.leaves import patches_of
from exactloc.pruning.proved.frame import Frame
from exactloc.pruning.proved.rules import Goal


class PrunedPieces:
    def __init__(self, problem: Problem, budget: Budget) -> None:
        self._problem, self._frame, self._budget = problem, Frame(problem), budget

    def landmarks(self, criterion: int) -> Iterator[tuple[mpq, Vertex]]:
        budget = replace(self._budget)
        for piece in _pieces(BoxSearch(self._frame, [criterion], budget), budget):
            yield from piece.landmark_values(0)

    def dominator(self, levels: Sequence[Number], criteria: int) -> Dominator | None:
        budget = replace(self._budget)
        search = BoxSearch(self._frame, range(len(levels)), budget, levels, Goal.BETTER)
        found = find_dominator(
            _pieces(search, budget), self._problem.region.rings, levels, criteria
        )
        if search.better is None:
            return found
        values = self._problem.values(search.better)  # floats proposed it; this confirms it
        assert all(value < level for value, level in zip(values, levels, strict=True))
        return Dominator(search.better, True)


def _pieces(search: BoxSearch, budget: Budget) -> Iterator[Tile]:
    for patch in patches_of(search.leaves(), budget):
        for piece in tiles_of(patch):
            budget.spend(4)
            yield piece
