"""Step 1: closed convex pieces that hold the weak Pareto set, each within one cell.

A point is left out only if some feasible direction lowers every criterion, so that it is beaten.
That needs no convexity. Inside a cell, there is such a direction unless 0 is in the hull of the
gradients. (At its own centroid a criterion with A < 0 has no gradient, but falls in every
direction.) On an edge or at a corner, the direction must also lead into a cell.

Nothing is lost by judging against the pieces alone. Whatever is dominated is dominated by an
efficient point, and every efficient point is in a piece.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, groupby, pairwise
from typing import TypeAlias

from exactloc.geometry.kernel.affine import Affine
from exactloc.geometry.kernel.box_index import BoxIndex
from exactloc.geometry.kernel.form import gradient_cross
from exactloc.geometry.kernel.primitives import (
    Box,
    Line,
    Point,
    Vertex,
    along,
    midpoint,
    sides,
    turn,
)
from exactloc.geometry.kernel.rings import (
    Polygon,
    Ring,
    Where,
    chords,
    contains,
    convex_hull,
    cut_all,
    locate,
)
from exactloc.geometry.planar.convex import Convex, convex_parts, edges_of, walls_of
from exactloc.geometry.planar.overlay import combine
from exactloc.progress import track
from exactloc.solvers.any_criteria.casters import Forms, Piece, inner_casters

MergedCell: TypeAlias = tuple[Polygon, Forms]
"""A polygon, and the criteria's forms on it. It may span many cells that have those forms."""


def merged_cells(cells: Iterable[MergedCell]) -> list[MergedCell]:
    """Most bisectors, and all sides of boxes, part cells with the same forms."""
    rings_with: dict[Forms, list[Ring]] = {}
    for rings, forms in cells:
        rings_with.setdefault(forms, []).extend(rings)
    return [(polygon, forms) for forms, rings in rings_with.items() for polygon in combine([rings])]


def first_order_pieces(cells: Sequence[MergedCell]) -> list[Piece]:
    inner = [
        Piece(shape, forms)
        for rings, forms in track(cells, "cells")
        for shape in _inside(rings, forms)
    ]
    skeleton = _Skeleton()
    for rings, forms in track(cells, "edges"):
        skeleton.add_cell(rings, forms)
    for piece in inner:
        skeleton.leave_out(piece.shape)
    by_place = BoxIndex(Box.around(piece.shape) for piece in inner)

    def is_in_an_inner_piece(shape: Convex) -> bool:
        near = (inner[index].shape for index in by_place.meeting(Box.around(shape)))
        return any(all(contains([own], end) for end in shape) for own in near)

    return [
        *inner,
        *(piece for piece in skeleton.pieces() if not is_in_an_inner_piece(piece.shape)),
    ]


def _inside(rings: Polygon, forms: Forms) -> Iterator[Convex]:
    """The cell within the hull of the points where 0 is in the hull of the gradients."""
    balanced = inner_casters(Piece(convex_hull(rings[0]), forms))
    window = convex_hull(corner for caster in balanced for corner in caster.shape)
    if len(window) > 2:
        within: Sequence[Ring] = rings
        for wall in walls_of(window):
            within = cut_all(within, wall)
        yield from (part for polygon in combine([within]) for part in convex_parts(polygon))
    elif len(window) == 2:
        for p, q in chords(rings, Line.through(*window)):
            start, end = max(p, window[0]), min(q, window[1])
            if start < end:
                yield (start, end)
            elif start == end:
                yield (start,)
    elif window and contains(rings, window[0]):
        yield window


