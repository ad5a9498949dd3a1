"""The first-order test: does one feasible direction lower every criterion all over a box?

If so, no point in the box is even weakly efficient, whether or not anything is convex. The
gradients are within g ± r, and both are indexed by criterion, axis and box.
"""

from collections.abc import Sequence

import numpy as np
from gmpy2 import mpq

from exactloc.boxes.arrays import ROUNDING, UNDERFLOW, Flags, Floats
from exactloc.boxes.clipped_region import ClippedRegion

_MOST_EDGES = 6


def all_fall(g: Floats, r: Floats, regions: Sequence[ClippedRegion]) -> Flags:
    """Guess a direction amid the widest gap between the gradients, and near the boundary along it
    too. A bad guess costs time only."""
    corners = (
        np.arctan2(g[:, 1] + j * r[:, 1], g[:, 0] + i * r[:, 0]) for i in (-1, 1) for j in (-1, 1)
    )
    angles = np.sort(np.concatenate(list(corners)), axis=0)
    gaps = np.diff(angles, axis=0, append=angles[:1] + 2 * np.pi)
    heading = np.take_along_axis(angles + gaps / 2, gaps.argmax(axis=0)[None], 0)[0]
    way = np.array([np.cos(heading), np.sin(heading)])
    falling = _fall(g, r, way)
    boxes, ways = [], []
    for box in np.flatnonzero(falling).tolist():
        if boundary := regions[box].boundary:
            guesses = [(mpq(way[0, box]), mpq(way[1, box]))]
            for p, q in boundary if len(boundary) <= _MOST_EDGES else ():
                length = max(abs(q.x - p.x), abs(q.y - p.y))
                guesses += (((q.x - p.x) / each, (q.y - p.y) / each) for each in (length, -length))
            falling[box] = False
            for dx, dy in guesses:
                if all((q.x - p.x) * dy >= (q.y - p.y) * dx for p, q in boundary):
                    boxes.append(box)
                    ways.append((float(dx), float(dy)))
    if boxes:
        falling[np.array(boxes)[_fall(g[..., boxes], r[..., boxes], np.array(ways).T)]] = True
    return falling


def _fall(g: Floats, r: Floats, way: Floats) -> Flags:
    """Neither coordinate of a way is above 1 in size."""
    rounding = 16 * ROUNDING * (np.abs(g) + r).sum(axis=1) + UNDERFLOW
    falls: Flags = ((g * way + r * np.abs(way)).sum(axis=1) + rounding < 0).all(axis=0)
    return falls
