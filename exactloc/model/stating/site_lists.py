"""Sites, and the lists that have an entry for each, as callers give them."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping
from functools import partial
from itertools import chain, repeat
from typing import Any, TypeVar

from gmpy2 import mpq

from exactloc.errors import InputError, LimitError, option, quoted, within
from exactloc.exact.reading import rational
from exactloc.geometry.kernel.primitives import (
    Point,
    Vertex,
    as_list,
    as_point,
)
from exactloc.geometry.sets.region import read_position
from exactloc.geometry.sets.shape import Shape, is_a_shape, read_shape
from exactloc.model.criteria import read_group_name
from exactloc.model.distances.distance import Distance
from exactloc.model.inhabitants import Population

MAX_SITES = 500_000
MAX_SEGMENTS = 500_000

T = TypeVar("T")


def read_groups(groups: object, sites: int) -> dict[str, tuple[Population, ...]]:
    if not isinstance(groups, Mapping | None):
        raise InputError(f"groups must be a dict of lists of populations, not {quoted(groups)}")
    read = {}
    for name, own in (groups or {}).items():
        with within(f"group {quoted(name)}"):
            if read_group_name(name) in read:
                raise InputError("two groups have that name")
            read[read_group_name(name)] = one_each(own, "population", sites, read_population)
    return read


def _read_each(values: list[Any], noun: str, read: Callable[[Any], T]) -> tuple[T, ...]:
    done: list[T] = []
    try:
        done.extend(map(read, values))
    except InputError as error:
        raise type(error)(f"{noun} {len(done) + 1}: {error}") from None
    return tuple(done)


def one_each(values: object, noun: str, sites: int, read: Callable[[Any], T]) -> tuple[T, ...]:
    items = as_list(values, f"a list of {noun}s")
    if len(items) != sites:
        raise InputError(f"{len(items):,} {noun}s for {sites:,} sites; there must be one each")
    return _read_each(items, noun, read)


def read_sites(sites: object, distance: Distance) -> tuple[Vertex | Shape, ...]:
    items = _listed(sites, "sites")
    if not items:
        raise InputError("there are no sites; give at least one")
    if plain := _plain_sites(items):
        return plain
    read = _read_each(items, "site", partial(_read_site, distance))
    if sum(len(own.segments) for own in read if isinstance(own, Shape)) > MAX_SEGMENTS:
        raise LimitError(f"the shapes have more than the limit of {MAX_SEGMENTS:,} segments")
    return read


def read_existing(existing: object) -> tuple[Vertex, ...]:
    if existing is None:
        return ()
    items = _listed(existing, "existing facilities")
    return _read_each(items, "existing facility", partial(as_point, read=rational))


def _read_site(distance: Distance, value: Any) -> Vertex | Shape:
    if not is_a_shape(value):
        return as_point(value, rational)
    geometry = getattr(value, "__geo_interface__", value)
    if isinstance(geometry, Mapping) and geometry.get("type") == "Point":
        return read_position(geometry.get("coordinates"))
    shape = read_shape(value)
    if not distance.takes_shapes:
        raise InputError(f"a line or a polygon needs {option('distance', 'euclidean')}")
    return shape


def _listed(sites: object, noun: str) -> list[Any]:
    shape = getattr(sites, "__geo_interface__", {})
    if shape.get("type") == "MultiPoint":
        sites = [position[:2] for position in shape["coordinates"]]
    elif shape or hasattr(sites, "columns") or isinstance(sites, os.PathLike):
        raise InputError(f"for {noun} in a file, a data frame or features, use problem_from_data")
    items = as_list(sites, f"a list of {noun}")
    if len(items) > MAX_SITES:
        raise LimitError(f"{len(items):,} {noun} are past the limit of {MAX_SITES:,}")
    return items


def _plain_sites(items: list[Any]) -> tuple[Vertex, ...] | None:
    """The common case, many times as fast: pairs of Python's own ints and floats."""
    if not (set(map(type, items)) <= {tuple, list} and set(map(len, items)) == {2}):
        return None
    flat = list(chain.from_iterable(items))
    if not set(map(type, flat)) <= {int, float} or max(map(abs, flat)) >= 1e300:
        return None
    try:
        exact = map(mpq, flat)
        return tuple(map(tuple.__new__, repeat(Point), zip(exact, exact, strict=True)))
    except (ValueError, OverflowError):  # not a number, which the caller will name
        return None


def read_populations(populations: object, sites: int) -> tuple[Population, ...]:
    if populations is None:
        return (1,) * sites
    return one_each(populations, "population", sites, read_population)


def read_population(value: object) -> Population:
    """Any number that is not negative; an int if it is whole."""
    if (mass := rational(value)) < 0:
        raise InputError(f"{quoted(value)} is negative")
    return int(mass) if mass.denominator == 1 else mass


def read_scales(scales: object, sites: int, distance: Distance) -> tuple[mpq, ...] | None:
    if scales is None:
        return None
    if not distance.takes_scales:
        raise InputError(
            f"scales need another distance, such as {option('distance', 'euclidean')}; "
            "with squared distances, sites can only have populations"
        )
    read = one_each(scales, "scale", sites, _read_scale)
    return None if set(read) == {1} else read


def _read_scale(value: object) -> mpq:
    if (scale := rational(value)) <= 0:
        raise InputError(f"{quoted(value)} is not positive")
    return scale


def read_name(value: object) -> str:
    if not isinstance(value, str):
        raise InputError(f"{quoted(value)} is not text")
    return str(value)
