"""Step 3 of Algorithm 2: the lower-left envelope of the loci.

The envelope is the function φ(f) = the least G among locations with F ≤ f. A spot (f, g) shows
that φ ≤ g from f onwards, so the spots together give a falling *staircase*. The ends of every
falling arc are spots. So φ is the lower envelope of the falling arcs and the staircase.

Envelopes are merged in pairs, as merge sort merges lists. For m arcs that takes O(m log m) meetings
of curves, up to the nearly constant factor by which an envelope can have more parts than curves.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Mapping
from itertools import pairwise, zip_longest
from typing import NamedTuple

from gmpy2 import mpq

from exactloc.exact.interval import Interval, distinct, merged
from exactloc.exact.surd import ZERO, Number, between
from exactloc.model.front import FrontCurve, Values
from exactloc.progress import track
from exactloc.solvers.algorithm2.curves import line, meetings
from exactloc.solvers.algorithm2.loci import FallingArc, Spot


class Stretch(NamedTuple):
    """A curve over the values of F from `low` to `high`."""

    low: Number
    high: Number
    curve: FrontCurve

    @property
    def is_level(self) -> bool:
        """Whether it is a step of the staircase, which no location attains."""
        return _is_level(self.curve)


def _is_level(curve: FrontCurve) -> bool:
    return not (curve.g.a or curve.g.b)


class BestSpots:
    """The spots that no other dominates: by rising F, each with a lower G than the last."""

    def __init__(self, spots: Iterable[Spot]) -> None:
        self.fs: list[mpq] = []
        self.gs: list[mpq] = []
        for f, g in sorted(spot[:2] for spot in spots):
            if not self.gs or g < self.gs[-1]:
                self.fs.append(f)
                self.gs.append(g)

    def at(self, f: Number) -> mpq:
        """The least G of a spot whose F is at most f. There must be one."""
        return self.gs[bisect_right(self.fs, f) - 1]

    def hides(self, arc: FallingArc) -> bool:
        """Whether one spot dominates all of the arc between its ends."""
        return self.at(arc.start.f) <= arc.end.g


class Envelope:
    """φ as `stretches` by rising F, and the `touches`: the points where curves met on the way.

    A curve may attain φ at a single point. It then has no stretch, but its locations there may be
    efficient, so the point must be found. Consider the merge that dropped the curve. The curve
    that won was no higher than it, and no lower than φ. So the two met at that point, which is
    therefore among the touches.
    """

    def __init__(
        self, staircase: BestSpots, arcs_on: Mapping[FrontCurve, list[FallingArc]]
    ) -> None:
        self._staircase = staircase
        self.touches: list[tuple[Values, FrontCurve]] = []
        stretches = [
            Stretch(low, high, curve)
            for curve, arcs in arcs_on.items()
            for low, high, _ in merged(Interval(arc.start.f, arc.end.f) for arc in arcs)
        ]
        stretches.sort()
        end = max([staircase.fs[-1], *(stretch.high for stretch in stretches)]) + 1
        steps = [
            Stretch(low, high, line(ZERO, g))
            for (low, high), g in zip(pairwise([*staircase.fs, end]), staircase.gs, strict=True)
        ]
        self.stretches = self._merge(self._lowest(stretches), steps)
        self._lows = [stretch.low for stretch in self.stretches]
        self.last_gs = [curve.g_at(high) for _, high, curve in self.stretches]
        """φ at the high end of each stretch, as it is reached from the left."""

    def is_efficient(self, values: Values) -> bool:
        """Whether no location dominates these values, which some location must have."""
        f, g = values
        if g > self._staircase.at(f):
            return False
        index = bisect_left(self._lows, f) - 1
        if index < 0:  # no location has a lower F
            return True
        before = self.stretches[index]  # φ just to the left of f
        if before.is_level:
            return g < before.curve.g.c
        return g <= (self.last_gs[index] if f == before.high else before.curve.g_at(f))

    def _lowest(self, stretches: list[Stretch]) -> list[Stretch]:
        layers = [[stretch] for stretch in stretches]
        for _ in track(range(len(layers).bit_length()), "envelope"):
            pairs = zip_longest(layers[::2], layers[1::2], fillvalue=list[Stretch]())
            layers = [self._merge(one, other) for one, other in pairs]
        return layers[0] if layers else []

    def _merge(self, one: list[Stretch], other: list[Stretch]) -> list[Stretch]:
        """The lower envelope of two envelopes."""
        if not one or not other:
            return one or other
        # Only where both have stretches is there anything to compare.
        start = bisect_left(one, other[0].low, key=lambda stretch: stretch.high)
        end = bisect_right(other, one[-1].high, key=lambda stretch: stretch.low)
        lower, one, other, beyond = one[:start], one[start:], other[:end], other[end:]
        cuts = distinct(end for stretch in (*one, *other) for end in stretch[:2])
        for (low, high), first, second in zip(
            pairwise(cuts), _covering(one, cuts), _covering(other, cuts), strict=True
        ):
            for stretch in self._lower_of(low, high, first, second):
                if lower and lower[-1].curve == stretch.curve and lower[-1].high == stretch.low:
                    lower[-1] = lower[-1]._replace(high=stretch.high)
                else:
                    lower.append(stretch)
        return lower + beyond

    def _lower_of(
        self, low: Number, high: Number, one: FrontCurve | None, other: FrontCurve | None
    ) -> Iterator[Stretch]:
        """Between two meetings the curves keep their order, so one rational sample decides it."""
        if one and other and _is_level(other) and one.g_at(low) <= other.g.c:
            yield Stretch(low, high, one)  # it only falls from there, and a step needs no touch
        elif one and other:
            met = [values for values in meetings(one, other) if low <= values[0] <= high]
            self.touches += ((values, curve) for values in met for curve in (one, other))
            for start, end in pairwise(distinct([low, *(f for f, _ in met), high])):
                sample = between(start, end)
                yield Stretch(start, end, one if one.g_at(sample) <= other.g_at(sample) else other)
        elif alone := one or other:
            yield Stretch(low, high, alone)


def _covering(stretches: list[Stretch], cuts: list[Number]) -> Iterator[FrontCurve | None]:
    """The curve, if any, over each gap between consecutive cuts."""
    index = 0
    for cut in cuts[:-1]:
        while index < len(stretches) and stretches[index].high <= cut:
            index += 1
        covered = index < len(stretches) and stretches[index].low <= cut
        yield stretches[index].curve if covered else None
