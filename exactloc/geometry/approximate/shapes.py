"""Parts as the dots, lines and polygons that a picture draws, and what is open about them.

Thumbnails, GeoJSON, figures and the page all draw from here. Coordinates stay exact, since each of
those has its own way to floats.
"""

import math
from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import groupby, pairwise
from typing import NamedTuple, TypeAlias

from gmpy2 import mpq

from exactloc.exact.surd import ZERO, Number, floor, sqrt
from exactloc.geometry.approximate.drawing import polygons_of, polyline_of
from exactloc.geometry.conic.curves import Arc, CurvedArea
from exactloc.geometry.kernel.form import Form
from exactloc.geometry.kernel.primitives import (
    Location,
    Point,
    Vertex,
    midpoint,
    sides,
    squared_distance,
)
from exactloc.geometry.kernel.rings import Polygon, Ring
from exactloc.geometry.parts.kinds import AnyPart, Area, Segment, corners_of

InFloats: TypeAlias = Callable[[Location], Sequence[float]]
"""A picture's way from an exact point to its own x and y."""

_VISIBLY_MORE = 1.001
"""Two drawings of one set differ in length and in area by less than this factor."""


class DrawnLine(NamedTuple):
    """A segment or an arc, in straight steps."""

    points: Sequence[Location]
    has_an_open_end: bool


class Shapes:
    """Some parts, with their curves followed to within about the `grain`.

    Following a curve takes time, so each kind of shape is worked out only when it is asked for.

    >>> a, b, c = (Point(mpq(x), mpq(y)) for x, y in [(0, 0), (4, 0), (0, 3)])
    >>> shapes = Shapes([a, Segment(b, c, closed=(True, False))], grain=mpq(1, 100))
    >>> shapes.dots, shapes.lines[0].points, shapes.open_ends
    ([(0, 0)], [(4, 0), (0, 3)], [(0, 3)])
    """

    def __init__(self, parts: Iterable[AnyPart], grain: mpq) -> None:
        self._grain = grain
        self.dots: list[Location] = []
        self._segments_and_arcs: list[Segment | Arc] = []
        self._areas: list[Area | CurvedArea] = []
        for part in parts:
            if isinstance(part, Point):
                self.dots.append(part)
            elif isinstance(part, Segment | Arc):
                self._segments_and_arcs.append(part)
            else:
                self._areas.append(part)

    @cached_property
    def lines(self) -> list[DrawnLine]:
        return [
            DrawnLine(self._points_along(part), has_an_open_end=not all(part.closed))
            for part in self._segments_and_arcs
        ]

    @cached_property
    def polygons_by_area(self) -> list[tuple[Polygon, ...]]:
        """A band may fall into several polygons, and an area that is very thin may have none."""
        return [polygons_of(area, self._grain) for area in self._areas]

    @property
    def polygons(self) -> list[Polygon]:
        return [polygon for polygons in self.polygons_by_area for polygon in polygons]

    @property
    def open_ends(self) -> list[Location]:
        return [
            end
            for part in self._segments_and_arcs
            for end, is_closed in zip(corners_of(part), part.closed, strict=True)
            if not is_closed
        ]

    def open_sides(self, open_levels: Container[Number] = ()) -> Iterator[Sequence[Location]]:
        """The sides and slits that curved areas lack, and some sides of bands.

        A band's side counts as open where the first criterion has one of `open_levels`.
        """
        for area, polygons in zip(self._areas, self.polygons_by_area, strict=True):
            if isinstance(area, CurvedArea):
                for curve in area.without_curves:
                    yield self._points_along(Arc(curve))
            elif area.band and area.band.criterion == 0:
                rings = [ring for polygon in polygons for ring in polygon]
                for level in (area.band.values.low, area.band.values.high):
                    if level in open_levels:
                        is_near = _near_contour(area.band.form, level, self._grain)
                        yield from _runs_of_sides(rings, is_near)

    def shows_beyond(self, subset: "Shapes", in_floats: InFloats) -> bool:
        """Whether it has visibly more to draw than the subset and its open ends and sides."""

        def dots(shapes: Shapes) -> set[tuple[float, ...]]:
            return {tuple(in_floats(dot)) for dot in shapes.dots}

        def length(shapes: Shapes) -> float:
            return sum(length_of(map(in_floats, line.points)) for line in shapes.lines)

        def area(shapes: Shapes) -> float:
            return sum(
                area_within([list(map(in_floats, ring)) for ring in polygon])
                for polygon in shapes.polygons
            )

        return (
            not dots(self) <= dots(subset)
            or length(self) > _VISIBLY_MORE * length(subset)
            or area(self) > _VISIBLY_MORE * area(subset)
        )

    def _points_along(self, part: Segment | Arc) -> Sequence[Location]:
        if isinstance(part, Arc):
            return polyline_of(part, self._grain)
        return [part.start, part.end]


def length_of(points: Iterable[Sequence[float]]) -> float:
    """Of a line through points that are floats."""
    return sum(math.dist(p, q) for p, q in pairwise(points))


def area_within(rings: Sequence[Sequence[Sequence[float]]]) -> float:
    """Of rings of floats, whose holes run the other way round."""
    x, y = rings[0][0]  # as the origin, so that a small area far from (0, 0) keeps its digits
    steps = (step for ring in rings for step in sides(ring))
    return abs(sum((p[0] - x) * (q[1] - y) - (q[0] - x) * (p[1] - y) for p, q in steps)) / 2


def _near_contour(form: Form, level: Number, grain: mpq) -> Callable[[Vertex], bool]:
    """Whether a point is as near to the contour as `polygons_of` draws a band's side."""
    centre = form.centroid()
    if centre is None:
        slack = 3 * grain * max(abs(form.bx), abs(form.by))
        return lambda point: -slack <= form.at(point) - level <= slack
    radius = floor(sqrt(max((level - form.at(centre)) / form.a, ZERO)) / grain) * grain
    slack = 4 * grain + radius / 50_000
    least, most = max(radius - slack, ZERO) ** 2, (radius + slack) ** 2
    return lambda point: least <= squared_distance(point, centre) <= most


def _runs_of_sides(rings: list[Ring], is_near: Callable[[Vertex], bool]) -> Iterator[list[Vertex]]:
    """Each run of sides that stays near, by its corners."""

    def stays_near(side: tuple[Vertex, Vertex]) -> bool:
        p, q = side
        return is_near(p) and is_near(q) and is_near(midpoint(p, q))

    for ring in rings:
        for is_on_the_contour, run in groupby(sides(ring), stays_near):
            if is_on_the_contour:
                starts, ends = zip(*run, strict=True)
                yield [starts[0], *ends]
