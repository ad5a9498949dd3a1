"""The union of widened segments, in floats, by calls into GEOS that are each short.

GEOS hears no signal, and cannot be told to stop once a union is too intricate to be of use. So the
segments are parted into those on either side of a line, again and again. Two halves overlap only
along that line, so their union costs about as much as their outlines are long.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

_SEGMENTS_AT_ONCE = 256
"""Their union is quick even if each crosses all the others."""
_NARROWEST_CUT = 8
"""In radii. The halves of anything narrower would overlap throughout."""


def widened(segments: Any, radius: float, sides: int, check: Callable[[Any], None]) -> Any:
    """`segments` is indexed by segment, end and axis, and a circle has so many `sides`.

    `check` sees the union of each half before that is used, and may raise an error.
    """
    import shapely

    if len(segments) <= _SEGMENTS_AT_ONCE:
        lines = shapely.linestrings(segments)
        return shapely.union_all(shapely.buffer(lines, radius, quad_segs=sides // 4))
    unions = []
    for half in _halves(segments, radius):
        unions.append(widened(half, radius, sides, check))
        check(unions[-1])
    return shapely.union(*unions)


def _halves(segments: Any, radius: float) -> list[Any]:
    """Across the longer side of their box. A segment that crosses the middle is cut there."""
    lows = segments.min(axis=(0, 1))
    highs = segments.max(axis=(0, 1))
    axis = np.argmax(highs - lows)
    if highs[axis] - lows[axis] < _NARROWEST_CUT * radius:
        return np.array_split(segments[np.argsort(segments[:, 0, axis], kind="stable")], 2)
    middle = (lows[axis] + highs[axis]) / 2
    is_before, is_beyond = (segments[:, :, axis] <= middle), (segments[:, :, axis] >= middle)
    before = is_before.all(axis=1)
    beyond = is_beyond.all(axis=1) & ~before
    crossing = segments[~before & ~beyond]
    starts_before = crossing[:, :1, axis] < middle
    near = np.where(starts_before, crossing[:, 0], crossing[:, 1])
    far = np.where(starts_before, crossing[:, 1], crossing[:, 0])
    shares = (middle - near[:, axis]) / (far[:, axis] - near[:, axis])
    cuts = near + shares[:, np.newaxis] * (far - near)
    cuts[:, axis] = middle
    return [
        np.concatenate([segments[before], np.stack([near, cuts], axis=1)]),
        np.concatenate([segments[beyond], np.stack([cuts, far], axis=1)]),
    ]
