"""The people, or other masses, that a criterion counts."""

import math
from collections.abc import Sequence
from functools import cached_property
from itertools import repeat
from typing import NamedTuple, TypeAlias

from gmpy2 import mpq

from exactloc.errors import LimitError
from exactloc.exact.quadratic import Exact
from exactloc.exact.reading import MAX_DIGITS
from exactloc.exact.surd import ONE, Number
from exactloc.geometry.kernel.form import Form
from exactloc.geometry.kernel.primitives import Location, Point, Vertex
from exactloc.model.distances.distance import Distance
from exactloc.model.distances.squared import SQUARED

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

    def distance_to(self, point: Point[Exact]) -> Exact:
        return self.scale * self.distance.between(self.point, point)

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
    ) -> None:
        common = 1
        for denominator in {m.denominator for m in populations}:
            if (common := math.lcm(common, denominator)) >= _TOO_FINE:
                raise LimitError(
                    f"the populations' common denominator is past the limit of "
                    f"{MAX_DIGITS:,} digits"
                )
        self.sites, self.unit = sites, mpq(1, common)
        self.distance, self.scales = distance, scales
        self.counts = list(
            map(int, populations if common == 1 else (m * common for m in populations))
        )
        self.total = sum(self.counts)

    @cached_property
    def places(self) -> tuple[Place, ...]:
        at: dict[tuple[Vertex, mpq], list[int]] = {}
        for index, key in enumerate(zip(self.sites, self.scales or repeat(ONE), strict=False)):
            if self.counts[index]:
                at.setdefault(key, []).append(index)
        return tuple(
            Place(point, sum(self.counts[i] for i in sites), tuple(sites), self.distance, scale)
            for (point, scale), sites in at.items()
        )

    def seen_from(self, point: Location) -> list[tuple[Number, int]]:
        """Each place's distance and population, the nearest first."""
        return sorted((place.distance_to(point), place.population) for place in self.places)
