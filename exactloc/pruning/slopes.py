"""The first-order test: does one feasible direction lower every criterion all over a box?

If so, no point in the box is even weakly efficient, whether or not anything is convex.
"""

import math
from collections.abc import Iterator, Sequence

from gmpy2 import mpq

from exactloc.geometry.primitives import Vertex, sides
from exactloc.pruning.frame import ROUNDING, UNDERFLOW

Slopes = tuple[float, float, float, float]

_MOST_EDGES = 6


def all_fall(slopes: Sequence[Slopes], boundary: Sequence[tuple[Vertex, Vertex]]) -> bool:
    """Each of `slopes` is (gx, gy, rx, ry), for gradients within g ± r."""
    if any(abs(gx) <= rx and abs(gy) <= ry for gx, gy, rx, ry in slopes):
        return False
    for dx, dy in _directions(slopes, boundary):
        x, y = float(dx), float(dy)
        if all(_falls(gradients, x, y) for gradients in slopes) and all(
            (q.x - p.x) * dy >= (q.y - p.y) * dx for p, q in boundary
        ):
            return True
    return False


def _falls(slopes: Slopes, x: float, y: float) -> bool:
    gx, gy, rx, ry = slopes
    rounding = 16 * ROUNDING * (abs(gx) + abs(gy) + rx + ry) + UNDERFLOW
    return gx * x + gy * y + rx * abs(x) + ry * abs(y) + rounding < 0


def _directions(
    slopes: Sequence[Slopes], boundary: Sequence[tuple[Vertex, Vertex]]
) -> Iterator[tuple[mpq, mpq]]:
    """Guesses, no longer than 1 either way: amid the widest gap between the gradients, and along
    the boundary. A bad guess costs time only."""
    angles = sorted(
        math.atan2(gy + j * ry, gx + i * rx)
        for gx, gy, rx, ry in slopes
        for i in (-1, 1)
        for j in (-1, 1)
    )
    gap, start = max(((after - before) % math.tau, before) for before, after in sides(angles))
    if gap > math.pi:
        yield mpq(math.cos(start + gap / 2)), mpq(math.sin(start + gap / 2))
        for p, q in boundary if len(boundary) <= _MOST_EDGES else ():
            length = max(abs(q.x - p.x), abs(q.y - p.y))
            for way in (length, -length):
                yield (q.x - p.x) / way, (q.y - p.y) / way
