"""A problem from users' own data."""

from collections.abc import Mapping, Sequence
from itertools import compress
from typing import Any, NamedTuple

from exactloc.errors import notice, within
from exactloc.geometry.kernel.primitives import Vertex
from exactloc.geometry.kernel.rings import Ring
from exactloc.geometry.sets.region import Region
from exactloc.geometry.sets.shape import Shape, vertices_of
from exactloc.memory import collector_paused
from exactloc.model.criteria import Criterion
from exactloc.model.land_use import ForbiddenZone, NamedArea
from exactloc.model.problem import Problem, annotated
from exactloc.model.projection import Projection
from exactloc.model.stating.stated_region import PLANE, read_region
from exactloc.present.text.distances import PROJECTED_AXES
from exactloc.user_data.groups import inhabited, joined, joined_scales
from exactloc.user_data.layer import Layer
from exactloc.user_data.named_areas import named_areas
from exactloc.user_data.outlines import checked_region
from exactloc.user_data.planes.plane import (
    check_on_the_plane,
    moved_points,
    moved_region,
    projection_of,
    sketched_rings,
)
from exactloc.user_data.planes.systems import is_geographic
from exactloc.user_data.request import (
    Request,
    UserData,
    caution_about_sites,
    fit_together,
    plane_for,
    read_data,
)
from exactloc.user_data.shape_sites import (
    caution_if_together_they_cover,
    merged,
    placed_shapes,
    with_outline_if_it_covers,
)
from exactloc.user_data.zones import Zone, forbidden_zone, without_zone

_PUSHES = Criterion("anticenter")
"""A buffer pushes as this does, so with one a hull of no area cannot be made to serve."""


class PlacedRegion(NamedTuple):
    """The region on the plane."""

    area: Region
    ground: list[Ring]
    """The rings as they were before any zone took something. It is empty if none has."""
    zones: tuple[ForbiddenZone, ...] = ()
    parcels: tuple[NamedArea, ...] = ()


class Placed(NamedTuple):
    """A problem's data on the plane."""

    data: UserData
    sites: list[Vertex | Shape]
    existing: list[Vertex]
    land: PlacedRegion


def problem_from_data(
    sites: object,
    criteria: object,
    region: object = "hull",
    *,
    forbid: object = None,
    population: str | None = None,
    columns: str | Mapping[str, str | int] | None = None,
    crs: Any = None,
    encoding: str | None = None,
    decimal: str | None = None,
    repair: bool = False,
    drop_outside: bool = False,
    inhabited_parts: bool = False,
    requirements: object = (),
    distance: object = "squared",
    scales: str | None = None,
    where: object = None,
    skip_incomplete: bool = False,
    existing: object = None,
    shapes: object = None,
    merge: object = (),
) -> Problem:
    """Read sites and polygons from files, data frames or geometries, projecting them if need be.

    `sites` is a source, or a dict of sources by name. A criterion such as "weber@shops" counts the
    source of that name, or else the column. `requirements` are bounds such as "center<=150km".

    `region` may also be "hull", "bbox" or "plane". `forbid` is a source of polygons to take out of
    it; or {"within": "500m", "of": source}, for points and lines too; or a list of either.
    `inhabited_parts` keeps only those parts of the region that hold a site.

    `population` names a column, and `columns` the sites' others, as in "lon=A,lat=B,name=C". `crs`
    is the projection to solve in, or "local" for one about the data, or "EPSG:4326" to say that the
    data is in degrees, or "planar" to say that it is not. `repair` mends faulty rings, and
    `drop_outside` leaves out the sites that are outside the region. Whatever had to be inferred is
    announced by an InputWarning.

    `where` keeps only some sites, as "county=Kent" or {"county": ["Kent", "Essex"]}, and
    `skip_incomplete` leaves out the rows that have no coordinates.

    `distance` is any that `Problem` takes. Unless it is squared, `scales` may name a column of
    factors on the sites' distances. Forbidden distances stay Euclidean.

    `existing` is a source of the facilities that are open already. `shapes` is like `sites`, which
    may then be None, but each line or polygon is a site as it is. `merge` names the groups of
    shapes that are each to be one site.
    """
    request = Request(
        sites,
        criteria,
        region,
        forbid=forbid,
        population=population,
        columns=columns,
        crs=crs,
        encoding=encoding,
        decimal=decimal,
        repair=repair,
        drop_outside=drop_outside,
        inhabited_parts=inhabited_parts,
        requirements=requirements,
        distance=distance,
        scales=scales,
        where=where,
        skip_incomplete=skip_incomplete,
        existing=existing,
        shapes=shapes,
        merge=merge,
    )
    return problem_for(request)


@collector_paused()
def problem_for(request: Request) -> Problem:
    data, stated = read_data(request)
    fit_together(data, request)
    caution_about_sites(data)
    target = plane_for([data], stated)
    placed = placed_problem(data, request, target)
    return stated_problem(placed, request, *projection_for([placed], request, target, stated))


