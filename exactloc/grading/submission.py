"""An answer from elsewhere, which may hold only some of what exactloc's own answers do."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, NamedTuple

from exactloc.api.answer import Answer
from exactloc.errors import InputError, quoted, within
from exactloc.exact.reading import number, whole
from exactloc.exact.surd import Number
from exactloc.geometry.parts import Area, Band, Segment
from exactloc.geometry.pointset import PointSet
from exactloc.geometry.primitives import as_list
from exactloc.json_format.answers import FORMAT, encode_answer
from exactloc.json_format.problems import check_format
from exactloc.json_format.sets import (
    decode_area,
    decode_closed,
    decode_interval,
    decode_point,
    decode_rings,
    decode_segment,
    each,
)
from exactloc.json_format.text import fields, parse
from exactloc.model.problem import Problem
from exactloc.model.subdivision import subdivide

_GRADED = ["optima", "pareto", "weak_pareto", "front", "general_position"]
_IGNORED = ["format", "method", "problem", "paths", "triples", "lonlat"]


class SubmittedOptimum(NamedTuple):
    value: Number | None
    locations: PointSet | None


@dataclass(frozen=True)
class Submission:
    optima: tuple[SubmittedOptimum, ...] | None = None
    pareto: PointSet | None = None
    weak_pareto: PointSet | None = None
    front: tuple[Segment, ...] | None = None
    """Each piece's ends, as points (F, G)."""
    assumptions: Mapping[str, object] = field(default_factory=dict)


def read_submission(answer: Any, problem: Problem) -> Submission:
    """Read an Answer, answer JSON as text or as a dict, a PointSet, a point or a list of points.

    Bare locations are the optimum of a single criterion, or the Pareto set of several.
    """
    if isinstance(answer, Answer):
        answer = encode_answer(answer)
    elif isinstance(answer, str):
        answer = parse(answer)
    if not isinstance(answer, Mapping):
        locations = _read_set(answer, problem)
        if len(problem.criteria) == 1:
            return Submission(optima=(SubmittedOptimum(None, locations),))
        return Submission(pareto=locations)
    check_format(answer, FORMAT)
    given = fields({k: v for k, v in answer.items() if v is not None}, [], _GRADED + _IGNORED)
    if "optima" not in given and "pareto" not in given:
        raise InputError('it has neither "optima" nor "pareto"')
    parts: dict[str, Any] = {}
    for key in ("pareto", "weak_pareto"):
        if key in given:
            with within(key):
                parts[key] = _read_set(given[key], problem)
    if "optima" in given:
        parts["optima"] = each(given["optima"], "optimum", lambda o: _read_optimum(o, problem))
        if len(parts["optima"]) != len(problem.criteria):
            counts = len(parts["optima"]), len(problem.criteria)
            raise InputError("it has {} optima, but the problem has {} criteria".format(*counts))
    if "front" in given:
        parts["front"] = each(given["front"], "piece of the front", _read_piece)
    with within("general_position"):
        verdicts = fields(given.get("general_position", {}), [], None)
        assumptions = {name: fields(v, ["holds"], None)["holds"] for name, v in verdicts.items()}
    return Submission(**parts, assumptions=assumptions)


def _read_optimum(document: Any, problem: Problem) -> SubmittedOptimum:
    fields(document, [], ["criterion", "value", "set"])
    if "value" not in document and "set" not in document:
        raise InputError('it has neither "value" nor "set"')
    return SubmittedOptimum(
        number(document["value"]) if "value" in document else None,
        _read_set(document["set"], problem) if "set" in document else None,
    )


def _read_piece(document: Any) -> Segment:
    fields(document, ["from", "to"], None)
    start, end = decode_point(document["from"]), decode_point(document["to"])
    return Segment(start, end, decode_closed(document))


def _read_set(value: Any, problem: Problem) -> PointSet:
    if isinstance(value, PointSet):
        return value
    if not isinstance(value, Mapping):
        items = as_list(value, "a set, a point or a list of points")
        is_one_point = items and (isinstance(items[0], str) or not isinstance(items[0], Iterable))
        return PointSet(each([items] if is_one_point else items, "point", decode_point))
    fields(value, [], ["points", "segments", "polylines", "areas"])
    lines = each(value.get("polylines", []), "polyline", lambda v: each(v, "point", decode_point))
    areas = each(value.get("areas", []), "area", lambda area: list(_read_area(area, problem)))
    return PointSet(
        each(value.get("points", []), "point", decode_point)
        + tuple(line[0] for line in lines if len(line) == 1),
        each(value.get("segments", []), "segment", decode_segment)
        + tuple(Segment(p, q) for line in lines for p, q in pairwise(line)),
        tuple(area for parts in areas for area in parts),
    )


def _read_area(document: Any, problem: Problem) -> Iterator[Area]:
    """An area. A band that names only its criterion is cut into cells, where that is one form."""
    band = fields(document, ["rings"], ["band"]).get("band")
    if band is None or "form" in fields(band, ["criterion"], None):
        yield decode_area(document)
        return
    criterion = whole(band["criterion"])
    if not 0 <= criterion < len(problem.criteria):
        raise InputError(f"the band names criterion {quoted(criterion)}, which does not exist")
    for cell in subdivide(problem.replace(region=decode_rings(document["rings"]))).cells:
        yield Area(cell.rings, Band(criterion, cell.forms[criterion], decode_interval(band)))
