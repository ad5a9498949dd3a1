"""Recognise a file by its contents, or an object by what it offers, and read it as a layer."""

import os
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from exactloc.errors import InputError, option, quoted, within
from exactloc.exact.reading import number, rational
from exactloc.files import SHAPEFILE_PARTS, FilePath, file_and_part, name_of, read_bytes
from exactloc.geometry.kernel.primitives import as_list, as_point
from exactloc.geometry.sets.region import Region, read_polygons, read_position
from exactloc.json_format.numbers import each
from exactloc.json_format.text import parse_all
from exactloc.model.projection import crs_text
from exactloc.model.stating.site_lists import MAX_SITES
from exactloc.user_data.archives import ZIP, Archive, companions
from exactloc.user_data.cells.columns import MissingColumnError, named_coordinates
from exactloc.user_data.encodings import decode_any
from exactloc.user_data.fences import without_fences
from exactloc.user_data.gis.features import features_of, is_geojson
from exactloc.user_data.gis.gdal import (
    DATABASE,
    SHAPEFILE,
    Parts,
    database_features,
    shapefile_features,
)
from exactloc.user_data.gis.kml import count_kml_points, kml_features
from exactloc.user_data.gis.layers import feature_layer
from exactloc.user_data.gis.sites import too_many_points
from exactloc.user_data.gis.wkt import is_geometry, wkt_document
from exactloc.user_data.layer import Axes, Layer, Reading
from exactloc.user_data.tables.delimited import text_grid
from exactloc.user_data.tables.grids import Grid, frame_grid
from exactloc.user_data.tables.header import labelled_row
from exactloc.user_data.tables.points import table_layer
from exactloc.user_data.tables.records import esri_crs, find_records, records_grid
from exactloc.user_data.tables.tsplib import is_tsplib, tsplib_layer
from exactloc.user_data.tables.workbooks import xls_grid, xlsx_grid

_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_UNREAD = {
    rb"\x1f\x8b|BZh[1-9]1AY|\xfd7zXZ|7z\xbc\xaf|Rar!\x1a": "packed, but not as a zip; unpack it",
    rb"PAR1\x15|ARROW1\0|fgb\x03": "Parquet, Arrow or FlatGeobuf; save it as CSV or a GeoPackage",
    rb"\x03.[\x01-\x0c][\x01-\x1f]...\0": "a dBASE table; give its .shp file, or save it as CSV",
}
_XML = re.compile(r"\s*<(\?xml|!--|!DOCTYPE|(\w+:)?(kml|gpx|html|Document|Folder)\b)", re.I)
_CELLS_AFTER_WKT = re.compile(r"[^\r\n]*\)[ ]*[\t;|][^\r\n]*[^\s;]")
_LINE_OF_JSON = re.compile(r'^\s*([{]\s*"type"|\[\s*[{]\s*"\w+")\s*:', re.MULTILINE)


def read_layer(source: Any, role: str, reading: Reading, *, polygons: bool = False) -> Layer:
    """`role` is what messages call the source if it is not a file."""
    return layer_reader(source, role, polygons=polygons)(reading)


def layer_reader(source: Any, role: str, *, polygons: bool = False) -> Callable[[Reading], Layer]:
    """A function that reads the source, and can do so again even if it is a pipe or an iterator."""
    is_file = isinstance(source, str | os.PathLike)
    title = name_of(source) if is_file else role
    if is_file:
        path, part = file_and_part(os.fspath(source))
        with within(title):
            data = read_bytes(path)
    elif isinstance(source, Iterator):
        source = list(source)

    def read(reading: Reading) -> Layer:
        with within(title):
            if is_file:
                layer = layer_from_bytes(data, path, reading._replace(part=part), polygons)
            else:
                layer = _from_object(source, Axes.UNKNOWN, reading, polygons)
            if not polygons:
                _require_columns(layer, reading)
        layer.set_title(title)
        return layer

    return read


def _require_columns(sites: Layer, reading: Reading) -> None:
    """A bare list of points has none."""
    if reading.population is not None and sites.populations is None:
        raise MissingColumnError(
            "it has no columns, so none for the population", reading.population
        )
    if reading.scales is not None and sites.scales is None:
        raise MissingColumnError("it has no column that can hold scales", reading.scales)
    if reading.by is not None and not sites.values:
        raise MissingColumnError(f"it has no column {quoted(reading.by)}", reading.by)


def is_json(text: str) -> bool:
    """A table's first cell may open with a bracket too, but a word follows it."""
    start = text[:1000].lstrip()
    if _LINE_OF_JSON.search(start):  # even after a stray comment
        return True
    return start[:1] == "{" or (start[:1] == "[" and not start[1:].lstrip()[:1].isalpha())


def layer_from_bytes(data: bytes, path: FilePath, reading: Reading, polygons: bool) -> Layer:
    if data.startswith(SHAPEFILE):
        stem = os.path.splitext(os.path.realpath(path))[0]
        parts = {".shp": data, **companions(path, stem, SHAPEFILE_PARTS)}
        return _from_shapefiles({os.path.basename(stem): parts}, reading, polygons)
    if data.startswith(DATABASE):
        parts = {"": data, **companions(path, os.path.realpath(path), ("-wal",))}
        features, name = database_features(parts, _kind(reading, polygons), reading.part)
        return feature_layer(features, Axes.UNKNOWN, reading._replace(part=name), polygons)
    if data.startswith(_OLD_EXCEL):
        grid = xls_grid(data, reading.part, named_coordinates(reading.columns)[1])
        return table_layer(grid, reading._replace(part=None), polygons=polygons)
    if data.startswith(ZIP):
        return _from_archive(data, reading, polygons)
    for signature, advice in _UNREAD.items():
        if re.match(signature, data, re.DOTALL):
            raise InputError(f"it is {advice}")
    return _from_text(without_fences(decode_any(data, reading.encoding)), reading, polygons)


