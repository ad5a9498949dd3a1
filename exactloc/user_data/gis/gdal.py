"""Features and sheets, through GDAL.

GDAL takes a path for a URI, and tries every driver on it, some of which open other files. So it
never sees a user's path, only a copy of the bytes under a fixed name in a folder of their own. A
database's driver is named in that path. The shapefile driver cannot be, so its signature is checked
first: that starts with a NUL, at which the drivers of text formats stop reading. Any other
driver is named in a pipeline of one step, which is written beside the copy and opened instead.
"""

import json
import re
import sqlite3
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

from exactloc.errors import (
    InputError,
    LimitError,
    libraries_hushed,
    notice,
    quoted,
    raise_unless_the_inputs_fault,
    unknown,
)
from exactloc.extras import require
from exactloc.model.stating.site_lists import MAX_SITES
from exactloc.user_data.cells.columns import listed
from exactloc.user_data.encodings import decode_fields
from exactloc.user_data.gis.choosing import layer_and_feature
from exactloc.user_data.gis.features import Feature

SHAPEFILE, DATABASE = b"\0\0\x27\x0a", b"SQLite format 3"

Parts: TypeAlias = Mapping[str, bytes]
"""The files of one data set, by what follows their common name."""

_OWN_TABLES = re.compile(r"USING\s+\W?(rtree|fts|Virtual(SpatialIndex|Elementary|KNN))", re.I)
"""The virtual tables that are known to read nothing but their own database."""
_CURVED = re.compile("CURVE|CIRCULAR|SURFACE", re.IGNORECASE)
_CELLS_AT_ONCE = 2_000_000
"""Ctrl-C is heard only between one call into GDAL and the next."""


class DataSet(NamedTuple):
    driver: str
    parts: Parts
    """The one to open comes first."""
    states_encoding: bool = True


class _GdalLayer(NamedTuple):
    path: str
    layer: str
    kind: str
    has_curves: bool = False
    states_encoding: bool = True
    is_bytewise: bool = False
    """Whether GDAL would give its text as it is, whatever the encoding."""


def shapefile_features(
    shapefiles: Mapping[str, Parts], kind: str, part: str | None, encoding: str | None
) -> tuple[list[Feature], str | None]:
    """The features of one layer, and the feature that `part` names. `kind` is the one wanted,
    and is empty if any will do."""
    with _gdal("a shapefile") as (pyogrio, folder):
        sources = {}
        for index, (name, parts) in enumerate(shapefiles.items()):
            if not parts[".shp"].startswith(SHAPEFILE):
                raise InputError(f"{quoted(name + '.shp')} is not a shapefile")
            if ".shx" not in parts:
                raise InputError(f"its index, {quoted(name + '.shx')}, is missing")
            for suffix, data in parts.items():
                (folder / f"{index}{suffix}").write_bytes(data)
            path = str(folder / f"{index}.shp")
            ((layer, shape),) = pyogrio.list_layers(path)
            sources[name] = _GdalLayer(path, layer, str(shape), states_encoding=".cpg" in parts)
        source, feature = _choose(pyogrio, sources, kind, part)
        if kind != "Point" and source.states_encoding:
            encoding = None  # which is meant for the sites
        return _read(pyogrio, source, encoding), feature


def database_features(
    parts: Parts, kind: str, part: str | None
) -> tuple[list[Feature], str | None]:
    """The same for a GeoPackage or SpatiaLite, whose parts are "" and perhaps the log, "-wal"."""
    with _gdal("a GeoPackage") as (pyogrio, folder):
        for suffix, data in parts.items():
            (folder / f"data.gpkg{suffix}").write_bytes(data)
        driver, curved = _inspect(folder / "data.gpkg")
        path = _with_driver(driver, folder / "data.gpkg")
        sources = {
            str(name): _GdalLayer(path, str(name), str(shape), name in curved)
            for name, shape in pyogrio.list_layers(path)
            if shape
        }
        source, feature = _choose(pyogrio, sources, kind, part)
        return _read(pyogrio, source, None), feature


