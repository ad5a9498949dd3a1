"""Step 1: closed convex pieces that hold the weak Pareto set, each within one cell.

A point is left out only if some feasible direction lowers every criterion. That needs no
convexity. (At its own centroid, a criterion with A < 0 falls in every direction.)
Whatever is dominated is dominated by an efficient point, and so from a piece.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, groupby, pairwise
from typing import TypeAlias

from exactloc.exact.surd import ZERO
from exactloc.geometry.kernel.affine import Affine
from exactloc.geometry.kernel.form import gradient_cross
from exactloc.geometry.kernel.primitives import Line, Point, Vertex, along, midpoint, sides, turn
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
    return [*inner, *skeleton.pieces()]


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
            if (start := max(p, window[0])) <= (end := min(q, window[1])):
                yield (start, end) if start < end else (start,)
    elif window and contains(rings, window[0]):
        yield window


class _Skeleton:
    """The cells' edges and corners. One is dropped if any cell beside it offers a way down."""

    def __init__(self) -> None:
        self._spans: dict[Line, list[tuple[Vertex, Vertex, Forms | None]]] = {}
        """Parts of edges, with None for those that are dropped."""
        self._points: dict[Vertex, Forms | None] = {}

    def add_cell(self, rings: Polygon, forms: Forms) -> None:
        crosses = [gradient_cross(f, g) for f, g in combinations(forms, 2)]
        for index, ring in enumerate(rings):
            others = [*rings[:index], *rings[index + 1 :]]
            for (before, p), (_, q) in sides(list(sides(ring))):
                normal, last = _outward(p, q), _outward(before, p)
                ways_in = [[last, normal]] if turn(before, p, q) > 0 else [[last], [normal]]
                self._add_point(p, forms, [] if locate(others, p) is Where.ON else ways_in)
                self._add_side(p, q, forms, crosses, others)

    def _add_side(
        self, p: Vertex, q: Vertex, forms: Forms, crosses: list[Affine], others: list[Ring]
    ) -> None:
        """Between turning points and crossings with L, the gradients keep their order in angle."""
        steps = {form.along(p, q).turning_point() for form in forms}
        for start, end in ((cross.at(p), cross.at(q)) for cross in crosses):
            steps.add(start / (start - end) if start != end else None)
        stops = [along(p, q, t) for t in sorted(t for t in steps if t and 0 < t < 1)]
        normal, spans = [_outward(p, q)], self._spans.setdefault(Line.through(p, q), [])
        for stop in stops:
            self._add_point(stop, forms, [] if locate(others, stop) is Where.ON else [normal])
        for ends in pairwise([p, *stops, q]):
            is_beaten = _all_fall(forms, midpoint(*ends), normal)
            spans.append((min(ends), max(ends), None if is_beaten else forms))

    def _add_point(self, point: Vertex, forms: Forms, ways_in: list[list[Vertex]]) -> None:
        """Where another ring touches, the way into the cell is narrower, so none is tried."""
        if any(_all_fall(forms, point, normals) for normals in ways_in):
            self._points[point] = None
        self._points.setdefault(point, forms)

    def leave_out(self, shape: Convex) -> None:
        """Drop the outline of a piece that is kept already."""
        self._points.update(dict.fromkeys(shape))
        for p, q in edges_of(shape):
            self._spans.get(Line.through(p, q), []).append((min(p, q), max(p, q), None))

    def pieces(self) -> Iterator[Piece]:
        for spans in self._spans.values():
            stops = sorted({end for span in spans for end in span[:2]})
            place = {stop: index for index, stop in enumerate(stops)}
            kept: list[Forms | None] = [None] * len(stops)
            for p, q, forms in sorted(spans, key=lambda span: span[2] is None):
                kept[place[p] : place[q]] = [forms] * (place[q] - place[p])
            start = 0
            for forms, run in groupby(kept):
                end = start + len(list(run))
                if forms:
                    yield Piece((stops[start], stops[end]), forms)
                    self._points.update(dict.fromkeys(stops[start : end + 1]))
                start = end
        yield from (Piece((point,), forms) for point, forms in self._points.items() if forms)


def _outward(p: Vertex, q: Vertex) -> Vertex:
    return Point(q.y - p.y, p.x - q.x)


def _all_fall(forms: Forms, point: Vertex, normals: list[Vertex]) -> bool:
    """Whether the gradients and the outward normals all lie in one open half plane."""
    vectors = [*(form.gradient(point) for form in forms), *normals]
    return any(
        all((x * v - y * u, x * u + y * v) > (ZERO, ZERO) for u, v in vectors) for x, y in vectors
    )
