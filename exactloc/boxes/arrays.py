"""The searches' kinds of array, and sums over them."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import chain
from operator import attrgetter
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from exactloc.geometry.kernel.primitives import Vertex

Floats: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.intp]
Flags: TypeAlias = NDArray[np.bool_]
Exacts: TypeAlias = NDArray[np.object_]
Coordinates: TypeAlias = NDArray[Any]
"""Exact: in 64 bits if they are small and whole, and else as rationals."""
Counts: TypeAlias = NDArray[Any]
"""Whole numbers, held exactly: in 64 bits if a double can hold even their sum, and else as ints."""

MOST_COUNTED_IN_FLOATS = 10**15
SMALL_WHOLE = 2**52
"""A double holds the difference of two whole numbers that are smaller."""


def exact_coordinates(points: Sequence[Vertex]) -> Coordinates:
    """With the axis as a first index."""
    flat = list(chain.from_iterable(points))
    if set(map(attrgetter("denominator"), flat)) == {1}:
        with suppress(OverflowError):
            whole = np.fromiter(map(int, flat), np.int64, len(flat))
            if whole.min() > -SMALL_WHOLE and whole.max() < SMALL_WHOLE:
                return whole.reshape(-1, 2).T
    return np.fromiter(flat, object, len(flat)).reshape(-1, 2).T


def dot(one: Any, other: Any) -> Floats:
    """Row by row. Unlike `@` it starts no threads, which are slow on a busy machine."""
    sums: Floats = np.einsum("...ij,...ij->...i", one, other)
    return sums


def sums_by(boxes: Indices, count: int, values: Floats) -> Floats:
    """For each box, the sum of its entries; for each axis, if the values have that index first."""
    if values.ndim > 1:
        return np.array([sums_by(boxes, count, row) for row in values])
    return np.bincount(boxes, values, count).astype(float)
