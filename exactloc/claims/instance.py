"""What the claims ask about a problem, each thing worked out once."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import combinations

from gmpy2 import mpq

from exactloc.cells.subdivision import Cell, Edge, Subdivision, subdivide, with_tangency_lines
from exactloc.exact.surd import Number
from exactloc.geometry.kernel.form import Form
from exactloc.geometry.kernel.primitives import Location, Vertex, along, as_vertex
from exactloc.geometry.kernel.rings import contains
from exactloc.model.problem import Problem
from exactloc.model.solution import Optimum
from exactloc.oracle.oracle import Oracle, Verdict
from exactloc.solvers.algorithm3.convexity import falling_slopes
from exactloc.solvers.general_position import contours_cross
from exactloc.solvers.methods import optima_on

_HAIR = mpq(1, 2**20)


class Instance:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.criteria = range(len(problem.criteria))
        self.totals = [weights.total for _, _, weights in problem.objectives]
        """Each criterion's A."""
        self._verdicts: dict[Location, Verdict] = {}

    @cached_property
    def graph(self) -> Subdivision:
        """∂V ∪ ∂Ω. For a polygonal distance, ∂V has the rays."""
        return subdivide(self.problem)

    @cached_property
    def graph_with_l(self) -> Subdivision:
        return with_tangency_lines(self.graph)

    @cached_property
    def graph_with_optima(self) -> Subdivision:
        """∂V ∪ L ∪ ∂Ω, with its edges split at the optima."""
        return with_tangency_lines(self.graph, self.best)

    @cached_property
    def optima(self) -> list[Optimum]:
        return optima_on([self.graph], self.problem)

    @cached_property
    def best(self) -> list[Vertex]:
        """The optima that are isolated points."""
        return [as_vertex(p) for optimum in self.optima for p in optimum.locations.points]

    @cached_property
    def oracle(self) -> Oracle:
        return Oracle(self.problem)

    @cached_property
    def contours_cross(self) -> bool:
        """(a-1) or (b-1)."""
        return bool(contours_cross([(self.criteria, self.graph)], whole_region=True).holds)

    @property
    def optima_are_unique(self) -> bool:
        """(a-2) or (b-2)."""
        return all(optimum.locations.is_single_point for optimum in self.optima)

    def is_convex(self, criterion: int) -> bool:
        """Decided on the cells, whatever the weights suggest. The region must be convex."""
        return self._bends(criterion, 1)

    def is_concave(self, criterion: int) -> bool:
        return self._bends(criterion, -1)

    def _bends(self, criterion: int, sign: int) -> bool:
        on_cells = sign * self.graph.cells[0].forms[criterion].a >= 0
        return on_cells and not any(falling_slopes([self.graph], criterion, sign))

    def of(self, criteria: Sequence[object]) -> Instance:
        """The same sites and region, with other criteria."""
        return Instance(self.problem.replace(criteria=list(criteria)))

    def subsets(self, size: int) -> list[Instance]:
        if size == len(self.criteria):
            return [self]
        return [self.of(subset) for subset in combinations(self.problem.criteria, size)]

    def value(self, criterion: int, point: Location) -> Number:
        return self.problem.values(point)[criterion]

    def verdict(self, point: Location) -> Verdict:
        if point not in self._verdicts:
            self._verdicts[point] = self.oracle.check(point)
        return self._verdicts[point]

    def is_efficient(self, point: Location) -> bool:
        return self.verdict(point).efficient

    def cell_forms(self) -> Iterator[tuple[Cell, int, Form]]:
        return ((cell, q, form) for cell in self.graph.cells for q, form in enumerate(cell.forms))

    def terms(self, cell: Cell, criterion: int) -> list[tuple[mpq, mpq, mpq]]:
        """(α, x, y) for each site, in the cell's order, with α summed over its inhabitants."""
        terms = []
        ahead = 0
        for site in cell.order:
            population = self.problem.inhabitants.counts[site]
            weight = self.problem.objectives[criterion].weights.share(ahead, population)
            terms.append((weight, *self.problem.sites[site]))
            ahead += population
        return terms


def ends(graph: Subdivision, edge: Edge) -> tuple[Vertex, Vertex]:
    return graph.vertices[edge.tail], graph.vertices[edge.head]


def edge_samples(graph: Subdivision, edge: Edge) -> list[Vertex]:
    """A point just inside each end."""
    return [along(*ends(graph, edge), t) for t in (_HAIR, 1 - _HAIR)]


def cell_samples(cell: Cell) -> list[Vertex]:
    """A point well inside, and points just inside some corners."""
    inner = cell.inner_point()
    near = (along(corner, inner, _HAIR) for corner in cell.rings[0][:4])
    return [inner, *(point for point in near if contains(cell.rings, point))]


def samples(graph: Subdivision) -> Iterator[Vertex]:
    """A point of every vertex, edge and cell."""
    yield from graph.vertices
    yield from (along(*ends(graph, edge), mpq(1, 3)) for edge in graph.edges)
    yield from (cell.inner_point() for cell in graph.cells)
