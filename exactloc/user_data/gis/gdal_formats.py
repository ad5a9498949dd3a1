"""GPX, FlatGeobuf, MapInfo, TopoJSON and Esri's JSON: what marks them, and what GDAL may see."""

import json
import re
from collections.abc import Mapping
from typing import Any

from exactloc.errors import InputError, quoted, unknown
from exactloc.geometry.kernel.primitives import as_list
from exactloc.json_format.numbers import each
from exactloc.json_format.text import Numeral, fields
from exactloc.user_data.cells.numerals import is_text, looks_numeric
from exactloc.user_data.gis.features import GEOMETRIES, POINTS
from exactloc.user_data.gis.gdal import DataSet, Parts, data_set_features
from exactloc.user_data.gis.layers import feature_layer
from exactloc.user_data.layer import Axes, Layer, Reading

FLATGEOBUF = b"fgb\x03"
MAPINFO_TABLE = re.compile(rb"\s*!table\s+!version", re.IGNORECASE)
MAPINFO_TEXT = re.compile(rb"\s*version\s+[0-9]+\s+(charset|delimiter|coordsys|columns)", re.I)

_GPX = re.compile(r"\s*(?:<\?.*?\?>\s*|<!--.*?-->\s*)*+<(\w+:)?gpx\b", re.DOTALL)
_OTHER_TABLES = re.compile(rb"create\s+view|open\s+table|isseamless", re.IGNORECASE)
_NO_CHARSET = re.compile(rb'charset\s+"?neutral', re.IGNORECASE)


def data_set_layer(
    data_set: DataSet, reading: Reading, polygons: bool, crs: str | None = None
) -> Layer:
    """`crs` is the system that it states, if GDAL is not shown that."""
    kind = wanted_kind(reading, polygons)
    features, name = data_set_features(data_set, kind, reading.part, reading.encoding)
    if crs:
        features = [feature._replace(crs=crs) for feature in features]
    if data_set.driver == "GPX":
        features = [feature._replace(has_great_circles=True) for feature in features]
    axes = Axes.GEOJSON if data_set.driver == "TopoJSON" else Axes.EAST_FIRST
    return feature_layer(features, axes, reading._replace(part=name), polygons)


def wanted_kind(reading: Reading, polygons: bool) -> str:
    if reading.any_shape:
        return ""
    return "Polygon" if polygons else "Point"


def flatgeobuf(data: bytes) -> DataSet:
    return DataSet("FlatGeobuf", {".fgb": data})


def is_gpx(text: str) -> bool:
    return _GPX.match(text) is not None


def gpx(text: str) -> DataSet:
    """The text has been decoded, so the encoding that it declares is left off."""
    if "<!ENTITY" in text:
        raise InputError("it defines XML entities, which are not read")
    body = re.sub(r"\A\s*(<\?xml.*?\?>)?", '<?xml version="1.0"?>', text, flags=re.DOTALL)
    return DataSet("GPX", {".gpx": body.encode(errors="replace")})


def mapinfo(data: bytes, companions: Parts) -> DataSet:
    if MAPINFO_TEXT.match(data):
        parts, needed = {".mif": data, **companions}, []
    elif _OTHER_TABLES.search(data):
        raise InputError("it is a MapInfo view of other tables, which are not opened; give one")
    else:
        parts, needed = {".tab": data, **companions}, [".map", ".id"]
    if lacking := [suffix for suffix in needed if suffix not in parts]:
        raise InputError(f"it is a MapInfo table, but its {quoted(lacking[0])} file is missing")
    return DataSet("MapInfo File", parts, states_encoding=not _NO_CHARSET.search(data[:1000]))


def is_topojson(document: Any) -> bool:
    return isinstance(document, Mapping) and document.get("type") == "Topology"


def topojson(document: Mapping[str, Any]) -> DataSet:
    """GDAL would read a faulty number as 0, and drop a geometry that it does not know."""
    objects = fields(document.get("objects"), [], None)
    transform = fields(document.get("transform", {}), [], None)
    _check_numbers([document.get("arcs", []), *transform.values()])
    checked = {name: _topology_object(own) for name, own in objects.items()}
    return DataSet("TopoJSON", {".topojson": _json_bytes({**document, "objects": checked})})


def _topology_object(item: Any) -> Any:
    if fields(item, ["type"], None)["type"] != "GeometryCollection":
        return _topology_geometry(item)
    members = as_list(item.get("geometries"), "a list of geometries")
    return item | {"geometries": each(members, "feature", _topology_geometry)}


def _topology_geometry(item: Any) -> Any:
    kind = fields(item, ["type"], None)["type"]
    if kind is None or (kind == "Point" and len(as_list(item.get("coordinates"), "a point")) < 2):
        return item | {"type": "MultiLineString", "arcs": []}  # which GDAL keeps, as empty
    if kind not in GEOMETRIES:
        raise unknown("type", kind, GEOMETRIES)
    _check_numbers(item.get("coordinates" if kind in POINTS else "arcs"))
    return item


def _check_numbers(value: Any) -> None:
    if isinstance(value, list | tuple):
        for item in value:
            _check_numbers(item)
    elif is_text(value) or not looks_numeric(value):
        raise InputError(f"expected a number, not {quoted(value)}")


def has_esri_shapes(document: Any) -> bool:
    """Esri's points are plain records, which are read with every digit as it is written."""
    features = document.get("features") if isinstance(document, Mapping) else None
    return isinstance(features, list) and _esri_kind(features) is not None


def esri_json(document: Mapping[str, Any]) -> DataSet:
    """GDAL knows the format by its first keys, which a file need not have."""
    features = document["features"]
    rest = {key: document[key] for key in ("hasZ", "hasM", "fields") if key in document}
    whole = {"geometryType": _esri_kind(features), "features": features, **rest}
    return DataSet("ESRIJSON", {".json": _json_bytes(whole)})


def _esri_kind(features: list[Any]) -> str | None:
    for feature in features:
        match feature:
            case {"geometry": {"rings": _}}:
                return "esriGeometryPolygon"
            case {"geometry": {"paths": _}}:
                return "esriGeometryPolyline"
            case {"geometry": {"points": _}}:
                return "esriGeometryMultipoint"
            case {"geometry": {"curveRings": _} | {"curvePaths": _}}:
                raise InputError("it has curves, and only straight sides are read")
    return None


def _json_bytes(document: Any) -> bytes:
    return json.dumps(_for_gdal(document), default=str).encode()


def _for_gdal(value: Any) -> Any:
    """Without any "crs", which may be a link that GDAL would follow."""
    if isinstance(value, Mapping):
        return {key: _for_gdal(item) for key, item in value.items() if str(key).lower() != "crs"}
    if isinstance(value, list | tuple):
        return list(map(_for_gdal, value))
    return float(value) if isinstance(value, Numeral) else value
