"""A set, from which vertices, edges and faces of an arrangement it holds.

Only its boundary is kept, with each run along one conic joined. So the result depends on the set
alone, and not on the arrangement. Whatever is straight, rational and closed is written plainly.
"""

from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from networkx.utils import UnionFind

from exactloc.exact.algebraic import plain
from exactloc.exact.interval import distinct
from exactloc.exact.surd import between, is_simple
from exactloc.geometry.conic.arrangement import Arrangement
from exactloc.geometry.conic.curves import Arc, Curve, CurvedArea
from exactloc.geometry.conic.tracing import monotone
from exactloc.geometry.kernel.box_index import box_around
from exactloc.geometry.kernel.primitives import Location, Point, as_vertex, sides
from exactloc.geometry.parts.kinds import Area, Part, Segment
from exactloc.geometry.planar.overlay import combine
from exactloc.geometry.sets.canonical import union
from exactloc.geometry.sets.pointset import PointSet


class Held(NamedTuple):
    """Whether the set holds an edge, and the faces on its two sides."""

    left: bool
    on: bool
    right: bool


def assemble(edges: Mapping[Curve, Held], vertices: Mapping[Location, bool]) -> PointSet:
    """The edges run from their lesser ends."""
    changing = {edge: held for edge, held in edges.items() if len(set(held)) > 1}
    boundary = _joined(changing, vertices)
    areas = [CurvedArea(rings) for rings in _outlines(boundary)]
    arcs = [
        Arc(edge, (vertices[edge.start], vertices[edge.end]))
        for edge, held in boundary.items()
        if held == Held(left=False, on=True, right=False)
    ]
    covered = _covered_ends(edges, vertices)
    joints = _ends_of(changing) - _ends_of(boundary)  # which are held just as their edge is
    lone: list[Location] = []
    gaps: list[Location] = []
    for point, is_held in vertices.items():
        if point in joints:
            continue
        is_covered = covered[point] if point in covered else any(a.holds(point) for a in areas)
        if is_held and not is_covered:
            lone.append(point)
        elif is_covered and not is_held:
            gaps.append(point)
    cuts = [edge for edge, held in boundary.items() if not held.on]
    return _written(lone, arcs, [_less(area, cuts, gaps) for area in areas])


def _ends_of(edges: Iterable[Curve]) -> set[Location]:
    return {end for edge in edges for end in edge[:2]}


def _covered_ends(
    edges: Mapping[Curve, Held], vertices: Mapping[Location, bool]
) -> dict[Location, bool]:
    """For each end of an edge, whether it is in the closure of a held face, or is an arc's end."""
    covered: dict[Location, bool] = {}
    for edge, (left, on, right) in edges.items():
        for end in edge[:2]:
            covered[end] = covered.get(end, False) or left or right or (on and vertices[end])
    return covered


def _joined(edges: Mapping[Curve, Held], vertices: Mapping[Location, bool]) -> dict[Curve, Held]:
    """Join two edges through a vertex that has no others, and at which nothing changes."""
    degree = Counter(end for edge in edges for end in edge[:2])
    ending_at: dict[Location, Curve] = {}
    joined: dict[Curve, Held] = {}
    for edge in sorted(edges):
        held, before = edges[edge], ending_at.get(edge.start)
        if (
            before is not None
            and degree[edge.start] == 2
            and joined.get(before) == held
            and vertices[edge.start] == held.on
            and _continues(before, edge)
        ):
            del joined[before]
            edge = edge._replace(start=before.start)
        joined[edge], ending_at[edge.end] = held, edge
    return joined


def _continues(before: Curve, edge: Curve) -> bool:
    """Whether they are on one branch of one conic, and meet where that has no other branch."""
    if (before.conic, before.upper) != (edge.conic, edge.upper):
        return False
    _, by_y = edge.conic.derivatives()
    return edge.conic.is_vertical or bool(by_y.at(edge.start))


