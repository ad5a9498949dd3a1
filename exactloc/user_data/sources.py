"""Recognise a file by its contents, or an object by what it offers, and read it as a layer."""

import os
import re
from collections.abc import Mapping
from typing import Any

from exactloc.errors import InputError, within
from exactloc.exact.reading import number, rational
from exactloc.files import FilePath, file_and_part, name_of, read_bytes
from exactloc.geometry.primitives import as_list, as_point
from exactloc.geometry.region import Region, read_polygons
from exactloc.json_format.sets import each
from exactloc.json_format.text import parse
from exactloc.model.projection import crs_text
from exactloc.user_data.encodings import decode_any
from exactloc.user_data.gis.features import point_layer, polygon_layer
from exactloc.user_data.gis.formats import (
    WKT_START,
    gis_document,
    is_tsplib,
    tsplib_layer,
    wkt_document,
    zipped_shapefiles,
)
from exactloc.user_data.layer import Axes, Layer, Reading
from exactloc.user_data.tables.grids import archive_names, frame_grid, text_grid, workbook_grid
from exactloc.user_data.tables.points import table_layer

_SHAPEFILE, _GEOPACKAGE, _ZIP, _OLD_EXCEL = (
    b"\0\0\x27\x0a",
    b"SQLite format 3",
    b"PK\3\4",
    b"\xd0\xcf\x11\xe0",
)


def read_layer(source: Any, role: str, reading: Reading, *, polygons: bool = False) -> Layer:
    """`role` is what messages call the source if it is not a file."""
    is_file = isinstance(source, str | os.PathLike)
    title = name_of(source) if is_file else role
    with within(title):
        if is_file:
            path, part = file_and_part(os.fspath(source))
            layer = layer_from_bytes(read_bytes(path), path, reading._replace(part=part), polygons)
        else:
            layer = _from_object(source, Axes.UNKNOWN, reading, polygons)
        if reading.population is not None and not polygons and layer.populations is None:
            raise InputError("it has no columns, so none for the population")
    layer.title = title
    return layer


def is_json(text: str) -> bool:
    """A table's first cell may open with a bracket too, but a word follows it."""
    start = text[:1000].lstrip()
    if re.search(r'^\s*[{]\s*"type"\s*:', start, re.MULTILINE):  # even after a stray comment
        return True
    return start[:1] == "{" or (start[:1] == "[" and not start[1:].lstrip()[:1].isalpha())


def layer_from_bytes(data: bytes, path: FilePath, reading: Reading, polygons: bool) -> Layer:
    kind = "Polygon" if polygons else "Point"
    if data.startswith((_SHAPEFILE, _GEOPACKAGE)):
        return _from_object(gis_document(path, kind, reading.part), Axes.UNKNOWN, reading, polygons)
    if data.startswith(_ZIP):
        names = archive_names(data)
        if "[Content_Types].xml" in names:
            return table_layer(workbook_grid(data, reading.part), reading, is_ring=polygons)
        if not any(name.lower().endswith(".shp") for name in names):
            raise InputError("it is an archive, but not an .xlsx workbook or a zipped shapefile")
        document = zipped_shapefiles(data, kind, reading.part)
        return _from_object(document, Axes.UNKNOWN, reading, polygons)
    if data.startswith(_OLD_EXCEL):
        raise InputError("it is an old or encrypted Excel file; save it as .xlsx or as CSV")
    text = decode_any(data, reading.encoding)
    if not text.strip():
        raise InputError("it is empty")
    if text.lstrip().startswith(("<?xml", "<kml", "<gpx")):
        raise InputError("it is XML, such as KML or GPX, which is not read; save it as GeoJSON")
    if is_json(text):
        document = parse(text)
        axes = Axes.GEOJSON if isinstance(document, dict) else Axes.UNKNOWN
        return _from_object(document, axes, reading, polygons)
    if WKT_START.match(text):
        return _from_object(wkt_document(text), Axes.UNKNOWN, reading, polygons)
    if not polygons and is_tsplib(text):
        return tsplib_layer(text)
    return table_layer(text_grid(text), reading, is_ring=polygons)


def _from_object(source: Any, axes: Axes, reading: Reading, polygons: bool) -> Layer:
    if isinstance(source, Region):
        return Layer(axes, polygons=list(map(list, source.polygons)))
    if isinstance(source, Mapping) or hasattr(source, "__geo_interface__"):
        layer = polygon_layer(source, axes) if polygons else point_layer(source, axes, reading)
        if crs := getattr(source, "crs", None):  # a GeoDataFrame's
            layer.crs = crs_text(crs)
        return layer
    if hasattr(source, "columns"):
        return table_layer(frame_grid(source), reading, is_ring=polygons)
    items = as_list(source, "a file, a table, a geometry or a list")
    if items and (isinstance(items[0], Mapping) or hasattr(items[0], "__geo_interface__")):
        collection = {"type": "FeatureCollection", "features": items}
        return _from_object(collection, axes, reading, polygons)
    if polygons:
        return Layer(axes, polygons=read_polygons(items))
    if not items:
        raise InputError("it has no points")
    read = number if reading.surds else rational
    return Layer(axes, list(each(items, "point", lambda item: as_point(item, read))))
