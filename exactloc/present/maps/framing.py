"""What a map shows, so that a remote island does not shrink the mainland to a speck."""

from collections.abc import Iterable, Sequence
from heapq import nsmallest
from typing import NamedTuple

from gmpy2 import mpq

from exactloc.exact.surd import ZERO
from exactloc.geometry.kernel.box_index import box_around
from exactloc.geometry.kernel.primitives import Box, Location, Vertex, midpoint, squared_distance
from exactloc.model.problem import Problem
from exactloc.present.maps.scene import Scene
from exactloc.present.maps.sites import mapped_groups
from exactloc.present.measuring.nearby import longer_side

_NEAR = mpq(1, 5)
"""A gap that a group of islands reaches across, as a share of the group's size."""
_WORTH_CROPPING = mpq(4, 3)
_SITES_REACH = 3
"""A site more than so many times the mainland's size away would shrink it to a dot."""
_FEW = 10


class Framing(NamedTuple):
    """Boxes, with no margins."""

    mainland: Box
    """The largest part, with the islands and sites near it; or, of scattered parcels, them all."""
    outposts: tuple[Box, ...]
    """The groups of remote parts that hold some of the answer."""
    view: Box
    """All of those."""
    land: Box
    """Every part, forbidden or not."""


def main_view(scene: Scene) -> Box:
    """The mainland and the whole answer, with no margin. Other remote parts are left out."""
    return frame(scene).view


def frame(scene: Scene, marked: Iterable[Location] = ()) -> Framing:
    """Points that are `marked` are kept in view too, unless they are far from all the land."""
    problem = scene.problem
    marked = list(marked)
    outlines = [*(polygon[0] for polygon in problem.region.polygons), *problem.ground]
    parts = list(map(Box.around, outlines))
    land = _joined(parts)
    largest = max(parts, key=lambda box: (box.right - box.left) * (box.top - box.bottom))
    mainland, remote = _gathered(largest, parts)
    sites = [place.point for group in mapped_groups(problem) for place in group.dots]
    is_most = longer_side(land) <= _WORTH_CROPPING * longer_side(mainland)
    if is_most or not _is_home_to_most(mainland, sites):
        mainland, remote = land, []

    nearby = _surroundings(problem, mainland)
    mainland = _with_points_offshore(mainland, remote, [*sites, *nearby, *marked])
    outposts = _outposts(mainland, remote, [*_corners(scene), *marked]) if remote else []
    reach = land.grown(_SITES_REACH * longer_side(land))
    strays = (box_around([p]) for p in marked if reach.holds(p) and not mainland.holds(p))
    return Framing(mainland, tuple(outposts), _joined([mainland, *outposts, *strays]), land)


def _is_home_to_most(mainland: Box, sites: Sequence[Vertex]) -> bool:
    """The largest of some scattered parcels is no mainland: the sites are elsewhere."""
    shore = mainland.grown(_NEAR * longer_side(mainland))
    return 2 * sum(map(shore.holds, sites)) >= len(sites)


def _surroundings(problem: Problem, mainland: Box) -> list[Vertex]:
    """The few nearest existing facilities, and a point of each group's few nearest shapes.

    A layer of either may cover far more than the region, and so may one river. So only those count
    that are within the mainland's size of it.
    """
    middle = midpoint(*mainland.corners()[::2])
    points = nsmallest(_FEW, problem.existing, key=lambda at: squared_distance(at, middle))
    for group in mapped_groups(problem):
        shapes = nsmallest(_FEW, group.shapes, key=lambda shape: shape.box.squared_gap(middle))
        points += (shape.nearest_to(middle) for shape in shapes)
    return list(filter(mainland.grown(longer_side(mainland)).holds, points))


def _with_points_offshore(mainland: Box, remote: Sequence[Box], points: Iterable[Location]) -> Box:
    """Grown to hold the points that are within reach, unless they are by a remote part."""
    reach = mainland.grown(_SITES_REACH * longer_side(mainland))
    shores = [part.grown(_NEAR * longer_side(mainland)) for part in remote]
    offshore = [
        point
        for point in points
        if not mainland.holds(point) and reach.holds(point)
        if not any(shore.holds(point) for shore in shores)
    ]
    return _joined([mainland, box_around(offshore)]) if offshore else mainland


def _outposts(mainland: Box, remote: Sequence[Box], points: Iterable[Location]) -> list[Box]:
    """The groups of remote parts that hold any of the points."""
    outposts: list[Box] = []
    for point in points:
        if any(box.holds(point) for box in (mainland, *outposts)):
            continue
        if homes := [part for part in remote if part.holds(point)]:
            group, remote = _gathered(_joined(homes), remote, longer_side(mainland) / 20)
            outposts.append(group)
    return outposts


def _corners(scene: Scene) -> Iterable[Location]:
    sets = [scene.pareto, scene.weak_pareto, scene.suitable]
    sets += (optimum.where for optimum in scene.optima)
    return (corner for shown in filter(None, sets) for corner in shown.corners())


def _gathered(group: Box, parts: Sequence[Box], least: mpq = ZERO) -> tuple[Box, list[Box]]:
    """The box grown from island to island, and the parts that it does not reach.

    A large island counts as near from farther off than a rock does. A gap of `least` is near.
    """
    while True:
        near: list[Box] = []
        far: list[Box] = []
        reach = group.grown(max(least, _NEAR * longer_side(group)))
        for part in parts:
            if reach.meets(part.grown(longer_side(part))):
                near.append(part)
            else:
                far.append(part)
        if not near:
            return group, far
        group = _joined([group, *near])
        parts = far


def _joined(boxes: Iterable[Box]) -> Box:
    lefts, bottoms, rights, tops = zip(*boxes, strict=True)
    return Box(min(lefts), min(bottoms), max(rights), max(tops))
