"""The casters of a piece: the parts of it from which a point can be only just dominated.

A *caster* is a closed convex part of a piece together with some of the criteria, such that no move
within the piece lowers all of those criteria at once. In other words its points satisfy the
Karush-Kuhn-Tucker conditions for them. There are these kinds.

- One criterion: at a corner, at its least point along a side, or at its centroid.
- Two criteria: on a side along which they pull against each other, or on their line L.
- Three criteria: on an area where 0 is in the hull of their gradients.

So a caster has one criterion more than it has directions to extend in. It has fewer only if they
are dependent: one that is constant on a side or on the piece, or two that share their contours.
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

_Crosses: TypeAlias = dict[tuple[int, int], Affine]
"""cross(∇F, ∇G) for each pair of criteria."""

_PLANE = (Point(ONE, ZERO), Point(ZERO, ONE))


class Piece(NamedTuple):
    """A closed convex part of the region, on which each criterion is one form."""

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
    yield from _at_corners(piece)
    for start, end in edges_of(shape):
        yield from _on_a_side(start, end, forms, is_bounding=len(shape) > 2)
    if len(shape) > 2:
        yield from inner_casters(piece)


def _at_corners(piece: Piece) -> Iterator[Caster]:
    """A criterion casts from a corner if it falls along neither of the sides that leave it."""
    shape, forms = piece
    for i, corner in enumerate(shape):
        ways = [_vector(corner, other) for other in (shape[i - 1], shape[(i + 1) % len(shape)])]
        for q, form in enumerate(forms):
            rise = min(_slope(form, way).at(corner) for way in ways)
            # An affine criterion that is level along a side casts from that side, or from inside.
            if rise > 0 or (rise == 0 and (form.a or len(shape) == 1)):
                yield Caster((corner,), (), (), (q,))


def _on_a_side(start: Vertex, end: Vertex, forms: Forms, is_bounding: bool) -> Iterator[Caster]:
    """If the side bounds the piece, which is on its left, going in must not help."""
    side, way = (start, end), _vector(start, end)
    inward = Point(-way.y, way.x) if is_bounding else Point(ZERO, ZERO)
    walls = walls_of(side)
    for q, form in enumerate(forms):
        bend, slope, _ = form.along(start, end)
        if bend == slope == 0 and _slope(form, inward).at(start) >= 0:
            yield Caster(side, (way,), walls, (q,))
        elif 0 < -slope < 2 * bend:  # it is least between the ends
            lowest = along(start, end, -slope / (2 * bend))
            if _slope(form, inward).at(lowest) >= 0:
                yield Caster((lowest,), (), (), (q,))
    for q, r in permutations(range(len(forms)), 2):
        # As in Algorithm 2, no step to the left lowers both just where their cross is at least 0.
        blocked = [-gradient_cross(forms[q], forms[r])] if is_bounding else []
        yield from _opposed(side, way, walls, forms, (q, r), blocked)


def inner_casters(piece: Piece) -> Iterator[Caster]:
    """Where 0 is in the hull of one, two or three gradients."""
    walls, numbered = walls_of(piece.shape), enumerate(piece.forms)
    crosses = {(q, r): gradient_cross(f, g) for (q, f), (r, g) in combinations(numbered, 2)}
    yield from _of_one(piece, walls)
    yield from _of_two(piece, walls, crosses)
    yield from _of_three(piece, walls, crosses)


def _of_one(piece: Piece, walls: list[Affine]) -> Iterator[Caster]:
    for q, form in enumerate(piece.forms):
        if form.is_constant():
            yield Caster(piece.shape, _PLANE, walls, (q,))
        elif form.a > 0 and (centroid := form.centroid()) and contains([piece.shape], centroid):
            yield Caster((centroid,), (), (), (q,))


def _of_two(piece: Piece, walls: list[Affine], crosses: _Crosses) -> Iterator[Caster]:
    """Two gradients balance where they are parallel and point opposite ways."""
    shape, forms = piece
    for (q, r), cross in crosses.items():
        if cross.is_zero():  # they share contours, so one is a multiple of the other
            if any(u * v < 0 for u, v in zip(forms[q][:3], forms[r][:3], strict=True)):
                yield Caster(shape, _PLANE, walls, (q, r))
        elif not cross.is_constant() and (chord := clip(shape, [cross, -cross])):
            for way in (Point(cross.by, -cross.bx), Point(-cross.by, cross.bx)):
                yield from _opposed(chord, way, walls, forms, (q, r))


def _of_three(piece: Piece, walls: list[Affine], crosses: _Crosses) -> Iterator[Caster]:
    """Three gradients surround 0 where each turns the same way to reach the next."""
    for q, r, s in combinations(range(len(piece.forms)), 3):
        turns = [crosses[q, r], crosses[r, s], -crosses[q, s]]
        if any(turn.is_zero() for turn in turns) or _is_on_one_line(turns):
            continue
        for signs in (turns, [-turn for turn in turns]):
            if part := clip(piece.shape, signs):
                yield Caster(part, _PLANE, [*walls, *signs], (q, r, s))


def _is_on_one_line(turns: list[Affine]) -> bool:
    """Whether the three are multiples of one function, and not all positive ones.

    The gradients are then dependent, and balance only where two of them do.
    """
    first, *others = turns
    ratios = [next(v / u for u, v in zip(first, other, strict=True) if u) for other in others]
    are_multiples = all(
        other.plus(first, -k).is_zero() for other, k in zip(others, ratios, strict=True)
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
