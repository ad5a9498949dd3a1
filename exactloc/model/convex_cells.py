"""The cells and edges of a convex patch, by cutting it along one bisector after another.

It gives the solvers what a `Subdivision` does, with none of the bookkeeping that a planar graph
needs. It leaves out the patch's seams, along which nothing changes, so no answer needs them.
"""

from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from exactloc.geometry.convex import middle_of
from exactloc.geometry.form import Form
from exactloc.geometry.primitives import Line, Vertex, along, sides, turn
from exactloc.model.ordering import Ranker
from exactloc.model.patch import Patch, Ties
from exactloc.model.subdivision import Cell, Edge, Subdivision

_SEAM, _WALL = -2, -1

_Outline: TypeAlias = list[tuple[Vertex, int]]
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
    lines, swaps, ranker = list(ties), list(ties.values()), Ranker(patch)
    outline = []
    for p, q in sides(patch.rings[0]):
        is_seam = (
            (p.x == q.x or p.y == q.y)
            and (line := Line.through(p, q)) in patch.seams
            and line not in ties
        )
        outline.append((p, _SEAM if is_seam else _WALL))
    outlines = dict(_cut(outline, list(enumerate(lines))))
    number = {name: index for index, name in enumerate(outlines)}
    first = next(iter(outlines))
    orderings = {first: ranker.ordering_at(middle_of(tuple(p for p, _ in outlines[first])))}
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


def _cut(whole: _Outline, lines: list[tuple[int, Line]]) -> Iterator[tuple[int, _Outline]]:
    stack = [(0, whole, lines)]
    while stack:
        name, outline, lines = stack.pop()
        crossing = []
        for index, line in lines:
            a, b, c = line
            heights = [a * x + y + c if b else x + c for (x, y), _ in outline]
            if min(heights) >= 0:
                name |= 1 << index
            elif max(heights) > 0:
                crossing.append((index, line, heights))
        if not crossing:
            yield name, outline
            continue
        index, _, heights = crossing.pop(len(crossing) // 2)
        above: _Outline = []
        below: _Outline = []
        for ((p, onward), h), ((q, _), g) in sides(list(zip(outline, heights, strict=True))):
            if h >= 0:
                above.append((p, index if not h and g < 0 else onward))
            if h <= 0:
                below.append((p, index if not h and g > 0 else onward))
            if h < 0 < g or g < 0 < h:
                point = along(p, q, h / (h - g))
                above.append((point, index if h > 0 else onward))
                below.append((point, index if h < 0 else onward))
        rest = [each[:2] for each in crossing]
        stack += ((name | 1 << index, above, rest), (name, below, rest))


def forms_on(graph: Graph, edge: Edge) -> tuple[Form, ...]:
    """The criteria on an edge. They are continuous, so the cell on either side gives them."""
    cell = edge.right if edge.left is None else edge.left
    assert cell is not None
    return graph.cells[cell].forms
