"""Many segments in rounded numbers: how far points are from them, and which points they surround.

The manual's page on how enclosures are proved has the error analysis.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from exactloc.exact.reals import Precision, Reals

_EDGES_IN_A_BAND, _HIGHEST = 4, 2.0**20
_MOST_COPIES = 16
"""On average, of an edge in the bands that it crosses."""


class Offsets(NamedTuple):
    """From the nearest points of segments, along and across them."""

    along: Reals
    across: Reals
    lengths: Reals


class Segments:
    """A segment may be a point. Arrays of points broadcast with arrays of segments' numbers."""

    def __init__(self, starts: Reals, ends: Reals, precision: Precision) -> None:
        """Both have the axis as a first index."""
        self.starts, self.ends, self._precision = starts, ends, precision
        dx, dy = ends - starts
        lengths = precision.sqrt(dx * dx + dy * dy)
        is_long = np.array(lengths > precision.roundoff, bool)
        divisor = np.where(is_long, lengths, 1)
        self._lengths = np.where(is_long, lengths, precision.of(0))
        self._cos = np.where(is_long, dx / divisor, precision.of(1))
        self._sin = np.where(is_long, dy / divisor, precision.of(0))

    def offsets(self, x: Reals, y: Reals, which: Any) -> Offsets:
        dx, dy = x - self.starts[0, which], y - self.starts[1, which]
        cos, sin = self._cos[which], self._sin[which]
        ahead, across = dx * cos + dy * sin, dy * cos - dx * sin
        along = ahead - np.minimum(np.maximum(ahead, 0), self._lengths[which])
        return Offsets(along, across, self._precision.sqrt(along * along + across * across))

    def slopes(self, offsets: Offsets, which: Any) -> tuple[Reals, Reals]:
        """Of planes below the distances. As for a point, u is added to the divisor."""
        inverse = 1 / (offsets.lengths + self._precision.roundoff)
        along, across = offsets.along * inverse, offsets.across * inverse
        cos, sin = self._cos[which], self._sin[which]
        return along * cos - across * sin, along * sin + across * cos


class Enclosers:
    """The segments that bound areas, sorted for each area into bands of height."""

    def __init__(self, segments: Segments, edges: Any, owners: Any, count: int) -> None:
        """`edges` are the segments' numbers, and `owners` their areas', which are below `count`."""
        self._segments = segments
        heights = _clamped(np.array([segments.starts[1, edges], segments.ends[1, edges]]))
        low, high = heights.min(axis=0), heights.max(axis=0)
        self._bottom, top = np.full(count, np.inf), np.full(count, -np.inf)
        np.minimum.at(self._bottom, owners, low)
        np.maximum.at(top, owners, high)
        self.has_area = np.bincount(owners, minlength=count) > 0
        self._bottom[~self.has_area] = 0
        span = np.where(self.has_area, top - self._bottom, 1)

        self._bands = 1 + np.bincount(owners, minlength=count) // _EDGES_IN_A_BAND
        while True:
            self._per_height = self._bands / np.maximum(span, 2.0**-500)
            self._first_band = self._bands.cumsum() - self._bands
            first, last = self._band_of(low, owners), self._band_of(high, owners)
            if (last - first).sum() <= _MOST_COPIES * len(edges):
                break
            self._bands = (self._bands + 1) // 2
        copy_of, bands = ranges(first, last + 1)
        order = bands.argsort(kind="stable")
        self._edges = edges[copy_of[order]]
        self._starts = bands[order].searchsorted(np.arange(self._bands.sum() + 1))

    def hold(self, x: Reals, y: Reals, owners: Any) -> Any:
        """For flat arrays. It may be wrong only for a point within rounding of an edge."""
        asked = np.flatnonzero(self.has_area[owners])
        bands = self._band_of(_clamped(y[asked]), owners[asked])
        of, entries = ranges(self._starts[bands], self._starts[bands + 1])
        points, edges = asked[of], self._edges[entries]

        (ax, ay), (bx, by) = self._segments.starts[:, edges], self._segments.ends[:, edges]
        level = np.flatnonzero((ay > y[points]) != (by > y[points]))
        points, ax, ay, bx, by = (array[level] for array in (points, ax, ay, bx, by))
        is_crossed = np.array(x[points] < ax + (y[points] - ay) / (by - ay) * (bx - ax), bool)
        return np.bincount(points[is_crossed], minlength=len(owners)) % 2 == 1

    def _band_of(self, heights: Any, owners: Any) -> Any:
        """It never falls as the height rises. So an edge is in the band of each height it spans."""
        steps = (heights - self._bottom[owners]) * self._per_height[owners]
        return self._first_band[owners] + np.clip(steps, 0, self._bands[owners] - 1).astype(np.intp)


def _clamped(heights: Reals) -> Any:
    """As doubles, in the same order or tied. The points that are asked about are seldom beyond."""
    return np.clip(heights.astype(float), -_HIGHEST, _HIGHEST)


def ranges(starts: Any, ends: Any) -> tuple[Any, Any]:
    """Every whole number of each range, one range after another; and first, its range's number.

    >>> [array.tolist() for array in ranges(np.array([5, 0]), np.array([7, 1]))]
    [[0, 0, 1], [5, 6, 0]]
    """
    sizes = ends - starts
    numbers = np.arange(len(sizes)).repeat(sizes)
    return numbers, np.arange(len(numbers)) + (starts - sizes.cumsum() + sizes)[numbers]
