"""The problem file, formats "exactloc-problem-1" to "exactloc-problem-3"."""

from collections.abc import Callable, Iterable
from decimal import Decimal
from typing import Any, TypeAlias

from gmpy2 import mpq

from exactloc.errors import InputError, quoted, within
from exactloc.exact.reading import MAX_DIGITS, rational
from exactloc.geometry.kernel.primitives import Vertex
from exactloc.geometry.kernel.rings import Polygon
from exactloc.geometry.planar.overlay import combine
from exactloc.geometry.sets.region import Region
from exactloc.geometry.sets.shape import Shape
from exactloc.json_format.numbers import each
from exactloc.json_format.text import fields
from exactloc.model.criteria import Criterion
from exactloc.model.land_use import ForbiddenZone
from exactloc.model.problem import Problem, annotated
from exactloc.model.projection import Projection, crs_of
from exactloc.model.stating.site_lists import read_name
from exactloc.model.stating.stated_region import PLANE

Spelling: TypeAlias = Callable[[mpq], object]
"""The JSON value to write for a number."""

_MOST_INHABITANTS_IN_VERSION_1 = 10**15
_OPTIONAL = ["format", "region", "criteria", "populations", "names", "projection"]
_OPTIONAL += ["groups", "requirements", "distance", "scales", "existing", "forbidden"]
_VERSIONS = {"problem": (1, 2, 3), "answer": (1, 2), "enclosure": (1,)}


def check_format(document: Any, noun: str) -> None:
    """Refuse a document that says it is something else. One that does not say is let through."""
    known = [f"exactloc-{noun}-{version}" for version in _VERSIONS[noun]]
    stated = document.get("format", known[0]) if isinstance(document, dict) else known[0]
    if stated not in known:
        expected = " or ".join(map(repr, known))
        message = f"its format is {quoted(stated)}, where {expected} was expected"
        if noun == "answer" and str(stated).startswith("exactloc-enclosure-"):
            message += (
                ". An enclosure gives bounds, and is no exact answer; load_enclosure reads it"
            )
        raise InputError(message)


def version_of(problem: Problem) -> int:
    """The earliest that can express it, leaving aside its zones, which change no answer."""
    if problem.is_on_the_plane or problem.existing or not problem.criteria:
        return 3
    people = problem.inhabitants
    is_plain = not (problem.groups or problem.requirements) and people.unit == 1
    version = 1 if is_plain and people.total <= _MOST_INHABITANTS_IN_VERSION_1 else 2
    return max(version, problem.metric.format_version)


def decode_problem(document: Any, criteria: object = None) -> Problem:
    """The problem in a parsed file. `criteria`, if given, replace the file's."""
    check_format(document, "problem")
    fields(document, ["sites"], _OPTIONAL)
    problem = Problem(
        document["sites"],
        document.get("criteria", []) if criteria is None else criteria,
        document.get("region", "hull"),
        populations=document.get("populations"),
        names=document.get("names"),
        projection=_decode_projection(document.get("projection")),
        groups=document.get("groups"),
        requirements=document.get("requirements", ()),
        distance=document.get("distance", "squared"),
        scales=document.get("scales"),
        existing=document.get("existing"),
    )
    if problem.is_on_the_plane or not document.get("forbidden"):
        return problem
    with within("forbidden"):
        zones = tuple(each(document["forbidden"], "zone", _decode_zone))
    taken = [ring for zone in zones for ring in zone.rings]
    whole = combine([[*problem.region.rings, *taken]]) if taken else ()
    return annotated(problem, zones=zones, ground=tuple(ring for own in whole for ring in own))


def _decode_zone(document: Any) -> ForbiddenZone:
    fields(document, ["name", "within", "area"])
    distance, area = document["within"], document["area"]
    if distance is not None and (distance := rational(distance)) <= 0:
        raise InputError(f"its distance must be above 0, not {distance}")
    polygons = () if area is None else Region(area).polygons
    return ForbiddenZone(read_name(document["name"]), distance, polygons)


def _decode_projection(document: Any) -> Projection | None:
    if document is None:
        return None
    with within("projection"):
        crs = fields(document, ["crs", "distortion"], ["grid"])["crs"]
        grid = document.get("grid")
        if not isinstance(crs, str) or not crs_of(crs).is_projected:
            raise InputError(f"{quoted(crs)} is not a projected coordinate system")
        return Projection(
            str(crs), None if grid is None else rational(grid), rational(document["distortion"])
        )


