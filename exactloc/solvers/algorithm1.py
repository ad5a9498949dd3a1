"""Algorithm 1: the least value of one criterion, and every location that attains it.

Step 1 builds the graph ∂V ∪ ∂Ω, and is the caller's. Step 2 compares a few candidates from each
edge and cell, on which the criterion is one form, A·|x|² + <b, x> + c (Proposition 1).

- If A > 0, the form is least at its centroid. So on a cell it is least there, if the cell holds
  the centroid, and otherwise at the nearest point to it, which is on an edge.
- If A ≤ 0, the form is concave, and so is least at a vertex of the cell.
- If A = 0, the form may also be constant on an edge or on a whole cell, all of which then ties.
  The paper looks for one optimum and can ignore that. Here all are wanted.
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
    """Step 2: the least of the candidates, with all that tie. Linear in the graphs' size.

    The centre of the smallest circle round a right triangle is the middle of its longest side:

    >>> from exactloc import Problem, subdivide
    >>> graph = subdivide(Problem([(0, 0), (4, 0), (0, 3)], "center"))
    >>> least, locations = algorithm1([graph], criterion=0)
    >>> print(least, *locations.points)
    25/4 (2, 3/2)
    """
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
