"""Section 3: two criteria. Propositions 3 and 4."""

import random
from collections.abc import Callable, Iterator
from functools import partial
from itertools import combinations, pairwise

from gmpy2 import mpq

from exactloc.cells.convex_cells import forms_on
from exactloc.cells.subdivision import Cell, Subdivision, subdivide
from exactloc.claims.claim import Claim, Hypothesis, Objections
from exactloc.claims.counting import dimensions, edge_bound, within_operations, within_size
from exactloc.claims.hypotheses import A1, LIGHTLY_FOLDED, PAIRS, at_least
from exactloc.claims.instance import Instance, cell_samples, ends
from exactloc.exact.quadratic import Quadratic
from exactloc.geometry.kernel.primitives import Vertex, squared_distance, turn
from exactloc.geometry.kernel.rings import Where, locate
from exactloc.solvers.algorithm2.steps import algorithm2

_BLENDS = [mpq(k, 8) for k in (-64, -16, -4, -1, 0, 1, 4, 7, 12, 24, 64)]
_MAX_PAIRS_OF_LOCI = 60


def efficient_inside_cells(pair: Instance) -> Iterator[tuple[Cell, Vertex]]:
    """Points off ∂V ∪ ∂Ω that the dominance test finds efficient. The search does not use L.

    Samples alone would miss an efficient curve, so it also tries the stationary points of
    blends F + λ·G, which is where such a curve would have to be.
    """
    for cell in pair.graph.cells:
        f, g = cell.forms
        stationary = filter(None, [g.centroid(), *(f.plus(g, k).centroid() for k in _BLENDS)])
        for point in dict.fromkeys([*cell_samples(cell), *stationary]):
            if locate(cell.rings, point) is Where.INSIDE and pair.is_efficient(point):
                yield cell, point


def is_on_printed_l(cell: Cell, point: Vertex) -> bool:
    """Whether the point is on the cell's L, by the paper's three cases and not by the code's."""
    p, q = cell.centroid(0), cell.centroid(1)
    if p and q:
        return not turn(p, q, point)
    centroid = p or q
    flat = cell.forms[1 if p else 0]
    if centroid is None:
        return False
    return (point.x - centroid.x) * flat.by == (point.y - centroid.y) * flat.bx


def pareto_set_is_on_the_graph(
    instance: Instance, is_on_l: Callable[[Cell, Vertex], bool] = is_on_printed_l
) -> Objections:
    for pair in instance.subsets(2):
        for cell, point in efficient_inside_cells(pair):
            if not is_on_l(cell, point):
                yield f"{point} is efficient, but is off the graph"


def _only_part_of_l_matters(instance: Instance) -> Objections:
    for pair in instance.subsets(2):
        a, b = pair.totals
        for cell, point in efficient_inside_cells(pair):
            p, q = cell.centroid(0), cell.centroid(1)
            if p and q:
                # By Thales, this is negative just between the centroids.
                excess = (
                    squared_distance(point, p) + squared_distance(point, q) - squared_distance(p, q)
                )
                if a * b * excess > 0:
                    yield f"{point} is efficient, on the wrong part of L"


def locus_pairs(graph: Subdivision) -> list[tuple[list[Quadratic], list[Quadratic]]]:
    """Some pairs of edges, each as (F, G) in its parameter."""
    chosen = random.Random(0).sample(graph.edges, min(len(graph.edges), _MAX_PAIRS_OF_LOCI // 5))
    loci = [[form.along(*ends(graph, edge)) for form in forms_on(graph, edge)] for edge in chosen]
    return list(combinations(loci, 2))


def meetings_at_most(one: list[Quadratic], other: list[Quadratic]) -> int:
    """The degree of one locus's implicit equation along the other; 0 if they overlap.

    For general parabolas it is 4. The equation is the resultant that eliminates the parameter.
    """
    (a, b, c), (d, e, f) = other
    values = []
    for t in map(mpq, range(5)):
        u, v = c - one[0].at(t), f - one[1].at(t)
        if a * e == b * d:  # a straight locus, whose resultant is a square
            values.append(a * v - d * u if a or d else b * v - e * u)
        else:
            values.append((a * v - d * u) ** 2 - (a * e - b * d) * (b * v - e * u))
    return _degree(values)


def _degree(values: list[mpq]) -> int:
    """Of the polynomial that has these values at 0, 1, 2 and so on. Each difference lowers it."""
    differences = [later - earlier for earlier, later in pairwise(values)]
    return 1 + _degree(differences) if any(differences) else 0


def algorithm2_is_within_bounds(instance: Instance, most_meetings: int = 2) -> Objections:
    for pair in instance.subsets(2):
        for one, other in locus_pairs(pair.graph_with_l):
            degree = meetings_at_most(one, other)
            if degree > most_meetings:
                yield f"two loci meet where a polynomial of degree {degree} vanishes"
        n, w = dimensions(pair)
        size = 4 * edge_bound(pair)  # L ends on each side of an edge at most once
        yield from within_size(pair.graph_with_l, size)
        work = partial(lambda problem: algorithm2([subdivide(problem)]), pair.problem)
        yield from within_operations(work, 200 * size * (n + w.bit_length()))


CLAIMS = [
    Claim(
        "proposition-3",
        "3.2",
        "Under (a-1), every point off ∂V ∪ L ∪ ∂Ω is dominated.",
        pareto_set_is_on_the_graph,
        (at_least(2), A1),
        PAIRS,
    ),
    Claim(
        "proposition-3-remark",
        "3.2",
        "Inside a cell, efficient points lie between the two centroids if AB > 0, and not "
        "between them if AB < 0.",
        _only_part_of_l_matters,
        (
            at_least(2),
            A1,
            Hypothesis("AB ≠ 0", lambda instance: sum(map(bool, instance.totals)) > 1),
        ),
        PAIRS,
    ),
    Claim(
        "proposition-4",
        "3.3",
        "Two loci that do not overlap meet at most twice, and Algorithm 2 takes "
        "O((n⁴ + n²w)(n + log w)) operations. Checked, with E as in Proposition 2: at most 4·E "
        "edges and 800·E·(n + log₂ w) operations.",
        algorithm2_is_within_bounds,
        (at_least(2), LIGHTLY_FOLDED),
        PAIRS,
    ),
]