def _outlines(boundary: Mapping[Curve, Held]) -> Iterator[tuple[tuple[Curve, ...], ...]]:
    """The rings of each area, with the area on their left. Areas that touch count as one."""
    borders = sorted(edge for edge, held in boundary.items() if held.left != held.right)
    groups = _by_area(borders)
    onward: dict[Location, list[Curve]] = {}
    for edge in borders:
        side = edge if boundary[edge].left else edge.reversed()
        onward.setdefault(side.start, []).append(side)
    rings: dict[Location, list[tuple[Curve, ...]]] = {}
    for start in sorted(onward):
        while onward[start]:
            ring = [onward[start].pop()]
            while ring[-1].end != start:
                ring.append(onward[ring[-1].end].pop())
            rings.setdefault(groups[start], []).append(tuple(ring))
    return map(tuple, rings.values())


def _by_area(borders: list[Curve]) -> "UnionFind[Location]":
    """The ends of the borders, grouped by the area that they bound.

    Borders that share an end go together. To join each hole to its outer ring, draw a vertical line
    through each group. Its crossings, from below, pair off into the two ends of stretches inside.
    """
    groups: UnionFind[Location] = UnionFind()
    for edge in borders:
        groups.union(edge.start, edge.end)
    sloping = [edge for edge in borders if not edge.conic.is_vertical]
    xs = distinct(end.x for edge in borders for end in edge[:2])
    for edge in {groups[edge.start]: edge for edge in sloping}.values():
        x = between(edge.start.x, xs[bisect_right(xs, edge.start.x)])
        column = sorted(
            (e for e in sloping if e.start.x < x < e.end.x), key=lambda e: e.height_at(x)
        )
        for below, above in zip(column[::2], column[1::2], strict=True):
            groups.union(below.start, above.start)
    return groups


def _less(area: CurvedArea, curves: list[Curve], points: list[Location]) -> CurvedArea:
    """The area without those of the curves and points that are in it."""
    outline = {side for ring in area.rings for own in ring for side in (own, own.reversed())}
    box = box_around(end for side in outline for part in monotone(side) for end in part[:2])

    def holds(point: Location) -> bool:
        return box.holds(point) and area.holds(point)

    return area._replace(
        without_curves=tuple(sorted(c for c in curves if c in outline or holds(c.middle()))),
        without_points=tuple(sorted(filter(holds, points))),
    )


def _written(lone: list[Location], arcs: list[Arc], areas: list[CurvedArea]) -> PointSet:
    def point(location: Location) -> Location:
        return Point(plain(location.x), plain(location.y))

    def curve(edge: Curve) -> Curve:
        return edge._replace(start=point(edge.start), end=point(edge.end))

    parts: list[Part] = list(map(point, lone))
    bent_arcs, bent_areas = [], []
    for edge, closed in arcs:
        edge = curve(edge)
        if edge.conic.is_line and all(map(is_simple, (*edge.start, *edge.end))):
            parts.append(Segment(edge.start, edge.end, closed))
        else:
            bent_arcs.append(Arc(edge, closed))
    for rings, cuts, gaps in areas:
        if cuts or gaps or not all(side.conic.is_line for ring in rings for side in ring):
            outline = tuple(tuple(map(curve, ring)) for ring in rings)
            bent_areas.append(CurvedArea(outline, tuple(map(curve, cuts)), tuple(map(point, gaps))))
        else:  # where two different rational lines meet is rational
            corners = [
                tuple(as_vertex(a.end) for a, b in sides(r) if a.conic != b.conic) for r in rings
            ]
            parts += map(Area, combine([corners]))
    return replace(union(parts), arcs=tuple(sorted(bent_arcs)), curved_areas=tuple(bent_areas))


def carved(
    marks: Iterable[Curve | Location],
    holds: Callable[[Location], bool],
    spend: Callable[[int], None],
) -> PointSet:
    """The bounded set on which `holds` is true. The marks must cover its boundary."""
    plane = Arrangement(marks, spend)
    edges = {edge: Held(*map(holds, plane.samples(edge))) for edge in plane.edges}
    return assemble(edges, {point: holds(point) for point in plane.vertices})
