"""An answer in words, for people: on one screen, or in full."""

from collections.abc import Iterator, Sequence
from itertools import islice

from exactloc.geometry.kernel.primitives import Location
from exactloc.geometry.sets.pointset import PointSet, parts_of
from exactloc.model.problem import Problem
from exactloc.model.solution import Optimum, Solution
from exactloc.present.measuring.members import a_member, members
from exactloc.present.measuring.stretches import count_stretches
from exactloc.present.text.compromises import Choice, compromises
from exactloc.present.text.distances import on_plain_distance, rounding_note
from exactloc.present.text.heading import heading, question
from exactloc.present.text.listing import listed, listing
from exactloc.present.text.readings import Reader, readers_for, table_of_readings
from exactloc.present.text.remarks import remark_columns, remark_lines
from exactloc.present.text.words import (
    WIDTH,
    Places,
    contents,
    counted,
    table,
    value_text,
    width_of,
    wrapped,
)

_ON_LISTING = "Every part of every set is listed by --all, or in Python by summary(full=True)."


def summary(answer: Solution, *, full: bool = False) -> str:
    places = Places(answer.problem)
    readers = readers_for(answer.problem, places)
    optima = ["Optima"]
    for optimum, reader in zip(answer.optima, readers, strict=True):
        optima += _optimum(optimum, reader, answer, places, full)
    best = [_one_of_each_part(optimum.locations) for optimum in answer.optima]
    top = list(heading(answer.problem, best, "The answer is exact"))
    sections = [top, list(question(answer.problem, readers)), optima]
    ending = [rounding_note(answer.problem), *on_plain_distance(answer.problem)]
    if full:
        sections += [*listing(answer, places, readers), ending]
    else:
        sections.append(list(_pareto(answer, places, readers)))
        sections.append([*ending, _ON_LISTING])
    return "\n\n".join("\n".join(section) for section in sections if section)


def _one_of_each_part(locations: PointSet) -> Iterator[Location]:
    for part in parts_of(locations):
        yield from islice(members(part, 1), 1)


def _optimum(
    optimum: Optimum, reader: Reader, answer: Solution, places: Places, full: bool
) -> Iterator[str]:
    _, value, locations = optimum
    point = a_member(locations)
    is_tied = not locations.is_single_point
    indent = "    " if reader.has_figure else "  "
    if reader.has_figure:
        yield f"  {reader.phrase(value, None if is_tied else point)}"
    title = f"{reader.name}: {value_text(value)}"
    if is_tied and full:
        yield from (indent + line for line in listed(f"{title}, tied", locations, answer, places))
        return
    line = f"{indent}{title} at {places.bare(point)}"
    if whereabouts := places.whereabouts(point):
        fits = width_of(f"{line}, {whereabouts}") <= WIDTH
        line += f", {whereabouts}" if fits else f",\n{indent}  {whereabouts}"
    yield line
    yield from remark_lines(answer.problem, point, indent + "  ")
    if is_tied:
        parts = contents(locations, answer.problem)
        yield f"{indent}  and tied with other locations: {parts} in all"


def _pareto(answer: Solution, places: Places, readers: Sequence[Reader]) -> Iterator[str]:
    if answer.pareto is None:
        return
    stretches = count_stretches(answer.pareto, answer.problem.region.bounds)
    if answer.pareto.is_single_point:
        yield "Pareto set: 1 point, so there is no trade-off. It can be pasted into check --at:"
    else:
        parts = contents(answer.pareto, answer.problem)
        yield from wrapped(f"Pareto set: {counted(stretches, 'stretch')}, made of {parts}.")
        yield "In it, no criterion can gain unless another loses. Some choices, for check --at:"
    yield from table_of_choices(answer.problem, compromises(answer, readers), places, readers)


def table_of_choices(
    problem: Problem, choices: Sequence[Choice], places: Places, readers: Sequence[Reader]
) -> Iterator[str]:
    points, values = zip(*choices, strict=True)
    axes = "lon,lat" if problem.projection else "x,y"
    leading = [[axes, "", *map(places.for_pasting, points)]]
    towns = list(map(places.nearest_name, points))
    if any(towns):
        leading.append(["near", "", *towns])
    remarks = list(remark_columns(problem, points))
    yield from table_of_readings(
        readers, values, points, lambda columns: table([*leading, *columns, *remarks], "  ")
    )
