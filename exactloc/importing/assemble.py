"""A problem from users' own data."""

from collections.abc import Sequence
from typing import Any

from exactloc.errors import InputError, quoted, within
from exactloc.geometry.region import Region
from exactloc.importing.layer import Axes, Layer, Reading
from exactloc.importing.projecting import (
    local_crs,
    project_points,
    project_region,
    projection_for,
    unwrap,
)
from exactloc.importing.sources import read_layer
from exactloc.importing.systems import (
    PLANAR,
    assign_systems,
    check_together,
    fits_degrees,
    is_geographic,
)
from exactloc.model.criteria import read_criteria
from exactloc.model.problem import Problem, read_region
from exactloc.model.projection import crs_of


def problem_from_data(
    sites: object,
    criteria: object,
    region: object = "hull",
    *,
    forbid: object = None,
    population: str | None = None,
    crs: str | None = None,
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
    chosen, reading = read_criteria(criteria), Reading(None, encoding, decimal, crs == PLANAR)
    zones = [read_layer(zone, "forbid", reading, polygons=True) for zone in _as_sources(forbid)]
    outline = None
    if not (isinstance(region, str) and region in ("hull", "bbox")):
        outline = read_layer(region, "region", reading, polygons=True)
        is_planar = outline.axes is Axes.PLANAR or not fits_degrees(outline.vertices())
        reading = reading._replace(prefer_planar=reading.prefer_planar or is_planar)
    towns = read_layer(sites, "sites", reading._replace(population=population))

    layers = [towns, *filter(None, [outline]), *zones]
    target = assign_systems(layers, crs)
    if outline:
        check_together(towns, outline)
    if in_degrees := list(filter(is_geographic, layers)):
        unwrap(in_degrees)
        target = target or local_crs(in_degrees)
    points = towns.vertices()
    if towns.crs and target and _must_move(towns, target):
        with within(towns.title):
            points = project_points(points, towns.crs, target)

    if outline:
        alike = [zone for zone in zones if zone.crs == outline.crs]
        area, zones = _region(outline, alike, target), [z for z in zones if z not in alike]
    else:
        with within("region"):
            people = towns.populations or [1] * len(points)
            area = read_region(
                region, [p for p, m in zip(points, people, strict=True) if m] or points
            )
    for zone in zones:
        area = area.without(_region(zone, [], target))
    projection = None
    if target:
        everything = [*points, *(vertex for ring in area.rings for vertex in ring)]
        projection = projection_for(target, everything, any(_must_move(x, target) for x in layers))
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


def _region(layer: Layer, zones: Sequence[Layer], target: str | None) -> Region:
    """Check and subtract before projecting. Faults are then reported in the file's own
    coordinates, and rounding leaves no slivers along a border that a zone shares."""
    with within(layer.title):
        area = Region(layer.polygons)
    for zone in zones:
        with within(zone.title):
            area = area.without(zone.polygons)
    if layer.crs and target and _must_move(layer, target):
        with within(layer.title):
            return project_region(area, layer.crs, target)
    return area
