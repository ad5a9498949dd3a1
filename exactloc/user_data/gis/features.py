"""Features, from GeoJSON or from anything that has been put in its shape."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from exactloc.errors import InputError, LimitError, quoted, unknown, within
from exactloc.geometry.kernel.primitives import as_list
from exactloc.json_format.text import MAX_DEPTH

POINTS, POLYGONS = ("Point", "MultiPoint"), ("Polygon", "MultiPolygon")
LINES = ("LineString", "MultiLineString")
GEOMETRIES = (*POINTS, *POLYGONS, *LINES)
_TYPES = ("FeatureCollection", "Feature", "GeometryCollection", *GEOMETRIES)


class Feature(NamedTuple):
    place: str
    """What messages call it."""
    geometry: Any
    """Not looked into until the feature is wanted."""
    properties: Mapping[str, Any]
    id: object = None
    crs: str | None = None
    lack: str = "no coordinates"
    """What it is said to have, if it has no geometry."""
    has_great_circles: bool = False
    """Whether its lines are straight on the globe, and not in its coordinates."""


class Shape(NamedTuple):
    """A geometry that is not a collection."""

    kind: str
    coordinates: Any
    crs: str | None


def is_geojson(value: Any) -> bool:
    if not isinstance(value, Mapping):
        return hasattr(type(value), "__geo_interface__")
    kind = value.get("type")
    keys = {"features", "geometry", "geometries", "coordinates"}
    return isinstance(kind, str) and kind in _TYPES and not keys.isdisjoint(value)


def features_of(item: Any, place: str = "", crs: str | None = None) -> Iterator[Feature]:
    """A bare geometry is a feature with no properties."""
    if item is None:
        yield Feature(place, None, {}, crs=crs)
        return
    with within(place):
        item = _checked(item)
        crs = stated_crs(item) or crs
        is_collection = item["type"] == "FeatureCollection"
        members = as_list(item.get("features"), "a list of features") if is_collection else []
    for index, member in enumerate(members, 1):
        yield from features_of(member, f"feature {index}", crs)
    if item["type"] == "Feature":
        own = item.get("properties")
        properties = own if isinstance(own, Mapping) else {}
        yield Feature(place, item.get("geometry"), properties, item.get("id"), crs)
    elif not is_collection:
        yield Feature(place, item, {}, crs=crs)


def shapes_of(feature: Feature) -> list[Shape]:
    """Its geometries, out of their collections. A missing one is of the kind "null"."""
    with within(feature.place):
        return list(_shapes(feature.geometry, feature.crs, 0)) or [Shape("null", None, feature.crs)]


def _shapes(item: Any, crs: str | None, depth: int) -> Iterator[Shape]:
    if depth > MAX_DEPTH:
        raise LimitError(f"its geometries are nested more deeply than the limit of {MAX_DEPTH}")
    if item is None:
        return
    item = _checked(item)
    kind = item["type"]
    crs = stated_crs(item) or crs
    if kind in GEOMETRIES:
        yield Shape(kind, item.get("coordinates"), crs)
    elif kind == "Feature":
        yield from _shapes(item.get("geometry"), crs, depth + 1)
    else:
        key = "features" if kind == "FeatureCollection" else "geometries"
        for member in as_list(item.get(key), f"a list of {key}"):
            yield from _shapes(member, crs, depth + 1)


def _checked(item: Any) -> Mapping[str, Any]:
    item = getattr(item, "__geo_interface__", item)
    if not isinstance(item, Mapping) or "type" not in item:
        raise InputError(f'expected a GeoJSON object with a "type", not {quoted(item)}')
    if item["type"] not in _TYPES:
        raise unknown("type", item["type"], _TYPES)
    return item


def stated_crs(item: Mapping[str, Any]) -> str | None:
    """The "crs" member of GeoJSON before RFC 7946, which GIS tools still write at any level."""
    match item.get("crs"):
        case None:
            return None
        case str(name) | {"properties": {"name": str(name)}}:
            return str(name)
        case {"type": "EPSG", "properties": {"code": code}}:
            return f"EPSG:{code}"
        case other:
            raise InputError(f'its "crs", {quoted(other)}, does not name a coordinate system')
