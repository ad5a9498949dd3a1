"""Step 2: all the curves and points by which the plane is cut, but those that are ruled out."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import TypeAlias

from gmpy2 import mpq

from exactloc.boxes.budget import Budget
from exactloc.geometry.conic.conics import Conic
from exactloc.geometry.conic.curves import Curve
from exactloc.geometry.conic.tracing import outline, zeros_in
from exactloc.geometry.kernel.box_index import BoxIndex, box_around
from exactloc.geometry.kernel.primitives import Location, Vertex, as_vertex
from exactloc.geometry.kernel.rings import convex_hull
from exactloc.geometry.planar.convex import Convex, clip, value_range, walls_of
from exactloc.progress import track
from exactloc.solvers.any_criteria.casters import Caster, Forms, casters_of
from exactloc.solvers.any_criteria.judge import Rivals
from exactloc.solvers.any_criteria.shadows import Shadow
from exactloc.solvers.any_criteria.trimming import Trimmed, floors_on

Mark: TypeAlias = Curve | Location


def marks_of(
    pieces: Sequence[Trimmed], rivals: Rivals, limits: Mapping[int, mpq], budget: Budget
) -> Iterator[Mark]:
    """The rivals are the trimmed parts of the pieces. Only those get shadows."""
    for piece in pieces:
        yield from outline(piece.whole.shape)
    for shape, forms in rivals.pieces:
        for q, limit in limits.items():
            yield from zeros_in(shape, Conic.of(forms[q].above(limit)))
    on_each: list[dict[Mark, None]] = [{} for _ in rivals.pieces]
    for shadow, index in _shadows(pieces, rivals):
        budget.spend(1)
        on_each[index].update(dict.fromkeys(shadow.on(rivals.pieces[index])))
    for target, marks in zip(track(rivals.pieces, "marks"), on_each, strict=True):
        ends = {end for mark in marks if isinstance(mark, Curve) for end in mark[:2]}
        for mark in (mark for mark in marks if mark not in ends):  # which go with their curves
            if not rivals.witnesses.rule_out(floors_on(_round(mark), target.forms)):
                yield mark


def _shadows(pieces: Sequence[Trimmed], rivals: Rivals) -> Iterator[tuple[Shadow, int]]:
    """Each shadow, with each rival that it may fall on.

    A caster can reach only those whose values can tie its own, or exceed them. So each is filed
    under the box of its values, which has one dimension for each criterion.
    """
    boxes = [[*(low for low, _ in own), *(high for _, high in own)] for own in rivals.ranges]
    count = len(rivals.pieces[0].forms)
    by_values, top = BoxIndex(boxes, count), max(max(box) for box in boxes)
    reached: dict[Hashable, set[int]] = {}
    for caster, forms, live in _casters(pieces):
        floors, ceilings = zip(*(value_range(live, form) for form in forms), strict=True)
        if not rivals.witnesses.rule_out(floors) and (shadow := Shadow(caster, forms)).is_needed:
            reach = [ceilings[q] if q in caster.tied else top for q in range(count)]
            targets = set(by_values.meeting([*floors, *reach]))
            if (level := shadow.level) is not None:
                targets -= reached.setdefault(level, set())
                reached[level] |= targets
            yield from ((shadow, index) for index in sorted(targets))


def _casters(pieces: Sequence[Trimmed]) -> Iterator[tuple[Caster, Forms, Convex]]:
    """Each with a part of it that holds all that is not ruled out.

    Neighbours share corners and sides, and their criteria agree there, so those cast only once.
    """
    seen: set[tuple[frozenset[Vertex], frozenset[int]]] = set()
    for piece in track(pieces, "shadows"):
        for caster in casters_of(piece.whole):
            if len(caster.shape) == len(caster.axes) + 1 <= 2:
                if (key := (frozenset(caster.shape), frozenset(caster.tied))) in seen:
                    continue
                seen.add(key)
            if live := _within(caster.shape, piece):
                yield caster, piece.whole.forms, live


def _within(shape: Convex, piece: Trimmed) -> Convex:
    """A convex set that holds all of the shape that is in the piece's parts."""
    if len(piece.whole.shape) < 3 or piece.parts == [piece.whole.shape]:
        return shape
    return convex_hull(corner for part in piece.parts for corner in clip(shape, walls_of(part)))


def _round(mark: Mark) -> Convex:
    """A convex set that holds it. A curve is in the box round its ends."""
    points = mark[:2] if isinstance(mark, Curve) else (mark,)
    is_straight = not isinstance(mark, Curve) or mark.conic.is_line
    if is_straight and all(isinstance(value, mpq) for point in points for value in point):
        return tuple(map(as_vertex, points))
    return box_around(points).corners()
