"""The planar graphs ∂V ∪ ∂Ω and ∂V ∪ L ∪ ∂Ω, with the criteria's form on each cell.

∂V is the sites' bisectors within the region, ∂Ω is the region's boundary, and L is, in each
cell, the line on which the contours of two criteria are tangent. For a gauge, ∂V has the sites'
rays too, and leaves out the inside of any area on which two sites are tied.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import Any, NamedTuple, TypeAlias

import networkx as nx

from exactloc.cells.cuts import Cut, cuts_in
from exactloc.cells.ordering import Ranker
from exactloc.cells.patch import Patch
from exactloc.cells.whole import whole_patch
from exactloc.geometry.kernel.form import Form, tangency_line
from exactloc.geometry.kernel.primitives import Line, Vertex
from exactloc.geometry.kernel.rings import Polygon, chords, edges, inner_point
from exactloc.geometry.planar.convex import clip
from exactloc.geometry.planar.planar_map import PlanarMap, embedding_of
from exactloc.memory import collector_paused
from exactloc.model.problem import Problem
from exactloc.progress import track


@dataclass(frozen=True)
class Boundary:
    """The label of an edge on ∂Ω."""


@dataclass(frozen=True)
class Bisector:
    """The label of an edge on the bisector of two sites, given by their indices."""

    first: int
    second: int


@dataclass(frozen=True)
class Ray:
    """The label of an edge that leads from a site, by its index, through a vertex of its ball."""

    site: int


@dataclass(frozen=True)
class Tangency:
    """The label of an edge on the L-line of two criteria, given by their indices."""

    first: int
    second: int


EdgeLabel: TypeAlias = Boundary | Bisector | Ray | Tangency


class Edge(NamedTuple):
    """An edge from vertex `tail` to the greater vertex `head`, by (x, y)."""

    tail: int
    head: int
    labels: tuple[EdgeLabel, ...]
    """Everything that it lies on."""
    left: int | None
    """The index of the cell on its left, or None if that side is outside the region."""
    right: int | None


class Cell(NamedTuple):
    """A connected part of the region on which the sites keep one order, and each its form."""

    rings: Polygon
    """Its outer boundary, counterclockwise, and then those of its holes."""
    order: tuple[int, ...]
    """The indices of the inhabited sites, nearest first; one group after another."""
    forms: tuple[Form, ...]
    """What each criterion is on the cell."""

    def centroid(self, criterion: int = 0) -> Vertex | None:
        """The centre of a criterion's contours here, the paper's p̄; None if its A is 0."""
        return self.forms[criterion].centroid()

    def tangency_line(self, first: int = 0, second: int = 1) -> Line | None:
        """The paper's L for two criteria; None if their contours touch nowhere or everywhere."""
        return tangency_line(self.forms[first], self.forms[second])

    def inner_point(self) -> Vertex:
        """A point strictly inside."""
        return inner_point(self.rings)


class _Reason(NamedTuple):
    """Why a segment is in the graph."""

    labels: tuple[EdgeLabel, ...]
    swaps: tuple[tuple[int, int], ...] = ()
    """The pairs of places that are tied along it."""
    region_on_left: bool | None = None
    """For a part of ∂Ω, taken from its lesser end to its greater."""


_LabelledSegment: TypeAlias = tuple[Vertex, Vertex, _Reason]

_PICKLED = ("vertices", "edges", "cells")


class Subdivision:
    """A region cut into cells. Get one from `subdivide`.

    Its `vertices`, `edges` and `cells` refer to one another by index.
    """

    @collector_paused()
    def __init__(
        self, patch: Patch, segments: list[_LabelledSegment], cuts: Iterable[Vertex] = ()
    ) -> None:
        self._patch, self._segments = patch, segments
        plane = PlanarMap(self._segments, cuts)
        self.vertices: list[Vertex] = plane.points
        cell_of = _number_feasible_faces(plane)
        self.edges: list[Edge] = [
            Edge(tail, head, _labels(reasons), cell_of.get(left), cell_of.get(right))
            for tail, head, reasons, left, right in plane.edges
        ]
        found = dict(track(_cells(plane, cell_of, patch), "cells", len(cell_of)))
        self.cells: list[Cell] = [found[face] for face in cell_of]

    @cached_property
    def graph(self) -> nx.PlanarEmbedding[int]:
        """The networkx embedding, whose nodes are the indices of `vertices`.

        A node has its "point". A half-edge has its "labels", and the "cell" on its right,
        which is the face that `traverse_face` walks round.
        """
        graph = embedding_of(self.vertices, (edge[:2] for edge in self.edges))
        nx.set_node_attributes(graph, dict(enumerate(self.vertices)), "point")
        for tail, head, labels, left, right in self.edges:
            graph[tail][head].update(labels=labels, cell=right)
            graph[head][tail].update(labels=labels, cell=left)
        return graph

    def __getstate__(self) -> dict[str, Any]:
        """A pickle holds none of the workings, and nothing of networkx."""
        return {name: getattr(self, name) for name in _PICKLED}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update({name: state[name] for name in _PICKLED})

    def __repr__(self) -> str:
        sizes = len(self.vertices), len(self.edges), len(self.cells)
        return "<Subdivision: {} vertices, {} edges, {} cells>".format(*sizes)


