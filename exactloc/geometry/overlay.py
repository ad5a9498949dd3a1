"""Unions and differences of polygons, by laying their rings over one another.

Each face of the overlay gets a winding number for each layer of rings. A rule on those numbers
chooses faces, and the chosen faces are merged into polygons in their one canonical form.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any, TypeAlias

from networkx.utils import UnionFind

from exactloc.geometry.planar_map import OUTSIDE, PlanarMap
from exactloc.geometry.primitives import Line, Vertex, turn
from exactloc.geometry.rings import Polygon, Ring, edges, signed_area

Crossing: TypeAlias = tuple[int, int]
"""A layer, and how much greater its winding number is on an edge's left than on its right."""

Windings: TypeAlias = Mapping[int, int]
"""A face's winding numbers by layer, without those that are zero."""


def strokes(rings: Iterable[Ring], layer: int) -> Iterator[tuple[Vertex, Vertex, Crossing]]:
    """The rings' edges, labelled for `windings`."""
    for p, q in edges(rings):
        yield p, q, (layer, 1 if p < q else -1)


def windings(plane: PlanarMap[Crossing]) -> list[Windings]:
    """Each face's winding numbers, spread inwards from the outside, where they are all zero."""
    borders: list[list[tuple[int, int, tuple[Crossing, ...]]]] = [[] for _ in plane.faces]
    for edge in plane.edges:
        borders[edge.right].append((edge.left, 1, edge.labels))
        borders[edge.left].append((edge.right, -1, edge.labels))
    known: dict[int, Windings] = {OUTSIDE: {}}
    queue = [OUTSIDE]
    for face in queue:
        for neighbour, direction, crossings in borders[face]:
            if neighbour not in known:
                counts = Counter(known[face])
                for layer, step in crossings:
                    counts[layer] += direction * step
                known[neighbour] = {layer: count for layer, count in counts.items() if count}
                queue.append(neighbour)
    return [known[face] for face in range(len(plane.faces))]


def combine(
    layers: Sequence[Iterable[Ring]], keep: Callable[[Windings], bool] = bool
) -> tuple[Polygon, ...]:
    """The closure of the faces whose winding numbers pass `keep`; by default, the union."""
    segments = [stroke for index, rings in enumerate(layers) for stroke in _net(rings, index)]
    if not segments:
        return ()
    plane = PlanarMap(segments)
    return merge_faces(plane, [keep(counts) for counts in windings(plane)])


def _net(rings: Iterable[Ring], layer: int) -> Iterator[tuple[Vertex, Vertex, Crossing]]:
    """Like `strokes`, but opposite edges along a line cancel, so a tiling leaves its outline."""
    changes: dict[Line, Counter[Vertex]] = {}
    for p, q in edges(rings):
        if p != q:
            on_line = changes.setdefault(Line.through(p, q), Counter())
            on_line[p] += 1
            on_line[q] -= 1
    for on_line in changes.values():
        step = 0
        for p, q in pairwise(sorted(point for point, change in on_line.items() if change)):
            if step := step + on_line[p]:
                yield p, q, (layer, step)


def intersection(one: Iterable[Ring], other: Iterable[Ring]) -> tuple[Polygon, ...]:
    """The closure of the common interior."""
    return combine([one, other], lambda layers: len(layers) == 2)


def merge_faces(plane: PlanarMap[Any], chosen: Sequence[bool]) -> tuple[Polygon, ...]:
    """The chosen faces as sorted polygons, joined along shared edges but not at single points."""
    groups: UnionFind[int] = UnionFind()
    for edge in plane.edges:
        if chosen[edge.left] and chosen[edge.right]:
            groups.union(edge.left, edge.right)
    borders: dict[int, set[tuple[int, int]]] = {}
    for tail, head, _, left, right in plane.edges:
        if chosen[left] and not chosen[right]:
            borders.setdefault(groups[left], set()).add((tail, head))
        elif chosen[right] and not chosen[left]:
            borders.setdefault(groups[right], set()).add((head, tail))
    polygons = []
    for border in borders.values():
        rings = [_tidy([plane.points[u] for u in loop]) for loop in _simple_loops(border)]
        polygons.append(tuple(sorted(rings, key=lambda ring: (signed_area(ring) < 0, ring))))
    return tuple(sorted(polygons))


def _simple_loops(border: set[tuple[int, int]]) -> Iterator[list[int]]:
    """Split the directed border of one connected polygon into loops that repeat no node.

    The rings of a polygon with a connected interior touch like the nodes of a tree, never in a
    circuit. So the only such loops are the rings, and any walk that closes has found one.
    """
    onward: dict[int, list[int]] = {}
    for tail, head in border:
        onward.setdefault(tail, []).append(head)
    for start in onward:
        path, place = [start], {start: 0}
        while onward[path[-1]]:
            reached = onward[path[-1]].pop()
            if reached in place:
                yield path[place[reached] :]
                while path[-1] != reached:
                    del place[path.pop()]
            else:
                place[reached] = len(path)
                path.append(reached)


def _tidy(ring: list[Vertex]) -> Ring:
    """The ring without its straight vertices, starting at its least one."""
    corners = [q for i, q in enumerate(ring) if turn(ring[i - 1], q, ring[(i + 1) % len(ring)])]
    start = corners.index(min(corners))
    return (*corners[start:], *corners[:start])
