"""The page's coordinates, and the way from them back to the problem's and to degrees."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from gmpy2 import mpq
from numpy.polynomial import chebyshev

from exactloc.exact.display import magnitude
from exactloc.exact.surd import floor
from exactloc.geometry.approximate.shapes import Shapes
from exactloc.geometry.kernel.primitives import Box, Location, Point, Vertex
from exactloc.geometry.kernel.rings import Ring
from exactloc.model.projection import LONLAT, Projection, transform
from exactloc.present.measuring.nearby import longer_side

_PLACES = 7
"""Of the decimals that the page shows, in units of which the region is 1 to 10 across."""
FINEST = 15
"""Of the decimals that points keep. For a tiny answer the page shows up to all but two."""
_FAR = mpq(10**100)
_DEGREE = 14


class Plane:
    """A point p is at (p - origin) / unit. Both are decimals, so the page can undo that exactly."""

    def __init__(self, bounds: Box) -> None:
        self._power = magnitude(longer_side(bounds))
        self.unit = mpq(10) ** self._power
        self._whole = [floor(value / self.unit) for value in bounds[:2]]
        self._origin = [self.unit * whole for whole in self._whole]

    def __call__(self, point: Location) -> list[float]:
        offsets = ((v - origin) / self.unit for v, origin in zip(point, self._origin, strict=True))
        return [round(float(max(min(offset, _FAR), -_FAR)), FINEST) for offset in offsets]

    def exact(self, u: float, v: float) -> Vertex:
        return Point(self._origin[0] + self.unit * mpq(u), self._origin[1] + self.unit * mpq(v))

    def rings(self, rings: Iterable[Ring], places: int = _PLACES) -> list[list[list[float]]]:
        return [[[round(v, places) for v in self(point)] for point in ring] for ring in rings]

    def shapes(self, shapes: Shapes) -> dict[str, Any]:
        return {
            "points": list(map(self, shapes.dots)),
            "lines": [list(map(self, line.points)) for line in shapes.lines],
            "polygons": [self.rings(polygon, FINEST) for polygon in shapes.polygons],
            "openSides": [list(map(self, side)) for side in shapes.open_sides()],
            "openEnds": list(map(self, shapes.open_ends)),
        }

    def box(self, box: Box) -> list[float]:
        return [*self(Point(*box[:2])), *self(Point(*box[2:]))]

    def described(self) -> dict[str, Any]:
        return {
            "origin": list(map(str, self._whole)),
            "power": self._power,
            "places": [_PLACES, FINEST - 2],
        }

    def globe(self, projection: Projection, box: Box) -> dict[str, Any] | None:
        """Chebyshev series for the direction from the Earth's centre, which is smooth even at 180°
        and the poles; and how many decimals of a degree they were seen to get right."""
        corners = np.reshape(self.box(box), (2, 2))
        middle = corners.mean(axis=0)
        half = np.ptp(corners, axis=0).max() / 2

        def directions(steps: Any, reach: float) -> Any:
            u, v = np.meshgrid(*(centre + reach * steps for centre in middle), indexing="ij")
            x, y = (
                float(origin) + float(self.unit) * own.ravel()
                for origin, own in zip(self._origin, (u, v), strict=True)
            )
            lon, lat = np.radians(transform(projection.crs, LONLAT, x, y, strict=False))
            with np.errstate(invalid="ignore"):
                ways = [np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)]
            return np.reshape(ways, (3, *u.shape))

        nodes = chebyshev.chebpts1(_DEGREE + 1)
        probes = np.linspace(-1, 1, 41)
        fit = np.linalg.inv(chebyshev.chebvander(nodes, _DEGREE))
        read = chebyshev.chebvander(probes, _DEGREE)
        for reach in (2 * half, 1.001 * half):
            series = fit @ directions(nodes, reach) @ fit.T
            error = np.degrees(np.abs(read @ series @ read.T - directions(probes, reach)).max())
            if error < 1e-6 or (reach < 2 * half and error < 0.01):
                places = min(5, int(-np.log10(5 * error + 1e-12)))
                return {
                    "middle": middle.tolist(),
                    "reach": reach,
                    "series": series.tolist(),
                    "places": places,
                }
        return None