def data_set_features(
    data_set: DataSet, kind: str, part: str | None, encoding: str | None
) -> tuple[list[Feature], str | None]:
    """The same for any other format. An empty layer is passed over, as GPX has several."""
    with _gdal(data_set.driver) as (pyogrio, folder):
        path = _pipeline(data_set, folder)
        sources = {
            str(name): _GdalLayer(
                path, str(name), str(shape), is_bytewise=not data_set.states_encoding
            )
            for name, shape in pyogrio.list_layers(path)
            if shape and pyogrio.read_info(path, layer=name, force_feature_count=True)["features"]
        }
        if data_set.driver == "GPX" and layer_and_feature(part, sources)[0] is None:
            sources = _without_vertices(sources, kind)
        source, feature = _choose(pyogrio, sources, kind, part)
        if others := [name for name in sources if name != source.layer and part is None]:
            notice(f"only the layer {quoted(source.layer)} was read, and not {listed(others)}")
        return _read(pyogrio, source, encoding if source.is_bytewise else None), feature


def _without_vertices(gpx: Mapping[str, _GdalLayer], kind: str) -> dict[str, _GdalLayer]:
    """GDAL makes layers of the points along routes and tracks, but they are no places."""
    vertices = [name for name in gpx if name.endswith("_points")]
    if kind == "Point" and vertices and "waypoints" not in gpx:
        raise InputError(f"it has no waypoints; for its lines' points, give FILE:{vertices[0]}")
    return {name: source for name, source in gpx.items() if name not in vertices}


def ods_sheets(data: bytes) -> dict[str, list[tuple[str | None, ...]]]:
    """The rows of each sheet from its first, with every cell as text."""
    options = {"HEADERS": "DISABLE", "FIELD_TYPES": "STRING"}
    with _gdal("an .ods workbook") as (pyogrio, folder):
        (folder / "data.ods").write_bytes(data)
        path = _with_driver("ODS", folder / "data.ods")
        sheets = {}
        for name, _ in pyogrio.list_layers(path):
            *_, columns = pyogrio.raw.read(path, layer=name, **options)
            sheets[str(name)] = list(zip(*(column.tolist() for column in columns), strict=True))
        return sheets


def _pipeline(data_set: DataSet, folder: Path) -> str:
    for suffix, data in data_set.parts.items():
        (folder / f"data{suffix}").write_bytes(data)
    read = f'read --if "{data_set.driver}" data{next(iter(data_set.parts))}'
    command = f"gdal vector pipeline ! {read} ! write --of stream streamed_dataset"
    path = folder / "pipeline.gdalg.json"
    path.write_text(json.dumps({"type": "gdal_streamed_alg", "command_line": command}))
    return str(path)


def _with_driver(driver: str, path: Path) -> str:
    """The GPKG driver splits what follows its name at colons, unless that is in quotation marks.
    The others take it all, and would take the marks too."""
    if driver != "GPKG":
        return f"{driver}:{path}"
    escaped = str(path).replace("\\", "\\\\").replace('"', '\\"')
    return f'{driver}:"{escaped}"'


@contextmanager
def _gdal(purpose: str) -> Iterator[tuple[Any, Path]]:
    try:
        pyogrio = require("pyogrio", "gis", purpose)
    except InputError as error:  # it may be installed, but too large to load
        raise_unless_the_inputs_fault(error)
        raise
    from shapely.errors import ShapelyError

    with tempfile.TemporaryDirectory() as folder, libraries_hushed():
        try:
            yield pyogrio, Path(folder)
        except InputError:
            raise
        except (RuntimeError, ValueError, ShapelyError, sqlite3.Error) as error:
            raise_unless_the_inputs_fault(error)
            raise InputError(f"GDAL cannot read it: {str(error).replace(folder, '')}") from None


