"""The subdivision of the plane by a set of segments, as a `networkx.PlanarEmbedding`.

networkx holds the cyclic order of the edges at each node and walks the faces. It knows no
geometry, so the order itself and the nesting of separate components are worked out here.
"""

from collections.abc import Callable, Iterable
from typing import Generic, NamedTuple

import networkx as nx

from exactloc.geometry.noding import Label, Link, node
from exactloc.geometry.primitives import Box, Vertex
from exactloc.geometry.rings import Polygon, contains, signed_area
from exactloc.memory import collector_paused
from exactloc.progress import track

OUTSIDE = 0
"""The number of the unbounded face."""


class MapEdge(NamedTuple, Generic[Label]):
    """An edge from its lesser end to its greater, with the faces to its left and right."""

    tail: int
    head: int
    labels: tuple[Label, ...]
    left: int
    right: int


class PlanarMap(Generic[Label]):
    """The vertices, edges and faces that labelled segments cut the plane into.

    `faces[f]` lists the cycles of nodes that bound face f, each with the face on its left. A
    bounded face's outer cycle comes first.
    """

    @collector_paused()
    def __init__(
        self,
        segments: Iterable[tuple[Vertex, Vertex, Label]],
        cuts: Iterable[Vertex] = (),
        on_crossing: Callable[[Vertex], None] | None = None,
    ) -> None:
        self.points, links = node(segments, cuts, on_crossing)
        clockwise = _clockwise_neighbours(len(self.points), links)
        self.embedding: nx.PlanarEmbedding[int] = nx.PlanarEmbedding()
        self.embedding.add_nodes_from(range(len(self.points)))
        self.embedding.set_data(clockwise)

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

    def rings(self, face: int) -> Polygon:
        return tuple([tuple(map(self.points.__getitem__, cycle)) for cycle in self.faces[face]])

    def _faces_around(self, least: list[int]) -> list[int]:
        """For each component, given by a node, the smallest face of another that surrounds it."""
        if len(least) < 2:
            return [OUTSIDE] * len(least)
        outer = {face: self.rings(face)[0] for face in range(1, len(self.faces))}
        boxes = {face: Box.around(ring) for face, ring in outer.items()}
        around = []
        for u in least:
            point = self.points[u]
            surrounding = [
                face
                for face, box in boxes.items()
                if box.left < point.x and box.holds(point) and contains([outer[face]], point)
            ]
            around.append(min(surrounding, key=lambda f: signed_area(outer[f]), default=OUTSIDE))
        return around


def _clockwise_neighbours(count: int, links: list[Link[Label]]) -> dict[int, list[int]]:
    """Each node's neighbours in clockwise order, starting from straight down."""
    half_turn = 1 + max((link.slope for link in links), default=0)
    by_angle: list[list[tuple[int, int]]] = [[] for _ in range(count)]
    for tail, head, _, slope in links:
        by_angle[tail].append((slope, head))
        by_angle[head].append((slope + half_turn, tail))
    return {u: [v for _, v in sorted(rays, reverse=True)] for u, rays in enumerate(by_angle)}
