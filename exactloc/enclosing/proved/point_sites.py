"""Sites that are points. A distance from one is convex, so its tangent plane is under it."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from exactloc.boxes.arrays import Indices
from exactloc.enclosing.proved.sheet import Sheet
from exactloc.enclosing.proved.sights import Selection, Sight, Spots
from exactloc.enclosing.proved.sites import Sites
from exactloc.exact.reals import Reals
from exactloc.geometry.kernel.primitives import Vertex
from exactloc.model.distances.distance import Tangents
from exactloc.model.inhabitants import Inhabitants


class PointSites(Sites):
    def _place(self, sheet: Sheet, group: Inhabitants) -> tuple[Sequence[Vertex], Reals, Indices]:
        self._points = sheet.sites(self.precision)[:, self.inhabited]
        exact = [group.sites[index] for index in self.inhabited.tolist()]
        return exact, self._points, np.arange(len(exact))

    @property
    def are_convex(self) -> bool:
        return self.caps is None

    @property
    def have_ridges(self) -> bool:
        return self.distance.has_rays or self.caps is not None

    def free_sight(self, probes: Spots, corners: Spots, selection: Selection) -> Sight:
        return PointSight(self, probes, corners, selection)

    def free_distances(self, spots: Spots, selection: Selection) -> Reals:
        lengths = self.distance.in_reals(*self.offsets(spots, selection), self.precision)
        scaled: Reals = self.scaled(lengths, selection)
        return scaled

    def offsets(self, spots: Spots, selection: Selection) -> tuple[Reals, Reals]:
        x, y = map(selection.take, self._points)
        return spots.x[..., None] - x, spots.y[..., None] - y


class PointSight(Sight):
    def __init__(
        self, sites: PointSites, probes: Spots, corners: Spots, selection: Selection
    ) -> None:
        self._sites, self._probes, self._corners = sites, probes, corners
        self._selection, self.precision = selection, sites.precision
        self._unscaled = sites.distance.tangents(*sites.offsets(probes, selection), sites.precision)
        self._tangents = Tangents(*(sites.scaled(part, selection) for part in self._unscaled))
        self.values = self._tangents.values

    def swing(self, half: Reals) -> Reals:
        swing = self._sites.distance.swing(self._unscaled, half[:, None])
        return np.broadcast_to(self._sites.scaled(swing, self._selection), self.values.shape)

    def under(self) -> Reals:
        (values, gx, gy), (dx, dy) = self._tangents, self._probes.steps_to(self._corners)
        planes: Reals = values[:, None] + gx[:, None] * dx[..., None] + gy[:, None] * dy[..., None]
        return planes

    def sum_under(self, weights: Reals) -> Reals:
        """A sum of planes is a plane, so it is quicker to sum first."""
        value, gx, gy = (self.precision.dot(part, weights) for part in self._tangents)
        dx, dy = self._probes.steps_to(self._corners)
        planes: Reals = value[:, None] + gx[:, None] * dx + gy[:, None] * dy
        return planes

    def over(self) -> Reals:
        return self._at_corners

    @cached_property
    def _at_corners(self) -> Reals:
        return self._sites.free_distances(self._corners, self._selection)[None]
