"""The local test: the Pareto sets of convex criteria on a convex region, from their gradients.

This needs no assumption of general position, and uses nothing of Algorithm 3.

If y dominates x then, by convexity, so does every point between them. So it is enough to look at
the feasible directions from x.

- x is weakly efficient unless some direction lowers every criterion.
- x is efficient unless some direction lowers one criterion and raises none. A criterion with A > 0
  curves upwards, so if it is not to rise it must actually fall. One with A = 0 may stay level.

Those verdicts depend only on the order, by angle, of the gradients in the cells round x, and on
their signs along any edge through x. The order changes only on an L, and the signs only at a
turning point. So cut the edges of ∂V ∪ L ∪ ∂Ω at the turning points. Each vertex, edge and face,
or *stratum*, then has one verdict, and one sample from it is enough. Both Pareto sets are closed,
so each is the union of the closures of its strata.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, pairwise
from typing import NamedTuple

from exactloc.cells.convex_cells import forms_on
from exactloc.cells.subdivision import Edge, Subdivision, with_tangency_lines
from exactloc.exact.surd import ZERO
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
    normals: list[Vertex]
    """The outward normal of each side of the region that it lies on."""

    def is_efficient(self, criteria: Sequence[int]) -> bool:
        falling = self._falling(criteria)
        curved = {q for q in criteria if self.around[0][q].a}
        return not (falling and curved <= falling)

    def is_weakly_efficient(self, criteria: Sequence[int]) -> bool:
        return len(self._falling(criteria)) < len(criteria)

    def _falling(self, criteria: Sequence[int]) -> set[int]:
        """As many of the criteria as can fall in a feasible direction in which no slope is up."""
        gradients = {q: {forms[q].gradient(self.sample) for forms in self.around} for q in criteria}
        dx, dy = _best_direction({*self.normals}.union(*gradients.values()))
        return {q for q, own in gradients.items() if all(x * dx + y * dy < 0 for x, y in own)}


def classify(windows: Iterable[tuple[Subdivision, Box | None]], count: int) -> ParetoSets:
    """The sets for `count` criteria, from subdivisions by ∂V ∪ ∂Ω.

    One that is cut from the region by a box says nothing about the box's sides, so the boxes'
    interiors must cover the weak Pareto set.

    With two sites, `range` is 0 all along their bisector, so Algorithm 3 does not apply. All of the
    bisector is weakly efficient, but only its middle is efficient.

    >>> from exactloc import Problem, subdivide
    >>> box = [(0, -1), (4, -1), (4, 1), (0, 1)]
    >>> graph = subdivide(Problem([(0, 0), (4, 0)], ["weber", "center", "range"], box))
    >>> sets = classify([(graph, None)], count=3)
    >>> sets.strict.points, sets.weak.segments[0][:2]
    (((2, 0),), ((2, -1), (2, 1)))
    """
    everything = range(count)
    weak = [
        stratum
        for graph, box in windows
        for stratum in track(strata(with_tangency_lines(graph)), "local tests")
        if (box is None or _strictly_within(box, stratum.sample))
        and stratum.is_weakly_efficient(everything)
    ]

    def efficient(criteria: Sequence[int]) -> PointSet:
        return union(stratum.closure for stratum in weak if stratum.is_efficient(criteria))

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
        normals = _outward_normals(graph, edge)
        for end in (edge.tail, edge.head):
            at_vertex[end].around.extend(around)
            at_vertex[end].normals.extend(normals)
        p, q = graph.vertices[edge.tail], graph.vertices[edge.head]
        turns = {form.along(p, q).turning_point() for form in forms_on(graph, edge)}
        stops = [along(p, q, t) for t in sorted(t for t in turns if t and 0 < t < 1)]
        yield from (Stratum(point, point, around, normals) for point in stops)
        for ends in pairwise([p, *stops, q]):
            yield Stratum(Segment(*ends), midpoint(*ends), around, normals)
    yield from at_vertex
    for cell in graph.cells:
        sample = cell.inner_point()
        # A centroid is on an L, and so on an edge, unless all the criteria share their contours.
        centroid = next(filter(None, (form.centroid() for form in cell.forms)), None)
        if centroid and locate(cell.rings, centroid) is Where.INSIDE:
            yield Stratum(centroid, centroid, [cell.forms], [])
            sample = midpoint(centroid, cell.rings[0][0])  # inside, for cells here are convex
        yield Stratum(Area(cell.rings), sample, [cell.forms], [])


def _outward_normals(graph: Subdivision, edge: Edge) -> list[Vertex]:
    """One for an edge of ∂Ω, and none for another."""
    p, q = graph.vertices[edge.tail], graph.vertices[edge.head]
    if edge.left is None:
        return [Point(p.y - q.y, q.x - p.x)]
    if edge.right is None:
        return [Point(q.y - p.y, p.x - q.x)]
    return []


def _best_direction(vectors: set[Vertex]) -> Vertex:
    """A d with <v, d> ≤ 0 for all the vectors, and < 0 for as many as any such d has.

    Such directions form a cone, and any d strictly inside the cone will do. Each side of the cone
    is at right angles to one of the vectors; and if the cone is a half-plane, the opposite of a
    vector is inside it. So try all those directions, and add up the ones that are in the cone.
    """
    sum_x = sum_y = ZERO
    for x, y in vectors:
        for dx, dy in ((-y, x), (y, -x), (-x, -y)):
            if all(u * dx + v * dy <= 0 for u, v in vectors):
                sum_x, sum_y = sum_x + dx, sum_y + dy
    return Point(sum_x, sum_y)


def _strictly_within(box: Box, point: Vertex) -> bool:
    return box.left < point.x < box.right and box.bottom < point.y < box.top
