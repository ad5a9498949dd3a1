"""What the distances of some sites are near some points of many boxes.

A *probe* is a point of a box at which the distances are taken. From each probe, a site's distance
gets two bounds that are exact there: a concave function *under* it, and a convex function *over*
it.

Arrays are indexed by probe, corner, box and site, or by those of them that they depend on.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from functools import cached_property
from typing import NamedTuple

import numpy as np

from exactloc.boxes.arrays import Indices
from exactloc.boxes.lists import Lists
from exactloc.exact.reals import Precision, Reals


class Spots(NamedTuple):
    """Some points of each box, indexed by point and box."""

    x: Reals
    y: Reals

    def of(self, boxes: Indices) -> Spots:
        return Spots(self.x[:, boxes], self.y[:, boxes])

    def steps_to(self, corners: Spots) -> tuple[Reals, Reals]:
        """Indexed by point, corner and box."""
        return corners.x[None] - self.x[:, None], corners.y[None] - self.y[:, None]


class Selection(NamedTuple):
    """Some sites in each of some boxes."""

    sites: Indices | None
    """A row for each box. None stands for all the sites in every row."""
    segments: Lists | None
    """If sites are shapes: their segments that matter, in the boxes of a roster."""
    rows: Indices
    """Which boxes of that roster these are."""

    def take(self, values: Reals) -> Reals:
        """From an array with an entry for each site."""
        return values if self.sites is None else values.take(self.sites)


class Sight(ABC):
    precision: Precision
    values: Reals
    """The distances at the probes."""

    @abstractmethod
    def swing(self, half: Reals) -> Reals:
        """The most that each distance changes in a step of at most `half` along each axis."""

    @abstractmethod
    def under(self) -> Reals:
        """At each corner, the concave function from each probe."""

    @abstractmethod
    def over(self) -> Reals:
        """At each corner, the convex function from each probe, or one that serves them all."""

    def sum_under(self, weights: Reals) -> Reals:
        """The weighted sum of the concave functions over the sites."""
        return self.precision.dot(self.under(), weights[:, None])


class CappedSight(Sight):
    """The lesser of a concave function and a cap is concave. Over the capped distance are both the
    cap and whatever is over the distance, and the one that is lower at the probe is taken."""

    def __init__(self, free: Sight, caps: Reals) -> None:
        self._free, self._caps, self.precision = free, caps, free.precision
        self.values = np.minimum(free.values, caps)

    def swing(self, half: Reals) -> Reals:
        return self._free.swing(half)

    def under(self) -> Reals:
        capped: Reals = np.minimum(self._free.under(), self._caps)
        return capped

    def over(self) -> Reals:
        return self._over

    @cached_property
    def _over(self) -> Reals:
        is_free = np.array(self._free.values < self._caps, bool)
        return np.where(is_free[:, None], self._free.over(), self._caps)
