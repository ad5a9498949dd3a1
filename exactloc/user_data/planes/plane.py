"""Choose the plane in which a problem is solved, and bring layers onto it."""

from collections.abc import Sequence
from dataclasses import replace

from exactloc.errors import InputError, notice, within
from exactloc.geometry.kernel.primitives import Vertex
from exactloc.geometry.kernel.rings import Ring
from exactloc.geometry.sets.region import Region
from exactloc.model.projection import GRID, LONLAT, Projection, crs_of
from exactloc.user_data.layer import Axes, Layer
from exactloc.user_data.planes.accuracy import distortion, distortion_cautions, shift_cautions
from exactloc.user_data.planes.extent import check_together, far_sites_advice
from exactloc.user_data.planes.projecting import (
    TooWideError,
    counts_from_greenwich,
    in_wgs84,
    local_crs,
    polar_crs,
    project_line,
    project_points,
    project_region,
    project_rings,
    unwrap,
)
from exactloc.user_data.planes.systems import is_geographic


def choose_plane(
    towns: Sequence[Layer], outlines: Sequence[Layer], stated: str | None
) -> str | None:
    """The stated projection, or else the local one. Layers in degrees are unwrapped."""
    main = [*towns, *outlines]
    if in_degrees := list(filter(is_geographic, main)):
        _unwrap_together(in_degrees)
    if stated or not main[0].crs:
        return stated
    copies = [e if counts_from_greenwich(e.crs or LONLAT) else in_wgs84(e) for e in main]
    if any(copy is not layer for copy, layer in zip(copies, main, strict=True)):
        if not in_degrees and (polar := polar_crs(copies)):
            return polar
        _unwrap_together(copies)
    return local_crs(copies)


def _unwrap_together(layers: Sequence[Layer]) -> None:
    try:
        unwrap(layers)
    except TooWideError:
        outlines = [layer for layer in layers if layer.polygons]
        outline = None
        if outlines:
            outline = replace(outlines[0], polygons=[p for own in outlines for p in own.polygons])
            unwrap_outline(outline)  # which raises if there are no sites to blame
        towns = [layer for layer in layers if not layer.polygons]
        raise TooWideError(far_sites_advice(_as_one(towns), outline)) from None


def _as_one(towns: Sequence[Layer]) -> Layer:
    if len(towns) == 1:
        return towns[0]
    return Layer(
        Axes.LONLAT,
        [point for layer in towns for point in layer.points],
        title="the sites",
        places=[f"{e.title}, {e.site_text(i)}" for e in towns for i in range(len(e.points))],
    )


def unwrap_outline(outline: Layer) -> None:
    try:
        unwrap([outline])
    except TooWideError:
        advice = "Choose one feature as FILE:NAME" if len(outline.polygons) > 1 else ""
        with within(outline.title):
            raise TooWideError(advice) from None


def share_a_meridian(layers: Sequence[Layer]) -> None:
    """Layers' longitudes are compared with each other, so must be counted in one way."""
    if len({layer.crs for layer in layers}) <= 1:
        return
    for layer in layers:
        if layer.crs and is_geographic(layer) and not counts_from_greenwich(layer.crs):
            with within(layer.title):
                for text in shift_cautions([(layer.crs, LONLAT, layer.vertices()[0])]):
                    layer.caution(text)
                moved = in_wgs84(layer)
            layer.points = moved.points
            layer.lines = moved.lines
            layer.polygons = moved.polygons
            layer.named = moved.named
            layer.crs = moved.crs


def must_move(layer: Layer, target: str) -> bool:
    return layer.crs is not None and crs_of(layer.crs) != crs_of(target)


def moved_points(layer: Layer, target: str | None) -> list[Vertex]:
    if not (layer.crs and target and must_move(layer, target)):
        return layer.vertices()
    with within(layer.title):
        return project_points(layer.vertices(), layer.crs, target)


def moved_lines(lines: Sequence[Ring], layer: Layer, target: str | None) -> list[Ring]:
    if layer.crs and target and must_move(layer, target):
        return [project_line(line, layer.crs, target) for line in lines]
    return list(lines)


def moved_region(area: Region, layer: Layer, target: str | None) -> Region:
    if layer.crs and target and must_move(layer, target):
        return project_region(area, layer.crs, target)
    return area


def sketched_rings(area: Region, layer: Layer, target: str | None) -> list[Ring]:
    """For drawing only: they are not checked, and there are none if the plane cannot hold them."""
    if not (layer.crs and target and must_move(layer, target)):
        return area.rings
    try:
        return project_rings(area, layer.crs, target)
    except InputError:
        return []


def check_on_the_plane(
    towns: Layer, points: list[Vertex], outline: Layer, rings: list[Ring], target: str | None
) -> None:
    """Layers that came in different systems can be compared only once they are projected."""
    sites = Layer(Axes.PLANAR, list(points), crs=target, title=towns.title, cautions=towns.cautions)
    check_together(sites, Layer(Axes.PLANAR, polygons=[rings], crs=target, title=outline.title))


def projection_of(
    target: str, layers: Sequence[Layer], points: Sequence[Vertex], *, is_local: bool
) -> tuple[Projection, list[str]]:
    """The projection, and the cautions that it calls for."""
    moved = [layer for layer in layers if must_move(layer, target)]
    worst = distortion(target, points)
    starts = ((layer.crs, layer.vertices()) for layer in moved)
    moves = [(crs, target, start[0]) for crs, start in starts if crs and start]
    cautions = [
        *distortion_cautions(target, worst, is_local=is_local),
        *shift_cautions([*moves, (target, LONLAT, points[0])]),
    ]
    for text in cautions:
        notice(text)
    return Projection(target, GRID if moved else None, worst), cautions
