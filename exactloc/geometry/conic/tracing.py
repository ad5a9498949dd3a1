"""Conics as curves along which neither x nor y turns back, so that their ends give their boxes."""

from collections.abc import Iterator
from itertools import pairwise

from gmpy2 import mpq

from exactloc.exact.algebraic import real_roots
from exactloc.exact.surd import between
from exactloc.geometry.conic.conics import Conic, factors, line_through, turning_points
from exactloc.geometry.conic.curves import Curve
from exactloc.geometry.kernel.affine import Affine
from exactloc.geometry.kernel.primitives import Location, Point, Vertex, along
from exactloc.geometry.kernel.rings import contains
from exactloc.geometry.planar.convex import Convex, clip, edges_of


def straight(p: Vertex, q: Vertex) -> Curve:
    return Curve(min(p, q), max(p, q), line_through(p, q))


def outline(shape: Convex) -> list[Curve | Location]:
    return [*shape, *(straight(p, q) for p, q in edges_of(shape))]


def zeros_in(shape: Convex, conic: Conic) -> Iterator[Curve | Location]:
    """Where the polynomial is zero on a convex set; the set's outline, if that is everywhere.

    Every point at which a curve meets the outline is given too.
    """
    if conic.is_line:
        wall = Affine(conic.x, conic.y, conic.c)
        yield from outline(clip(shape, [wall, -wall]))
        return
    lowest, highest = value_range(shape, conic)
    if lowest == highest == 0:
        yield from outline(shape)
    elif lowest <= 0 <= highest:
        for factor in factors(conic):
            stops = list(_zeros_on_the_outline(shape, factor))
            if len(shape) > 2:
                stops += (point for point in turning_points(factor) if contains([shape], point))
                curves = _between_stops(factor, sorted(set(stops)))
                yield from (curve for curve, sample in curves if contains([shape], sample))
            yield from stops


def _zeros_on_the_outline(shape: Convex, conic: Conic) -> Iterator[Location]:
    yield from (corner for corner in shape if not conic.at(corner))
    for p, q in edges_of(shape):
        low, high = value_range((p, q), conic)
        if low <= 0 <= high:
            yield from (along(p, q, t) for t in real_roots(conic.along(p, q)[::-1]) if 0 < t < 1)


def value_range(shape: Convex, conic: Conic) -> tuple[mpq, mpq]:
    heights = list(map(conic.at, shape))
    if not conic.is_line:
        heights += _stationary_values(shape, conic)
    return min(heights), max(heights)


def _stationary_values(shape: Convex, conic: Conic) -> Iterator[mpq]:
    """The values where it turns along a side, and at an ellipse's centre if that is inside."""
    for p, q in edges_of(shape):
        polynomial = conic.along(p, q)
        if (t := polynomial.turning_point()) is not None and 0 < t < 1:
            yield polynomial.at(t)
    xx, xy, yy, x, y, _ = conic
    if len(shape) > 2 and (determinant := 4 * xx * yy - xy * xy) > 0:
        centre = Point((xy * y - 2 * yy * x) / determinant, (xy * x - 2 * xx * y) / determinant)
        if contains([shape], centre):
            yield conic.at(centre)


def _between_stops(conic: Conic, stops: list[Location]) -> Iterator[tuple[Curve, Location]]:
    """Each branch from each of its stops to the next, with a point of it, if it has one there."""
    if conic.is_vertical:
        for p, q in pairwise(stops):
            if p.x == q.x:
                yield Curve(p, q, conic), Point(p.x, between(p.y, q.y))
        return
    for upper in (True, False):
        for p, q in pairwise(stop for stop in stops if is_on_branch(conic, upper, stop)):
            curve, x = Curve(p, q, conic, upper), between(p.x, q.x)
            a, b, c = conic.in_y(x)
            if b * b > 4 * a * c:
                yield curve, Point(x, curve.height_at(x))


def is_on_branch(conic: Conic, upper: bool, point: Location) -> bool:
    """For a point of the conic. One where the branches join is on both."""
    slope = conic.derivatives()[1].at(point) if not conic.is_line else conic.y
    return not slope or (slope > 0) == upper


def passes_through(curve: Curve, point: Location) -> bool:
    """Whether a point of the curve's conic is on the curve, which runs from its lesser end."""
    start, end, conic, upper = curve
    return start <= point <= end and is_on_branch(conic, upper, point)


def monotone(curve: Curve) -> list[Curve]:
    """The curve from its lesser end, cut where y turns back."""
    curve = curve if curve.start < curve.end else curve.reversed()
    turns = (point for point in turning_points(curve.conic) if passes_through(curve, point))
    stops = sorted({curve.start, *turns, curve.end})
    return [curve._replace(start=p, end=q) for p, q in pairwise(stops)]
