"""The answer file, formats "exactloc-answer-1" and "exactloc-answer-2"."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import chain
from typing import Any

from exactloc.errors import InputError, quoted, within
from exactloc.exact.quadratic import Quadratic
from exactloc.exact.reading import number, whole
from exactloc.geometry.kernel.form import Form
from exactloc.geometry.kernel.primitives import Location
from exactloc.geometry.parts.kinds import corners_of
from exactloc.geometry.sets.pointset import PointSet, is_plain
from exactloc.json_format.numbers import (
    coefficients,
    decode_closed,
    decode_point,
    each,
    refuse_higher_roots,
    spelled,
)
from exactloc.json_format.problems import check_format, decode_problem, encode_problem, version_of
from exactloc.json_format.sets import (
    decode_interval,
    decode_part,
    decode_rings,
    decode_set,
    encode_interval,
    encode_part,
    encode_rings,
    encode_set,
)
from exactloc.json_format.text import fields
from exactloc.model.criteria import Criterion
from exactloc.model.front import Front, FrontCurve, FrontPiece, Source
from exactloc.model.problem import annotated
from exactloc.model.projection import Projection
from exactloc.model.solution import Assumption, Optimum, Solution, Witness

OPTIONAL = ["pareto", "weak_pareto", "front", "paths", "triples", "lonlat", "by"]
REQUIRED = ("format", "method", "optima", "general_position", "problem")


def encode_answer(answer: Solution) -> Any:
    """The answer as JSON values."""
    is_first = version_of(answer.problem) == 1 and all(map(is_plain, _sets_in(answer)))
    version = 1 if is_first else 2
    document: dict[str, Any] = {"format": f"exactloc-answer-{version}", "method": answer.method}
    document["optima"] = [
        {"criterion": str(criterion), "value": str(value), "set": encode_set(locations)}
        for criterion, value, locations in answer.optima
    ]
    if answer.pareto is not None:
        document["pareto"] = encode_set(answer.pareto)
    if answer.front is not None:
        document["front"] = [_encode_piece(piece) for piece in answer.front]
    if answer.weak_pareto is not None and answer.weak_pareto != answer.pareto:
        document["weak_pareto"] = encode_set(answer.weak_pareto)
    for key, subsets in (("paths", answer.paths), ("triples", answer.triples)):
        if subsets:
            document[key] = [
                {"criteria": list(c), "set": encode_set(s)} for c, s in subsets.items()
            ]
    document["general_position"] = {
        name: {"holds": verdict.holds, "witnesses": list(map(_encode_witness, verdict.witnesses))}
        for name, verdict in answer.general_position.items()
    }
    if projection := answer.problem.projection:
        document["lonlat"] = {
            "optima": [_in_degrees(o.locations, projection) for o in answer.optima]
        }
        if answer.pareto is not None:
            document["lonlat"]["pareto"] = _in_degrees(answer.pareto, projection)
    document["problem"] = encode_problem(annotated(answer.problem, zones=()))
    return document


def _sets_in(answer: Solution) -> Iterator[PointSet]:
    yield from (optimum.locations for optimum in answer.optima)
    yield from filter(None, (answer.pareto, answer.weak_pareto))
    yield from (*answer.paths.values(), *answer.triples.values())


def _in_degrees(locations: PointSet, projection: Projection) -> Any:
    """The set's points, ends and corners in the same order, rounded. It is not read back."""

    def rounded(points: Iterable[Location]) -> Any:
        return list(map(projection.lonlat, points))

    document = {
        "points": rounded(locations.points),
        "segments": [rounded(segment[:2]) for segment in locations.segments],
        "areas": [list(map(rounded, area.rings)) for area in locations.areas],
    }
    if locations.arcs or locations.curved_areas:
        document["arcs"] = [rounded(arc.curve[:2]) for arc in locations.arcs]
        document["curved_areas"] = [
            [rounded(side.start for side in ring) for ring in area.rings]
            for area in locations.curved_areas
        ]
    return document


