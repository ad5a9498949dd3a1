"""A problem from users' own data."""

from collections.abc import Mapping, Sequence
from itertools import compress
from typing import Any, NamedTuple

from exactloc.errors import InputError, notice, option, quoted, within
from exactloc.geometry.kernel.primitives import Vertex
from exactloc.geometry.kernel.rings import Ring
from exactloc.geometry.sets.region import Region
from exactloc.memory import collector_paused
from exactloc.model.criteria import Criterion, read_criteria
from exactloc.model.distances.distance import Distance
from exactloc.model.distances.reading import distance_for, read_distance
from exactloc.model.problem import Problem, annotated
from exactloc.model.projection import Projection, crs_text
from exactloc.model.stating.site_lists import read_scales
from exactloc.model.stating.stated_region import PLANE, REGIONS, read_region
from exactloc.present.text.distances import PROJECTED_AXES
from exactloc.user_data.cells.columns import read_columns
from exactloc.user_data.cells.rows import read_conditions
from exactloc.user_data.groups import (
    Sources,
    bounded_criteria,
    inhabited,
    joined,
    joined_scales,
    listed_requirements,
    read_sites,
)
from exactloc.user_data.inhabited_parts import keep_inhabited_parts
from exactloc.user_data.layer import Axes, Incomplete, Layer, Reading
from exactloc.user_data.net.far import caution_about_far_sites
from exactloc.user_data.net.totals import caution_about_totals, mark_totals
from exactloc.user_data.outlines import checked_region
from exactloc.user_data.planes.extent import check_together, drop_sites_outside
from exactloc.user_data.planes.plane import (
    check_on_the_plane,
    choose_plane,
    moved_points,
    moved_region,
    projection_of,
    share_a_meridian,
    sketched_rings,
    unwrap_outline,
)
from exactloc.user_data.planes.systems import (
    PLANAR,
    assign_systems_with_zones,
    caution_about_order,
    is_geographic,
    may_be_degrees,
)
from exactloc.user_data.planes.two_pairs import caution_if_pairs_disagree
from exactloc.user_data.sources import read_layer
from exactloc.user_data.zones import Zone, read_zones, without_zone

_PUSHES = Criterion("anticenter")
"""A buffer pushes as this does, so with one a hull of no area cannot be made to serve."""


class _UserData(NamedTuple):
    """All that was read. The layers change as their systems are settled and parts are left out."""

    sources: Sources
    outline: Layer | None
    """None if the region is the sites' hull or box."""
    zones: list[Zone]

    @property
    def towns(self) -> list[Layer]:
        return list(self.sources.values())

    @property
    def main_layers(self) -> list[Layer]:
        return [*self.towns, self.outline] if self.outline else self.towns

    @property
    def zone_layers(self) -> list[Layer]:
        return [zone.layer for zone in self.zones]

    @property
    def layers(self) -> list[Layer]:
        return [*self.main_layers, *self.zone_layers]


@collector_paused()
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

    `distance` is any that `Problem` takes. Unless it is squared, `scales` may name a column of
    factors on the sites' distances. Forbidden distances stay Euclidean.
    """
    _check_column_options(decimal, population, scales)
    metric = distance_for(read_distance(distance))
    if scales is not None:
        read_scales([1], 1, metric)  # which refuses squared distances, before a file is read
    _check_region_options(region, forbid, drop_outside, inhabited_parts)
    crs = None if crs is None else crs_text(crs)
    chosen = read_criteria(criteria)
    of_sites = Reading(
        population=population,
        columns=read_columns(columns),
        scales=scales,
        encoding=encoding,
        decimal=decimal,
        repair=repair,
        prefer_planar=crs == PLANAR,
        is_planar=crs == PLANAR,
        where=read_conditions(where),
        incomplete=Incomplete.SKIP if skip_incomplete else Incomplete.OFFER,
    )
    bounds = listed_requirements(requirements)
    counted = [*chosen, *bounded_criteria(bounds)]

    data = _read_layers(sites, region, forbid, counted, of_sites)
    stated = _settle_systems(data, crs)
    for layer in data.towns:
        mark_totals(layer)
    if data.outline:
        _fit_together(data.towns, data.outline, repair, drop_outside, inhabited_parts)
    for layer in data.towns:
        with within(layer.title):
            caution_about_totals(layer)
            caution_about_far_sites(layer)
    target = choose_plane(data.towns, data.outline, stated)

    placed = [moved_points(layer, target) for layer in data.towns]
    if data.outline:
        area, ground = _feasible(data.outline, data.zones, target, repair)
        _check_across_systems(data.towns, placed, data.outline, area, target)
    else:
        area, ground = _around(region, data, placed, counted, metric), []
    area, ground = _without_remaining_zones(area, ground, data, target, repair)

    points = [point for own in placed for point in own]
    projection, cautions = _projection_and_cautions(data, points, area, target, stated)
    if projection and metric.has_axes:
        notice(PROJECTED_AXES)
    people = joined(data.sources)
    problem = Problem(
        points,
        chosen,
        PLANE if _is_the_plane(region) else area,
        populations=people.populations,
        names=people.names,
        projection=projection,
        groups=people.groups,
        requirements=bounds,
        distance=metric.stated,
        scales=None if scales is None else joined_scales(data.sources),
    )
    left_out = [text for layer in data.layers for text in layer.left_out]
    if not (cautions or left_out or ground):
        return problem
    return annotated(problem, cautions=cautions, left_out=left_out, ground=ground)


def _check_column_options(decimal: object, population: object, scales: object) -> None:
    if decimal not in (None, ".", ","):
        raise InputError(f"the decimal mark must be '.' or ',', not {quoted(decimal)}")
    for keyword, column in (("population", population), ("scales", scales)):
        if not isinstance(column, str | None):
            raise InputError(f"{keyword} must be the name of a column, not {quoted(column)}")


def _check_region_options(
    region: object, forbid: object, drop_outside: bool, inhabited_parts: bool
) -> None:
    has_zones = forbid is not None and not (isinstance(forbid, list | tuple) and not forbid)
    if has_zones and _is_the_plane(region):
        raise InputError(
            f"{option('forbid')} needs a region to take its zones out of, and not the whole plane"
        )
    for keyword, is_set in (("drop_outside", drop_outside), ("inhabited_parts", inhabited_parts)):
        if is_set and _is_named(region):
            raise InputError(f"{option(keyword, True)} needs polygons as {option('region')}")


def _is_named(region: object) -> bool:
    return isinstance(region, str) and region in REGIONS


def _is_the_plane(region: object) -> bool:
    return isinstance(region, str) and region == PLANE


def _read_layers(
    sites: object, region: object, forbid: object, counted: Sequence[Criterion], of_sites: Reading
) -> _UserData:
    """The sites are read last. Of two pairs of coordinates, they use the one like the outline's."""
    of_shapes = of_sites._replace(
        population=None, columns={}, scales=None, where={}, incomplete=Incomplete.REFUSE
    )
    zones = read_zones(forbid, of_shapes)
    outline = None
    if not _is_named(region):
        outline = read_layer(region, "region", of_shapes, polygons=True)
        if outline.axes is Axes.PLANAR or not may_be_degrees(outline.vertices()):
            of_sites = of_sites._replace(prefer_planar=True)
    return _UserData(read_sites(sites, counted, of_sites), outline, zones)


