"""The solver for any criteria against the oracle, and against Algorithms 2 and 3."""

import random
from collections import Counter
from dataclasses import replace
from unittest import mock

from agreement import HAIR, boundary_points, stretched
from gmpy2 import mpq
from islands import islands
from meaning import Undecided
from z3_model import z3_is_efficient

from exactloc import Answer, Oracle, Point, answer_from_json, solve, subdivide, to_json
from exactloc.boxes.budget import Budget
from exactloc.exact.algebraic import plain
from exactloc.exact.surd import between, is_simple
from exactloc.generators.problems import Kind, random_problem
from exactloc.geometry.kernel.primitives import along
from exactloc.geometry.kernel.rings import Where, edges, locate
from exactloc.geometry.parts.kinds import corners_of
from exactloc.geometry.sets.pointset import parts_of
from exactloc.solvers.any_criteria import marks, pareto
from exactloc.solvers.any_criteria.casters import casters_of
from exactloc.solvers.any_criteria.pareto import pareto_sets
from exactloc.solvers.any_criteria.pieces import merged_cells
from exactloc.solvers.any_criteria.shadows import Shadow
from exactloc.solvers.any_criteria.witnesses import Witnesses
from exactloc.solvers.dispatch import solve_by
from exactloc.solvers.pruned import PrunedMethod

OF_HIGHER_DEGREE = "corners of degree 3 or 4 that z3 judged"
GIVEN_UP = "corners of degree 3 or 4 that z3 gave up on"


def forced(problem, bounds=()):
    """The strict and the weak set by conics, whatever the problem."""
    cells = ((cell.rings, cell.forms) for cell in subdivide(problem).cells)
    return pareto_sets(merged_cells(cells), Budget(), bounds)


def on_and_beside(point):
    x, y = map(plain, point)
    yield Point(x, y)
    for way in (HAIR, -HAIR):
        yield Point(between(*sorted([x, x + way])), between(*sorted([y, y + 1000 * way])))


def probes_of(locations):
    """Every corner, and a point on and to each side of every side."""
    for part in parts_of(locations):
        yield from corners_of(part)
    curves = [arc.curve for arc in locations.arcs]
    for rings, slits, punctures in locations.curved_areas:
        curves += (*slits, *(side for ring in rings for side in ring))
        yield from punctures
    middles = [curve.middle() for curve in curves]
    middles += (along(p, q, mpq(1, 3)) for area in locations.areas for p, q in edges(area.rings))
    yield from (point for middle in middles for point in on_and_beside(middle))
    yield from list(boundary_points(replace(locations, areas=())))[::3]


def judges_agree(problem, sets, points):
    """`sets` has the weak Pareto set under True, and the strict one under False.

    The oracle judges the points that have one square root at most, and z3 the others.
    """
    oracle, tally = Oracle(problem), Counter()
    for x, y in points:
        held = {weakly: (x, y) in locations for weakly, locations in sets.items()}
        if is_simple(x) and is_simple(y) and is_simple(x + y):
            verdict = oracle.check((x, y))
            found = {w: verdict.weakly_efficient if w else verdict.efficient for w in sets}
            tally["points compared"] += 1
        else:
            try:
                found = {weakly: z3_is_efficient(problem, (x, y), weakly) for weakly in sets}
            except Undecided:
                tally[GIVEN_UP] += 1
                continue
            tally[OF_HIGHER_DEGREE] += 1
        assert found == held, (x, y)
    return tally


