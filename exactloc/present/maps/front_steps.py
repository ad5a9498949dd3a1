"""A piece of the trade-off curve, in straight steps."""

from gmpy2 import mpq

from exactloc.exact.surd import Number
from exactloc.model.front import Values
from exactloc.present.maps.scene import ShownPiece


def values_along(piece: ShownPiece, steps: int) -> list[Values]:
    """Its ends and, if it is a curve, the values that cut it into so many steps."""
    curve = piece.curve
    inner = []
    if curve and steps > 1:
        first, last = (curve.f.rising_root(f) for f, _ in (piece.start, piece.end))
        for step in range(1, steps):
            t: Number = first + (last - first) * mpq(step, steps)
            inner.append((curve.f.at(t), curve.g.at(t)))
    return [piece.start, *inner, piece.end]
