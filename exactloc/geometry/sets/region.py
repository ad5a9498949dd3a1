"""The feasible region Ω: closed polygons, with any holes and islands."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any

from gmpy2 import mpq

from exactloc.errors import InputError, LimitError, quoted, unknown
from exactloc.exact.reading import number, rational
from exactloc.exact.surd import ZERO
from exactloc.geometry.approximate.geo_interface import polygons_geometry
from exactloc.geometry.approximate.thumbnail import land, thumbnail
from exactloc.geometry.kernel.primitives import (
    Box,
    Point,
    Vertex,
    as_list,
    as_point,
    point_text,
    sides,
    turn,
)
from exactloc.geometry.kernel.rings import (
    Polygon,
    Ring,
    Where,
    contains,
    convex_hull,
    is_convex,
    locate,
    signed_area,
)
from exactloc.geometry.planar.overlay import (
    Crossing,
    Windings,
    combine,
    merge_faces,
    overlay,
    windings,
)
from exactloc.geometry.planar.planar_map import PlanarMap
from exactloc.memory import collector_paused

MAX_VERTICES = 250_000
_POINTS_SORTED_AT_ONCE = 50_000


@dataclass(frozen=True, init=False, repr=False)
class Region:
    """A closed polygonal region. Its boundary is part of it.

    `shape` is a list of vertices, a list of rings (the outer one, then holes), a list of such
    polygons, a GeoJSON Polygon or MultiPolygon, or has a `__geo_interface__` that is one. Rings
    may run either way, and need not be closed. Several polygons mean their union.

    >>> square = Region([(0, 0), (0, 4), (4, 4), (4, 0)])
    >>> (4, "1/3") in square, (5, 0) in square
    (True, False)
    """

    polygons: tuple[Polygon, ...]
    """In canonical form: equal regions have equal polygons."""

    def __init__(self, shape: object) -> None:
        polygons = shape.polygons if isinstance(shape, Region) else _union(read_polygons(shape))
        object.__setattr__(self, "polygons", polygons)

    @property
    def rings(self) -> list[Ring]:
        """Every ring, each with the region on its left."""
        return [ring for polygon in self.polygons for ring in polygon]

    @property
    def area(self) -> mpq:
        return sum(map(signed_area, self.rings), ZERO)

    @property
    def bounds(self) -> Box:
        """(least x, least y, greatest x, greatest y)."""
        return Box.around(vertex for polygon in self.polygons for vertex in polygon[0])

    @property
    def is_convex(self) -> bool:
        return is_convex(self.rings)

    def hull(self) -> Region:
        """The convex hull."""
        return canonical_region(((hull_of(v for polygon in self.polygons for v in polygon[0]),),))

    def without(self, zones: object) -> Region:
        """The region less the given polygons. Their edges stay feasible where they border it."""
        rest = combine([self.rings, Region(zones).rings], lambda layers: layers.keys() == {0})
        if not rest:
            raise InputError("the forbidden zones cover the whole region")
        return canonical_region(rest)

    def __contains__(self, point: object) -> bool:
        return contains(self.rings, as_point(point, number))

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        """The region as a GeoJSON geometry, in floats."""
        return polygons_geometry(self.polygons)

    def __repr__(self) -> str:
        vertices = sum(map(len, self.rings))
        if vertices <= 12:
            return f"Region({[[list(ring) for ring in polygon] for polygon in self.polygons]})"
        return f"<Region: {len(self.polygons)} polygon(s), {vertices} vertices>"

    def _repr_svg_(self) -> str | None:
        caption = f"{len(self.polygons):,} polygon(s), {sum(map(len, self.rings)):,} vertices"
        return thumbnail([land(self.rings)], caption)


def canonical_region(polygons: tuple[Polygon, ...]) -> Region:
    """A region from polygons that are in canonical form already, and so need no checking."""
    region = object.__new__(Region)
    object.__setattr__(region, "polygons", polygons)
    return region


def hull_of(points: Iterable[Vertex]) -> Ring:
    """`convex_hull`, a batch at a time: Python hears no signal while it sorts."""
    remaining, corners = iter(points), list[Vertex]()
    while batch := list(islice(remaining, _POINTS_SORTED_AT_ONCE)):
        corners += convex_hull(batch)
    return convex_hull(corners)


def too_many_vertices() -> LimitError:
    return LimitError(f"it has more than the limit of {MAX_VERTICES:,} vertices")


@collector_paused()
def read_polygons(shape: Any) -> list[list[Ring]]:
    """The rings of each polygon in anything that `Region` takes, read but not yet checked."""
    shape = getattr(shape, "__geo_interface__", shape)
    if isinstance(shape, Mapping):
        kind = shape.get("type")
        if kind in ("Feature", "FeatureCollection"):
            features = as_list(shape.get("features", [shape]), "a list of features")
            geometries = (f.get("geometry") if isinstance(f, Mapping) else f for f in features)
            return [polygon for geometry in geometries for polygon in read_polygons(geometry)]
        if kind is None or "coordinates" not in shape:
            raise InputError('expected {"type": "Polygon" or "MultiPolygon", "coordinates": ...}')
        if kind not in ("Polygon", "MultiPolygon"):
            raise unknown("type", kind, ["Polygon", "MultiPolygon"])
        depth, shape = (3 if kind == "Polygon" else 4), shape["coordinates"]
    else:
        shape = as_list(shape, "a list of vertices or a GeoJSON polygon")
        depth = _depth(shape)
    for _ in range(4 - depth):
        shape = [shape]
    polygons = [
        [as_list(ring, "a ring of points") for ring in as_list(polygon, "a list of rings")]
        for polygon in as_list(shape, "a list of polygons")
    ]
    if sum(len(ring) for polygon in polygons for ring in polygon) > MAX_VERTICES:
        raise too_many_vertices()
    if not polygons or not all(polygons):
        raise InputError("it has no vertices, so no area")
    return [
        [_read_ring(ring, _ring_name(i, j, polygons)) for j, ring in enumerate(polygon)]
        for i, polygon in enumerate(polygons)
    ]


def _depth(value: Any) -> int:
    """How many lists deep the first number lies: 2 in a ring, 3 in a polygon, 4 in several."""
    for depth in range(5):
        if isinstance(value, str) or not isinstance(value, Iterable):
            return max(depth, 2)
        value = next(iter(value), None)
    raise InputError("its lists are nested more deeply than a list of polygons")


def _ring_name(polygon: int, ring: int, polygons: Sequence[object]) -> str:
    name = f"hole {ring}" if ring else "the outer ring"
    return f"{name} of polygon {polygon + 1}" if len(polygons) > 1 else name


def read_position(value: object) -> Vertex:
    """A GeoJSON position. A height and a measure after x and y are ignored."""
    if type(value) is Point:
        return Point(rational(value.x), rational(value.y))
    position = as_list(value, "a point [x, y]")
    if len(position) not in (2, 3, 4):
        raise InputError(f"expected a point [x, y], not {quoted(value)}")
    return Point(rational(position[0]), rational(position[1]))


def _read_ring(points: list[Any], name: str) -> Ring:
    ring: list[Vertex] = []
    try:
        ring.extend(map(read_position, points))
    except InputError as error:
        raise type(error)(f"vertex {len(ring) + 1} of {name}: {error}") from None
    return tuple(p for p, q in sides(ring) if p != q)


@collector_paused()
def _union(polygons: list[list[Ring]]) -> tuple[Polygon, ...]:
    checked = [
        _checked_polygon(rings, [_ring_name(i, j, polygons) for j in range(len(rings))])
        for i, rings in enumerate(polygons)
    ]
    if len(checked) == 1:
        return checked[0]
    return combine([[ring for parts in checked for polygon in parts for ring in polygon]])


def _checked_polygon(rings: list[Ring], names: list[str]) -> tuple[Polygon, ...]:
    """The polygon in canonical form, if its rings enclose an area in one unambiguous way.

    Rings may touch themselves and each other.
    """
    for ring, name in zip(rings, names, strict=True):
        if len(ring) < 3 or not any(turn(ring[0], ring[1], vertex) for vertex in ring):
            raise InputError(f"{name} has zero area: it needs three vertices not on one line")

    def refuse(point: Vertex) -> None:
        """At the first crossing, since a scribble has too many to map."""
        named = zip(names, rings, strict=True)
        first, *others = (name for name, ring in named if locate([ring], point) is Where.ON)
        crossed = others[0] if others else "itself"
        raise InputError(f"{first} crosses {crossed} at {point_text(point)}")

    plane = overlay([[ring] for ring in rings], on_crossing=refuse)
    counts = windings(plane)
    _check_each_ring(plane, counts, names)
    _check_the_holes(plane, counts, names)
    inside = [layers.keys() == {0} for layers in counts]
    for edge in plane.edges:
        if not (inside[edge.left] or inside[edge.right]):
            ends = " to ".join(point_text(plane.points[u]) for u in (edge.tail, edge.head))
            raise InputError(f"{names[edge.labels[-1][0]]} leaves a part of zero area from {ends}")
    return merge_faces(plane, inside)


def _check_each_ring(plane: PlanarMap[Crossing], counts: list[Windings], names: list[str]) -> None:
    """A ring crosses itself if it winds round a face twice, or round two faces opposite ways."""
    ways: dict[int, int] = {}
    for layers in counts:
        for i, count in layers.items():
            if abs(count) > 1 or ways.setdefault(i, count) != count:
                raise InputError(f"{names[i]} crosses itself at {_crossing(plane, {i})}")


def _check_the_holes(plane: PlanarMap[Crossing], counts: list[Windings], names: list[str]) -> None:
    """A face in a hole must be within the outer ring, which is layer 0, and in no other hole."""
    for face, layers in enumerate(counts):
        holes = sorted(layers.keys() - {0})
        if holes and 0 not in layers:
            place = _crossing(plane, {0, holes[0]}, face)
            raise InputError(f"{names[holes[0]]} crosses or lies outside its outer ring at {place}")
        if len(holes) > 1:
            place = _crossing(plane, set(holes), face)
            raise InputError(f"{names[holes[0]]} overlaps {names[holes[1]]} at {place}")


def _crossing(plane: PlanarMap[Crossing], layers: set[int], face: int | None = None) -> str:
    """The point, on `face` if one is given, that the most edges of these rings meet at."""
    degree = [0] * len(plane.points)
    for edge in plane.edges:
        for end in (edge.tail, edge.head):
            degree[end] += sum(layer in layers for layer, _ in edge.labels)
    nodes = range(len(degree)) if face is None else plane.faces[face][0]
    return point_text(plane.points[max(nodes, key=degree.__getitem__)])
