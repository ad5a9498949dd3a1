"""What the user asks for, and the layers that are read for it, before any are projected."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from exactloc.errors import InputError, option, quoted, unknown, within
from exactloc.geometry.kernel.primitives import as_list
from exactloc.model.criteria import Criterion, read_criteria
from exactloc.model.distances.distance import Distance
from exactloc.model.distances.reading import distance_for, read_distance
from exactloc.model.projection import crs_text
from exactloc.model.stating.site_lists import read_scales
from exactloc.model.stating.stated_region import PLANE, REGIONS
from exactloc.user_data.cells.columns import read_columns
from exactloc.user_data.cells.rows import read_conditions
from exactloc.user_data.groups import (
    Sources,
    bounded_criteria,
    listed_requirements,
    read_existing,
    read_sites,
)
from exactloc.user_data.inhabited_parts import keep_inhabited_parts
from exactloc.user_data.layer import Axes, Incomplete, Layer, Reading
from exactloc.user_data.net.far import caution_about_far_sites
from exactloc.user_data.net.totals import caution_about_totals, mark_totals
from exactloc.user_data.outlines import checked_region
from exactloc.user_data.planes.extent import check_together, drop_sites_outside
from exactloc.user_data.planes.plane import choose_plane, share_a_meridian, unwrap_outline
from exactloc.user_data.planes.systems import (
    PLANAR,
    assign_systems_with_others,
    caution_about_order,
    is_geographic,
    may_be_degrees,
)
from exactloc.user_data.planes.two_pairs import caution_if_pairs_disagree
from exactloc.user_data.shape_sites import as_points, drop_shapes_outside, refuse_if_too_wide
from exactloc.user_data.sources import read_layer
from exactloc.user_data.zones import Zone, read_zones


@dataclass(frozen=True)
class Request:
    """The arguments of `problem_from_data`, and the column of `problems_from_data`."""

    sites: object
    criteria: object
    region: object = "hull"
    forbid: object = None
    population: str | None = None
    columns: str | Mapping[str, str | int] | None = None
    crs: Any = None
    encoding: str | None = None
    decimal: str | None = None
    repair: bool = False
    drop_outside: bool = False
    inhabited_parts: bool = False
    requirements: object = ()
    distance: object = "squared"
    scales: str | None = None
    where: object = None
    skip_incomplete: bool = False
    existing: object = None
    shapes: object = None
    merge: object = ()
    by: str | None = None

    @cached_property
    def merged(self) -> list[object]:
        """The names of the groups of shapes that are each to be one site."""
        if isinstance(self.merge, str):
            return [self.merge]
        return as_list(self.merge, "a list of the groups to merge")

    @cached_property
    def metric(self) -> Distance:
        return distance_for(read_distance(self.distance))

    @cached_property
    def chosen(self) -> tuple[Criterion, ...]:
        return read_criteria(self.criteria)

    @cached_property
    def bounds(self) -> list[object]:
        return listed_requirements(self.requirements)

    @property
    def counted(self) -> list[Criterion]:
        """The criteria, and those that the requirements bound."""
        return [*self.chosen, *bounded_criteria(self.bounds)]

    @property
    def has_an_outline(self) -> bool:
        return not (isinstance(self.region, str) and self.region in REGIONS)

    @property
    def is_on_the_plane(self) -> bool:
        return isinstance(self.region, str) and self.region == PLANE


class UserData(NamedTuple):
    """All that was read. The layers change as their systems are settled and parts are left out."""

    sources: Sources
    outline: Layer | None
    """None if the region is the sites' hull or box."""
    zones: list[Zone]
    existing: Layer | None

    @property
    def towns(self) -> list[Layer]:
        """The layers of sites that are points."""
        return [layer for layer in self.sources.values() if layer.points]

    @property
    def shape_layers(self) -> list[Layer]:
        return [layer for layer in self.sources.values() if layer.drawings]

    @property
    def point_layers(self) -> list[Layer]:
        return [*self.towns, self.existing] if self.existing else self.towns

    @property
    def main_layers(self) -> list[Layer]:
        """Those that the plane is chosen to suit."""
        return ([*self.towns, self.outline] if self.outline else self.towns) or self.shape_layers

    @property
    def other_layers(self) -> list[Layer]:
        shapes = self.shape_layers if self.towns or self.outline else []
        return [*shapes, *self.zone_layers, *filter(None, [self.existing])]

    @property
    def zone_layers(self) -> list[Layer]:
        return [zone.layer for zone in self.zones]

    @property
    def layers(self) -> list[Layer]:
        return [*self.main_layers, *self.other_layers]


