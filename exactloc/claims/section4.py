"""Section 4: three or more convex criteria. Propositions 5 and 6, the lemma, (r-1) to (r-3)."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import combinations
from math import comb

import networkx as nx

from exactloc.cells.subdivision import Subdivision, subdivide
from exactloc.claims.claim import Claim, Objections
from exactloc.claims.counting import dimensions, within_operations, within_size
from exactloc.claims.hypotheses import (
    CONVEX,
    CONVEX_MANY,
    CONVEX_PAIRS,
    LIGHTLY_FOLDED,
    REGULAR,
    at_least,
)
from exactloc.claims.instance import Instance, cell_samples, edge_samples, samples
from exactloc.geometry.kernel.primitives import Vertex
from exactloc.geometry.sets.pointset import PointSet, differences
from exactloc.model.problem import Problem
from exactloc.solvers.algorithm2.steps import algorithm2
from exactloc.solvers.algorithm3.first_order import classify
from exactloc.solvers.algorithm3.steps import algorithm3, enclose
from exactloc.solvers.methods import optima_on


def efficiency_is_constant(instance: Instance, graph: Subdivision) -> Objections:
    groups = [edge_samples(graph, edge) for edge in graph.edges]
    # An optimum can be a vertex that no edge reaches, and is then no part of the face round it.
    groups += ([p for p in cell_samples(cell) if p not in instance.best] for cell in graph.cells)
    for points in groups:
        verdicts = {instance.is_efficient(point): point for point in points}
        if len(verdicts) > 1:
            yield f"{verdicts[True]} is efficient, but {verdicts[False]} on its edge or face is not"


def _efficient_skeleton(instance: Instance) -> "nx.Graph[Vertex]":
    """The vertices and the edges that the dominance test finds efficient, and the optima."""
    graph = instance.graph_with_optima
    skeleton: nx.Graph[Vertex] = nx.Graph()
    skeleton.add_nodes_from([*instance.best, *filter(instance.is_efficient, graph.vertices)])
    for edge in graph.edges:
        if instance.is_efficient(edge_samples(graph, edge)[0]):
            skeleton.add_edge(graph.vertices[edge.tail], graph.vertices[edge.head])
    return skeleton


def _is_a_connected_complex(instance: Instance) -> Objections:
    yield from efficiency_is_constant(instance, instance.graph_with_optima)
    if not nx.is_connected(_efficient_skeleton(instance)):
        yield "the Pareto set is not connected"


def _pairs_give_paths(instance: Instance) -> Objections:
    for pair in instance.subsets(2):
        skeleton = _efficient_skeleton(pair)
        start, goal = pair.best
        if not nx.has_path(skeleton, start, goal):
            yield f"no efficient path joins {start} and {goal}"
        elif nx.shortest_path_length(skeleton, start, goal) + 1 < len(skeleton):
            yield f"the Pareto set is more than one path from {start} to {goal}"


def _triples_are_enclosed(instance: Instance) -> Objections:
    for triple in instance.subsets(3):
        fronts = (algorithm2([pair.graph])[0] for pair in triple.subsets(2))
        enclosed = enclose(dict(zip(combinations(range(3), 2), fronts, strict=True)), 3).strict
        for point in samples(triple.graph_with_optima):
            if (point in enclosed) != triple.oracle.check(point).weakly_efficient:
                yield f"the three paths and the dominance test differ at {point}"


def is_the_union_over_subsets(instance: Instance, size: int = 3, weakly: bool = True) -> Objections:
    def holds(part: Instance, point: Vertex) -> bool:
        verdict = part.verdict(point)
        return verdict.weakly_efficient if weakly else verdict.efficient

    subsets = instance.subsets(size)
    for point in samples(instance.graph_with_optima):
        if holds(instance, point) != any(holds(subset, point) for subset in subsets):
            yield f"the whole set and the union differ at {point}"


def run_algorithm3(problem: Problem) -> PointSet:
    graph = subdivide(problem)
    return algorithm3(graph, [optimum.locations for optimum in optima_on([graph], problem)]).strict


def algorithm3_is_right_and_within_bounds(
    instance: Instance, algorithm: Callable[[Problem], PointSet] = run_algorithm3
) -> Objections:
    found: list[PointSet] = []
    n, w = dimensions(instance)
    k = len(instance.criteria)
    m = n * (n - 1) // 2  # a bisector meets the boundary of a convex region at most twice
    lines = comb(k, 2)
    cells = 1 + m * (m + 1) // 2
    size = m * m + 2 * m + w + k + cells * lines * (lines + 2)
    yield from within_size(instance.graph_with_optima, size)
    bound = 300 * comb(k, 3) * (n * size + m * w)
    yield from within_operations(lambda: found.append(algorithm(instance.problem)), bound)
    for point in differences(found[0], classify([(instance.graph, None)], k).strict):
        yield f"Algorithm 3 and the local test differ at {point}"


_FOUR_OR_FIVE = replace(CONVEX_MANY, min_criteria=4, max_criteria=5)

CLAIMS = [
    Claim(
        "r-1",
        "4.2",
        "On a convex region, the Pareto set of two convex criteria is one path between the optima.",
        _pairs_give_paths,
        (at_least(2), *CONVEX, REGULAR),
        CONVEX_PAIRS,
    ),
    Claim(
        "r-2",
        "4.2",
        "That of three is what the paths of their three pairs enclose.",
        _triples_are_enclosed,
        (at_least(3), *CONVEX, REGULAR),
        replace(CONVEX_MANY, max_criteria=3),
    ),
    Claim(
        "r-3",
        "4.2",
        "That of more is the union of those of their triples.",
        partial(is_the_union_over_subsets, weakly=False),
        (at_least(4), *CONVEX, REGULAR),
        _FOUR_OR_FIVE,
        instances=20,
    ),
    Claim(
        "lemma-4.1",
        "4.2",
        "Its consequence: on a convex region, with no assumption of general position, the weak "
        "Pareto set of convex criteria is the union of those of their triples.",
        is_the_union_over_subsets,
        (at_least(4), *CONVEX),
        _FOUR_OR_FIVE,
        any_distance=True,
    ),
    Claim(
        "proposition-5",
        "4.2",
        "The Pareto set is a connected union of faces, edges and vertices of ∂V ∪ L ∪ ∂Ω, once "
        "the optima are added as vertices.",
        _is_a_connected_complex,
        (at_least(3), *CONVEX, REGULAR),
        CONVEX_MANY,
    ),
    Claim(
        "proposition-6",
        "4.3",
        "Algorithm 3 finds the Pareto set, in O(n⁵ + nw) operations for a fixed number k of "
        "criteria. Checked, with l = k(k - 1)/2: at most S = m² + 2m + w + k + "
        "(1 + m(m + 1)/2)·l·(l + 2) edges, and 300·(n·S + m·w) operations for each triple. The "
        "term m·w is exactloc's: it clips bisectors in the same way for every region.",
        algorithm3_is_right_and_within_bounds,
        (at_least(3), *CONVEX, REGULAR, LIGHTLY_FOLDED),
        CONVEX_MANY,
    ),
]
