"""The fifteen criteria of the paper's Table 1, and criteria given by their weights."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from gmpy2 import mpq

from exactloc.errors import InputError, LimitError, quoted, unknown, within
from exactloc.exact.reading import rational, whole
from exactloc.geometry.primitives import as_list
from exactloc.model.weights import Run, Weights
from exactloc.pickling import set_renamed_state

MAX_CRITERIA = 1_000


class Family(NamedTuple):
    """A row of Table 1."""

    parameter: str
    """The letter that stands for its parameter, or nothing."""
    kind: str
    meaning: str
    runs: Callable[[int, Any], list[tuple[Any, ...]]]
    """(length, weight) or (length, first weight, step), from the inhabitants and the parameter."""


TABLE: dict[str, Family] = {
    "weber": Family("", "pull", "the sum over all inhabitants", lambda n, _: [(n, 1)]),
    "center": Family("", "pull", "the farthest inhabitant", lambda n, _: [(n - 1, 0), (1, 1)]),
    "k-centrum": Family(
        "K", "pull", "the sum over the K farthest", lambda n, k: [(n - k, 0), (k, 1)]
    ),
    "cent-dian": Family(
        "W", "pull", "the farthest, plus W times the others", lambda n, w: [(n - 1, w), (1, 1)]
    ),
    "partial-center": Family(
        "N",
        "pull",
        "the farthest, once the N farthest are ignored",
        lambda n, m: [(n - m - 1, 0), (1, 1), (m, 0)],
    ),
    "trimmed-mean": Family(
        "M",
        "pull",
        "the sum over all but the M nearest and the M farthest",
        lambda n, m: [(m, 0), (n - 2 * m, 1), (m, 0)],
    ),
    "anti-weber": Family("", "push", "minus the sum over all", lambda n, _: [(n, -1)]),
    "anticenter": Family("", "push", "minus the nearest", lambda n, _: [(1, -1), (n - 1, 0)]),
    "anti-k-centrum": Family(
        "K", "push", "minus the sum over the K nearest", lambda n, k: [(k, -1), (n - k, 0)]
    ),
    "anticenter-maxian": Family(
        "W",
        "push",
        "minus the nearest, minus W times the others",
        lambda n, w: [(1, -1), (n - 1, -w)],
    ),
    "partial-anticenter": Family(
        "N",
        "push",
        "minus the nearest, once the N nearest are ignored",
        lambda n, m: [(m, 0), (1, -1), (n - m - 1, 0)],
    ),
    "anti-trimmed-mean": Family(
        "M",
        "push",
        "minus the sum over all but the M nearest and the M farthest",
        lambda n, m: [(m, 0), (n - 2 * m, -1), (m, 0)],
    ),
    "mean-difference": Family(
        "", "equity", "the sum of the differences over all pairs", lambda n, _: [(n, 1 - n, 2)]
    ),
    "range": Family("", "equity", "the farthest minus the nearest", lambda n, _: _range(n, 0)),
    "trimmed-range": Family(
        "M",
        "equity",
        "the range, once the M nearest and the M farthest are ignored",
        lambda n, m: _range(n, m),
    ),
}


def _range(n: int, m: int) -> list[tuple[Any, ...]]:
    if (n, m) == (1, 0):  # the one inhabitant is both the farthest and the nearest
        return [(1, 0)]
    return [(m, 0), (1, -1), (n - 2 * m - 2, 0), (1, 1), (m, 0)]


@dataclass(frozen=True, init=False, repr=False)
class Criterion:
    """A quadratic ordered median criterion, to be minimised.

    `spec` is a name such as "center" or "k-centrum:3", or the weights from the nearest
    inhabitant to the farthest: a list, {"weights": [...]} or "weights:1,0,-1/2".

    >>> print(*Criterion("cent-dian:0.5").weights(3))
    1/2 1/2 1
    """

    name: str
    """A name from Table 1, or "weights"."""
    parameters: tuple[mpq, ...]
    is_percentage: bool

    def __init__(self, spec: object) -> None:
        if isinstance(spec, Criterion):
            fields = spec.name, spec.parameters, spec.is_percentage
        else:
            fields = _read_name(spec) if isinstance(spec, str) else _read_weights(spec)
        for field, value in zip(("name", "parameters", "is_percentage"), fields, strict=True):
            object.__setattr__(self, field, value)

    __setstate__ = set_renamed_state

    def weights(self, inhabitants: int) -> tuple[mpq, ...]:
        """One weight for each of so many inhabitants, the nearest first."""
        return tuple(weights_for(self, inhabitants))

    def __str__(self) -> str:
        if not self.parameters:
            return self.name
        return f"{self.name}:{','.join(map(str, self.parameters))}{'%' * self.is_percentage}"

    def __repr__(self) -> str:
        return f"Criterion({str(self)!r})"


def parameter_for(criterion: Criterion, inhabitants: int) -> mpq | int | None:
    """A named criterion's parameter, with a share of the population turned into a count.

    A share that is counted (K) is rounded up, and one that is ignored (N, M) is rounded down.
    """
    if not criterion.parameters:
        return None
    letter, (value,) = TABLE[criterion.name].parameter, criterion.parameters
    if letter == "W":
        return value / 100 if criterion.is_percentage else value
    if criterion.is_percentage:
        value = value * inhabitants / 100
    return int(math.ceil(value) if letter == "K" else math.floor(value))


def greatest(name: str, inhabitants: int) -> int:
    """The greatest parameter that leaves a named criterion someone to count."""
    if name == "trimmed-range":
        return max(inhabitants // 2 - 1, 0)
    bounds = {"K": inhabitants, "W": 1, "N": inhabitants - 1, "M": (inhabitants - 1) // 2}
    return bounds[TABLE[name].parameter]


def weights_for(criterion: Criterion, inhabitants: int) -> Weights:
    """The criterion's weights, or an error if it does not suit so many inhabitants."""
    people = f"{inhabitants:,} inhabitant{'s' * (inhabitants != 1)}"
    if criterion.name == "weights":
        if len(criterion.parameters) != inhabitants:
            raise InputError(
                f"{len(criterion.parameters):,} weights for {people}; there must be one each"
            )
        return Weights(Run(1, weight) for weight in criterion.parameters)
    family = TABLE[criterion.name]
    parameter = parameter_for(criterion, inhabitants)
    if parameter is not None and parameter > (most := greatest(criterion.name, inhabitants)):
        raise InputError(
            f"{criterion} is out of range: for {people}, {family.parameter} must be "
            f"from {int(family.parameter == 'K')} to {most}"
        )
    return Weights(Run(n, *map(mpq, values)) for n, *values in family.runs(inhabitants, parameter))


