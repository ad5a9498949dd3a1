"""A polygonal distance: the least t for which point - site is in t times a convex polygon.

The polygon is the *unit ball*. A ray leads from the site through each of its vertices, and between
two neighbouring rays the distance is affine.
"""

from __future__ import annotations

from functools import cached_property, reduce
from typing import TYPE_CHECKING, Any

from gmpy2 import mpq

from exactloc.exact.quadratic import Exact
from exactloc.exact.surd import ZERO, root_at_most
from exactloc.geometry.kernel.affine import Affine
from exactloc.geometry.kernel.form import Form
from exactloc.geometry.kernel.primitives import Point, Vertex, point_text, sides, turn
from exactloc.geometry.kernel.rings import Ring
from exactloc.model.distances.distance import Distance, Tangents, Wording

if TYPE_CHECKING:
    from exactloc.exact.reals import Precision, Reals

ORIGIN = Point(ZERO, ZERO)

_MOST_VERTICES_SHOWN = 8
_WORDING = {
    "rectilinear": Wording("rectilinear", "rectilinear, |dx| + |dy|"),
    "chebyshev": Wording("Chebyshev", "Chebyshev, max(|dx|, |dy|)"),
}


class Gauge(Distance):
    """The ball runs counterclockwise round (0, 0). `name` is for one that has its own."""

    has_axes = True
    pulls_into_the_hull = False
    is_flat = True

    def __init__(self, ball: Ring, name: str | None = None) -> None:
        self.ball, self.stated, self.name = ball, name or ball, name or "polygonal"
        self.wording = _WORDING[name] if name else Wording("polygonal", _definition(ball))
        # For each side of the ball, the vector whose product with that side's points is 1.
        self.normals = [
            Point((q.y - p.y) / turn(ORIGIN, p, q), (p.x - q.x) / turn(ORIGIN, p, q))
            for p, q in sides(ball)
        ]
        self.steepest = max(abs(a) + abs(b) for a, b in self.normals)
        self.reach_of_the_ball = max(abs(value) for vertex in ball for value in vertex)

    def between(self, site: Vertex, point: Point[Exact]) -> Exact:
        dx, dy = point.x - site.x, point.y - site.y
        return max(a * dx + b * dy for a, b in self.normals)

    def change_at_most(self, site: Vertex, point: Vertex, step: mpq) -> mpq:
        return self._longest_normal * step

    @cached_property
    def _longest_normal(self) -> mpq:
        return root_at_most(max(a * a + b * b for a, b in self.normals))

    def margin_of_the_plane(self, side: mpq) -> mpq:
        """The box's centre is within `steepest`·side/2 of every site, and a point beyond the margin
        is farther than that from every site."""
        return self.steepest * side * self.reach_of_the_ball

    def in_reals(self, dx: Reals, dy: Reals, precision: Precision) -> Reals:
        import numpy as np  # which is slow to import

        heights = (a * dx + b * dy for a, b in self._rounded_normals(precision))
        greatest: Reals = reduce(np.maximum, heights)
        return greatest

    def tangents(self, dx: Reals, dy: Reals, precision: Precision) -> Tangents:
        """Every sector's form is below the distance, so it does no harm to pick the wrong one."""
        import numpy as np

        normals = self._rounded_normals(precision)
        top, sectors = normals[0, 0] * dx + normals[0, 1] * dy, np.zeros(dx.shape, np.intp)
        for sector, (a, b) in enumerate(normals[1:], 1):
            height = a * dx + b * dy
            np.putmask(sectors, height > top, sector)
            top = np.maximum(top, height)
        return Tangents(top, normals[:, 0].take(sectors), normals[:, 1].take(sectors))

    def swing(self, tangents: Tangents, half: Reals) -> Any:
        return half

    def _rounded_normals(self, precision: Precision) -> Reals:
        return precision.array([[value / self.steepest for value in each] for each in self.normals])

    def resembles(self, other: Distance, share: mpq) -> bool:
        """A ball is the same by its name and by its vertices."""
        return isinstance(other, Gauge) and all(
            one.between(ORIGIN, vertex) <= 1 + share
            for one, another in ((self, other), (other, self))
            for vertex in another.ball
        )

    def sector_of(self, site: Vertex, point: Vertex) -> int:
        dx, dy = point.x - site.x, point.y - site.y
        heights = [a * dx + b * dy for a, b in self.normals]
        return heights.index(max(heights))

    def form(self, site: Vertex, sector: int) -> Form:
        return Form.of(Affine.zero_at(site, *self.normals[sector]))

    def walls(self, site: Vertex, sector: int) -> list[Affine]:
        first, second = self.ball[sector], self.ball[(sector + 1) % self.sectors]
        return [Affine.zero_at(site, first.y, -first.x), Affine.zero_at(site, -second.y, second.x)]


def _definition(ball: Ring) -> str:
    shown = ", ".join(point_text(vertex, 7) for vertex in ball[:_MOST_VERTICES_SHOWN])
    if len(ball) > _MOST_VERTICES_SHOWN:
        shown += " ..."
    return f"polygonal, from each site, by a unit ball of {len(ball):,} vertices: {shown}"
