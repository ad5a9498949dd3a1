"""The steepest descent path from the optimum of one convex criterion to that of another.

The paper's rule (its expression 20) takes, among the edges on which the second criterion falls
and the first rises, the one that gains most for what it loses. That cannot start from an optimum
inside a cell, where the first criterion is level in every direction. So the ratio is turned
over: take the edge that loses least for what it gains, which may be nothing. Ties go to the
next term of the same series.
"""

from collections.abc import Iterator

from gmpy2 import mpq

from exactloc.cells.convex_cells import forms_on
from exactloc.cells.subdivision import Edge, Subdivision, Tangency
from exactloc.geometry.kernel.primitives import Vertex


class Descent:
    """Walks on a graph that has every pair's L, and each criterion's one optimum as a vertex."""

    def __init__(self, graph: Subdivision) -> None:
        self._graph = graph
        self._edges_at: list[list[Edge]] = [[] for _ in graph.vertices]
        for edge in graph.edges:
            self._edges_at[edge.tail].append(edge)
            self._edges_at[edge.head].append(edge)

    def path(self, q: int, r: int, start: Vertex, goal: Vertex) -> list[Vertex]:
        """The corners of the path from criterion q's optimum to r's. It may be a single point."""
        path = [start]
        if start != goal:
            here = self._graph.vertices.index(start)
            while path[-1] != goal:
                *_, here = min(self._steps(here, q, r))
                path.append(self._graph.vertices[here])
        return path

    def _steps(self, here: int, q: int, r: int) -> Iterator[tuple[mpq, mpq, int]]:
        """Each edge of ∂V ∪ L^qr ∪ ∂Ω on which r falls, with its cost and its other end.

        If q changes by a·t² + b·t and r by c·t² - d·t, then for a gain u in r the loss in q is
        (b/d)·u + (a + c·b/d)/d²·u² + ...
        """
        own = Tangency(min(q, r), max(q, r))
        for edge in self._edges_at[here]:
            if any(label == own or not isinstance(label, Tangency) for label in edge.labels):
                there = edge.head if edge.tail == here else edge.tail
                forms = forms_on(self._graph, edge)
                ends = self._graph.vertices[here], self._graph.vertices[there]
                (a, b, _), (c, slope, _) = forms[q].along(*ends), forms[r].along(*ends)
                if (d := -slope) > 0:
                    yield b / d, (a + c * b / d) / (d * d), there
