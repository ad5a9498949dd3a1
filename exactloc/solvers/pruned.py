"""The pruned method: the same algorithms, on only those cells that can hold the answer."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import combinations

from exactloc.boxes.budget import Budget
from exactloc.cells.convex_cells import Graph, convex_cells
from exactloc.cells.cuts import Cut, Ties, cuts_in, is_straight, ties_in
from exactloc.cells.patch import Patch
from exactloc.cells.subdivision import subdivide_patch
from exactloc.geometry.kernel.form import share_contours
from exactloc.geometry.kernel.primitives import Line
from exactloc.geometry.kernel.rings import is_convex
from exactloc.geometry.sets.pointset import PointSet
from exactloc.model.problem import Problem
from exactloc.model.solution import Optimum
from exactloc.pruning.box_search import BoxSearch
from exactloc.pruning.finishing.leaves import patches_of
from exactloc.pruning.proved.frame import Frame
from exactloc.pruning.proved.rules import Goal
from exactloc.solvers.algorithm1 import algorithm1
from exactloc.solvers.algorithm2.steps import algorithm2
from exactloc.solvers.algorithm3.convexity import require_convex
from exactloc.solvers.algorithm3.first_order import classify
from exactloc.solvers.algorithm3.steps import applies, enclose
from exactloc.solvers.methods import ConvexSolution, Levels


class PrunedMethod:
    name = "pruned"
    sees_everything = False

    def __init__(self, budget: Budget) -> None:
        self.budget = budget

    def afresh(self) -> "PrunedMethod":
        return PrunedMethod(replace(self.budget, spent=0))

    def graphs(self, problem: Problem, bounds: Levels = (), least: bool = False) -> list[Graph]:
        return self._graphs(Frame(problem), range(len(problem.criteria)), bounds, least)

    def optima(self, problem: Problem) -> list[Optimum]:
        return self._optima(Frame(problem))

    def covering(self, problem: Problem) -> Iterator[Graph]:
        search = BoxSearch(Frame(problem), range(len(problem.criteria)), self.budget)
        return (self._subdivide(patch) for patch, *_ in search.any_leaves(overlapping=False))

    def convex_sets(self, problem: Problem) -> ConvexSolution:
        """Algorithm 3, with each pair's path from a pruned Algorithm 2; or else the local test."""
        frame, criteria = Frame(problem), range(len(problem.criteria))
        for criterion in criteria:
            require_convex(problem, criterion, self._everywhere(frame, criterion), form=0)
        optima = self._optima(frame)
        optimal = [optimum.locations for optimum in optima]
        examined: list[tuple[Sequence[int], Graph]] = []
        paths: dict[tuple[int, ...], PointSet] = {}
        if not applies(optimal, []):
            return self._by_the_local_test(frame, optima)
        for pair in combinations(criteria, 2):
            graphs = self._graphs(frame, pair)
            if not applies(optimal, graphs):
                return self._by_the_local_test(frame, optima)
            examined += ((pair, graph) for graph in graphs)
            paths[pair], _ = algorithm2(graphs)
        return ConvexSolution(optima, enclose(paths, len(criteria)), examined)

    def _by_the_local_test(self, frame: Frame, optima: list[Optimum]) -> ConvexSolution:
        criteria = range(len(optima))
        leaves = BoxSearch(frame, criteria, self.budget).leaves(overlapping=True)
        windows = [
            (subdivide_patch(patch, self._cuts(patch, len(criteria))), box)
            for patch, box, _ in leaves
        ]
        examined: list[tuple[Sequence[int], Graph]] = [(criteria, graph) for graph, _ in windows]
        return ConvexSolution(optima, classify(windows, len(criteria)), examined)

    def _optima(self, frame: Frame) -> list[Optimum]:
        return [
            Optimum(criterion, *algorithm1(self._graphs(frame, [index]), 0))
            for index, criterion in enumerate(frame.problem.criteria)
        ]

    def _graphs(
        self, frame: Frame, criteria: Sequence[int], bounds: Levels = (), least: bool = False
    ) -> list[Graph]:
        goal = Goal.LEAST if least else Goal.EFFICIENT
        leaves = BoxSearch(frame, criteria, self.budget, bounds, goal).leaves()
        return list(map(self._subdivide, patches_of(leaves, self.budget)))

    def _everywhere(self, frame: Frame, criterion: int) -> Iterator[Graph]:
        """Overlapping subdivisions of the whole region, made only as they are asked for."""
        for patch, *_ in BoxSearch(frame, [criterion], self.budget).any_leaves(overlapping=True):
            yield self._subdivide(patch)

    def _subdivide(self, patch: Patch) -> Graph:
        graph: Graph
        if is_convex(patch.rings) and is_straight(patch):
            graph = convex_cells(patch, self._ties(patch))
        else:
            graph = subdivide_patch(patch, self._cuts(patch))
        size, forms = 1 + len(graph.cells) + len(graph.edges) // 2, graph.cells[0].forms
        self.budget.weigh(forms)
        if len(forms) == 2 and share_contours(*forms):  # whole cells then go to the answer
            size += size // 2
        self.budget.spend(size)
        return graph

    def _ties(self, patch: Patch) -> Ties:
        self._afford_pairs(patch)
        self._afford_graph(ties := ties_in(patch))
        return ties

    def _cuts(self, patch: Patch, weight: int = 0) -> list[Cut]:
        self._afford_pairs(patch)
        cuts = list(cuts_in(patch))
        self._afford_graph({cut.line for cut in cuts}, weight)
        return cuts

    def _afford_pairs(self, patch: Patch) -> None:
        self.budget.spend(sum(len(places) ** 2 // 100 for places, _ in patch.contests))

    def _afford_graph(self, lines: Collection[Line], weight: int = 0) -> None:
        """Stop before a graph is built, if it can be foreseen to be too large."""
        parallel = sum(count**2 for count in Counter(line[:2] for line in lines).values())
        size = len(lines) + (len(lines) ** 2 - parallel) // 4
        self.budget.spend(weight * (size + 4), holding=size)
