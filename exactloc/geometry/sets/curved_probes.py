"""A point of every piece into which some sets cut the plane, where their sides may be conics."""

from collections.abc import Iterable, Iterator, Sequence

from gmpy2 import mpq

from exactloc.errors import LimitError
from exactloc.exact.algebraic import lifted
from exactloc.exact.surd import ZERO
from exactloc.geometry.conic.arrangement import Arrangement
from exactloc.geometry.conic.conics import Conic, normalised
from exactloc.geometry.conic.curves import Arc, Curve, CurvedArea
from exactloc.geometry.conic.tracing import monotone, straight, zeros_in
from exactloc.geometry.kernel.box_index import BoxIndex, box_around
from exactloc.geometry.kernel.primitives import Box, Location, Point, along
from exactloc.geometry.kernel.rings import Polygon, edges
from exactloc.geometry.parts.kinds import (
    AnyPart,
    Area,
    Band,
    Segment,
    corners_of,
    is_on_a_rational_line,
    supporting_line,
)


def curved_probes(sets: Sequence[Sequence[AnyPart]]) -> Iterator[Location]:
    """Two sets can differ only on a part that is not in both, so only those are probed."""
    parts = [part for own in sets for part in own]
    odd = [part for part in parts if len(sets) == 1 or not all(part in own for own in sets)]
    for part in odd:  # a short cut to most differences
        if isinstance(part, CurvedArea):
            yield from (*part.without_points, *(curve.middle() for curve in part.without_curves))
        elif isinstance(part, Segment):
            yield from (*part[:2], along(part.start, part.end, mpq(1, 3)))
    traced = [(part, list(marks_of(part))) for part in parts]
    windows = BoxIndex(box_around(_ends(filter(None, own))) for part, own in traced if part in odd)
    marks = (mark for _, own in traced for mark in own if mark)
    arrangement = Arrangement(mark for mark in marks if windows.meeting(box_around(_ends([mark]))))
    yield from arrangement.vertices
    for edge in arrangement.edges:
        yield from arrangement.samples(edge)
    if any(None in own for _, own in traced):
        raise LimitError(
            "a set with curves can be compared only with segments on rational lines, and with "
            "bands between rational values"
        )


def marks_of(part: AnyPart) -> Iterator[Curve | Location | None]:
    """Points and monotone curves that cover its boundary; None for what is on no such curve."""
    yield from (Point(lifted(x), lifted(y)) for x, y in corners_of(part))
    if isinstance(part, Arc):
        yield from monotone(part.curve)
    elif isinstance(part, CurvedArea):
        curves = (*(side for ring in part.rings for side in ring), *part.without_curves)
        yield from (piece for curve in curves for piece in monotone(curve))
        yield from part.without_points
    elif isinstance(part, Area):
        yield from (straight(p, q) for p, q in edges(part.rings) if p != q)
        if part.band:
            yield from _contours(part.rings, part.band)
    elif isinstance(part, Segment) and part.start != part.end:
        yield _as_a_curve(part) if is_on_a_rational_line(part) else None


def _contours(rings: Polygon, band: Band) -> Iterator[Curve | Location | None]:
    """The two contours that bound a band. One at an irrational level is on no rational conic."""
    box = tuple(dict.fromkeys(Box.around(v for ring in rings for v in ring).corners()))
    for level in band.values[:2]:
        if isinstance(level, mpq):
            yield from zeros_in(box, Conic.of(band.form.above(level)))
        else:
            yield None


def _as_a_curve(segment: Segment) -> Curve:
    start, end = sorted(segment[:2])
    return Curve(start, end, normalised(Conic(ZERO, ZERO, ZERO, *supporting_line(segment))))


def _ends(marks: Iterable[Curve | Location]) -> Iterator[Location]:
    for mark in marks:
        if isinstance(mark, Curve):
            yield from (mark.start, mark.end)
        else:
            yield mark
