"""Sites in groups: from sources that have names, and from columns that criteria name."""

import os
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple, TypeAlias

from gmpy2 import mpq

from exactloc.errors import (
    InputError,
    LimitError,
    announce,
    notice,
    notices_to,
    option,
    quoted,
    within,
)
from exactloc.exact.surd import ONE
from exactloc.geometry.kernel.primitives import as_list
from exactloc.model.criteria import Criterion, read_group_name
from exactloc.model.inhabitants import Population
from exactloc.model.requirements import Requirement
from exactloc.model.stating.site_lists import MAX_SITES
from exactloc.user_data.cells.columns import MissingColumnError, listed, role
from exactloc.user_data.gis.features import is_geojson
from exactloc.user_data.layer import Layer, Reading
from exactloc.user_data.shape_sites import points_as_drawings
from exactloc.user_data.sources import layer_reader

Sources: TypeAlias = Mapping[str | None, Layer]
"""Layers of sites by name. One may have none, and is under None."""


class People(NamedTuple):
    """For the sites of all the sources, one after another."""

    populations: list[Population]
    groups: dict[str, list[Population]]
    names: list[str] | None


def listed_requirements(requirements: object) -> list[object]:
    if isinstance(requirements, str | Mapping | Requirement):
        return [requirements]
    return as_list(requirements, "a list of requirements")


def bounded_criteria(requirements: Sequence[object]) -> Iterator[Criterion]:
    """What the requirements bound. One that cannot be read is left for `Problem` to refuse."""
    for requirement in requirements:
        with suppress(InputError):
            match requirement:
                case str():
                    yield Criterion(re.split("[<>=≤≥]", requirement)[0].strip())
                case Requirement(criterion) | {"criterion": criterion}:
                    yield Criterion(criterion)


def read_sites(
    sites: object, shapes: object, criteria: Sequence[Criterion], reading: Reading
) -> Sources:
    """A group that a criterion counts is the source of that name, or else the column."""
    wanted = list(dict.fromkeys(filter(None, (criterion.group for criterion in criteria))))
    is_shapes_alone = sites is None and shapes is not None
    named = {} if is_shapes_alone else _named_sources(sites, has_groups=bool(wanted))
    drawn = {} if shapes is None else _named_shapes(shapes, named)
    columns = tuple(name for name in wanted if name not in named | drawn)
    reading = reading._replace(
        groups=columns, only_groups=all(criterion.group in columns for criterion in criteria)
    )
    readers = {name: layer_reader(source, name or "sites") for name, source in named.items()}
    readers |= {name: _shape_reader(source, name or "shapes") for name, source in drawn.items()}
    if len(readers) > 1:
        sources = _read_several(readers, reading)
    else:
        sources = {name: read(reading) for name, read in readers.items()}
    for name in columns:
        lacking = [layer for layer in sources.values() if name not in layer.groups]
        if len(lacking) == len(sources):
            raise _unknown_group(name, sources)
        for layer in lacking:
            notice(f"{layer.title}: it has no column {quoted(name)}, so none of that group")
    return sources


def _named_shapes(shapes: object, sites: Mapping[str | None, object]) -> dict[str | None, object]:
    named = _named_sources(shapes, has_groups=True)
    if sites and None in named:
        way = _spelling("shapes", "roads")
        raise InputError(f"beside other sites, the shapes need a name for their group, as in {way}")
    for name in named.keys() & sites.keys():
        raise InputError(f"a source of sites and one of shapes are both called {quoted(name)}")
    return named


def _spelling(keyword: str, name: str) -> str:
    if option(keyword).startswith("--"):
        return f"--{keyword} {name}=FILE"
    return f"{keyword}={{{name!r}: source}}"


def _shape_reader(source: object, role: str) -> Callable[[Reading], Layer]:
    read_any = layer_reader(source, role)

    def read(reading: Reading) -> Layer:
        layer = read_any(reading._replace(any_shape=True))
        points_as_drawings(layer)
        return layer

    return read


def read_existing(source: object, reading: Reading) -> Layer:
    """They have no weights, and none is left out for its value in a column."""
    plain = reading._replace(population=None, scales=None, where={}, by=None, only_groups=True)
    layer, missed = _read_what_it_has(layer_reader(source, "existing"), plain)
    with within(layer.title):
        for choice, error in missed.items():
            notice(_instead(choice, error))
    return layer


def _named_sources(sites: object, *, has_groups: bool) -> dict[str | None, object]:
    """A dict may itself be one source: GeoJSON, a table's columns, or JSON with records in it.

    Only the last can also be a dict of sources, and it is taken so if a criterion names a group.
    """
    if not isinstance(sites, Mapping) or not sites or isinstance(sites.get("type"), str):
        return {None: sites}
    members = list(sites.values())
    if not all(_is_records(member) or _is_plain_source(member) for member in members):
        return {None: sites}
    if not has_groups and any(map(_is_records, members)) and all(map(_is_json, members)):
        return {None: sites}
    named: dict[str | None, object] = {read_group_name(name): own for name, own in sites.items()}
    if len(named) < len(sites):
        raise InputError("two sources of sites have one name")
    return named


