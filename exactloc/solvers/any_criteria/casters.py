"""The casters of a piece: where, moving within it, some of the criteria cannot all be lowered.

A caster lies on a corner, a side or the inside of the piece, or on a line L across it. Its
criteria are one more than that has dimensions, unless they are dependent. These are the
solutions of the Karush-Kuhn-Tucker conditions, each taken as a closed set.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations, permutations
from typing import NamedTuple, TypeAlias

from exactloc.exact.surd import ONE, ZERO
from exactloc.geometry.kernel.affine import Affine
from exactloc.geometry.kernel.form import Form, gradient_cross
from exactloc.geometry.kernel.primitives import Point, Vertex, along
from exactloc.geometry.kernel.rings import contains
from exactloc.geometry.planar.convex import Convex, clip, edges_of, walls_of

Forms: TypeAlias = tuple[Form, ...]

_PLANE = (Point(ONE, ZERO), Point(ZERO, ONE))


class Piece(NamedTuple):
    shape: Convex
    forms: Forms


class Caster(NamedTuple):
    shape: Convex
    axes: tuple[Vertex, ...]
    """The directions in which it may extend from its first corner: none, one or two."""
    walls: Sequence[Affine]
    """Within those directions, it is where these affine functions are at most 0."""
    tied: tuple[int, ...]
    """Its criteria."""


def casters_of(piece: Piece) -> Iterator[Caster]:
    shape, forms = piece
    for i, corner in enumerate(shape):
        ways = [_vector(corner, other) for other in (shape[i - 1], shape[(i + 1) % len(shape)])]
        for q, form in enumerate(forms):
            rise = min(_slope(form, way).at(corner) for way in ways)
            # An affine criterion that is level along a side casts from that side, or from inside.
            if rise > 0 or (rise == 0 and (form.a or len(shape) == 1)):
                yield Caster((corner,), (), (), (q,))
    for start, end in edges_of(shape):
        yield from _on_a_side(start, end, forms, is_bounding=len(shape) > 2)
    if len(shape) > 2:
        yield from inner_casters(piece)


def _on_a_side(start: Vertex, end: Vertex, forms: Forms, is_bounding: bool) -> Iterator[Caster]:
    """If the side bounds the piece, which is on its left, going in must not help."""
    side, way = (start, end), _vector(start, end)
    inward, walls = Point(-way.y, way.x) if is_bounding else Point(ZERO, ZERO), walls_of(side)
    for q, form in enumerate(forms):
        bend, slope, _ = form.along(start, end)
        if not (bend or slope) and _slope(form, inward).at(start) >= 0:
            yield Caster(side, (way,), walls, (q,))
        elif 0 < -slope < 2 * bend:
            lowest = along(start, end, -slope / (2 * bend))
            if _slope(form, inward).at(lowest) >= 0:
                yield Caster((lowest,), (), (), (q,))
    for q, r in permutations(range(len(forms)), 2):
        blocked = [-gradient_cross(forms[q], forms[r])] if is_bounding else []
        yield from _opposed(side, way, walls, forms, (q, r), blocked)


def inner_casters(piece: Piece) -> Iterator[Caster]:
    """Where 0 is in the hull of one, two or three gradients."""
    (shape, forms), walls = piece, walls_of(piece.shape)
    for q, form in enumerate(forms):
        if form.is_constant():
            yield Caster(shape, _PLANE, walls, (q,))
        elif form.a > 0 and (centroid := form.centroid()) and contains([shape], centroid):
            yield Caster((centroid,), (), (), (q,))
    cross = {(q, r): gradient_cross(f, g) for (q, f), (r, g) in combinations(enumerate(forms), 2)}
    for (q, r), line in cross.items():
        if line.bx or line.by:
            chord = clip(shape, [line, -line])
            for way in (Point(line.by, -line.bx), Point(-line.by, line.bx)) if chord else ():
                yield from _opposed(chord, way, walls, forms, (q, r))
        elif not line.c and any(u * v < 0 for u, v in zip(forms[q][:3], forms[r][:3], strict=True)):
            yield Caster(shape, _PLANE, walls, (q, r))  # they share contours, and pull apart
    for q, r, s in combinations(range(len(forms)), 3):
        turns = [cross[q, r], cross[r, s], -cross[q, s]]
        if all(map(any, turns)) and not _is_on_one_line(turns):
            for signs in (turns, [-turn for turn in turns]):
                if part := clip(shape, signs):
                    yield Caster(part, _PLANE, [*walls, *signs], (q, r, s))


def _is_on_one_line(turns: list[Affine]) -> bool:
    """Whether the three are multiples of one function, and not all positive ones.

    The gradients are then dependent, and balance only where two of them do.
    """
    first, *others = turns
    ratios = [next(v / u for u, v in zip(first, other, strict=True) if u) for other in others]
    are_multiples = not any(
        any(other.plus(first, -k)) for other, k in zip(others, ratios, strict=True)
    )
    return are_multiples and min(ratios) < 0


def _opposed(
    shape: Convex,
    way: Vertex,
    walls: list[Affine],
    forms: Forms,
    pair: tuple[int, int],
    more: Sequence[Affine] = (),
) -> Iterator[Caster]:
    """The part of a segment along which the first criterion rises and the second falls."""
    signs = [-_slope(forms[pair[0]], way), _slope(forms[pair[1]], way)]
    if part := clip(shape, [*signs, *more]):
        yield Caster(part, (way,), [*walls, *signs, *more], pair)


def _vector(p: Vertex, q: Vertex) -> Vertex:
    return Point(q.x - p.x, q.y - p.y)


def _slope(form: Form, way: Vertex) -> Affine:
    """The derivative in that direction, which is affine."""
    return Affine(2 * form.a * way.x, 2 * form.a * way.y, form.bx * way.x + form.by * way.y)
