"""Square boxes, and planes that are below a criterion on them.

A plane is given in its box's own coordinates, which run from -1 to 1 along each axis.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from exactloc.boxes.arrays import Flags, Indices
from exactloc.enclosing.proved.sights import Spots
from exactloc.exact.reals import Precision, Real, Reals

_ACROSS, _UP = np.array([[-1], [1], [1], [-1]]), np.array([[-1], [-1], [1], [1]])
"""The corners, counterclockwise from the lower left."""


_LATEST = slice(-40, None)
"""The wide planes that are kept."""


class SheetSquares(NamedTuple):
    """Squares of the sheet. Their numbers are short dyadic fractions, and so are held exactly."""

    x: Reals
    y: Reals
    half: Reals

    @staticmethod
    def whole(precision: Precision) -> SheetSquares:
        return SheetSquares(precision.full(1, 0), precision.full(1, 0), precision.full(1, 1))

    def some(self, which: Indices | Flags) -> SheetSquares:
        return SheetSquares(self.x[which], self.y[which], self.half[which])

    def centres(self) -> Spots:
        return Spots(self.x[None], self.y[None])

    def corners(self) -> Spots:
        return Spots(self.x + _ACROSS * self.half, self.y + _UP * self.half)

    def quarters(self) -> SheetSquares:
        """Four for each, one after another."""
        half = self.half / 2
        x, y = SheetSquares(self.x, self.y, half).corners()
        return SheetSquares(x.T.ravel(), y.T.ravel(), half.repeat(4))

    def can_be_split(self, precision: Precision) -> Flags:
        """Whether the quarters' corners would be exact."""
        splittable: Flags = self.half > 64 * precision.roundoff
        return splittable


class Planes(NamedTuple):
    """Each array is indexed by probe and box."""

    at_probes: Reals
    """The criterion's values, within E."""
    middle: Reals
    across: Reals
    up: Reals

    @staticmethod
    def under(at_probes: Reals, heights: Reals, allowance: Real) -> Planes:
        """From the heights, at the four corners, of a concave function that is below the criterion.

        The plane that fits them best misses each by the same *twist*, up or down. Lowered by that,
        it is at or below the function at every corner, and so all over the box.
        """
        a, b, c, d = heights.swapaxes(0, 1)
        twist = abs((a - b) + (c - d)) / 4
        middle = ((a + b) + (c + d)) / 4 - twist - allowance
        return Planes(at_probes, middle, ((b - a) + (c - d)) / 4, ((d - a) + (c - b)) / 4)

    def some(self, which: Indices | Flags) -> Planes:
        return Planes._make(array[:, which] for array in self)

    def of_probes(self, probes: Indices | slice) -> Planes:
        return Planes._make(array[probes] for array in self)

    def with_those_of(self, other: Planes) -> Planes:
        """Another's probes, in the same boxes."""
        return Planes._make(np.concatenate(pair) for pair in zip(self, other, strict=True))

    def floors(self) -> Reals:
        """On each whole box."""
        floors: Reals = (self.middle - abs(self.across) - abs(self.up)).max(axis=0)
        return floors

    def at(self, outlines: Reals) -> Reals:
        """For outlines indexed by box, vertex and axis: heights indexed by box, plane and
        vertex."""
        x, y = outlines[:, None, :, 0], outlines[:, None, :, 1]
        middle, across, up = (array.T[:, :, None] for array in self[1:])
        heights: Reals = middle + across * x + up * y
        return heights


class WidePlanes(NamedTuple):
    """Each criterion's planes on one square. They bound any part of it, with no look at the
    sites."""

    square: SheetSquares
    planes: Sequence[Planes]

    def with_those_of(self, others: Sequence[Planes]) -> WidePlanes:
        pairs = zip(self.planes, others, strict=True)
        joined = (own.with_those_of(other) for own, other in pairs)
        return self._replace(planes=[own.of_probes(_LATEST) for own in joined])

    def holds(self, parts: SheetSquares) -> bool:
        x, y, half = self.square
        return bool((np.maximum(abs(parts.x - x), abs(parts.y - y)) + parts.half <= half).all())

    def floors(self, parts: SheetSquares) -> list[Reals]:
        """The parts must be in the square."""
        x, y, half = self.square
        across, up, reach = (parts.x - x) / half, (parts.y - y) / half, parts.half / half
        return [
            (middle + a * across + b * up - (abs(a) + abs(b)) * reach).max(axis=0)
            for _, middle, a, b in self.planes
        ]
