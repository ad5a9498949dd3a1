"""Requirements: bounds from above on criteria, which may be stated as distances."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from gmpy2 import mpq

from exactloc.errors import InputError, quoted, unknown
from exactloc.exact.display import decimal_text, magnitude
from exactloc.exact.reading import MAX_ANSWER_DIGITS, rational
from exactloc.exact.surd import ONE, Number, floor, sign
from exactloc.model.criteria import Criterion
from exactloc.model.inhabitants import Inhabitants
from exactloc.model.objective import Objective, objective_for
from exactloc.model.readings import (
    gaps_summed,
    has_reading,
    length_of_unit,
    length_text,
    reading,
    value_of_reading,
)

_DIGITS = 7
_STATED = re.compile(r"(.*?)(<=|>=|≤|≥|[<>=]=?)([^<>=]*?)([A-Za-z]*)\s*", re.DOTALL)


class Requirement(NamedTuple):
    """A criterion's own value, which for a push criterion is negative, may not be above this."""

    criterion: Criterion
    at_most: mpq


def read_requirement(
    spec: object, groups: Mapping[str | None, Inhabitants], metres: mpq | None
) -> Requirement:
    """From text such as "center<=150km", or a dict of "criterion" and "at_most".

    `metres` is the length of the problem's unit, if that is known.
    """
    if isinstance(spec, Requirement):
        return spec
    if isinstance(spec, Mapping):
        return _read_fields(spec)
    if not isinstance(spec, str) or not (match := _STATED.fullmatch(spec)):
        raise InputError(
            f"{quoted(spec)} is not a bound, such as 'center<=150km' or 'anticenter>=5km'"
        )
    name, relation, number, unit = match.groups()
    objective = objective_for(Criterion(name.strip()), groups)
    criterion, wanted, bound = objective.criterion, _relation(objective), rational(number)
    if relation.replace("≤", "<=").replace("≥", ">=") != wanted:
        sense = "a lower bound, with >=" if wanted == ">=" else "an upper bound, with <="
        raise InputError(
            f"{criterion} can only be given {sense}: write '{criterion}{wanted}{number}{unit}'"
        )
    if not has_reading(objective):
        if not unit:
            return Requirement(criterion, bound)
        if (gaps := _gaps_in_lengths(objective)) is None:
            raise InputError(f"{criterion} is not a distance, so give its own value with no unit")
        without_it = f"{criterion}<={decimal_text(bound * gaps, 20)}"
        return Requirement(criterion, gaps * bound * length_of_unit(unit, metres, without_it))
    if bound < 0:
        raise InputError(f"the bound on {criterion} is a distance, so it cannot be negative")
    if unit:
        bound *= length_of_unit(unit, metres, without_it=f"{criterion}{wanted}{number}")
    return Requirement(criterion, value_of_reading(objective, bound))


def _gaps_in_lengths(objective: Objective) -> mpq | None:
    """A gap between squared distances is an area."""
    return gaps_summed(objective) if objective.inhabitants.distance.power == 1 else None


def _read_fields(spec: Mapping[str, object]) -> Requirement:
    for key in spec.keys() - set(Requirement._fields):
        raise unknown("key", key, Requirement._fields)
    for key in set(Requirement._fields) - spec.keys():
        raise InputError(f"the key {key!r} is missing")
    return Requirement(Criterion(spec["criterion"]), rational(spec["at_most"], MAX_ANSWER_DIGITS))


def _relation(objective: Objective) -> str:
    return ">=" if has_reading(objective) and objective.weights.total < 0 else "<="


def attainable_text(objective: Objective, best: Number, metres: mpq | None) -> str:
    """The best value as a requirement would state it, rounded so that it could be required."""
    distance = reading(objective, best)
    if metres and (gaps := _gaps_in_lengths(objective)):
        return length_text(_rounded_up(best / gaps * metres), ONE, _DIGITS)
    if distance is None:
        return decimal_text(_rounded_up(best))
    way = (metres or ONE) * sign(objective.weights.total)
    return length_text(_rounded_up(distance * way) / way, metres, _DIGITS)


def _rounded_up(value: Number) -> mpq:
    step = mpq(10) ** (magnitude(value) + 1 - _DIGITS) if value else ONE
    return -floor(-value / step) * step


def requirement_text(objective: Objective, at_most: mpq, metres: mpq | None) -> str:
    distance = reading(objective, at_most) if at_most * objective.weights.total >= 0 else None
    if metres and at_most >= 0 and (gaps := _gaps_in_lengths(objective)):
        distance = at_most / gaps
    if distance is None:
        return f"{objective.criterion} <= {decimal_text(at_most, 20)}"
    amount = length_text(distance, metres, 20 if isinstance(distance, mpq) else _DIGITS)
    return f"{objective.criterion} {_relation(objective)} {amount}"
