"""The centre of area of a feature's polygons, which stands for it as a site."""

from collections.abc import Sequence

from gmpy2 import mpq

from exactloc.exact.display import magnitude
from exactloc.exact.surd import ZERO, floor
from exactloc.geometry.kernel.primitives import Box, Point, Vertex, sides
from exactloc.geometry.kernel.rings import Ring, signed_area
from exactloc.user_data.outlines import checked_region

DIGITS = 12
"""Centroids are rounded, since sums over thousands of unlike denominators would be enormous."""

_SHORT_DENOMINATOR = 1000
_MOST_SCREENED = 10_000
"""Vertices. On a comb GEOS takes the square of their number, and hears no Ctrl-C meanwhile."""


def centroid(polygons: list[list[Ring]], *, may_wrap: bool, repair: bool) -> Vertex:
    """With `may_wrap`, parts on both sides of the antimeridian are first brought together."""
    if may_wrap and _straddles(polygons):
        polygons = [
            [tuple(Point(x + 360 if x < 0 else x, y) for x, y in ring) for ring in polygon]
            for polygon in polygons
        ]
    rings = _oriented(polygons) if _is_sound(polygons) else checked_region(polygons, repair).rings
    twice_area = x_moment = y_moment = ZERO
    for ring in rings:
        for (x, y), (u, v) in sides(ring):
            cross = x * v - u * y
            twice_area += cross
            x_moment += (x + u) * cross
            y_moment += (y + v) * cross
    left, bottom, right, top = Box.around(vertex for ring in rings for vertex in ring)
    step = mpq(10) ** (magnitude(max(right - left, top - bottom)) - DIGITS)
    return Point(*(_rounded(moment / (3 * twice_area), step) for moment in (x_moment, y_moment)))


def _rounded(value: mpq, step: mpq) -> mpq:
    if int(value.denominator) <= _SHORT_DENOMINATOR:
        return value
    return step * floor(value / step + mpq(1, 2))


def _straddles(polygons: Sequence[Sequence[Ring]]) -> bool:
    corners = [vertex for polygon in polygons for vertex in polygon[0]]
    left, bottom, right, top = Box.around(corners or [Point(ZERO, ZERO)])
    return -180 <= left < -170 and 170 < right <= 180 and -90 < bottom < top < 90


def _is_sound(polygons: Sequence[Sequence[Ring]]) -> bool:
    """A quick screen. What it does not pass is checked exactly, which is far slower."""
    import shapely

    if sum(len(ring) for polygon in polygons for ring in polygon) > _MOST_SCREENED:
        return False
    if not all(len(ring) > 2 and signed_area(ring) for polygon in polygons for ring in polygon):
        return False
    try:
        floats = [[[(float(x), float(y)) for x, y in ring] for ring in p] for p in polygons]
    except OverflowError:
        return False
    return bool(shapely.MultiPolygon([(outer, holes) for outer, *holes in floats]).is_valid)


def _oriented(polygons: Sequence[Sequence[Ring]]) -> list[Ring]:
    """Outer rings counterclockwise, and holes clockwise."""
    return [
        ring if (signed_area(ring) > 0) == (index == 0) else ring[::-1]
        for polygon in polygons
        for index, ring in enumerate(polygon)
    ]
