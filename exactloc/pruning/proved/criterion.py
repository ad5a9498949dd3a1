"""One criterion in floats: what is the same on every box."""

from gmpy2 import mpq

from exactloc.boxes.arrays import Floats
from exactloc.pruning.proved import allowances
from exactloc.pruning.proved.float_sites import FloatSites
from exactloc.pruning.proved.float_weights import LinearWeights, StepWeights, in_floats
from exactloc.pruning.proved.frame import Frame


class FloatCriterion:
    def __init__(self, frame: Frame, index: int) -> None:
        objective = frame.problem.objectives[index]
        _, group, weights = objective
        self.sites: FloatSites = frame.sites[group]
        self.weights: StepWeights | LinearWeights = in_floats(weights, self.sites.population)
        self.power = group.distance.power
        self.unit: mpq = self.weights.unit * self.sites.steepest * frame.scale**self.power
        """What 1.0 stands for, as a value."""

        self.rises = weights.rises
        self.is_greatest_of_its_forms = objective.is_greatest_of_its_forms
        self.total = float(weights.total / self.weights.unit)
        """The sum of the weights."""
        self.a = 0.0 if group.distance.is_flat else self.total
        """The A of its forms."""

        terms = len(self.sites.population) + len(weights.runs)
        self.relative_allowance = allowances.relative_to_radius(terms, self.weights.total_size)

    def value_allowance(self, radius: Floats) -> Floats:
        """E, for each R."""
        return allowances.for_value(self.relative_allowance, radius, self.power)
