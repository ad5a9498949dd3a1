"""The search's boxes."""

import math
from typing import Any, NamedTuple

import numpy as np

from exactloc.boxes.arrays import Flags, Floats, Indices

MARGIN = 17 / 16
"""Each box is bounded with this margin, so what is known of it holds a little beyond it."""


class Square(NamedTuple):
    """A box in the frame. Its numbers are exact: they are short dyadic fractions."""

    x: float
    y: float
    half: float

    @property
    def reach(self) -> float:
        """Its half-width with the margin."""
        return self.half * MARGIN

    @staticmethod
    def covering(left: float, bottom: float, right: float, top: float) -> "Square":
        """A square that holds the rectangle, with room for the rounding of its corners.

        Its numbers are whole steps, of which about 16 to 32 span what is needed. Rounding moves the
        centre by at most half a step, and the half-width gains more than one.
        """
        x, y = (left + right) / 2, (bottom + top) / 2
        needed = max((right - left) / 2, (top - bottom) / 2, float(least_half(x, y)))
        step = 2.0 ** (math.frexp(needed)[1] - 5)
        return Square(round(x / step) * step, round(y / step) * step, (needed // step + 2) * step)


class Squares(NamedTuple):
    """Boxes of one size, and the row of the contests that holds on each."""

    x: Floats
    y: Floats
    half: float
    rows: Indices

    @property
    def reach(self) -> float:
        """h: their half-width with the margin."""
        return self.half * MARGIN

    def radius(self, farthest_site: Floats) -> Floats:
        """R, given the greatest |x| + |y| of the sites concerned in each box."""
        radius: Floats = farthest_site + np.abs(self.x) + np.abs(self.y) + 2 * self.reach
        return radius

    def square(self, box: int) -> Square:
        return Square(float(self.x[box]), float(self.y[box]), self.half)

    def can_be_split(self) -> Flags:
        splittable: Flags = self.half > least_half(self.x, self.y)
        return splittable

    @staticmethod
    def alone(square: Square) -> "Squares":
        x, y, half = square
        return Squares(np.array([x]), np.array([y]), half, np.zeros(1, np.intp))

    def some(self, which: Indices | Flags) -> "Squares":
        return Squares(self.x[which], self.y[which], self.half, self.rows[which])

    def quarters(self, boxes: Indices) -> "Squares":
        half = self.half / 2
        x = (self.x[boxes, None] + half * np.array([-1, -1, 1, 1])).ravel()
        y = (self.y[boxes, None] + half * np.array([-1, 1, -1, 1])).ravel()
        return Squares(x, y, half, boxes.repeat(4))

    def around(self) -> "Squares":
        """One box that holds them all."""
        x, y, half, _ = self
        sides = x.min() - half, y.min() - half, x.max() + half, y.max() + half
        return Squares.alone(Square.covering(*map(float, sides)))


def least_half(x: Any, y: Any) -> Any:
    """Below this, the centre of a box's quarter might not be a double."""
    return np.maximum(np.maximum(abs(x), abs(y)), 2.0**-200) * 2.0**-42