def decode_answer(document: Any) -> Solution:
    """The answer in a parsed file that exactloc wrote."""
    check_format(document, "answer")
    fields(document, REQUIRED, OPTIONAL)
    with within("problem"):
        problem = decode_problem(document["problem"])
    with within("pareto"):
        pareto = decode_set(document["pareto"]) if "pareto" in document else None
    with within("weak_pareto"):
        weak = decode_set(document["weak_pareto"]) if "weak_pareto" in document else pareto
    with within("general_position"):
        verdicts = fields(document["general_position"], [], None).items()
        report = {name: _decode_assumption(verdict) for name, verdict in verdicts}
    pieces = each(document.get("front", []), "piece of the front", _decode_piece)
    answer = Solution(
        problem=problem,
        optima=each(document["optima"], "optimum", _decode_optimum),
        general_position=report,
        method=str(document["method"]),
        pareto=pareto,
        front=Front(pieces) if pieces else None,
        weak_pareto=weak if len(problem.criteria) > 2 else None,
        paths=_decode_subsets(document.get("paths", []), "path"),
        triples=_decode_subsets(document.get("triples", []), "triple"),
    )
    _check_references(answer)
    return answer


def _check_references(answer: Solution) -> None:
    criteria = answer.problem.criteria
    if tuple(optimum.criterion for optimum in answer.optima) != criteria:
        raise InputError("its optima are not those of its problem's criteria")
    if answer.front is not None and (len(criteria) != 2 or answer.pareto is None):
        raise InputError("a front needs two criteria and a Pareto set")
    for name in answer.general_position:
        if name not in ("a-1", "a-2", "b-1", "b-2"):
            raise InputError(f"there is no assumption {quoted(name)}")
    named = [*answer.paths, *answer.triples]
    named += (w.criteria for verdict in answer.general_position.values() for w in verdict.witnesses)
    named += ((a.band.criterion,) for a in (answer.pareto or PointSet()).areas if a.band)
    for index in chain.from_iterable(named):
        if not 0 <= index < len(criteria):
            raise InputError(f"it refers to criterion {index}, which its problem does not have")


def _decode_optimum(document: Any) -> Optimum:
    fields(document, ["criterion", "value", "set"])
    value = number(document["value"])
    locations = decode_set(document["set"])
    return Optimum(Criterion(document["criterion"]), value, locations)


def _decode_subsets(values: Any, noun: str) -> Mapping[tuple[int, ...], PointSet]:
    def decode(document: Any) -> tuple[tuple[int, ...], PointSet]:
        fields(document, ["criteria", "set"])
        return each(document["criteria"], "criterion", whole), decode_set(document["set"])

    return dict(each(values, noun, decode))


def _encode_piece(piece: FrontPiece) -> Any:
    curve = piece.curve
    return {
        "from": spelled(piece.start),
        "to": spelled(piece.end),
        "closed": list(piece.closed),
        "curve": curve and {"F": spelled(curve.f), "G": spelled(curve.g)},
        "sources": [
            {"shape": encode_part(shape), "form": spelled(form), **encode_interval(values)}
            for shape, form, values in piece.sources
        ],
    }


def _decode_piece(document: Any) -> FrontPiece:
    fields(document, ["from", "to", "closed", "curve", "sources"])
    curve = decode_curve(document["curve"])
    start, end = decode_point(document["from"]), decode_point(document["to"])
    sources = each(document["sources"], "source", decode_source)
    return FrontPiece((start.x, start.y), (end.x, end.y), decode_closed(document), curve, sources)


def decode_curve(document: Any) -> FrontCurve | None:
    if document is None:
        return None
    parts = fields(document, ["F", "G"])
    return FrontCurve(*(Quadratic(*coefficients(parts[name], 3)) for name in "FG"))


def decode_source(document: Any) -> Source:
    fields(document, ["shape", "form", "from", "to", "closed"])
    form = Form(*coefficients(document["form"], 4))
    shape = decode_part(document["shape"])
    refuse_higher_roots(value for corner in corners_of(shape) for value in corner)
    return Source(shape, form, decode_interval(document))


def _encode_witness(witness: Witness) -> Any:
    document = {"criteria": list(witness.criteria), "points": list(map(spelled, witness.points))}
    if witness.cell is not None:
        document["cell"] = encode_rings(witness.cell)
    if witness.order is not None:
        document["order"] = list(witness.order)
    return document


def _decode_witness(document: Any) -> Witness:
    fields(document, ["criteria", "points"], ["cell", "order"])
    return Witness(
        each(document["criteria"], "criterion", whole),
        each(document["points"], "point", decode_point),
        decode_rings(document["cell"]) if "cell" in document else None,
        each(document["order"], "site", whole) if "order" in document else None,
    )


def _decode_assumption(document: Any) -> Assumption:
    holds = fields(document, ["holds", "witnesses"])["holds"]
    if holds is not None and not isinstance(holds, bool):
        raise InputError(f'"holds" must be true, false or null, not {quoted(holds)}')
    return Assumption(holds, each(document["witnesses"], "witness", _decode_witness))
