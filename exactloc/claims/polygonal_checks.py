"""The checks of Propositions 1, 3 and 5 for polygonal distances.

`Instance.graph` has the rays. The graph as printed has none, and has the centroids and L that the
paper's formulas give for each order of the sites. Wherever two sites are equally far, a point is
taken to be on it, which can only favour the paper.
"""

from collections.abc import Iterator
from itertools import combinations

import networkx as nx

from exactloc.cells.subdivision import Cell, Edge, Ray
from exactloc.claims.claim import Objections
from exactloc.claims.instance import Instance, cell_samples, edge_samples, ends
from exactloc.claims.section2 import nearest_points
from exactloc.claims.section3 import is_on_printed_l
from exactloc.geometry.kernel.form import Form, share_contours
from exactloc.geometry.kernel.primitives import Point, Vertex, midpoint, turn


def _as_printed(instance: Instance, cell: Cell) -> Cell:
    """The cell with the forms of equation 3, from which the paper takes its centroids and L."""
    forms = [Form() for _ in instance.criteria]
    for q in instance.criteria:
        for weight, x, y in instance.terms(cell, q):
            forms[q] = forms[q].plus(Form.distance_from(Point(x, y)), weight)
    return cell._replace(forms=tuple(forms))


def _ties(instance: Instance, point: Vertex) -> int:
    places = instance.problem.inhabitants.places
    return len(places) - len({place.distance_to(point) for place in places})


def _is_only_a_ray(edge: Edge) -> bool:
    return all(isinstance(label, Ray) for label in edge.labels)


def _printed_vertices(instance: Instance) -> Iterator[Vertex]:
    """Those that are left when the rays are rubbed out. A bisector may only touch a side."""
    graph = instance.graph
    neighbours: dict[Vertex, list[Vertex]] = {vertex: [] for vertex in graph.vertices}
    for p, q in (ends(graph, edge) for edge in graph.edges if not _is_only_a_ray(edge)):
        neighbours[p].append(q)
        neighbours[q].append(p)
    for vertex, near in neighbours.items():
        is_corner = near and (len(near) != 2 or turn(near[0], vertex, near[1]))
        ties_beside = min((_ties(instance, midpoint(vertex, p)) for p in near), default=0)
        if is_corner or _ties(instance, vertex) > ties_beside:
            yield vertex


def _has_an_optimum(one: Instance, candidates: list[Vertex], noun: str) -> Objections:
    best = min(candidates, key=lambda point: one.value(0, point))
    if better := one.oracle.check(best).dominated_by:
        better = min([*one.graph.vertices, better], key=lambda point: one.value(0, point))
        yield (
            f"the best {noun}, {best}, has the value {one.value(0, best)}, "
            f"but {better} has {one.value(0, better)}"
        )


def optimum_is_nearest_to_a_centroid(instance: Instance) -> Objections:
    for one in (one for one in instance.subsets(1) if one.totals[0] > 0):
        nearest = nearest_points([_as_printed(one, cell) for cell in one.graph.cells], 0)
        tied = [vertex for vertex in one.graph.vertices if _ties(one, vertex)]
        yield from _has_an_optimum(one, sorted(set(tied).union(*nearest)), "candidate")


def optimum_is_a_printed_vertex(instance: Instance) -> Objections:
    for one in (one for one in instance.subsets(1) if one.totals[0] <= 0):
        yield from _has_an_optimum(one, list(_printed_vertices(one)), "vertex")


def optima_are_whole_faces(instance: Instance) -> Objections:
    """With one criterion, the efficient points are the optima."""
    for one in instance.subsets(1):
        yield from _has_an_optimum(one, one.graph.vertices, "vertex")
        yield from _is_a_closed_complex(one, _efficient_parts(one, weakly=False))


