"""The results for each value of a column, as one table."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from exactloc.errors import printable, quoted
from exactloc.exact.display import decimal_text
from exactloc.geometry.kernel.primitives import Location
from exactloc.model.enclosed import Enclosed, EnclosedOptimum
from exactloc.model.problem import Problem
from exactloc.model.solution import Optimum, Solution
from exactloc.present.measuring.members import a_member
from exactloc.present.text.distances import distance_lines
from exactloc.present.text.heading import data_lines, island_warning, projection_lines
from exactloc.present.text.land_use import forbidden_lines
from exactloc.present.text.proved_digits import length_at_least, reach_from
from exactloc.present.text.readings import Reader, readers_for, requirement_texts
from exactloc.present.text.remarks import remark_lines
from exactloc.present.text.words import Places, counted, shortened, table, wrapped


class Best(NamedTuple):
    """One criterion's optimum, in words."""

    criterion: str
    place: str
    near: str
    reading: str
    remark: str


class Entry(NamedTuple):
    """All that the table needs of one value's result."""

    optima: Sequence[Best]
    warnings: Sequence[str]
    is_exact: bool
    has_pareto_set: bool


def value_title(column: str, value: str) -> str:
    return f"{shortened(column)} {quoted(value)}"


def entry_for(result: Solution | Enclosed) -> Entry:
    problem = result.problem
    places = Places(problem)
    optima, points = [], []
    for index, reader in enumerate(readers_for(problem, places)):
        optimum = result.optima[index]
        if isinstance(optimum, Optimum):
            point, reading, remark = _exact(optimum, reader)
        else:
            point, reading, remark = _enclosed(optimum, reader, problem)
        place = (places.for_pasting(point), places.nearest_name(point)) if point else ("", "")
        remarks = [remark, *(remark_lines(problem, point, "") if point else ())]
        optima.append(Best(reader.name, *place, reading, "; ".join(filter(None, remarks))))
        points.append([point] if point else [])
    warnings = list(island_warning(problem, points))
    return Entry(optima, warnings, isinstance(result, Solution), result.pareto is not None)


def _exact(optimum: Optimum, reader: Reader) -> tuple[Location | None, str, str]:
    point = a_member(optimum.locations)
    if optimum.locations.is_single_point:
        return point, reader.phrase(optimum.value, point), ""
    return point, reader.phrase(optimum.value), "tied with other locations"


def _enclosed(
    optimum: EnclosedOptimum, reader: Reader, problem: Problem
) -> tuple[Location | None, str, str]:
    if optimum.upper is None or optimum.at is None:
        return None, "", "no feasible location was found, nor ruled out"
    reach = length_at_least(reach_from(optimum.at, optimum.boxes), problem.metres)
    remark = f"within {reach}" if optimum.reached else f"within {reach}; stopped early"
    return optimum.at, reader.phrase_between(optimum.lower, optimum.upper, None), remark


def summary(
    column: str, problems: Mapping[str, Problem], entries: Mapping[str, Entry | None]
) -> str:
    """A value that has no answer has None as its entry, and may have no problem either."""
    answered = {value: entry for value, entry in entries.items() if entry}
    is_exact = all(entry.is_exact for entry in answered.values())
    results = "An exact answer" if is_exact else "An enclosure, whose bounds are proved,"
    share = "each of" if len(answered) == len(entries) else f"{len(answered):,} of the"
    top = [f"{results} for {share} {counted(len(entries), 'value')} of {quoted(column)}."]
    top += _heading(list(problems.values()), is_exact)
    for value, entry in answered.items():
        if entry.warnings:
            top += [f"For {value_title(column, value)}:", *entry.warnings]
    sections = [top, _table(column, problems, entries), list(_ending(list(answered.values())))]
    return "\n\n".join("\n".join(section) for section in sections)


def _heading(problems: Sequence[Problem], is_exact: bool) -> Iterator[str]:
    first = problems[0]
    yield from projection_lines(first, "They are exact" if is_exact else "The bounds are proved")
    yield from distance_lines(first)
    yield from forbidden_lines(first)
    if first.requirements:
        yield from wrapped(f"Required: {'; '.join(requirement_texts(first))}.")
    yield from data_lines(
        dict.fromkeys(text for problem in problems for text in problem.left_out),
        dict.fromkeys(text for problem in problems for text in problem.cautions),
    )


def _table(
    column: str, problems: Mapping[str, Problem], entries: Mapping[str, Entry | None]
) -> list[str]:
    axes = "lon,lat" if any(problem.projection for problem in problems.values()) else "x,y"
    is_weighted = any(set(problem.populations) != {1} for problem in problems.values())
    rows = [[shortened(column), "sites", "weight", "criterion", axes, "near", "reading", ""]]
    for value, entry in entries.items():
        leading = [printable(value) or "(blank)", "", ""]
        if problem := problems.get(value):
            leading[1] = f"{len(problem.sites):,}"
            leading[2] = _weight(problem) if is_weighted else ""
        for best in entry.optima if entry else [Best("", "no answer", "", "", "")]:
            rows.append([*leading, *best])
    first, *others = zip(*rows, strict=True)
    return table([first, *(cells for cells in others if any(cells[1:]))])


def _weight(problem: Problem) -> str:
    people = problem.inhabitants
    return f"{people.total:,}" if people.unit == 1 else decimal_text(people.total * people.unit, 12)


def _ending(entries: Sequence[Entry]) -> Iterator[str]:
    if not all(entry.is_exact for entry in entries):
        yield "Each place is the best that was found, and every optimum is within so much of it."
    if any(entry.has_pareto_set for entry in entries):
        yield "Each row is the best for one criterion. --geojson has the Pareto sets between them."
    yield "Places and readings are rounded. --all gives each value's whole summary."
