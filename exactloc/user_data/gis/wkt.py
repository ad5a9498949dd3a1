"""Well-known text, in a file or in a table's cells, with every number kept as it is written."""

import re
from typing import Any

from exactloc.errors import InputError, LimitError, quoted
from exactloc.geometry.sets.region import MAX_VERTICES, too_many_vertices
from exactloc.json_format.text import MAX_DEPTH

_CURVED = "CIRCULARSTRING|COMPOUNDCURVE|CURVEPOLYGON|MULTICURVE|MULTISURFACE"
_SRID = r"SRID=(-?[0-9]{1,9});"
_START = re.compile(
    rf"\s*(?:{_SRID})?\s*((?:MULTI)?(?:POLYGON|POINT|LINESTRING)|GEOMETRYCOLLECTION|{_CURVED})"
    r"\s*(Z|M|ZM)?\s*(\(|EMPTY)",
    re.IGNORECASE,
)
_POINT = re.compile(r"POINT ?\((-?[0-9.]+) (-?[0-9.]+)\)")
_NUMBER = re.compile(r"(?<![A-Za-z])(?:[-+.0-9][^\s,()]*|nan|inf(?:inity)?)", re.IGNORECASE)
_NEXT = re.compile(r"(?<=\))\s*(?=[A-Za-z])")


def is_wkt(text: str) -> bool:
    return _START.match(text) is not None


def is_wkt_area(text: str) -> bool:
    start = _START.match(text)
    return start is not None and not re.search("(?i)POINT|STRING", start[2])


def wkt_geometry(cell: str) -> Any:
    if point := _POINT.fullmatch(cell):
        return {"type": "Point", "coordinates": list(point.groups())}
    document = wkt_document(cell)
    if len(document["features"]) > 1:
        raise InputError("it has several geometries, and should have one")
    return document["features"][0] | {"crs": document["crs"]}


def wkt_document(text: str) -> Any:
    """One geometry, or several in a row, in the shape of GeoJSON.

    GEOS would round each number to a double. So it parses the text with each number replaced by
    its index in a list, and the numbers are put back afterwards as they were written.
    """
    import shapely

    if (
        text.count(",") >= MAX_VERTICES
        or len(text.split(None, 6 * MAX_VERTICES)) > 6 * MAX_VERTICES
    ):
        raise too_many_vertices()
    capitals = text.upper()
    if capitals.count("COLLECTION") > MAX_DEPTH:
        raise LimitError(f"it has more than the limit of {MAX_DEPTH} geometry collections")
    if curved := next((kind for kind in _CURVED.split("|") if kind in capitals), None):
        raise InputError(
            f"a {curved} may have curves, and only straight sides are read; "
            "convert it to polygons first, as `ogr2ogr -nlt CONVERT_TO_LINEAR` does"
        )
    codes = set(map(int, re.findall(_SRID, capitals)))
    if len(codes) > 1:
        raise InputError(f"its geometries are in different systems, {quoted(sorted(codes))}")
    indices: dict[str, int] = {}
    coded = _NUMBER.sub(
        lambda m: str(indices.setdefault(m[0], len(indices))),
        re.sub(_SRID, "", text, flags=re.IGNORECASE) if codes else text,
    )
    numerals = list(indices)

    def restored(value: Any) -> Any:
        if isinstance(value, dict):
            return {key: item if key == "type" else restored(item) for key, item in value.items()}
        if isinstance(value, list | tuple):
            return list(map(restored, value))
        return numerals[int(value)]

    geometries = []
    for part in _NEXT.split(coded.strip()):
        geometry = shapely.from_wkt(part, on_invalid="fix")  # which closes an open ring
        if geometry is None:
            raise InputError("it is not valid WKT: check its brackets, commas and coordinates")
        geometries.append(restored(shapely.force_2d(geometry).__geo_interface__))
    crs = next((f"EPSG:{code}" for code in codes if code > 0), None)  # 0 and -1 mean none
    return {"type": "FeatureCollection", "features": geometries, "crs": crs}
