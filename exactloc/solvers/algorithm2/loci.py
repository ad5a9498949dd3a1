"""Steps 1 and 2 of Algorithm 2: the graph ∂V ∪ L ∪ ∂Ω, and its image in the (F, G) plane.

Along an edge F and G are quadratics. Cut at their turning points, which are rational, the edge
falls into parts on which both are monotone. Where one rises and the other falls the part is an
*arc*; otherwise only its better end can be efficient. Ends, and whatever else maps to a single
point, are *spots*.

Of an arc, only the part is kept from which no step into a cell lowers both. Along it a positive
blend of the gradients is normal to the edge, and it points left just where cross(∇F, ∇G) ≥ 0, if
F rises. So the cross must be at least 0 in the cell on the left, and at most 0 on the right.

Most edges can be left out at a glance, ends and all. If the cross has one strict sign on all the
cells round a point, then as a step from it turns once round, so does the change in (F, G), and
some step lowers both. So an efficient point is on ∂Ω, on L, or on an edge where the sign changes.

Where (a-1) fails on a cell, F and G share contours there, so the cell's whole image is a
straight segment. If they pull against each other, the cell itself is an arc.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from gmpy2 import mpq

from exactloc.cells.convex_cells import Graph, forms_on
from exactloc.cells.subdivision import Cell
from exactloc.exact.surd import ONE, ZERO
from exactloc.geometry.kernel.affine import Affine
from exactloc.geometry.kernel.form import Form, gradient_cross
from exactloc.geometry.kernel.primitives import Line, Vertex, along
from exactloc.geometry.kernel.rings import chords, contains, critical_points
from exactloc.geometry.parts.kinds import Area, Part, Segment
from exactloc.progress import track


class Spot(NamedTuple):
    """A point, an edge or a cell on which F and G have these values."""

    f: mpq
    g: mpq
    shape: Part


class FallingArc(NamedTuple):
    """A part of an edge, or a cell, on which G falls as F rises. Its ends are also spots."""

    start: Spot
    end: Spot
    shape: Segment | Area
    f: Form
    g: Form


class FlankedEdge(NamedTuple):
    """An edge from p to q, with the cross in the cell on each side that it has one."""

    p: Vertex
    q: Vertex
    f: Form
    g: Form
    left: Affine | None = None
    right: Affine | None = None


def with_l(graph: Graph) -> Iterator[FlankedEdge | Cell]:
    """Each cell's part of L, the cells on which (a-1) fails, and the edges that may matter."""
    crosses = [gradient_cross(*cell.forms) for cell in graph.cells]
    signs = [0] * len(crosses)  # of the cross, if that is the same all over the closed cell
    for index, (cell, (a, b, c)) in enumerate(zip(graph.cells, crosses, strict=True)):
        heights = [a * x + b * y + c for x, y in cell.rings[0]]
        if min(heights) > 0 or max(heights) < 0:
            signs[index] = 1 if heights[0] > 0 else -1
        elif a or b:
            f, g = cell.forms
            yield from (FlankedEdge(p, q, f, g) for p, q in chords(cell.rings, Line.of(a, b, c)))
        else:
            yield cell
    for edge in track(graph.edges, "edges"):
        tail, head, _, left, right = edge
        if (
            left is None
            or right is None
            or (
                signs[left] * signs[right] <= 0
                and graph.cells[left].forms != graph.cells[right].forms
            )
        ):
            beside = (None if cell is None else crosses[cell] for cell in (left, right))
            f, g = forms_on(graph, edge)
            yield FlankedEdge(graph.vertices[tail], graph.vertices[head], f, g, *beside)


def loci(part: FlankedEdge | Cell) -> Iterator[Spot | FallingArc]:
    """Spots and arcs that hold every efficient location of an edge, or inside a cell."""
    return _of_cell(part) if isinstance(part, Cell) else _of_stroke(part)


def _of_stroke(stroke: FlankedEdge) -> Iterator[Spot | FallingArc]:
    p, q, f, g, left, right = stroke
    f_along, g_along = f.along(p, q), g.along(p, q)

    def spot(t: mpq) -> Spot:
        return Spot(f_along.at(t), g_along.at(t), p if not t else q if t == 1 else along(p, q, t))

    turns = {t for t in (f_along.turning_point(), g_along.turning_point()) if t and 0 < t < 1}
    for low, high in pairwise([ZERO, *sorted(turns), ONE]):
        f_rise, g_rise = ((low + high) * a + b for a, b, _ in (f_along, g_along))
        if not f_rise and not g_rise:
            yield Spot(f_along.c, g_along.c, Segment(p, q) if p != q else p)
        elif min(f_rise, g_rise) >= 0 or max(f_rise, g_rise) <= 0:
            yield spot(low if f_rise + g_rise > 0 else high)
        else:
            yield from (spot(low), spot(high))
            if Affine() in (left, right):
                continue  # that cell is an arc, and holds this one
            way, first, last = 1 if f_rise > 0 else -1, low, high
            for cross, sign in ((left, way), (right, -way)):
                if cross is not None:
                    at_p, at_q = sign * cross.at(p), sign * cross.at(q)
                    if at_p < 0 <= at_q:
                        first = max(first, at_p / (at_p - at_q))
                    elif at_q < 0:
                        last = min(last, at_p / (at_p - at_q) if at_p >= 0 else -ONE)
            if first <= last:
                start, end = (spot(first), spot(last))[::way]
                yield from (start, end) if (first, last) != (low, high) else ()
                if first < last:
                    yield FallingArc(start, end, _segment(start, end), f, g)


def _segment(start: Spot, end: Spot) -> Segment:
    assert not isinstance(start.shape, Segment | Area) and not isinstance(end.shape, Segment | Area)
    return Segment(start.shape, end.shape)


def _of_cell(cell: Cell) -> Iterator[Spot | FallingArc]:
    f, g = cell.forms
    if f.is_constant() and g.is_constant():
        yield Spot(f.c, g.c, Area(cell.rings))
    centre = f.centroid() or g.centroid()
    if centre and contains(cell.rings, centre):
        yield Spot(f.at(centre), g.at(centre), centre)
    points = critical_points(cell.rings, f)
    start, end = (Spot(f.at(p), g.at(p), p) for p in (min(points, key=f.at), max(points, key=f.at)))
    if start.g > end.g:
        yield from (start, end, FallingArc(start, end, Area(cell.rings), f, g))
