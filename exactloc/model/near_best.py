"""The requirement that a criterion be within a share of its best."""

from gmpy2 import mpq

from exactloc.exact.display import rough, rounded
from exactloc.exact.reading import rational
from exactloc.exact.surd import ONE
from exactloc.model.objective import Objective
from exactloc.model.readings import gaps_summed, has_reading, rough_reading, value_of_reading
from exactloc.model.requirements import Requirement


def within_a_share(objective: Objective, best: mpq, share: mpq, metres: mpq | None) -> Requirement:
    """The share is of the figure that a person reads. That is rounded, so that the bound can be
    stated in full."""
    unit = metres or ONE
    if has_reading(objective):
        factor = 1 - share if objective.weights.total < 0 else 1 + share
        distance = _short(rough_reading(objective, best) * factor * unit) / unit
        return Requirement(objective.criterion, value_of_reading(objective, distance))
    gaps = gaps_summed(objective) or ONE
    figure = (best + share * abs(best)) / gaps
    return Requirement(objective.criterion, gaps * _short(figure * unit) / unit)


def _short(value: mpq) -> mpq:
    return rational(rounded(rough(value), 9))
