"""Whether the problem that an answer repeats is the one that was set."""

import json
from collections.abc import Iterator
from itertools import repeat

from gmpy2 import mpq

from exactloc.errors import InputError
from exactloc.exact.surd import ONE, ZERO
from exactloc.geometry.kernel.primitives import Box
from exactloc.grading.report import Finding
from exactloc.json_format.problems import decode_problem
from exactloc.json_format.text import parse
from exactloc.model.problem import Problem

_COMPARED = (
    "sites",
    "populations",
    "groups",
    "existing",
    "requirements",
    "region",
    "names",
    "projection",
)


def compare_problem(true: Problem, document: object) -> Finding:
    """Names and a projection change no answer, so they count only if both problems have them."""
    try:
        given = _decoded(document)
    except InputError as error:
        return Finding("problem", "value", False, f"it is not a problem: {error}")
    if true.shapes != given.shapes:
        return _differs("sites")
    for key in _COMPARED:
        ours, theirs = getattr(true, key), getattr(given, key)
        if ours is not None and theirs is not None and ours != theirs:
            return _differs(key)
    if finding := next(_other_distances(true, given, ZERO), None):
        return finding
    pairs = zip(given.objectives, true.objectives, strict=False)
    if len(given.criteria) != len(true.criteria) or not all(a.is_same(b) for a, b in pairs):
        return Finding("problem", "value", False, "it answers a problem whose 'criteria' differ")
    return Finding("problem", "equal", True, "it is the problem that was set")


def compare_distances(true: Problem, document: object, tolerance: mpq) -> Iterator[Finding]:
    """With a tolerance the problem's numbers may be rounded. But a ball or a scale must not be off
    by a greater share than the tolerance is of the map."""
    try:
        given = _decoded(document)
    except InputError:
        return
    left, bottom, right, top = Box.around([*true.sites, *true.region.bounds.corners()])
    yield from _other_distances(true, given, tolerance / max(right - left, top - bottom))


def _decoded(document: object) -> Problem:
    return decode_problem(parse(json.dumps(document, default=str)))  # a float as it prints


def _differs(key: str) -> Finding:
    return Finding("problem", "value", False, f"it answers a problem whose {key!r} differs")


def _other_distances(true: Problem, given: Problem, share: mpq) -> Iterator[Finding]:
    if not true.metric.resembles(given.metric, share):
        yield _differs("distance")
    scales = (problem.scales or repeat(ONE, len(problem.sites)) for problem in (true, given))
    if any(max(pair) > (1 + share) * min(pair) for pair in zip(*scales, strict=False)):
        yield _differs("scales")
