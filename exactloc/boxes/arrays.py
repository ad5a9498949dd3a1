"""The search's kinds of array, and the constants of its error analysis."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.intp]
Flags: TypeAlias = NDArray[np.bool_]
Exacts: TypeAlias = NDArray[np.object_]
Coordinates: TypeAlias = NDArray[Any]
"""Exact: in 64 bits if they are small and whole, and else as rationals."""
Counts: TypeAlias = NDArray[Any]
"""Whole numbers, held exactly: in 64 bits if a double can hold even their sum, and else as ints."""

MOST_COUNTED_IN_FLOATS = 10**15

ROUNDING = 2.0**-53
"""A double's unit roundoff, u."""

UNDERFLOW = 2.0**-900
"""More than everything that underflow can lose, as no number in the frame is large."""


def dot(one: Any, other: Any) -> Floats:
    """Row by row. Unlike `@` it starts no threads, which are slow on a busy machine."""
    sums: Floats = np.einsum("...ij,...ij->...i", one, other)
    return sums
