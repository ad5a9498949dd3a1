"""The part of the region in a box, exactly."""

from collections.abc import Sequence
from typing import NamedTuple

from exactloc.geometry.kernel.primitives import Box, Vertex
from exactloc.geometry.kernel.rings import Ring, clipped, edges, signed_area


class ClippedRegion(NamedTuple):
    """For a box that the boundary enters: rings whose winding number is the region's there."""

    rings: Sequence[Ring]
    boundary: list[tuple[Vertex, Vertex]]
    """The edges that are parts of ∂Ω, and not of the box's sides. The region is on their left."""


INTERIOR = ClippedRegion((), [])
"""A box that is feasible all over."""


def region_in(box: Box, rings: Sequence[Ring]) -> ClippedRegion | None:
    """None if the box's interior is outside. The rings must come from a strictly larger box."""
    left, bottom, right, top = box
    rings = clipped(rings, box)
    boundary = [
        (p, q)
        for p, q in edges(rings)
        if p != q
        and not (p.x == q.x and p.x in (left, right))
        and not (p.y == q.y and p.y in (bottom, top))
    ]
    if boundary:
        return ClippedRegion(rings, boundary)
    return INTERIOR if sum(map(signed_area, rings)) else None