def oracle_agrees(problem):
    """Gives the points compared, and counts the problems with parts that are easily missed."""
    (strict, weak), r = forced(problem), random.Random(repr(problem))
    left, bottom, right, top = problem.region.bounds
    graph = subdivide(problem, tangency_lines=True)
    points = {*probes_of(strict), *probes_of(weak)}
    points.update(r.sample(graph.vertices, min(8, len(graph.vertices))))
    for _ in range(8):
        x, y = (mpq(r.randrange(1000), 999) for _ in "xy")
        points.add(Point(left + x * (right - left), bottom + y * (top - bottom)))
    tally = judges_agree(problem, {False: strict, True: weak}, points)

    def is_inside_a_face(point):
        """And not at a centroid, which is alone in a face if all the criteria share contours."""
        cells = [cell for cell in graph.cells if locate(cell.rings, point) is Where.INSIDE]
        return any(point not in (form.centroid() for form in cell.forms) for cell in cells)

    strokes = [along(*segment[:2], mpq(1, 3)) for segment in strict.segments]
    slits = (
        curve not in sides and curve.reversed() not in sides
        for area in strict.curved_areas
        for sides in [{side for ring in area.rings for side in ring}]
        for curve in area.without_curves
    )
    return tally + Counter(
        {
            "problems with a curved area": bool(strict.curved_areas),
            "with an arc": bool(strict.arcs),
            "with an isolated point inside a face": any(map(is_inside_a_face, strict.points)),
            "with a segment inside a face": any(map(is_inside_a_face, strokes)),
            "with a slit": any(slits),
        }
    )


def oracle_agrees_on_islands(seed):
    return oracle_agrees(islands(seed))


def with_an_opposite_pair(seed):
    """The last criterion is a negative multiple of the first."""
    r = random.Random(seed)
    kind = Kind(min_sites=2, max_sites=4, min_criteria=2, max_criteria=3)
    problem = random_problem(seed, replace(kind, distance=r.choice(["squared", "polygonal"])))
    weights = problem.criteria[0].weights(sum(problem.populations))
    factor = r.choice([-1, -1, mpq(-1, 3)])
    return problem.replace(criteria=[*problem.criteria, [factor * weight for weight in weights]])


def ruling_out_changes_nothing(problem, bounds=()):
    """Against the whole arrangement, with no caster shared between pieces, and with every vertex,
    edge and face judged for itself."""

    def every_caster(pieces):
        return [(own, whole.forms, own.shape) for whole, _ in pieces for own in casters_of(whole)]

    def each_for_itself(arrangement, rivals):
        edges = {
            e: list(map(rivals.standing_at, arrangement.samples(e))) for e in arrangement.edges
        }
        return {point: rivals.standing_at(point) for point in arrangement.vertices}, edges

    quick = forced(problem, bounds)
    with (
        mock.patch.object(Witnesses, "rule_out", return_value=False),
        mock.patch.object(Shadow, "level", None),
        mock.patch.object(marks, "_casters", every_caster),
        mock.patch.multiple(pareto, opposite_pair=lambda _: None, verdicts_on=each_for_itself),
    ):
        plain_sets = forced(problem, bounds)
    assert list(map(vars, quick)) == list(map(vars, plain_sets))
    return 1


def ruling_out_changes_nothing_under_bounds(problem):
    """One or two criteria are bounded by their values at a point on the border of a cell."""
    r = random.Random(repr(problem))
    start, end = r.choice(list(edges(r.choice(subdivide(problem).cells).rings)))
    values = problem.values(along(start, end, mpq(r.randrange(3), 3)))
    bounded = r.sample(range(len(values)), r.choice([1, 2]))
    bounds = [value if q in bounded else None for q, value in enumerate(values)]
    return ruling_out_changes_nothing(problem, bounds)


def older_algorithms_agree(problem):
    """For two criteria, or for convex ones on a convex region."""
    answer, (strict, weak) = solve(problem, method="paper"), forced(problem)
    assert strict == answer.pareto
    if answer.weak_pareto is not None:
        assert (vars(strict), vars(weak)) == (vars(answer.pareto), vars(answer.weak_pareto))
    return 1


def methods_agree(problem):
    """The two methods write the same sets, with the pruned one forced into small boxes."""
    choose = random.Random(repr(problem)).choice
    problem = stretched(problem, choose)
    budget = Budget(leaf_pairs=choose([3, 12]), least_depth=choose([0, 2, 3]))
    paper, pruned = solve(problem, method="paper"), solve_by(PrunedMethod(budget), problem)
    assert Answer(**vars(pruned)) == paper == answer_from_json(to_json(paper))
    assert (pruned.paths, pruned.triples) == (paper.paths, paper.triples)
    assert vars(pruned.pareto) == vars(paper.pareto)
    return 1