def placed_problem(
    data: UserData, request: Request, target: str | None, land: PlacedRegion | None = None
) -> Placed:
    """`land` is that of its outline, if it is known already."""
    sources = {
        name: merged(layer, name) if name and name in request.merged else layer
        for name, layer in data.sources.items()
    }
    data = data._replace(sources=sources)
    placed = {name: _placed_sites(layer, request, target) for name, layer in sources.items()}
    existing = moved_points(data.existing, target) if data.existing else []
    if data.outline:
        land = land or land_of(data, request, target)
        for name, layer in sources.items():
            _check_across_systems(layer, placed[name], data.outline, land, target)
        if data.existing:
            _check_across_systems(data.existing, existing, data.outline, land, target)
    else:
        around = PlacedRegion(_around(data, list(placed.values()), request), [])
        land = _without_remaining_zones(around, data, request, target)

    for name, layer in sources.items():
        if layer.drawings:
            placed[name] = with_outline_if_it_covers(layer, placed[name], land.area)
        if name and layer.drawings and Criterion(f"{_PUSHES}@{name}") in request.counted:
            caution_if_together_they_cover(layer, name, placed[name], land.area)
    return Placed(data, [site for own in placed.values() for site in own], existing, land)


def _placed_sites(layer: Layer, request: Request, target: str | None) -> list[Vertex | Shape]:
    if layer.drawings:
        return placed_shapes(layer, target, repair=request.repair)
    return list(moved_points(layer, target))


def land_of(data: UserData, request: Request, target: str | None) -> PlacedRegion:
    """Check the outline, and subtract the zones that are in the same system, before projecting.

    Faults are then reported in the file's own coordinates, and rounding leaves no slivers along
    a border that a zone shares.
    """
    outline = data.outline
    assert outline
    with within(outline.title):
        area = whole = checked_region(outline.polygons, request.repair, outline.places)
    zones = []
    for zone in data.zones:
        if _goes_first(zone, outline):
            before, area = area, without_zone(area, outline.crs, zone, request.repair)
            zones.append(forbidden_zone(zone, before, area, outline.crs, target))
    with within(outline.title):
        ground = [] if area == whole else sketched_rings(whole, outline, target)
        parcels = named_areas(outline, target) if len(outline.named) > 1 else ()
        land = PlacedRegion(moved_region(area, outline, target), ground, tuple(zones), parcels)
    return _without_remaining_zones(land, data, request, target)


def _around(data: UserData, placed: list[list[Vertex | Shape]], request: Request) -> Region:
    """The hull or the box of the sites that have inhabitants."""
    criteria = [*request.counted, *(_PUSHES for zone in data.zones if zone.distance)]
    pairs = zip(placed, map(inhabited, data.sources.values()), strict=True)
    sites = [site for own, is_inhabited in pairs for site in compress(own, is_inhabited)]
    points = vertices_of(sites or placed[0])
    with within("region"):
        return read_region(
            request.region, points, criteria, request.metric, data.existing is not None
        )


def _goes_first(zone: Zone, outline: Layer | None) -> bool:
    """A distance can be measured only on the plane."""
    return outline is not None and zone.layer.crs == outline.crs and not zone.distance


def _without_remaining_zones(
    land: PlacedRegion, data: UserData, request: Request, target: str | None
) -> PlacedRegion:
    """Subtract, on the plane, the zones that did not go first."""
    rest, zones = land.area, list(land.zones)
    for zone in data.zones:
        if not _goes_first(zone, data.outline):
            before, rest = rest, without_zone(rest, target, zone, request.repair)
            zones.append(forbidden_zone(zone, before, rest, target, target))
    ground = land.ground if rest == land.area else land.ground or land.area.rings
    return PlacedRegion(rest, ground, tuple(zones), land.parcels)


def _check_across_systems(
    layer: Layer,
    sites: Sequence[Vertex | Shape],
    outline: Layer,
    land: PlacedRegion,
    target: str | None,
) -> None:
    """Sites that could not be compared with the outline until both were on the plane."""
    if layer.crs != outline.crs and not (is_geographic(layer) and is_geographic(outline)):
        points = list(vertices_of(sites))
        check_on_the_plane(layer, points, outline, land.ground or land.area.rings, target)


def projection_for(
    placed: Sequence[Placed], request: Request, target: str | None, stated: str | None
) -> tuple[Projection | None, list[str]]:
    """One for them all, and the cautions that it calls for."""
    if not target:
        return None, []
    areas = {id(own.land): own.land.area for own in placed}.values()
    points = [point for own in placed for point in vertices_of(own.sites)]
    points += (vertex for area in areas for ring in area.rings for vertex in ring)
    layers = {id(layer): layer for own in placed for layer in own.data.layers}.values()
    found = projection_of(target, list(layers), points, is_local=stated is None)
    if request.metric.has_axes:
        notice(PROJECTED_AXES)
    return found


def stated_problem(
    placed: Placed, request: Request, projection: Projection | None, doubts: list[str]
) -> Problem:
    """The layers' own cautions come first, and then the `doubts` about the projection."""
    data, sites, existing, (area, ground, zones, parcels) = placed
    people = joined(data.sources)
    problem = Problem(
        sites,
        request.chosen,
        PLANE if request.is_on_the_plane else area,
        populations=people.populations,
        names=people.names,
        projection=projection,
        groups=people.groups,
        requirements=request.bounds,
        distance=request.metric.stated,
        scales=None if request.scales is None else joined_scales(data.sources),
        existing=existing,
    )
    cautions = [text for layer in data.layers for text in layer.cautions] + doubts
    left_out = [text for layer in data.layers for text in layer.left_out]
    return annotated(
        problem,
        cautions=tuple(cautions),
        left_out=tuple(left_out),
        ground=tuple(ground),
        zones=zones,
        parcels=parcels,
    )
