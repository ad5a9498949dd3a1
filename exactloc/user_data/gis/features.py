"""Points and polygons from GeoJSON, or from anything that has been put in its shape."""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

from exactloc.errors import InputError, LimitError, notice, quoted, unknown, within
from exactloc.geometry.primitives import as_list
from exactloc.geometry.region import MAX_VERTICES, read_polygons, read_position, too_many_vertices
from exactloc.model.problem import MAX_SITES, read_population
from exactloc.user_data.cells.columns import column_for, population_column
from exactloc.user_data.layer import Axes, Layer, Reading

_POINTS, _POLYGONS = ("Point", "MultiPoint"), ("Polygon", "MultiPolygon")
_GEOMETRIES = (*_POINTS, *_POLYGONS, "LineString", "MultiLineString")

_Found = tuple[str, Any, Mapping[str, Any]]
"""Where a geometry is, the geometry or None, and its feature's properties."""


def polygon_layer(document: Any, axes: Axes) -> Layer:
    layer = Layer(axes, crs=_stated_crs(document))
    found = list(_geometries(document, "", {}))
    areas = [(place, shape) for place, shape, _ in found if shape and shape["type"] in _POLYGONS]
    others = Counter(s["type"] if s else "null" for _, s, _ in found)
    listed = ", ".join(f"{n} {kind}" for kind, n in others.items() if kind not in _POLYGONS)
    if not areas:
        raise InputError("it has no polygons" + f", only these geometries: {listed}" * bool(listed))
    if sum(_count_lists(shape.get("coordinates"), 4) for _, shape in areas) > MAX_VERTICES:
        raise too_many_vertices()
    for place, shape in areas:
        with within(place):
            layer.polygons += read_polygons(shape)
    if listed:
        notice(f"these geometries have no area, and were passed over: {listed}")
    return layer


def point_layer(document: Any, axes: Axes, reading: Reading) -> Layer:
    layer = Layer(axes, crs=_stated_crs(document))
    sites: list[_Found] = []
    for place, shape, properties in _geometries(document, "", {}):
        with within(place):
            if not shape or shape["type"] not in _POINTS:
                raise InputError(f"expected a point, but the geometry is {shape and shape['type']}")
            positions = [shape.get("coordinates")]
            if shape["type"] == "MultiPoint":
                positions = as_list(positions[0], "a list of points")
                if len(positions) > 1 and reading.population:
                    raise InputError("it is not clear how a MultiPoint shares its population")
        sites += ((place, position, properties) for position in positions)
    if not sites:
        raise InputError("it has no points")
    if len(sites) > MAX_SITES:
        raise LimitError(f"it has more points than the limit of {MAX_SITES:,}")
    labels = list(dict.fromkeys(label for *_, properties in sites for label in properties))
    name = column_for("name", labels)
    population = None if reading.surds else population_column(reading.population, labels)
    counts = []
    for place, position, properties in sites:
        with within(place):
            layer.points.append(read_position(position))
            if population is not None:
                with within(f"property {quoted(labels[population])}"):
                    counts.append(read_population(properties.get(labels[population])))
    if name is not None:
        names = (properties.get(labels[name]) for *_, properties in sites)
        layer.names = ["" if value is None else str(value) for value in names]
    layer.populations = counts or None
    return layer


def _geometries(item: Any, place: str, properties: Mapping[str, Any]) -> Iterator[_Found]:
    item = getattr(item, "__geo_interface__", item)
    if item is None:
        yield place, None, properties
        return
    with within(place):
        if not isinstance(item, Mapping) or "type" not in item:
            raise InputError(f'expected a GeoJSON object with a "type", not {quoted(item)}')
        kind = item["type"]
        if kind in _GEOMETRIES:
            parts = None
        elif kind == "Feature":
            parts, own = [item.get("geometry")], item.get("properties")
            properties = own if isinstance(own, Mapping) else {}
        elif kind in ("FeatureCollection", "GeometryCollection"):
            key = "features" if kind == "FeatureCollection" else "geometries"
            parts = as_list(item.get(key), f"a list of {key}")
        else:
            raise unknown("type", kind, ["FeatureCollection", "Feature", *_GEOMETRIES])
    if parts is None:
        yield place, item, properties
    for index, part in enumerate(parts or ()):
        inner = f"feature {index + 1}" if kind == "FeatureCollection" else place
        yield from _geometries(part, inner, properties)


def _count_lists(value: Any, depth: int) -> int:
    if not isinstance(value, list | tuple) or not value or not depth:
        return 0
    if not isinstance(value[0], list | tuple):
        return 1
    if value[0] and not isinstance(value[0][0], list | tuple):
        return len(value)
    return sum(_count_lists(item, depth - 1) for item in value)


def _stated_crs(document: Any) -> str | None:
    """The "crs" member of GeoJSON before RFC 7946, which GIS tools still write."""
    match document.get("crs") if isinstance(document, Mapping) else None:
        case None:
            return None
        case str(name) | {"properties": {"name": str(name)}}:
            return str(name)
        case {"type": "EPSG", "properties": {"code": code}}:
            return f"EPSG:{code}"
        case other:
            raise InputError(f'its "crs", {quoted(other)}, does not name a coordinate system')
