"""A problem from users' own data."""

from collections.abc import Sequence
from itertools import compress, repeat
from typing import Any

from exactloc.errors import InputError, notice, quoted, within
from exactloc.geometry.region import Region
from exactloc.model.criteria import read_criteria
from exactloc.model.problem import Problem, read_region
from exactloc.model.projection import crs_of, crs_text
from exactloc.user_data.layer import Axes, Layer, Reading
from exactloc.user_data.projecting import (
    box_in_degrees,
    keep_near,
    local_crs,
    project_points,
    project_region,
    projection_for,
    unwrap,
)
from exactloc.user_data.sources import read_layer
from exactloc.user_data.systems import (
    PLANAR,
    assign_systems,
    check_together,
    fits_degrees,
    is_geographic,
)


def problem_from_data(
    sites: object,
    criteria: object,
    region: object = "hull",
    *,
    forbid: object = None,
    population: str | None = None,
    crs: Any = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> Problem:
    """Read sites and polygons from files, data frames or geometries, projecting them if need be.

    `region` may also be "hull" or "bbox". `forbid` is a source of polygons to take out of it, or
    a list of sources. `population` names a column. `crs` is the projection to solve in, or
    "EPSG:4326" to say that the data is in degrees, or "planar" to say that it is not. Whatever
    had to be inferred is announced by an InputWarning.
    """
    if decimal not in (None, ".", ","):
        raise InputError(f"the decimal mark must be '.' or ',', not {quoted(decimal)}")
    if not isinstance(population, str | None):
        raise InputError(f"population must be the name of a column, not {quoted(population)}")
    crs = None if crs is None else crs_text(crs)
    chosen, reading = read_criteria(criteria), Reading(None, encoding, decimal, crs == PLANAR)
    zones = [read_layer(zone, "forbid", reading, polygons=True) for zone in _as_sources(forbid)]
    outline = None
    if not (isinstance(region, str) and region in ("hull", "bbox")):
        outline = read_layer(region, "region", reading, polygons=True)
        is_planar = outline.axes is Axes.PLANAR or not fits_degrees(outline.vertices())
        reading = reading._replace(prefer_planar=reading.prefer_planar or is_planar)
    towns = read_layer(sites, "sites", reading._replace(population=population))

    main = [towns, *filter(None, [outline])]
    target = assign_systems([*main, *zones], crs)
    if outline:
        check_together(towns, outline)
    if in_degrees := list(filter(is_geographic, main)):
        unwrap(in_degrees)
        target = target or local_crs(in_degrees)
    points = towns.vertices()
    if towns.crs and target and _must_move(towns, target):
        with within(towns.title):
            points = project_points(points, towns.crs, target)
    area = _feasible(outline, zones, target) if outline else None
    if area is None:
        inhabited = compress(points, towns.populations or repeat(1))
        with within("region"):
            area = read_region(region, list(inhabited) or points, chosen)
    elif outline and towns.crs != outline.crs:
        projected = Layer(Axes.PLANAR, polygons=[area.rings], title=outline.title)
        check_together(Layer(Axes.PLANAR, list(points), title=towns.title), projected)
    for zone in zones:
        if not outline or zone.crs != outline.crs:
            area = _less(area, target, zone)
    projection = None
    if target:
        everything = [*points, *(vertex for ring in area.rings for vertex in ring)]
        was_rounded = any(_must_move(layer, target) for layer in (*main, *zones))
        projection = projection_for(target, everything, was_rounded)
    return Problem(
        points,
        chosen,
        area,
        populations=towns.populations,
        names=towns.names,
        projection=projection,
    )


def _as_sources(forbid: Any) -> list[object]:
    """A list is a list of sources, unless it is itself coordinates."""
    if isinstance(forbid, list | tuple) and not any(isinstance(z, list | tuple) for z in forbid):
        return list(forbid)
    return [] if forbid is None else [forbid]


def _must_move(layer: Layer, target: str) -> bool:
    return layer.crs is not None and crs_of(layer.crs) != crs_of(target)


def _feasible(outline: Layer, zones: Sequence[Layer], target: str | None) -> Region:
    """Check, and subtract the zones that are in the same system, before projecting.

    Faults are then reported in the file's own coordinates, and rounding leaves no slivers along
    a border that a zone shares.
    """
    with within(outline.title):
        area = Region(outline.polygons)
    for zone in zones:
        if zone.crs == outline.crs:
            area = _less(area, outline.crs, zone)
    with within(outline.title):
        return _moved(area, outline, target)


def _moved(area: Region, layer: Layer, target: str | None) -> Region:
    if layer.crs and target and _must_move(layer, target):
        return project_region(area, layer.crs, target)
    return area


def _less(area: Region, crs: str | None, zone: Layer) -> Region:
    """An area, which is in the system `crs`, without a zone."""
    with within(zone.title):
        if crs and is_geographic(zone):  # it may be a layer of the whole world
            corners = [vertex for ring in area.rings for vertex in ring]
            keep_near(zone, area.bounds if zone.crs == crs else box_in_degrees(corners, crs))
        rest = area.without(_moved(Region(zone.polygons), zone, crs)) if zone.polygons else area
        if rest == area:
            notice("it removes nothing from the region")
        return rest
