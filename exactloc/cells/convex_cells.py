"""The cells and edges of a straight convex patch, by cutting it along one bisector after another.

It gives the solvers what a `Subdivision` does, with none of the bookkeeping that a planar graph
needs. It leaves out the patch's seams, along which nothing changes, so no answer needs them.
"""

from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple, TypeAlias

from exactloc.cells.cuts import Ties
from exactloc.cells.ordering import Ranker
from exactloc.cells.patch import Patch
from exactloc.cells.subdivision import Cell, Edge, Subdivision
from exactloc.geometry.kernel.form import Form
from exactloc.geometry.kernel.primitives import Line, Vertex, along, sides
from exactloc.geometry.planar.convex import middle_of

_Lines: TypeAlias = int
"""A set of the bisectors, with bit k standing for the one numbered k. There can be thousands of
cells, so the union, `|`, and the intersection, `&`, must be quick."""


class _Corner(NamedTuple):
    point: Vertex
    above: _Lines
    """Those that it is strictly on the positive side of."""
    below: _Lines


class _Border(Enum):
    """What a side of the patch is."""

    WALL = auto()
    SEAM = auto()
    """One that no answer needs."""


_Loop: TypeAlias = list[tuple[_Corner, int | _Border]]
"""Corners, each with what leads on from it: a bisector, by its number, or a side of the patch."""


class Cells(NamedTuple):
    vertices: list[Vertex]
    """The two ends of each edge, so a point may be listed several times."""
    edges: list[Edge]
    cells: list[Cell]


Graph: TypeAlias = Subdivision | Cells


def convex_cells(patch: Patch, ties: Ties) -> Cells:
    """A cell is named by the bisectors that it is above. Crossing one adds or removes just it."""
    lines, swaps = list(ties), list(ties.values())
    loops = dict(_cut(_outline(patch, ties), lines))
    rings = {name: tuple(corner.point for corner, _ in loop) for name, loop in loops.items()}
    number = {name: index for index, name in enumerate(loops)}
    first = next(iter(loops))
    ranker = Ranker(patch, middle_of(rings[first]))
    orderings = {first: ranker.first()}
    vertices: list[Vertex] = []
    edges: list[Edge] = []

    def add_edge(p: _Corner, q: _Corner, left: int, right: int | None) -> None:
        edges.append(Edge(len(vertices), len(vertices) + 1, (), left, right))
        vertices.extend((p.point, q.point))

    queue = [first]
    for name in queue:
        for (p, onward), (q, _) in sides(loops[name]):
            if isinstance(onward, int):
                neighbour = name ^ (1 << onward)
                if neighbour not in orderings:
                    orderings[neighbour] = ranker.after(orderings[name], swaps[onward])
                    queue.append(neighbour)
                if name < neighbour:  # so that each edge is listed once
                    add_edge(p, q, number[name], number[neighbour])
            elif onward is _Border.WALL:
                add_edge(p, q, number[name], None)
    cells = [Cell((ring,), (), orderings[name].forms) for name, ring in rings.items()]
    return Cells(vertices, edges, cells)


def _outline(patch: Patch, ties: Ties) -> _Loop:
    """A seam that is also a bisector counts as a wall, since the criteria may change there."""
    lines, every = list(ties), (1 << len(ties)) - 1
    outline: _Loop = []
    for p, q in sides(patch.rings[0]):
        border = _Border.WALL
        if p.x == q.x or p.y == q.y:
            line = Line.through(p, q)
            if line in patch.seams and line not in ties:
                border = _Border.SEAM
        outline.append((_corner(p, lines, doubtful=every), border))
    return outline


def _corner(
    point: Vertex, lines: list[Line], doubtful: _Lines, above: _Lines = 0, below: _Lines = 0
) -> _Corner:
    """Only the doubtful lines are tested. For the others, `above` and `below` are right."""
    x, y = point
    above, below = above & ~doubtful, below & ~doubtful
    while doubtful:
        index = doubtful.bit_length() - 1
        line, (a, b, c) = 1 << index, lines[index]
        doubtful ^= line
        height = a * x + y + c if b else x + c  # `Line.side`, without its products by 1 and 0
        if height > 0:
            above |= line
        elif height:
            below |= line
    return _Corner(point, above, below)


def _cut(whole: _Loop, lines: list[Line]) -> Iterator[tuple[_Lines, _Loop]]:
    """The cells, with their names. A line crosses a loop if that has corners on both its sides."""
    stack = [whole]
    while stack:
        loop, above, below = stack.pop(), 0, 0
        for corner, _ in loop:
            above, below = above | corner.above, below | corner.below
        if crossing := above & below:
            stack += _halves(loop, lines, crossing.bit_length() - 1)
        else:
            yield above, loop


def _halves(loop: _Loop, lines: list[Line], index: int) -> tuple[_Loop, _Loop]:
    """The parts above and below the line with this number."""
    line = 1 << index
    upper: _Loop = []
    lower: _Loop = []
    for (p, onward), (q, _) in sides(loop):
        if p.above & line:
            upper.append((p, onward))
        elif p.below & line:
            lower.append((p, onward))
        else:  # p is in both halves. The one that the loop leaves goes on along the line
            upper.append((p, index if q.below & line else onward))
            lower.append((p, index if q.above & line else onward))
        parting = (p.above & q.below) | (p.below & q.above)
        if parting & line:
            h, g = lines[index].side(p.point), lines[index].side(q.point)
            point = along(p.point, q.point, h / (h - g))
            # A point between p and q is on their side of each line that does not part them.
            new = _corner(point, lines, parting, p.above | q.above, p.below | q.below)
            upper.append((new, index if h > 0 else onward))
            lower.append((new, index if h < 0 else onward))
    return upper, lower


def forms_on(graph: Graph, edge: Edge) -> tuple[Form, ...]:
    """The criteria on an edge. They are continuous, so the cell on either side gives them."""
    cell = edge.right if edge.left is None else edge.left
    assert cell is not None
    return graph.cells[cell].forms
