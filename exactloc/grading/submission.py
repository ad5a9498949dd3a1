"""An answer from elsewhere, which may hold only some of what exactloc's own answers do."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from exactloc.errors import InputError, within
from exactloc.exact.interval import Interval
from exactloc.exact.reading import number, whole
from exactloc.exact.surd import Number
from exactloc.geometry.sets.pointset import PointSet
from exactloc.grading.submitted_sets import read_set
from exactloc.json_format.answers import (
    OPTIONAL,
    REQUIRED,
    decode_curve,
    decode_source,
    encode_answer,
)
from exactloc.json_format.numbers import decode_closed, decode_point, each, refuse_higher_roots
from exactloc.json_format.problems import check_format
from exactloc.json_format.text import Numeral, fields, parse
from exactloc.model.front import FrontCurve, Source, Values
from exactloc.model.problem import Problem
from exactloc.model.solution import Solution

_KEYS = [*REQUIRED, *OPTIONAL]
_OF_A_PIECE = {"from", "to", "closed", "curve", "sources"}


class SubmittedOptimum(NamedTuple):
    value: Number | None
    locations: PointSet | None
    label: object = None


class SubmittedPiece(NamedTuple):
    """A piece of the front, from its end of lesser F."""

    start: Values
    end: Values
    closed: tuple[bool, bool]
    curve: FrontCurve | None
    sources: tuple[Source, ...] | None

    @property
    def values(self) -> Interval:
        return Interval(self.start[0], self.end[0], self.closed)


class SubmittedSubset(NamedTuple):
    """The Pareto set of some of the criteria."""

    criteria: tuple[int, ...]
    locations: PointSet


@dataclass(frozen=True)
class Submission:
    optima: tuple[SubmittedOptimum, ...] | None = None
    pareto: PointSet | None = None
    weak_pareto: PointSet | None = None
    front: tuple[SubmittedPiece, ...] | None = None
    subsets: Mapping[str, tuple[SubmittedSubset, ...]] = field(default_factory=dict)
    """By their key, "paths" or "triples"."""
    assumptions: Mapping[str, object] = field(default_factory=dict)
    problem: object = None
    """As JSON values."""
    is_whole: bool = False
    """Whether it is a whole answer file, in which leaving something out is a statement too."""
    ungraded: tuple[tuple[str, str], ...] = ()
    """The subject and the words for each thing that it states and that is never graded."""
    has_decimals: bool = False


def read_submission(answer: Any, problem: Problem) -> Submission:
    """Read an Answer, answer JSON as text or as a dict, a PointSet, a point or a list of points.

    Bare locations are the optimum of a single criterion, or the Pareto set of several.
    """
    if isinstance(answer, Solution):
        answer = encode_answer(answer)
    elif isinstance(answer, str):
        answer = parse(answer)
    if isinstance(answer, Mapping):
        return _read_document(answer, problem)
    locations = read_set(answer, problem)
    if len(problem.criteria) == 1:
        optimum = SubmittedOptimum(value=None, locations=locations)
        return Submission(optima=(optimum,), has_decimals=has_decimals(answer))
    return Submission(pareto=locations, has_decimals=has_decimals(answer))


def _read_document(answer: Mapping[str, Any], problem: Problem) -> Submission:
    check_format(answer, "answer")
    given = fields({k: v for k, v in answer.items() if v is not None}, [], _KEYS)
    if "optima" not in given and "pareto" not in given:
        raise InputError('it has neither "optima" nor "pareto"')
    parts: dict[str, Any] = {}
    for key in ("pareto", "weak_pareto"):
        if key in given:
            with within(key):
                parts[key] = read_set(given[key], problem)
    if "optima" in given:
        parts["optima"] = _read_optima(given["optima"], problem)
    if "front" in given:
        parts["front"] = each(given["front"], "piece of the front", _read_piece)
    with within("general_position"):
        verdicts = fields(given.get("general_position", {}), [], None)
        assumptions = {name: fields(v, ["holds"], None)["holds"] for name, v in verdicts.items()}
    return Submission(
        **parts,
        subsets={
            key: each(given[key], key[:-1], lambda subset: _read_subset(subset, problem))
            for key in ("paths", "triples")
            if key in given
        },
        assumptions=assumptions,
        problem=given.get("problem"),
        is_whole=all(key in given for key in REQUIRED),
        ungraded=tuple(_never_graded(given)),
        has_decimals=has_decimals(given),
    )


def has_decimals(answer: Any) -> bool:
    """Whether its own numbers are written as a floating-point solver would write them."""
    if isinstance(answer, Mapping):
        others = ("problem", "lonlat", "by")
        return any(has_decimals(own) for key, own in answer.items() if key not in others)
    if isinstance(answer, list | tuple):
        return any(map(has_decimals, answer))
    return isinstance(answer, float | Numeral) or (
        hasattr(answer, "dtype") and answer.dtype.kind == "f"
    )


def _never_graded(given: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    for key in ("method", "lonlat", "by"):
        if key in given:
            yield key, "it is not graded"
    for name, verdict in given.get("general_position", {}).items():
        if others := [key for key, value in verdict.items() if key != "holds" and value]:
            yield "general_position", f"for ({name}), these are not graded: {', '.join(others)}"
    if others := sorted({key for piece in given.get("front", ()) for key in piece} - _OF_A_PIECE):
        yield "front", f"these are not graded: {', '.join(others)}"
    for key, value in given.items():
        if _states_a_form(value):
            yield (
                key,
                "a form is graded by the locations that it gives, not as a criterion's formula",
            )


def _states_a_form(value: object) -> bool:
    if isinstance(value, Mapping):
        return "form" in value or any(map(_states_a_form, value.values()))
    return isinstance(value, list | tuple) and any(map(_states_a_form, value))


def _read_optima(documents: Any, problem: Problem) -> tuple[SubmittedOptimum, ...]:
    optima = each(documents, "optimum", lambda document: _read_optimum(document, problem))
    if len(optima) != len(problem.criteria):
        raise InputError(
            f"it has {len(optima)} optima, but the problem has {len(problem.criteria)} criteria"
        )
    return optima


def _read_optimum(document: Any, problem: Problem) -> SubmittedOptimum:
    fields(document, [], ["criterion", "value", "set"])
    if "value" not in document and "set" not in document:
        raise InputError('it has neither "value" nor "set"')
    return SubmittedOptimum(
        number(document["value"]) if "value" in document else None,
        read_set(document["set"], problem) if "set" in document else None,
        document.get("criterion"),
    )


def _read_subset(document: Any, problem: Problem) -> SubmittedSubset:
    fields(document, ["criteria", "set"])
    criteria = tuple(sorted(each(document["criteria"], "criterion", whole)))
    return SubmittedSubset(criteria, read_set(document["set"], problem))


def _read_piece(document: Any) -> SubmittedPiece:
    fields(document, ["from", "to"], None)
    start, end = decode_point(document["from"]), decode_point(document["to"])
    refuse_higher_roots([*start, *end])
    closed = decode_closed(document)
    sources = document.get("sources")
    if end < start:
        start, end, closed = end, start, (closed[1], closed[0])
    return SubmittedPiece(
        start,
        end,
        (any(closed), any(closed)) if start == end else closed,
        decode_curve(document.get("curve")),
        None if sources is None else each(sources, "source", decode_source),
    )
