"""Bring onto the plane only as much of a layer's lines as is near a box.

The rest may be on the other side of the world, where the projection means nothing.
"""

import math
from collections.abc import Iterator

from gmpy2 import mpq

from exactloc.geometry.kernel.primitives import Box, Point
from exactloc.geometry.sets.buffers import Polyline, pieces_in
from exactloc.model.projection import as_floats, transform
from exactloc.user_data.layer import Layer
from exactloc.user_data.planes.plane import must_move
from exactloc.user_data.planes.projecting import (
    counts_from_greenwich,
    in_wgs84,
    project_line,
    project_points,
    without_jumps,
)
from exactloc.user_data.planes.systems import is_geographic

_SAMPLES = 32


def lines_near(layer: Layer, box: Box, target: str | None) -> list[Polyline]:
    """Its points, lines and polygons' rings. All that lies in the box is among them."""
    if layer.crs and is_geographic(layer) and not counts_from_greenwich(layer.crs):
        layer = in_wgs84(layer)
    rings = [(*ring, ring[0]) for polygon in layer.polygons for ring in polygon if ring]
    lines = [*layer.lines, *rings]
    if not (layer.crs and target and must_move(layer, target)):
        return lines
    if is_geographic(layer):
        lines = list(map(without_jumps, lines))
        windows = list(_windows_in_degrees(box, target, layer.crs))
    else:
        images = _samples(box, target, layer.crs)
        windows = [_with_a_margin(images)] if images else []
    near = [piece for window in windows for line in lines for piece in pieces_in(window, line)]
    points = project_points([line[0] for line in near if len(line) == 1], layer.crs, target)
    longer = (project_line(line, layer.crs, target) for line in near if len(line) > 1)
    return [*((point,) for point in points), *longer]


def _samples(box: Box, plane: str, system: str) -> list[tuple[float, float]]:
    """A grid of points all over a box of the plane, in another system."""
    left, bottom, right, top = box
    shares = [mpq(i, _SAMPLES) for i in range(_SAMPLES + 1)]
    grid = [
        Point(left + s * (right - left), bottom + t * (top - bottom))
        for s in shares
        for t in shares
    ]
    images = zip(*transform(plane, system, *as_floats(grid), strict=False), strict=True)
    return [(x, y) for x, y in images if math.isfinite(x + y)]


def _with_a_margin(samples: list[tuple[float, float]]) -> Box:
    """The margin is four times the samples' spacing, for what bulges out between them."""
    box = Box.around(Point(mpq(x), mpq(y)) for x, y in samples)
    return box.grown(4 * max(box.right - box.left, box.top - box.bottom) / _SAMPLES)


def _windows_in_degrees(box: Box, plane: str, system: str) -> Iterator[Box]:
    """The box in degrees, at each turn that a longitude may be written at.

    Round a pole the samples span most longitudes, so that the margin takes in the pole itself.
    """
    if samples := _samples(box, plane, system):
        middle = samples[len(samples) // 2][0]
        turned = [((x - middle + 180) % 360 - 180 + middle, y) for x, y in samples]
        left, bottom, right, top = _with_a_margin(turned)
        yield from (Box(left + turn, bottom, right + turn, top) for turn in (-360, 0, 360))
