"""The feasible land, between two polygons.

In each box, each requirement has a plane that is below its criterion and one that is above. Where
the lower one is over the bound, nothing is feasible. Where every upper one is at most its bound,
all of the region is. Floats choose the planes and the boxes, and the cutting is exact.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from gmpy2 import mpq

from exactloc.boxes.arrays import Floats, Indices
from exactloc.enclosing import guesses
from exactloc.enclosing.proved.planes import Planes, SheetSquares
from exactloc.enclosing.proved.survey import Plots, Survey
from exactloc.exact.reals import Real, Reals, exactly
from exactloc.geometry.kernel.affine import Affine
from exactloc.geometry.kernel.primitives import Box
from exactloc.geometry.kernel.rings import Polygon
from exactloc.geometry.planar.convex import clip
from exactloc.geometry.planar.overlay import intersection
from exactloc.progress import track


class Fence(NamedTuple):
    """One plane for each requirement and box."""

    planes: Reals
    """Indexed by requirement, box, and middle, across or up."""
    shares: Floats
    """About how much of the box each leaves, which only steers."""

    def some(self, which: Indices) -> Fence:
        return Fence(self.planes[:, which], self.shares[:, which])

    def followed_by(self, other: Fence) -> Fence:
        return Fence._make(np.concatenate(pair, axis=1) for pair in zip(self, other, strict=True))


class Fences:
    """Boxes that cover the feasible land. `outer` has the planes below, and `inner` those above."""

    def __init__(self, survey: Survey) -> None:
        self.survey = survey
        root = survey.root()
        self.plots, self.outer, self.inner = self._bounded(root, np.zeros(1, np.intp), root.squares)

    def split(self, chosen: Indices) -> None:
        """They must be large enough for the precision."""
        quarters = self.plots.squares.some(chosen).quarters()
        plots, outer, inner = self._bounded(self.plots, chosen.repeat(4), quarters)
        rest = np.setdiff1d(np.arange(self.plots.count), chosen)
        self.plots = self.plots.some(rest).followed_by(plots)
        self.outer = self.outer.some(rest).followed_by(outer)
        self.inner = self.inner.some(rest).followed_by(inner)

    def polygons(self, fence: Fence) -> tuple[Polygon, ...]:
        """The region's part of the boxes, where each plane is at most its requirement's bound."""
        sheet = self.survey.sheet
        stated = zip(sheet.problem.constraints, self.survey.required, strict=True)
        bounds = [at_most / criterion.unit for (_, at_most), criterion in stated]
        parts = []
        for index in track(range(self.plots.count), "land", 256):
            box = sheet.box(*(array[index] for array in self.plots.squares))
            planes = zip(fence.planes[:, index], bounds, strict=True)
            part = clip(box.corners(), (_wall(box, plane, bound) for plane, bound in planes))
            if len(part) > 2:
                parts.append(part)
        return intersection(parts, sheet.problem.region.rings) if parts else ()

    def _bounded(
        self, parents: Plots, rows: Indices, squares: SheetSquares
    ) -> tuple[Plots, Fence, Fence]:
        survey = self.survey
        glimpse = survey.first_look(parents, rows, squares)
        plots, _, below, _ = survey.second_look(glimpse, np.ones(len(rows), bool))
        every, squares = np.arange(plots.count), plots.squares
        above = [
            _negated(criterion.negated.planes(roster, every, squares, squares.centres()))
            for criterion, roster in zip(survey.required, plots.rosters, strict=True)
        ]
        return plots, _tightest(below, survey.bounds), _tightest(above, survey.bounds)


def _negated(planes: Planes) -> Planes:
    return Planes._make(-array for array in planes)


def _tightest(planes_of: Sequence[Planes], bounds: Sequence[Real]) -> Fence:
    """Any probe's plane would be true. This takes the one that leaves least of its box."""
    chosen, shares = [], []
    for (_, middle, across, up), bound in zip(planes_of, bounds, strict=True):
        left = guesses.shares_below(across, up, bound - middle)
        best = left.argmin(axis=0), np.arange(left.shape[1])
        chosen.append(np.stack([middle[best], across[best], up[best]], axis=-1))
        shares.append(left[best])
    return Fence(np.array(chosen), np.array(shares))


def _wall(box: Box, plane: Reals, bound: mpq) -> Affine:
    """The plane less the bound, in the problem's own coordinates."""
    middle, across, up = map(exactly, plane)
    half = (box.right - box.left) / 2
    x, y = box.left + half, box.bottom + half
    return Affine(across / half, up / half, middle - bound - (across * x + up * y) / half)
