"""Sets as answer files spell them."""

from typing import Any

from exactloc.errors import InputError
from exactloc.exact.interval import Interval
from exactloc.exact.reading import number, whole
from exactloc.geometry.conic.curves import Arc, CurvedArea
from exactloc.geometry.kernel.form import Form
from exactloc.geometry.kernel.primitives import as_point
from exactloc.geometry.kernel.rings import Polygon
from exactloc.geometry.parts.kinds import AnyPart, Area, Band, Part, Segment
from exactloc.geometry.sets.pointset import PointSet
from exactloc.json_format.curves import decode_arc, decode_curved_area, encode_curved
from exactloc.json_format.numbers import (
    coefficients,
    decode_closed,
    decode_point,
    each,
    long_rational,
    refuse_higher_roots,
    spelled,
)
from exactloc.json_format.text import fields

_PLAIN_KEYS = ("points", "segments", "areas")
SET_KEYS = (*_PLAIN_KEYS, "arcs", "curved_areas")


def encode_rings(rings: Polygon) -> Any:
    return [[spelled(vertex) for vertex in ring] for ring in rings]


def encode_interval(values: Interval) -> dict[str, Any]:
    return {"from": str(values.low), "to": str(values.high), "closed": list(values.closed)}


def encode_part(part: AnyPart) -> Any:
    if isinstance(part, Arc | CurvedArea):
        return encode_curved(part)
    if isinstance(part, Segment):
        return {"from": spelled(part.start), "to": spelled(part.end), "closed": list(part.closed)}
    if not isinstance(part, Area):
        return spelled(part)
    document = {"rings": encode_rings(part.rings)}
    if part.band:
        criterion, form, values = part.band
        document["band"] = {
            "criterion": criterion,
            **encode_interval(values),
            "form": spelled(form),
        }
    return document


def encode_set(locations: PointSet) -> Any:
    """The keys for curves, which version 1 lacks, are left out where there are none."""
    parts = {key: getattr(locations, key) for key in SET_KEYS}
    return {k: list(map(encode_part, own)) for k, own in parts.items() if own or k in _PLAIN_KEYS}


def decode_interval(document: Any) -> Interval:
    fields(document, ["from", "to"], None)
    low, high = number(document["from"]), number(document["to"])
    refuse_higher_roots([low, high])
    return Interval(low, high, decode_closed(document))


def decode_rings(value: Any) -> Polygon:
    rings = each(value, "ring", lambda r: each(r, "vertex", lambda v: as_point(v, long_rational)))
    if not rings or any(len(ring) < 3 for ring in rings):
        raise InputError("an area needs at least one ring, and a ring three vertices")
    return rings


def decode_segment(document: Any) -> Segment:
    fields(document, ["from", "to"], ["closed"])
    ends = decode_point(document["from"]), decode_point(document["to"])
    return Segment(*ends, decode_closed(document))


def decode_area(document: Any) -> Area:
    rings = decode_rings(fields(document, ["rings"], ["band"])["rings"])
    if document.get("band") is None:
        return Area(rings)
    band = fields(document["band"], ["criterion", "from", "to", "form"], ["closed"])
    form = Form(*coefficients(band["form"], 4))
    return Area(rings, Band(whole(band["criterion"]), form, decode_interval(band)))


def decode_part(value: Any) -> Part:
    """A point, a segment or a whole polygon."""
    if not isinstance(value, dict):
        return decode_point(value)
    if "rings" in value:
        return Area(decode_rings(fields(value, ["rings"])["rings"]))
    return decode_segment(value)


def decode_set(document: Any) -> PointSet:
    """The set just as it is written, canonical or not."""
    fields(document, [], SET_KEYS)
    return PointSet(
        each(document.get("points", []), "point", decode_point),
        each(document.get("segments", []), "segment", decode_segment),
        each(document.get("areas", []), "area", decode_area),
        each(document.get("arcs", []), "arc", decode_arc),
        each(document.get("curved_areas", []), "curved area", decode_curved_area),
    )
