"""Steps 1 and 2 of Algorithm 2: the graph ∂V ∪ L ∪ ∂Ω, and its image in the (F, G) plane.

"The cross" is cross(∇F, ∇G). It is affine on each cell, and L is where it is zero.

Step 1 keeps ∂Ω, L, and those edges of ∂V beside which the cross may vanish or change its sign.
Nothing else is efficient. For suppose that the cross has one strict sign on all the cells round a
point. Take a short step from the point, and swing it once round. The change that it makes in
(F, G) is never zero and always swings the same way, so it goes right round too. At some moment,
then, the step lowers both F and G.

Step 2 maps each edge. Along it F and G are quadratics, so their turning points cut it into parts
on which each only rises or only falls. If they move the same way, only the better end of the part
can be efficient. If they move opposite ways, the part is a *falling arc*. Whatever maps to a
single point, as an end does, is a *spot*.

Of a falling arc we keep only the points from which no step into a cell lowers both criteria. Face
along the edge, the way that F rises. Some positive blend of ∇F and ∇G is then at right angles to
the edge, and it points to the left just where the cross is positive. Suppose that the cross is
negative in the cell on the left. Then the gradients are independent, so some step lowers both. That
step lowers the blend, so it leads into the cell, and the point is beaten. So the cross must be at
least 0 in the cell on the left, and likewise at most 0 in the cell on the right.

Where (a-1) fails on a cell, F and G share their contours there, so the image of the whole cell is
a straight segment. If G falls along it as F rises, the cell itself is a falling arc.
"""

from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import NamedTuple

from gmpy2 import mpq

from exactloc.cells.convex_cells import Graph, forms_on
from exactloc.cells.subdivision import Cell
from exactloc.exact.surd import ONE, ZERO
from exactloc.geometry.kernel.affine import Affine
from exactloc.geometry.kernel.form import Form, gradient_cross
from exactloc.geometry.kernel.primitives import Vertex, along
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
    """An edge from p to q, and the cross in the cell on each side.

    A side has none if it is outside the region. A part of L has neither, and needs no cutting down.
    """

    p: Vertex
    q: Vertex
    f: Form
    g: Form
    left: Affine | None = None
    right: Affine | None = None


def with_l(graph: Graph) -> Iterator[FlankedEdge | Cell]:
    """Each cell's part of L, the cells on which (a-1) fails, and the edges that may matter."""
    crosses = [gradient_cross(*cell.forms) for cell in graph.cells]
    signs = list(map(_strict_sign, crosses, graph.cells))
    for cell, cross, sign in zip(graph.cells, crosses, signs, strict=True):
        if sign != 0:
            continue
        if cross.is_zero():
            yield cell
        else:
            f, g = cell.forms
            yield from (FlankedEdge(p, q, f, g) for p, q in chords(cell.rings, cross.line()))
    for edge in track(graph.edges, "edges"):
        tail, head, _, left, right = edge
        if left is not None and right is not None:
            keeps_its_sign = signs[left] == signs[right] != 0
            if keeps_its_sign or graph.cells[left].forms == graph.cells[right].forms:
                continue  # with the same forms on both sides, it is as good as inside one cell
        beside = (None if cell is None else crosses[cell] for cell in (left, right))
        f, g = forms_on(graph, edge)
        yield FlankedEdge(graph.vertices[tail], graph.vertices[head], f, g, *beside)


def _strict_sign(cross: Affine, cell: Cell) -> int:
    """1 or -1 if the cross has that sign all over the closed cell, and 0 if it is ever zero."""
    bx, by, c = cross
    heights = [bx * x + by * y + c for x, y in cell.rings[0]]
    if min(heights) > 0:
        return 1
    return -1 if max(heights) < 0 else 0


def loci(part: FlankedEdge | Cell) -> Iterator[Spot | FallingArc]:
    """Spots and arcs that hold every efficient location of an edge, or inside a cell."""
    return _of_cell(part) if isinstance(part, Cell) else _of_edge(part)


def _of_edge(edge: FlankedEdge) -> Iterator[Spot | FallingArc]:
    """The edge is p + t·(q - p), for t from 0 to 1."""
    p, q, f, g, _, _ = edge
    f_along, g_along = f.along(p, q), g.along(p, q)

    def spot(t: mpq) -> Spot:
        if t == 0:
            return Spot(f_along.c, g_along.c, p)
        return Spot(f_along.at(t), g_along.at(t), q if t == 1 else along(p, q, t))

    turns = {t for t in (f_along.turning_point(), g_along.turning_point()) if t and 0 < t < 1}
    for low, high in pairwise([ZERO, *sorted(turns), ONE]):
        f_slope, g_slope = ((low + high) * a + b for a, b, _ in (f_along, g_along))  # midway
        if f_slope == g_slope == 0:
            yield Spot(f_along.c, g_along.c, Segment(p, q) if p != q else p)
        elif f_slope >= 0 and g_slope >= 0:
            yield spot(low)
        elif f_slope <= 0 and g_slope <= 0:
            yield spot(high)
        else:
            yield from (spot(low), spot(high))
            yield from _falling_arc(edge, low, high, spot, f_rises=f_slope > 0)


def _falling_arc(
    edge: FlankedEdge, low: mpq, high: mpq, spot: Callable[[mpq], Spot], *, f_rises: bool
) -> Iterator[Spot | FallingArc]:
    """What is kept of the edge from t = low to t = high, with its ends if they are new."""
    if Affine() in (edge.left, edge.right):
        return  # (a-1) fails on that cell, which is a falling arc itself and holds this one
    if (kept := _with_no_way_down(edge, low, high, f_rises)) is None:
        return
    first, last = kept
    start, end = (spot(first), spot(last)) if f_rises else (spot(last), spot(first))
    if kept != (low, high):
        yield from (start, end)
    if first < last:
        yield FallingArc(start, end, _segment(start, end), edge.f, edge.g)


def _with_no_way_down(
    edge: FlankedEdge, low: mpq, high: mpq, f_rises: bool
) -> tuple[mpq, mpq] | None:
    """The range of those t from which no step into a cell lowers both criteria, if any are."""
    way = 1 if f_rises else -1
    for cross, sign in ((edge.left, way), (edge.right, -way)):
        if cross is None:
            continue
        at_p, at_q = sign * cross.at(edge.p), sign * cross.at(edge.q)  # must not be negative
        if at_p < 0 and at_q < 0:
            return None
        if at_p < 0:
            low = max(low, at_p / (at_p - at_q))
        elif at_q < 0:
            high = min(high, at_p / (at_p - at_q))
    return (low, high) if low <= high else None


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
