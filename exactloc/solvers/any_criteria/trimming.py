"""Pieces, less the parts of them that are ruled out. Which parts to halve is merely tuned."""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

from gmpy2 import mpq

from exactloc.boxes.budget import Budget
from exactloc.exact.surd import ONE, ZERO, floor
from exactloc.geometry.kernel.affine import Affine
from exactloc.geometry.kernel.primitives import Box, squared_distance
from exactloc.geometry.kernel.rings import convex_hull
from exactloc.geometry.planar.convex import Convex, clip, middle_of
from exactloc.progress import track
from exactloc.solvers.any_criteria.casters import Forms, Piece
from exactloc.solvers.any_criteria.witnesses import Witnesses

_MOST_HALVINGS = 10
_FINEST = mpq(1, 200)
"""As a share of the size of all the pieces together."""


class Trimmed(NamedTuple):
    whole: Piece
    parts: Sequence[Convex]
    """Each point of the whole that is not ruled out is in these, with all that is near it."""


def trim(pieces: Sequence[Piece], witnesses: Witnesses, budget: Budget) -> list[Trimmed]:
    """Those that are ruled out altogether are left out."""
    finest = _FINEST * _size(Box.around(corner for piece in pieces for corner in piece.shape))

    def kept(shape: Convex, forms: Forms, halvings: int) -> list[Convex]:
        budget.spend(1)
        if witnesses.rule_out(floors_on(shape, forms)):
            return []
        box, probes = Box.around(shape), (middle_of(shape), *shape)
        if not halvings or _size(box) <= finest:
            return [shape]
        if not any(witnesses.rule_out([form.at(p) for form in forms]) for p in probes):
            return [shape]
        wall = _halving(box)
        first, second = (kept(clip(shape, [own]), forms, halvings - 1) for own in (wall, -wall))
        return _joined(first, second)

    most = min(_MOST_HALVINGS, 2 + 2 * len(pieces).bit_length())  # few pieces cast few shadows
    every = (Trimmed(piece, kept(*piece, most)) for piece in track(pieces, "pieces"))
    return [own for own in every if own.parts]


def floors_on(shape: Convex, forms: Forms) -> list[mpq]:
    """At most each form's least value.

    Take off A·|x - m|², for any point m, and what is left is affine, and so is least at a corner.
    """
    middle = middle_of(shape)
    reach = max(squared_distance(corner, middle) for corner in shape)
    return [min(map(form.at, shape)) - max(form.a, ZERO) * reach for form in forms]


def _size(box: Box) -> mpq:
    return max(box.right - box.left, box.top - box.bottom)


def _halving(box: Box) -> Affine:
    """A wall across the longer side, near its middle, with short numbers."""
    size = _size(box)
    unit = mpq(2) ** (size.numerator.bit_length() - size.denominator.bit_length() - 4)
    if size == box.right - box.left:
        return Affine(ONE, ZERO, -unit * floor((box.left + box.right) / 2 / unit))
    return Affine(ZERO, ONE, -unit * floor((box.bottom + box.top) / 2 / unit))


def _joined(first: list[Convex], second: list[Convex]) -> list[Convex]:
    """Parts whose boxes meet give way to their hull, which is in the piece too.

    The proof needs this. The outlines of parts are not cuts, so all that is near a point that is
    not ruled out must be in one part.
    """
    parts = first
    for shape in second:
        box = Box.around(shape)
        near = [part for part in parts if box.meets(Box.around(part))]
        parts = [part for part in parts if part not in near]
        parts.append(convex_hull(chain(shape, *near)))
    return parts
