"""The two ways to get the cells that the algorithms run on: all of them, or those that matter."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple, Protocol, TypeAlias

from gmpy2 import mpq

from exactloc.boxes.budget import Budget
from exactloc.cells.convex_cells import Graph
from exactloc.cells.cuts import cuts_in
from exactloc.cells.ordering import Ranker
from exactloc.cells.subdivision import Subdivision, subdivide_patch
from exactloc.cells.whole import whole_patch
from exactloc.model.problem import Problem
from exactloc.model.solution import Optimum
from exactloc.solvers.algorithm1 import algorithm1
from exactloc.solvers.algorithm3.convexity import require_convex
from exactloc.solvers.algorithm3.first_order import classify
from exactloc.solvers.algorithm3.steps import ParetoSets, algorithm3, applies

Levels: TypeAlias = Sequence[mpq | None]
"""The most that each criterion may be, if it is bounded."""


class ConvexSolution(NamedTuple):
    optima: list[Optimum]
    sets: ParetoSets
    examined: list[tuple[Sequence[int], Graph]]
    """The subdivisions that were built, each with the criteria that its cells have forms for."""


class Method(Protocol):
    name: str
    sees_everything: bool
    budget: Budget

    def afresh(self) -> "Method":
        """The same method, with none of its work spent."""

    def graphs(self, problem: Problem, bounds: Levels = (), least: bool = False) -> list[Graph]:
        """Subdivisions by ∂V ∪ ∂Ω that hold every weakly efficient location within the bounds;
        with `least`, only those at which the first criterion is least."""

    def covering(self, problem: Problem) -> Iterable[Graph]:
        """Subdivisions that tile the whole region."""

    def optima(self, problem: Problem) -> list[Optimum]:
        """Each criterion's optimum, taken alone."""

    def convex_sets(self, problem: Problem) -> ConvexSolution:
        """The Pareto sets on a convex region, or NotConvexError for a criterion."""


def optima_on(graphs: list[Graph], problem: Problem) -> list[Optimum]:
    return [Optimum(c, *algorithm1(graphs, q)) for q, c in enumerate(problem.criteria)]


class PaperMethod:
    """The whole arrangement, as in the paper."""

    name = "paper"
    sees_everything = True

    def __init__(self, budget: Budget) -> None:
        self.budget = budget

    def afresh(self) -> "PaperMethod":
        return PaperMethod(replace(self.budget, spent=0))

    def graphs(self, problem: Problem, bounds: Levels = (), least: bool = False) -> list[Graph]:
        return [self._subdivide(problem)]

    covering = graphs

    def optima(self, problem: Problem) -> list[Optimum]:
        return optima_on(self.graphs(problem), problem)

    def convex_sets(self, problem: Problem) -> ConvexSolution:
        graph, criteria = self._subdivide(problem), range(len(problem.criteria))
        for criterion in criteria:
            require_convex(problem, criterion, [graph], form=criterion)
        optima = optima_on([graph], problem)
        optimal = [optimum.locations for optimum in optima]
        if applies(optimal, [graph]):
            sets = algorithm3(graph, optimal)
        else:
            sets = classify([(graph, None)], len(criteria))
        return ConvexSolution(optima, sets, [(criteria, graph)])

    def _subdivide(self, problem: Problem) -> Subdivision:
        """The arrangement has a limit of its own, and counts as work only if numbers are long."""
        patch = whole_patch(problem)
        self.budget.weigh(Ranker(patch, patch.middle).first().forms)
        cuts = list(cuts_in(patch))
        if self.budget.weight > 1:
            self.budget.spend(len(cuts) + len(cuts) ** 2 // 8)
        return subdivide_patch(patch, cuts)
