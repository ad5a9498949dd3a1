"""The subdivision of the plane by a set of segments, as a `networkx.PlanarEmbedding`.

networkx holds the cyclic order of the edges at each node and walks the faces. It knows no
geometry, so the order itself and the nesting of separate components are worked out here.
"""

import itertools
from bisect import bisect_right
from collections.abc import Callable, Iterable, Sequence
from operator import itemgetter
from typing import Generic, NamedTuple

import networkx as nx

from exactloc.geometry.kernel.primitives import Box, Line, Vertex, sides
from exactloc.geometry.kernel.rings import ManyPoints, Polygon, Ring
from exactloc.geometry.planar.chains import Chain
from exactloc.geometry.planar.noding import Label, Link, node, slope_order
from exactloc.memory import collector_paused
from exactloc.progress import track

OUTSIDE = 0
"""The number of the unbounded face."""


class MapEdge(NamedTuple, Generic[Label]):
    """An edge from its lesser end to its greater, or along a chain, and the faces beside it."""

    tail: int
    head: int
    labels: tuple[Label, ...]
    left: int
    right: int


class PlanarMap(Generic[Label]):
    """The vertices, edges and faces that labelled segments cut the plane into.

    `faces[f]` lists the cycles of nodes that bound face f, each with the face on its left. A
    bounded face's outer cycle comes first.

    Each of `chains`, as `split_rings` gives them, becomes one edge.
    """

    @collector_paused()
    def __init__(
        self,
        segments: Iterable[tuple[Vertex, Vertex, Label]],
        cuts: Iterable[Vertex] = (),
        on_crossing: Callable[[Vertex], None] | None = None,
        chains: Sequence[tuple[Chain, Label]] = (),
    ) -> None:
        self.points, links = node(segments, cuts, on_crossing)
        self._between: dict[tuple[int, int], Chain] = {}
        numbers = {point: u for u, point in enumerate(self.points)} if chains else {}
        for (first, *inner, last), label in chains:
            u, v = numbers[first], numbers[last]
            links.append(Link(u, v, (label,), 0))  # two edges are in order whatever their slopes
            self._between[u, v], self._between[v, u] = inner, inner[::-1]
        clockwise = _clockwise_neighbours(len(self.points), links)
        self.embedding = _embedding(clockwise)

        cycles, cycle_left_of = self._cycles(clockwise)

        # At a component's least point every edge leaves rightwards or straight up, so the cycle
        # left of the first edge clockwise is the one that goes round the component's outside.
        least = [
            min(component, key=self.points.__getitem__)
            for component in nx.connected_components(self.embedding)
        ]
        outlines = {cycle_left_of[u][clockwise[u][0]]: u for u in least}
        self.faces: list[list[list[int]]] = [[]]
        face_of = [OUTSIDE] * len(cycles)
        for index, cycle in enumerate(cycles):
            if index not in outlines:
                face_of[index] = len(self.faces)
                self.faces.append([cycle])
        for index, face in zip(outlines, self._faces_around(least), strict=True):
            face_of[index] = face
            self.faces[face].append(cycles[index])

        self.edges = [
            MapEdge(u, v, labels, face_of[cycle_left_of[u][v]], face_of[cycle_left_of[v][u]])
            for u, v, labels, _ in links
        ]

    def _cycles(
        self, clockwise: dict[int, list[int]]
    ) -> tuple[list[list[int]], list[dict[int, int]]]:
        """The cycles that bound faces; and at [u][v], the one on the left of u → v."""
        cycles: list[list[int]] = []
        cycle_left_of: list[dict[int, int]] = [{} for _ in self.points]
        for u in track(range(len(self.points)), "faces"):
            for v in clockwise[u]:
                if v not in cycle_left_of[u]:
                    # networkx keeps the face on its right, so walk the twin and turn it round.
                    cycle = self.embedding.traverse_face(v, u)[::-1]
                    for i, head in enumerate(cycle):
                        cycle_left_of[cycle[i - 1]][head] = len(cycles)
                    cycles.append(cycle)
        return cycles, cycle_left_of

    def rings(self, face: int) -> Polygon:
        return tuple(map(self.ring, self.faces[face]))

    def ring(self, cycle: Sequence[int]) -> Ring:
        if not self._between:
            return tuple(map(self.points.__getitem__, cycle))
        steps = ((self.points[u], *self._between.get((u, v), ())) for u, v in sides(cycle))
        return tuple(itertools.chain.from_iterable(steps))

    def _faces_around(self, least: list[int]) -> list[int]:
        """For each component, given by a node, the smallest face of another that surrounds it.

        Such faces are nested, so the smallest is the one whose outer ring starts farthest right.
        """
        if len(least) < 2:
            return [OUTSIDE] * len(least)
        points = sorted(self.points[u] for u in least)
        outer = (self.ring(cycles[0]) for cycles in self.faces[1:])
        around = dict.fromkeys(points, OUTSIDE)
        for box, face, ring in sorted((Box.around(r), f, r) for f, r in enumerate(outer, 1)):
            start, end = (bisect_right(points, x, key=itemgetter(0)) for x in (box.left, box.right))
            near = [point for point in points[start:end] if box.bottom < point.y < box.top]
            if near:
                around.update((near[index], face) for index in ManyPoints(near).held_by([ring]))
        return [around[self.points[u]] for u in least]


def embedding_of(
    points: Sequence[Vertex], edges: Iterable[tuple[int, int]]
) -> "nx.PlanarEmbedding[int]":
    """That of a plane graph with straight edges, each given from its lesser end to its greater."""
    slope_of = {(u, v): slope_order(Line.through(points[u], points[v])) for u, v in edges}
    rank = {slope: index for index, slope in enumerate(sorted(set(slope_of.values())))}
    links: list[Link[None]] = [Link(u, v, (), rank[slope]) for (u, v), slope in slope_of.items()]
    return _embedding(_clockwise_neighbours(len(points), links))


def _embedding(clockwise: dict[int, list[int]]) -> "nx.PlanarEmbedding[int]":
    embedding: nx.PlanarEmbedding[int] = nx.PlanarEmbedding()
    embedding.add_nodes_from(clockwise)
    embedding.set_data(clockwise)
    return embedding


def _clockwise_neighbours(count: int, links: list[Link[Label]]) -> dict[int, list[int]]:
    """Each node's neighbours in clockwise order, starting from straight down."""
    half_turn = 1 + max((link.slope for link in links), default=0)
    by_angle: list[list[tuple[int, int]]] = [[] for _ in range(count)]
    for tail, head, _, slope in links:
        by_angle[tail].append((slope, head))
        by_angle[head].append((slope + half_turn, tail))
    return {u: [v for _, v in sorted(rays, reverse=True)] for u, rays in enumerate(by_angle)}
