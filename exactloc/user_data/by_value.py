"""A problem for each value of a column, all on one plane.

A value whose problem cannot be made has an error in its place, and the others go on.
"""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeVar

from exactloc.errors import InputError, notice, quoted, within
from exactloc.memory import collector_paused
from exactloc.model.problem import Problem
from exactloc.present.text.by_value import value_title
from exactloc.user_data.assemble import land_of, placed_problem, projection_for, stated_problem
from exactloc.user_data.cells.columns import key, listed
from exactloc.user_data.cells.rows import folded
from exactloc.user_data.layer import Layer
from exactloc.user_data.request import (
    Request,
    UserData,
    caution_about_sites,
    fit_together,
    plane_for,
    read_data,
)

T = TypeVar("T")
R = TypeVar("R")


def problems_from_data(
    sites: object, criteria: object, region: object = "hull", *, by: str, **options: Any
) -> dict[str, Problem]:
    """A problem for each value of the column `by`, under that value as text.

    The other arguments are those of `problem_from_data`. All the problems have one projection. If
    the region's features have the column too, each value gets its own. A value whose problem
    cannot be made is left out, with an InputWarning that says why.
    """
    if by is None:
        raise InputError("by must be the name of a column, not None")
    outcomes = outcomes_by_value(Request(sites, criteria, region, by=by, **options))
    for outcome in outcomes.values():
        if isinstance(outcome, InputError):
            notice(f"{outcome}; so that value was left out")
    return {value: own for value, own in outcomes.items() if isinstance(own, Problem)}


@collector_paused()
def outcomes_by_value(request: Request) -> dict[str, Problem | InputError]:
    """In the order in which the values first appear. If every one fails, the first is raised."""
    data, stated = read_data(request)
    sources = list(data.sources.values())
    values = list(dict.fromkeys(value for layer in sources for value in layer.all_values))
    _caution_about_spellings(values, sources[0])
    outlines = _own_outlines(data.outline, values, request)
    if outlines is None:
        fit_together(data, request)
    failures: dict[str, InputError] = {}

    def each(items: Mapping[str, T], step: Callable[[T], R]) -> dict[str, R]:
        done = {}
        for value, item in items.items():
            try:
                with within(value_title(str(request.by), value)):
                    done[value] = step(item)
            except InputError as error:
                failures[value] = error
        if not done:
            raise failures[values[0]]
        return done

    shares = _Shares(data, outlines, request)
    parts = each({value: value for value in values}, shares.of)
    target = plane_for(list(parts.values()), stated)
    land = land_of(data, request, target) if data.outline and outlines is None else None
    placed = each(parts, lambda part: placed_problem(part, request, target, land))
    projection = projection_for(list(placed.values()), request, target, stated)
    problems = each(placed, lambda own: stated_problem(own, request, *projection))
    return {value: problems.get(value) or failures[value] for value in values}


def _caution_about_spellings(values: Sequence[str], sites: Layer) -> None:
    for indices in _indices_by(list(map(key, values))).values():
        alike = [values[index] for index in indices]
        if len(alike) > 1 and all(any(map(str.isalpha, value)) for value in alike):
            with within(sites.title):
                sites.caution(f"{listed(alike)} are spelt differently, so each has its own answer")


def _own_outlines(
    outline: Layer | None, values: Sequence[str], request: Request
) -> dict[str, Layer] | None:
    """Those of the values that have features of their own; or None, if the region is shared."""
    if outline is None or not outline.values:
        return None
    as_written = _indices_by(outline.values)
    in_any_case = _indices_by(list(map(folded, outline.values)))
    outlines = {}
    for value in values:
        if indices := as_written.get(value) or in_any_case.get(folded(value)):
            outlines[value] = _copy(outline)
            outlines[value].named = []
            outlines[value].polygons = [outline.polygons[index] for index in indices]
            outlines[value].places = [outline.places[index] for index in indices]
    column = quoted(request.by)
    with within(outline.title):
        if outlines:
            notice(f"it has the column {column} too, so each value's region is its own features")
        else:
            outline.caution(f"its column {column} has none of the sites' values, so all share it")
    return outlines or None


class _Shares:
    """What belongs to each value. A source that lacks the column belongs to all of them."""

    def __init__(
        self, data: UserData, outlines: Mapping[str, Layer] | None, request: Request
    ) -> None:
        self._data = data
        self._outlines = outlines
        self._request = request
        self._indices = {name: _indices_by(own.values) for name, own in data.sources.items()}

    def of(self, value: str) -> UserData:
        data = self._data._replace(sources=self._sources(value))
        if data.existing:
            data = data._replace(existing=_copy(data.existing))
        if self._outlines is not None or data.outline is None:
            zones = [zone._replace(layer=_copy(zone.layer)) for zone in data.zones]
            data = data._replace(zones=zones)  # each region keeps only the zones that are near it
        if self._outlines is not None and data.outline:
            if value not in self._outlines:
                raise InputError(f"{data.outline.title} has no feature with that value")
            data = data._replace(outline=self._outlines[value])
            fit_together(data, self._request)
        caution_about_sites(data)
        return data

    def _sources(self, value: str) -> dict[str | None, Layer]:
        sources = {name: _copy(layer) for name, layer in self._data.sources.items()}
        for name, layer in sources.items():
            if layer.all_values:
                layer.keep_sites(self._indices[name].get(value, []))
        needed = {criterion.group for criterion in self._request.counted if criterion.group}
        if not any(layer.count for layer in sources.values() if layer.all_values):
            raise InputError("all its sites were left out")
        for name, layer in sources.items():
            if name in needed and not layer.count:
                raise InputError(f"{layer.title} has no site with that value")
        return {name: layer for name, layer in sources.items() if layer.count}


def _indices_by(values: Sequence[str]) -> dict[str, list[int]]:
    indices = defaultdict(list)
    for index, value in enumerate(values):
        indices[value].append(index)
    return indices


def _copy(layer: Layer) -> Layer:
    """Its other lists are replaced, and never changed, so they can be shared."""
    return replace(layer, cautions=list(layer.cautions), left_out=list(layer.left_out))
