"""Algorithm 3: the Pareto set of three or more convex criteria on a convex region.

Find each criterion's optimum (Step 1). Join each pair of optima by the path of steepest descent,
which is that pair's Pareto set (Step 2). Fill in what the three paths of each triple enclose, which
is that triple's Pareto set (Step 3). The answer is the union of those (Step 4).

This needs each criterion to have one optimum, and no two criteria with A = 0 to share contours.
Assumptions (b-1) and (b-2) together imply that, and so does strict convexity. The weak and the
strict Pareto sets are then the same. `first_order.py` takes the other cases.
"""

from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations, pairwise
from typing import NamedTuple

from exactloc.cells.convex_cells import Graph
from exactloc.cells.subdivision import Subdivision, with_tangency_lines
from exactloc.geometry.kernel.form import share_contours
from exactloc.geometry.kernel.primitives import as_vertex
from exactloc.geometry.parts.kinds import Area, Segment
from exactloc.geometry.planar.overlay import merge_faces
from exactloc.geometry.planar.planar_map import OUTSIDE, PlanarMap
from exactloc.geometry.sets.canonical import union
from exactloc.geometry.sets.pointset import PointSet, plain_parts
from exactloc.solvers.algorithm3.descent import Descent


class ParetoSets(NamedTuple):
    strict: PointSet
    weak: PointSet
    paths: Mapping[tuple[int, ...], PointSet]
    """The paper's E*qr."""
    triples: Mapping[tuple[int, ...], PointSet]
    """The paper's E*qrs."""


def applies(optima: Sequence[PointSet], graphs: Iterable[Graph]) -> bool:
    """Whether the criteria, with these optimal sets and these cells, are what it needs."""
    return all(locations.is_single_point for locations in optima) and not any(
        share_contours(f, g)
        for graph in graphs
        for cell in graph.cells
        for f, g in combinations([form for form in cell.forms if not form.a], 2)
    )


def algorithm3(graph: Subdivision, optima: Sequence[PointSet]) -> ParetoSets:
    """Step 1, the graph ∂V ∪ ∂Ω and the optima on it, is Algorithm 1 and the caller's.

    >>> from exactloc import Problem, subdivide
    >>> from exactloc.solvers.algorithm1 import algorithm1
    >>> sites = [(0, 0), (6, 0), (0, 6)]
    >>> alone = {"a": [1, 0, 0], "b": [0, 1, 0], "c": [0, 0, 1]}
    >>> graph = subdivide(Problem(sites, ["weber@a", "weber@b", "weber@c"], groups=alone))
    >>> sets = algorithm3(graph, [algorithm1([graph], q)[1] for q in range(3)])

    Each criterion here is the distance from one site. So a pair's path is a side of their
    triangle, and the whole triangle is efficient.

    >>> sets.paths[1, 2].segments[0][:2]
    ((0, 6), (6, 0))
    >>> sets.strict.areas[0].rings
    (((0, 0), (6, 0), (0, 6)),)
    """
    paths = descent_paths(graph, optima)  # Step 2
    return enclose(paths, len(optima))  # Steps 3 and 4


def descent_paths(
    graph: Subdivision, optima: Sequence[PointSet]
) -> dict[tuple[int, ...], PointSet]:
    best = [as_vertex(locations.points[0]) for locations in optima]
    descent = Descent(with_tangency_lines(graph, cuts=best))
    paths: dict[tuple[int, ...], PointSet] = {}
    for q, r in combinations(range(len(best)), 2):
        corners = descent.path(q, r, best[q], best[r])
        paths[q, r] = union([corners[0], *(Segment(*ends) for ends in pairwise(corners))])
    return paths


def enclose(paths: Mapping[tuple[int, ...], PointSet], count: int) -> ParetoSets:
    triples: dict[tuple[int, ...], PointSet] = {
        triple: _enclosed([paths[pair] for pair in combinations(triple, 2)])  # Step 3
        for triple in combinations(range(count), 3)
    }
    parts = (part for locations in triples.values() for part in plain_parts(locations))
    whole = union(parts)  # Step 4
    return ParetoSets(whole, whole, paths, triples)


def _enclosed(paths: list[PointSet]) -> PointSet:
    """The paths and every bounded face that they make, however they overlap, touch or cross.

    Every bounded face is efficient. For take a dominated point, and the ray that leads from it
    directly away from a point that dominates it. By convexity all of that ray is dominated, so it
    meets no path. The point is therefore in the unbounded face.
    """
    segments = [segment for path in paths for segment in path.segments]
    plane = PlanarMap((as_vertex(start), as_vertex(end), None) for start, end, _ in segments)
    areas = map(Area, merge_faces(plane, [face != OUTSIDE for face in range(len(plane.faces))]))
    bare = (edge[:2] for edge in plane.edges if edge.left == edge.right == OUTSIDE)
    points = (point for path in paths for point in path.points)
    return union([*areas, *(Segment(plane.points[p], plane.points[q]) for p, q in bare), *points])
