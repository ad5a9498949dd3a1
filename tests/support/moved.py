"""True answers, moved by half the tolerance and by twice it.

A closed and bounded set that is moved by a vector is at just that vector's length from where it
was. So the right grade is known without measuring anything.
"""

import random
from collections import Counter
from dataclasses import replace

import planning
import z3
from gmpy2 import mpq
from meaning import X, Y, exact, patiently_possible
from z3_model import z3_feasible

from exactloc import Point, PointSet, solve
from exactloc.exact.algebraic import lifted, plain
from exactloc.geometry.conic.conics import Conic, normalised
from exactloc.geometry.kernel.form import Form
from exactloc.geometry.kernel.primitives import rounded_down
from exactloc.geometry.parts.kinds import corners_of
from exactloc.geometry.sets.pointset import parts_of
from exactloc.grading.comparison import compare
from exactloc.grading.leeway import Leeway
from exactloc.grading.submission import Submission, SubmittedOptimum

WAYS = [(1, 0), (0, -1), (mpq(3, 5), mpq(4, 5)), (mpq(-12, 13), mpq(5, 13))]


def moved(locations, dx, dy):
    def point(p):
        return Point(plain(lifted(p.x) + dx), plain(lifted(p.y) + dy))

    def curve(c):
        back = Point(-mpq(dx), -mpq(dy))
        slopes = (line.at(back) for line in c.conic.derivatives())
        conic = normalised(Conic(*c.conic[:3], *slopes, c.conic.at(back)))
        return c._replace(start=point(c.start), end=point(c.end), conic=conic)

    def band(b):
        back = Point(-mpq(dx), -mpq(dy))
        return b._replace(form=Form(b.form.a, *b.form.gradient(back), b.form.at(back)))

    def each(change, items):
        return tuple(map(change, items))

    return PointSet(
        each(point, locations.points),
        tuple(s._replace(start=point(s.start), end=point(s.end)) for s in locations.segments),
        tuple(
            a._replace(rings=tuple(each(point, r) for r in a.rings), band=a.band and band(a.band))
            for a in locations.areas
        ),
        tuple(arc._replace(curve=curve(arc.curve)) for arc in locations.arcs),
        tuple(
            type(a)(
                tuple(each(curve, ring) for ring in a.rings),
                each(curve, a.without_curves),
                each(point, a.without_points),
            )
            for a in locations.curved_areas
        ),
    )


def has_curves(locations):
    bands = (area.band for area in locations.areas)
    return bool(locations.arcs or locations.curved_areas or any(b and b.form.a for b in bands))


def grades_of_moved(problem):
    """Each set is moved in turn, at a tolerance from a hundredth of the map down to 10⁻¹²."""
    truth, r = planning.outcome(lambda: solve(problem)), random.Random(repr(problem))
    if isinstance(truth, str):
        return Counter({"with no location": 1})
    left, bottom, right, top = problem.region.bounds
    optima = tuple(SubmittedOptimum(value, locations) for _, value, locations in truth.optima)
    right_answer, tally = Submission(optima, truth.pareto), Counter()

    def with_moved(index, dx, dy):
        if index is None:
            return replace(right_answer, pareto=moved(truth.pareto, dx, dy))
        own = optima[index]._replace(locations=moved(optima[index].locations, dx, dy))
        return replace(right_answer, optima=(*optima[:index], own, *optima[index + 1 :]))

    for index in [r.randrange(len(optima)), *([None] if truth.pareto else [])]:
        tolerance = max(right - left, top - bottom) / 10 ** r.choice([2, 5, 8, 12])
        (dx, dy), subject = r.choice(WAYS), "pareto" if index is None else f"optima[{index}]"
        half = with_moved(index, dx * tolerance / 2, dy * tolerance / 2)
        result = compare(truth, half, Leeway(tolerance, any_optimum=r.random() < 0.5))
        assert result.passed, (tolerance, result)
        twice = with_moved(index, 2 * dx * tolerance, 2 * dy * tolerance)
        result = compare(truth, twice, Leeway(tolerance, any_optimum=False))
        assert {f.subject for f in result.findings if not f.ok} == {subject}, (tolerance, result)
        locations = truth.pareto if index is None else optima[index].locations
        tally["sets with curves" if has_curves(locations) else "straight sets"] += 1
    return tally


def grades_of_moved_with_requirements(problem):
    return grades_of_moved(planning.with_requirements(problem))


def near_ties_are_nearly_feasible(problem):
    """Whatever passes as any optimum has a feasible point within the tolerance, as z3 confirms."""
    problem = planning.with_requirements(problem)
    truth, r = planning.outcome(lambda: solve(problem)), random.Random(repr(problem))
    if isinstance(truth, str):
        return Counter({"with no location": 1})
    feasible, tolerance, tally = z3_feasible(problem), mpq(1, 100), Counter()
    x, y = rounded_down(corners_of(parts_of(truth.optima[0].locations)[0])[0], tolerance / 1000)
    for steps in (mpq(1, 2), 2, 2, 20, 200):
        dx, dy = (v * steps * tolerance * r.choice([1, -1]) for v in r.choice(WAYS))
        given = Submission((SubmittedOptimum(None, PointSet((Point(x + dx, y + dy),))),))
        passed = compare(truth, given, Leeway(tolerance, any_optimum=True)).passed
        gap = (X - exact(x + dx)) ** 2 + (Y - exact(y + dy)) ** 2
        assert passed or steps > 1
        assert not passed or patiently_possible(
            z3.And(feasible, gap <= exact(tolerance**2 * mpq(103, 100)))
        )
        tally["passed" if passed else "failed"] += 1
    return tally
