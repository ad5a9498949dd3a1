"""Sites that are lines and areas: from a layer's drawings to shapes on the plane."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import repeat

from gmpy2 import mpq

from exactloc.errors import InputError, notice, option, within
from exactloc.geometry.kernel.primitives import Box, Vertex
from exactloc.geometry.kernel.rings import signed_area
from exactloc.geometry.planar.overlay import intersection
from exactloc.geometry.sets.region import Region
from exactloc.geometry.sets.shape import Shape
from exactloc.progress import track
from exactloc.user_data.layer import Drawing, Layer, omission_text
from exactloc.user_data.outlines import checked_region
from exactloc.user_data.planes.extent import in_system_of
from exactloc.user_data.planes.plane import moved_lines, moved_region
from exactloc.user_data.planes.projecting import (
    TooWideError,
    polygon_without_jumps,
    unwrap,
    without_jumps,
)
from exactloc.user_data.planes.systems import is_geographic

_ROUNDING = mpq(1, 10**6)
"""A share of a region's area that may stick out of its own outline, once both are projected."""


def points_as_drawings(layer: Layer) -> None:
    """A table of coordinates has only points. Each is a line of one vertex, so they can merge."""
    if layer.points:
        notice(f"{layer.title}: it was read as separate points; for a line, use GeoJSON or WKT")
        layer.drawings = [Drawing([(point,)], []) for point in layer.vertices()]
        layer.points = []


def as_points(layer: Layer) -> Layer:
    """A layer of its vertices."""
    return Layer(layer.axes, list(layer.vertices()), crs=layer.crs, title=layer.title)


def merged(layer: Layer, name: str) -> Layer:
    """All its drawings as one site."""
    if layer.weights() or layer.scales:
        notice(f"{layer.title}: its shapes are merged, so they count once, with a scale of 1")
    lines = [line for drawing in layer.drawings for line in drawing.lines]
    polygons = [polygon for drawing in layer.drawings for polygon in drawing.polygons]
    places = [
        place
        for place, drawing in zip(layer.places or repeat(""), layer.drawings, strict=False)
        for _ in drawing.polygons
    ]
    return replace(
        layer,
        drawings=[Drawing(lines, polygons, places)],
        names=[name],
        places=[],
        populations=None,
        scales=None,
        groups={group: [0] for group in layer.groups},
    )


def drop_shapes_outside(layer: Layer, outline: Layer) -> None:
    """Those whose box does not meet the outline's."""
    box = Box.around(outline.vertices())
    points, has_place = in_system_of(outline, as_points(layer))
    placed, is_placed = iter(points), iter(has_place)
    kept, dropped = [], []
    for index, drawing in enumerate(layer.drawings):
        own = [next(placed) for _ in drawing.vertices() if next(is_placed)]
        if own and _meets(Box.around(own), box, in_degrees=is_geographic(outline)):
            kept.append(index)
        else:
            dropped.append(index)
    with within(layer.title):
        if not kept:
            raise InputError(f"none of its shapes is in {outline.title}")
        if dropped:
            why = "that are wholly outside the region's box"
            weights = {group: [own[i] for i in dropped] for group, own in layer.weights().items()}
            layer.leave_out(
                omission_text(dropped, layer.count, "shape", why, weights, layer.site_text)
            )
    layer.keep_sites(kept)


def _meets(own: Box, box: Box, *, in_degrees: bool) -> bool:
    """A shape on the far side of the Earth has vertices at both ends of the turn."""
    return own.meets(box) and not (in_degrees and own.right - own.left > 180)


def refuse_if_too_wide(layer: Layer, others: Sequence[Layer]) -> None:
    """Near the point that is opposite its middle, a projection tears lines and areas apart."""
    try:
        if is_geographic(layer):
            unwrap([as_points(own) for own in (layer, *others) if is_geographic(own)])
    except TooWideError:
        with within(layer.title):
            raise TooWideError(
                f"Give a region and {option('drop_outside', True)}, or cut the layer down in a GIS"
            ) from None


def placed_shapes(layer: Layer, target: str | None, *, repair: bool) -> list[Vertex | Shape]:
    drawings = layer.drawings
    if is_geographic(layer):
        drawings = list(map(_without_jumps, drawings))
    sites: list[Vertex | Shape] = []
    with within(layer.title):
        lines = iter(moved_lines([line for own in drawings for line in own.lines], layer, target))
        for index, drawing in enumerate(track(drawings, "shapes")):
            own = tuple(next(lines) for _ in drawing.lines)
            if drawing.polygons:
                with within(layer.site_text(index) if layer.places else ""):
                    area = checked_region(drawing.polygons, repair, drawing.places)
                    sites.append(Shape(own, moved_region(area, layer, target).polygons))
            elif len(own) == 1 and len(own[0]) == 1:
                sites.append(own[0][0])
            else:
                sites.append(Shape(own, ()))
    return sites


def _without_jumps(drawing: Drawing) -> Drawing:
    return drawing._replace(
        lines=list(map(without_jumps, drawing.lines)),
        polygons=list(map(polygon_without_jumps, drawing.polygons)),
    )


def with_outline_if_it_covers(
    layer: Layer, sites: list[Vertex | Shape], area: Region
) -> list[Vertex | Shape]:
    """A lone shape that is at distance 0 from every feasible place can only mean its outline."""
    site, *others = sites
    if others or not (isinstance(site, Shape) and _covers([site], area)):
        return sites
    with within(layer.title):
        layer.caution("its polygons cover the whole region, so distances are to their outline")
    return [Shape((*site.lines, *((*ring, ring[0]) for ring in site.rings)), ())]


def caution_if_together_they_cover(
    layer: Layer, name: str, sites: Sequence[Vertex | Shape], area: Region
) -> None:
    """For a group that is to be kept away from."""
    shapes = [site for site in sites if isinstance(site, Shape)]
    if len(sites) > 1 and _covers(shapes, area):
        way = f"--merge {name}" if option("merge") == "--merge" else f"merge=[{name!r}]"
        with within(layer.title):
            layer.caution(
                "its polygons together cover the whole region, so the nearest is always at "
                f"distance 0. For the distance to their common outline, give {way}"
            )


def _covers(shapes: Sequence[Shape], area: Region) -> bool:
    rings = [ring for shape in shapes for ring in shape.rings]
    enough = (1 - _ROUNDING) * area.area
    if sum(map(signed_area, rings)) < enough:
        return False
    common = intersection(rings, area.rings)
    return sum(signed_area(ring) for polygon in common for ring in polygon) >= enough
