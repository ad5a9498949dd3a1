"""The first-order rule: does one feasible direction lower every criterion all over a box?

If so, no point in the box is even weakly efficient, whether or not anything is convex. The
gradients are within `slopes` ± `doubts`, and both are indexed by criterion, axis and box.
"""

from collections.abc import Sequence

import numpy as np

from exactloc.boxes.arrays import Flags, Floats
from exactloc.boxes.clipped_region import ClippedRegion
from exactloc.geometry.kernel.primitives import Vertex
from exactloc.pruning import guesses
from exactloc.pruning.proved import allowances


def all_fall(slopes: Floats, doubts: Floats, regions: Sequence[ClippedRegion]) -> Flags:
    ways = guesses.ways_down(slopes, doubts)
    falling = fall_along(slopes, doubts, ways)
    boxes, feasible_ways = [], []
    for box in np.flatnonzero(falling).tolist():
        if boundary := regions[box].boundary:
            falling[box] = False
            for way in guesses.ways_beside(boundary, ways[:, box]):
                if _stays_inside(boundary, way):
                    boxes.append(box)
                    feasible_ways.append((float(way.x), float(way.y)))
    if boxes:
        falls = fall_along(slopes[..., boxes], doubts[..., boxes], np.array(feasible_ways).T)
        falling[np.array(boxes)[falls]] = True
    return falling


def fall_along(slopes: Floats, doubts: Floats, ways: Floats) -> Flags:
    """Whether each criterion's worst slope is below 0, along each box's way or any that rounds to
    it. A way that has a coordinate above 1 in size is refused."""
    worst = (slopes * ways + doubts * np.abs(ways)).sum(axis=1)
    allowance = allowances.for_slope((np.abs(slopes) + doubts).sum(axis=1))
    falls: Flags = (worst + allowance < 0).all(axis=0) & (np.abs(ways) <= 1).all(axis=0)
    return falls


def _stays_inside(boundary: Sequence[tuple[Vertex, Vertex]], way: Vertex) -> bool:
    """The region is on the left of each edge, and the way leads to the right of none."""
    return all((q.x - p.x) * way.y >= (q.y - p.y) * way.x for p, q in boundary)
