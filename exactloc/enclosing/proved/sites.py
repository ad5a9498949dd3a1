"""One group's sites, and what their distances are near some points of many boxes.

A *probe* is a point of a box at which the distances are taken. From each probe, a site's distance
gets two bounds that are exact there: a concave function *under* it, and a convex function *over*
it. Every distance is convex, so those are its tangent plane and the distance itself.

Arrays are indexed by probe, corner, box and site, or by those of them that they depend on.
"""

from __future__ import annotations

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from gmpy2 import mpq

from exactloc.boxes.arrays import MOST_COUNTED_IN_FLOATS, Counts, Indices
from exactloc.enclosing.proved.sheet import Sheet
from exactloc.exact.reals import Precision, Reals
from exactloc.exact.root_sums import bounds_of
from exactloc.exact.surd import ONE
from exactloc.model.distances.distance import Tangents
from exactloc.model.inhabitants import Inhabitants


class Spots(NamedTuple):
    """Some points of each box, indexed by point and box."""

    x: Reals
    y: Reals

    def of(self, boxes: Indices) -> Spots:
        return Spots(self.x[:, boxes], self.y[:, boxes])


class Sites:
    """Those that have inhabitants. Their distances are in units of `unit`."""

    def __init__(self, sheet: Sheet, group: Inhabitants, precision: Precision) -> None:
        self.precision, self.distance = precision, group.distance
        counts = np.array(
            group.counts, np.int64 if group.total <= MOST_COUNTED_IN_FLOATS else object
        )
        inhabited = np.flatnonzero(counts)
        self.people: Counts = counts[inhabited]
        self.x, self.y = sheet.sites(precision)[:, inhabited]

        self.scales: Reals | None = None
        largest = ONE
        if group.scales:
            scales = [group.scales[index] for index in inhabited.tolist()]
            largest = max(scales)
            self.scales = precision.array([scale / largest for scale in scales])
        self.unit: mpq = largest * self.distance.steepest * sheet.scale**self.distance.power

        reach = abs(self.x) + abs(self.y) + 2
        self.radius = self.scaled(reach**self.distance.power, None).max()
        """R, in these units."""
        if group not in sheet.spans:
            sheet.spans[group] = self._span(sheet, group, inhabited)
        self.span = sheet.spans[group]

    def scaled(self, values: Any, index: Indices | None) -> Any:
        if self.scales is None:
            return values
        return values * (self.scales if index is None else self.scales.take(index))

    def offsets(self, spots: Spots, index: Indices | None) -> tuple[Reals, Reals]:
        """`index` has a row of sites for each box. None stands for all the sites in every row."""
        x, y = (self.x, self.y) if index is None else (self.x.take(index), self.y.take(index))
        return spots.x[..., None] - x, spots.y[..., None] - y

    def distances(self, spots: Spots, index: Indices | None) -> Reals:
        lengths = self.distance.in_reals(*self.offsets(spots, index), self.precision)
        scaled: Reals = self.scaled(lengths, index)
        return scaled

    def seen_from(self, probes: Spots, corners: Spots, index: Indices | None) -> Sight:
        return Sight(self, probes, corners, index)

    def _span(self, sheet: Sheet, group: Inhabitants, inhabited: Indices) -> mpq:
        """Rounded numbers choose a site and a corner, and their distance is then taken exactly."""
        corners = sheet.bounds.corners()
        x, y = self.precision.array([sheet.rounded(each, self.precision) for each in corners]).T
        distances = self.distances(Spots(x[:, None], y[:, None]), None)[:, 0]
        site = int(inhabited[distances.max(axis=0).argmax()])
        farthest = max(self.distance.between(group.sites[site], corner) for corner in corners)
        scale = group.scales[site] if group.scales else ONE
        return scale * bounds_of(farthest, 40)[0]


class Sight:
    """Some sites of each box, as seen from its probes."""

    def __init__(self, sites: Sites, probes: Spots, corners: Spots, index: Indices | None) -> None:
        self._sites, self._probes, self._corners, self._index = sites, probes, corners, index
        self._unscaled = sites.distance.tangents(*sites.offsets(probes, index), sites.precision)
        self._tangents = Tangents(*(sites.scaled(part, index) for part in self._unscaled))
        self.values = self._tangents.values

    def swing(self, half: Reals) -> Reals:
        """The most that each distance changes in a step of at most `half` along each axis."""
        swing = self._sites.distance.swing(self._unscaled, half[:, None])
        return np.broadcast_to(self._sites.scaled(swing, self._index), self.values.shape)

    def under(self) -> Reals:
        """At each corner, the concave function from each probe."""
        (values, gx, gy), (dx, dy) = self._tangents, self._steps
        planes: Reals = values[:, None] + gx[:, None] * dx[..., None] + gy[:, None] * dy[..., None]
        return planes

    def sum_under(self, weights: Reals) -> Reals:
        """The weighted sum of those over the sites, which is quicker to take first."""
        value, gx, gy = (self._sites.precision.dot(part, weights) for part in self._tangents)
        dx, dy = self._steps
        planes: Reals = value[:, None] + gx[:, None] * dx + gy[:, None] * dy
        return planes

    @cached_property
    def over(self) -> Reals:
        """At each corner, the convex function, which is the same from every probe."""
        return self._sites.distances(self._corners, self._index)[None]

    @cached_property
    def _steps(self) -> tuple[Reals, Reals]:
        probes, corners = self._probes, self._corners
        return corners.x[None] - probes.x[:, None], corners.y[None] - probes.y[:, None]
