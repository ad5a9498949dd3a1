"""A criterion applied to its inhabitants: one of the functions that a problem minimises."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from exactloc.errors import InputError, quoted, unknown
from exactloc.exact.surd import Number
from exactloc.geometry.kernel.primitives import Location
from exactloc.model.criteria import Criterion, weights_for
from exactloc.model.inhabitants import Inhabitants
from exactloc.model.weights import Weights


class Objective(NamedTuple):
    """The paper's F: the inhabitants' distances in rising order, times the weights."""

    criterion: Criterion
    inhabitants: Inhabitants
    weights: Weights

    @property
    def is_greatest_of_its_forms(self) -> bool:
        """Rising weights make it the greatest over all orders. A gauge is itself the greatest of
        several forms, and a negative weight would make that the least."""
        is_one_form = self.inhabitants.distance.is_one_form
        return self.weights.rises and (is_one_form or self.weights.runs[0].first >= 0)

    def is_same(self, other: "Objective") -> bool:
        """Whether another of the same problem is the same function, under whatever name."""
        people = self.inhabitants.counts == other.inhabitants.counts
        return people and self.weights == other.weights


def objective_for(criterion: Criterion, groups: Mapping[str | None, Inhabitants]) -> Objective:
    """`groups` has the plain populations under None."""
    if criterion.group not in groups:
        if len(groups) == 1:
            raise InputError(
                f"{criterion} counts a group, but there are none. Give a column or a file of sites "
                'that name, or add "groups" to the problem'
            )
        raise unknown("group", criterion.group, filter(None, groups))
    inhabitants = groups[criterion.group]
    if not inhabitants.total:
        whose = f" of {quoted(criterion.group)}" if criterion.group else ""
        raise InputError(f"every population{whose} is 0, so there are no inhabitants")
    return Objective(
        criterion, inhabitants, weights_for(criterion, inhabitants.total, inhabitants.unit)
    )


def values_before(objectives: Sequence[Objective]) -> Iterator[Number]:
    """With only the existing facilities."""
    for _, inhabitants, weights in objectives:
        ranked = sorted((place.scale * place.cap, place.population) for place in inhabitants.places)
        yield inhabitants.distance.total(weights.terms(ranked))


def values_at(objectives: Sequence[Objective], point: Location) -> Iterator[Number]:
    """Equation 1, for each objective. Those with the same inhabitants share one sort."""
    sorted_for = {each: each.seen_from(point) for each in {o.inhabitants for o in objectives}}
    for _, inhabitants, weights in objectives:
        yield inhabitants.distance.total(weights.terms(sorted_for[inhabitants]))
