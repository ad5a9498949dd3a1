"""The distance that a criterion's value stands for, and lengths in the units that people use.

If the weights have one sign and their sum A is not 0, then sqrt(F / A) is a distance: the farthest,
the nearest, or the root mean square over those counted. With a gauge it is F / A, with no root.
It rises with |F|, so it changes no set.
"""

import math
import re
from collections.abc import Sequence

from gmpy2 import mpq

from exactloc.errors import InputError, quoted
from exactloc.exact.display import decimal_text, magnitude, rough, rounded
from exactloc.exact.reading import rational
from exactloc.exact.surd import ONE, ZERO, Algebraic, Number, floor, sqrt
from exactloc.model.objective import Objective

METRES_IN = {"m": mpq(1), "km": mpq(1000), "ft": mpq(3048, 10000), "mi": mpq(1609344, 1000)}
_WITH_A_UNIT = re.compile(r"\s*([-+.0-9].*?[.0-9]|[0-9])\s*([A-Za-z]+)\s*", re.DOTALL)


def has_reading(objective: Objective) -> bool:
    ends = [weight for run in objective.weights.runs for weight in run.ends]
    return bool(objective.weights.total) and (min(ends) >= 0 or max(ends) <= 0)


def reading(objective: Objective, value: Number) -> Number | None:
    """In the problem's own unit of length. An equity criterion has none."""
    if not has_reading(objective):
        return None
    square = value / objective.weights.total
    if objective.inhabitants.distance.power == 1:
        return square
    if isinstance(square, Algebraic):
        from exactloc.exact.algebraic import plain, quadratic_root  # FLINT is slow to import

        return plain(quadratic_root(ONE, ZERO, -square, upper=True))
    return sqrt(square)


def readings_of(
    objectives: Sequence[Objective], values: Sequence[Number]
) -> tuple[Number | None, ...]:
    return tuple(reading(o, value) for o, value in zip(objectives, values, strict=True))


def rough_reading(objective: Objective, value: Number) -> mpq:
    """A reading to 40 digits, which is quicker to print and draw. The value may be an estimate."""
    square = value / objective.weights.total
    if square <= 0:
        return ZERO
    if objective.inhabitants.distance.power == 1:
        return rough(square)
    unit = mpq(10) ** (magnitude(square) // 2 - 40)
    return unit * math.isqrt(floor(square / (unit * unit)))


def gaps_summed(objective: Objective) -> mpq | None:
    """How many gaps between two distances an equity criterion adds up. None for any other.

    The value over this is a figure that a person can read: the gap, or the mean gap.
    """
    criterion, people, _ = objective
    if criterion.name in ("range", "trimmed-range"):
        return ONE
    if criterion.name != "mean-difference":
        return None
    mass = people.total * people.unit
    others = mass - 1 if people.unit == 1 else mass
    return mass * others / 2 or ONE


def value_of_reading(objective: Objective, distance: mpq) -> mpq:
    return objective.weights.total * distance**objective.inhabitants.distance.power


def read_length(value: object, metres: mpq | None) -> mpq:
    """A number in the problem's own unit, which is `metres` long, or text with a unit of its own.

    >>> print(read_length("0.5km", mpq(2)), read_length("1e-3", None))
    250 1/1000
    """
    match = _WITH_A_UNIT.fullmatch(value) if isinstance(value, str) else None
    if match is None:
        return rational(value)
    return rational(match[1]) * length_of_unit(match[2], metres, without_it=match[1])


def length_of_unit(unit: str, metres: mpq | None, without_it: str) -> mpq:
    """A named unit, in the problem's own. `without_it` is what to write if that is not known."""
    if unit.lower() not in METRES_IN:
        raise InputError(f"the unit {quoted(unit)} is not one of {', '.join(METRES_IN)}")
    if metres is None:
        raise InputError(
            "the data's own unit is not known, so give the length in that unit with no name, "
            f"as in '{without_it}'; or say which projection the data is in"
        )
    return METRES_IN[unit.lower()] / metres


def area_text(area: mpq, metres: mpq | None, digits: int = 3) -> str:
    """In square metres or kilometres, if the problem's unit is known.

    >>> area_text(mpq(4_049_000_000), mpq(1)), area_text(mpq(144), None, 2)
    ('4,050 km²', '140')
    """
    unit = ""
    if metres is not None:
        area, unit = area * metres * metres, " m²"
        if area >= 10**5:
            area, unit = area / 10**6, " km²"
    decimal = rounded(area, digits)
    return (f"{decimal:,f}" if -7 <= decimal.adjusted() < 12 else f"{decimal:e}") + unit


def length_text(length: Number, metres: mpq | None, digits: int = 3) -> str:
    """In metres or kilometres, if the problem's unit is known to be so many metres.

    >>> length_text(mpq(48651), mpq(1)), length_text(mpq(1234567), mpq(1))
    ('48.7 km', '1235 km')
    """
    unit = ""
    if metres is not None:
        length, unit = length * metres, " m"
        if length >= 1000:
            length, unit = length / 1000, " km"
    whole_digits = magnitude(length + mpq(1, 2)) + 1
    if digits < whole_digits <= 9:  # 1235 reads better than 1.23e+3
        digits = whole_digits
    return decimal_text(length, digits) + unit
