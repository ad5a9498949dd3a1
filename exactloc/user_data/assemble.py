"""A problem from users' own data."""

from collections.abc import Mapping, Sequence
from itertools import compress, repeat
from typing import Any

from exactloc.errors import InputError, notice, option, quoted, within
from exactloc.geometry.primitives import Vertex, as_vertex
from exactloc.geometry.region import Region
from exactloc.memory import collector_paused
from exactloc.model.criteria import read_criteria
from exactloc.model.problem import Problem, read_region, with_cautions
from exactloc.model.projection import GRID, LONLAT, Projection, crs_of, crs_text
from exactloc.user_data.accuracy import distortion, distortion_cautions, shift_cautions
from exactloc.user_data.cells.columns import read_columns
from exactloc.user_data.extent import check_together, drop_sites_outside, far_sites_advice
from exactloc.user_data.layer import Axes, Layer, Reading
from exactloc.user_data.outlines import checked_region
from exactloc.user_data.projecting import (
    TooWideError,
    box_in_degrees,
    counts_from_greenwich,
    cropped,
    in_wgs84,
    keep_near,
    local_crs,
    polar_crs,
    project_points,
    project_region,
    unwrap,
)
from exactloc.user_data.sources import read_layer
from exactloc.user_data.systems import (
    PLANAR,
    assign_systems,
    caution_about_order,
    is_geographic,
    may_be_degrees,
)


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
) -> Problem:
    """Read sites and polygons from files, data frames or geometries, projecting them if need be.

    `region` may also be "hull" or "bbox". `forbid` is a source of polygons to take out of it, or
    a list of sources. `population` names a column, and `columns` the sites' others, as in
    "lon=A,lat=B,name=C". `crs` is the projection to solve in, or "local" for one about the data,
    or "EPSG:4326" to say that the data is in degrees, or "planar" to say that it is not. `repair`
    mends faulty rings, and `drop_outside` leaves out the sites that are outside the region.
    Whatever had to be inferred is announced by an InputWarning.
    """
    if decimal not in (None, ".", ","):
        raise InputError(f"the decimal mark must be '.' or ',', not {quoted(decimal)}")
    if not isinstance(population, str | None):
        raise InputError(f"population must be the name of a column, not {quoted(population)}")
    has_outline = not (isinstance(region, str) and region in ("hull", "bbox"))
    if drop_outside and not has_outline:
        raise InputError(f"{option('drop_outside', True)} needs polygons as {option('region')}")
    crs = None if crs is None else crs_text(crs)
    chosen, named, is_planar = read_criteria(criteria), read_columns(columns), crs == PLANAR
    reading = Reading(None, encoding, decimal, is_planar, repair=repair, is_planar=is_planar)
    zones = [read_layer(zone, "forbid", reading, polygons=True) for zone in _as_sources(forbid)]
    outline = read_layer(region, "region", reading, polygons=True) if has_outline else None
    if outline and (outline.axes is Axes.PLANAR or not may_be_degrees(outline.vertices())):
        reading = reading._replace(prefer_planar=True)
    towns = read_layer(sites, "sites", reading._replace(population=population, columns=named))

    layers = [towns, *filter(None, [outline]), *zones]
    stated = assign_systems(layers, crs)
    with within(towns.title):
        caution_about_order(towns, has_region=has_outline)
    _share_a_meridian(layers)
    if outline:
        check_together(towns, outline)
    if outline and drop_outside:
        _keep_sites_in(outline, towns, repair)
    target = _plane(towns, outline, stated)

    points = towns.vertices()
    if towns.crs and target and _must_move(towns, target):
        with within(towns.title):
            points = project_points(points, towns.crs, target)
    if outline:
        area = _feasible(outline, zones, target, repair)
        if towns.crs != outline.crs and not (is_geographic(towns) and is_geographic(outline)):
            _check_on_the_plane(towns, points, outline, area, target)
    else:
        inhabited = compress(points, towns.populations or repeat(1))
        with within("region"):
            area = read_region(region, list(inhabited) or points, chosen)
    for zone in zones:
        if not outline or zone.crs != outline.crs:
            area = _less(area, target, zone, repair)

    projection, cautions = None, [text for layer in layers for text in layer.cautions]
    if target:
        everything = [*points, *(vertex for ring in area.rings for vertex in ring)]
        projection, doubts = _projection(target, layers, everything, is_local=stated is None)
        cautions += doubts
    problem = Problem(
        points,
        chosen,
        area,
        populations=towns.populations,
        names=towns.names,
        projection=projection,
    )
    return with_cautions(problem, cautions) if cautions else problem


def _as_sources(forbid: Any) -> list[object]:
    """A list is a list of sources, unless it is itself coordinates."""
    if isinstance(forbid, list | tuple) and not any(isinstance(z, list | tuple) for z in forbid):
        return list(forbid)
    return [] if forbid is None else [forbid]


def _must_move(layer: Layer, target: str) -> bool:
    return layer.crs is not None and crs_of(layer.crs) != crs_of(target)


