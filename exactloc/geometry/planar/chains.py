"""Split long rings into edges that meet others, and chains of edges that meet nothing.

On a real coast nearly every edge touches only its two neighbours. A run of such edges has one face
on its left and one on its right, so a planar map can treat it as a single edge.
"""

import sys
from collections.abc import Iterator, Sequence
from itertools import groupby, islice, pairwise
from typing import TypeAlias

from exactloc.geometry.kernel.primitives import Vertex, sides, turn
from exactloc.geometry.kernel.rings import Ring

Chain: TypeAlias = Sequence[Vertex]
Side: TypeAlias = tuple[Vertex, Vertex]

FEW_VERTICES = 40
"""Up to so many, looking for chains costs more than it saves; ten times as many if shapely has yet
to be imported."""

_BATCH = 64
_MOST_TESTS_AN_EDGE = 30
"""Rings whose edges are near more others than this are a scribble, which has no chains."""


def split_rings(rings: Sequence[Ring]) -> Iterator[tuple[list[Side], list[Chain]]]:
    """For each ring its edges, some singly and the rest in chains, all in the ring's direction.

    Each end of a chain is an end of exactly one single edge, and nothing else touches a chain.
    The least point of whatever a chain is joined to is never on it.
    """
    few = FEW_VERTICES if "shapely" in sys.modules else 10 * FEW_VERTICES
    if sum(map(len, rings)) <= few:
        yield from ((list(sides(ring)), []) for ring in rings)
        return
    is_busy = iter(_meets_another(rings))
    for ring in rings:
        yield _split(ring, list(islice(is_busy, len(ring))))


def _split(ring: Ring, is_busy: list[bool]) -> tuple[list[Side], list[Chain]]:
    """A run of edges that meet nothing is parted at its least point, and each half's two outer
    edges are left single. What is between them is a chain."""
    closed = (*ring, *ring[:1])
    singles: list[Side] = []
    chains: list[Chain] = []
    start = 0
    for busy, run in groupby(is_busy):
        end = start + len(list(run))
        path, start = closed[start : end + 1], end
        if busy:
            singles += pairwise(path)
            continue
        least = path.index(min(path))
        for half in (path[: least + 1], path[least:]):
            if len(half) < 5:  # its chain would have only one edge
                singles += pairwise(half)
            else:
                singles += ((half[0], half[1]), (half[-2], half[-1]))
                chains.append(half[1:-1])
    return singles, chains


def _meets_another(rings: Sequence[Ring]) -> list[bool]:
    """For each edge, whether it may have more in common with the others than its neighbours' ends.

    Rounding to doubles keeps numbers in order, or makes them equal. So edges that meet have
    rounded boxes that meet, and only such pairs need the exact test.
    """
    import numpy as np
    import shapely

    starts = [vertex for ring in rings for vertex in ring]
    onward = _next_edges(rings)
    busy = _doubling_back(starts, onward)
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
        tests += len(ones)
        if tests > _MOST_TESTS_AN_EDGE * len(starts):
            return [True] * len(starts)
        wanted = (ones < others) & (following[ones] != others) & (following[others] != ones)
        for i, j in zip(ones[wanted].tolist(), others[wanted].tolist(), strict=True):
            if busy[i] and busy[j]:
                continue
            if _may_meet(starts[i], starts[onward[i]], starts[j], starts[onward[j]]):
                busy[i] = busy[j] = True
    return busy


def _next_edges(rings: Sequence[Ring]) -> list[int]:
    """With all the rings' edges numbered in turn, the one that follows each round its ring."""
    onward: list[int] = []
    for ring in filter(None, rings):
        first = len(onward)
        onward += (*range(first + 1, first + len(ring)), first)
    return onward


def _doubling_back(starts: list[Vertex], onward: list[int]) -> list[bool]:
    """For each edge, whether it overlaps a neighbour, or one of the two has no length."""
    found = [False] * len(starts)
    for i, j in enumerate(onward):
        p, q, r = starts[i], starts[j], starts[onward[j]]
        if not (p < q < r or r < q < p or turn(p, q, r)):
            found[i] = found[j] = True
    return found


def _may_meet(p: Vertex, q: Vertex, r: Vertex, s: Vertex) -> bool:
    """Whether neither of the segments pq and rs is strictly to one side of the other."""
    return turn(p, q, r) * turn(p, q, s) <= 0 and turn(r, s, p) * turn(r, s, q) <= 0
