"""Criteria, by a name from Table 1 or by their weights: reading them, and fitting them to sites."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from gmpy2 import mpq

from exactloc.errors import InputError, LimitError, in_flags, quoted, unknown, within
from exactloc.exact.display import decimal_text
from exactloc.exact.reading import rational, whole
from exactloc.exact.surd import ONE
from exactloc.geometry.kernel.primitives import as_list
from exactloc.model.table import OTHER_WORDS, TABLE, WORDS_FOR_COVERAGE
from exactloc.model.weights import Run, Weights
from exactloc.pickling import set_renamed_state

MAX_CRITERIA = 1_000


@dataclass(frozen=True, init=False, repr=False)
class Criterion:
    """A quadratic ordered median criterion, to be minimised.

    `spec` is a name such as "center" or "k-centrum:3", or the weights from the nearest
    inhabitant to the farthest: a list, {"weights": [...]} or "weights:1,0,-1/2". It counts one
    group of inhabitants if its name ends as "center@homes" does, or its dict has a "group".

    >>> print(*Criterion("cent-dian:0.5").weights(3))
    1/2 1/2 1
    """

    name: str
    """A name from Table 1, or "weights"."""
    parameters: tuple[mpq, ...]
    is_percentage: bool
    group: str | None = None

    def __init__(self, spec: object) -> None:
        if isinstance(spec, Criterion):
            fields, group = (spec.name, spec.parameters, spec.is_percentage), spec.group
        else:
            spec, group = _split_group(spec)
            fields = _read_name(spec) if isinstance(spec, str) else _read_weights(spec)
        names = ("name", "parameters", "is_percentage", "group")
        vars(self).update(zip(names, (*fields, group), strict=True))

    __setstate__ = set_renamed_state

    def weights(self, inhabitants: int) -> tuple[mpq, ...]:
        """One weight for each of so many inhabitants, the nearest first."""
        return tuple(weights_for(self, inhabitants))

    def __str__(self) -> str:
        text = self.name
        if self.parameters:
            text += ":" + ",".join(map(str, self.parameters))
        if self.is_percentage:
            text += "%"
        if self.group:
            text += f"@{self.group}"
        return text

    def __repr__(self) -> str:
        return f"Criterion({str(self)!r})"


def parameter_for(criterion: Criterion, count: int, unit: mpq = ONE) -> mpq | None:
    """A named criterion's parameter, with a share turned into an amount of inhabitants.

    There are `count` units of mass. If populations are whole, so that `unit` is 1, a share that is
    counted (K) is rounded up, and one that is ignored (N, M) is rounded down.
    """
    if not criterion.parameters:
        return None
    letter, (value,) = TABLE[criterion.name].parameter, criterion.parameters
    if not criterion.is_percentage:
        return value
    if letter == "W":
        return value / 100
    amount = value * count * unit / 100
    if unit != 1:
        return amount
    return mpq(math.ceil(amount) if letter == "K" else math.floor(amount))


def only_pulls(criterion: Criterion) -> bool:
    """Whether it is better wherever every inhabitant is nearer."""
    if criterion.name == "weights":
        return min(criterion.parameters) >= 0 and max(criterion.parameters) > 0
    return TABLE[criterion.name].kind == "pull"


def greatest(name: str, inhabitants: int) -> int:
    """The greatest parameter that leaves a named criterion someone to count."""
    if name == "trimmed-range":
        return max(inhabitants // 2 - 1, 0)
    bounds = {"K": inhabitants, "W": 1, "N": inhabitants - 1, "M": (inhabitants - 1) // 2}
    return bounds[TABLE[name].parameter]


def weights_for(criterion: Criterion, count: int, unit: mpq = ONE) -> Weights:
    """The criterion's weight for each of so many units of mass, or an error if it does not suit."""
    if criterion.name == "weights":
        if unit != 1:
            raise InputError("a list of weights needs whole populations; use a criterion's name")
        if len(criterion.parameters) != count:
            raise InputError(
                f"{len(criterion.parameters):,} weights for {_people(count)}; "
                "there must be one each"
            )
        return Weights(Run(1, weight) for weight in criterion.parameters)
    family, parameter = TABLE[criterion.name], parameter_for(criterion, count, unit)
    if parameter is not None and family.parameter != "W":
        if bounds := _bounds_if_broken(criterion.name, parameter, count, unit):
            raise InputError(f"{criterion} is out of range: {bounds}")
        parameter /= unit
    return Weights(family.runs(count, parameter, unit))


