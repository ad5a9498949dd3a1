"""One group's sites on the sheet."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any

import numpy as np
from gmpy2 import mpq

from exactloc.boxes.arrays import MOST_COUNTED_IN_FLOATS, Counts, Indices
from exactloc.boxes.lists import Lists
from exactloc.enclosing.proved.sheet import Sheet
from exactloc.enclosing.proved.sights import CappedSight, Selection, Sight, Spots
from exactloc.exact.reals import Precision, Reals, exactly
from exactloc.exact.root_sums import bounds_of
from exactloc.exact.surd import ONE, Number
from exactloc.geometry.kernel.primitives import Vertex
from exactloc.model.inhabitants import Inhabitants


class Sites(ABC):
    """Those that have inhabitants. Their distances are in units of `unit`."""

    def __init__(self, sheet: Sheet, group: Inhabitants, precision: Precision) -> None:
        self.precision, self.distance = precision, group.distance
        kind = np.int64 if group.total <= MOST_COUNTED_IN_FLOATS else object
        counts = np.array(group.counts, kind)
        self.inhabited = np.flatnonzero(counts)
        self.people: Counts = counts[self.inhabited]

        self.scales: Reals | None = None
        self._exact_scales = group.scales and [group.scales[i] for i in self.inhabited.tolist()]
        largest = max(self._exact_scales or [ONE])
        if self._exact_scales:
            self.scales = precision.array([scale / largest for scale in self._exact_scales])
        self.unit: mpq = largest * self.distance.steepest * sheet.scale**self.distance.power

        vertices, (x, y), owners = self._place(sheet, group)
        scales = 1 if self.scales is None else self.scales[owners]
        self.radius = (scales * (abs(x) + abs(y) + 2) ** self.distance.power).max()
        """R, in these units."""
        if group not in sheet.spans:
            corners = sheet.bounds.corners()
            spots = precision.array([sheet.rounded(corner, precision) for corner in corners])
            lengths = self.distance.in_reals(spots[:, :1] - x, spots[:, 1:] - y, precision)
            far = int((scales * lengths).max(axis=0).argmax())
            farthest = max(self.distance.between(vertices[far], corner) for corner in corners)
            sheet.spans[group] = self._scale_of(owners[far]) * bounds_of(farthest, 40)[0]
        self.span = sheet.spans[group]
        """D. Rounded numbers chose a vertex, whose distance was then taken exactly."""

        self.exact_caps = self._exact_caps(group)
        self.caps = None if self.exact_caps is None else self._rounded(self.exact_caps)

    @abstractmethod
    def _place(self, sheet: Sheet, group: Inhabitants) -> tuple[Sequence[Vertex], Reals, Indices]:
        """Put the sites on the sheet. Gives their vertices, exactly and rounded, and whose each
        is."""

    @abstractmethod
    def free_sight(self, probes: Spots, corners: Spots, selection: Selection) -> Sight:
        """With no caps."""

    @property
    @abstractmethod
    def are_convex(self) -> bool:
        """Whether every distance is."""

    @property
    @abstractmethod
    def have_ridges(self) -> bool:
        """Whether some distance bends along a line or a curve."""

    def seen_from(self, probes: Spots, corners: Spots, selection: Selection) -> Sight:
        sight = self.free_sight(probes, corners, selection)
        return sight if self.caps is None else CappedSight(sight, selection.take(self.caps))

    def distances(self, spots: Spots, selection: Selection) -> Reals:
        lengths = self.free_distances(spots, selection)
        return lengths if self.caps is None else np.minimum(lengths, selection.take(self.caps))

    def free_distances(self, spots: Spots, selection: Selection) -> Reals:
        return self.free_sight(spots, spots, selection).values

    def scaled(self, values: Any, selection: Selection) -> Any:
        return values if self.scales is None else values * selection.take(self.scales)

    def all_segments(self) -> Lists | None:
        """For one box, if the sites are shapes."""
        return None

    def narrowed(self, segments: Lists, rows: Indices, centres: Spots, half: Reals) -> Lists:
        """Those that matter in these boxes, which lie in those that have these rows."""
        raise AssertionError("points have no segments")

    def _scale_of(self, site: int) -> mpq:
        return self._exact_scales[site] if self._exact_scales else ONE

    def _exact_caps(self, group: Inhabitants) -> list[Number] | None:
        if group.caps is None:
            return None
        caps = group.caps.of_sites
        return [self._scale_of(i) * caps[site] for i, site in enumerate(self.inhabited.tolist())]

    def _rounded(self, caps: Sequence[Number]) -> Reals:
        """A cap above 2R says the same as one at 2R."""
        bits, most = self.precision.bits + 8, 2 * exactly(self.radius)
        return self.precision.array([min(bounds_of(c, bits)[0] / self.unit, most) for c in caps])
