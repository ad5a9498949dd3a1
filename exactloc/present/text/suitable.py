"""The land that meets the requirements, in words."""

from collections.abc import Iterator, Sequence

from gmpy2 import mpq

from exactloc.errors import option
from exactloc.exact.display import decimal_text
from exactloc.exact.surd import ONE
from exactloc.geometry.sets.region import Region
from exactloc.model.problem import Problem
from exactloc.model.readings import area_text
from exactloc.present.measuring.land_parts import LandPart, land_parts
from exactloc.present.text.heading import heading, question
from exactloc.present.text.proved_digits import rounded_away
from exactloc.present.text.readings import readers_for
from exactloc.present.text.remarks import remark_columns
from exactloc.present.text.words import Places, counted, table, wrapped

_MOST_PARTS = 8


def summary(
    problem: Problem,
    inner: Region | None,
    outer: Region,
    within: mpq | None,
    reached: bool,
    *,
    full: bool,
) -> str:
    top = ["The land that meets the requirements, between bounds that are proved."]
    if not reached:
        top += wrapped(
            "They are wider than was aimed at, as the search stopped early. A higher "
            f"{option('work_limit')} may narrow them."
        )
    top += heading(problem, [[] for _ in problem.criteria], "The bounds are proved")
    asked = list(question(problem, readers_for(problem)))
    if within is not None:
        which = "The last bound is" if len(problem.criteria) == 1 else "The last bounds are each"
        asked.append(f"{which} {decimal_text(100 * within)}% from the best that was found.")
    ending = ["The polygons are written by --geojson, and in Python are `inner` and `outer`."]
    sections = [top, asked, list(_land(problem, inner, outer, reached, full)), ending]
    return "\n\n".join("\n".join(section) for section in sections if section)


def area_between(least: mpq, most: mpq, metres: mpq | None) -> str:
    """What every area between the two rounds to; or else they, rounded outwards."""
    for digits in (4, 3):
        if (text := area_text(least, metres, digits)) == area_text(most, metres, digits):
            return text
    unit, named = (ONE, None) if metres is None else (metres * metres, ONE)
    ends = -rounded_away(-least * unit, 4), rounded_away(most * unit, 4)
    return f"from {' to '.join(area_text(end, named, 4) for end in ends)}"


def _land(
    problem: Problem, inner: Region | None, outer: Region, reached: bool, full: bool
) -> Iterator[str]:
    if inner is None:
        most = area_between(mpq(0), outer.area, problem.metres)
        yield from wrapped(
            f"Area: {most}. No land is proved to meet them, nor is it all ruled out."
        )
        if reached:
            yield "A line or a single point may, which solving for a criterion would find."
        return
    sure = inner.area
    words = f"Area: {area_between(sure, outer.area, problem.metres)}"
    if not problem.is_on_the_plane:
        words += f", about {decimal_text(100 * sure / problem.region.area, 3)}% of the region"
    parts = land_parts(inner, outer)
    yield from wrapped(f"{words}, in {counted(len(parts), 'part')}.")
    shown = parts if full else parts[:_MOST_PARTS]
    yield from _table(problem, shown)
    if len(shown) < len(parts):
        yield f"  and {len(parts) - len(shown):,} smaller, which --all lists."


def _table(problem: Problem, parts: Sequence[LandPart]) -> list[str]:
    places = Places(problem)
    points = [part.place for part in parts]
    columns = [
        ["area", "", *(area_between(*part.areas, problem.metres) for part in parts)],
        ["a place in it", "lon,lat" if problem.projection else "x,y"],
    ]
    columns[1] += map(places.for_pasting, points)
    if any(towns := list(map(places.nearest_name, points))):
        columns.append(["near", "", *towns])
    return table([*columns, *remark_columns(problem, points)], "  ")
