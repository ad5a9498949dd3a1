"""The people, or other masses, that a criterion counts."""

import math
from collections.abc import Sequence
from functools import cached_property
from itertools import compress, repeat
from typing import Any, NamedTuple, TypeAlias

from gmpy2 import mpq

from exactloc.errors import LimitError
from exactloc.exact.quadratic import Exact
from exactloc.exact.reading import MAX_DIGITS
from exactloc.exact.surd import ONE, Number
from exactloc.geometry.kernel.form import Form
from exactloc.geometry.kernel.primitives import Location, Point, Vertex
from exactloc.geometry.sets.shape import Shape
from exactloc.model.distances.distance import Distance
from exactloc.model.distances.squared import SQUARED
from exactloc.model.existing import Caps

Population: TypeAlias = int | mpq

_TOO_FINE = 10**MAX_DIGITS


class Place(NamedTuple):
    """All the inhabited sites at one point that have one scale."""

    point: Vertex
    population: int
    """In units."""
    sites: tuple[int, ...]
    distance: Distance = SQUARED
    scale: mpq = ONE
    shape: Shape | None = None
    """If the site is one. `point` is then its first vertex."""
    cap: Any = None
    """The distance to the nearest existing facility, if there is one, before the scale."""

    def distance_to(self, point: Point[Exact]) -> Exact:
        length = self.distance.to_site(self.shape or self.point, point)
        return self.scale * (length if self.cap is None else min(length, self.cap))

    def form(self, sector: int) -> Form:
        form = self.distance.form(self.point, sector)
        return form if self.scale is ONE else form.times(self.scale)

    def form_at(self, point: Vertex) -> Form:
        """What its distance is on the sector that holds the point."""
        return self.form(self.distance.sector_of(self.point, point))


class Inhabitants:
    """A population, which may be 0, at each site, and how their distances are measured.

    The solvers count in whole numbers: a site has `counts[i]` units, each of mass `unit`.
    """

    def __init__(
        self,
        sites: Sequence[Vertex],
        populations: Sequence[Population],
        distance: Distance = SQUARED,
        scales: Sequence[mpq] | None = None,
        shapes: Sequence[Shape | None] | None = None,
        caps: Caps | None = None,
    ) -> None:
        common = 1
        for denominator in {m.denominator for m in populations}:
            if (common := math.lcm(common, denominator)) >= _TOO_FINE:
                raise LimitError(
                    f"the populations' common denominator is past the limit of "
                    f"{MAX_DIGITS:,} digits"
                )
        self.sites, self.unit = sites, mpq(1, common)
        self.distance, self.scales, self.shapes, self.caps = distance, scales, shapes, caps
        self.counts = list(
            map(int, populations if common == 1 else (m * common for m in populations))
        )
        self.total = sum(self.counts)

    @cached_property
    def places(self) -> tuple[Place, ...]:
        at: dict[tuple[Vertex | Shape, mpq], list[int]] = {}
        every = map(self.site, range(len(self.sites))) if self.shapes else self.sites
        for index, key in enumerate(zip(every, self.scales or repeat(ONE), strict=False)):
            if self.counts[index]:
                at.setdefault(key, []).append(index)
        return tuple(self._place(sites, scale) for (_, scale), sites in at.items())

    def _place(self, sites: list[int], scale: mpq) -> Place:
        first, population = sites[0], sum(self.counts[index] for index in sites)
        shape = self.shapes[first] if self.shapes else None
        cap = self.caps.of_sites[first] if self.caps else None
        return Place(self.sites[first], population, tuple(sites), self.distance, scale, shape, cap)

    @cached_property
    def without_caps(self) -> "Inhabitants":
        """As if no facility were open."""
        if self.caps is None:
            return self
        masses = [count * self.unit for count in self.counts]
        return Inhabitants(self.sites, masses, self.distance, self.scales, self.shapes)

    def site(self, index: int) -> Vertex | Shape:
        return (self.shapes and self.shapes[index]) or self.sites[index]

    @cached_property
    def has_shapes(self) -> bool:
        return any(compress(self.shapes or (), self.counts))

    def seen_from(self, point: Location) -> list[tuple[Number, int]]:
        """Each place's distance and population, the nearest first."""
        return sorted((place.distance_to(point), place.population) for place in self.places)
