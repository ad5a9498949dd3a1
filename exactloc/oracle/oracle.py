"""The oracle's public face: set it up once for a problem, then ask about any point."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import le
from typing import Any, Protocol

from gmpy2 import mpq

from exactloc.boxes.budget import WORK_LIMIT, Budget, wants_pruning
from exactloc.cells.whole import whole_patch
from exactloc.errors import InputError, quoted
from exactloc.exact.surd import Number, is_simple
from exactloc.geometry.kernel.primitives import Location, Vertex
from exactloc.geometry.kernel.rings import contains
from exactloc.model.problem import Problem, read_location, with_bounds_as_criteria
from exactloc.oracle.dominance import Dominator, find_dominator
from exactloc.oracle.tiles import tiles_of
from exactloc.progress import track


@dataclass(frozen=True)
class Verdict:
    """What the oracle finds at a point. A point is feasible if it is in the region and meets the
    requirements. One that is not is not efficient in either sense."""

    at: Location
    feasible: bool
    values: tuple[Number, ...]
    gaps: tuple[Number, ...]
    """Each value less that criterion's optimum, as it is with no requirements."""
    efficient: bool
    """Nothing feasible is as good on every criterion and better on one."""
    weakly_efficient: bool
    """Nothing feasible is better on every criterion."""
    dominated_by: Location | None
    """For a feasible point that is not efficient. It is better on every criterion if any is."""

    def __bool__(self) -> bool:
        return self.efficient


class _Tiles(Protocol):
    def landmarks(self, criterion: int) -> Iterator[tuple[mpq, Vertex]]:
        """Points with their values, among which is the criterion's optimum."""

    def dominator(self, levels: Sequence[Number], criteria: int) -> Dominator | None: ...


class _AllTiles:
    def __init__(self, problem: Problem) -> None:
        self._region = problem.region.rings
        self._tiles = list(track(tiles_of(whole_patch(problem)), "cells"))

    def landmarks(self, criterion: int) -> Iterator[tuple[mpq, Vertex]]:
        return (pair for tile in self._tiles for pair in tile.landmark_values(criterion))

    def dominator(self, levels: Sequence[Number], criteria: int) -> Dominator | None:
        return find_dominator(self._tiles, self._region, levels, criteria)


_AllPieces = _AllTiles  # as old pickles name it


class Oracle:
    """Decides exactly whether points are efficient, for any criteria and any region.

    >>> oracle = Oracle(Problem([(0, 0), (4, 0), (0, 3)], ["center", "weber", "anticenter"]))
    >>> oracle.check((2, "3/2")).efficient, oracle.check((0, 0)).efficient
    (True, False)
    """

    def __init__(
        self, problem: Problem, *, method: str = "auto", work_limit: int = WORK_LIMIT
    ) -> None:
        self._problem, self._method, self._work_limit = problem, method, work_limit
        is_pruned = wants_pruning(problem, method)
        self._region = problem.region.rings
        self._tiles: _Tiles
        if problem.requirements:
            problem = with_bounds_as_criteria(problem, problem.criteria)
        self._with_bounds = problem
        if is_pruned:
            from exactloc.oracle.pruned import PrunedPieces  # numpy is slow to import

            self._tiles = PrunedPieces(problem, Budget(work_limit))
        else:
            self._tiles = _AllTiles(problem)

    def __getstate__(self) -> dict[str, Any]:
        """A pickle holds the arguments, and none of the workings."""
        return {"_problem": self._problem, "method": self._method, "work_limit": self._work_limit}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "_pieces" in state:  # the first release kept its workings, which imply the arguments
            budget = vars(state["_pieces"]).get("_budget")
            state["method"] = "pruned" if budget else "paper"
            state["work_limit"] = budget.limit if budget else WORK_LIMIT
        afresh = Oracle(state["_problem"], method=state["method"], work_limit=state["work_limit"])
        vars(self).update(vars(afresh))

    @cached_property
    def minima(self) -> tuple[mpq, ...]:
        """Each criterion's least value on the region."""
        return tuple(map(self._minimum, range(len(self._problem.criteria))))

    def _minimum(self, criterion: int) -> mpq:
        landmarks = sorted(self._tiles.landmarks(criterion))
        return next(value for value, point in landmarks if contains(self._region, point))

    def check(self, point: object) -> Verdict:
        """Judge a point. Its coordinates may be surds, if both are in one field."""
        at = read_location(self._problem, point)
        if not all(map(is_simple, (at.x, at.y, at.x + at.y))):
            raise InputError(f"the coordinates of {quoted(at)} must share one square root")
        count, bounds = len(self._problem.criteria), [r.at_most for r in self._problem.requirements]
        every = self._with_bounds.values(at)
        values, meets_them = every[:count], all(map(le, every[count:], bounds))
        feasible = meets_them and self._problem.region_holds(at)
        dominator = self._tiles.dominator([*values, *bounds], count) if feasible else None
        return Verdict(
            at=at,
            feasible=feasible,
            values=values,
            gaps=tuple(value - least for value, least in zip(values, self.minima, strict=True)),
            efficient=feasible and not dominator,
            weakly_efficient=feasible and not (dominator and dominator.on_every_criterion),
            dominated_by=dominator.point if dominator else None,
        )
