"""Exact grading: each part of an answer equals the truth, or a witness shows that it does not."""

from collections.abc import Iterator, Mapping

from exactloc.errors import InputError, LimitError, quoted
from exactloc.exact.display import decimal_text
from exactloc.exact.surd import Number, is_simple
from exactloc.geometry.kernel.primitives import Location, point_text
from exactloc.geometry.sets.pointset import PointSet, differences, holds, samples
from exactloc.grading.report import Finding, ungraded
from exactloc.model.criteria import Criterion
from exactloc.model.objective import objective_for
from exactloc.model.problem import Problem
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
    may_miss = subset_will_do and any(holds(given, point) for point in samples(given))
    found = _witnesses(true, given, may_miss)
    for kind, point in found.items():
        verb = "is missing" if kind == "missing" else "is wrongly included"
        yield Finding(subject, kind, False, f"the point {exact_text(point)} {verb}", point)
    if not found:
        message = "every location is optimal" if subset_will_do else "the set is exact"
        yield Finding(subject, "equal", True, message)


def _witnesses(true: PointSet, given: PointSet, may_miss: bool) -> dict[str, Location]:
    """A point that is "missing" and one that is "extra". Those with no nested roots are best."""
    found: dict[str, Location] = {}
    settled: set[str] = set()
    try:
        for point in differences(true, given):
            kind = "missing" if holds(true, point) else "extra"
            if kind in settled or (kind == "missing" and may_miss):
                continue
            found[kind] = point
            if all(map(is_simple, point)):
                settled.add(kind)
            if settled == {"missing", "extra"}:
                break
    except LimitError:  # the search could not be finished, which matters only for a pass
        if not found:
            raise
    return found


def compare_assumptions(
    true: Mapping[str, Assumption], given: Mapping[str, object]
) -> Iterator[Finding]:
    for name, stated in given.items():
        holds = true[name].holds if name in true else None
        if stated is None:
            continue
        if holds is None:
            yield ungraded(
                "general_position", f"({name}) is not graded: exactloc did not decide it"
            )
        else:
            verb = "holds" if holds else "fails"
            message = f"({name}) {verb}" if stated == holds else f"({name}) in fact {verb}"
            yield Finding("general_position", "value", stated == holds, message)


def compare_label(subject: str, problem: Problem, index: int, label: object) -> Iterator[Finding]:
    """Any name for the same weights will do."""
    true = problem.objectives[index]
    try:
        is_right = true.is_same(objective_for(Criterion(label), problem.inhabitants_of))
    except InputError:
        is_right = False
    if not is_right:
        message = f"it is labelled {quoted(label)}, but the criterion is {true.criterion}"
        yield Finding(subject, "label", False, message)
