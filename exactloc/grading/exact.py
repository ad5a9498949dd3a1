"""Exact grading: each part of an answer equals the truth, or a witness shows that it does not."""

from collections.abc import Iterator, Mapping, Sequence

from exactloc.exact.display import decimal_text
from exactloc.exact.interval import Interval, merged
from exactloc.exact.surd import Number, is_simple
from exactloc.geometry.parts import Segment
from exactloc.geometry.pointset import PointSet, differences, holds
from exactloc.geometry.primitives import Location, point_text
from exactloc.grading.report import Finding
from exactloc.model.front import Front
from exactloc.model.solution import Assumption


def exact_text(point: Location) -> str:
    """The point exactly where that is short enough to read, and otherwise marked as rounded."""
    if all(map(is_simple, point)) and len(str(point)) <= 160:
        return str(point)
    return f"about {point_text(point, 17)}"


def compare_value(subject: str, true: Number, given: Number, allowed: Number | int) -> Finding:
    error = given - true
    if not error:
        return Finding(subject, "value", True, "the value is exact", amount=error)
    message = f"the value is off by {decimal_text(error, 3)}; the optimum is {true}"
    return Finding(subject, "value", -allowed <= error <= allowed, message, amount=error)


def compare_sets(
    subject: str, true: PointSet, given: PointSet, *, subset_will_do: bool = False
) -> Iterator[Finding]:
    """A point that is missing and a point that is wrongly included, where there are such."""
    found: dict[str, Location] = {}
    for point in differences(true, given):
        kind = "missing" if holds(true, point) else "extra"
        if kind not in found or not all(map(is_simple, found[kind])):
            found[kind] = point
        if len(found) == 2 and all(is_simple(value) for p in found.values() for value in p):
            break
    if subset_will_do and given:
        found.pop("missing", None)
    for kind, point in found.items():
        verb = "is missing" if kind == "missing" else "is wrongly included"
        yield Finding(subject, kind, False, f"the point {exact_text(point)} {verb}", point)
    if not found:
        message = "every location is optimal" if subset_will_do else "the set is exact"
        yield Finding(subject, "equal", True, message)


def compare_front(true: Front, given: Sequence[Segment]) -> Finding:
    """The pieces may be cut differently, but must end on the front and cover the same F."""
    for piece in given:
        for f, g in piece[:2]:
            if not any(
                part.start[0] <= f <= part.end[0]
                and g == (part.curve.g_at(f) if part.curve else part.end[1])
                for part in true
            ):
                return Finding("front", "extra", False, f"(F, G) = ({f}, {g}) is not on the front")
    covered = merged(Interval(start.x, end.x, closed) for start, end, closed in given)
    expected = merged(Interval(part.start[0], part.end[0], part.closed) for part in true)
    if covered == expected:
        return Finding("front", "equal", True, "its pieces' ends are exact")
    low, high, (low_closed, high_closed) = next(
        (values for values in expected if values not in covered), expected[-1]
    )
    span = f"{'[' if low_closed else '('}{low}, {high}{']' if high_closed else ')'}"
    return Finding("front", "missing", False, f"it should have an unbroken run with F in {span}")


def compare_assumptions(
    true: Mapping[str, Assumption], given: Mapping[str, object]
) -> Iterator[Finding]:
    for name, verdict in true.items():
        if verdict.holds is not None and given.get(name) not in (None, verdict.holds):
            message = f"({name}) in fact {'holds' if verdict.holds else 'fails'}"
            yield Finding("general_position", "value", False, message)
