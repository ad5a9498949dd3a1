"""Polygonal distances against the oracle, the other method and z3."""

import json
import random
from collections import Counter
from itertools import combinations

import towns
import z3
from agreement import oracle_agrees
from helpers import lattice, plain_values
from meaning import Undecided, X, Y, exact, in_part, in_polygon

from exactloc import solve, subdivide, to_json
from exactloc.generators.problems import Kind
from exactloc.generators.shapes import any_ball


def kind(**options):
    return Kind(distance="polygonal", site_scales=True, **options)


def has_tied_area(problem):
    """Whether two places are equally far from all of some cell."""
    return any(
        one.form_at(point) == other.form_at(point)
        for point in (cell.inner_point() for cell in subdivide(problem).cells)
        for one, other in combinations(problem.inhabitants.places, 2)
    )


def gauge_oracle_agrees(problem):
    points, answer = lattice(problem, 2), solve(problem, method="paper")
    assert [problem.values(p) for p in points] == [plain_values(problem, p) for p in points]
    return Counter(
        {
            "points compared": oracle_agrees(problem, answer),
            "problems with sites tied on an area": has_tied_area(problem),
            "with an optimal area": any(o.locations.areas for o in answer.optima),
            "with an efficient area": bool(answer.pareto.areas or answer.pareto.curved_areas),
        }
    )


def z3_values(problem, x, y):
    """Each criterion at (x, y), with the sites' distances from the definition, sorted by a
    network."""
    ball = {
        "rectilinear": [(1, 0), (0, 1), (-1, 0), (0, -1)],
        "chebyshev": [(1, 1), (-1, 1), (-1, -1), (1, -1)],
    }.get(problem.distance, problem.distance)
    row = []
    for index, (site, count) in enumerate(zip(problem.sites, problem.populations, strict=True)):
        dx, dy, length = x - exact(site.x), y - exact(site.y), exact(0)
        for (a, b), (c, d) in zip(ball, [*ball[1:], ball[0]], strict=True):
            needed = (exact(d - b) * dx + exact(a - c) * dy) / exact(a * d - b * c)
            length = z3.If(needed > length, needed, length)
        row += [exact(problem.scales[index] if problem.scales else 1) * length] * count
    for last in range(len(row), 1, -1):
        for i in range(1, last):
            a, b = row[i - 1 : i + 1]
            row[i - 1 : i + 1] = z3.If(a < b, a, b), z3.If(a < b, b, a)
    return [
        z3.Sum([exact(w) * d for w, d in zip(criterion.weights(len(row)), row, strict=True)])
        for criterion in problem.criteria
    ]


def z3_agrees(problem, answer=None):
    """For one or two criteria, z3 proves that each optimum and each set is exactly as given."""
    written = json.loads(to_json(answer or solve(problem)))
    rings = [[list(map(str, vertex)) for vertex in ring] for ring in problem.region.rings]
    u, v = z3.Reals("u v")
    feasible, ours, theirs = in_polygon(rings), z3_values(problem, X, Y), z3_values(problem, u, v)

    def holds(locations):
        assert set(locations) == {"points", "segments", "areas"}
        return z3.Or(*(in_part(part) for parts in locations.values() for part in parts), False)

    claims = []
    for value, optimum in zip(ours, written["optima"], strict=True):
        least = exact(optimum["value"])
        assert any(optimum["set"].values())
        claims += [z3.Implies(feasible, value >= least)]
        claims += [holds(optimum["set"]) == z3.And(feasible, value == least)]
    if "pareto" in written:
        no_worse = (other <= own for other, own in zip(theirs, ours, strict=True))
        rival = z3.And(z3.substitute(feasible, (X, u), (Y, v)), *no_worse, sum(theirs) < sum(ours))
        claims += [z3.Not(z3.And(holds(written["pareto"]), rival))]
        claims += [z3.Or(holds(written["pareto"]), z3.Not(feasible), z3.Exists([u, v], rival))]
    for claim in claims:
        solver = z3.SolverFor("LRA")
        solver.set(timeout=20_000)
        solver.add(z3.simplify(z3.Not(claim)))
        if (verdict := solver.check()) == z3.unknown:
            raise Undecided
        assert verdict == z3.unsat, solver.model()
    return Counter({f"proved for {len(problem.criteria)} criteria": 1})


def clustered(seed):
    """Up to 20 clustered towns; or a crowded grid, on which many share rays and tie on areas."""
    r, problem = random.Random(str(seed)), towns.clustered(seed, most=20)
    changes = {"distance": any_ball(r.randint)}
    if r.random() < 0.4:
        changes["sites"] = [(2 * r.randrange(7), 2 * r.randrange(7)) for _ in problem.sites]
    if r.random() < 0.3:
        changes["scales"] = [r.choice([1, 1, 2, "3/2"]) for _ in problem.sites]
    return problem.replace(**changes)