def _people(count: int) -> str:
    return "1 inhabitant" if count == 1 else f"{count:,} inhabitants"


def _bounds_if_broken(name: str, amount: mpq, count: int, unit: mpq) -> str | None:
    letter = TABLE[name].parameter
    if unit == 1:
        if amount.denominator != 1:
            return f"{letter} is not a whole number, though every population is"
        if amount > (most := greatest(name, count)):
            least = 1 if letter == "K" else 0
            return f"for {_people(count)}, {letter} must be from {least} to {most}"
        return None
    total = count * unit
    top = total / 2 if letter == "M" else total
    if amount < top or (letter == "K" and amount == top):
        return None
    bound = f"{'at most' if letter == 'K' else 'below'} {decimal_text(top, 15)}"
    return f"the populations add up to {decimal_text(total, 15)}, so {letter} must be {bound}"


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


def _split_group(spec: object) -> tuple[object, str | None]:
    if isinstance(spec, str) and "@" in spec:
        rest, _, name = spec.partition("@")
        return rest, read_group_name(name)
    if isinstance(spec, Mapping) and "group" in spec:
        return {k: v for k, v in spec.items() if k != "group"}, read_group_name(spec["group"])
    return spec, None


def read_group_name(name: object) -> str:
    if not isinstance(name, str) or not name.strip():
        raise InputError(f"a group needs a name, as in center@homes, and not {quoted(name)}")
    return name.strip()


def _expanded(spec: object) -> Iterable[object]:
    if not isinstance(spec, str):
        return [spec]
    head, at, group = spec.partition("@")
    if ".." not in head or head.strip().startswith("weights"):
        return [spec]
    name, _, span = head.partition(":")
    first, _, last = span.partition("..")
    with within(quoted(spec)):
        values = range(whole(first), whole(last) + 1)
        if not values:
            raise InputError("the range is empty")
    return (f"{name}:{value}{at}{group}" for value in values)


def _read_weights(spec: object) -> tuple[str, tuple[mpq, ...], bool]:
    if isinstance(spec, Mapping):
        for key in spec.keys() - {"weights"}:
            raise unknown("key", key, ["weights", "group"])
        spec = spec.get("weights", [])
    weights = []
    for index, value in enumerate(as_list(spec, "a criterion's name or a list of weights")):
        with within(f"weight {index + 1}"):
            weights.append(rational(value))
    if not weights:
        raise InputError("the list of weights is empty")
    return "weights", tuple(weights), False


def _way_to_count(distance: str) -> str:
    distance = distance if re.fullmatch(r"[\w.]{1,12}", distance) else "30km"
    if in_flags():
        return f"--count-within {distance} counts them at each place that is shown"
    return f"problem.people_within(point, '{distance}') counts them"


def _read_name(spec: str) -> tuple[str, tuple[mpq, ...], bool]:
    name, colon, text = (part.strip() for part in spec.partition(":"))
    if name == "weights":
        return _read_weights(text.split(",") if text else [])
    if name not in TABLE:
        word = re.sub(r"[\W_]", "", name.lower()).replace("centre", "center")
        if word in WORDS_FOR_COVERAGE:
            raise InputError(
                f"no criterion counts the people within a distance. 'partial-center:10%' asks the "
                "question the other way round: the least distance that covers all but 10% of them. "
                f"Try other shares until it is the distance that you want; {_way_to_count(text)}"
            )
        if meant := OTHER_WORDS.get(word):
            raise InputError(f"unknown criterion {quoted(name)}; you probably mean {meant}")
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
        _check_parameter(letter, value, is_percentage)
    return name, (value,), is_percentage


def _check_parameter(letter: str, value: mpq, is_percentage: bool) -> None:
    """As far as can be done before the number of inhabitants is known."""
    if is_percentage and not 0 <= value <= 100:
        raise InputError(f"{letter} is out of range: it must be from 0 to 100%")
    if letter == "W" and not is_percentage and not 0 <= value <= 1:
        raise InputError("W is out of range: it must be from 0 to 1")
    if value < 0:
        raise InputError(f"{letter} is out of range: it cannot be negative")
    if letter == "K" and value == 0:
        raise InputError("K is out of range: it must be above 0")