def _share_a_meridian(layers: Sequence[Layer]) -> None:
    """Layers' longitudes are compared with each other, so must be counted in one way."""
    for layer in layers if len({layer.crs for layer in layers}) > 1 else ():
        if layer.crs and is_geographic(layer) and not counts_from_greenwich(layer.crs):
            with within(layer.title):
                for text in shift_cautions([(layer.crs, LONLAT, layer.vertices()[0])]):
                    layer.caution(text)
                moved = in_wgs84(layer)
            layer.points, layer.polygons, layer.crs = moved.points, moved.polygons, moved.crs


def _unwrap_outline(outline: Layer) -> None:
    try:
        unwrap([outline])
    except TooWideError:
        with within(outline.title):
            raise TooWideError(
                "Choose one feature as FILE:NAME" * (len(outline.polygons) > 1)
            ) from None


def _keep_sites_in(outline: Layer, towns: Layer, repair: bool) -> None:
    if is_geographic(outline):
        _unwrap_outline(outline)
    with within(outline.title):
        area = checked_region(outline.polygons, repair, outline.places)
    outline.polygons, outline.places = list(map(list, area.polygons)), []
    drop_sites_outside(towns, outline)


def _plane(towns: Layer, outline: Layer | None, stated: str | None) -> str | None:
    """The stated projection, or else the local one. Layers in degrees are unwrapped."""
    main = [towns, *filter(None, [outline])]
    if in_degrees := list(filter(is_geographic, main)):
        _unwrap_together(in_degrees, towns)
    if stated or not towns.crs:
        return stated
    copies = [e if counts_from_greenwich(e.crs or LONLAT) else in_wgs84(e) for e in main]
    if any(copy is not layer for copy, layer in zip(copies, main, strict=True)):
        if not in_degrees and (polar := polar_crs(copies)):
            return polar
        _unwrap_together(copies, copies[0])
    return local_crs(copies)


def _unwrap_together(layers: Sequence[Layer], towns: Layer) -> None:
    try:
        unwrap(layers)
    except TooWideError:
        outline = None if layers[-1] is towns else layers[-1]
        if outline:
            _unwrap_outline(outline)
        raise TooWideError(far_sites_advice(towns, outline)) from None


def _check_on_the_plane(
    towns: Layer, points: list[Vertex], outline: Layer, area: Region, target: str | None
) -> None:
    """Layers that came in different systems can be compared only once they are projected."""
    sites = Layer(Axes.PLANAR, list(points), crs=target, title=towns.title, cautions=towns.cautions)
    check_together(
        sites, Layer(Axes.PLANAR, polygons=[area.rings], crs=target, title=outline.title)
    )


def _feasible(outline: Layer, zones: Sequence[Layer], target: str | None, repair: bool) -> Region:
    """Check, and subtract the zones that are in the same system, before projecting.

    Faults are then reported in the file's own coordinates, and rounding leaves no slivers along
    a border that a zone shares.
    """
    with within(outline.title):
        area = checked_region(outline.polygons, repair, outline.places)
    for zone in zones:
        if zone.crs == outline.crs:
            area = _less(area, outline.crs, zone, repair)
    with within(outline.title):
        return _moved(area, outline, target)


def _moved(area: Region, layer: Layer, target: str | None) -> Region:
    if layer.crs and target and _must_move(layer, target):
        return project_region(area, layer.crs, target)
    return area


def _less(area: Region, crs: str | None, zone: Layer, repair: bool) -> Region:
    """An area, which is in the system `crs`, without a zone."""
    with within(zone.title):
        box = None
        if crs and is_geographic(zone):  # it may be a layer of the whole world
            corners = [vertex for ring in area.rings for vertex in ring]
            box = area.bounds if zone.crs == crs else box_in_degrees(corners, crs)
            keep_near(zone, box)
        taken = checked_region(zone.polygons, repair, zone.places) if zone.polygons else None
        if taken and box and zone.crs != crs:
            taken = cropped(taken, box)
        rest = area.without(_moved(taken, zone, crs)) if taken else area
        if rest == area:
            notice("it removes nothing from the region")
        return rest


def _projection(
    target: str, layers: Sequence[Layer], points: Sequence[Vertex], *, is_local: bool
) -> tuple[Projection, list[str]]:
    """The projection, and the cautions that it calls for."""
    moved = [layer for layer in layers if _must_move(layer, target)]
    worst = distortion(target, points)
    starts = (
        (layer.crs, layer.points or (layer.polygons and layer.polygons[0][0])) for layer in moved
    )
    moves = [(crs, target, as_vertex(start[0])) for crs, start in starts if crs and start]
    cautions = [
        *distortion_cautions(target, worst, is_local=is_local),
        *shift_cautions([*moves, (target, LONLAT, points[0])]),
    ]
    for text in cautions:
        notice(text)
    return Projection(target, GRID if moved else None, worst), cautions
