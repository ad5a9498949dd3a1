"""A problem: sites, their populations, a region and the criteria to minimise over it."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

from gmpy2 import mpq

from exactloc.errors import InputError, LimitError, quoted, unknown, within
from exactloc.exact.reading import number, rational, whole
from exactloc.exact.surd import ZERO, Number
from exactloc.geometry.primitives import (
    Box,
    Location,
    Point,
    Vertex,
    as_list,
    as_point,
    squared_distance,
)
from exactloc.geometry.region import Region, canonical_region
from exactloc.geometry.rings import convex_hull
from exactloc.memory import collector_paused
from exactloc.model.criteria import Criterion, read_criteria, weights_for
from exactloc.model.projection import Projection
from exactloc.model.weights import Weights

MAX_SITES = 500_000
MAX_INHABITANTS = 10**15

T = TypeVar("T")

_PLAIN = (int, float)


class Place(NamedTuple):
    """All the inhabited sites at one point."""

    point: Vertex
    population: int
    sites: tuple[int, ...]


@dataclass(frozen=True, init=False, repr=False)
class Problem:
    """Where in `region` do `criteria`, sums of ordered squared distances to `sites`, do best?

    `region` is anything that `Region` takes, or "hull" or "bbox" for that of the sites. A site
    of population m counts as m inhabitants at one place; one of population 0 is left out.

    >>> problem = Problem([(0, 0), (4, 0), (0, 3)], ["center", "anticenter"])
    >>> print(*problem.values((1, 1)))
    10 -2
    """

    sites: tuple[Vertex, ...]
    criteria: tuple[Criterion, ...]
    region: Region
    populations: tuple[int, ...]
    names: tuple[str, ...] | None
    projection: Projection | None
    """Where the plane is on the Earth, if that is known."""
    _weights: tuple[Weights, ...] = field(compare=False)

    @collector_paused()
    def __init__(
        self,
        sites: object,
        criteria: object,
        region: object = "hull",
        *,
        populations: object = None,
        names: object = None,
        projection: Projection | None = None,
    ) -> None:
        if not isinstance(projection, Projection | None):
            raise InputError("projection must come from another problem; see problem_from_data")
        points = _read_sites(sites)
        people = _read_populations(populations, len(points))
        chosen = read_criteria(criteria)
        if not chosen:
            raise InputError("there are no criteria; give at least one, such as 'center'")
        weights = []
        for index, criterion in enumerate(chosen):
            with within(f"criterion {index + 1}"):
                weights.append(weights_for(criterion, sum(people)))
        with within("region"):
            area = read_region(region, (p for p, m in zip(points, people, strict=True) if m))
        labels = None if names is None else _one_each(names, "name", len(points), _read_name)
        vars(self).update(
            sites=points,
            criteria=chosen,
            region=area,
            populations=people,
            names=labels,
            projection=projection,
            _weights=tuple(weights),
        )

    def replace(self, **changes: Any) -> Problem:
        """A problem like this one, but for the given arguments of `Problem`.

        The region stays as it is, even if it was made as the hull of sites that now change.
        """
        arguments: dict[str, Any] = {
            "sites": self.sites,
            "criteria": self.criteria,
            "region": self.region,
            "populations": self.populations if set(self.populations) != {1} else None,
            "names": self.names,
            "projection": self.projection,
        }
        return Problem(**(arguments | changes))

    def values(self, point: object) -> tuple[Number, ...]:
        """Every criterion at a point, feasible or not, straight from the definition."""
        at: Location = as_point(point, number)
        nearest_first = sorted(
            (squared_distance(at, place.point), place.population) for place in self._places
        )
        totals: list[Number] = [ZERO] * len(self.criteria)
        ahead = 0
        for distance, population in nearest_first:
            for index, weights in enumerate(self._weights):
                totals[index] += weights.share(ahead, population) * distance
            ahead += population
        return tuple(totals)

    @cached_property
    def _places(self) -> tuple[Place, ...]:
        at: dict[Vertex, list[int]] = {}
        for index, site in enumerate(self.sites):
            if self.populations[index]:
                at.setdefault(site, []).append(index)
        return tuple(
            Place(point, sum(self.populations[i] for i in sites), tuple(sites))
            for point, sites in at.items()
        )

    def __repr__(self) -> str:
        criteria = [str(criterion) for criterion in self.criteria]
        if len(self.sites) > 12:
            return f"<Problem: {len(self.sites)} sites, criteria {quoted(criteria)}>"
        people = "" if set(self.populations) == {1} else f", populations={list(self.populations)}"
        return f"Problem({list(self.sites)}, {criteria}, {self.region}{people})"


def _read_each(values: list[Any], noun: str, read: Callable[[Any], T]) -> tuple[T, ...]:
    done: list[T] = []
    try:
        done.extend(map(read, values))
    except InputError as error:
        raise type(error)(f"{noun} {len(done) + 1}: {error}") from None
    return tuple(done)


def _one_each(values: object, noun: str, sites: int, read: Callable[[Any], T]) -> tuple[T, ...]:
    items = as_list(values, f"a list of {noun}s")
    if len(items) != sites:
        raise InputError(f"{len(items):,} {noun}s for {sites:,} sites; there must be one each")
    return _read_each(items, noun, read)


def _read_sites(sites: object) -> tuple[Vertex, ...]:
    shape = getattr(sites, "__geo_interface__", {})
    if shape.get("type") == "MultiPoint":
        sites = [position[:2] for position in shape["coordinates"]]
    elif shape or hasattr(sites, "columns") or isinstance(sites, os.PathLike):
        raise InputError("for sites in a file, a data frame or features, use problem_from_data")
    items = as_list(sites, "a list of sites")
    if not items:
        raise InputError("there are no sites; give at least one")
    if len(items) > MAX_SITES:
        raise LimitError(f"{len(items):,} sites are past the limit of {MAX_SITES:,}")
    return _read_each(items, "site", _read_site)


def _read_site(site: Any) -> Vertex:
    if type(site) in (tuple, list) and len(site) == 2:  # the common case, three times as fast
        x, y = site
        if type(x) in _PLAIN and type(y) in _PLAIN and -1e300 < x < 1e300 and -1e300 < y < 1e300:
            return Point(mpq(x), mpq(y))
    return as_point(site, rational)


def _read_populations(populations: object, sites: int) -> tuple[int, ...]:
    if populations is None:
        return (1,) * sites
    people = _one_each(populations, "population", sites, read_population)
    if not any(people):
        raise InputError("every population is 0, so there are no inhabitants")
    if sum(people) > MAX_INHABITANTS:
        raise LimitError(f"the populations add up to more than the limit of {MAX_INHABITANTS:,}")
    return people


def read_population(value: object) -> int:
    if (count := whole(value)) < 0:
        raise InputError(f"{quoted(value)} is negative")
    return count


def _read_name(value: object) -> str:
    if not isinstance(value, str):
        raise InputError(f"{quoted(value)} is not text")
    return str(value)


def read_region(region: object, sites: Iterable[Vertex]) -> Region:
    if not isinstance(region, str):
        return Region(region)
    if region not in ("hull", "bbox"):
        raise unknown("region", region, ["hull", "bbox"])
    ring = convex_hull(sites if region == "hull" else Box.around(sites).corners())
    if len(ring) < 3:
        shape = "convex hull" if region == "hull" else "bounding box"
        raise InputError(f"the sites' {shape} has no area; give a region (--region)")
    return canonical_region(((ring,),))
