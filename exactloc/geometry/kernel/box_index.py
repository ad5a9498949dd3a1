"""Which of many boxes may meet another. It is quick, and never misses one that does.

Rounding to doubles keeps numbers in order or makes them equal. So boxes that meet still do.
"""

import math
from collections.abc import Iterable, Sequence

import numpy as np
from gmpy2 import mpq

from exactloc.exact.algebraic import enclosure
from exactloc.geometry.kernel.primitives import Box, Location


def as_double(value: mpq) -> float:
    try:
        return float(value)
    except OverflowError:
        return math.inf if value > 0 else -math.inf


def box_around(points: Iterable[Location]) -> Box:
    """A rational box that holds the points, whatever their coordinates are."""
    xs, ys = (
        [end for value in axis for end in enclosure(value)] for axis in zip(*points, strict=True)
    )
    return Box(min(xs), min(ys), max(xs), max(ys))


class BoxIndex:
    """Boxes of any dimension, each as its least coordinates and then its greatest."""

    def __init__(self, boxes: Iterable[Sequence[mpq]], dimension: int = 2) -> None:
        rows = np.array([list(map(as_double, box)) for box in boxes]).reshape(-1, 2 * dimension)
        # The greatest coordinates are held negated, so that meeting is one comparison, by ≤.
        self._bounds = np.ascontiguousarray((rows * np.repeat([1, -1], dimension)).T)
        self._dimension = dimension

    def meeting(self, box: Sequence[mpq]) -> list[int]:
        lows, highs = box[: self._dimension], box[self._dimension :]
        limits = np.array([*map(as_double, highs), *(-as_double(low) for low in lows)])
        found: list[int] = np.flatnonzero((self._bounds <= limits[:, None]).all(axis=0)).tolist()
        return found
