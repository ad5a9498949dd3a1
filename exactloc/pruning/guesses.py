"""Proposals to the discarding rules, which check each one. A bad guess costs only time."""

from collections.abc import Iterator, Sequence

import numpy as np
from gmpy2 import mpq

from exactloc.boxes.arrays import Floats, Indices
from exactloc.boxes.clipped_region import ClippedRegion
from exactloc.geometry.kernel.primitives import Point, Vertex

_MOST_EDGES_FOLLOWED = 6
_FEW = 32


def ways_down(slopes: Floats, doubts: Floats) -> Floats:
    """For each box, the middle of the widest gap between the gradients' directions."""
    corners = [
        np.arctan2(slopes[:, 1] + j * doubts[:, 1], slopes[:, 0] + i * doubts[:, 0])
        for i in (-1, 1)
        for j in (-1, 1)
    ]
    angles = np.sort(np.concatenate(corners), axis=0)
    gaps = np.diff(angles, axis=0, append=angles[:1] + 2 * np.pi)
    heading = np.take_along_axis(angles + gaps / 2, gaps.argmax(axis=0)[None], 0)[0]
    return np.array([np.cos(heading), np.sin(heading)])


def ways_beside(boundary: Sequence[tuple[Vertex, Vertex]], way: Floats) -> Iterator[Vertex]:
    """Near the boundary: that way, and both ways along each edge if there are few."""
    yield Point(mpq(way[0]), mpq(way[1]))
    if len(boundary) <= _MOST_EDGES_FOLLOWED:
        for p, q in boundary:
            dx, dy = q.x - p.x, q.y - p.y
            length = max(abs(dx), abs(dy))
            yield Point(dx / length, dy / length)
            yield Point(-dx / length, -dy / length)


def blend_weight(f_gradient: Floats, g_gradient: Floats) -> Floats:
    """For each box, the λ for which λ·∇F + ∇G is shortest."""
    opposed = -(f_gradient * g_gradient).sum(axis=0)
    weight: Floats = opposed / ((f_gradient * f_gradient).sum(axis=0) + 2.0**-400)
    return weight


def centres_to_test(regions: Sequence[ClippedRegion]) -> list[int]:
    """A few of the boxes on the boundary, which have few edges to test a centre against."""
    return [box for box, region in enumerate(regions) if 0 < len(region.boundary) < _FEW][:_FEW]


def edges_to_try(region: ClippedRegion) -> slice:
    """Those whose ends may be good feasible points."""
    return slice(None, None, 1 + len(region.boundary) // 4)


def favourites(boxes: Indices, values: Floats) -> Indices:
    """Of some points, the one in each box that has the least of these values."""
    order = values.argsort()
    return order[np.unique(boxes[order], return_index=True)[1]]


def form_values(value: Floats, gradient: Floats, a: float, dx: Floats, dy: Floats) -> Floats:
    """What a criterion would be after a step from a centre, if it kept its form."""
    values: Floats = value + (a * dx + gradient[0]) * dx + (a * dy + gradient[1]) * dy
    return values