def _inspect(path: Path) -> tuple[str, set[str]]:
    """The driver for a database, and the layers that may have curves."""
    with closing(sqlite3.connect(path)) as database:
        tables = dict(database.execute("SELECT name, sql FROM sqlite_master WHERE type = 'table'"))
        for name, sql in tables.items():
            start = re.match(r"""CREATE VIRTUAL TABLE ("[^"]*"|'[^']*'|\w+)?\s*""", str(sql), re.I)
            if start and not _OWN_TABLES.match(sql, start.end()):
                raise InputError(f"its table {quoted(name)} is virtual, and may read other files")
        if "gpkg_geometry_columns" not in tables:
            if "geometry_columns" in tables:
                return "SQLite", set()
            raise InputError("it is a database, but not a GeoPackage with geometries")
        kinds = [
            *database.execute("SELECT table_name, geometry_type_name FROM gpkg_geometry_columns")
        ]
        if "gpkg_extensions" in tables:
            kinds += database.execute("SELECT table_name, extension_name FROM gpkg_extensions")
    return "GPKG", {name for name, kind in kinds if _CURVED.search(str(kind))}


def _choose(
    pyogrio: Any, sources: Mapping[str, _GdalLayer], kind: str, part: str | None
) -> tuple[_GdalLayer, str | None]:
    stems = [name.rpartition("/")[2] for name in sources]
    short = {
        stem: name for stem, name in zip(stems, sources, strict=True) if stems.count(stem) == 1
    }
    layer, feature = layer_and_feature(part, [*sources, *short])
    if layer is not None:
        return sources[layer if layer in sources else short[layer]], feature
    names = list(sources)
    if len(names) > 1:
        names = [name for name in names if _holds(pyogrio, sources[name], kind)] or names
    if not names:
        raise InputError("it has no layer with geometries")
    if len(names) > 1:
        advice = f"it has the layers {listed(names)}; choose one as FILE:NAME"
        if part is not None:
            advice = f"{unknown('layer', part, sources)} (a feature needs FILE:LAYER:FEATURE)"
        raise InputError(advice)
    return sources[names[0]], feature


def _holds(pyogrio: Any, source: _GdalLayer, kind: str) -> bool:
    """A layer that declares no one kind of geometry is looked into."""
    import shapely

    if not (kind and source.kind.startswith(("Unknown", "GeometryCollection"))):
        return kind in source.kind
    blobs = pyogrio.raw.read(source.path, layer=source.layer, columns=[], max_features=MAX_SITES)[2]
    parts = shapely.get_parts(shapely.from_wkb(blobs, on_invalid="fix"))
    return bool((shapely.get_dimensions(parts) == (2 if kind == "Polygon" else 0)).any())


def _read(pyogrio: Any, source: _GdalLayer, encoding: str | None) -> list[Feature]:
    import shapely

    is_bytewise = encoding or source.is_bytewise
    options = {"layer": source.layer, "encoding": "ISO-8859-1" if is_bytewise else None}
    info = pyogrio.read_info(source.path, force_feature_count=True, **options)
    if info["features"] > MAX_SITES:
        raise LimitError(f"it has more features than the limit of {MAX_SITES:,}")
    first, *others = _batches(list(info["fields"]), info["features"])
    meta, ids, blobs, arrays = pyogrio.raw.read(
        source.path, columns=first, force_2d=True, return_fids=True, **options
    )
    if blobs is None:
        raise InputError("it has no geometries")
    if source.has_curves:
        notice("its layer has curves, which became polygons with a side to every 4° of arc")
    labels = list(map(str, meta["fields"]))
    columns = [array.tolist() for array in arrays]
    for batch in others:
        own, *_, arrays = pyogrio.raw.read(
            source.path, columns=batch, read_geometry=False, **options
        )
        labels += map(str, own["fields"])
        columns += (array.tolist() for array in arrays)
    if is_bytewise or (not source.states_encoding and meta["encoding"] == "ISO-8859-1"):
        labels, *columns = decode_fields([labels, *columns], encoding)
    rows = zip(ids.tolist(), shapely.from_wkb(blobs, on_invalid="fix"), *columns, strict=True)
    return [
        Feature(f"feature {number}", shape, dict(zip(labels, row, strict=True)), fid, meta["crs"])
        for number, (fid, shape, *row) in enumerate(rows, 1)
    ]


def _batches(fields: list[str], features: int) -> list[list[str] | None]:
    """The columns to read in each call. None stands for all."""
    if len(fields) * features <= _CELLS_AT_ONCE:
        return [None]
    size = max(_CELLS_AT_ONCE // features, 1)
    return [fields[start : start + size] for start in range(0, len(fields), size)]
