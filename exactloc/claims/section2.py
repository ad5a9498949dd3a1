"""Section 2: one criterion. Propositions 1 and 2, and Table 1."""

from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import replace
from functools import partial

from exactloc.cells.subdivision import Cell, subdivide
from exactloc.cells.whole import whole_patch
from exactloc.claims.claim import Claim, Hypothesis, Objections
from exactloc.claims.counting import dimensions, edge_bound, within_operations, within_size
from exactloc.claims.hypotheses import CONVEX_REGION, LIGHTLY_FOLDED, SINGLES
from exactloc.claims.instance import Instance
from exactloc.exact.surd import Number, sign
from exactloc.geometry.kernel.form import Form
from exactloc.geometry.kernel.primitives import Location, Vertex
from exactloc.geometry.kernel.rings import contains, critical_points
from exactloc.model.problem import Problem
from exactloc.model.table import TABLE
from exactloc.oracle.dominance import level_samples
from exactloc.oracle.tiles import tiles_of
from exactloc.solvers.algorithm1 import algorithm1


def nearest_points(cells: Iterable[Cell], criterion: int) -> Iterator[set[Vertex]]:
    """For each order of the sites, the points of its cells that are nearest to its centroid."""
    found: dict[tuple[int, ...], list[tuple[object, Vertex]]] = {}
    for cell in cells:
        if centroid := cell.centroid(criterion):
            distance = Form.distance_from(centroid)
            points = critical_points(cell.rings, distance)
            found.setdefault(cell.order, []).extend((distance.at(p), p) for p in points)
    for pairs in found.values():
        least, _ = min(pairs)
        yield {point for distance, point in pairs if distance == least}


def printed_candidates(instance: Instance) -> Collection[Vertex]:
    if instance.totals[0] > 0:
        return set().union(*nearest_points(instance.graph.cells, 0))
    return instance.graph.vertices


def optimum_is_a_candidate(
    instance: Instance, candidates_of: Callable[[Instance], Collection[Vertex]] = printed_candidates
) -> Objections:
    """Draw the contour of the best candidate's value, and sample everything that it cuts out.

    That finds any lower value, and every tie, without assuming where optima lie.
    """
    for one in instance.subsets(1):
        candidates = list(candidates_of(one))
        level = min(one.value(0, point) for point in candidates)
        for point, value in _samples_up_to(level, one.problem):
            if value < level:
                yield f"{point} is better than every candidate"
            elif one.totals[0] and point not in candidates:
                yield f"{point} is optimal but is not a candidate"


def _samples_up_to(level: Number, problem: Problem) -> Iterator[tuple[Location, Number]]:
    """Feasible points at which the one criterion is at most the level, each with its value."""
    for tile in tiles_of(whole_patch(problem)):
        for point in level_samples(tile, [level]):
            value = tile.forms[0].at(point)
            if value <= level and contains(tile.rings, point) and point in problem.region:
                yield point, value


def algorithm1_is_within_bounds(
    instance: Instance, size: Callable[[Instance], int] = edge_bound
) -> Objections:
    n, _ = dimensions(instance)
    yield from within_size(instance.graph, size(instance))
    for one in instance.subsets(1):
        work = partial(lambda problem: algorithm1([subdivide(problem)], 0), one.problem)
        yield from within_operations(work, 600 * n * size(instance))


def _signs_are_as_tabulated(instance: Instance) -> Objections:
    for criterion, total in zip(instance.problem.criteria, instance.totals, strict=True):
        family = TABLE.get(criterion.name)
        if family and sign(total) != {"pull": 1, "push": -1, "equity": 0}[family.kind]:
            yield f"{criterion} has A = {total}"


CONVEX_ROWS = ("weber", "center", "k-centrum", "cent-dian", "mean-difference", "range")
_DASHED_ROWS = [name for name in TABLE if name not in (*CONVEX_ROWS, "anti-weber")]


def _shapes_are_as_tabulated(instance: Instance) -> Objections:
    for q, criterion in enumerate(instance.problem.criteria):
        if criterion.name in CONVEX_ROWS and not instance.is_convex(q):
            yield f"{criterion} is not convex"
        if criterion.name == "anti-weber" and not instance.is_concave(q):
            yield f"{criterion} is not concave"


def _is_convex_or_concave(name: str, instance: Instance) -> Objections:
    for q, criterion in enumerate(instance.problem.criteria):
        if criterion.name == name and not instance.is_convex(q) and not instance.is_concave(q):
            yield f"{criterion} is neither convex nor concave on the region"


def uses(words: str, names: Collection[str]) -> Hypothesis:
    return Hypothesis(
        words, lambda instance: any(c.name in names for c in instance.problem.criteria)
    )


CLAIMS = [
    Claim(
        "proposition-1",
        "2.2",
        "If A > 0, every optimum is a point of some cell that is nearest to the cell's centroid. "
        "If A < 0, every optimum is a vertex of ∂V ∪ ∂Ω. If A = 0, at least one is.",
        optimum_is_a_candidate,
        kind=SINGLES,
    ),
    Claim(
        "proposition-2",
        "2.3",
        "Algorithm 1 takes O(n⁵ + n³w) operations for n sites and w sides. Checked: the graph has "
        "at most E = m(m + w) + w(m + 1) edges, where m = n(n - 1)/2, and exactloc takes at most "
        "600·n·E operations.",
        algorithm1_is_within_bounds,
        (LIGHTLY_FOLDED,),
        replace(SINGLES, max_sites=7),
    ),
    Claim(
        "table-1-signs",
        "Table 1",
        "A is positive for the pull criteria, negative for the push ones and zero for equity.",
        _signs_are_as_tabulated,
        (uses("a criterion from Table 1", TABLE),),
        replace(SINGLES, max_sites=9),
        any_distance=True,
    ),
    Claim(
        "table-1-convexity",
        "Table 1",
        "The six rows marked convex are convex, and anti-weber is concave.",
        _shapes_are_as_tabulated,
        (CONVEX_REGION, uses("one of those criteria", [*CONVEX_ROWS, "anti-weber"])),
        replace(SINGLES, max_sites=5, convex_region=True),
    ),
    *(
        Claim(
            f"table-1-no-dash-for-{name}",
            "Table 1",
            f"{name} is always convex or concave. The table says not, with a dash, and is right.",
            partial(_is_convex_or_concave, name),
            (CONVEX_REGION, uses(f"the criterion {name}", [name])),
            replace(SINGLES, criteria=(name,), convex_region=True, populations=False),
            recorded_true=False,
        )
        for name in _DASHED_ROWS
    ),
]
