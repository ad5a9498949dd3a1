"""How true to the Earth the plane is: a projection's distortion, and shifts between datums."""

import math
from collections.abc import Iterable, Iterator, Sequence

from gmpy2 import mpq

from exactloc.errors import InputError, notice, option
from exactloc.geometry.kernel.primitives import Point, Vertex
from exactloc.model.projection import (
    LONLAT,
    as_floats,
    crs_of,
    datum_shift_error,
    metres_per_unit,
    transform,
)
from exactloc.user_data.planes.systems import LOCAL

_STEP = 50.0
"""In metres: short beside the Earth, and long beside the rounding of a longitude."""
_MISLEADING_DISTORTION = mpq(2, 100)
_ROUGH_SHIFT, _MISLEADING_SHIFT = 1, 5
"""In metres."""


def distortion(target: str, points: Sequence[Vertex]) -> mpq:
    """The error of scale, in the worst direction, at the extremes and at 2,000 of the points.

    Short steps on the plane are measured as geodesics in WGS 84. PROJ's own scale factors are
    relative to a projection's sphere or meridian, and so call Web Mercator true at the equator.
    """
    import numpy as np
    import pyproj

    by_height = [Point(y, x) for x, y in points]
    extremes = [
        min(points),
        max(points),
        *(Point(x, y) for y, x in (min(by_height), max(by_height))),
    ]
    xs, ys = map(np.array, as_floats([*extremes, *points[:: 1 + len(points) // 2000]]))
    earth = pyproj.Geod(ellps="WGS84")
    step = _STEP / metres_per_unit(target)
    centres = transform(target, LONLAT, xs.tolist(), ys.tolist())
    squares = []
    is_smooth = np.full(len(xs), True)
    for u, v in ((1, 0), (0, 1), (1, 1)):
        ahead, behind = (
            np.array(earth.inv(*centres, *transform(target, LONLAT, xs + u * h, ys + v * h))[2])
            for h in (step, -step)
        )
        squares.append(((ahead + behind) / (2 * _STEP)) ** 2)
        is_smooth &= abs(ahead - behind) < 1e-3 * ahead  # not so where two datum shifts meet
    east, north, diagonal = (square[is_smooth] for square in squares)
    mean = (east + north) / 2
    spread = np.hypot(east - north, diagonal - east - north) / 2
    if not (is_smooth.any() and (mean > spread).all()):
        raise InputError(f"the data lies where the projection {target} breaks down")
    scales = np.concatenate([mean - spread, mean + spread]) ** -0.5  # of the metric's eigenvalues
    return mpq(math.ceil(abs(scales - 1).max() * 10**6), 10**6)


def distortion_cautions(target: str, worst: mpq, *, is_local: bool) -> Iterator[str]:
    method = getattr(crs_of(target).coordinate_operation, "method_name", "")
    if worst > _MISLEADING_DISTORTION or "Pseudo Mercator" in method:
        size = f"{float(worst):.{0 if worst > _MISLEADING_DISTORTION else 2}%}"
        advice = f"to solve in one that fits the data, give {option('crs', LOCAL)}"
        if is_local:
            advice = f"check the data and {option('crs')}"
        yield f"the projection distorts lengths by up to {size}; {advice}"


def shift_cautions(moves: Iterable[tuple[str, str, Vertex]]) -> Iterator[str]:
    """For each source, target and point in the source. A slight error gets only a notice."""
    seen = set()
    for source, target, point in moves:
        error = datum_shift_error(source, target, float(point.x), float(point.y))
        if error <= _ROUGH_SHIFT:
            continue
        names = [
            crs_of(crs).geodetic_crs.datum.name.removesuffix(" ensemble")
            for crs in (source, target)
        ]
        if frozenset(names) not in seen:
            seen.add(frozenset(names))
            size = "hundreds of metres" if math.isinf(error) else f"about {error:g} m"
            message = (
                f"PROJ has only a rough datum shift from {names[0]} to {names[1]} here, "
                f"so places converted between them may be off by {size}"
            )
            if error < _MISLEADING_SHIFT:
                notice(message)
            else:
                yield message
