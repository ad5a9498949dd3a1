"""Geometries as exact vertices, and the system that they state."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, TypeAlias

from exactloc.errors import InputError, notice, quoted
from exactloc.geometry.kernel.primitives import Vertex, as_list
from exactloc.geometry.kernel.rings import Ring
from exactloc.geometry.sets.region import read_polygons, read_position
from exactloc.model.projection import crs_of
from exactloc.user_data.gis.features import Feature, Shape

MAX_SITE_VERTICES = 2_000_000
"""In all the polygons that stand for sites, or all the shapes that are to be kept away from."""

Found: TypeAlias = tuple[Feature, list[Shape]]


def positions_of(shapes: Iterable[Shape]) -> list[Vertex]:
    positions = []
    for kind, coordinates, _ in shapes:
        positions += [coordinates] if kind == "Point" else as_list(coordinates, "a list of points")
    return list(map(read_position, positions))


def lines_of(shapes: Iterable[Shape]) -> Iterator[tuple[Vertex, ...]]:
    for kind, coordinates, _ in shapes:
        lines = [coordinates] if kind == "LineString" else as_list(coordinates, "a list of lines")
        for line in lines:
            if vertices := tuple(map(read_position, as_list(line, "a list of points"))):
                yield vertices
            else:
                notice("a line with no vertices was passed over")


def polygons_of(shapes: Iterable[Shape]) -> list[list[Ring]]:
    geometries = ({"type": shape.kind, "coordinates": shape.coordinates} for shape in shapes)
    return [polygon for geometry in geometries for polygon in read_polygons(geometry)]


def shared_crs(found: Sequence[Found]) -> str | None:
    stated = {s.crs: feature for feature, shapes in found for s in shapes if s.kind != "null"}
    first, *others = stated or [None]
    for other in others:
        if not (first and other and crs_of(first) == crs_of(other)):
            one, two = (
                f"{quoted(c) if c else 'none'} in {stated[c].place}" for c in (first, other)
            )
            raise InputError(f"its geometries state different systems: {one}, and {two}")
    return first


def count_vertices(shapes: Iterable[Shape]) -> int:
    """Before any is read."""
    return sum(_count_lists(shape.coordinates, 4) for shape in shapes)


def _count_lists(value: Any, depth: int) -> int:
    if not isinstance(value, list | tuple) or not value or not depth:
        return 0
    if not isinstance(value[0], list | tuple):
        return 1
    if value[0] and not isinstance(value[0][0], list | tuple):
        return len(value)
    return sum(_count_lists(item, depth - 1) for item in value)
