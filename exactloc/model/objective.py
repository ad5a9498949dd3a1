"""A criterion applied to its inhabitants: one of the functions that a problem minimises."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from exactloc.exact.surd import ZERO, Number
from exactloc.geometry.primitives import Location
from exactloc.model.criteria import Criterion, weights_for
from exactloc.model.inhabitants import Inhabitants
from exactloc.model.weights import Weights


class Objective(NamedTuple):
    """The paper's F: the inhabitants' squared distances in rising order, times the weights."""

    criterion: Criterion
    inhabitants: Inhabitants
    weights: Weights

    @staticmethod
    def of(criterion: Criterion, inhabitants: Inhabitants) -> "Objective":
        return Objective(
            criterion, inhabitants, weights_for(criterion, inhabitants.total, inhabitants.unit)
        )


def values_at(objectives: Sequence[Objective], point: Location) -> Iterator[Number]:
    """Equation 1, for each objective. Those with the same inhabitants share one sort."""
    sorted_for = {each: each.seen_from(point) for each in {o.inhabitants for o in objectives}}
    for _, inhabitants, weights in objectives:
        total: Number = ZERO
        ahead = 0
        for distance, population in sorted_for[inhabitants]:
            total += weights.share(ahead, population) * distance
            ahead += population
        yield total