def _faces(instance: Instance) -> Iterator[tuple[list[Vertex], list[Vertex]]]:
    """Some points inside each edge and cell, and its corners."""
    graph = instance.graph
    yield from ((edge_samples(graph, edge), [*ends(graph, edge)]) for edge in graph.edges)
    yield from ((cell_samples(c), [v for ring in c.rings for v in ring]) for c in graph.cells)


def _efficient_parts(instance: Instance, weakly: bool) -> set[Vertex]:
    inside = (point for points, _ in _faces(instance) for point in points)
    verdicts = {point: instance.verdict(point) for point in (*instance.graph.vertices, *inside)}
    return {p for p, v in verdicts.items() if (v.weakly_efficient if weakly else v.efficient)}


def _is_a_closed_complex(instance: Instance, held: set[Vertex]) -> Objections:
    for inside, corners in _faces(instance):
        if point := next((p for p in inside if p in held), None):
            for other in (p for p in (*inside, *corners) if p not in held):
                yield f"{point} is in the set, but {other} on its edge or face is not"


def pareto_sets_are_connected_complexes(instance: Instance) -> Objections:
    graph = instance.graph
    for weakly in (False, True):
        held = _efficient_parts(instance, weakly)
        yield from _is_a_closed_complex(instance, held)
        skeleton = nx.Graph(
            [ends(graph, e) for e in graph.edges if edge_samples(graph, e)[0] in held]
        )
        skeleton.add_nodes_from(held.intersection(graph.vertices))
        if not skeleton or not nx.is_connected(skeleton):
            name = "weak Pareto set" if weakly else "Pareto set"
            yield f"the {name} is not connected"


def efficient_cells_share_contours(instance: Instance) -> Objections:
    for pair in instance.subsets(2):
        for cell in (cell for cell in pair.graph.cells if not share_contours(*cell.forms)):
            for point in filter(pair.is_efficient, cell_samples(cell)):
                yield f"{point} is efficient, inside a cell on which the contours cross"


def _efficient_on_bare_rays(instance: Instance) -> Iterator[tuple[Vertex, list[Cell]]]:
    """Efficient points off the graph as printed, each with the two cells beside it."""
    graph = instance.graph
    for edge in filter(_is_only_a_ray, graph.edges):
        cells = [graph.cells[side] for side in (edge.left, edge.right) if side is not None]
        forms = _as_printed(instance, cells[0]).forms
        pairs = [cells[0]._replace(forms=pair) for pair in combinations(forms, 2)]
        for point in (midpoint(*ends(graph, edge)), *edge_samples(graph, edge)):
            is_on_l = any(is_on_printed_l(pair, point) for pair in pairs)
            if not is_on_l and not _ties(instance, point) and instance.is_efficient(point):
                yield point, cells


def pareto_set_is_on_the_printed_graph(instance: Instance) -> Objections:
    for pair in instance.subsets(2):
        for point, _ in _efficient_on_bare_rays(pair):
            yield f"{point} is efficient, but is on no bisector, no L and no side of the region"


def pareto_set_is_printed_faces(instance: Instance) -> Objections:
    """A cell of convex criteria is efficient all over or nowhere, so one point speaks for it."""
    for point, cells in _efficient_on_bare_rays(instance):
        if not all(instance.is_efficient(cell.inner_point()) for cell in cells):
            yield f"{point} is efficient and inside a face, but points just off its ray are not"


def is_convex(instance: Instance) -> Objections:
    """From the values alone, between the vertices and between points of the cells."""
    inner = [cell.inner_point() for cell in instance.graph.cells[:10]]
    for p, q in combinations([*instance.graph.vertices[:10], *inner], 2):
        rows = zip(*map(instance.problem.values, (p, midpoint(p, q), q)), strict=True)
        for criterion, (at_p, middle, at_q) in zip(instance.problem.criteria, rows, strict=True):
            if 2 * middle > at_p + at_q:
                yield f"{criterion} is {at_p} at {p} and {at_q} at {q}, but {middle} midway"