def _is_json(value: object) -> bool:
    return isinstance(value, str | list | Mapping)


def _is_records(value: object) -> bool:
    if isinstance(value, Mapping):
        return not is_geojson(value) and all(isinstance(v, list) for v in value.values())
    return isinstance(value, list) and bool(value) and isinstance(value[0], Mapping)


def _is_plain_source(value: Any) -> bool:
    if isinstance(value, list | tuple):
        return all(isinstance(item, list | tuple) or is_geojson(item) for item in value[:1])
    is_table = hasattr(value, "columns") or getattr(value, "ndim", 0) == 2
    return is_table or isinstance(value, str | os.PathLike | Iterator) or is_geojson(value)


def _read_several(
    readers: Mapping[str | None, Callable[[Reading], Layer]], reading: Reading
) -> dict[str | None, Layer]:
    """The user's choice of columns holds for each source that has them, and some source must."""
    sources = {}
    misses: list[tuple[str, MissingColumnError]] = []
    for name, read in readers.items():
        sources[name], missed = _read_what_it_has(read, reading)
        if sum(layer.count for layer in sources.values()) > MAX_SITES:
            raise LimitError(f"the sources have more sites than the limit of {MAX_SITES:,}")
        misses += missed.items()
        with within(sources[name].title):
            for choice, error in missed.items():
                notice(_instead(choice, error))
    for choice, error in misses:
        if sum(other == choice for other, _ in misses) == len(sources):
            raise error
    return sources


def _instead(choice: str, error: MissingColumnError) -> str:
    if choice in ("coordinates", "name"):
        return f"it lacks columns that {option('columns')} names, so its own were used"
    outcomes = {
        "population": "each site counts once",
        "scales": "each site has a scale of 1",
        "by": "its sites count for every value",
    }
    outcome = outcomes.get(choice, "that leaves none of its sites out")
    return f"it has no column {quoted(error.name)}, so {outcome}"


def _read_what_it_has(
    read: Callable[[Reading], Layer], reading: Reading
) -> tuple[Layer, dict[str, MissingColumnError]]:
    """The layer, and the error for each choice that had to be given up."""
    missed: dict[str, MissingColumnError] = {}
    while True:
        noticed: list[str] = []
        try:
            with notices_to(noticed.append):
                layer = read(reading)
        except MissingColumnError as error:
            if not (given_up := _without_a_choice(reading, error.name)):
                raise
            choice, reading = given_up
            missed[choice] = error
        else:
            for text in noticed:  # those of the failed attempts would only repeat these
                announce(text)
            return layer, missed


def _without_a_choice(reading: Reading, lacking: str | None) -> tuple[str, Reading] | None:
    """The choice that needs a missing column, and the reading without it."""
    if lacking is not None:
        if lacking == reading.population:
            return "population", reading._replace(population=None)
        if lacking == reading.scales:
            return "scales", reading._replace(scales=None)
        if lacking == reading.by:
            return "by", reading._replace(by=None)
        if lacking in reading.where:
            others = {column: own for column, own in reading.where.items() if column != lacking}
            return f"where {lacking}", reading._replace(where=others)
    columns = dict(reading.columns)
    name = {"name": columns.pop("name")} if "name" in columns else {}
    if columns and lacking not in name.values():
        return "coordinates", reading._replace(columns=name)
    return ("name", reading._replace(columns=columns)) if name else None


def _unknown_group(name: str, sources: Sources) -> InputError:
    labels = dict.fromkeys(str(label) for layer in sources.values() for label in layer.labels)
    columns = [label for label in labels if role(label) != "name"]
    choices = [
        f"{what} ({listed(names)})"
        for what, names in (("a source", list(filter(None, sources))), ("a column", columns))
        if names
    ]
    advice = f"give {' or '.join(choices)}, or " if choices else ""
    way = _spelling("sites", name)
    return InputError(f"unknown group {quoted(name)}; {advice}add its sites as {way}")


def inhabited(layer: Layer) -> list[bool]:
    """Whether each site has inhabitants in any group."""
    return list(map(any, zip(_weights(layer), *layer.groups.values(), strict=True)))


def _weights(layer: Layer) -> list[Population]:
    return layer.populations or [1] * layer.count


def joined_scales(sources: Sources) -> list[mpq]:
    return [s for layer in sources.values() for s in layer.scales or [ONE] * layer.count]


def joined(sources: Sources) -> People:
    """A criterion with no group counts the source that has no name, or else all of them."""
    owns = [
        layer.groups | ({name: _weights(layer)} if name else {}) for name, layer in sources.items()
    ]
    people = People([], {group: [] for own in owns for group in own}, [])
    names: list[str] = []
    for (name, layer), own in zip(sources.items(), owns, strict=True):
        count = layer.count
        is_counted = name is None or None not in sources
        people.populations.extend(_weights(layer) if is_counted else [0] * count)
        for group, masses in people.groups.items():
            masses += own.get(group, [0] * count)
        if layer.names or len(sources) > 1:
            names += layer.names or (f"{name or 'site'} {number + 1}" for number in range(count))
    return people._replace(names=names or None)
