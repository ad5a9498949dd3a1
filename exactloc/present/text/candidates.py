"""A shortlist of candidate locations, as one table."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias

from gmpy2 import mpq

from exactloc.errors import first_few
from exactloc.exact.surd import Number
from exactloc.geometry.kernel.primitives import Location
from exactloc.model.problem import Problem
from exactloc.model.readings import length_text
from exactloc.model.requirements import Requirement
from exactloc.present.text.distances import distance_lines, on_decimals
from exactloc.present.text.heading import question
from exactloc.present.text.readings import (
    readers_for,
    requirement_texts,
    slack_text,
    table_of_readings,
)
from exactloc.present.text.words import shortened, table, wrapped

Mark: TypeAlias = tuple[str, Location, Sequence[Number]]
"""What a plot needs of a candidate: its name, its location and its values."""


class Candidate(NamedTuple):
    """A location on a shortlist, and how it fares."""

    name: str
    at: Location
    values: tuple[Number, ...]
    readings: tuple[Number | None, ...]
    efficient: bool
    within_rounding: bool
    """It is not efficient, but a point that rounds to the digits given is known to be."""
    in_region: bool
    breaks: tuple[Requirement, ...]
    beaten_by: tuple[str, ...]
    """The feasible candidates that are no worse on any criterion, and better on one."""
    distance: Number | None
    """To the nearest efficient point, approximately. None if the Pareto set was not found."""


def ideal(problem: Problem) -> str:
    return "efficient" if len(problem.criteria) > 1 else "optimal"


def faults(problem: Problem, in_region: bool, breaks: Sequence[Requirement]) -> list[str]:
    """Why a point is not feasible."""
    stated = zip(problem.requirements, requirement_texts(problem), strict=True)
    broken = [f"breaks {text}" for requirement, text in stated if requirement in breaks]
    return broken if in_region else ["outside the region", *broken]


def shortlist_text(
    problem: Problem, candidates: Sequence[Candidate], slack: Sequence[mpq] | None
) -> str:
    readers = readers_for(problem)
    names = ["candidate", "", *(shortened(each.name, 30) for each in candidates)]
    after = [["verdict", "", *(_verdict(problem, each) for each in candidates)]]
    if any(each.distance is not None and not each.efficient for each in candidates):
        after.append(["from", ideal(problem), *(_distance(problem, each) for each in candidates)])
    if any(each.beaten_by for each in candidates):
        after.append(["beaten by", "", *(_few(each.beaten_by) for each in candidates)])
    rows = table_of_readings(
        readers,
        [each.values for each in candidates],
        [each.at for each in candidates],
        lambda columns: table([names, *columns, *after]),
    )
    top = [*distance_lines(problem), *question(problem, readers)]
    key = list(_key(problem, candidates))
    if slack is not None:
        values = [each.values for each in candidates if each.efficient]
        words = within_slack(problem, slack_text(readers, slack, values))
        key[:0] = wrapped(f"{ideal(problem).capitalize()} {words}.")
    return "\n".join([*top, "", *rows, "", *key])


def within_slack(problem: Problem, amounts: str) -> str:
    every = " on every criterion" if len(problem.criteria) > 1 else ""
    return f"within a slack: no location is better{every} by more than {amounts}"


def _verdict(problem: Problem, candidate: Candidate) -> str:
    if candidate.efficient:
        return ideal(problem)
    if candidate.within_rounding:
        return "within rounding"
    return "; ".join(faults(problem, candidate.in_region, candidate.breaks)) or "dominated"


def _distance(problem: Problem, candidate: Candidate) -> str:
    if candidate.efficient or candidate.distance is None:
        return ""
    return length_text(candidate.distance, problem.metres)


def _few(names: Sequence[str]) -> str:
    return first_few(names, 3, lambda name: shortened(name, 20))


def _key(problem: Problem, candidates: Sequence[Candidate]) -> Iterator[str]:
    verdicts = {_verdict(problem, candidate) for candidate in candidates}
    if "dominated" in verdicts:
        yield "Dominated: a location, listed or not, is better on a criterion and worse on none."
    if "within rounding" in verdicts:
        yield from wrapped(
            f"Within rounding: as written it is not {ideal(problem)}, but it is within rounding "
            f"of an {ideal(problem)} point."
        )
    if problem.metric.has_axes and any(_distance(problem, each) for each in candidates):
        yield f"From {ideal(problem)}: a straight line on the map, not the problem's distance."
    if len(candidates) > 1 and not any(candidate.beaten_by for candidate in candidates):
        yield "No feasible candidate beats another."
    yield on_decimals(problem)
