"""The enclosure file, format "exactloc-enclosure-1"."""

from collections.abc import Iterable
from typing import Any

from gmpy2 import mpq, mpz

from exactloc.errors import InputError, within
from exactloc.exact.reading import whole
from exactloc.geometry.kernel.primitives import Box, Vertex, as_point
from exactloc.json_format.numbers import coefficients, each, long_rational
from exactloc.json_format.problems import check_format, decode_problem, encode_problem
from exactloc.json_format.text import fields
from exactloc.model.criteria import Criterion
from exactloc.model.enclosed import Enclosed, EnclosedOptimum, EnclosedPareto
from exactloc.model.projection import Projection

_OF_AN_OPTIMUM = ["criterion", "lower", "upper", "at", "boxes", "slack", "aims"]


def rational_text(value: mpq) -> str:
    """A finite decimal if there is one that is not much longer than the fraction.

    >>> [rational_text(mpq(*ratio)) for ratio in [(3, 1), (-1, 20), (1, 3), (1, 2**40)]]
    ['3', '-0.05', '1/3', '1/1099511627776']
    """
    fraction, places = str(value), value.denominator.bit_length()
    scaled = abs(value) * 10**places
    if value.denominator == 1 or scaled.denominator != 1:
        return fraction
    digits = str(mpz(scaled.numerator)).rjust(places + 1, "0")
    decimal = f"{'-' if value < 0 else ''}{digits[:-places]}.{digits[-places:].rstrip('0')}"
    return decimal if len(decimal) <= len(fraction) + 4 else fraction


def _texts(values: Iterable[mpq] | None) -> list[str] | None:
    return None if values is None else [rational_text(value) for value in values]


def _text(value: mpq | None) -> str | None:
    return None if value is None else rational_text(value)


def encode_enclosure(enclosure: Enclosed) -> Any:
    """The enclosure as JSON values."""
    document: dict[str, Any] = {"format": "exactloc-enclosure-1", "reached": enclosure.reached}
    document["aims"] = {"digits": enclosure.digits, "share": _text(enclosure.share)}
    document["optima"] = [_encode_optimum(optimum) for optimum in enclosure.optima]
    if pareto := enclosure.pareto:
        document["pareto"] = {
            "boxes": list(map(_texts, pareto.boxes)),
            "points": list(map(_texts, pareto.points)),
            "slack": _texts(pareto.slack),
            "aims": {"slack": _texts(pareto.slack_aim)},
            "reached": pareto.reached,
        }
    if projection := enclosure.problem.projection:
        document["lonlat"] = _in_degrees(enclosure, projection)
    document["problem"] = encode_problem(enclosure.problem)
    return document


def _encode_optimum(optimum: EnclosedOptimum) -> Any:
    return {
        "criterion": str(optimum.criterion),
        "lower": _text(optimum.lower),
        "upper": _text(optimum.upper),
        "at": _texts(optimum.at),
        "boxes": list(map(_texts, optimum.boxes)),
        "slack": _text(optimum.slack),
        "aims": {"gap": _text(optimum.gap_aim), "slack": _text(optimum.slack_aim)},
        "reached": optimum.reached,
    }


def _in_degrees(enclosure: Enclosed, projection: Projection) -> Any:
    """The points in the same order, rounded. It is not read back."""
    document: dict[str, Any] = {
        "optima": [{"at": own.at and projection.lonlat(own.at)} for own in enclosure.optima]
    }
    if enclosure.pareto:
        document["pareto"] = {"points": list(map(projection.lonlat, enclosure.pareto.points))}
    return document


def decode_enclosure(document: Any) -> Enclosed:
    """The enclosure in a parsed file that exactloc wrote. Its promises are not proved again."""
    check_format(document, "enclosure")
    optional = ["reached", "pareto", "lonlat", "by"]
    fields(document, ["format", "aims", "optima", "problem"], optional)
    with within("problem"):
        problem = decode_problem(document["problem"])
    with within("aims"):
        aims = fields(document["aims"], ["digits", "share"])
        digits, share = whole(aims["digits"]), _number(aims["share"])
    optima = each(document["optima"], "optimum", _decode_optimum)
    if tuple(optimum.criterion for optimum in optima) != problem.criteria:
        raise InputError("its optima are not those of its problem's criteria")
    pareto = None
    if "pareto" in document:
        with within("pareto"):
            pareto = _decode_pareto(document["pareto"], len(optima))
    return Enclosed(problem, optima, pareto, digits, share)


def _decode_optimum(document: Any) -> EnclosedOptimum:
    fields(document, _OF_AN_OPTIMUM, ["reached"])
    aims = fields(document["aims"], ["gap", "slack"])
    if len({document[key] is None for key in ("upper", "at", "slack")}) > 1:
        raise InputError('"upper", "at" and "slack" must all be null, or none')
    optimum = EnclosedOptimum(
        Criterion(document["criterion"]),
        long_rational(document["lower"]),
        _number(document["upper"]),
        None if document["at"] is None else _point(document["at"]),
        _boxes(document["boxes"]),
        _number(document["slack"]),
        long_rational(aims["gap"]),
        long_rational(aims["slack"]),
    )
    if optimum.upper is not None and optimum.upper < optimum.lower:
        raise InputError('its "upper" is below its "lower"')
    return optimum


def _decode_pareto(document: Any, criteria: int) -> EnclosedPareto:
    fields(document, ["boxes", "points", "slack", "aims"], ["reached"])
    points = each(document["points"], "point", _point)
    if (document["slack"] is None) != (not points):
        raise InputError('"slack" must be null just when there are no "points"')
    return EnclosedPareto(
        _boxes(document["boxes"]),
        points,
        coefficients(document["slack"], criteria) if points else None,
        coefficients(fields(document["aims"], ["slack"])["slack"], criteria),
    )


def _number(value: Any) -> mpq | None:
    return None if value is None else long_rational(value)


def _point(value: Any) -> Vertex:
    return as_point(value, long_rational)


def _boxes(values: Any) -> tuple[Box, ...]:
    boxes = each(values, "box", lambda value: Box(*coefficients(value, 4)))
    if not boxes or any(box.left > box.right or box.bottom > box.top for box in boxes):
        raise InputError("there must be boxes, each as [left, bottom, right, top]")
    return boxes
