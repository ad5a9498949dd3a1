"""The checks behind the errata. Most take an argument that switches from printed to corrected."""

from collections.abc import Iterator
from itertools import combinations, count, pairwise, permutations, product

from gmpy2 import mpq

from exactloc.cells.convex_cells import forms_on
from exactloc.cells.subdivision import Subdivision
from exactloc.claims.claim import Hypothesis, Objections
from exactloc.claims.formulas import dot, minus
from exactloc.claims.instance import Instance, ends, samples
from exactloc.claims.section2 import nearest_points
from exactloc.claims.section3 import efficient_inside_cells
from exactloc.exact.surd import ZERO
from exactloc.geometry.kernel.form import Form, share_contours
from exactloc.geometry.kernel.primitives import Point, Vertex, midpoint, squared_distance
from exactloc.geometry.kernel.rings import chords, contains, critical_points
from exactloc.solvers.algorithm2.curves import curve_of
from exactloc.solvers.algorithm2.loci import FallingArc, loci, with_l
from exactloc.solvers.algorithm2.steps import algorithm2
from exactloc.solvers.algorithm3.descent import Descent
from exactloc.solvers.algorithm3.steps import descent_paths


def weights_give_the_range(instance: Instance, first_weight: int) -> Objections:
    ranged = instance.of(["range"])
    for point in instance.graph.vertices:
        distances = instance.problem.inhabitants.seen_from(point)
        value = first_weight * (distances[0][0] - distances[-1][0])
        true = ranged.value(0, point)
        if value != true:
            yield f"at {point} those weights give {value}, and the range is {true}"


def double_sum_is_mean_difference(instance: Instance, factor: int) -> Objections:
    tabulated = instance.of(["mean-difference"])
    for point in instance.graph.vertices:
        pairs = product(instance.problem.inhabitants.seen_from(point), repeat=2)
        square = instance.problem.inhabitants.unit**2
        total = sum(square * m * n * max(d - e, e - d) for (d, m), (e, n) in pairs)
        value = tabulated.value(0, point)
        if total != factor * value:
            yield f"at {point} the double sum is {total}, and Table 1's weights give {value}"


def has_rising_nonnegative_weights(instance: Instance) -> bool:
    return all(
        weights.rises and weights.runs[0].first >= 0
        for _, _, weights in instance.problem.objectives
    )


RISING = Hypothesis("rising weights that are not negative", has_rising_nonnegative_weights)


def is_strictly_convex(instance: Instance) -> Objections:
    for p, q in combinations(instance.graph.vertices[:10], 2):
        rows = zip(*map(instance.problem.values, (p, midpoint(p, q), q)), strict=True)
        if any(2 * middle >= at_p + at_q for at_p, middle, at_q in rows):
            yield f"midway between {p} and {q} it is not below the mean of its values there"


def nearest_point_is_unique(instance: Instance) -> Objections:
    for criterion in instance.criteria:
        for nearest in nearest_points(instance.graph.cells, criterion):
            if len(nearest) > 1:
                yield f"{sorted(nearest)} are equally near to their cell's centroid"


def _shaken(instance: Instance) -> Iterator[Instance]:
    """The problem, and copies with every site moved a little in a different way."""
    yield instance
    step = (instance.problem.region.bounds.right - instance.problem.region.bounds.left) / 10**6
    for k in range(2, 8):
        moves = ((k ** (i + 1) % 11 - 5, k ** (i + 2) % 13 - 6) for i in count())
        pairs = zip(instance.problem.sites, moves, strict=False)
        sites = [(x + step * dx, y + step * dy) for (x, y), (dx, dy) in pairs]
        yield Instance(instance.problem.replace(sites=sites))


def a1_is_generic(instance: Instance) -> Objections:
    if not any(copy.contours_cross for copy in _shaken(instance)):
        yield "(a-1) fails, and still fails when the sites are moved"


def a2_is_generic(instance: Instance) -> Objections:
    if not any(copy.optima_are_unique for copy in _shaken(instance)):
        yield "(a-2) fails, and still fails when the sites are moved"


def has_proportional_weights(instance: Instance) -> bool:
    weights = [objective.weights for objective in instance.problem.objectives[:2]]
    marks = {start + k for each in weights for start in each.starts for k in (-1, 0, 1)}
    sums = [[w.cumulative(m) for w in weights] for m in marks if 0 <= m <= weights[0].starts[-1]]
    return all(a * d == b * c for (a, b), (c, d) in combinations(sums, 2))


def a1_fails_everywhere(instance: Instance) -> Objections:
    for cell in instance.graph.cells:
        if not share_contours(*cell.forms[:2]):
            yield f"the contours cross around {cell.inner_point()}"


def optimum_is_unique(instance: Instance) -> Objections:
    if not instance.optima_are_unique:
        yield "a criterion has several optimal locations"


def l_is_defined(instance: Instance) -> Objections:
    if instance.totals.count(ZERO) > 1:
        yield "A = B = 0, and none of the three cases applies"


def no_cell_has_an_efficient_point(instance: Instance) -> Objections:
    for _, point in efficient_inside_cells(instance.of(instance.problem.criteria[:2])):
        yield f"{point} is efficient, inside a cell"


def loci_never_overlap(instance: Instance) -> Objections:
    for pair in instance.subsets(2):
        arcs = [
            arc for part in with_l(pair.graph) for arc in loci(part) if isinstance(arc, FallingArc)
        ]
        keyed = sorted(((curve_of(arc), arc.start.f, arc) for arc in arcs), key=lambda row: row[:2])
        for (curve, _, one), (next_curve, start, other) in pairwise(keyed):
            if curve == next_curve and start < one.end.f:
                first, second = (f"{arc.start.shape} to {arc.end.shape}" for arc in (one, other))
                yield f"the loci of {first} and of {second} share an arc"


