"""OpenStreetMap's elements, as Overpass gives them, as records that each have one place."""

from collections.abc import Iterator, Mapping
from typing import Any, TypeAlias

from exactloc.errors import InputError, notice, within
from exactloc.exact.reading import rational
from exactloc.geometry.kernel.primitives import Box, Point, Vertex

_Key: TypeAlias = tuple[str, str]
"""An element's type and its id."""


def has_ways(document: Any) -> bool:
    """Nodes alone are plain records."""
    elements = document.get("elements") if isinstance(document, Mapping) else None
    if not (isinstance(elements, list) and all(isinstance(each, Mapping) for each in elements)):
        return False
    return any(each.get("type") in ("way", "relation") for each in elements)


def overpass_records(document: Mapping[str, Any], *, polygons: bool) -> list[dict[str, Any]]:
    """An element with no tags, that is listed as a part of another, is no place of its own."""
    if polygons:
        raise InputError("Overpass's ways and relations are read only as sites; export GeoJSON")
    elements = document["elements"]
    by_key = {_key(element): element for element in elements}
    parts = {key for element in elements for key in _parts(element)}
    places = [each for each in elements if each.get("tags") or _key(each) not in parts]
    if len(places) < len(elements):
        notice(f"{len(elements) - len(places):,} of its elements only give others their shape")
    notice("its ways and relations stand at their centres, which are the middles of their boxes")
    records = []
    for element in places:
        with within(" ".join(_key(element))):
            corners = list(_corners(element, by_key, depth=2))
        record = {key: element.get(key) for key in ("type", "id")} | {"lon": None, "lat": None}
        if corners:
            left, bottom, right, top = Box.around(corners)
            record |= {"lon": (left + right) / 2, "lat": (bottom + top) / 2}
        records.append(record | {"tags": element.get("tags", {})})
    return records


def _key(element: Mapping[str, Any]) -> _Key:
    return str(element.get("type")), str(element.get("id"))


def _parts(element: Mapping[str, Any]) -> list[_Key]:
    match element:
        case {"nodes": list(nodes)}:
            return [("node", str(node)) for node in nodes]
        case {"members": list(members)}:
            members = [member for member in members if isinstance(member, Mapping)]
            return [(str(member.get("type")), str(member.get("ref"))) for member in members]
    return []


def _corners(element: Any, by_key: Mapping[_Key, Any], depth: int) -> Iterator[Vertex]:
    """Points whose box is the element's. There are none unless all its parts are in the file."""
    match element:
        case {"lon": lon, "lat": lat} | {"center": {"lon": lon, "lat": lat}}:
            yield Point(rational(lon), rational(lat))
        case {"bounds": {"minlon": left, "minlat": bottom, "maxlon": right, "maxlat": top}}:
            yield Point(rational(left), rational(bottom))
            yield Point(rational(right), rational(top))
        case Mapping() if depth:
            parts = [list(_corners(by_key.get(key), by_key, depth - 1)) for key in _parts(element)]
            if all(parts):
                yield from (corner for part in parts for corner in part)
