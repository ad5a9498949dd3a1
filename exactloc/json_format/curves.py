"""Arcs and curved areas as answer files spell them. Reading checks that they are what they say."""

from typing import Any

from exactloc.errors import InputError, quoted
from exactloc.exact.surd import Number, between
from exactloc.geometry.conic.conics import Conic, factors, normalised, turning_points
from exactloc.geometry.conic.curves import Arc, Curve, CurvedArea
from exactloc.geometry.kernel.primitives import sides
from exactloc.json_format.numbers import coefficients, decode_closed, decode_point, each, spelled
from exactloc.json_format.text import fields


def encode_curved(part: Arc | CurvedArea) -> Any:
    if isinstance(part, Arc):
        return _encode_curve(part.curve) | {"closed": list(part.closed)}
    return {
        "rings": [list(map(_encode_curve, ring)) for ring in part.rings],
        "without_curves": list(map(_encode_curve, part.without_curves)),
        "without_points": list(map(spelled, part.without_points)),
    }


def _encode_curve(curve: Curve) -> dict[str, Any]:
    start, end, conic, upper = curve
    return {"from": spelled(start), "to": spelled(end), "conic": spelled(conic), "upper": upper}


def decode_arc(document: Any) -> Arc:
    return Arc(_decode_curve(document, "closed"), decode_closed(document))


def decode_curved_area(document: Any) -> CurvedArea:
    fields(document, ["rings"], ["without_curves", "without_points"])
    rings = each(document["rings"], "ring", lambda ring: each(ring, "side", _decode_curve))
    if not rings or not all(rings):
        raise InputError("an area needs at least one ring, and a ring some sides")
    if any(side.end != after.start for ring in rings for side, after in sides(ring)):
        raise InputError("each side of a ring must start where the one before it ends")
    return CurvedArea(
        rings,
        each(document.get("without_curves", []), "curve", _decode_curve),
        each(document.get("without_points", []), "point", decode_point),
    )


def _decode_curve(document: Any, *more: str) -> Curve:
    fields(document, ["from", "to", "conic"], ["upper", *more])
    stated = Conic(*coefficients(document["conic"], 6))
    upper = document.get("upper", True)
    if not isinstance(upper, bool):
        raise InputError(f'"upper" must be true or false, not {quoted(upper)}')
    if not any(stated[:5]) or factors(stated) != [normalised(stated)]:
        raise InputError("its conic must not be a constant or a product; give one factor")
    conic = normalised(stated)
    is_negated = any(u * v < 0 for u, v in zip(stated, conic, strict=True))
    if conic.is_line or conic.is_vertical:  # it has only one branch
        upper = True
    elif is_negated:  # so its polynomial falls with y where the stated one rises
        upper = not upper
    curve = Curve(decode_point(document["from"]), decode_point(document["to"]), conic, upper)
    if not _is_a_branch(curve):
        raise InputError("its conic has no such branch from the one point to the other")
    return curve


def _is_a_branch(curve: Curve) -> bool:
    low, high = sorted(curve[:2])
    conic = curve.conic
    if conic.is_vertical:
        return low.x == high.x and low.y < high.y and not conic.in_y(low.x)[2]
    if not (_has_a_height_at(curve, low.x) and _has_a_height_at(curve, high.x)):
        return False
    upright = (p.x for p in turning_points(conic) if not conic.derivatives()[1].at(p))
    if low.x == high.x or any(low.x < x < high.x for x in upright):
        return False
    a, b, c = conic.in_y(between(low.x, high.x))
    return b * b > 4 * a * c and all(curve.height_at(x) == y for x, y in (low, high))


def _has_a_height_at(curve: Curve, x: Number) -> bool:
    """Whether a·y² + b·y + c has a root there, on the curve's own branch."""
    a, b, c = curve.conic.in_y(x)
    if a:
        return bool(b * b >= 4 * a * c)
    return bool(b > 0 if curve.upper else b < 0)
