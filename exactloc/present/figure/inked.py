"""What a map draws in one colour, in the floats of its axes."""

from collections.abc import Callable, Container, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from exactloc.exact.surd import Number
from exactloc.geometry.approximate.shapes import Shapes, area_within, length_of
from exactloc.geometry.kernel.primitives import Location
from exactloc.geometry.kernel.rings import Polygon
from exactloc.present.figure.canvas import AxesPoint


class FilledArea(NamedTuple):
    rings: list[list[AxesPoint]]
    breadth: float
    """Twice its area over its perimeter, which for a strip is its width."""


@dataclass
class Inked:
    """Shapes are added to it one set at a time. `at` gives a point's place on the axes."""

    at: Callable[[Location], AxesPoint]
    areas: list[FilledArea] = field(default_factory=list)
    lines: list[list[AxesPoint]] = field(default_factory=list)
    dots: list[AxesPoint] = field(default_factory=list)
    open_ends: list[AxesPoint] = field(default_factory=list)
    open_sides: list[list[AxesPoint]] = field(default_factory=list)
    half_open: list[list[AxesPoint]] = field(default_factory=list)
    """The lines that have an open end."""
    boxes: list[FilledArea] = field(default_factory=list)

    def add(self, shapes: Shapes, open_levels: Container[Number] = ()) -> None:
        """See `Shapes.open_sides` for `open_levels`."""
        for polygons in shapes.polygons_by_area:
            rings = [self._placed(ring) for polygon in polygons for ring in polygon]
            if rings:
                self.areas.append(FilledArea(rings, _breadth(rings)))
        for line in shapes.lines:
            points = self._placed(line.points)
            self.lines.append(points)
            if line.has_an_open_end:
                self.half_open.append(points)
        self.dots += self._placed(shapes.dots)
        self.open_ends += self._placed(shapes.open_ends)
        self.open_sides += map(self._placed, shapes.open_sides(open_levels))

    def add_boxes(self, polygons: Iterable[Polygon]) -> None:
        for polygon in polygons:
            rings = list(map(self._placed, polygon))
            self.boxes.append(FilledArea(rings, _breadth(rings)))

    def _placed(self, points: Iterable[Location]) -> list[AxesPoint]:
        return list(map(self.at, points))


def _breadth(rings: list[list[AxesPoint]]) -> float:
    perimeter = sum(length_of([*ring, ring[0]]) for ring in rings)
    return 2 * area_within(rings) / perimeter if perimeter else 0
