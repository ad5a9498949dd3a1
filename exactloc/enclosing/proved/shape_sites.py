"""Sites that are lines and areas. A point among them is a segment of no length.

The distance to one segment is convex, and a site's is the least over its segments. So the least of
their tangent planes is under it, and the distance to any one segment is over it. Each box keeps
only the segments that may be their site's nearest somewhere in it.

Inside an area the distance is 0. From a probe that is outside, the way to a point inside crosses a
segment, whose plane has fallen to 0 or less by then and goes on falling. So the least plane is
under the distance there too. From a probe that is inside, or too near to tell, 0 is taken.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from exactloc.boxes.arrays import Indices
from exactloc.boxes.lists import Lists
from exactloc.enclosing.proved import allowances
from exactloc.enclosing.proved.sheet import Sheet
from exactloc.enclosing.proved.sights import Selection, Sight, Spots
from exactloc.enclosing.proved.sites import Sites
from exactloc.exact.reals import Reals
from exactloc.geometry.kernel.primitives import Vertex
from exactloc.geometry.kernel.segments import Enclosers, Segments, ranges
from exactloc.geometry.sets.shape import segments_of
from exactloc.model.inhabitants import Inhabitants

_DIAGONAL = 1.415
"""More than √2."""


class ShapeSites(Sites):
    def _place(self, sheet: Sheet, group: Inhabitants) -> tuple[Sequence[Vertex], Reals, Indices]:
        ends, owners, edges = segments_of([group.site(i) for i in self.inhabited.tolist()])
        self.owners, count = np.array(owners), len(self.inhabited)
        rounded = sheet.points(ends, self.precision)
        self.segments = Segments(rounded[:, ::2], rounded[:, 1::2], self.precision)
        numbers = np.array(edges, np.intp)
        self.areas = Enclosers(self.segments, numbers, self.owners[numbers], count)
        reach = np.maximum.reduceat(
            abs(rounded).sum(axis=0), 2 * self.owners.searchsorted(range(count))
        )
        self.doubt: Reals = allowances.for_distance(self.precision, reach + 2)
        """δ for each site, before any scale."""
        return ends, rounded, self.owners.repeat(2)

    @property
    def are_convex(self) -> bool:
        return self.caps is None and len(self.owners) == len(self.people)

    @property
    def have_ridges(self) -> bool:
        return True

    def free_sight(self, probes: Spots, corners: Spots, selection: Selection) -> Sight:
        return ShapeSight(self, probes, corners, selection)

    def all_segments(self) -> Lists:
        return Lists(np.array([0, len(self.owners)]), (np.arange(len(self.owners)), self.owners))

    def narrowed(self, segments: Lists, rows: Indices, centres: Spots, half: Reals) -> Lists:
        boxes, which, owners = segments.in_rows(rows)
        lengths = self.segments.offsets(centres.x[0, boxes], centres.y[0, boxes], which).lengths
        is_head = (np.diff(boxes, prepend=-1) != 0) | (np.diff(owners, prepend=-1) != 0)
        nearest = np.minimum.reduceat(lengths, np.flatnonzero(is_head))[is_head.cumsum() - 1]
        reach = 2 * _DIAGONAL * half[boxes] + 2 * self.doubt[owners]
        kept = np.flatnonzero(lengths <= nearest + reach)
        return Lists.of(len(rows), [(boxes[kept], which[kept], owners[kept])])


class ShapeSight(Sight):
    """A *pair* is a box and a site. Its segments are a run of the *entries*."""

    def __init__(
        self, sites: ShapeSites, probes: Spots, corners: Spots, selection: Selection
    ) -> None:
        self._sites, self._probes, self._corners = sites, probes, corners
        self._selection, self.precision = selection, sites.precision
        count = len(sites.people)
        shape = len(selection.rows), count
        self._owners = (
            np.broadcast_to(np.arange(count), shape) if selection.sites is None else selection.sites
        )

        assert selection.segments is not None
        boxes, which, owners = selection.segments.in_rows(selection.rows)
        keys, wanted = boxes * count + owners, np.arange(shape[0])[:, None] * count + self._owners
        first, last = (keys.searchsorted(wanted.ravel(), side) for side in ("left", "right"))
        self._pairs, entries = ranges(first, last)
        self._heads = (last - first).cumsum() - (last - first)
        self._boxes, self._which = boxes[entries], which[entries]

        x, y = probes.of(self._boxes)
        self._offsets = sites.segments.offsets(x, y, self._which)
        self._to_segments = self._least(self._offsets.lengths)
        x, y, owners = np.broadcast_arrays(probes.x[..., None], probes.y[..., None], self._owners)
        self._is_inside = sites.areas.hold(x.ravel(), y.ravel(), owners.ravel()).reshape(x.shape)
        self.values = self._scaled(np.where(self._is_inside, 0, self._to_segments))

    def swing(self, half: Reals) -> Reals:
        return np.broadcast_to(self._scaled(_DIAGONAL * half[:, None]), self.values.shape)

    def under(self) -> Reals:
        gx, gy = self._sites.segments.slopes(self._offsets, self._which)
        dx, dy = (step[..., self._boxes] for step in self._probes.steps_to(self._corners))
        planes = self._offsets.lengths[:, None] + gx[:, None] * dx + gy[:, None] * dy
        is_close = self._to_segments <= self._sites.doubt[self._owners]
        is_unsure = self._sites.areas.has_area[self._owners] & is_close
        is_zero = np.array(self._is_inside | is_unsure, bool)
        return self._scaled(np.where(is_zero[:, None], 0, self._least(planes)))

    def over(self) -> Reals:
        return self._over

    @cached_property
    def _over(self) -> Reals:
        """The distance to the segment that is nearest to the probe; or 0, if the box is all
        inside."""
        lengths, count = self._offsets.lengths, len(self._which)
        is_nearest = lengths == self._to_segments.reshape(len(lengths), -1)[:, self._pairs]
        nearest = self._which[self._least(np.where(is_nearest, np.arange(count), count))]
        x, y = (axis[None, :, :, None] for axis in self._corners)
        distances = self._sites.segments.offsets(x, y, nearest[:, None]).lengths

        side = self._corners.x.max(axis=0) - self._corners.x.min(axis=0)
        is_deep = self._to_segments > _DIAGONAL * side[:, None]
        is_zero = np.array(self._is_inside & is_deep, bool)
        return self._scaled(np.where(is_zero[:, None], 0, distances))

    def _least(self, of_entries: Reals) -> Reals:
        """For each pair."""
        least: Reals = np.minimum.reduceat(of_entries, self._heads, axis=-1)
        return least.reshape(*of_entries.shape[:-1], *self._owners.shape)

    def _scaled(self, lengths: Reals) -> Reals:
        scaled: Reals = self._sites.scaled(lengths, self._selection)
        return scaled
