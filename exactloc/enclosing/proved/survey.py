"""Bounding a batch of boxes on some criteria, under the problem's requirements.

The first look takes one plane from each box's centre, which is enough to discard most boxes. The
second clips the region, settles sites, and adds a plane from each corner.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from operator import le
from typing import Any, NamedTuple

import numpy as np
from gmpy2 import mpq

from exactloc.boxes.arrays import Flags, Indices
from exactloc.boxes.clipped_region import INTERIOR, ClippedRegion
from exactloc.enclosing.proved.blends import as_weights
from exactloc.enclosing.proved.criterion import RealCriterion
from exactloc.enclosing.proved.land import OUTLINE_VERTICES, Shore, land_in
from exactloc.enclosing.proved.planes import Planes, SheetSquares
from exactloc.enclosing.proved.point_sites import PointSites
from exactloc.enclosing.proved.rosters import Roster
from exactloc.enclosing.proved.shape_sites import ShapeSites
from exactloc.enclosing.proved.sheet import Sheet
from exactloc.enclosing.proved.sights import Spots
from exactloc.enclosing.proved.sites import Sites
from exactloc.exact.reals import Precision, Real, Reals, exactly
from exactloc.exact.surd import sign
from exactloc.geometry.kernel.primitives import Vertex
from exactloc.geometry.kernel.rings import contains
from exactloc.model.inhabitants import Inhabitants
from exactloc.model.objective import Objective, values_at

_SQUARE = [(-1, -1), (1, -1), (1, 1), (-1, 1), (-1, 1)]


class Plots(NamedTuple):
    """Boxes, with what is known of the region and the sites in each."""

    squares: SheetSquares
    shores: Any
    """An array with a Shore for each box, or None if it is all in the region."""
    rosters: Sequence[Roster]
    """For each criterion, and then each requirement."""

    @property
    def count(self) -> int:  # type: ignore[override]
        return len(self.shores)

    def some(self, rows: Indices) -> Plots:
        rosters = [roster.some(rows) for roster in self.rosters]
        return Plots(self.squares.some(rows), self.shores[rows], rosters)

    def followed_by(self, other: Plots) -> Plots:
        squares = (np.concatenate(pair) for pair in zip(self.squares, other.squares, strict=True))
        rosters = [a.followed_by(b) for a, b in zip(self.rosters, other.rosters, strict=True)]
        return Plots(
            SheetSquares._make(squares), np.concatenate([self.shores, other.shores]), rosters
        )

    def are_inland(self) -> Flags:
        return np.array([shore is None for shore in self.shores], bool)


class Glimpse(NamedTuple):
    """A first look at boxes, each of which lies in the parent that has its row."""

    parents: Plots
    rows: Indices
    squares: SheetSquares
    planes: Sequence[Planes]


class Surveyed(NamedTuple):
    """A second look."""

    plots: Plots
    among: Indices
    """Which boxes of the glimpse they are."""
    planes: Sequence[Planes]
    outlines: Reals


class Trials(NamedTuple):
    """Feasible points."""

    ceilings: Reals
    """Indexed by criterion and point."""
    spots: Spots
    exact: Any
    """An array with each point in rationals, or None where its spot is exact."""


class Survey:
    """Lists have an entry for each criterion, and then for each requirement."""

    def __init__(self, sheet: Sheet, objectives: Sequence[Objective], precision: Precision) -> None:
        self.sheet, self.objectives, self.precision = sheet, objectives, precision
        self.count = len(objectives)
        constraints = sheet.problem.constraints
        sites_of = cache(lambda group: _sites_of(sheet, group, precision))
        every = [*objectives, *(objective for objective, _ in constraints)]
        self.all = [RealCriterion(sites_of(group), weights) for _, group, weights in every]
        self.criteria, self.required = self.all[: self.count], self.all[self.count :]
        self.bounds = [
            precision.of(_within_reach(at_most / own.unit, own))
            for own, (_, at_most) in zip(self.required, constraints, strict=True)
        ]
        """The requirements' bounds. E covers their rounding."""

    def in_precision(self, precision: Precision) -> Survey:
        return Survey(self.sheet, self.objectives, precision)

    def root(self) -> Plots:
        """The whole sheet, as the parent of any box."""
        squares = SheetSquares.whole(self.precision)
        box = self.sheet.box(*(array[0] for array in squares))
        whole = Shore(box, ClippedRegion(self.sheet.problem.region.rings, []), ())
        return Plots(squares, _objects([whole]), [own.everyone() for own in self.all])

    def first_look(self, parents: Plots, rows: Indices, squares: SheetSquares) -> Glimpse:
        planes = [
            own.planes(roster, rows, squares, squares.centres())
            for own, roster in zip(self.all, parents.rosters, strict=True)
        ]
        return Glimpse(parents, rows, squares, planes)

    def second_look(
        self, glimpse: Glimpse, wanted: Flags, *, with_corners: bool = True
    ) -> Surveyed:
        """Those of the wanted boxes that may hold a feasible point."""
        for planes, bound in zip(glimpse.planes[self.count :], self.bounds, strict=True):
            wanted = wanted & (planes.floors() <= bound)
        among, shores = self._clipped(glimpse, np.flatnonzero(wanted))
        squares, rows = glimpse.squares.some(among), glimpse.rows[among]
        rosters, planes_of = [], []
        for own, roster, first in zip(
            self.all, glimpse.parents.rosters, glimpse.planes, strict=True
        ):
            rosters.append(own.settled(roster, rows, squares))
            planes_of.append(first.some(among))
            may_have_ridges = own.sites.have_ridges or not own.weights.are_equal
            if with_corners and may_have_ridges:
                more = own.planes(rosters[-1], np.arange(len(rows)), squares, squares.corners())
                planes_of[-1] = planes_of[-1].with_those_of(more)
        return Surveyed(Plots(squares, shores, rosters), among, planes_of, self.outlines(shores))

    def sites_in(self, plots: Plots) -> Indices:
        """How many sites a look at each box takes, over all the criteria and requirements."""
        pairs = zip(self.all, plots.rosters, strict=True)
        sizes: Indices = np.sum(
            [roster.sizes(len(own.sites.people)) for own, roster in pairs], axis=0
        )
        return sizes

    def outlines(self, shores: Any) -> Reals:
        """In the boxes' own coordinates, indexed by box, vertex and axis."""
        outlines = np.empty((len(shores), OUTLINE_VERTICES, 2), self.precision.dtype)
        outlines[:] = self.precision.array(_SQUARE)
        if boxes := [box for box, shore in enumerate(shores) if shore]:
            outlines[boxes] = self.precision.array([shores[box].local_outline() for box in boxes])
        return outlines

    def heights(self, surveyed: Surveyed) -> tuple[list[Reals], list[Reals]]:
        """The criteria's planes at the outlines' vertices; and the requirements', less their
        bounds."""
        heights = [planes.at(surveyed.outlines) for planes in surveyed.planes]
        excesses = [
            own - bound for own, bound in zip(heights[self.count :], self.bounds, strict=True)
        ]
        return heights[: self.count], excesses

    def rough_ceilings(self, surveyed: Surveyed) -> list[Reals]:
        """No distance changes by more than 2R times a box's half-width, so no criterion does."""
        half = surveyed.plots.squares.half
        return [
            planes.at_probes[0] + own.allowance + 2 * own.radius * half
            for own, planes in zip(self.all, surveyed.planes, strict=True)
        ]

    def seem_feasible(self, surveyed: Surveyed) -> Flags:
        """Whether all of each box is, as far as rough ceilings show."""
        is_feasible = surveyed.plots.are_inland()
        for own, bound in zip(
            self.rough_ceilings(surveyed)[self.count :], self.bounds, strict=True
        ):
            is_feasible &= own <= bound
        return is_feasible

    def feasible_centres(self, glimpse: Glimpse) -> Trials:
        """Those whose parents are all in the region, and that surely meet the requirements."""
        inland = np.flatnonzero(glimpse.parents.are_inland()[glimpse.rows])
        values = np.array([planes.at_probes[0, inland] for planes in glimpse.planes])
        return self.feasible(
            values, glimpse.squares.centres().of(inland), np.full(len(inland), None)
        )

    def points_at(self, plots: Plots, boxes: Indices, mixes: Reals) -> tuple[Spots, Any]:
        """Points of the region, at or near these blends of the vertices of the boxes' outlines."""
        x, y, half = plots.squares.some(boxes)
        mixes = as_weights(mixes, self.precision)
        steps = np.minimum(np.maximum((mixes[:, :, None] * np.array(_SQUARE)).sum(axis=1), -1), 1)
        x, y, exact = x + half * steps[:, 0], y + half * steps[:, 1], np.full(len(boxes), None)
        for at, shore in enumerate(plots.shores[boxes]):
            if shore:
                exact[at] = shore.point_near([exactly(share) for share in mixes[at]])
                x[at], y[at] = self.sheet.rounded(exact[at], self.precision)
        return Spots(x[None], y[None]), exact

    def tried(self, plots: Plots, boxes: Indices, spots: Spots, exact: Any) -> Trials:
        """Those of such points that surely meet the requirements."""
        pairs = zip(self.all, plots.rosters, strict=True)
        values = np.array([own.values(roster, boxes, spots)[0] for own, roster in pairs])
        return self.feasible(values, spots, exact)

    def value_at(self, criterion: RealCriterion, point: Vertex) -> Real:
        """Within E, at any point of the sheet."""
        x, y = self.sheet.rounded(point, self.precision)
        spots = Spots(*self.precision.array([[[x]], [[y]]]))
        return criterion.values(criterion.everyone(), np.zeros(1, np.intp), spots)[0, 0]

    def ceilings_at(self, point: Vertex) -> Reals | None:
        """At any point; None unless it is feasible. A requirement that is close is decided
        exactly."""
        problem = self.sheet.problem
        if not contains(problem.region.rings, point):
            return None
        values = [self.value_at(own, point) for own in self.all]
        doubtful = []
        for index, (own, bound) in enumerate(zip(self.required, self.bounds, strict=True)):
            if values[self.count + index] - own.allowance > bound:
                return None
            if values[self.count + index] + own.allowance > bound:
                doubtful.append(problem.constraints[index])
        exact_values = values_at([objective for objective, _ in doubtful], point)
        if not all(map(le, exact_values, (at_most for _, at_most in doubtful))):
            return None
        return np.array([v + own.allowance for v, own in zip(values, self.criteria, strict=False)])

    def point_of(self, trials: Trials, index: int) -> Vertex:
        point: Vertex | None = trials.exact[index]
        return point or self.sheet.exact(trials.spots.x[0, index], trials.spots.y[0, index])

    def feasible(self, values: Reals, spots: Spots, exact: Any) -> Trials:
        ceilings = values + np.array([[own.allowance] for own in self.all])
        bounds = np.array(self.bounds, self.precision.dtype)[:, None]
        kept = np.flatnonzero((ceilings[self.count :] <= bounds).all(axis=0))
        return Trials(ceilings[: self.count, kept], spots.of(kept), exact[kept])

    def _clipped(self, glimpse: Glimpse, boxes: Indices) -> tuple[Indices, Any]:
        kept, shores = [], []
        for box, shore in zip(
            boxes.tolist(), glimpse.parents.shores[glimpse.rows[boxes]], strict=True
        ):
            land = INTERIOR if shore is None else self._land(glimpse.squares, box, shore)
            if land is not None:
                kept.append(box)
                shores.append(None if land is INTERIOR else land)
        return np.array(kept, np.intp), _objects(shores)

    def _land(self, squares: SheetSquares, box: int, around: Shore) -> Shore | ClippedRegion | None:
        return land_in(
            self.sheet.box(squares.x[box], squares.y[box], squares.half[box]), around.region
        )


def _sites_of(sheet: Sheet, group: Inhabitants, precision: Precision) -> Sites:
    return (ShapeSites if group.has_shapes else PointSites)(sheet, group, precision)


def _within_reach(bound: mpq, criterion: RealCriterion) -> mpq:
    """No value is larger than R in size, so a bound far beyond that says the same as one at 2R."""
    if criterion.radius == 0:  # the criterion is 0, and a tiny bound must not round to that
        return mpq(sign(bound))
    reach = 2 * exactly(criterion.radius)
    return max(-reach, min(bound, reach))


def _objects(items: Sequence[object]) -> Any:
    return np.fromiter(items, object, len(items))
