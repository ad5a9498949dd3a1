"""The people, or other masses, that a criterion counts."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from exactloc.exact.surd import Number
from exactloc.geometry.primitives import Location, Vertex, squared_distance


class Place(NamedTuple):
    """All the inhabited sites at one point."""

    point: Vertex
    population: int
    sites: tuple[int, ...]


class Inhabitants:
    """A population, which may be 0, at each site."""

    def __init__(self, sites: Sequence[Vertex], populations: Sequence[int]) -> None:
        self.sites, self.populations = sites, populations
        self.total = sum(populations)

    @cached_property
    def places(self) -> tuple[Place, ...]:
        at: dict[Vertex, list[int]] = {}
        for index, site in enumerate(self.sites):
            if self.populations[index]:
                at.setdefault(site, []).append(index)
        return tuple(
            Place(point, sum(self.populations[i] for i in sites), tuple(sites))
            for point, sites in at.items()
        )

    def seen_from(self, point: Location) -> list[tuple[Number, int]]:
        """Each place's squared distance and population, the nearest first."""
        return sorted((squared_distance(point, p.point), p.population) for p in self.places)
