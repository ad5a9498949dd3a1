"""The boxes that the search ends with, as exact patches."""

from collections.abc import Iterator
from typing import NamedTuple

from exactloc.boxes.arrays import Flags, Indices
from exactloc.boxes.budget import Budget
from exactloc.boxes.clipped_region import INTERIOR, ClippedRegion
from exactloc.cells.patch import Contest, Patch
from exactloc.geometry.kernel.affine import Affine
from exactloc.geometry.kernel.primitives import Box, Line, sides
from exactloc.geometry.kernel.rings import Ring, clipped
from exactloc.geometry.planar.convex import clip
from exactloc.geometry.planar.overlay import combine
from exactloc.progress import track
from exactloc.pruning.finishing.exact_cuts import small_patches
from exactloc.pruning.finishing.straightening import straight_parts
from exactloc.pruning.proved.frame import Frame
from exactloc.pruning.proved.level import Level


class Leaf(NamedTuple):
    patch: Patch
    box: Box
    needs_cuts: bool
    """Whether cutting it along a few bisectors first is likely to be quicker."""


def leaves_of(
    frame: Frame, level: Level, boxes: Indices, needs_cuts: Flags, overlapping: bool
) -> Iterator[Leaf]:
    """A box is left out if only its margin reaches the region."""
    for row in track(boxes.tolist(), "exact sums"):
        box = frame.box(level.squares.square(row), margin=overlapping)
        if rings := _rings_in(box, level.regions[row]):
            settled = tuple(own.exact_settled(row) for own in level.contests)
            contests = [
                c for q, own in enumerate(level.contests) for c in own.exact_contests(row, q)
            ]
            seams = _seams(box, level.regions[row], contests)
            yield Leaf(Patch(rings, settled, contests, seams), box, bool(needs_cuts[row]))


def _seams(box: Box, region: ClippedRegion, contests: list[Contest]) -> frozenset[Line]:
    """The box's sides, less those on which ∂Ω or a ray may run."""
    seams = {Line.through(*side) for side in sides(box.corners())}
    seams -= {Line.through(p, q) for p, q in region.boundary if p.x == q.x or p.y == q.y}
    sites = [p.point for places, _ in contests for p in places if p.distance.has_rays]
    return frozenset(line for line in seams if all(map(line.side, sites)))


def _rings_in(box: Box, region: ClippedRegion) -> list[Ring]:
    if region is INTERIOR:
        return [box.corners()]
    if len(region.boundary) == 1:
        ring = clip(box.corners(), [Affine.right_of(*region.boundary[0])])
        return [ring] if len(ring) > 2 else []
    return [ring for polygon in combine([clipped(region.rings, box)]) for ring in polygon]


def patches_of(leaves: list[Leaf], budget: Budget) -> Iterator[Patch]:
    """Straight ones. It empties the list as it goes, to give the memory back."""
    leaves.reverse()
    for _ in track(range(len(leaves)), "exact boxes"):
        patch, box, needs_cuts = leaves.pop()
        for part, window in straight_parts(patch, box.corners(), budget):
            if needs_cuts or budget.least_depth:
                yield from small_patches(part, window, budget)
            else:
                yield part
