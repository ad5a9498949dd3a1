"""KML's placemarks as features, and its folders as layers. Nothing that it links to is opened."""

import re
from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element, ParseError

from exactloc.errors import (
    InputError,
    LimitError,
    notice,
    quoted,
    raise_unless_the_inputs_fault,
    within,
)
from exactloc.json_format.text import MAX_DEPTH, MAX_VALUES
from exactloc.user_data.gis.choosing import layer_and_feature
from exactloc.user_data.gis.features import Feature

_POINT_OR_TEXT = re.compile(
    r"<(?:(?P<point>(?:[\w.-]{1,99}:)?Point[\s/>])|!--.*?(?:-->|\Z)|!\[CDATA\[.*?(?:]]>|\Z))",
    re.DOTALL,
)


def count_kml_points(text: str) -> int:
    """Without the tree, which takes ten times the file's size and most of the time to read it."""
    return sum(match["point"] is not None for match in _POINT_OR_TEXT.finditer(text))


def kml_features(text: str, part: str | None) -> tuple[list[Feature], str | None]:
    """The features of the folder that `part` names, or all; and the feature that it names."""
    root = _parsed(text)
    if root.find(".//NetworkLink") is not None:
        notice("its network links were not followed")
    folders: dict[str, list[Element]] = {}
    for element in root.iter():
        if element.tag not in ("Folder", "Document"):
            continue
        if name := element.findtext("name", "").strip():
            folders.setdefault(name, []).append(element)
    folder, feature = layer_and_feature(part, folders)
    within_folder = {id(p) for f in folders.get(folder or "", [root]) for p in f.iter("Placemark")}
    features = [
        _feature(placemark, f"placemark {number}")
        for number, placemark in enumerate(root.iter("Placemark"), 1)
        if id(placemark) in within_folder
    ]
    return features, feature


def _parsed(text: str) -> Element:
    """The tree, without the namespaces that differ between KML's versions."""
    from defusedxml import DefusedXmlException
    from defusedxml.ElementTree import fromstring

    if text.count("<") > MAX_VALUES:
        raise LimitError(f"it has more than the limit of {MAX_VALUES:,} XML tags")
    try:
        root: Element = fromstring(text.lstrip())
    except DefusedXmlException:
        raise InputError("it defines XML entities, which are not read") from None
    except (ParseError, ValueError) as error:
        raise_unless_the_inputs_fault(error)
        raise InputError(f"it is not valid XML: {error}") from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    if root.tag not in ("kml", "Document", "Folder", "Placemark"):
        raise InputError(
            f"it is XML, but {quoted(root.tag)} and not KML; save it as GeoJSON or CSV"
        )
    return root


def _feature(placemark: Element, place: str) -> Feature:
    properties = {}
    for tag in ("name", "description"):
        if text := placemark.findtext(tag):
            properties[tag] = text.strip()
    for data in placemark.iterfind("ExtendedData//*[@name]"):
        label = data.get("name", "")
        value = data.findtext("value", "") if data.tag == "Data" else data.text or ""
        properties[label] = properties.get(label) or value.strip()
    with within(place):
        geometries = list(_geometries(placemark, 0))
    geometry = {"type": "GeometryCollection", "geometries": geometries}
    has_address = any(placemark.find(tag) is not None for tag in ("address", "AddressDetails"))
    return Feature(
        place,
        geometry,
        properties,
        placemark.get("id"),
        lack="an address but no coordinates" if has_address else "no coordinates",
        has_great_circles=_is_tessellated(placemark),
    )


def _is_tessellated(placemark: Element) -> bool:
    """Its lines then follow great circles (KML 2.2, 6.3.2). A polygon's sides never do."""
    return any((flag.text or "").strip() in ("1", "true") for flag in placemark.iter("tessellate"))


def _geometries(parent: Element, depth: int) -> Iterator[dict[str, Any]]:
    if depth > MAX_DEPTH:
        raise LimitError(f"its geometries are nested more deeply than the limit of {MAX_DEPTH}")
    for element in parent:
        if element.tag in ("MultiGeometry", "MultiTrack"):
            yield from _geometries(element, depth + 1)
        elif element.tag == "Point":
            yield {"type": "Point", "coordinates": _only_position(element)}
        elif element.tag == "Polygon":
            yield {"type": "Polygon", "coordinates": _rings(element)}
        elif element.tag == "LineString":
            yield {"type": "LineString", "coordinates": _unchecked_positions(element)}
        elif element.tag == "LinearRing":
            line = _unchecked_positions(element)
            yield {"type": "LineString", "coordinates": line + line[:1]}
        elif element.tag == "Track":
            line = [(position.text or "").split() for position in element.iter("coord")]
            yield {"type": "LineString", "coordinates": line}


def _only_position(point: Element) -> list[str]:
    positions = _positions(point)
    if len(positions) != 1:
        found = quoted(point.findtext("coordinates", "").strip())
        raise InputError(f"expected a point's longitude,latitude, not {found}")
    return positions[0]


def _rings(polygon: Element) -> list[list[list[str]]]:
    outer = polygon.findall("outerBoundaryIs/LinearRing")
    holes = polygon.findall("innerBoundaryIs/LinearRing")
    if len(outer) != 1:
        raise InputError(f"a polygon has {len(outer)} outer rings, and should have one")
    return list(map(_positions, outer + holes))


def _unchecked_positions(element: Element) -> list[list[str]]:
    """Spaces part the positions and commas the numbers, though people put spaces after those."""
    text = " ".join(element.findtext("coordinates", "").split())
    return [position.split(",") for position in re.sub(" ?, ?", ",", text).split()]


def _positions(element: Element) -> list[list[str]]:
    positions = _unchecked_positions(element)
    for position in positions:
        if len(position) not in (2, 3):
            raise InputError(f"expected longitude,latitude, not {quoted(','.join(position))}")
    return positions
