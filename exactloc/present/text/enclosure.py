"""An enclosure in words. It reads as an answer's summary does, and shows only what is proved."""

from collections.abc import Iterator, Sequence

from gmpy2 import mpq

from exactloc.errors import option
from exactloc.exact.display import decimal_text, magnitude
from exactloc.geometry.kernel.primitives import Box, Point, Vertex
from exactloc.model.enclosed import Enclosed, EnclosedOptimum, EnclosedPareto
from exactloc.model.exactness import why_not_exact
from exactloc.model.problem import Problem
from exactloc.present.measuring.nearby import longer_side
from exactloc.present.text.compromises import among_points
from exactloc.present.text.distances import adjectives, on_plain_distance
from exactloc.present.text.existing import what_changes
from exactloc.present.text.heading import heading, question
from exactloc.present.text.proved_digits import (
    box_round,
    length_at_least,
    reach_from,
    rounded_alike,
    rounded_away,
    value_between,
)
from exactloc.present.text.readings import Reader, readers_for, slack_text
from exactloc.present.text.remarks import remark_lines
from exactloc.present.text.summary import table_of_choices
from exactloc.present.text.words import DIGITS, Places, counted, value_text, wrapped

_ROUGHEST = 3
"""A place that is known to fewer digits of the region's size is shown as one of many."""


def summary(enclosure: Enclosed, *, full: bool = False) -> str:
    problem = enclosure.problem
    places = Places(problem)
    readers = readers_for(problem, places)
    best = [[own.at] if own.at else [] for own in enclosure.optima]
    top = [*_what_it_is(enclosure), *heading(problem, best, "The bounds are proved")]

    optima = ["Optima"]
    for optimum, objective, reader in zip(
        enclosure.optima, problem.objectives, readers, strict=True
    ):
        optima += _optimum(optimum, reader, enclosure, places)
        if problem.existing and optimum.at:
            optima += what_changes(optimum, objective, reader, problem)

    sections = [top, list(question(problem, readers)), optima]
    if enclosure.pareto:
        sections.append(list(_pareto(enclosure.pareto, problem, places, readers)))
    if full:
        sections += _listing(enclosure, places, readers)
    sections.append(list(_ending(problem, full)))
    return "\n\n".join("\n".join(section) for section in sections)


def _what_it_is(enclosure: Enclosed) -> Iterator[str]:
    reason = why_not_exact(enclosure.problem, each=enclosure.pareto is None)
    because = f", since {reason}" if reason else ", and not the exact answer"
    yield from wrapped(f"An enclosure: bounds that are proved{because}.")
    yield from wrapped(how_sure(enclosure))


def how_sure(enclosure: Enclosed) -> str:
    if enclosure.reached:
        words = f"It is sure to {counted(enclosure.digits, 'digit')} in each optimum"
        if not all(_has_digits_of_its_own(own, enclosure.digits) for own in enclosure.optima):
            words += ", counted on the distances that make it up"
        if enclosure.pareto:
            words += ", and to the slack below in the Pareto set"
        return f"{words}."
    return (
        "It is true, but wider than was aimed at, as the search stopped early. A higher "
        f"{option('work_limit')} may narrow it."
    )


def _has_digits_of_its_own(optimum: EnclosedOptimum, digits: int) -> bool:
    """A value that is a difference, or is nearly 0, has fewer than the distances in it."""
    assert optimum.upper is not None
    size = max(abs(optimum.lower), abs(optimum.upper))
    return bool((optimum.upper - optimum.lower) * 10**digits <= size)


def _optimum(
    optimum: EnclosedOptimum, reader: Reader, enclosure: Enclosed, places: Places
) -> Iterator[str]:
    lower, upper, at = optimum.lower, optimum.upper, optimum.at
    if upper is None or at is None:
        least = decimal_text(-rounded_away(-lower, DIGITS))
        yield f"  {reader.name}: at least {least}. No feasible location was found, nor ruled out:"
        yield f"    any optimum is {_within(optimum.boxes, places)}"
        return

    problem = enclosure.problem
    digits = enclosure.digits if optimum.reached else max(enclosure.digits, DIGITS)
    place = _proved_place(box_round(optimum.boxes), problem, digits)
    indent = "    " if reader.has_figure else "  "
    if reader.has_figure:
        yield f"  {reader.phrase_between(lower, upper, at if place else None)}"

    shown, text = place if place and at not in problem.sites else (at, places.bare(at))
    where = ", ".join(filter(None, [text, places.whereabouts(at) or places.site_at(at)]))
    value = value_between(lower, upper, digits)
    yield from wrapped(f"{indent}{reader.name}: {value} at {where}", indent + "  ")

    yield from remark_lines(problem, at, indent + "  ")

    reach = length_at_least(reach_from(shown, optimum.boxes), problem.metres)
    if optimum.boxes == (Box.around([at]),):
        yield f"{indent}  and it is proved that no other location is as good"
    elif place:
        yield f"{indent}  and every optimum is within {reach} of it"
    else:
        boxes = counted(len(optimum.boxes), "box")
        yield f"{indent}  and others may tie: every optimum is in {boxes}, up to {reach} away"


