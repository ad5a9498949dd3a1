"""The cells and edges of a straight convex patch, by cutting it along one bisector after another.

It gives the solvers what a `Subdivision` does, with none of the bookkeeping that a planar graph
needs. It leaves out the patch's seams, along which nothing changes, so no answer needs them.
"""

from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from exactloc.cells.cuts import Ties
from exactloc.cells.ordering import Ranker
from exactloc.cells.patch import Patch
from exactloc.cells.subdivision import Cell, Edge, Subdivision
from exactloc.geometry.kernel.form import Form
from exactloc.geometry.kernel.primitives import Line, Vertex, along, sides, turn
from exactloc.geometry.planar.convex import middle_of

_SEAM, _WALL = -2, -1


class _Corner(NamedTuple):
    point: Vertex
    above: int
    """A bit for each line that it is strictly on the positive side of."""
    below: int


_Loop: TypeAlias = list[tuple[_Corner, int]]
"""Corners, each with the number of the line that leads on from it."""


class Cells(NamedTuple):
    vertices: list[Vertex]
    """The two ends of each edge, so a point may be listed several times."""
    edges: list[Edge]
    cells: list[Cell]


Graph: TypeAlias = Subdivision | Cells


def is_convex(patch: Patch) -> bool:
    ring, *others = patch.rings
    return not others and all(turn(ring[i - 2], ring[i - 1], ring[i]) > 0 for i in range(len(ring)))


def convex_cells(patch: Patch, ties: Ties) -> Cells:
    """A cell is known by its side of each line, so its neighbours' names differ in one bit."""
    lines, swaps = list(ties), list(ties.values())
    outline = []
    for p, q in sides(patch.rings[0]):
        is_seam = (
            (p.x == q.x or p.y == q.y)
            and (line := Line.through(p, q)) in patch.seams
            and line not in ties
        )
        outline.append((_corner(p, lines, (1 << len(lines)) - 1), _SEAM if is_seam else _WALL))
    outlines = {
        name: [(c.point, onward) for c, onward in own] for name, own in _cut(outline, lines)
    }
    number = {name: index for index, name in enumerate(outlines)}
    first = next(iter(outlines))
    ranker = Ranker(patch, middle_of(tuple(p for p, _ in outlines[first])))
    orderings = {first: ranker.first()}
    graph, queue = Cells([], [], []), [first]
    for name in queue:
        for (p, line_number), (q, _) in sides(outlines[name]):
            other = name ^ (1 << line_number) if line_number >= 0 else None
            if other is not None and other not in orderings:
                orderings[other] = ranker.after(orderings[name], swaps[line_number])
                queue.append(other)
            if line_number == _WALL or (other is not None and name < other):
                ends = len(graph.vertices)
                graph.edges.append(
                    Edge(ends, ends + 1, (), number[name], None if other is None else number[other])
                )
                graph.vertices.extend((p, q))
    for name, corners in outlines.items():
        graph.cells.append(Cell((tuple(p for p, _ in corners),), (), orderings[name].forms))
    return graph


def _corner(
    point: Vertex, lines: list[Line], doubtful: int, above: int = 0, below: int = 0
) -> _Corner:
    """Only the doubtful lines are tested. For the others, `above` and `below` are right."""
    x, y = point
    above, below = above & ~doubtful, below & ~doubtful
    while doubtful:
        a, b, c = lines[index := doubtful.bit_length() - 1]
        doubtful ^= (bit := 1 << index)
        if (height := a * x + y + c if b else x + c) > 0:
            above |= bit
        elif height:
            below |= bit
    return _Corner(point, above, below)


def _cut(whole: _Loop, lines: list[Line]) -> Iterator[tuple[int, _Loop]]:
    """A point between two corners is on their side of each line that does not part them."""
    stack = [whole]
    while stack:
        outline, above, below = stack.pop(), 0, 0
        for corner, _ in outline:
            above, below = above | corner.above, below | corner.below
        if not above & below:
            yield above, outline
            continue
        bit = 1 << (index := (above & below).bit_length() - 1)
        upper: _Loop = []
        lower: _Loop = []
        for (p, onward), (q, _) in sides(outline):
            if p.above & bit:
                upper.append((p, onward))
            elif p.below & bit:
                lower.append((p, onward))
            else:
                upper.append((p, index if q.below & bit else onward))
                lower.append((p, index if q.above & bit else onward))
            if (parting := p.above & q.below | p.below & q.above) & bit:
                h, g = lines[index].side(p.point), lines[index].side(q.point)
                point = along(p.point, q.point, h / (h - g))
                new = _corner(point, lines, parting, p.above | q.above, p.below | q.below)
                upper.append((new, index if h > 0 else onward))
                lower.append((new, index if h < 0 else onward))
        stack += (upper, lower)


def forms_on(graph: Graph, edge: Edge) -> tuple[Form, ...]:
    """The criteria on an edge. They are continuous, so the cell on either side gives them."""
    cell = edge.right if edge.left is None else edge.left
    assert cell is not None
    return graph.cells[cell].forms
