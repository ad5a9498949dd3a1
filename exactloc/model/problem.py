"""A problem: sites, their populations, a region and the criteria to minimise over it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from gmpy2 import mpq

from exactloc.errors import InputError, LimitError, option, quoted, unknown, within
from exactloc.exact.reading import number
from exactloc.exact.surd import Number
from exactloc.geometry.kernel.primitives import (
    Box,
    Location,
    Point,
    Vertex,
    as_list,
    as_point,
)
from exactloc.geometry.kernel.rings import Ring, contains
from exactloc.geometry.sets.region import Region
from exactloc.geometry.sets.shape import Shape, vertices_of
from exactloc.memory import collector_paused
from exactloc.model.coverage import mass_within, read_radius
from exactloc.model.criteria import Criterion, read_criteria
from exactloc.model.distances.distance import Distance
from exactloc.model.distances.reading import distance_for, read_distance
from exactloc.model.existing import Caps
from exactloc.model.inhabitants import Inhabitants, Population
from exactloc.model.land_use import ForbiddenZone, NamedArea
from exactloc.model.objective import Objective, objective_for, values_at
from exactloc.model.projection import Projection, box_in_degrees
from exactloc.model.requirements import Requirement, read_requirement
from exactloc.model.stating.mistaken_degrees import notice_if_within
from exactloc.model.stating.site_lists import (
    one_each,
    read_existing,
    read_groups,
    read_name,
    read_populations,
    read_scales,
    read_sites,
)
from exactloc.model.stating.stated_region import PLANE, read_region

MAX_REQUIREMENTS = 16
MAX_RAYS = 10_000_000

_STATED = ("sites", "criteria", "region", "populations", "names", "projection")
_ADDED: dict[str, Any] = {
    "groups": {},
    "requirements": (),
    "cautions": (),
    "left_out": (),
    "known_metres": None,
    "ground": (),
    "distance": "squared",
    "scales": None,
    "is_on_the_plane": False,
    "shapes": None,
    "existing": (),
    "zones": (),
    "parcels": (),
    "counting_distance": None,
}
"""The fields that the first release's pickles lack."""
_NOTES_ON_THE_DATA = ("cautions", "left_out", "known_metres", "counting_distance")
_NOTES_ON_THE_REGION = ("ground", "parcels", "zones")
_ADDED_ARGUMENTS = ("groups", "requirements", "distance", "scales", "existing")


