"""The people, or other masses, that a criterion counts."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple, TypeAlias

from gmpy2 import mpq

from exactloc.errors import LimitError
from exactloc.exact.reading import MAX_DIGITS
from exactloc.exact.surd import Number
from exactloc.geometry.primitives import Location, Vertex, squared_distance

Population: TypeAlias = int | mpq

_TOO_FINE = 10**MAX_DIGITS


class Place(NamedTuple):
    """All the inhabited sites at one point."""

    point: Vertex
    population: int
    """In units."""
    sites: tuple[int, ...]


class Inhabitants:
    """A population, which may be 0, at each site.

    The solvers count in whole numbers: a site has `counts[i]` units, each of mass `unit`.
    """

    def __init__(self, sites: Sequence[Vertex], populations: Sequence[Population]) -> None:
        common = 1
        for denominator in {m.denominator for m in populations}:
            if (common := math.lcm(common, denominator)) >= _TOO_FINE:
                raise LimitError(
                    f"the populations' common denominator is past the limit of "
                    f"{MAX_DIGITS:,} digits"
                )
        self.sites, self.unit = sites, mpq(1, common)
        self.counts = list(
            map(int, populations if common == 1 else (m * common for m in populations))
        )
        self.total = sum(self.counts)

    @cached_property
    def places(self) -> tuple[Place, ...]:
        at: dict[Vertex, list[int]] = {}
        for index, site in enumerate(self.sites):
            if self.counts[index]:
                at.setdefault(site, []).append(index)
        return tuple(
            Place(point, sum(self.counts[i] for i in sites), tuple(sites))
            for point, sites in at.items()
        )

    def seen_from(self, point: Location) -> list[tuple[Number, int]]:
        """Each place's squared distance and population, the nearest first."""
        return sorted((squared_distance(point, p.point), p.population) for p in self.places)
