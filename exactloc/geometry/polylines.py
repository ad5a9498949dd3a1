"""Curves redrawn as rational polylines, to within a known error."""

from collections.abc import Iterator

from gmpy2 import mpq

from exactloc.exact.algebraic import enclosure
from exactloc.exact.surd import Number, floor
from exactloc.geometry.box_index import box_around
from exactloc.geometry.curves import Curve
from exactloc.geometry.primitives import Location, Point, Vertex, squared_distance, turn
from exactloc.geometry.tracing import monotone


def size_of(curves: list[Curve]) -> mpq:
    """At least the longer side of their box."""
    left, bottom, right, top = box_around(
        end for c in curves for part in monotone(c) for end in part[:2]
    )
    return max(right - left, top - bottom)


def polyline(curve: Curve, grain: mpq) -> list[Vertex]:
    """From the curve's start to its end, and never farther than `grain` from it, nor it from them.

    A monotone part of a conic bends one way only, and never overshoots a chord's ends. So it strays
    from the chord by at most twice what it does halfway between the chord's values of x.
    """
    unit = grain / 2**20

    def rounded(point: Location) -> Vertex:
        return Point(*(floor(value / unit) * unit for value in point))

    def inner(p: Location, q: Location, depth: int) -> Iterator[Vertex]:
        x = _halfway(p.x, q.x)
        middle = Point(x, curve.height_at(x))
        a, m, b = map(rounded, (p, middle, q))
        if depth > 1 and 9 * turn(a, b, m) ** 2 <= grain * grain * squared_distance(a, b):
            return
        yield from (*inner(p, middle, depth + 1), m, *inner(middle, q, depth + 1))

    start = min(curve[:2])
    points = [rounded(start)]
    for p, q, conic, _ in monotone(curve):
        points += (*(() if conic.is_line or conic.is_vertical else inner(p, q, 0)), rounded(q))
    return points if start == curve.start else points[::-1]


def _halfway(low: Number, high: Number) -> mpq:
    """To within a thousandth of the way."""
    bits = 64
    while True:
        (a, b), (c, d) = enclosure(low, bits), enclosure(high, bits)
        if 1000 * (b - a + d - c) < c - b:
            return (b + c) / 2
        bits *= 2