def _proved_place(box: Box, problem: Problem, digits: int) -> tuple[Vertex, str] | None:
    """The digits that all of the box has in common, unless those say little of where it is."""
    size = magnitude(longer_side(problem.region.bounds))
    finest = size + 1 - max(digits - 2, DIGITS)
    x = rounded_alike(box.left, box.right, finest, size - _ROUGHEST)
    y = rounded_alike(box.bottom, box.top, finest, size - _ROUGHEST)
    if x is None or y is None:
        return None
    point, text = Point(x[0], y[0]), f"({x[1]}, {y[1]})"
    if problem.projection:
        lons, lats = zip(*map(problem.projection.lonlat, box.corners()), strict=True)
        lon, lat = (rounded_alike(mpq(min(own)), mpq(max(own)), -6, 0) for own in (lons, lats))
        if lon and lat:
            text += f" = lon {lon[1]}, lat {lat[1]}"
    return point, text


def _within(boxes: Sequence[Box], places: Places) -> str:
    left, bottom, right, top = box_round(boxes)
    corners = places.bare(Point(left, bottom)), places.bare(Point(right, top))
    return f"in {counted(len(boxes), 'box')} between about {corners[0]} and {corners[1]}"


def _pareto(
    pareto: EnclosedPareto, problem: Problem, places: Places, readers: Sequence[Reader]
) -> Iterator[str]:
    if pareto.slack is None:
        yield "Pareto set: no feasible location was found, nor ruled out."
        yield from wrapped(f"Any efficient one is {_within(pareto.boxes, places)}.")
        return
    choices = among_points(problem, pareto.points, readers)
    slack = slack_text(readers, pareto.slack, [choice.values for choice in choices])
    boxes, points = counted(len(pareto.boxes), "box"), counted(len(pareto.points), "point")
    yield f"Pareto set: it is within {boxes}, and {points} can stand for it."
    yield "Some choices, for check --at:"
    yield from table_of_choices(problem, choices, places, readers)
    if problem.existing:
        switching = [len(problem.switching(choice.at)) for choice in choices]
        yield from wrapped(f"Sites that would switch to each: {', '.join(map(str, switching))}.")
    yield from wrapped(f"No location beats one of these on every criterion by more than: {slack}.")


def _listing(enclosure: Enclosed, places: Places, readers: Sequence[Reader]) -> list[list[str]]:
    def boxes(title: str, own: Sequence[Box]) -> list[str]:
        spans = (f"  {places.bare(b.corners()[0])} to {places.bare(b.corners()[2])}" for b in own)
        return [f"{title}: {counted(len(own), 'box')}", *spans]

    def points(own: Sequence[Vertex]) -> list[str]:
        lines = (f"  {places.named(point)}" for point in own)
        return [f"Points that stand for the Pareto set: {len(own):,}", *lines]

    sections = []
    for optimum, reader in zip(enclosure.optima, readers, strict=True):
        sections.append(boxes(f"Every optimum of {reader.name}", optimum.boxes))
        if optimum.slack is not None:
            excess = value_text(optimum.slack)
            sections[-1].append(f"  No feasible point of them is more than {excess} above it.")
    if enclosure.pareto:
        sections += [
            boxes("The Pareto set", enclosure.pareto.boxes),
            points(enclosure.pareto.points),
        ]
    return sections


def _ending(problem: Problem, full: bool) -> Iterator[str]:
    yield f"Values are sums of {adjectives(problem)} distances, and lower is better."
    yield from on_plain_distance(problem)
    yield "An optimum's digits are proved, and other decimals are rounded; --json has the bounds."
    if not full:
        yield "Every box and point is listed by --all, or in Python by summary(full=True)."
