"""Problems with existing facilities or with shapes, and their distances from the definitions."""

import random
from itertools import pairwise

import gmpy2
import promises
import searching
import varied
from gmpy2 import mpfr, mpq
from helpers import lattice, plain_distance

from exactloc import InputError, Point, Region
from exactloc.generators.problems import Kind


def squared_gap(point, p, q):
    (x, y), (dx, dy) = (point.x - p.x, point.y - p.y), (q.x - p.x, q.y - p.y)
    t = min(max((x * dx + y * dy) / (dx * dx + dy * dy), 0), 1) if p != q else 0
    return (x - t * dx) ** 2 + (y - t * dy) ** 2


def is_surrounded(point, rings):
    sides = ((p, q) for ring in rings for p, q in zip(ring, ring[1:] + ring[:1], strict=True))
    level = ((p, q) for p, q in sides if (p.y > point.y) != (q.y > point.y))
    return sum(point.x < p.x + (point.y - p.y) * (q.x - p.x) / (q.y - p.y) for p, q in level) % 2


def free_distance(problem, index, point):
    site, shape = problem.sites[index], problem.shapes and problem.shapes[index]
    if problem.distance != "euclidean":
        return plain_distance(problem.distance, point.x - site.x, point.y - site.y)
    if not shape:
        return gmpy2.sqrt(mpfr(squared_gap(point, site, site)))
    rings = [ring for polygon in shape.polygons for ring in polygon]
    if is_surrounded(point, rings):
        return mpfr(0)
    runs = [*(ring + ring[:1] for ring in rings), *(line + line[-1:] for line in shape.lines)]
    gaps = (squared_gap(point, p, q) for run in runs for p, q in pairwise(run))
    return gmpy2.sqrt(mpfr(min(gaps)))


class SurroundedDistance:
    """From a site, which is known by its identity, since two shapes may start at one point."""

    def __init__(self, problem):
        self._problem = problem
        self._indices = {id(site): index for index, site in enumerate(problem.sites)}
        self._caps = [
            [min(free_distance(problem, index, open_one) for open_one in problem.existing)]
            if problem.existing
            else []
            for index in range(len(problem.sites))
        ]

    def __call__(self, site, point):
        index = self._indices[id(site)]
        return min([free_distance(self._problem, index, point), *self._caps[index]])

    def for_the_span(self, site, corner):
        """D takes no cap, and a shape's farthest vertex."""
        problem, index = self._problem, self._indices[id(site)]
        if not (problem.shapes and problem.shapes[index]):
            return free_distance(problem, index, corner)
        gaps = (squared_gap(corner, p, p) for p in problem.shapes[index].vertices())
        return gmpy2.sqrt(mpfr(max(gaps)))


def search_contradicts_nothing(problem):
    settings = varied.settings_for(problem)
    enclosure = promises.enclosure_or_none(problem, settings)
    return searching.check(problem, enclosure, settings, SurroundedDistance)


def _base(r, distance):
    count = r.choices([1, 2, 3], [50, 42, 8])[0]
    problem = varied.with_every_feature(r, Kind().criteria, count, r.choice([3, 5, 7]), distance)
    return problem.replace(region=problem.region)


def _places(r, problem):
    """Sites, corners and lattice points, so that ties are common."""
    return [*problem.sites, *problem.region.rings[0][:6], *lattice(problem, r.choice([2, 3, 6]))]


def with_existing(seed):
    r = random.Random(str(seed))
    problem = _base(r, r.choice(["euclidean", "euclidean", "squared", "polygonal"]))
    return problem.replace(existing=r.choices(_places(r, problem), k=r.choice([1, 1, 2, 4])))


def with_shapes(seed):
    r = random.Random(str(seed))
    problem = _base(r, "euclidean")
    places = _places(r, problem)
    sites = [_shape(r, site, places) if r.random() < 0.6 else site for site in problem.sites]
    sites[0] = _shape(r, problem.sites[0], places, problem.region)
    existing = r.choices(places, k=2) if r.random() < 0.15 else None
    return problem.replace(sites=sites, existing=existing)


def _shape(r, site, places, region=None):
    def near():
        other, share = r.choice(places), r.choice([1, mpq(1, 2), mpq(1, 8)])
        return Point(site.x + share * (other.x - site.x), site.y + share * (other.y - site.y))

    kind = r.choice(["segment", "line", "lines", "polygon", "polygon", "outline"])
    if kind == "outline" and region:
        return {"type": "MultiLineString", "coordinates": [[*g, g[0]] for g in region.rings]}
    if kind == "polygon":
        try:
            polygons = Region(
                [site, near(), near(), *(near() for _ in range(r.randrange(2)))]
            ).polygons
        except InputError:  # it crosses itself, or has no area
            return {"type": "LineString", "coordinates": [site, near()]}
        return {"type": "MultiPolygon", "coordinates": polygons}
    lines = [[site, *(near() for _ in range(1 if kind == "segment" else 3))]]
    if kind == "lines":
        lines.append([near(), near()])
    return {"type": "MultiLineString", "coordinates": lines}
