"""How far from the truth an answer may be, and still pass."""

from typing import NamedTuple

from gmpy2 import mpq

from exactloc.errors import InputError, option, quoted, within
from exactloc.exact.reading import rational
from exactloc.model.readings import read_length


class Leeway(NamedTuple):
    tolerance: mpq | None = None
    """A distance on the map. None is for exact grading."""
    any_optimum: bool = False
    value_tolerance: mpq | None = None
    """A share of an optimal value."""

    @property
    def is_exact(self) -> bool:
        return self.tolerance is None and self.value_tolerance is None


def read_leeway(
    tolerance: object, any_optimum: bool, value_tolerance: object, metres: mpq | None
) -> Leeway:
    """`metres` is the length of the problem's unit, if that is known."""
    distance = share = None
    if tolerance is not None:
        with within("tolerance"):
            distance = read_length(tolerance, metres)
            if distance < 0:
                raise InputError("it cannot be negative")
    if value_tolerance is not None:
        with within(option("value_tolerance").rstrip("=")):
            share = rational(value_tolerance)
            if not 0 <= share < 1:
                raise InputError(f"{quoted(value_tolerance)} is not a share below 1, such as 1e-6")
    return Leeway(distance or None, any_optimum, share or None)
