"""Exact grading of a trade-off curve, as a set of points (F, G), however it is cut into pieces.

The front is the graph of a function of F. So the given one is right if it covers the same values
of F, and each of its pieces lies on the true one.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from exactloc.exact.interval import Interval, distinct, merged
from exactloc.exact.surd import Number, between
from exactloc.geometry.kernel.primitives import Point
from exactloc.geometry.parts.levels import on_any_part
from exactloc.geometry.sets.pointset import set_of
from exactloc.grading.exact import compare_sets, exact_text
from exactloc.grading.report import Finding
from exactloc.grading.submission import SubmittedPiece
from exactloc.model.front import Front, FrontCurve, FrontPiece, Values

_POINTS_THAT_FIX_A_CONIC = 5


def compare_front(true: Front, given: Sequence[SubmittedPiece]) -> Iterator[Finding]:
    """The first fault of each kind, or else what was found to be right."""
    pieces = [piece for piece in given if piece.start != piece.end or piece.closed[0]]
    if gap := next(_uncovered(true, pieces), None):
        yield Finding("front", "missing", False, gap)
        return
    # So every value of F that follows is on the true front.
    if stray := next((words for piece in pieces for words in _strays(true, piece)), None):
        yield Finding("front", "extra", False, stray)
        return
    for piece in given:
        if findings := list(_wrong_locations(true, piece)):
            yield from findings
            return
    stated = ["ends"]
    if any(piece.curve for piece in pieces):
        stated.append("curves")
    if any(piece.sources is not None for piece in pieces):
        stated.append("locations")
    yield Finding("front", "equal", True, f"what its pieces state is exact: {', '.join(stated)}")


def _uncovered(true: Front, pieces: Sequence[SubmittedPiece]) -> Iterator[str]:
    covered, expected = (merged(piece.values for piece in front) for front in (pieces, true))
    for values in expected:
        if values not in covered:
            yield f"it should have an unbroken run with F in {_span(values)}"
    for values in covered:
        if values not in expected:
            yield f"it should have nothing with F in {_span(values)}"


def _span(values: Interval) -> str:
    low, high, (low_closed, high_closed) = values
    return f"{'[' if low_closed else '('}{low}, {high}{']' if high_closed else ')'}"


def _beside(true: Front, values: Interval) -> list[FrontPiece]:
    return [part for part in true if part.start[0] <= values.high and values.low <= part.end[0]]


def _strays(true: Front, piece: SubmittedPiece) -> Iterator[str]:
    """An arc is continuous. So it must have the front's value wherever it is closed, and the
    front's limit, from its own side, at its ends and wherever two true pieces meet."""
    near = _beside(true, piece.values)
    low, high, _ = piece.values
    if low == high and piece.start != piece.end:
        yield f"{_text(piece.start)} and {_text(piece.end)} cannot both be on the front"
    inner = (f for part in near for f in part.values[:2] if low < f < high)
    stops = distinct([low, *inner, high])
    stated = {0: piece.start[1], len(stops) - 1: piece.end[1]}
    for index, f in enumerate(stops):
        heights = [
            part.g_at(f)
            for part in near
            if (part.values.holds(f) and piece.values.holds(f))
            or (part.start[0] <= f < part.end[0] and f < high)
            or (part.start[0] < f <= part.end[0] and low < f)
        ]
        g = stated.get(index, heights[0])
        if any(height != g for height in heights):
            verb = "is not on the front" if index in stated else "is at a jump, but inside a piece"
            yield f"{_text((f, g))} {verb}"
        if piece.curve and _height(piece.curve, f) != g:
            yield f"a piece's curve does not pass through {_text((f, g))}"
    if piece.curve:
        yield from _strays_between(stops, piece.curve, near)


def _strays_between(
    stops: list[Number], curve: FrontCurve, near: list[FrontPiece]
) -> Iterator[str]:
    """From one stop to the next there is one true piece, which may spell its curve otherwise."""
    for start, end in pairwise(stops):
        (part,) = (part for part in near if part.start[0] <= start and end <= part.end[0])
        if curve == part.curve:
            continue
        f = end
        for _ in range(_POINTS_THAT_FIX_A_CONIC):
            f = between(start, f)
            if _height(curve, f) != part.g_at(f):
                yield f"a piece's curve does not pass through {_text((f, part.g_at(f)))}"


def _height(curve: FrontCurve, f: Number) -> Number | None:
    """G on someone else's curve, which may not reach this F at all."""
    a, b, c = curve.f
    if c == f and not any((a, b, *curve.g[:2])):  # a single point
        return curve.g.c
    return curve.g_at(f) if (a or b) and b * b >= 4 * a * (c - f) else None


def _text(values: Values) -> str:
    return f"(F, G) = {exact_text(Point(*values))}"


def _wrong_locations(true: Front, piece: SubmittedPiece) -> Iterator[Finding]:
    near = _beside(true, piece.values)
    if piece.sources is None or any(
        (p.values, p.sources) == (piece.values, piece.sources) for p in near
    ):
        return
    expected = set_of(part for own in near for part in own.parts_within(piece.values))
    given = set_of(part for source in piece.sources for part in on_any_part(*source))
    for finding in compare_sets("front", expected, given):
        if not finding.ok:
            message = f"in the sources with F in {_span(piece.values)}, {finding.message}"
            yield Finding("front", finding.kind, False, message, finding.point)
