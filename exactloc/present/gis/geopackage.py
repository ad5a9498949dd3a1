"""A FeatureCollection as a GeoPackage, which GDAL writes."""

import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from exactloc.errors import libraries_hushed
from exactloc.extras import require

_LAYERS = {
    0: ("points", "MultiPoint"),
    1: ("lines", "MultiLineString"),
    2: ("areas", "MultiPolygon"),
}
_LARGEST_INTEGER = 2**63 - 1


def require_gdal() -> Any:
    return require("pyogrio.raw", "gis", "writing a GeoPackage")


def geopackage(collection: dict[str, Any]) -> bytes:
    """A layer has one kind of geometry, so there is one for each `set` and kind."""
    layers: dict[tuple[str, int], list[tuple[Any, dict[str, Any]]]] = {}
    for feature in collection["features"]:
        shape, properties = shapely.geometry.shape(feature["geometry"]), feature["properties"]
        key = properties["set"], int(shapely.get_dimensions(shape))
        layers.setdefault(key, []).append((shape, properties))
    with tempfile.TemporaryDirectory() as folder, libraries_hushed():
        path = Path(folder, "answer.gpkg")
        for (name, dimension), rows in layers.items():
            kind, geometry_type = _LAYERS[dimension]
            _write_layer(path, f"{name}_{kind}", geometry_type, rows)
        return path.read_bytes()


def _write_layer(
    path: Path, name: str, geometry_type: str, rows: Sequence[tuple[Any, dict[str, Any]]]
) -> None:
    keys = list(dict.fromkeys(key for _, properties in rows for key in properties))
    columns = [[properties.get(key) for _, properties in rows] for key in keys]
    require_gdal().write(
        str(path),
        shapely.to_wkb(np.array([shape for shape, _ in rows])),
        list(map(_as_array, columns)),
        _told_apart(keys),
        field_mask=[np.array([value is None for value in column]) for column in columns],
        layer=name,
        driver="GPKG",
        geometry_type=geometry_type,
        promote_to_multi=True,
        crs="EPSG:4326" if "exact_crs" in keys else None,
    )


def _as_array(column: Sequence[Any]) -> Any:
    given = [value for value in column if value is not None]
    if not given or any(isinstance(value, str) for value in given):
        return np.array([None if value is None else str(value) for value in column], object)
    if all(isinstance(value, bool) for value in given):
        return np.array([bool(value) for value in column])
    if all(isinstance(value, int) and abs(value) <= _LARGEST_INTEGER for value in given):
        return np.array([value or 0 for value in column], np.int64)
    return np.array([value or 0 for value in column], float)


def _told_apart(keys: Sequence[str]) -> list[str]:
    """SQLite takes no notice of case, and a layer has two columns of its own."""
    names, taken = [], {"fid", "geom"}
    for key in keys:
        name = key
        while name.lower() in taken:
            name += "_"
        names.append(name)
        taken.add(name.lower())
    return names
