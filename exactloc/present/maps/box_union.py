"""The union of many boxes, in floats. It is only ever drawn."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import shapely
from gmpy2 import mpq

from exactloc.boxes.arrays import Floats
from exactloc.geometry.kernel.primitives import Box, Point, Vertex
from exactloc.geometry.kernel.rings import Polygon, Ring
from exactloc.geometry.sets.region import Region
from exactloc.present.measuring.nearby import Sketch, longer_side

_MARGIN = 1e-15
"""As a share of the region's size. It is more than rounding loses, and gives a point an inside."""
_MOST_BOXES = 10_000
_COARSE_GRID = 2048
"""More boxes than the most are widened to a grid, with so many steps across them all."""


def united(rows: Floats) -> Any:
    """The MultiPolygon of boxes that have an inside, each a row (left, bottom, right, top).

    The union is taken of the coordinates' ranks, so it is exact, however large or close they are.
    """
    values, ranks = np.unique(rows, return_inverse=True)
    union = shapely.union_all(shapely.box(*ranks.reshape(rows.shape).T))
    polygons = shapely.multipolygons(shapely.get_parts(shapely.simplify(union, 0)))
    return shapely.transform(
        shapely.orient_polygons(polygons), lambda corners: values[corners.round().astype(int)]
    )


class BoxDrawer:
    """Draws boxes on a region."""

    def __init__(self, region: Region) -> None:
        self._bounds = region.bounds
        self._size = longer_side(region.bounds)
        self.sketch = Sketch(region.bounds)
        sketched = (
            [list(map(self.sketch, ring)) for ring in polygon] for polygon in region.polygons
        )
        polygons = [shapely.Polygon(outer, holes) for outer, *holes in sketched]
        self._region = shapely.make_valid(shapely.MultiPolygon(polygons))

    def union(self, boxes: Sequence[Box]) -> Any:
        """On the plane of `sketch`."""
        corners = [[*self.sketch(Point(*box[:2])), *self.sketch(Point(*box[2:]))] for box in boxes]
        rows = np.array(corners) + _MARGIN * np.array([-1, -1, 1, 1])
        return united(_coarsened(rows) if len(rows) > _MOST_BOXES else rows)

    def within_the_region(self, union: Any) -> list[Polygon]:
        """A sliver of the region may leave a line or a point, which becomes a flat ring."""
        polygons: list[Polygon] = []
        for part in _single_parts(shapely.orient_polygons(union & self._region)):
            rings = shapely.get_rings(part) if isinstance(part, shapely.Polygon) else [part]
            polygons.append(tuple(map(self._ring, rings)))
        return polygons

    def _ring(self, line: Any) -> Ring:
        corners = [self._exact(x, y) for x, y in shapely.get_coordinates(line).tolist()]
        return tuple(corners[:-1] if line.is_closed else corners + corners[-2:0:-1])

    def _exact(self, x: float, y: float) -> Vertex:
        left, bottom, _, _ = self._bounds
        return Point(left + self._size * mpq(x), bottom + self._size * mpq(y))


def _coarsened(rows: Floats) -> Floats:
    lows, highs = rows[:, :2], rows[:, 2:]
    step = max((highs.max(axis=0) - lows.min(axis=0)).max() / _COARSE_GRID, _MARGIN)
    coarse: Floats = np.hstack([np.floor(lows / step), np.ceil(highs / step)]) * step
    return np.unique(coarse, axis=0)


def _single_parts(shape: Any) -> Iterator[Any]:
    for part in shapely.get_parts(shapely.get_parts(shape)):
        if not part.is_empty:
            yield part
