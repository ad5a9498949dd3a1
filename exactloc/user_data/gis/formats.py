"""WKT, TSPLIB, shapefiles and GeoPackages."""

import io
import re
import tempfile
import warnings
import zipfile
import zlib
from pathlib import Path, PurePosixPath
from typing import Any

from exactloc.errors import InputError, LimitError, quoted, unknown, within
from exactloc.exact.reading import rational, whole
from exactloc.extras import require
from exactloc.files import SHAPEFILE_PARTS, FilePath
from exactloc.geometry.primitives import Point
from exactloc.geometry.region import MAX_VERTICES, too_many_vertices
from exactloc.json_format.text import MAX_DEPTH
from exactloc.model.problem import MAX_SITES
from exactloc.user_data.layer import Axes, Layer

WKT_START = re.compile(
    r"\s*(?:SRID=([0-9]+);)?\s*(?=(MULTI)?(POLYGON|POINT|LINESTRING)|GEOMETRYCOLLECTION)"
    r"(?=[A-Z]+\s*(Z|M|ZM)?\s*(\(|EMPTY))",
    re.IGNORECASE,
)
_WKT_NUMBER = re.compile(r"(?<![A-Za-z])(?:[-+.0-9][^\s,()]*|nan|inf(?:inity)?)", re.IGNORECASE)
_WKT_NEXT = re.compile(r"(?<=\))\s*(?=[A-Za-z])")


def wkt_document(text: str) -> Any:
    """One geometry, or several in a row, in the shape of GeoJSON.

    GEOS would round each number to a double. So it parses the text with each number replaced by
    its index in a list, and the numbers are put back afterwards as they were written.
    """
    import shapely

    start = WKT_START.match(text)
    assert start
    if (
        text.count(",") >= MAX_VERTICES
        or len(text.split(None, 6 * MAX_VERTICES)) > 6 * MAX_VERTICES
    ):
        raise too_many_vertices()
    if text.upper().count("COLLECTION") > MAX_DEPTH:
        raise LimitError(f"it has more than the limit of {MAX_DEPTH} geometry collections")
    indices: dict[str, int] = {}
    coded = _WKT_NUMBER.sub(
        lambda m: str(indices.setdefault(m[0], len(indices))), text[start.end() :]
    )
    numerals = list(indices)

    def restored(value: Any) -> Any:
        if isinstance(value, dict):
            return {key: item if key == "type" else restored(item) for key, item in value.items()}
        return (
            list(map(restored, value)) if isinstance(value, list | tuple) else numerals[int(value)]
        )

    geometries = []
    for part in _WKT_NEXT.split(coded):
        geometry = shapely.from_wkt(part, on_invalid="fix")  # which closes an open ring
        if geometry is None:
            raise InputError("it is not valid WKT: check its brackets, commas and coordinates")
        geometries.append(restored(shapely.force_2d(geometry).__geo_interface__))
    crs = f"EPSG:{start[1]}" if start[1] else None
    return {"type": "GeometryCollection", "geometries": geometries, "crs": crs}


def is_tsplib(text: str) -> bool:
    return bool(re.search(r"^\s*(NODE_COORD_SECTION|EDGE_WEIGHT_TYPE\s*:)", text[:100_000], re.M))


def tsplib_layer(text: str) -> Layer:
    """The nodes of a TSPLIB file. Those of type GEO are latitude and longitude, as DDD.MM."""
    head, found, body = text.partition("NODE_COORD_SECTION")
    if not found:
        raise InputError("this TSPLIB file has no NODE_COORD_SECTION, so no coordinates")
    if body.count("\n") > 3 * MAX_SITES:
        raise LimitError(f"it has more nodes than the limit of {MAX_SITES:,}")
    facts = {key: value.strip() for key, value in re.findall(r"^\s*(\w+)\s*:(.*)$", head, re.M)}
    is_geographic = facts.get("EDGE_WEIGHT_TYPE") == "GEO"
    layer, lines = Layer(Axes.LONLAT if is_geographic else Axes.PLANAR), body.splitlines()
    if whole(facts.get("DIMENSION", 0)) > MAX_SITES:
        raise LimitError(f"it has more nodes than the limit of {MAX_SITES:,}")
    for line, content in enumerate(lines[1:], head.count("\n") + 2):
        if re.fullmatch(r"\s*(EOF|\w+_SECTION)\s*", content):
            break
        if cells := content.split():
            with within(f"line {line}"):
                if len(cells) != 3:
                    raise InputError(f"expected a node's number, x and y, not {quoted(content)}")
                x, y = map(rational, cells[1:])
            if is_geographic:
                y, x = (int(value) + (value - int(value)) * 100 / 60 for value in (x, y))
            layer.points.append(Point(x, y))
    if (stated := whole(facts.get("DIMENSION", len(layer.points)))) != len(layer.points):
        raise InputError(f"its DIMENSION is {stated:,}, but it has {len(layer.points):,} nodes")
    return layer


def zipped_shapefiles(data: bytes, kind: str, layer: str | None) -> Any:
    """Only the shapefiles' own parts are unpacked, side by side in one temporary folder."""
    with tempfile.TemporaryDirectory() as folder, zipfile.ZipFile(io.BytesIO(data)) as archive:
        for entry in archive.namelist():
            name = PurePosixPath(entry.replace("\\", "/")).name
            if name.lower().endswith((".shp", *SHAPEFILE_PARTS)) and not name.startswith("."):
                try:
                    (Path(folder) / name).write_bytes(archive.read(entry))
                except (zipfile.BadZipFile, RuntimeError, OSError, zlib.error) as error:
                    raise InputError(f"{quoted(entry)} cannot be unpacked: {error}") from None
        return gis_document(folder, kind, layer)


def gis_document(path: FilePath, kind: str, layer: str | None) -> Any:
    """A shapefile or a GeoPackage, in the shape of GeoJSON. `kind` is "Point" or "Polygon"."""
    pyogrio = require("pyogrio", "gis", "a shapefile or a GeoPackage")
    import shapely

    source = str(Path(path).resolve())
    try:
        with warnings.catch_warnings(action="ignore"):
            layers = [
                (str(name), str(shape)) for name, shape in pyogrio.list_layers(source) if shape
            ]
            names = [name for name, shape in layers if kind in shape] or [
                name for name, _ in layers
            ]
            if layer is not None:
                if layer not in dict(layers):
                    raise unknown("layer", layer, dict(layers))
                names = [layer]
            if len(names) != 1:
                raise InputError(f"it has the layers {quoted(names)}; choose one as FILE:NAME")
            if pyogrio.read_info(source, layer=names[0])["features"] > MAX_SITES:
                raise LimitError(f"it has more features than the limit of {MAX_SITES:,}")
            meta, _, blobs, columns = pyogrio.raw.read(source, layer=names[0], force_2d=True)
        shapes = shapely.from_wkb(blobs, on_invalid="fix")
    except (RuntimeError, ValueError, shapely.errors.ShapelyError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(f"GDAL cannot read it: {error}") from None
    if kind == "Polygon" and shapely.get_num_coordinates(shapes).sum() > MAX_VERTICES:
        raise too_many_vertices()
    labels, values = list(map(str, meta["fields"])), [column.tolist() for column in columns]
    features = [
        {"type": "Feature", "geometry": shape, "properties": dict(zip(labels, row, strict=True))}
        for shape, *row in zip(shapes, *values, strict=True)
    ]
    return {"type": "FeatureCollection", "features": features, "crs": meta["crs"]}