def maxian_is_concave(instance: Instance) -> Objections:
    if not instance.of(["anticenter-maxian:1/2"]).is_concave(0):
        yield "its slope rises across the boundary of the nearest site's territory"


def maxian_is_concave_between_territories(instance: Instance) -> Objections:
    maxian = instance.of(["anticenter-maxian:1/2"])
    inner = [(cell.order[0], cell.inner_point()) for cell in instance.graph.cells[:20]]
    for (site, p), (other_site, q) in combinations(inner, 2):
        at_p, middle, at_q = (maxian.value(0, x) for x in (p, midpoint(p, q), q))
        if site == other_site and 2 * middle <= at_p + at_q:
            yield f"it is not strictly concave between {p} and {q}"


def has_no_equivalent_points(instance: Instance) -> bool:
    """A sufficient test. On a cell, two contours meet in at most two mirror images about L."""
    if len(instance.graph.cells) > 1 or not instance.contours_cross:
        return False
    (cell,) = instance.graph.cells
    line = cell.tangency_line()
    sides = [line.side(vertex) for vertex in cell.rings[0]] if line else [ZERO]
    return min(sides) >= 0 or max(sides) <= 0


def weak_set_is_strict(instance: Instance) -> Objections:
    for point in samples(instance.graph_with_optima):
        verdict = instance.oracle.check(point)
        if verdict.weakly_efficient and not verdict.efficient:
            yield f"{point} is weakly efficient, but {verdict.dominated_by} dominates it"


def no_points_are_equivalent(instance: Instance) -> Objections:
    """Look at the vertices, and at mirror images about L."""
    points = list(instance.graph.vertices)
    for cell in instance.graph.cells:
        if line := cell.tangency_line():
            for p, q in chords(cell.rings, line):
                x, y = midpoint(p, q)
                step = squared_distance(p, q) / (1 + squared_distance(p, q))
                points += (Point(x + t * line.a, y + t * line.b) for t in (step / 64, -step / 64))
    yield from _equivalent_pairs(instance, [p for p in points if p in instance.problem.region])


def no_efficient_points_are_equivalent(instance: Instance) -> Objections:
    yield from _equivalent_pairs(
        instance, list(filter(instance.is_efficient, samples(instance.graph_with_optima)))
    )


def _equivalent_pairs(instance: Instance, points: list[Vertex]) -> Objections:
    first: dict[object, Vertex] = {}
    for point in points:
        other = first.setdefault(instance.problem.values(point), point)
        if other != point:
            yield f"{other} and {point} have the same values"


def _printed_choices(instance: Instance) -> Iterator[tuple[int, Vertex, list[tuple[mpq, mpq]]]]:
    """At each corner of each true path: the criterion q that rises, the corner, and for each edge
    that the printed rule admits, expression 20 and the second derivative of q."""
    graph = instance.graph_with_optima
    for q, r in permutations(instance.criteria, 2):
        for corner in Descent(graph).path(q, r, instance.best[q], instance.best[r])[:-1]:
            yield q, corner, list(_admitted_edges(graph, corner, q, r))


def _admitted_edges(
    graph: Subdivision, corner: Vertex, q: int, r: int
) -> Iterator[tuple[mpq, mpq]]:
    """Those from the corner along which q rises and r falls, both at first order."""
    for edge in graph.edges:
        for here, there in permutations(ends(graph, edge)):
            if here != corner:
                continue
            forms = forms_on(graph, edge)
            rising, falling = forms[q].along(here, there), forms[r].along(here, there)
            if rising.b > 0 > falling.b:
                yield falling.b / rising.b, 2 * rising.a


def printed_rule_can_move(instance: Instance) -> Objections:
    for _, corner, choices in _printed_choices(instance):
        if not choices:
            yield f"no edge at {corner} raises one criterion and lowers the other at first order"


def printed_rule_breaks_ties(instance: Instance) -> Objections:
    """Only A = 0 is held against it, as then no scaling of the directions can help."""
    for q, corner, choices in _printed_choices(instance):
        if not instance.totals[q] and choices and choices.count(min(choices)) > 1:
            yield f"two edges tie at {corner}, and the second derivative is 0 along both"


def mended_rule_finds_the_pareto_set(instance: Instance) -> Objections:
    for pair in instance.subsets(2):
        path = descent_paths(pair.graph, [optimum.locations for optimum in pair.optima])[0, 1]
        if path != algorithm2([pair.graph])[0]:
            yield "the descent path is not Algorithm 2's set"


def sites_outside(instance: Instance) -> list[Vertex]:
    return [site for site in instance.problem.sites if site not in instance.problem.region]


def is_an_outward_normal(instance: Instance, sign: int) -> Objections:
    rings = instance.problem.region.rings
    for x in sites_outside(instance):
        distance = Form.distance_from(x)
        nearest = min(critical_points(rings, distance), key=distance.at)
        for corner in rings[0]:
            if sign * dot(minus(x, nearest), minus(corner, nearest)) > 0:
                yield f"for x = {x} and x′ = {nearest}, it points towards the corner {corner}"


def pareto_set_is_whole_faces(instance: Instance) -> Objections:
    graph = instance.graph_with_optima
    faces = [cell for cell in graph.cells if instance.is_efficient(cell.inner_point())]
    for point in filter(instance.is_efficient, samples(graph)):
        if not any(contains(cell.rings, point) for cell in faces):
            yield f"{point} is efficient, but no face that it touches is"
