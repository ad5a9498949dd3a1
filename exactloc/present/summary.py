"""An answer in words, for people."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

from exactloc.errors import printable
from exactloc.exact.display import decimal_text
from exactloc.exact.surd import ZERO
from exactloc.geometry.curves import Arc, CurvedArea
from exactloc.geometry.parts import AnyPart, Area, Segment
from exactloc.geometry.pointset import PointSet, parts_of
from exactloc.geometry.rings import convex_hull
from exactloc.model.criteria import Criterion, parameter_for
from exactloc.model.front import FrontPiece
from exactloc.model.problem import Problem
from exactloc.model.projection import crs_of
from exactloc.model.solution import Solution, describe
from exactloc.present.words import ROUNDING_NOTE, Places, counted, value_text

T = TypeVar("T")

MAX_LINES = 50
"""The most members of any one list that are printed."""

_NOUNS = ("point", "segment", "area", "arc", "curved area")

_ASSUMPTIONS = {
    "1": "contours of different criteria meet in isolated points",
    "2": "each criterion has one optimal location",
}


def summary(answer: Solution) -> str:
    places = Places(answer.problem)
    cautions = (f"Warning: {printable(text)}" for text in answer.problem.cautions)
    sections = [[*heading(answer.problem), *cautions, ROUNDING_NOTE], list(_optima(answer, places))]
    if answer.pareto is not None:
        sections.append(_set("Pareto set", answer.pareto, answer, places))
    if answer.weak_pareto is not None and answer.weak_pareto != answer.pareto:
        sections.append(
            _set("Weak Pareto set, which is larger", answer.weak_pareto, answer, places)
        )
    if answer.front is not None:
        first, second = map(short_name, answer.problem.criteria)
        title = f"Trade-off curve, as ({first}, {second}): {counted(len(answer.front), 'piece')}"
        sections.append([title, *_listed(answer.front, _piece, "  ")])
    sections.append(list(_general_position(answer)))
    return "\n\n".join("\n".join(section) for section in sections)


def heading(problem: Problem) -> Iterator[str]:
    words = counted(len(problem.sites), "site")
    if set(problem.populations) != {1}:
        total, unit = problem.inhabitants.total, problem.inhabitants.unit
        weight = f"a total weight of {decimal_text(total * unit, 15)}"
        words += f" with {counted(total, 'inhabitant') if unit == 1 else weight}"
    if empty := problem.populations.count(0):
        words += f" ({counted(empty, 'site')} of population 0 left out)"
    vertices = counted(sum(map(len, problem.region.rings)), "vertex")
    shape = f"has {counted(len(problem.region.polygons), 'part')}"
    if _is_the_hull(problem):
        shape = "is their convex hull"
    yield f"{words}; the region {shape}, with {vertices}."
    if projection := problem.projection:
        crs = crs_of(projection.crs)
        unit = crs.axis_info[0].unit_name
        yield f"Projection: {printable(projection.crs if len(projection.crs) < 120 else crs.name)}"
        grid = f", rounded to {value_text(projection.grid)} {unit}" if projection.grid else ""
        percentage = 100 * projection.distortion
        size = decimal_text(percentage, 2) if percentage < 99 else f"{float(percentage):.0f}"
        yield f"Its worst distortion of scale is {size}%."
        yield f"The answer is exact for the projected data, in {unit}s{grid}.".replace(
            "foots", "feet"
        )


def _is_the_hull(problem: Problem) -> bool:
    sites = [place.point for place in problem.inhabitants.places]
    ring, *others = problem.region.rings
    return not others and set(ring) <= set(sites) and ring == convex_hull(sites)


def short_name(criterion: Criterion) -> str:
    name = str(criterion)
    return name if len(name) <= 40 else name[:37] + "..."


def _optima(answer: Solution, places: Places) -> Iterator[str]:
    yield "Optima"
    for criterion, value, locations in answer.optima:
        name = short_name(criterion)
        if criterion.is_percentage:
            people = answer.problem.inhabitants
            amount = parameter_for(criterion, people.total, people.unit)
            name += f" (that is, {decimal_text(amount or ZERO, 15)})"
        if locations.is_single_point:
            yield f"  {name}: {value_text(value)} at {places.named(locations.points[0])}"
        else:
            title, *members = _set(f"{name}: {value_text(value)}, tied", locations, answer, places)
            yield from (f"  {line}" for line in (title, *members))


def _set(title: str, locations: PointSet, answer: Solution, places: Places) -> list[str]:
    sizes = zip(map(len, vars(locations).values()), _NOUNS, strict=False)
    contents = ", ".join(counted(size, noun) for size, noun in sizes if size)
    members = _listed(parts_of(locations), lambda part: _part(part, answer, places), "  ")
    return [f"{title}: {contents}", *members]


def _listed(items: Sequence[T], line: Callable[[T], str], indent: str) -> Iterator[str]:
    yield from (indent + line(item) for item in items[:MAX_LINES])
    if len(items) > MAX_LINES:
        yield f"{indent}... and {len(items) - MAX_LINES:,} more, which --json lists"


def _span(start: str, end: str, closed: tuple[bool, bool]) -> str:
    marks = ["" if is_closed else " (open)" for is_closed in closed]
    return f"{start}{marks[0]} to {end}{marks[1]}"


def _curved_area(area: CurvedArea, places: Places) -> str:
    sides = [side for ring in area.rings for side in ring]
    bent = sum(not side.conic.is_line for side in sides)
    corners = ", ".join(places.bare(side.start) for side in sides[:4]) + " ..." * (len(sides) > 4)
    words = f"area with {counted(len(sides), 'side')}, {bent:,} of them curved: {corners}"
    gaps = zip(map(len, area[1:]), ("open edge", "point"), strict=True)
    missing = " and ".join(counted(size, noun) for size, noun in gaps if size)
    return words + f"; without {missing}" * bool(missing)


def _part(part: AnyPart, answer: Solution, places: Places) -> str:
    if isinstance(part, CurvedArea):
        return _curved_area(part, places)
    if isinstance(part, Arc):
        return "arc " + _span(
            places.bare(part.curve.start), places.bare(part.curve.end), part.closed
        )
    if isinstance(part, Segment):
        return "segment " + _span(places.bare(part.start), places.bare(part.end), part.closed)
    if not isinstance(part, Area):
        return "point " + places.named(part)
    outer, *holes = part.rings
    words = "polygon " + ", ".join(map(places.bare, outer[:8]))
    if len(outer) > 8:
        words += f" ... ({counted(len(outer), 'vertex')})"
    if holes:
        words += f" with {counted(len(holes), 'hole')}"
    if part.band:
        low, high, closed = part.band.values
        name = short_name(answer.problem.criteria[part.band.criterion])
        words += f", where {name} is from {_span(value_text(low), value_text(high), closed)}"
    return words


def _piece(piece: FrontPiece) -> str:
    start, end = (f"({value_text(f)}, {value_text(g)})" for f, g in (piece.start, piece.end))
    return (
        f"point {start}" if piece.start == piece.end else "arc " + _span(start, end, piece.closed)
    )


def _general_position(answer: Solution) -> Iterator[str]:
    yield "General position (the answer is right whether or not these hold)"
    verdicts = {True: "holds", False: "fails", None: "holds wherever the pruned method looked"}
    for name, assumption in answer.general_position.items():
        yield f"  ({name}) {_ASSUMPTIONS[name[-1]]}: {verdicts[assumption.holds]}"
        for witness in assumption.witnesses[: 1 if name.endswith("1") else MAX_LINES]:
            yield f"        {describe(witness, answer.problem.criteria)}"