def subdivide(problem: Problem, *, tangency_lines: bool = False) -> Subdivision:
    """The graph ∂V ∪ ∂Ω; with `tangency_lines`, also the L of every pair of criteria.

    >>> subdivide(Problem([(0, 0), (4, 0), (0, 3)], "center"))
    <Subdivision: 7 vertices, 10 edges, 4 cells>
    """
    patch = whole_patch(problem)
    graph = subdivide_patch(patch, cuts_in(patch))
    return with_tangency_lines(graph) if tangency_lines else graph


def subdivide_patch(patch: Patch, cuts: Iterable[Cut]) -> Subdivision:
    return Subdivision(patch, list(_boundary_and_cuts(patch, cuts)))


def with_tangency_lines(graph: Subdivision, cuts: Iterable[Vertex] = ()) -> Subdivision:
    """The graph with the L of every pair of criteria added, and its edges split at `cuts`."""
    pairs = list(combinations(range(len(graph._patch.settled)), 2))
    added = [
        (p, q, _Reason((Tangency(*pair),)))
        for cell in track(graph.cells, "L-lines")
        for pair in pairs
        if (line := cell.tangency_line(*pair))
        for p, q in chords(cell.rings, line)
        if p != q
    ]
    cuts = list(cuts)
    return Subdivision(graph._patch, graph._segments + added, cuts) if added or cuts else graph


def _boundary_and_cuts(patch: Patch, cuts: Iterable[Cut]) -> Iterator[_LabelledSegment]:
    for p, q in edges(patch.rings):
        yield p, q, _Reason((Boundary(),), region_on_left=p < q)
    site = [place.sites[0] for place in patch.places]
    for line, walls, pairs, ray_of in cuts:
        labels = tuple(Bisector(*sorted((site[i], site[j]))) for i, j in pairs)
        reason = _Reason(labels if ray_of is None else (Ray(site[ray_of]),), tuple(pairs))
        parts = (clip(chord, walls) for chord in chords(patch.rings, line))
        yield from ((part[0], part[-1], reason) for part in parts if part)


def _labels(reasons: tuple[_Reason, ...]) -> tuple[EdgeLabel, ...]:
    if len(reasons) == 1:
        return reasons[0].labels
    return tuple(dict.fromkeys(label for reason in reasons for label in reason.labels))


def _number_feasible_faces(plane: PlanarMap[_Reason]) -> dict[int, int]:
    """Every edge is in the region, so a face is outside only if a part of ∂Ω says so."""
    outside = {
        edge.right if reason.region_on_left else edge.left
        for edge in plane.edges
        for reason in edge.labels
        if reason.region_on_left is not None
    }
    feasible = (face for face in range(len(plane.faces)) if face not in outside)
    return {face: index for index, face in enumerate(feasible)}


def _cells(
    plane: PlanarMap[_Reason], feasible: dict[int, int], patch: Patch
) -> Iterator[tuple[int, Cell]]:
    """Sort the sites once in each straight part of the region, and carry the order across edges."""
    borders: dict[int, list[tuple[int, tuple[_Reason, ...]]]] = {face: [] for face in feasible}
    for _, _, reasons, left, right in plane.edges:
        is_ray = any(isinstance(reason.labels[0], Ray) for reason in reasons)
        if left in borders and right in borders and not is_ray:
            borders[left].append((right, reasons))
            borders[right].append((left, reasons))
    reached: set[int] = set()
    for first in feasible:
        if first in reached:
            continue
        reached.add(first)
        ranker = Ranker(patch, inner_point(plane.rings(first)))
        queue = deque([(first, ranker.first())])
        while queue:
            face, ordering = queue.popleft()
            yield face, Cell(plane.rings(face), ranker.sites_in(ordering), ordering.forms)
            for neighbour, reasons in borders[face]:
                if neighbour not in reached:
                    reached.add(neighbour)
                    swaps = [pair for reason in reasons for pair in reason.swaps]
                    queue.append((neighbour, ranker.after(ordering, swaps)))