def read_data(request: Request) -> tuple[UserData, str | None]:
    """The layers, each with its coordinate system; and the projection that is named, if one is."""
    _check_column_options(request)
    _check_region_options(request)
    if request.shapes is not None and not request.metric.takes_shapes:
        raise InputError(f"{option('shapes')} needs {option('distance', 'euclidean')}")
    crs = None if request.crs is None else crs_text(request.crs)
    data = _read_layers(request, is_planar=crs == PLANAR)
    _check_merges(request, data)
    stated = assign_systems_with_others(data.main_layers, data.other_layers, crs)
    for layer in data.layers:
        with within(layer.title):
            caution_about_order(layer, has_region=data.outline is not None)
            caution_if_pairs_disagree(layer)
    share_a_meridian([layer for layer in data.layers if not layer.drawings])
    for layer in data.towns:
        mark_totals(layer)
    return data, stated


def _check_column_options(request: Request) -> None:
    if request.decimal not in (None, ".", ","):
        raise InputError(f"the decimal mark must be '.' or ',', not {quoted(request.decimal)}")
    for keyword in ("population", "scales", "by"):
        if not isinstance(column := getattr(request, keyword), str | None):
            raise InputError(f"{keyword} must be the name of a column, not {quoted(column)}")
    read_scales(None if request.scales is None else [1], 1, request.metric)  # not with squares


def _check_region_options(request: Request) -> None:
    forbid = request.forbid
    has_zones = forbid is not None and not (isinstance(forbid, list | tuple) and not forbid)
    if has_zones and request.is_on_the_plane:
        raise InputError(
            f"{option('forbid')} needs a region to take its zones out of, and not the whole plane"
        )
    for keyword in ("drop_outside", "inhabited_parts"):
        if getattr(request, keyword) and not request.has_an_outline:
            raise InputError(f"{option(keyword, True)} needs polygons as {option('region')}")


def _check_merges(request: Request, data: UserData) -> None:
    names = [name for name, layer in data.sources.items() if name and layer.drawings]
    for name in request.merged:
        if not names:
            raise InputError(f"{option('merge')} takes the name of a group of {option('shapes')}")
        if name not in names:
            raise unknown("group of shapes", name, names)


def _read_layers(request: Request, *, is_planar: bool) -> UserData:
    """The sites are read last. Of two pairs of coordinates, they use the one like the outline's."""
    counted = request.counted
    of_shapes = Reading(
        encoding=request.encoding,
        decimal=request.decimal,
        repair=request.repair,
        prefer_planar=is_planar,
        is_planar=is_planar,
    )
    of_sites = of_shapes._replace(
        population=request.population,
        columns=read_columns(request.columns),
        scales=request.scales,
        where=read_conditions(request.where),
        incomplete=Incomplete.SKIP if request.skip_incomplete else Incomplete.OFFER,
        by=request.by,
    )
    zones = read_zones(request.forbid, of_shapes)
    outline = None
    if request.has_an_outline:
        of_region = of_shapes._replace(by=request.by)
        outline = read_layer(request.region, "region", of_region, polygons=True)
        if outline.axes is Axes.PLANAR or not may_be_degrees(outline.vertices()):
            of_sites = of_sites._replace(prefer_planar=True)
    sources = read_sites(request.sites, request.shapes, counted, of_sites)
    existing = None if request.existing is None else read_existing(request.existing, of_sites)
    return UserData(sources, outline, zones, existing)


def fit_together(data: UserData, request: Request) -> None:
    """Sites and parts are left out before a projection is chosen, so that it fits the rest."""
    outline = data.outline
    _check_that_they_meet(data)
    if outline is None or not (request.drop_outside or request.inhabited_parts):
        return
    if is_geographic(outline):
        unwrap_outline(outline)
    with within(outline.title):
        area = checked_region(outline.polygons, request.repair, outline.places)
    outline.polygons = list(map(list, area.polygons))
    outline.places = []
    if request.drop_outside:
        for layer in data.towns:
            drop_sites_outside(layer, outline)
        for layer in data.shape_layers:
            drop_shapes_outside(layer, outline)
    if request.inhabited_parts:
        keep_inhabited_parts(outline, data.towns)


def _check_that_they_meet(data: UserData) -> None:
    if data.outline is None:
        if data.existing and data.towns:
            check_together(data.existing, data.towns[0])
        return
    # A line may cross the region with no vertex near it.
    apart = [layer for layer in data.shape_layers if not layer.box.meets(data.outline.box)]
    for layer in (*data.point_layers, *apart):
        check_together(layer, data.outline)


def plane_for(parts: Sequence[UserData], stated: str | None) -> str | None:
    """One for them all."""
    towns = [layer for part in parts for layer in part.towns]
    outlines = list({id(part.outline): part.outline for part in parts if part.outline}.values())
    shapes = [layer for part in parts for layer in part.shape_layers]
    if not (towns or outlines):
        for layer in shapes:
            refuse_if_too_wide(layer, [])
        return choose_plane(list(map(as_points, shapes)), [], stated)
    target = choose_plane(towns, outlines, stated)
    for layer in shapes:
        refuse_if_too_wide(layer, [*towns, *outlines])
    return target


def caution_about_sites(data: UserData) -> None:
    """For those that are left."""
    for layer in data.point_layers:
        with within(layer.title):
            caution_about_totals(layer)
            caution_about_far_sites(layer)
