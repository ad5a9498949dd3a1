"""How many separate stretches a set has, when parts that touch count as one.

Floats only say which parts are too far apart to touch. Whether the others do is decided exactly.
"""

import math
from typing import NamedTuple

from networkx.utils import UnionFind

from exactloc.geometry.conic.curves import Arc, CurvedArea
from exactloc.geometry.kernel.primitives import Box, Location, turn
from exactloc.geometry.kernel.rings import edges
from exactloc.geometry.parts.kinds import AnyPart, Area, Segment, corners_of
from exactloc.geometry.parts.levels import on_any_part
from exactloc.geometry.sets.pointset import PointSet, parts_of
from exactloc.present.measuring.members import is_in, members
from exactloc.present.measuring.nearby import SLACK, Sketch


class _BoxedPart(NamedTuple):
    left: float
    right: float
    bottom: float
    top: float
    part: AnyPart
    contacts: list[tuple[Location, tuple[float, float]]]
    """Points of its closure at which it may touch another part, each with its sketch."""


def count_stretches(locations: PointSet, bounds: Box) -> int:
    """`bounds` holds the set."""
    sketch = Sketch(bounds)
    pieces = sorted((_boxed(part, sketch) for part in parts_of(locations)), key=lambda p: p.left)
    joined = UnionFind(range(len(pieces)))
    passing = list[int]()
    for index, piece in enumerate(pieces):
        passing = [other for other in passing if pieces[other].right >= piece.left]
        for other in passing:
            overlap = piece.bottom <= pieces[other].top and pieces[other].bottom <= piece.top
            if overlap and joined[index] != joined[other] and _touch(piece, pieces[other]):
                joined.union(index, other)
        passing.append(index)
    return len(list(joined.to_sets()))


def _boxed(part: AnyPart, sketch: Sketch) -> _BoxedPart:
    corners = [(corner, sketch(corner)) for corner in corners_of(part)]
    xs, ys = zip(*(spot for _, spot in corners), strict=True)
    bulge = math.inf if isinstance(part, Arc | CurvedArea) else SLACK
    if isinstance(part, Area) and part.band:  # it need not reach its polygon's corners
        _, form, values = part.band
        sides = (s for p, q in edges(part.rings) for s in on_any_part(Segment(p, q), form, values))
        corners = [(point, sketch(point)) for side in sides for point in members(side, 1)]
    return _BoxedPart(
        min(xs) - SLACK, max(xs) + SLACK, min(ys) - bulge, max(ys) + bulge, part, corners
    )


def _touch(one: _BoxedPart, other: _BoxedPart) -> bool:
    return _reaches(one, other) or _reaches(other, one) or _cross(one.part, other.part)


def _reaches(one: _BoxedPart, other: _BoxedPart) -> bool:
    return any(
        other.left <= x <= other.right and other.bottom <= y <= other.top and is_in(other.part, at)
        for at, (x, y) in one.contacts
    )


def _cross(one: AnyPart, other: AnyPart) -> bool:
    return (
        isinstance(one, Segment)
        and isinstance(other, Segment)
        and _straddles(one, other)
        and _straddles(other, one)
    )


def _straddles(one: Segment, other: Segment) -> bool:
    low, high = sorted(turn(other.start, other.end, end) for end in one[:2])
    return low < 0 < high
