"""Which sides of an arrangement's edges are seen to face the same face."""

from collections.abc import Iterable
from typing import NamedTuple

from gmpy2 import mpq
from networkx.utils import UnionFind

from exactloc.geometry.conic.curves import Curve
from exactloc.geometry.kernel.primitives import Location


class Flank(NamedTuple):
    """One side of an edge, which is given by its number."""

    edge: int
    is_left: bool


def flanks_by_face(edges: Iterable[Curve]) -> "UnionFind[Flank]":
    """Flanks that are joined have one face. Others may too: round a vertex at which curves meet,
    their order is not worked out. The edges run from their lesser ends."""
    around: dict[Location, list[tuple[Curve, Flank]]] = {}
    for number, edge in enumerate(edges):  # each with the flank on the left as it leaves
        around.setdefault(edge.start, []).append((edge, Flank(number, is_left=True)))
        around.setdefault(edge.end, []).append((edge, Flank(number, is_left=False)))
    faces: UnionFind[Flank] = UnionFind()
    for leaving in around.values():
        if len(leaving) > 2:
            if not all(edge.conic.is_line for edge, _ in leaving):
                continue
            leaving.sort(key=lambda pair: _angle(*pair))
        flanks = [flank for _, flank in leaving]
        for flank, following in zip(flanks, flanks[1:] + flanks[:1], strict=True):
            faces.union(flank, following._replace(is_left=not following.is_left))
    return faces


def _angle(edge: Curve, flank: Flank) -> tuple[bool, bool, mpq]:
    """It rises counterclockwise, from just past straight down. Those that leave by their lesser
    ends come first, and in each half the vertical one is last."""
    line = edge.conic
    slope = -line.x / line.y if line.y else mpq(0)
    return not flank.is_left, line.is_vertical, slope
