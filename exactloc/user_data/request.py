"""What the user asks for, and the layers that are read for it, before any are projected."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from exactloc.errors import InputError, option, quoted, within
from exactloc.model.criteria import Criterion, read_criteria
from exactloc.model.distances.distance import Distance
from exactloc.model.distances.reading import distance_for, read_distance
from exactloc.model.projection import crs_text
from exactloc.model.stating.site_lists import read_scales
from exactloc.model.stating.stated_region import PLANE, REGIONS
from exactloc.user_data.cells.columns import read_columns
from exactloc.user_data.cells.rows import read_conditions
from exactloc.user_data.groups import Sources, bounded_criteria, listed_requirements, read_sites
from exactloc.user_data.inhabited_parts import keep_inhabited_parts
from exactloc.user_data.layer import Axes, Incomplete, Layer, Reading
from exactloc.user_data.net.far import caution_about_far_sites
from exactloc.user_data.net.totals import caution_about_totals, mark_totals
from exactloc.user_data.outlines import checked_region
from exactloc.user_data.planes.extent import check_together, drop_sites_outside
from exactloc.user_data.planes.plane import share_a_meridian, unwrap_outline
from exactloc.user_data.planes.systems import (
    PLANAR,
    assign_systems_with_zones,
    caution_about_order,
    is_geographic,
    may_be_degrees,
)
from exactloc.user_data.planes.two_pairs import caution_if_pairs_disagree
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
    by: str | None = None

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


def read_data(request: Request) -> tuple[UserData, str | None]:
    """The layers, each with its coordinate system; and the projection that is named, if one is."""
    _check_column_options(request)
    _check_region_options(request)
    crs = None if request.crs is None else crs_text(request.crs)
    data = _read_layers(request, is_planar=crs == PLANAR)
    stated = assign_systems_with_zones(data.main_layers, data.zone_layers, crs)
    for layer in data.layers:
        with within(layer.title):
            caution_about_order(layer, has_region=data.outline is not None)
            caution_if_pairs_disagree(layer)
    share_a_meridian(data.layers)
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
    return UserData(read_sites(request.sites, counted, of_sites), outline, zones)


def fit_together(data: UserData, request: Request) -> None:
    """Sites and parts are left out before a projection is chosen, so that it fits the rest."""
    outline = data.outline
    if outline is None:
        return
    for layer in data.towns:
        check_together(layer, outline)
    if not (request.drop_outside or request.inhabited_parts):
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
    if request.inhabited_parts:
        keep_inhabited_parts(outline, data.towns)


def caution_about_sites(towns: Sequence[Layer]) -> None:
    """For those that are left."""
    for layer in towns:
        with within(layer.title):
            caution_about_totals(layer)
            caution_about_far_sites(layer)
