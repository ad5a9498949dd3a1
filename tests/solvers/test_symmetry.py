"""Answers move with the input."""

from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

from exactloc import Area, Point, PointSet, Segment, solve
from exactloc.exact.interval import Interval
from exactloc.geometry.kernel.form import Form
from exactloc.testing import problems

rotations = st.sampled_from([(1, 0), (0, 1), (mpq(3, 5), mpq(4, 5)), (mpq(-5, 13), mpq(12, 13))])
scales = st.sampled_from([mpq(1), mpq(7, 3), mpq(1, 10**30)])
shifts = st.sampled_from([(0, 0), (mpq(1, 3), -2), (10**30, -(10**30))])


def moved_set(locations, move, scale):
    def moved_band(band):
        form, (low, high, closed) = band.form, band.values
        origin, east, north = (move(Point(mpq(x), mpq(y))) for x, y in [(0, 0), (1, 0), (0, 1)])
        bx, by = (
            form.bx * (east[i] - origin[i]) + form.by * (north[i] - origin[i]) for i in (0, 1)
        )
        constant = form.c * scale**2 - bx * origin.x - by * origin.y
        moved = Form(0, bx, by, constant).plus(Form.distance_from(origin), form.a)
        return band._replace(form=moved, values=Interval(low * scale**2, high * scale**2, closed))

    return PointSet(
        tuple(map(move, locations.points)),
        tuple(Segment(move(p), move(q), closed) for p, q, closed in locations.segments),
        tuple(
            Area(tuple(tuple(map(move, ring)) for ring in rings), band and moved_band(band))
            for rings, band in locations.areas
        ),
    )


@settings(max_examples=120)
@given(problems(min_sites=2, min_criteria=2), rotations, st.sampled_from([1, -1]), scales, shifts)
def test_similarities(problem, rotation, mirror, scale, shift):
    cos, sin = rotation

    def move(point):
        x, y = mirror * point.x * scale, point.y * scale
        return Point(cos * x - sin * y + shift[0], sin * x + cos * y + shift[1])

    region = [[list(map(move, ring)) for ring in polygon] for polygon in problem.region.polygons]
    before = solve(problem)
    after = solve(problem.replace(sites=map(move, problem.sites), region=region))
    assert after.pareto == moved_set(before.pareto, move, scale)
    for old, new in zip(before.optima, after.optima, strict=True):
        assert new.value == old.value * scale**2
        assert new.locations == moved_set(old.locations, move, scale)
    assert [(*p.start, *p.end, p.closed) for p in after.front] == [
        (*(value * scale**2 for value in (*p.start, *p.end)), p.closed) for p in before.front
    ]


@given(problems(min_sites=2, min_criteria=2), st.randoms(use_true_random=False))
def test_reordering_sites_and_criteria(problem, random):
    towns = random.sample(
        list(zip(problem.sites, problem.populations, strict=True)), len(problem.sites)
    )
    sites, populations = zip(*towns, strict=True)
    before = solve(problem)
    after = solve(
        problem.replace(sites=sites, populations=populations, criteria=problem.criteria[::-1])
    )
    assert after.optima == before.optima[::-1]
    assert after.pareto == before.pareto
    if not any(area.band for area in before.pareto.areas):
        assert vars(after.pareto) == vars(before.pareto)