class _Skeleton:
    """The cells' edges and corners. One is dropped if any cell beside it offers a way down."""

    def __init__(self) -> None:
        self._spans: dict[Line, list[tuple[Vertex, Vertex, Forms]]] = defaultdict(list)
        """Parts of edges, each from its lesser end, on which one cell offers no way down."""
        self._dropped_spans: dict[Line, list[tuple[Vertex, Vertex]]] = defaultdict(list)
        self._points: dict[Vertex, Forms] = {}
        self._dropped_points: set[Vertex] = set()

    def add_cell(self, rings: Polygon, forms: Forms) -> None:
        crosses = [gradient_cross(f, g) for f, g in combinations(forms, 2)]
        for index, ring in enumerate(rings):
            others = [*rings[:index], *rings[index + 1 :]]
            for (before, p), (_, q) in sides(list(sides(ring))):
                # From a convex corner a step must stay behind both sides; from another, either.
                normal, last = _outward(p, q), _outward(before, p)
                ways_in = [[last, normal]] if turn(before, p, q) > 0 else [[last], [normal]]
                self._add_point(p, forms, ways_in, others)
                self._add_side(p, q, forms, crosses, others)

    def _add_side(
        self, p: Vertex, q: Vertex, forms: Forms, crosses: list[Affine], others: list[Ring]
    ) -> None:
        """Between turning points and crossings with L, the gradients keep their order in angle."""
        steps = {form.along(p, q).turning_point() for form in forms}
        for start, end in ((cross.at(p), cross.at(q)) for cross in crosses):
            if start != end:
                steps.add(start / (start - end))
        stops = [along(p, q, t) for t in sorted(t for t in steps if t and 0 < t < 1)]
        normals, line = [_outward(p, q)], Line.through(p, q)
        for stop in stops:
            self._add_point(stop, forms, [normals], others)
        for ends in pairwise([p, *stops, q]):
            if _all_fall(forms, midpoint(*ends), normals):
                self._dropped_spans[line].append((min(ends), max(ends)))
            else:
                self._spans[line].append((min(ends), max(ends), forms))

    def _add_point(
        self, point: Vertex, forms: Forms, ways_in: list[list[Vertex]], others: list[Ring]
    ) -> None:
        """Each way into the cell is given by the outward normals that a step must go against.

        Where another of the cell's rings touches, the way in is narrower, so none is tried.
        """
        self._points.setdefault(point, forms)
        has_a_way_down = any(_all_fall(forms, point, normals) for normals in ways_in)
        if has_a_way_down and locate(others, point) is not Where.ON:
            self._dropped_points.add(point)

    def leave_out(self, shape: Convex) -> None:
        """Drop the outline of a piece that is kept already."""
        self._dropped_points.update(shape)
        for p, q in edges_of(shape):
            self._dropped_spans[Line.through(p, q)].append((min(p, q), max(p, q)))

    def pieces(self) -> Iterator[Piece]:
        """The longest segments that are left, and then the points that are on none of them."""
        on_a_segment: set[Vertex] = set()
        for line in self._spans:
            for stops, forms in self._runs_on(line):
                yield Piece((stops[0], stops[-1]), forms)
                on_a_segment.update(stops)
        for point, forms in self._points.items():
            if point not in self._dropped_points and point not in on_a_segment:
                yield Piece((point,), forms)

    def _runs_on(self, line: Line) -> Iterator[tuple[list[Vertex], Forms]]:
        """Each stretch that has one set of forms and is not dropped, with the stops along it."""
        spans, dropped = self._spans[line], self._dropped_spans[line]
        ends = [*dropped, *((p, q) for p, q, _ in spans)]
        stops = sorted({end for pair in ends for end in pair})
        place = {stop: index for index, stop in enumerate(stops)}
        forms_after: dict[int, Forms] = {}
        for p, q, forms in spans:
            forms_after.update(dict.fromkeys(range(place[p], place[q]), forms))
        for p, q in dropped:
            for index in range(place[p], place[q]):
                forms_after.pop(index, None)
        for kept, run in groupby(range(len(stops)), key=forms_after.get):
            if kept is not None:
                indices = list(run)
                yield stops[indices[0] : indices[-1] + 2], kept


def _outward(p: Vertex, q: Vertex) -> Vertex:
    return Point(q.y - p.y, p.x - q.x)


def _all_fall(forms: Forms, point: Vertex, normals: list[Vertex]) -> bool:
    """Whether the gradients and the outward normals all lie in one open half-plane.

    They do just if one of them comes first: each of the others is less than half a turn to its
    left, or points the same way. A step away from that half-plane is then a way down.
    """
    vectors = [*(form.gradient(point) for form in forms), *normals]
    return any(all(_follows(vector, first) for vector in vectors) for first in vectors)


def _follows(vector: Vertex, first: Vertex) -> bool:
    (u, v), (x, y) = vector, first
    cross = x * v - y * u
    return cross > 0 or (cross == 0 and x * u + y * v > 0)
