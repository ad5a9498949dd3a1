"""A geometry in one cell: well-known text or binary, GeoJSON, or an object that offers that."""

import re
from typing import Any

from exactloc.errors import InputError, LimitError, quoted, raise_unless_the_inputs_fault
from exactloc.json_format.text import MAX_DEPTH, parse
from exactloc.user_data.gis.features import is_geojson
from exactloc.user_data.gis.wkt import is_wkt, is_wkt_area, wkt_geometry

_HEX = re.compile(
    r"\s*(?:\\x|0x)?((?:01[0-9a-f]{2}0[0-9a-f]00[02468ace]0|00[02468ace]0000[0-9a-f]{3})"
    r"[0-9a-f]{32,})\s*",
    re.IGNORECASE,
)
"""The order of the bytes, the type with PostGIS's flags, and at least one point."""
_JSON = re.compile(r"""\s*[{](?=.*["']type["'])(?=.*["'](coordinates|geometries)["'])""", re.DOTALL)
_COLLECTION = {
    0: re.compile(rb"\0[\0\x20\x40\x60\x80\xa0\xc0\xe0]\0(\0\x07|\x03\xef|\x07\xd7|\x0b\xbf)"),
    1: re.compile(rb"\x01(\x07\0|\xef\x03|\xd7\x07|\xbf\x0b)\0[\0\x20\x40\x60\x80\xa0\xc0\xe0]"),
}
"""How one starts, by the order of the bytes."""


def is_geometry(cell: Any) -> bool:
    if isinstance(cell, str):
        return is_wkt(cell) or is_encoded(cell)
    return is_encoded(cell) or is_geojson(cell)


def is_encoded(cell: object) -> bool:
    """Whether it is well-known binary, or GeoJSON as text."""
    if isinstance(cell, bytes):
        cell = cell[:30].hex()
    return isinstance(cell, str) and len(cell) > 30 and bool(_HEX.match(cell) or _JSON.match(cell))


def is_area(cell: Any) -> bool:
    if isinstance(cell, str) and not is_encoded(cell):
        return is_wkt_area(cell)
    if not is_geometry(cell):
        return False
    geometry = read_geometry(cell)
    return "Point" not in getattr(geometry, "__geo_interface__", geometry)["type"]


def read_geometry(cell: object) -> Any:
    if not is_geometry(cell):
        raise InputError(f"{quoted(cell)} is not a geometry")
    if isinstance(cell, bytes):
        return _from_wkb(cell)
    if not isinstance(cell, str):
        return cell
    if is_wkt(cell):
        return wkt_geometry(cell)
    if _JSON.match(cell):
        return _from_json(cell)
    digits = _HEX.fullmatch(cell)
    if not digits or len(digits[1]) % 2:
        raise InputError("it is not whole well-known binary; a spreadsheet may have cut it short")
    return _from_wkb(bytes.fromhex(digits[1]))


def _from_json(text: str) -> Any:
    """pandas writes a column of GeoJSON as Python prints it."""
    if '"' not in text:
        text = text.translate(str.maketrans("'()", '"[]')).replace(",]", "]")
    geometry = parse(text)
    if not is_geojson(geometry):
        raise InputError(f"{quoted(text)} is not a geometry")
    return geometry


def _from_wkb(data: bytes) -> Any:
    import shapely

    if len(_COLLECTION[data[0]].findall(data)) > MAX_DEPTH:  # GEOS would overflow its stack
        raise LimitError(f"it has more than the limit of {MAX_DEPTH} geometry collections")
    try:
        shape = shapely.from_wkb(data, on_invalid="fix")  # which closes an open ring
    except NotImplementedError as error:
        raise_unless_the_inputs_fault(error)
        raise InputError("it has curves, and only straight sides are read") from None
    if shape is None:
        raise InputError("it is not valid well-known binary")
    code = shapely.get_srid(shape)
    return {**shape.__geo_interface__, "crs": f"EPSG:{code}" if code > 0 else None}
