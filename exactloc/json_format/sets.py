"""Numbers, points and sets as answer files spell them."""

from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from gmpy2 import mpq

from exactloc.errors import InputError, quoted, within
from exactloc.exact.interval import Interval
from exactloc.exact.reading import MAX_ANSWER_DIGITS, number, rational, whole
from exactloc.exact.surd import Number
from exactloc.geometry.form import Form
from exactloc.geometry.parts import Area, Band, Part, Segment
from exactloc.geometry.pointset import PointSet
from exactloc.geometry.primitives import Location, as_list, as_point
from exactloc.geometry.rings import Polygon
from exactloc.json_format.text import fields

T = TypeVar("T")


def spelled(values: Iterable[Number]) -> list[str]:
    return [str(value) for value in values]


def encode_rings(rings: Polygon) -> Any:
    return [[spelled(vertex) for vertex in ring] for ring in rings]


def encode_interval(values: Interval) -> dict[str, Any]:
    return {"from": str(values.low), "to": str(values.high), "closed": list(values.closed)}


def encode_part(part: Part) -> Any:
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
    return {
        "points": [encode_part(point) for point in locations.points],
        "segments": [encode_part(segment) for segment in locations.segments],
        "areas": [encode_part(area) for area in locations.areas],
    }


def each(values: Any, noun: str, decode: Callable[[Any], T]) -> tuple[T, ...]:
    """A JSON list, decoded item by item. An error says which item is at fault."""
    decoded = []
    for index, value in enumerate(as_list(values, f"a list with an entry for each {noun}")):
        with within(f"{noun} {index + 1}"):
            decoded.append(decode(value))
    return tuple(decoded)


def long_rational(value: Any) -> mpq:
    return rational(value, MAX_ANSWER_DIGITS)


def coefficients(values: Any, count: int) -> tuple[mpq, ...]:
    numbers = each(values, "coefficient", long_rational)
    if len(numbers) != count:
        raise InputError(f"expected {count} coefficients, not {len(numbers)}")
    return numbers


def decode_point(value: Any) -> Location:
    return as_point(value, number)


def decode_closed(document: Any) -> tuple[bool, bool]:
    match document.get("closed", [True, True]):
        case [bool(start), bool(end)]:
            return start, end
        case other:
            raise InputError(f'"closed" must be two of true and false, not {quoted(other)}')


def decode_interval(document: Any) -> Interval:
    fields(document, ["from", "to"], None)
    return Interval(number(document["from"]), number(document["to"]), decode_closed(document))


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
    if isinstance(value, dict):
        return (
            Area(decode_rings(fields(value, ["rings"])["rings"]))
            if "rings" in value
            else decode_segment(value)
        )
    return decode_point(value)


def decode_set(document: Any) -> PointSet:
    """The set just as it is written, canonical or not."""
    fields(document, [], ["points", "segments", "areas"])
    return PointSet(
        each(document.get("points", []), "point", decode_point),
        each(document.get("segments", []), "segment", decode_segment),
        each(document.get("areas", []), "area", decode_area),
    )
