"""Lines that are straight on the globe, as routes and draped lines are, and not in degrees."""

import math
from collections.abc import Iterator
from functools import cache
from itertools import pairwise
from typing import Any

from gmpy2 import mpq

from exactloc.geometry.kernel.primitives import Point, Vertex
from exactloc.user_data.planes.projecting import BOW, MOST_PIECES
from exactloc.user_data.planes.systems import may_be_degrees

_SHORT = mpq(1, 100)
"""In degrees. A side that spans no more bows by under 0.1 m."""


def on_great_circles(line: tuple[Vertex, ...]) -> Iterator[Vertex]:
    """The line with enough vertices added that sides straight in degrees follow it within `BOW`."""
    yield line[0]
    for p, q in pairwise(line):
        count = min(int(math.sqrt(2 * bow(p, q) / BOW)), MOST_PIECES)  # halving quarters a bow
        if count:
            yield from (Point(mpq(lon), mpq(lat)) for lon, lat in _between(p, q, count))
        yield q


def bow(p: Vertex, q: Vertex) -> float:
    """In metres, how far a side that is straight in degrees is from its great circle."""
    if max(abs(q.x - p.x), abs(q.y - p.y)) <= _SHORT or not may_be_degrees([p, q]):
        return 0
    x, y = float(p.x), float(p.y)
    east, north = math.remainder(float(q.x) - x, 360), float(q.y) - y
    return max(
        float(_earth().inv(lon, lat, x + east * quarter / 4, y + north * quarter / 4)[2])
        for quarter, (lon, lat) in enumerate(_between(p, q, 3), 1)
    )


def _between(p: Vertex, q: Vertex, count: int) -> list[tuple[float, float]]:
    """So many points, evenly spaced, whose longitudes carry on from the first end's."""
    x = float(p.x)
    points = _earth().npts(x, float(p.y), float(q.x), float(q.y), count)
    return [(x + math.remainder(lon - x, 360), lat) for lon, lat in points]


@cache
def _earth() -> Any:
    import pyproj

    return pyproj.Geod(ellps="WGS84")
