"""Parts of conics, and the sets that they bound."""

from __future__ import annotations

from typing import NamedTuple

from exactloc.exact.surd import Number, between
from exactloc.geometry.conic.conics import Conic
from exactloc.geometry.kernel.primitives import Location, Point


class Curve(NamedTuple):
    """The part of an irreducible conic from one point to another, over which y is a function of x;
    or else a vertical segment. It does not include its ends."""

    start: Location
    end: Location
    conic: Conic
    upper: bool = True
    """Which of the conic's two y it has: the one at which the conic's polynomial rises with y."""

    def reversed(self) -> Curve:
        return self._replace(start=self.end, end=self.start)

    def height_at(self, x: Number) -> Number:
        from exactloc.exact.algebraic import lifted, quadratic_root  # FLINT is slow to import

        a, b, c = self.conic.in_y(lifted(x))
        height: Number = quadratic_root(a, b, c, upper=self.upper) if a else -c / b
        return height

    def middle(self) -> Location:
        """A point of it that has one rational coordinate."""
        low, high = sorted(self[:2])
        if self.conic.is_vertical:
            return Point(low.x, between(low.y, high.y))
        return Point(x := between(low.x, high.x), self.height_at(x))

    def holds(self, point: Location) -> bool:
        low, high = sorted(self[:2])
        if self.conic.is_vertical:
            return low < point < high
        return low.x < point.x < high.x and self.height_at(point.x) == point.y


class Arc(NamedTuple):
    """A curve, and whether its start and its end belong to the set."""

    curve: Curve
    closed: tuple[bool, bool] = (True, True)

    def holds(self, point: Location) -> bool:
        ends = zip(self.curve[:2], self.closed, strict=True)
        return any(held and point == end for end, held in ends) or self.curve.holds(point)


class CurvedArea(NamedTuple):
    """What an odd number of the rings surround, and the rings, less some curves and points.

    Those that are left out are its open sides and corners, and any slits and punctures.
    """

    rings: tuple[tuple[Curve, ...], ...]
    without_curves: tuple[Curve, ...] = ()
    without_points: tuple[Location, ...] = ()

    def holds(self, point: Location) -> bool:
        if point in self.without_points or any(curve.holds(point) for curve in self.without_curves):
            return False
        inside = False
        for side in (side for ring in self.rings for side in ring):
            if side.start == point or (side.conic.is_vertical and side.holds(point)):
                return True
            if (side.start.x <= point.x) != (side.end.x <= point.x):  # a ray upwards may cross it
                height = side.height_at(point.x)
                if height == point.y:
                    return True
                if height > point.y:
                    inside = not inside
        return inside
