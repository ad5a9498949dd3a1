"""Split long rings into edges that meet others, and chains of edges that meet nothing.

On a real coast nearly every edge touches only its two neighbours. A run of such edges has one face
on its left and one on its right, so a planar map can treat it as a single edge.
"""

import sys
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import TypeAlias

from exactloc.geometry.kernel.primitives import Vertex, sides, turn
from exactloc.geometry.kernel.rings import Ring

Chain: TypeAlias = Sequence[Vertex]
Side: TypeAlias = tuple[Vertex, Vertex]

FEW_VERTICES = 40
"""Up to so many, looking for chains costs more than it saves; ten times as many if shapely has yet
to be imported."""

_BATCH = 64


def split_rings(rings: Sequence[Ring]) -> Iterator[tuple[list[Side], list[Chain]]]:
    """For each ring its edges, some singly and the rest in chains, all in the ring's direction.

    Each end of a chain is an end of exactly one single edge, and nothing else touches a chain.
    The least point of whatever a chain is joined to is never on it.
    """
    if sum(map(len, rings)) <= FEW_VERTICES * (1 if "shapely" in sys.modules else 10):
        yield from ((list(sides(ring)), []) for ring in rings)
        return
    is_busy = iter(_meets_another(rings))
    for ring in rings:
        closed = (*ring, *ring[:1])
        singles: list[Side] = []
        chains: list[Chain] = []
        start = 0
        for busy, run in groupby([next(is_busy) for _ in ring]):
            path = closed[start : (start := start + len(list(run))) + 1]
            least = 0 if busy else path.index(min(path))
            for half in (path[: least + 1], path[least:]):
                if busy or len(half) < 5:
                    singles += pairwise(half)
                else:
                    singles += ((half[0], half[1]), (half[-2], half[-1]))
                    chains.append(half[1:-1])
        yield singles, chains


def _meets_another(rings: Sequence[Ring]) -> list[bool]:
    """For each edge, whether it has more in common with the others than its neighbours' ends.

    Rounding to doubles keeps numbers in order, or makes them equal. So edges that meet have
    rounded boxes that meet, and only such pairs need the exact test.
    """
    import numpy as np
    import shapely

    starts = [vertex for ring in rings for vertex in ring]
    onward, busy = list(range(1, len(starts) + 1)), [False] * len(starts)
    first = 0
    for ring in filter(None, rings):
        onward[first + len(ring) - 1], first = first, first + len(ring)
    for i, j in enumerate(onward):
        p, q, r = starts[i], starts[j], starts[onward[j]]
        if not (p < q < r or r < q < p or turn(p, q, r)):  # it doubles back, or has no length
            busy[i] = busy[j] = True
    try:
        points = np.array([float(value) for vertex in starts for value in vertex]).reshape(-1, 2)
    except OverflowError:
        return [True] * len(starts)
    following = np.array(onward)
    boxes = shapely.linestrings(np.stack([points, points[following]], axis=1))
    tree, tests = shapely.STRtree(boxes), 0
    for offset in range(0, len(boxes), _BATCH):
        ones, others = tree.query(boxes[offset : offset + _BATCH])
        ones += offset
        wanted = (ones < others) & (following[ones] != others) & (following[others] != ones)
        if (tests := tests + len(ones)) > 30 * len(starts):  # a scribble, which has no chains
            return [True] * len(starts)
        for i, j in zip(ones[wanted].tolist(), others[wanted].tolist(), strict=True):
            if not (busy[i] and busy[j]) and _may_meet(
                starts[i], starts[onward[i]], starts[j], starts[onward[j]]
            ):
                busy[i] = busy[j] = True
    return busy


def _may_meet(p: Vertex, q: Vertex, r: Vertex, s: Vertex) -> bool:
    """Whether neither of the segments pq and rs is strictly to one side of the other."""
    return turn(p, q, r) * turn(p, q, s) <= 0 and turn(r, s, p) * turn(r, s, q) <= 0
