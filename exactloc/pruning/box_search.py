"""The search as the solvers and the oracle call it: from some criteria to exact leaves."""

from collections.abc import Iterator, Sequence

import numpy as np

from exactloc.boxes.budget import Budget
from exactloc.exact.surd import Number
from exactloc.geometry.kernel.primitives import Vertex
from exactloc.memory import collector_paused
from exactloc.pruning.finishing.leaves import Leaf, leaves_of
from exactloc.pruning.proved.frame import Frame
from exactloc.pruning.proved.rules import Goal
from exactloc.pruning.proved.search import Chosen, covering_boxes, surviving_boxes
from exactloc.pruning.proved.sieve import Sieve
from exactloc.pruning.strategy.splitting import Splitting
from exactloc.pruning.work import Meter


class BoxSearch:
    """For some of a problem's criteria. With `levels`, only points as good as those matter.

    >>> from exactloc import Problem
    >>> problem = Problem([(x, x * x % 41) for x in range(40)], "center", "bbox")
    >>> leaves = BoxSearch(Frame(problem), [0], Budget()).leaves()
    >>> max(len(leaf.patch.places) for leaf in leaves) < 10
    True
    """

    def __init__(
        self,
        frame: Frame,
        criteria: Sequence[int],
        budget: Budget,
        levels: Sequence[Number | None] = (),
        goal: Goal = Goal.EFFICIENT,
    ) -> None:
        self._meter = Meter(budget)
        self._sieve = Sieve(frame, criteria, self._meter, levels, goal)
        self._strategy = Splitting(budget)

    @property
    def better(self) -> Vertex | None:
        """After `leaves`, with the goal BETTER: a point below every level, if one turned up."""
        return self._sieve.better

    @collector_paused()
    def leaves(self, *, overlapping: bool = False) -> list[Leaf]:
        """The surviving boxes; if `overlapping`, with their margins."""
        chosen = surviving_boxes(self._sieve, self._strategy)
        self._meter.finishing([(level.contests, np.flatnonzero(own)) for level, own in chosen])
        return [leaf for each in chosen for leaf in self._exact(each, overlapping)]

    def any_leaves(self, *, overlapping: bool) -> Iterator[Leaf]:
        """Leaves that cover the whole region, a few at a time, with nothing discarded."""
        for each in covering_boxes(self._sieve, self._strategy):
            yield from self._exact(each, overlapping)

    def _exact(self, chosen: Chosen, overlapping: bool) -> Iterator[Leaf]:
        level, is_chosen = chosen
        needs_cuts = self._strategy.needs_cuts(level)
        return leaves_of(
            self._sieve.frame, level, np.flatnonzero(is_chosen), needs_cuts, overlapping
        )
