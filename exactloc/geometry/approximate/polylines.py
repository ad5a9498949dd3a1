"""Curves redrawn as rational polylines, to within a known error."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from gmpy2 import mpq

from exactloc.exact.algebraic import enclosure
from exactloc.exact.surd import Number, floor_of_root
from exactloc.geometry.conic.curves import Curve
from exactloc.geometry.conic.tracing import monotone
from exactloc.geometry.kernel.primitives import Point, Vertex, rounded_down, squared_distance, turn

_FINER = 2**20
"""Points are rounded so many times more finely than the curve is followed."""


@dataclass(frozen=True)
class Chord:
    """The chord of a part of a curve on which neither x nor y turns back.

    Such a part bends one way only, and stays in the chord's box. So it strays from the chord by at
    most twice what it does halfway between the chord's values of x.
    """

    curve: Curve
    xs: tuple[Number, Number]
    """Those of the part's ends, exactly."""
    start: Vertex
    end: Vertex
    grain: mpq

    @cached_property
    def is_close(self) -> bool:
        """Whether the part and the chord are nowhere farther than `grain` from each other."""
        if self.curve.conic.is_line or self.curve.conic.is_vertical:
            return True
        length_squared = squared_distance(self.start, self.end)
        twice_area = turn(self.start, self.end, self.halves[0].end)
        return 9 * twice_area * twice_area <= self.grain * self.grain * length_squared

    @cached_property
    def halves(self) -> tuple[Chord, Chord]:
        curve = self.curve
        low, high = self.xs
        grain = self.grain
        x = _halfway(low, high)
        unit = grain / _FINER
        middle = rounded_down(Point(x, _height_to_within(unit, curve, x)), unit)
        return (
            Chord(curve, (low, x), self.start, middle, grain),
            Chord(curve, (x, high), middle, self.end, grain),
        )


def chords_of(curve: Curve, grain: mpq) -> Iterator[Chord]:
    """One for each monotone part, from the curve's lesser end."""
    for part in monotone(curve):
        start, end = (rounded_down(point, grain / _FINER) for point in part[:2])
        yield Chord(part, (part.start.x, part.end.x), start, end, grain)


def polyline(curve: Curve, grain: mpq) -> list[Vertex]:
    """From the curve's start to its end. Each stays within `grain` of the other."""
    chords = list(chords_of(curve, grain))
    points = [chords[0].start]
    for chord in chords:
        points += _ends_along(chord)
    return points if curve.start < curve.end else points[::-1]


def _ends_along(chord: Chord, depth: int = 0) -> Iterator[Vertex]:
    """A bent part gets at least four steps, so that it looks bent."""
    is_straight = chord.curve.conic.is_line or chord.curve.conic.is_vertical
    if is_straight or (depth > 1 and chord.is_close):
        yield chord.end
    else:
        for half in chord.halves:
            yield from _ends_along(half, depth + 1)


def size_of(curves: Sequence[Curve]) -> mpq:
    """The longer side of their box, or up to 1% more, however far from the origin they are."""
    ends = [end for curve in curves for part in monotone(curve) for end in part[:2]]
    axes = list(zip(*ends, strict=True))
    bits = 64
    while True:
        spans = [(enclosure(min(axis), bits), enclosure(max(axis), bits)) for axis in axes]
        at_least = max(high[0] - low[1] for low, high in spans)
        at_most = max(high[1] - low[0] for low, high in spans)
        if 100 * at_most <= 101 * at_least:
            return at_most
        bits *= 2


def _halfway(low: Number, high: Number) -> mpq:
    """To within a thousandth of the way."""
    bits = 64
    while True:
        (a, b), (c, d) = enclosure(low, bits), enclosure(high, bits)
        if 1000 * (b - a + d - c) < c - b:
            return (b + c) / 2
        bits *= 2


def _height_to_within(unit: mpq, curve: Curve, x: mpq) -> mpq:
    a, b, c = curve.conic.in_y(x)
    if not a:
        return mpq(-c / b)
    middle = mpq(-b / (2 * a))
    offset = unit * floor_of_root((middle * middle - c / a) / (unit * unit))
    return middle + offset if curve.upper else middle - offset