def plain_number(value: mpq) -> object:
    """A JSON number if it survives being read as a double and printed again, and otherwise text.

    The text is a decimal if there is a finite one.

    >>> [plain_number(mpq(*ratio)) for ratio in [(3, 1), (1, 10), (10**20 + 1, 10), (1, 3)]]
    [3, 0.1, '10000000000000000000.1', '1/3']
    """
    if value.denominator == 1:
        return int(value) if abs(value) <= 2**53 else str(value)
    if 10**6 % int(value.denominator) == 0 and abs(value) < 10**9:  # at most 15 digits
        return int(value.numerator) / int(value.denominator)
    places = value.denominator.bit_length()
    if places > MAX_DIGITS:
        return str(value)
    scaled = value * 10**places
    if scaled.denominator != 1:
        return str(value)
    text = format(Decimal(f"{scaled}E-{places}"), "f").rstrip("0")
    return float(text) if Decimal(repr(float(text))) == Decimal(text) else text


def encode_problem(problem: Problem, spell: Spelling = plain_number) -> Any:
    """The problem as JSON values."""
    version = 3 if problem.zones else version_of(problem)
    document: dict[str, Any] = {"format": f"exactloc-problem-{version}"}
    document["sites"] = [_encode_site(site, spell) for site in problem.stated_sites]
    if set(problem.populations) != {1}:
        document["populations"] = [spell(mpq(mass)) for mass in problem.populations]
    if problem.names is not None:
        document["names"] = list(problem.names)
    document["region"] = (
        PLANE if problem.is_on_the_plane else _encode_polygons(problem.region.polygons, spell)
    )
    if problem.groups:
        document["groups"] = {
            name: [spell(mpq(m)) for m in own] for name, own in problem.groups.items()
        }
    document["criteria"] = [_encode_criterion(criterion, spell) for criterion in problem.criteria]
    if problem.requirements:
        document["requirements"] = [
            {"criterion": _encode_criterion(criterion, spell), "at_most": spell(bound)}
            for criterion, bound in problem.requirements
        ]
    document |= _encode_distance(problem, spell)
    if problem.existing:
        document["existing"] = _encode_points(problem.existing, spell)
    if problem.zones:
        document["forbidden"] = [_encode_zone(zone, spell) for zone in problem.zones]
    if problem.projection:
        document["projection"] = _encode_projection(problem.projection, spell)
    return document


def _encode_distance(problem: Problem, spell: Spelling) -> dict[str, object]:
    """With the scales. A default is left out."""
    keys: dict[str, object] = {}
    if not isinstance(problem.distance, str):
        keys["distance"] = {"ball": _encode_points(problem.distance, spell)}
    elif not problem.metric.is_default:
        keys["distance"] = problem.distance
    if problem.scales:
        keys["scales"] = list(map(spell, problem.scales))
    return keys


def _encode_points(points: Iterable[Vertex], spell: Spelling) -> list[list[object]]:
    return [[spell(x), spell(y)] for x, y in points]


def _encode_site(site: Vertex | Shape, spell: Spelling) -> Any:
    if not isinstance(site, Shape):
        return [spell(site.x), spell(site.y)]
    parts = [_encode_polygons(site.polygons, spell)] if site.polygons else []
    lines = [_encode_points(line, spell) for line in site.lines]
    if len(lines) == 1:
        parts.append({"type": "LineString", "coordinates": lines[0]})
    elif lines:
        parts.append({"type": "MultiLineString", "coordinates": lines})
    return parts[0] if len(parts) == 1 else {"type": "GeometryCollection", "geometries": parts}


def _encode_polygons(exact: Iterable[Polygon], spell: Spelling) -> Any:
    polygons = [[_encode_points([*ring, ring[0]], spell) for ring in polygon] for polygon in exact]
    if len(polygons) == 1:
        return {"type": "Polygon", "coordinates": polygons[0]}
    return {"type": "MultiPolygon", "coordinates": polygons}


def _encode_zone(zone: ForbiddenZone, spell: Spelling) -> Any:
    return {
        "name": zone.name,
        "within": None if zone.within is None else spell(zone.within),
        "area": _encode_polygons(zone.area, spell) if zone.area else None,
    }


def _encode_criterion(criterion: Criterion, spell: Spelling) -> object:
    if criterion.name != "weights":
        return str(criterion)
    document: dict[str, object] = {"weights": list(map(spell, criterion.parameters))}
    if criterion.group:
        document["group"] = criterion.group
    return document


def _encode_projection(projection: Projection, spell: Spelling) -> Any:
    return {
        "crs": projection.crs,
        "grid": projection.grid and spell(projection.grid),
        "distortion": spell(projection.distortion),
    }
