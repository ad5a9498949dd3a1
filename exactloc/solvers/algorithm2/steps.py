"""Algorithm 2: the Pareto set and the trade-off curve of any two criteria, F and G.

Neither the criteria nor the region need be convex, and neither (a-1) nor (a-2) need hold. It
keeps what is easily lost: locations that tie, isolated points, and open ends, where the front
jumps and a piece's end is dominated though all the rest of it is not.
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
from exactloc.solvers.algorithm2.envelope import Envelope, Staircase
from exactloc.solvers.algorithm2.loci import FallingArc, FlankedEdge, Spot, loci, with_l

_LOW, _HIGH = attrgetter("low"), attrgetter("high")


class _Image(NamedTuple):
    """The loci that the staircase of spots does not already dominate."""

    spots: list[Spot]
    staircase: Staircase
    arcs_on: dict[FrontCurve, list[FallingArc]]


class _FrontSpan(NamedTuple):
    values: Interval
    """Of F."""
    start: Values
    end: Values
    curve: FrontCurve | None


def algorithm2(cells: Iterable[Graph]) -> tuple[PointSet, Front]:
    """Solve on the union of some subdivisions by ∂V ∪ ∂Ω; the paper's method gives just one."""
    graph = (part for each in track(list(cells), "loci") for part in with_l(each))  # Step 1
    image = _delineate_loci(graph)  # Step 2
    envelope = Envelope(image.staircase, image.arcs_on)  # Step 3
    return _locate(envelope, image)  # Step 4


def _delineate_loci(graph: Iterable[FlankedEdge | Cell]) -> _Image:
    found = [locus for part in graph for locus in loci(part)]
    spots = [locus for locus in found if isinstance(locus, Spot)]
    staircase = Staircase(spots)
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
    pieces = _pieces(envelope, spots)
    sources = [Source(spot.shape, Form(c=spot.f), Interval(spot.f, spot.f)) for spot in spots]
    sources += _arc_sources(envelope, pieces, image.arcs_on)

    ranges = [piece.values for piece in pieces]
    behind: list[list[Source]] = [[] for _ in pieces]
    for source in track(sources, "front"):
        for index in _overlapping(ranges, source.values):
            if part := source.within(ranges[index]):
                behind[index].append(part)
    front = tuple(
        FrontPiece(start, end, values.closed, curve, tuple(own))
        for (values, start, end, curve), own in zip(pieces, behind, strict=True)
    )
    parts = (part for source in track(sources, "Pareto set") for part in source.parts())
    return union(parts), Front(front)


def _pieces(envelope: Envelope, spots: list[Spot]) -> list[_FrontSpan]:
    """The envelope's falling stretches, and the efficient spots that are on none, by rising F."""
    pieces = []
    for stretch, last_g in zip(envelope.stretches, envelope.last_gs, strict=True):
        if not stretch.is_level:
            low, high, curve = stretch
            start, end = (low, curve.g_at(low)), (high, last_g)
            closed = envelope.is_efficient(start), envelope.is_efficient(end)
            pieces.append(_FrontSpan(Interval(low, high, closed), start, end, curve))
    ranges = [piece.values for piece in pieces]
    for f, g in {spot[:2] for spot in spots}:
        if not any(ranges[index].holds(f) for index in _overlapping(ranges, Interval(f, f))):
            pieces.append(_FrontSpan(Interval(f, f), (f, g), (f, g), None))
    return sorted(pieces, key=lambda piece: piece.values)


def _arc_sources(
    envelope: Envelope, pieces: list[_FrontSpan], arcs_on: Mapping[FrontCurve, list[FallingArc]]
) -> Iterator[Source]:
    """The efficient parts of the arcs. All arcs on one curve tie wherever they overlap."""
    efficient: dict[FrontCurve | None, list[Interval]] = {}
    for piece in pieces:
        efficient.setdefault(piece.curve, []).append(piece.values)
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
