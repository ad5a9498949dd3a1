"""Sets of locations as the floats that a map draws."""

import math
from collections.abc import Callable, Container, Iterator
from dataclasses import dataclass, field
from itertools import groupby, pairwise
from typing import NamedTuple

from gmpy2 import mpq

from exactloc.exact.surd import ZERO, Number, floor, sqrt
from exactloc.geometry.approximate.drawing import curves_of, polygons_of
from exactloc.geometry.conic.curves import Arc, CurvedArea
from exactloc.geometry.kernel.form import Form
from exactloc.geometry.kernel.primitives import Location, Vertex, midpoint, sides, squared_distance
from exactloc.geometry.kernel.rings import Ring
from exactloc.geometry.parts.kinds import Area, Segment, corners_of
from exactloc.geometry.sets.pointset import PointSet
from exactloc.present.figure.canvas import Spot


class Patch(NamedTuple):
    rings: list[list[Spot]]
    area: float
    breadth: float
    """Twice its area over its perimeter, which for a strip is its width."""


@dataclass
class Shapes:
    """All that is drawn in one colour. Curves are followed to within about the `grain`."""

    at: Callable[[Location], Spot]
    grain: mpq
    patches: list[Patch] = field(default_factory=list)
    lines: list[list[Spot]] = field(default_factory=list)
    dots: list[Spot] = field(default_factory=list)
    open_ends: list[Spot] = field(default_factory=list)
    open_sides: list[list[Spot]] = field(default_factory=list)
    half_open: list[list[Spot]] = field(default_factory=list)
    """The lines that have an open end."""

    def add(self, locations: PointSet, open_levels: Container[Number] = ()) -> "Shapes":
        """A band's side is marked as open where the first criterion has one of `open_levels`."""
        areas: list[Area | CurvedArea] = [*locations.areas, *locations.curved_areas]
        for area in areas:
            rings = [ring for polygon in polygons_of(area, self.grain) for ring in polygon]
            if rings:
                self.patches.append(_patch([list(map(self.at, ring)) for ring in rings]))
            if isinstance(area, CurvedArea):
                self.open_sides += (self._line(Arc(curve)) for curve in area.without_curves)
            elif (band := area.band) and band.criterion == 0:
                for level in (level for level in band.values[:2] if level in open_levels):
                    runs = _sides_on(rings, _near_contour(band.form, level, self.grain))
                    self.open_sides += (list(map(self.at, run)) for run in runs)
        strokes: list[Segment | Arc] = [*locations.segments, *locations.arcs]
        for part in strokes:
            self.lines.append(line := self._line(part))
            if not all(part.closed):
                ends = zip((line[0], line[-1]), part.closed, strict=True)
                self.open_ends += (end for end, is_closed in ends if not is_closed)
                self.half_open.append(line)
        self.dots += map(self.at, locations.points)
        return self

    def shows_beyond(self, subset: "Shapes") -> bool:
        """Whether it has more to draw than the subset's open ends and sides."""
        sizes = zip(self._sizes(), subset._sizes(), strict=True)
        has_more_dots = not set(self.dots) <= set(subset.dots)
        return has_more_dots or any(whole > part * (1 + 1e-4) for whole, part in sizes)

    def _sizes(self) -> tuple[float, float]:
        length = sum(math.dist(p, q) for line in self.lines for p, q in pairwise(line))
        return length, sum(patch.area for patch in self.patches)

    def _line(self, part: Segment | Arc) -> list[Spot]:
        points = curves_of(part, self.grain)[0][0] if isinstance(part, Arc) else corners_of(part)
        return list(map(self.at, points))


def _patch(rings: list[list[Spot]]) -> Patch:
    (x, y), steps = rings[0][0], [step for ring in rings for step in sides(ring)]
    twice_area = sum((p[0] - x) * (q[1] - y) - (q[0] - x) * (p[1] - y) for p, q in steps)
    perimeter = sum(math.dist(p, q) for p, q in steps)
    return Patch(rings, abs(twice_area) / 2, abs(twice_area) / (perimeter or 1))


def _near_contour(form: Form, level: Number, grain: mpq) -> Callable[[Vertex], bool]:
    """Whether a point is as near to the contour as `polygons_of` draws a band's side."""
    if (centre := form.centroid()) is None:
        slack = 3 * grain * max(abs(form.bx), abs(form.by))
        return lambda point: -slack <= form.at(point) - level <= slack
    radius = floor(sqrt(max((level - form.at(centre)) / form.a, ZERO)) / grain) * grain
    slack = 4 * grain + radius / 50_000
    least, most = max(radius - slack, ZERO) ** 2, (radius + slack) ** 2
    return lambda point: least <= squared_distance(point, centre) <= most


def _sides_on(rings: list[Ring], is_near: Callable[[Vertex], bool]) -> Iterator[list[Vertex]]:
    """The runs of sides that stay near."""
    for ring in rings:
        for is_on, run in groupby(sides(ring), lambda s: all(map(is_near, (*s, midpoint(*s))))):
            if is_on:
                steps = list(run)
                yield [steps[0][0], *(end for _, end in steps)]
