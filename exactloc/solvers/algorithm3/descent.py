"""The steepest descent path from the optimum of one convex criterion to that of another.

At each vertex, the paper's rule (its expression 20) looks at the edges along which the second
criterion falls and the first rises. It takes the one with the greatest ratio of gain to loss. But
at an optimum inside a cell the first criterion is level in every direction, so the loss is 0 and
the rule cannot start.

Here the ratio is turned over: take the edge with the least loss for each unit of gain, which may
be 0. That ratio is the first term of a series for the loss in powers of the gain. If two edges tie
on it, the second term decides.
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
