"""Unions and differences of polygons, by laying their rings over one another.

Each face of the overlay gets a winding number for each layer of rings. A rule on those numbers
chooses faces, and the chosen faces are merged into polygons in their one canonical form.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any, TypeAlias

from networkx.utils import UnionFind

from exactloc.geometry.kernel.primitives import Line, Vertex, turn
from exactloc.geometry.kernel.rings import Polygon, Ring
from exactloc.geometry.planar.chains import Chain, Side, split_rings
from exactloc.geometry.planar.planar_map import OUTSIDE, PlanarMap
from exactloc.memory import collector_paused

Crossing: TypeAlias = tuple[int, int]
"""A layer, and how much greater its winding number is on an edge's left than on its right."""

Windings: TypeAlias = Mapping[int, int]
"""A face's winding numbers by layer, without those that are zero."""


def overlay(
    layers: Sequence[Iterable[Ring]], on_crossing: Callable[[Vertex], None] | None = None
) -> PlanarMap[Crossing]:
    """The map of all the rings, with its edges labelled for `windings`.

    Opposite edges of one layer cancel, unless `on_crossing` is there to hear of every crossing.
    """
    rings = [(layer, ring) for layer, own in enumerate(layers) for ring in own]
    singles: list[list[Side]] = [[] for _ in layers]
    chains: list[tuple[Chain, Crossing]] = []
    for (layer, _), (own, runs) in zip(
        rings, split_rings([ring for _, ring in rings]), strict=True
    ):
        singles[layer] += own
        chains += ((run, (layer, 1)) for run in runs)
    labelled = _each if on_crossing else _net
    segments = [segment for layer, own in enumerate(singles) for segment in labelled(own, layer)]
    return PlanarMap(segments, on_crossing=on_crossing, chains=chains)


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


@collector_paused()
def combine(
    layers: Sequence[Iterable[Ring]], keep: Callable[[Windings], bool] = bool
) -> tuple[Polygon, ...]:
    """The closure of the faces whose winding numbers pass `keep`; by default, the union."""
    layers = [list(rings) for rings in layers]
    if not any(layers):
        return ()
    plane = overlay(layers)
    return merge_faces(plane, [keep(counts) for counts in windings(plane)])


def _each(sides: Iterable[Side], layer: int) -> Iterator[tuple[Vertex, Vertex, Crossing]]:
    return ((p, q, (layer, 1 if p < q else -1)) for p, q in sides)


def _net(sides: Iterable[Side], layer: int) -> Iterator[tuple[Vertex, Vertex, Crossing]]:
    """Opposite edges along a line cancel, so a tiling leaves its outline."""
    changes: dict[Line, Counter[Vertex]] = {}
    for p, q in sides:
        if p != q:
            on_line = changes.setdefault(Line.through(p, q), Counter())
            on_line[p] += 1
            on_line[q] -= 1
    for on_line in changes.values():
        step = 0
        for p, q in pairwise(sorted(point for point, change in on_line.items() if change)):
            step += on_line[p]
            if step:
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
        rings = [_tidy(plane.ring(loop)) for loop in _simple_loops(border)]
        rings.sort(key=lambda ring: (turn(ring[-1], ring[0], ring[1]) < 0, ring))  # holes last
        polygons.append(tuple(rings))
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


def _tidy(ring: Ring) -> Ring:
    """The ring without its straight vertices, starting at its least one."""
    steps = [(x - u, y - v) for (u, v), (x, y) in pairwise((ring[-1], *ring, ring[0]))]
    corners = [
        q for q, ((a, b), (c, d)) in zip(ring, pairwise(steps), strict=True) if a * d != b * c
    ]
    start = corners.index(min(corners))
    return (*corners[start:], *corners[:start])