def read_criteria(specs: object) -> tuple[Criterion, ...]:
    """One criterion or a list of them, with each range such as "k-centrum:1..8" expanded."""
    if isinstance(specs, str | Criterion | Mapping):
        specs = [specs]
    criteria: list[Criterion] = []
    for index, spec in enumerate(as_list(specs, "a list of criteria")):
        with within(f"criterion {index + 1}"):
            for one in _expanded(spec):
                if len(criteria) == MAX_CRITERIA:
                    raise LimitError(f"past the limit of {MAX_CRITERIA:,} criteria")
                criteria.append(Criterion(one))
    return tuple(criteria)


def _expanded(spec: object) -> Iterable[object]:
    if not isinstance(spec, str) or ".." not in spec or spec.strip().startswith("weights"):
        return [spec]
    name, _, span = spec.partition(":")
    first, _, last = span.partition("..")
    with within(quoted(spec)):
        values = range(whole(first), whole(last) + 1)
        if not values:
            raise InputError("the range is empty")
    return (f"{name}:{value}" for value in values)


def _read_weights(spec: object) -> tuple[str, tuple[mpq, ...], bool]:
    if isinstance(spec, Mapping):
        for key in spec.keys() - {"weights"}:
            raise unknown("key", key, ["weights"])
        spec = spec.get("weights", [])
    weights = []
    for index, value in enumerate(as_list(spec, "a criterion's name or a list of weights")):
        with within(f"weight {index + 1}"):
            weights.append(rational(value))
    if not weights:
        raise InputError("the list of weights is empty")
    return "weights", tuple(weights), False


def _read_name(spec: str) -> tuple[str, tuple[mpq, ...], bool]:
    name, colon, text = (part.strip() for part in spec.partition(":"))
    if name == "weights":
        return _read_weights(text.split(",") if text else [])
    if name not in TABLE:
        raise unknown("criterion", name, [*TABLE, "weights"])
    letter = TABLE[name].parameter
    if not letter:
        if colon:
            raise InputError(f"{name} takes no parameter, but {quoted(spec)} gives one")
        return name, (), False
    if not text:
        raise InputError(f"{name} needs a parameter: write {name}:{letter}")
    with within(quoted(spec)):
        is_percentage = text.endswith("%")
        value = rational(text.removesuffix("%"))
        if is_percentage or letter == "W":
            if not 0 <= value <= (100 if is_percentage else 1):
                top = "100%" if is_percentage else "1"
                raise InputError(f"{letter} is out of range: it must be from 0 to {top}")
        elif whole(text) < 0:
            raise InputError(f"{letter} is out of range: it cannot be negative")
        if letter == "K" and value == 0:
            raise InputError("K is out of range: it must count at least 1 inhabitant")
    return name, (value,), is_percentage
