"""Take out of a region everything that is within a distance of some points and lines.

GEOS proposes a polygon a little wider than the true buffer, and is not trusted. If no side of that
polygon comes within the distance of a line, then its winding number is the same all over that
line's buffer, which is connected. So if it also winds round one vertex of the line, it holds the
whole buffer. Both conditions are checked, and the polygon is then subtracted exactly.

The work is done in whole steps of a grid, of which the distance is 100,000 to 1,000,000.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Any, TypeAlias

import numpy as np
from gmpy2 import mpq

from exactloc.errors import InputError, LimitError
from exactloc.exact.surd import ONE, ZERO, floor
from exactloc.geometry.approximate.widening import widened
from exactloc.geometry.kernel.primitives import Box, Point, Vertex, along
from exactloc.geometry.kernel.rings import ManyPoints, Ring
from exactloc.geometry.planar.overlay import combine
from exactloc.geometry.sets.region import MAX_VERTICES, Region, canonical_region, too_many_vertices
from exactloc.memory import collector_paused

Polyline: TypeAlias = tuple[Vertex, ...]
"""An open chain of segments. With one vertex it is a point."""

Steps: TypeAlias = Sequence[tuple[int, int]]
"""A polyline or a ring, in steps of the grid."""

_HALF = mpq(1, 2)
_LEAST_STEPS = 10**5
_MOST_STEPS = 2**44

# These keep each call into GEOS or numpy short, since Ctrl-C waits for it.
_PAIRS_AT_ONCE, _SEGMENTS_IN_A_TREE, _SIDES_THINNED_AT_ONCE = 2_000_000, 125_000, 5_000

# As shares of the distance. A circle of 32 sides dips to 0.9951 of its radius, so the proposal
# reaches at least 1.007 · 0.9951 - 0.001 - 0.0005 > 1, and at most 1.007 + 0.001 + 0.0005 < 1.01.
_SIDES, _RADIUS, _LINE_TOLERANCE, _RING_TOLERANCE = 32, 1.007, 0.001, 0.0005


@collector_paused()
def without_buffer(region: Region, lines: Iterable[Polyline], distance: mpq) -> Region:
    """The region less every point nearer than `distance` to a line, and at most 1% farther."""
    box, step = region.bounds.grown(distance), _grid_step(distance)
    left, bottom = floor(box.left / step), floor(box.bottom / step)
    if max(box.right - box.left, box.top - box.bottom) / step > _MOST_STEPS:
        raise LimitError("the distance is too small: under a ten-millionth of the region's size")
    near = [
        [(floor(x / step + _HALF) - left, floor(y / step + _HALF) - bottom) for x, y in piece]
        for line in lines
        for piece in pieces_in(box, line)
    ]
    if not near:
        return region
    reach = floor(distance / step) + 2  # rounding moved each line by less than a step
    proposal = _proposal(near, reach)
    if not holds_buffer(proposal, near, reach):
        raise LimitError("its buffer could not be proved wide enough; try another distance")
    rings = [tuple(Point((x + left) * step, (y + bottom) * step) for x, y in r) for r in proposal]
    rest = combine([region.rings, rings], lambda layers: 0 in layers and layers.get(1, 0) <= 0)
    if not rest:
        raise InputError("the forbidden zones cover the whole region")
    return canonical_region(rest)


def pieces_in(box: Box, line: Polyline) -> Iterator[Polyline]:
    """The parts of a line that are in a closed box."""
    extent = Box.around(line)
    if all(map(box.holds, extent.corners())):
        yield line
    elif extent.meets(box):
        piece: list[Vertex] = []
        for start, end in filter(None, (_segment_in(box, p, q) for p, q in pairwise(line))):
            if piece and piece[-1] != start:
                yield tuple(piece)
                piece = []
            if not piece:
                piece.append(start)
            piece.append(end)
        if piece:
            yield tuple(piece)


def _segment_in(box: Box, p: Vertex, q: Vertex) -> tuple[Vertex, Vertex] | None:
    first, last = ZERO, ONE
    for a, b, low, high in ((p.x, q.x, box.left, box.right), (p.y, q.y, box.bottom, box.top)):
        if max(a, b) < low or min(a, b) > high:
            return None
        if a != b:
            enters, leaves = sorted(((low - a) / (b - a), (high - a) / (b - a)))
            first, last = max(first, enters), min(last, leaves)
    return (along(p, q, first), along(p, q, last)) if first <= last else None


def _grid_step(distance: mpq) -> mpq:
    """The greatest power of ten that goes into the distance often enough."""
    step = mpq(10) ** (len(str(distance.numerator)) - len(str(distance.denominator)))
    while step * _LEAST_STEPS > distance:
        step /= 10
    return step


def _proposal(lines: Sequence[Steps], reach: int) -> list[Steps]:
    """Segments are widened one by one, since GEOS takes liberties in buffering a whole line."""
    import shapely

    def outline(shape: Any) -> list[Steps]:
        rings, vertices = [], 0
        for whole in shapely.get_rings(shapely.get_parts(shapely.orient_polygons(shape))):
            ring = _thinned(shapely.get_coordinates(whole), _RING_TOLERANCE * reach)[:-1]
            if len(ring) > 2:
                rings.append(ring)
                vertices += len(ring)
            if vertices > MAX_VERTICES:
                raise LimitError(f"its buffer: {too_many_vertices()}")
        return rings

    def refuse_if_too_long(part: Any) -> None:
        if shapely.get_num_coordinates(part) > MAX_VERTICES:
            outline(part)

    segments = _segments(_thinned(line, _LINE_TOLERANCE * reach) for line in lines)
    return outline(widened(segments, _RADIUS * reach, _SIDES, refuse_if_too_long))


def _thinned(line: Any, tolerance: float) -> Steps:
    """A stretch at a time, since on a zigzag GEOS takes the square of the length."""
    import shapely

    if len(line) > 2:
        kept = [line[:1]]
        for start in range(0, len(line) - 1, _SIDES_THINNED_AT_ONCE):
            stretch = shapely.linestrings(line[start : start + _SIDES_THINNED_AT_ONCE + 1])
            simple = shapely.simplify(stretch, tolerance, preserve_topology=False)
            kept.append(shapely.get_coordinates(simple)[1:])
        line = np.concatenate(kept)
    return [(x, y) for x, y in np.rint(line).astype(np.int64).tolist()]


def holds_buffer(rings: Sequence[Steps], lines: Sequence[Steps], reach: int) -> bool:
    """True only if the rings wind positively round every point within `reach` of a line."""
    if not _winds_round(rings, [line[0] for line in lines]):
        return False
    edges, segments = _segments([*ring, ring[0]] for ring in rings), _segments(lines)
    return all(
        _are_apart(edges, segments[start : start + _SEGMENTS_IN_A_TREE], reach)
        for start in range(0, len(segments), _SEGMENTS_IN_A_TREE)
    )


def _are_apart(edges: Any, segments: Any, reach: int) -> bool:
    """True only if no edge comes within `reach` of a segment."""
    import shapely

    tree = shapely.STRtree(shapely.linestrings(segments))  # which only compares whole numbers
    windows = shapely.box(*(edges.min(axis=1) - reach).T, *(edges.max(axis=1) + reach).T)
    batch = _PAIRS_AT_ONCE // len(segments)
    for start in range(0, len(edges), batch):
        i, j = tree.query(windows[start : start + batch])
        edge, segment = edges[start + i], segments[j]
        (gap, is_aside), (other_gap, is_other_aside) = _seen(edge, segment), _seen(segment, edge)
        # Two segments that do not meet are nearest at an end of one of them.
        if not ((is_aside | is_other_aside) & (np.minimum(gap, other_gap) > reach + 1)).all():
            return False
    return True


def _segments(lines: Iterable[Steps]) -> Any:
    """Indexed by segment, end and axis. A point is a segment of no length."""
    pairs = (pair for line in lines for pair in list(pairwise(line)) or [(line[0], line[0])])
    return np.fromiter((v for p, q in pairs for v in (*p, *q)), dtype=float).reshape(-1, 2, 2)


def _seen(bases: Any, others: Any) -> tuple[Any, Any]:
    """For pairs of segments: how far the other's nearer end is from the base, to within a step;
    and whether both its ends are certainly to one side of the base, or beyond one end of it.

    Differences of coordinates are whole and below 2⁴⁵, so exact. Each length is then made of terms
    that add up to under 2⁴⁷, through fewer than 32 roundings of 2⁻⁵³, so is off by under ½.
    """
    (dx, dy), (x, y) = (bases[:, 1] - bases[:, 0]).T, (others - bases[:, :1]).T
    length = np.sqrt(dx * dx + dy * dy)
    cos, sin = np.where(length > 0, dx, 1) / np.maximum(length, 1), dy / np.maximum(length, 1)
    ahead, across = x * cos + y * sin, y * cos - x * sin
    beyond = np.maximum(np.maximum(-ahead, ahead - length), 0)
    asides = [(offset > 1).all(axis=0) for offset in (across, -across, -ahead, ahead - length)]
    return np.sqrt(beyond * beyond + across * across).min(axis=0), np.any(asides, axis=0)


def _winds_round(rings: Sequence[Steps], points: Steps) -> bool:
    """Whether the rings wind positively round every one of the points."""

    def exact(steps: Steps) -> Ring:
        return tuple(Point(mpq(x), mpq(y)) for x, y in steps)

    _, windings = ManyPoints(exact(points)).windings(map(exact, rings))
    return all(windings[index] > 0 for index in range(len(points)))