@dataclass(frozen=True, init=False, repr=False)
class Problem:
    """Where in `region` do `criteria`, sums of ordered distances to `sites`, do best?

    `region` is anything that `Region` takes, "hull" or "bbox" for that of the sites, or "plane". A
    site of population m counts as m inhabitants at one place; one of population 0 is left out. A
    population need not be whole. `groups` are further populations, by name, for criteria such as
    "weber@shops". `requirements` are bounds such as "anticenter>=5".

    `distance` is "squared", "euclidean", "rectilinear", "chebyshev", or {"ball": vertices} for any
    convex polygon round 0. With any but the first, `scales` may multiply each site's distance
    before the sorting. With "euclidean", a site may be a GeoJSON line or polygon.

    `existing` are the facilities that are open already. A site's distance is then to the nearest
    facility, old or new.

    >>> problem = Problem([(0, 0), (4, 0), (0, 3)], ["center", "anticenter"])
    >>> print(*problem.values((1, 1)))
    10 -2
    """

    sites: tuple[Vertex, ...]
    criteria: tuple[Criterion, ...]
    region: Region
    populations: tuple[Population, ...]
    names: tuple[str, ...] | None
    projection: Projection | None
    """Where the plane is on the Earth, if that is known."""
    groups: Mapping[str, tuple[Population, ...]] = field(hash=False)
    requirements: tuple[Requirement, ...]
    distance: str | Ring
    """A name, or the corners of the unit ball."""
    scales: tuple[mpq, ...] | None
    """None if all are 1."""
    is_on_the_plane: bool
    """Whether every point is allowed. The region is then a box that is proved to hold the
    answer."""
    shapes: tuple[Shape | None, ...] | None
    """None if every site is a point. For one that is a shape, `sites` has its first vertex."""
    existing: tuple[Vertex, ...]
    """The facilities that are open already."""
    inhabitants_of: Mapping[str | None, Inhabitants] = field(compare=False)
    """By group, with the plain populations under None."""
    constraints: tuple[tuple[Objective, mpq], ...] = field(compare=False)
    """The solvers' view of the requirements."""
    objectives: tuple[Objective, ...] = field(compare=False)
    """The solvers' view of the criteria. Like the two above, it is derived, and is internal."""
    cautions: tuple[str, ...] = field(default=(), compare=False)
    """Why the way that the data was read may mislead. No problem file keeps these."""
    left_out: tuple[str, ...] = field(default=(), compare=False)
    """What the data had and the problem has not, in words. Nor are these kept."""
    known_metres: mpq | None = field(default=None, compare=False)
    """The length of its unit, where that is known without a projection. Nor is this kept."""
    ground: tuple[Ring, ...] = field(default=(), compare=False)
    """For drawing, the region's rings before any forbidden zones were taken out. Nor are these."""
    parcels: tuple[NamedArea, ...] = field(default=(), compare=False)
    """The named features that the region is the union of. Nor are these."""
    counting_distance: mpq | None = field(default=None, compare=False)
    """Each place that is shown is told how many people are within this. Nor is it kept."""
    zones: tuple[ForbiddenZone, ...] = field(default=(), compare=False)
    """What was taken out of the region, and why. A problem file does keep these."""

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
        groups: Mapping[str, object] | None = None,
        requirements: object = (),
        distance: object = "squared",
        scales: object = None,
        existing: object = None,
    ) -> None:
        if not isinstance(projection, Projection | None):
            raise InputError("projection must come from another problem; see problem_from_data")
        metric = distance_for(read_distance(distance))
        stated = read_sites(sites, metric)
        points, shapes = _points_and_shapes(stated)
        people = read_populations(populations, len(points))
        chosen = read_criteria(criteria)

        labels = None if names is None else one_each(names, "name", len(points), read_name)
        vars(self).update(
            sites=points,
            shapes=shapes,
            existing=read_existing(existing),
            criteria=chosen,
            populations=people,
            names=labels,
            projection=projection,
            groups=read_groups(groups, len(points)),
            distance=metric.stated,
            is_on_the_plane=isinstance(region, str) and region == PLANE,
            scales=read_scales(scales, len(points), metric),
        )
        if len(points) * metric.sectors > MAX_RAYS:
            raise LimitError(
                f"{len(points):,} sites times {metric.sectors:,} vertices of the ball are past the "
                f"limit of {MAX_RAYS:,}"
            )
        self._derive(requirements)
        if not (chosen or self.requirements):
            raise InputError("there are no criteria; give at least one, such as 'center'")
        rows = zip(stated, people, *self.groups.values(), strict=True)
        occupied = vertices_of(site for site, *own in rows if any(own))
        if self.existing and self.is_on_the_plane:
            raise InputError(
                "with existing facilities, every place that is far enough off ties, so the whole "
                f"plane will not do. Give a region ({option('region')})"
            )
        every = [*chosen, *(requirement.criterion for requirement in self.requirements)]
        with within("region"):
            vars(self)["region"] = read_region(region, occupied, every, metric, bool(self.existing))

    def _derive(self, requirements: object) -> None:
        masses = [(None, self.populations), *self.groups.items()]
        distance = distance_for(self.distance)
        caps = Caps(self.stated_sites, self.existing, distance) if self.existing else None
        people = {
            name: Inhabitants(self.sites, own, distance, self.scales, self.shapes, caps)
            for name, own in masses
        }
        objectives, stated, constraints = [], [], []
        for index, criterion in enumerate(self.criteria):
            with within(f"criterion {index + 1}"):
                objectives.append(objective_for(criterion, people))
        is_one = isinstance(requirements, str | Mapping | Requirement)
        specs = [requirements] if is_one else as_list(requirements, "a list of requirements")
        if len(specs) > MAX_REQUIREMENTS:
            raise LimitError(f"there are more than the limit of {MAX_REQUIREMENTS} requirements")
        for index, spec in enumerate(specs):
            with within(f"requirement {index + 1}"):
                metres = self.metres if isinstance(spec, str) else None  # which is slow to find
                requirement = read_requirement(spec, people, metres)
                bounded = objective_for(requirement.criterion, people)
            stated.append(requirement)
            constraints.append((bounded, requirement.at_most))
        vars(self).update(
            inhabitants_of=people,
            objectives=tuple(objectives),
            requirements=tuple(stated),
            constraints=tuple(constraints),
        )

    def __getstate__(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in (*_STATED, *_ADDED)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        """What is derived is worked out again, whichever release wrote the pickle."""
        vars(self).update({name: (_ADDED | state)[name] for name in (*_STATED, *_ADDED)})
        self._derive(self.requirements)

    @property
    def inhabitants(self) -> Inhabitants:
        """Those of a criterion that names no group."""
        return self.inhabitants_of[None]

    @property
    def metric(self) -> Distance:
        """The distance as an object, which is internal."""
        return self.inhabitants.distance

    @property
    def has_cells(self) -> bool:
        """Whether each criterion is one form on each cell of a subdivision. It is internal."""
        return self.metric.has_forms and not self.existing

    @property
    def stated_sites(self) -> Sequence[Vertex | Shape]:
        """As `Problem` takes them. It is internal."""
        if self.shapes is None:
            return self.sites
        return [shape or point for shape, point in zip(self.shapes, self.sites, strict=True)]

    @property
    def counted(self) -> list[Inhabitants]:
        """Each group of inhabitants that some criterion counts."""
        return list(dict.fromkeys(objective.inhabitants for objective in self.objectives))

    @property
    def metres(self) -> mpq | None:
        """The length of the problem's unit, if it is known."""
        return self.projection.metres if self.projection else self.known_metres

    def replace(self, **changes: Any) -> Problem:
        """A problem like this one, but for the given arguments of `Problem`.

        The region stays as it is, even if it was made as the hull of sites that now change.
        """
        arguments = {name: getattr(self, name) for name in (*_STATED, *_ADDED_ARGUMENTS)}
        arguments["sites"] = self.stated_sites
        if set(self.populations) == {1}:
            arguments["populations"] = None
        if self.is_on_the_plane:
            arguments["region"] = PLANE
        changed = object.__new__(Problem)
        if not changes.keys() & {"sites", "projection"}:
            kept = _NOTES_ON_THE_DATA + (() if "region" in changes else _NOTES_ON_THE_REGION)
            vars(changed).update({name: getattr(self, name) for name in kept})
        Problem.__init__(changed, **(arguments | changes))
        if "projection" not in changes:
            if "sites" in changes:
                with within("sites"):
                    self.notice_if_degrees(changed.sites)
            if "existing" in changes:
                with within("existing"):
                    self.notice_if_degrees(changed.existing)
            if not isinstance(changes.get("region", "hull"), str):
                with within("region"):
                    self.notice_if_degrees(changed.region.rings[0])
        return changed

    def region_holds(self, point: Location) -> bool:
        return self.is_on_the_plane or contains(self.region.rings, point)

    def values(self, point: object) -> tuple[Number, ...]:
        """Every criterion at a point, feasible or not, straight from the definition."""
        return tuple(values_at(self.objectives, read_location(self, point)))

    def switching(self, point: object) -> tuple[int, ...]:
        """The sites to which a new facility here is strictly nearer than any existing one."""
        at, caps = read_location(self, point), self.inhabitants.caps
        return tuple(
            index
            for index, site in enumerate(self.stated_sites)
            if caps is None or self.metric.to_site(site, at) < caps.of_sites[index]
        )

    def people_within(
        self, point: object, distance: object, group: str | None = None
    ) -> Population:
        """The population that is within a distance of a point, such as "30km"."""
        if group not in self.inhabitants_of:
            raise unknown("group", group, self.groups)
        at, radius = read_location(self, point), read_radius(distance, self.metres)
        return mass_within(self.inhabitants_of[group], at, radius)

    def counting_within(self, distance: object) -> Problem:
        """The same problem. Each place that is shown of it says how many are within a distance."""
        return annotated(self, counting_distance=read_radius(distance, self.metres))

    def notice_if_degrees(self, points: Sequence[Location]) -> None:
        """If they seem to be, though they will be taken as x and y. It is internal."""
        if self.projection and points and all(-360 <= v <= 360 for point in points for v in point):
            notice_if_within(self._box_in_degrees, points)

    @cached_property
    def _box_in_degrees(self) -> Box | None:
        """The region's, with a degree to spare. None if it is not known to be on the Earth."""
        if self.projection is None:
            return None
        try:
            return box_in_degrees(self.region.hull().rings[0], self.projection.crs)
        except InputError:
            return None

    def __repr__(self) -> str:
        criteria = [str(criterion) for criterion in self.criteria]
        if len(self.sites) + len(self.existing) > 12 or self.shapes:
            return f"<Problem: {len(self.sites)} sites, criteria {quoted(criteria)}>"
        arguments = [str(list(self.sites)), str(criteria)]
        arguments.append(repr(PLANE) if self.is_on_the_plane else str(self.region))
        if set(self.populations) != {1}:
            arguments.append(f"populations=[{', '.join(map(str, self.populations))}]")
        if self.groups:
            groups = {name: list(map(str, own)) for name, own in self.groups.items()}
            arguments.append(f"groups={groups}")
        if self.requirements:
            bounds = [{"criterion": str(c), "at_most": str(v)} for c, v in self.requirements]
            arguments.append(f"requirements={bounds}")
        if not self.metric.is_default:
            arguments.append(f"distance={self.distance!r}")
        if self.scales:
            arguments.append(f"scales=[{', '.join(map(str, self.scales))}]")
        if self.existing:
            arguments.append(f"existing={list(self.existing)}")
        return f"Problem({', '.join(arguments)})"


def _points_and_shapes(
    sites: Sequence[Vertex | Shape],
) -> tuple[Sequence[Vertex | Shape], tuple[Shape | None, ...] | None]:
    if Shape not in set(map(type, sites)):
        return sites, None
    points = tuple(next(vertices_of([site])) for site in sites)
    return points, tuple(site if isinstance(site, Shape) else None for site in sites)


def read_location(problem: Problem, point: object) -> Location:
    """A caller's point, in the problem's coordinates, with a notice if it seems to be in degrees.

    An exact Point is one that exactloc gave, and needs none.
    """
    location = as_point(point, number)
    if not (isinstance(point, Point) and isinstance(point.x, Number)):
        problem.notice_if_degrees([location])
    return location


def annotated(problem: Problem, **notes: object) -> Problem:
    """The same problem, with other values of the fields that change no answer."""
    assert notes.keys() <= {*_NOTES_ON_THE_DATA, *_NOTES_ON_THE_REGION}
    noted = object.__new__(Problem)
    vars(noted).update(vars(problem), **notes)
    return noted


def with_bounds_as_criteria(problem: Problem, criteria: Iterable[Criterion]) -> Problem:
    """These criteria and then the requirements' own, with nothing required."""
    bounded = [requirement.criterion for requirement in problem.requirements]
    return problem.replace(criteria=[*criteria, *bounded], requirements=())
