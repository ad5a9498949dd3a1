"""The part of the region in a box, exactly."""

from collections.abc import Sequence
from typing import NamedTuple

from exactloc.geometry.primitives import Box, Vertex
from exactloc.geometry.rings import Ring, clipped, edges, signed_area


class Terrain(NamedTuple):
    """For a box that the boundary enters: rings whose winding number is the region's there."""

    rings: Sequence[Ring]
    shore: list[tuple[Vertex, Vertex]]
    """The edges that are parts of ∂Ω, and not of the box's sides. The region is on their left."""


INLAND = Terrain((), [])
"""A box that is feasible all over."""


def terrain_in(box: Box, rings: Sequence[Ring]) -> Terrain | None:
    """None if the box's interior is outside. The rings must come from a strictly larger box."""
    left, bottom, right, top = box
    rings = clipped(rings, box)
    shore = [
        (p, q)
        for p, q in edges(rings)
        if p != q
        and not (p.x == q.x and p.x in (left, right))
        and not (p.y == q.y and p.y in (bottom, top))
    ]
    if shore:
        return Terrain(rings, shore)
    return INLAND if sum(map(signed_area, rings)) else None
