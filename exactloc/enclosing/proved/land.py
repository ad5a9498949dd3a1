"""The region's part of a box, in rationals: an outline round it, and points that are in it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from gmpy2 import mpq

from exactloc.boxes.clipped_region import INTERIOR, ClippedRegion, region_in
from exactloc.exact.surd import ONE, ZERO
from exactloc.geometry.kernel.affine import Affine
from exactloc.geometry.kernel.primitives import (
    Box,
    Point,
    Vertex,
    nearest_on_segment,
    squared_distance,
    turn,
)
from exactloc.geometry.kernel.rings import contains, convex_hull
from exactloc.geometry.planar.convex import Convex, clip

OUTLINE_VERTICES = 5
_MOST_FOR_A_HULL = 24
_MOST_EDGES_TRIED = 6


class Shore(NamedTuple):
    """For a box that the boundary enters."""

    box: Box
    region: ClippedRegion
    outline: Convex
    """It holds the closure of the land inside the box, and has just so many vertices, some
    repeated. Land that only touches the box's side is in a neighbour's outline."""

    def local_outline(self) -> list[tuple[mpq, mpq]]:
        left, bottom, right, _ = self.box
        half = (right - left) / 2
        return [((x - left) / half - 1, (y - bottom) / half - 1) for x, y in self.outline]

    def point_near(self, mix: Sequence[mpq]) -> Vertex:
        """A point of the region, at or near this blend of the outline's vertices."""
        mix = mix if any(mix) else [ONE] * len(mix)
        total = sum(mix, ZERO)
        point = Point(
            *(
                sum((share * value for share, value in zip(mix, axis, strict=True)), ZERO) / total
                for axis in zip(*self.outline, strict=True)
            )
        )
        edges = self.region.boundary
        if len(edges) == 1:  # then the outline is the region's part itself
            return point
        left, bottom, right, top = self.box
        # On the box's own sides, the clipped rings say nothing.
        if left < point.x < right and bottom < point.y < top and contains(self.region.rings, point):
            return point
        some_edges = edges[:: 1 + len(edges) // _MOST_EDGES_TRIED]
        feet = (nearest_on_segment(point, p, q) for p, q in some_edges)
        return min(feet, key=lambda foot: squared_distance(point, foot))


def land_in(box: Box, around: ClippedRegion) -> Shore | ClippedRegion | None:
    """INTERIOR, a shore, or None if the inside of the box is outside the region.

    In that last case a point of the region on the box's side is in a neighbouring box too.
    """
    if len(around.boundary) == 1:  # most shores are so, and many of their parts miss the edge
        turns = [turn(*around.boundary[0], corner) for corner in box.corners()]
        if min(turns) >= 0:
            return INTERIOR
        if max(turns) <= 0:
            return None

    region = region_in(box, around.rings)
    if region is None or region is INTERIOR:
        return region
    if len(region.boundary) == 1:
        outline = clip(box.corners(), [Affine.right_of(*region.boundary[0])])
    else:
        vertices = [vertex for ring in region.rings for vertex in ring]
        outline = convex_hull(vertices) if len(vertices) <= _MOST_FOR_A_HULL else ()
        if not 0 < len(outline) <= OUTLINE_VERTICES:
            outline = Box.around(vertices).corners()
    return Shore(box, region, outline + outline[-1:] * (OUTLINE_VERTICES - len(outline)))