def _settle_systems(data: _UserData, crs: str | None) -> str | None:
    """Give each layer its coordinate system. Gives the projection that is named, if one is."""
    stated = assign_systems_with_zones(data.main_layers, data.zone_layers, crs)
    for layer in data.layers:
        with within(layer.title):
            caution_about_order(layer, has_region=data.outline is not None)
            caution_if_pairs_disagree(layer)
    share_a_meridian(data.layers)
    return stated


def _fit_together(
    towns: Sequence[Layer], outline: Layer, repair: bool, drop_outside: bool, inhabited_parts: bool
) -> None:
    """Sites and parts are left out before a projection is chosen, so that it fits the rest."""
    for layer in towns:
        check_together(layer, outline)
    if not (drop_outside or inhabited_parts):
        return
    if is_geographic(outline):
        unwrap_outline(outline)
    with within(outline.title):
        area = checked_region(outline.polygons, repair, outline.places)
    outline.polygons = list(map(list, area.polygons))
    outline.places = []
    if drop_outside:
        for layer in towns:
            drop_sites_outside(layer, outline)
    if inhabited_parts:
        keep_inhabited_parts(outline, towns)


def _around(
    shape: object,
    data: _UserData,
    placed: list[list[Vertex]],
    criteria: list[Criterion],
    distance: Distance,
) -> Region:
    """The hull or the box of the sites that have inhabitants."""
    criteria = [*criteria, *(_PUSHES for zone in data.zones if zone.distance)]
    pairs = zip(placed, map(inhabited, data.towns), strict=True)
    points = [point for own, is_inhabited in pairs for point in compress(own, is_inhabited)]
    with within("region"):
        return read_region(shape, points or placed[0], criteria, distance)


def _goes_first(zone: Zone, outline: Layer | None) -> bool:
    """A distance can be measured only on the plane."""
    return outline is not None and zone.layer.crs == outline.crs and not zone.distance


def _feasible(
    outline: Layer, zones: Sequence[Zone], target: str | None, repair: bool
) -> tuple[Region, list[Ring]]:
    """Check, and subtract the zones that are in the same system, before projecting.

    Faults are then reported in the file's own coordinates, and rounding leaves no slivers along
    a border that a zone shares. If they took anything, the rings as they were are given too.
    """
    with within(outline.title):
        area = whole = checked_region(outline.polygons, repair, outline.places)
    for zone in zones:
        if _goes_first(zone, outline):
            area = without_zone(area, outline.crs, zone, repair)
    with within(outline.title):
        ground = [] if area == whole else sketched_rings(whole, outline, target)
        return moved_region(area, outline, target), ground


def _check_across_systems(
    towns: Sequence[Layer],
    placed: list[list[Vertex]],
    outline: Layer,
    area: Region,
    target: str | None,
) -> None:
    """Sites that could not be compared with the outline until both were on the plane."""
    for layer, points in zip(towns, placed, strict=True):
        if layer.crs != outline.crs and not (is_geographic(layer) and is_geographic(outline)):
            check_on_the_plane(layer, points, outline, area, target)


def _without_remaining_zones(
    area: Region, ground: list[Ring], data: _UserData, target: str | None, repair: bool
) -> tuple[Region, list[Ring]]:
    """Subtract, on the plane, the zones that did not go first.

    The ground is the rings as they were before any zone took something. It is empty if none has.
    """
    rest = area
    for zone in data.zones:
        if not _goes_first(zone, data.outline):
            rest = without_zone(rest, target, zone, repair)
    if not ground and rest != area:
        ground = area.rings
    return rest, ground


def _projection_and_cautions(
    data: _UserData, sites: list[Vertex], area: Region, target: str | None, stated: str | None
) -> tuple[Projection | None, list[str]]:
    """The layers' own cautions come first, and then those about the projection."""
    cautions = [text for layer in data.layers for text in layer.cautions]
    if not target:
        return None, cautions
    everything = [*sites, *(vertex for ring in area.rings for vertex in ring)]
    projection, doubts = projection_of(target, data.layers, everything, is_local=stated is None)
    return projection, cautions + doubts
