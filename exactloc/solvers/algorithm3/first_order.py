"""The Pareto sets of convex criteria on a convex region, by testing each vertex, edge and face.

This needs no assumption of general position, and uses nothing of Algorithm 3.

By convexity a point is dominated only if some point right next to it dominates it. So it is
weakly efficient unless a feasible direction lowers every criterion. It is efficient unless a
feasible direction lowers every criterion with A > 0, raises none with A = 0, and lowers at least
one. Those verdicts depend only on how the gradients of the cells round the point lie in angle
and on their signs along its edge. They are therefore constant on each face of ∂V ∪ L ∪ ∂Ω, and
on each edge once it is cut at the criteria's turning points. Both sets are closed.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, pairwise
from typing import NamedTuple

from exactloc.cells.convex_cells import forms_on
from exactloc.cells.subdivision import Edge, Subdivision, with_tangency_lines
from exactloc.exact.surd import ONE, ZERO
from exactloc.geometry.kernel.form import Form
from exactloc.geometry.kernel.primitives import Box, Point, Vertex, along, midpoint
from exactloc.geometry.kernel.rings import Where, locate
from exactloc.geometry.parts.kinds import Area, Part, Segment
from exactloc.geometry.sets.canonical import union
from exactloc.geometry.sets.pointset import PointSet
from exactloc.progress import track
from exactloc.solvers.algorithm3.steps import ParetoSets


class Stratum(NamedTuple):
    """A vertex, an open edge or an open face, and what lies round one point of it."""

    closure: Part
    sample: Vertex
    around: list[tuple[Form, ...]]
    """The criteria on each cell that it touches."""
    walls: list[Vertex]
    """The outward normal of each side of the region that it lies on."""

    def verdicts(self, criteria: Iterable[int]) -> tuple[bool, bool]:
        """Whether it is efficient for these criteria, and whether weakly so."""
        gradients = {q: {forms[q].gradient(self.sample) for forms in self.around} for q in criteria}
        dx, dy = _best_direction({*self.walls}.union(*gradients.values()))
        falling = {q for q, gs in gradients.items() if all(x * dx + y * dy < 0 for x, y in gs)}
        curved = {q for q in gradients if self.around[0][q].a}
        return not (falling and curved <= falling), len(falling) < len(gradients)


def classify(windows: Iterable[tuple[Subdivision, Box | None]], count: int) -> ParetoSets:
    """The sets for `count` criteria, from subdivisions by ∂V ∪ ∂Ω.

    One that is cut from the region by a box says nothing about the box's sides, so the boxes'
    interiors must cover the weak Pareto set.
    """
    everything = range(count)
    weak = [
        stratum
        for graph, box in windows
        for stratum in track(strata(with_tangency_lines(graph)), "local tests")
        if (box is None or _strictly_within(box, stratum.sample))
        and stratum.verdicts(everything)[1]
    ]

    def efficient(criteria: Sequence[int]) -> PointSet:
        return union(stratum.closure for stratum in weak if stratum.verdicts(criteria)[0])

    return ParetoSets(
        efficient(everything),
        union(stratum.closure for stratum in weak),
        {pair: efficient(pair) for pair in combinations(everything, 2)},
        {triple: efficient(triple) for triple in combinations(everything, 3)},
    )


def strata(graph: Subdivision) -> Iterator[Stratum]:
    """Everything on which the verdicts are constant, in a graph that has every pair's L."""
    at_vertex = [Stratum(point, point, [], []) for point in graph.vertices]
    for edge in graph.edges:
        around = [graph.cells[cell].forms for cell in (edge.left, edge.right) if cell is not None]
        walls = _walls(graph, edge)
        for end in (edge.tail, edge.head):
            at_vertex[end].around.extend(around)
            at_vertex[end].walls.extend(walls)
        p, q = graph.vertices[edge.tail], graph.vertices[edge.head]
        turns = {form.along(p, q).turning_point() for form in forms_on(graph, edge)}
        stops = [along(p, q, t) for t in sorted(t for t in turns if t and 0 < t < 1)]
        yield from (Stratum(point, point, around, walls) for point in stops)
        for ends in pairwise([p, *stops, q]):
            yield Stratum(Segment(*ends), midpoint(*ends), around, walls)
    yield from at_vertex
    for cell in graph.cells:
        sample = cell.inner_point()
        # A centroid is on an L, and so on an edge, unless all the criteria share their contours.
        centroid = next(filter(None, (form.centroid() for form in cell.forms)), None)
        if centroid and locate(cell.rings, centroid) is Where.INSIDE:
            yield Stratum(centroid, centroid, [cell.forms], [])
            sample = midpoint(centroid, cell.rings[0][0])  # inside, for cells here are convex
        yield Stratum(Area(cell.rings), sample, [cell.forms], [])


def _walls(graph: Subdivision, edge: Edge) -> list[Vertex]:
    p, q = graph.vertices[edge.tail], graph.vertices[edge.head]
    side = ONE * ((edge.left is None) - (edge.right is None))
    return [Point(side * (p.y - q.y), side * (q.x - p.x))] if side else []


def _best_direction(vectors: set[Vertex]) -> Vertex:
    """A d with <v, d> ≤ 0 for all the vectors, and < 0 for as many as any such d has.

    Such directions form a cone. Its sides are at right angles to a vector, and if it is a half
    plane it holds a vector's opposite. The sum of those that are in it lies well inside it.
    """
    sum_x = sum_y = ZERO
    for x, y in vectors:
        for dx, dy in ((-y, x), (y, -x), (-x, -y)):
            if all(u * dx + v * dy <= 0 for u, v in vectors):
                sum_x, sum_y = sum_x + dx, sum_y + dy
    return Point(sum_x, sum_y)


def _strictly_within(box: Box, point: Vertex) -> bool:
    return box.left < point.x < box.right and box.bottom < point.y < box.top