def _kind(reading: Reading, polygons: bool) -> str:
    if reading.any_shape:
        return ""
    return "Polygon" if polygons else "Point"


def _from_shapefiles(shapefiles: Mapping[str, Parts], reading: Reading, polygons: bool) -> Layer:
    kind = _kind(reading, polygons)
    features, name = shapefile_features(shapefiles, kind, reading.part, reading.encoding)
    return feature_layer(features, Axes.UNKNOWN, reading._replace(part=name), polygons)


def _from_archive(data: bytes, reading: Reading, polygons: bool) -> Layer:
    archive = Archive(data)
    if archive.is_workbook:
        grid = xlsx_grid(data, reading.part, named_coordinates(reading.columns)[1])
        return table_layer(grid, reading._replace(part=None), polygons=polygons)
    if shapefiles := archive.shapefiles():
        return _from_shapefiles(shapefiles, reading, polygons)
    name, part = archive.data_file(reading.part)
    member = archive.read(name)
    with within(name):
        if member.startswith(ZIP):
            raise InputError("it is an archive within an archive; unpack it first")
        return layer_from_bytes(member, "-", reading._replace(part=part), polygons)


def _from_text(text: str, reading: Reading, polygons: bool) -> Layer:
    if not text.strip():
        raise InputError("it is empty")
    if _XML.match(text):
        if not polygons and reading.part is None and count_kml_points(text) > MAX_SITES:
            raise too_many_points()
        features, name = kml_features(text, reading.part)
        reading = reading._replace(part=name)
        return feature_layer(features, Axes.LONLAT, reading, polygons, is_drawing=True)
    if is_json(text):
        values = [value for _, value in parse_all(text)]
        document = values[0] if len(values) == 1 else values
        axes = Axes.GEOJSON if isinstance(values[0], dict) else Axes.UNKNOWN
        return _from_object(document, axes, reading, polygons)
    if is_geometry(text) and not _CELLS_AFTER_WKT.match(text):
        return _from_object(wkt_document(text), Axes.UNKNOWN, reading, polygons)
    if (reading.any_shape or not polygons) and is_tsplib(text):
        _refuse_choices(reading)
        return tsplib_layer(text, reading)
    return table_layer(text_grid(text), reading, polygons=polygons)


def _from_object(source: Any, axes: Axes, reading: Reading, polygons: bool) -> Layer:
    if isinstance(source, Region):
        return Layer(axes, polygons=list(map(list, source.polygons)))
    if is_geojson(source) or hasattr(source, "__geo_interface__"):
        layer = feature_layer(list(features_of(source)), axes, reading, polygons)
        if crs := getattr(source, "crs", None):  # a GeoDataFrame's
            layer.crs = crs_text(crs)
        return layer
    if hasattr(source, "columns"):
        return table_layer(frame_grid(source), reading, polygons=polygons)
    if not isinstance(source, Mapping):
        source = as_list(source, "a file, a table, a geometry or a list")
        if source and is_geojson(source[0]):
            collection = {"type": "FeatureCollection", "features": source}
            return _from_object(collection, axes, reading, polygons)
    if found := find_records(source, reading.part):
        records, part = found
        return _from_records(records, source, axes, reading._replace(part=part), polygons)
    if isinstance(source, Mapping):
        if "type" not in source:
            raise InputError(
                'expected a GeoJSON object with a "type", or records such as '
                f'[{{"x": 1, "y": 2}}], not {quoted(source)}'
            )
        return feature_layer(list(features_of(source)), axes, reading, polygons)
    return _from_lists(source, axes, reading, polygons)


def _from_records(
    records: Sequence[Any], document: Any, axes: Axes, reading: Reading, polygons: bool
) -> Layer:
    """The records were found in the document, which may state their system."""
    if is_geojson(records[0]):
        return _from_object(records, axes, reading, polygons)
    layer = table_layer(records_grid(records), reading, polygons=polygons)
    if crs := esri_crs(document):
        layer.crs = crs
        layer.is_order_assumed = False
    return layer


def _from_lists(items: list[Any], axes: Axes, reading: Reading, polygons: bool) -> Layer:
    if items and all(isinstance(item, list | tuple) for item in items):
        rows = list(enumerate(items, 1))
        if reading.columns or labelled_row(rows[:1]) == 0:
            return table_layer(Grid([*rows], ",", "row"), reading, polygons=polygons)
    _refuse_choices(reading)
    if polygons:
        found = read_polygons(items)
        is_flat = not any(hasattr(v, "__len__") and not isinstance(v, str) for v in items[0])
        if is_flat and reading.any_shape:
            return Layer(axes, list(map(read_position, items)))
        return Layer(axes, polygons=found, is_one_ring=is_flat)
    if not items:
        raise InputError("it has no points")
    if len(items) > MAX_SITES and not reading.surds:
        raise too_many_points()
    read = number if reading.surds else rational
    return Layer(axes, list(each(items, "point", lambda item: as_point(item, read))))


def _refuse_choices(reading: Reading) -> None:
    if reading.part is not None:
        raise InputError(f"it has no layers or features, so no {quoted(reading.part)}")
    if reading.columns:
        raise MissingColumnError(f"it has no columns for {option('columns')} to choose from")
    for name in reading.where:
        raise MissingColumnError(f"it has no column {quoted(name)}", name)
