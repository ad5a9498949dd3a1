"""Plain Euclidean distance. It is made of no forms, so its problems have only enclosures."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, NoReturn

from gmpy2 import mpq

from exactloc.errors import InputError, quoted
from exactloc.exact.quadratic import Exact
from exactloc.exact.root_sums import bounds_of, sum_of_roots
from exactloc.exact.surd import ZERO, sqrt
from exactloc.geometry.kernel.primitives import Point, Vertex, as_vertex, squared_distance
from exactloc.geometry.sets.shape import Shape
from exactloc.model.distances.distance import Distance, Tangents, Wording

if TYPE_CHECKING:
    from exactloc.exact.reals import Precision, Reals


_BITS_FOR_PULLS = 512


class Euclidean(Distance):
    stated = name = "euclidean"
    wording = Wording("Euclidean", "Euclidean, in a straight line and not squared")
    format_version = 3
    has_forms = False
    takes_shapes = True

    def between(self, site: Vertex, point: Point[Exact]) -> Any:
        """It is a surd, even for a rational point."""
        return sqrt(squared_distance(site, _rational(point)))

    def to_site(self, site: Vertex | Shape, point: Point[Exact]) -> Any:
        if isinstance(site, Shape):
            site = site.nearest_to(_rational(point))
        return self.between(site, point)

    def total(self, terms: Iterable[Exact]) -> Any:
        return sum_of_roots(terms)

    def change_at_most(self, site: Vertex, point: Vertex, step: mpq) -> mpq:
        return step

    def sum_rises_all_round(self, masses: Sequence[tuple[Vertex, mpq]], point: Vertex) -> bool:
        """It does if the other sites' pulls add up to less than the mass that is there."""
        own = sum((mass for site, mass in masses if site == point), ZERO)
        others = [(site, mass) for site, mass in masses if site != point]
        roots = [mass / sqrt(squared_distance(site, point)) for site, mass in others]
        square = ZERO
        for axis in (0, 1):
            pulls = (
                (site[axis] - point[axis]) * root
                for (site, _), root in zip(others, roots, strict=True)
            )
            square += max(end * end for end in bounds_of(sum_of_roots(pulls), _BITS_FOR_PULLS))
        return square < own * own

    def in_reals(self, dx: Reals, dy: Reals, precision: Precision) -> Reals:
        return precision.sqrt(dx * dx + dy * dy)

    def tangents(self, dx: Reals, dy: Reals, precision: Precision) -> Tangents:
        """Any slope g no longer than 1 gives a plane ⟨g, x - site⟩ below the distance. With u added
        to the divisor there is one at the site too, and it loses at most u at the point itself."""
        lengths = self.in_reals(dx, dy, precision)
        inverse = 1 / (lengths + precision.roundoff)
        return Tangents(lengths, dx * inverse, dy * inverse)

    def swing(self, tangents: Tangents, half: Reals) -> Any:
        return 1.415 * half

    def sector_of(self, site: Vertex, point: Vertex) -> NoReturn:
        raise AssertionError("it has no forms")

    def form(self, site: Vertex, sector: int) -> NoReturn:
        raise AssertionError("it has no forms")

    def walls(self, site: Vertex, sector: int) -> NoReturn:
        raise AssertionError("it has no forms")


def _rational(point: Point[Exact]) -> Vertex:
    if not all(isinstance(value, mpq) for value in point):
        raise InputError(f"with Euclidean distance a point must be rational, not {quoted(point)}")
    return as_vertex(point)


EUCLIDEAN = Euclidean()
