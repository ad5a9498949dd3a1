"""Algorithm 1: the least value of one criterion, and every location that attains it.

Step 1, the graph ∂V ∪ ∂Ω, is the caller's. On a cell the criterion is one form. If its A is
positive it is least at the cell's centroid or at the point of the cell nearest to that; if not,
at a vertex (Proposition 1). Where A is 0 it can also be constant on an edge or on a whole cell,
and the paper's search for one optimum does not need to notice. This one does.
"""

from collections.abc import Iterable, Iterator

from gmpy2 import mpq

from exactloc.cells.convex_cells import Graph, forms_on
from exactloc.geometry.kernel.primitives import along
from exactloc.geometry.kernel.rings import contains
from exactloc.geometry.parts.kinds import Area, Part, Segment
from exactloc.geometry.sets.canonical import union
from exactloc.geometry.sets.pointset import PointSet
from exactloc.progress import track


def algorithm1(graphs: Iterable[Graph], criterion: int) -> tuple[mpq, PointSet]:
    """Step 2: the least of the candidates, with all that tie. Linear in the graphs' size."""
    least: mpq | None = None
    optimal: list[Part] = []
    for graph in graphs:
        for value, part in candidates(graph, criterion):
            if least is None or value < least:
                least, optimal = value, []
            if value == least:
                optimal.append(part)
    assert least is not None
    return least, union(optimal)


def candidates(graph: Graph, criterion: int) -> Iterator[tuple[mpq, Part]]:
    """Every point, edge or cell that could be optimal, with the criterion's value on it."""
    for edge in track(graph.edges, "optima"):
        form = forms_on(graph, edge)[criterion]
        p, q = graph.vertices[edge.tail], graph.vertices[edge.head]
        a, b, c = height = form.along(p, q)
        if not a and not b:
            yield c, Segment(p, q)
        elif a > 0 and 0 < (t := -b / (2 * a)) < 1:
            yield height.at(t), along(p, q, t)
        else:
            yield c, p
            yield a + b + c, q
    for cell in graph.cells:
        form = cell.forms[criterion]
        if form.is_constant():
            yield form.c, Area(cell.rings)
        elif form.a > 0 and (centroid := form.centroid()) and contains(cell.rings, centroid):
            yield form.at(centroid), centroid
