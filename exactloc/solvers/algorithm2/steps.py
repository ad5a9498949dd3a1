"""Algorithm 2: the Pareto set and the trade-off curve of any two criteria, F and G.

Every efficient location is on the graph ∂V ∪ L ∪ ∂Ω, or in a cell on which (a-1) fails (Step 1).
So map those to the (F, G) plane (Step 2), find the lower-left envelope of the image (Step 3), and
map the envelope back (Step 4).

Neither the criteria nor the region need be convex, and neither (a-1) nor (a-2) need hold. Three
things are easily lost, and are kept: locations that tie, isolated points, and open ends. An end is
open where the front jumps, so that the end of a piece is dominated though the rest of it is not.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Mapping, Sequence
from operator import attrgetter
from typing import NamedTuple

from exactloc.cells.convex_cells import Graph
from exactloc.cells.subdivision import Cell
from exactloc.exact.interval import Interval, merged
from exactloc.geometry.kernel.form import Form
from exactloc.geometry.sets.canonical import union
from exactloc.geometry.sets.pointset import PointSet
from exactloc.model.front import Front, FrontCurve, FrontPiece, Source, Values
from exactloc.progress import track
from exactloc.solvers.algorithm2.curves import curve_of
from exactloc.solvers.algorithm2.envelope import BestSpots, Envelope
from exactloc.solvers.algorithm2.loci import FallingArc, FlankedEdge, Spot, loci, with_l

_LOW, _HIGH = attrgetter("low"), attrgetter("high")


class _Image(NamedTuple):
    """The loci that the staircase of spots does not already dominate."""

    spots: list[Spot]
    staircase: BestSpots
    arcs_on: dict[FrontCurve, list[FallingArc]]


class _FrontSpan(NamedTuple):
    """A piece of the front, before the locations behind it are known."""

    values: Interval
    """Of F."""
    start: Values
    end: Values
    curve: FrontCurve | None


def algorithm2(cells: Iterable[Graph]) -> tuple[PointSet, Front]:
    """Solve on the union of some subdivisions by ∂V ∪ ∂Ω; the paper's method gives just one.

    Between the centre of gravity and the centre of the smallest circle, the path bends once:

    >>> from exactloc import Problem, subdivide
    >>> graph = subdivide(Problem([(0, 0), (4, 0), (0, 3)], ["center", "weber"]))
    >>> pareto, front = algorithm2([graph])
    >>> [segment[:2] for segment in pareto.segments]
    [((4/3, 1), (64/41, 75/82)), ((64/41, 75/82), (2, 3/2))]
    >>> print(*front[0].start, "to", *front[-1].end)
    25/4 75/4 to 73/9 50/3
    """
    graph = (part for each in track(list(cells), "loci") for part in with_l(each))  # Step 1
    image = _delineate_loci(graph)  # Step 2
    envelope = Envelope(image.staircase, image.arcs_on)  # Step 3
    return _locate(envelope, image)  # Step 4


def _delineate_loci(graph: Iterable[FlankedEdge | Cell]) -> _Image:
    found = [locus for part in graph for locus in loci(part)]
    spots = [locus for locus in found if isinstance(locus, Spot)]
    staircase = BestSpots(spots)
    arcs_on: dict[FrontCurve, list[FallingArc]] = {}
    for arc in track(found, "curves"):
        if isinstance(arc, FallingArc) and not staircase.hides(arc):
            arcs_on.setdefault(curve_of(arc), []).append(arc)
    return _Image(
        list(dict.fromkeys(spot for spot in spots if spot.g == staircase.at(spot.f))),
        staircase,
        arcs_on,
    )


def _locate(envelope: Envelope, image: _Image) -> tuple[PointSet, Front]:
    """Go back from the envelope to the map."""
    spots = [spot for spot in track(image.spots, "spots") if envelope.is_efficient(spot[:2])]
    spans = _spans(envelope, spots)
    sources = [Source(spot.shape, Form(c=spot.f), Interval(spot.f, spot.f)) for spot in spots]
    sources += _arc_sources(envelope, spans, image.arcs_on)

    ranges = [span.values for span in spans]
    behind: list[list[Source]] = [[] for _ in spans]
    for source in track(sources, "front"):
        for index in _overlapping(ranges, source.values):
            if part := source.within(ranges[index]):
                behind[index].append(part)
    front = tuple(
        FrontPiece(start, end, values.closed, curve, tuple(own))
        for (values, start, end, curve), own in zip(spans, behind, strict=True)
    )
    parts = (part for source in track(sources, "Pareto set") for part in source.parts())
    return union(parts), Front(front)


def _spans(envelope: Envelope, spots: list[Spot]) -> list[_FrontSpan]:
    """The envelope's falling stretches, and the efficient spots that are on none, by rising F."""
    spans = []
    for stretch, last_g in zip(envelope.stretches, envelope.last_gs, strict=True):
        if not stretch.is_level:
            low, high, curve = stretch
            start, end = (low, curve.g_at(low)), (high, last_g)
            closed = envelope.is_efficient(start), envelope.is_efficient(end)
            spans.append(_FrontSpan(Interval(low, high, closed), start, end, curve))
    ranges = [span.values for span in spans]
    for f, g in {spot[:2] for spot in spots}:
        if not any(ranges[index].holds(f) for index in _overlapping(ranges, Interval(f, f))):
            spans.append(_FrontSpan(Interval(f, f), (f, g), (f, g), None))
    return sorted(spans, key=lambda span: span.values)


def _arc_sources(
    envelope: Envelope, spans: list[_FrontSpan], arcs_on: Mapping[FrontCurve, list[FallingArc]]
) -> Iterator[Source]:
    """The efficient parts of the arcs. All arcs on one curve tie wherever they overlap."""
    efficient: dict[FrontCurve | None, list[Interval]] = {}
    for span in spans:
        efficient.setdefault(span.curve, []).append(span.values)
    for values, curve in envelope.touches:
        if curve in arcs_on and envelope.is_efficient(values):
            efficient.setdefault(curve, []).append(Interval(values[0], values[0]))
    for curve, arcs in arcs_on.items():
        ranges = merged(efficient.get(curve, []))
        for arc in arcs:
            whole = Source(arc.shape, arc.f, Interval(arc.start.f, arc.end.f))
            parts = (whole.within(ranges[index]) for index in _overlapping(ranges, whole.values))
            yield from filter(None, parts)


def _overlapping(ranges: Sequence[Interval], values: Interval) -> range:
    """The indices of those rising, disjoint ranges whose closure meets that of `values`."""
    return range(
        bisect_left(ranges, values.low, key=_HIGH),
        bisect_right(ranges, values.high, key=_LOW),
    )
