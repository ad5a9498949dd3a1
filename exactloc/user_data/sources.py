"""Read a source as a layer. A file is recognised by its contents."""

import os
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import Any

from exactloc.errors import InputError, quoted, within
from exactloc.files import (
    MAPINFO_PARTS,
    SHAPEFILE_PARTS,
    FilePath,
    file_and_part,
    name_of,
    read_bytes,
)
from exactloc.json_format.text import parse_all
from exactloc.model.stating.site_lists import MAX_SITES
from exactloc.user_data.archives import ZIP, Archive, companions
from exactloc.user_data.cells.columns import MissingColumnError, named_coordinates
from exactloc.user_data.encodings import decode_any
from exactloc.user_data.fences import without_fences
from exactloc.user_data.gis.gdal import (
    DATABASE,
    SHAPEFILE,
    Parts,
    database_features,
    shapefile_features,
)
from exactloc.user_data.gis.gdal_formats import (
    FLATGEOBUF,
    MAPINFO_TABLE,
    MAPINFO_TEXT,
    data_set_layer,
    flatgeobuf,
    gpx,
    is_gpx,
    mapinfo,
    wanted_kind,
)
from exactloc.user_data.gis.kml import count_kml_points, kml_features
from exactloc.user_data.gis.layers import feature_layer
from exactloc.user_data.gis.sites import too_many_points
from exactloc.user_data.gis.wkt import is_wkt, wkt_document
from exactloc.user_data.layer import Axes, Layer, Reading
from exactloc.user_data.objects import object_layer, refuse_choices
from exactloc.user_data.tables.delimited import text_grid
from exactloc.user_data.tables.grids import Grid
from exactloc.user_data.tables.parquet import is_parquet, read_parquet
from exactloc.user_data.tables.points import table_layer
from exactloc.user_data.tables.tsplib import is_tsplib, tsplib_layer
from exactloc.user_data.tables.workbooks import ods_grid, xls_grid, xlsx_grid

_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_UNREAD = {
    rb"\x1f\x8b|BZh[1-9]1AY|\xfd7zXZ|7z\xbc\xaf|Rar!\x1a": "packed, but not as a zip; unpack it",
    rb"PAR1\x15": "Parquet that has been cut short",
    rb"ARROW1\0": "Arrow; save it as Parquet, CSV or a GeoPackage",
    rb"\x03.[\x01-\x0c][\x01-\x1f]...\0": "a dBASE table; give its .shp or .tab, or save as CSV",
}
_XML = re.compile(r"\s*<(\?xml|!--|!DOCTYPE|(\w+:)?(kml|html|Document|Folder)\b)", re.I)
_CELLS_AFTER_WKT = re.compile(r"[^\r\n]*\)[ ]*[\t;|][^\r\n]*[^\s;]")
_HEADER = re.compile(r"\w.*[\t;|].*")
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
                layer = object_layer(source, Axes.UNKNOWN, reading, polygons)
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
    if start[:1] == "{" or (start[:1] == "[" and not start[1:].lstrip()[:1].isalpha()):
        return True
    line = _LINE_OF_JSON.search(start)  # after a stray comment, or under a table's header
    return line is not None and not _HEADER.fullmatch(start[: line.start()].strip())


def layer_from_bytes(data: bytes, path: FilePath, reading: Reading, polygons: bool) -> Layer:
    stem = os.path.splitext(os.path.realpath(path))[0]
    if data.startswith(SHAPEFILE):
        parts = {".shp": data, **companions(path, stem, SHAPEFILE_PARTS)}
        return _from_shapefiles({os.path.basename(stem): parts}, reading, polygons)
    if _is_mapinfo(data):
        return data_set_layer(
            mapinfo(data, companions(path, stem, MAPINFO_PARTS)), reading, polygons
        )
    if data.startswith(DATABASE):
        parts = {"": data, **companions(path, os.path.realpath(path), ("-wal",))}
        features, name = database_features(parts, wanted_kind(reading, polygons), reading.part)
        return feature_layer(features, Axes.UNKNOWN, reading._replace(part=name), polygons)
    if data.startswith(FLATGEOBUF):
        return data_set_layer(flatgeobuf(data), reading, polygons)
    if is_parquet(data):
        return _from_parquet(data, reading, polygons)
    if data.startswith(_OLD_EXCEL):
        return _from_workbook(partial(xls_grid, data), reading, polygons)
    if data.startswith(ZIP):
        return _from_archive(data, reading, polygons)
    for signature, advice in _UNREAD.items():
        if re.match(signature, data, re.DOTALL):
            raise InputError(f"it is {advice}")
    return _from_text(without_fences(decode_any(data, reading.encoding)), reading, polygons)


def _is_mapinfo(data: bytes) -> bool:
    return bool(MAPINFO_TABLE.match(data) or MAPINFO_TEXT.match(data))


def _from_shapefiles(shapefiles: Mapping[str, Parts], reading: Reading, polygons: bool) -> Layer:
    kind = wanted_kind(reading, polygons)
    features, name = shapefile_features(shapefiles, kind, reading.part, reading.encoding)
    return feature_layer(features, Axes.UNKNOWN, reading._replace(part=name), polygons)


def _from_parquet(data: bytes, reading: Reading, polygons: bool) -> Layer:
    grid, geometry, crs = read_parquet(data)
    if geometry is None or named_coordinates(reading.columns)[1]:
        return table_layer(grid, reading, polygons=polygons)
    reading = reading._replace(columns={**reading.columns, "wkt": geometry})
    layer = table_layer(grid, reading, polygons=polygons)
    layer.crs = crs
    return layer


def _from_workbook(
    sheet: Callable[[str | None, Sequence[str]], Grid], reading: Reading, polygons: bool
) -> Layer:
    grid = sheet(reading.part, named_coordinates(reading.columns)[1])
    return table_layer(grid, reading._replace(part=None), polygons=polygons)


def _from_archive(data: bytes, reading: Reading, polygons: bool) -> Layer:
    archive = Archive(data)
    if archive.is_workbook:
        return _from_workbook(partial(xlsx_grid, data), reading, polygons)
    if archive.is_open_document:
        return _from_workbook(
            partial(ods_grid, data, archive.read("content.xml")), reading, polygons
        )
    if shapefiles := archive.shapefiles():
        return _from_shapefiles(shapefiles, reading, polygons)
    name, part = archive.data_file(reading.part)
    member = archive.read(name)
    reading = reading._replace(part=part)
    with within(name):
        if member.startswith(ZIP):
            raise InputError("it is an archive within an archive; unpack it first")
        if _is_mapinfo(member):
            data_set = mapinfo(member, archive.beside(name, MAPINFO_PARTS))
            return data_set_layer(data_set, reading, polygons)
        return layer_from_bytes(member, "-", reading, polygons)


def _from_text(text: str, reading: Reading, polygons: bool) -> Layer:
    if not text.strip():
        raise InputError("it is empty")
    if is_gpx(text):
        return data_set_layer(gpx(text), reading, polygons)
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
        layer = object_layer(document, axes, reading, polygons)
        if isinstance(document, dict) and document.get("exceededTransferLimit") is True:
            layer.caution("it says that the server had more features than it sent")
        return layer
    if is_wkt(text) and not _CELLS_AFTER_WKT.match(text):
        return object_layer(wkt_document(text), Axes.UNKNOWN, reading, polygons)
    if (reading.any_shape or not polygons) and is_tsplib(text):
        refuse_choices(reading)
        return tsplib_layer(text, reading)
    return table_layer(text_grid(text), reading, polygons=polygons)
