"""A distance as callers state it: by a name, or by the vertices of a unit ball."""

from collections.abc import Mapping

from exactloc.errors import InputError, LimitError, quoted, unknown, within
from exactloc.exact.reading import rational
from exactloc.geometry.kernel.primitives import (
    Vertex,
    as_list,
    as_point,
    point_text,
    sides,
    turn,
)
from exactloc.geometry.kernel.rings import Ring, convex_hull
from exactloc.model.distances.distance import Distance
from exactloc.model.distances.euclidean import EUCLIDEAN
from exactloc.model.distances.gauge import ORIGIN, Gauge
from exactloc.model.distances.squared import SQUARED

MAX_BALL_VERTICES = 1_000

BALLS = {
    "rectilinear": ((-1, 0), (0, -1), (1, 0), (0, 1)),
    "chebyshev": ((-1, -1), (1, -1), (1, 1), (-1, 1)),
}
_ROUND = {"squared": SQUARED, "euclidean": EUCLIDEAN}
DISTANCES = (*_ROUND, *BALLS)

_OTHER_WORDS = {
    **dict.fromkeys(["euclid", "l2", "plain", "straight", "straightline"], "euclidean"),
    **dict.fromkeys(["manhattan", "taxicab", "cityblock", "l1"], "rectilinear"),
    **dict.fromkeys(["maximum", "max", "linf", "linfinity", "tchebycheff"], "chebyshev"),
}


def distance_for(stated: str | Ring) -> Distance:
    """For what `read_distance` gives."""
    if not isinstance(stated, str):
        return Gauge(stated)
    return Gauge(_read_ball(BALLS[stated]), stated) if stated in BALLS else _ROUND[stated]


def read_distance(value: object) -> str | Ring:
    """One of the names, or the corners of a ball, counterclockwise from the least."""
    if isinstance(value, str):
        if value.lower() in DISTANCES:
            return value.lower()
        if meant := _OTHER_WORDS.get("".join(filter(str.isalnum, value.lower()))):
            raise InputError(f"unknown distance {quoted(value)}; did you mean {meant!r}?")
        raise unknown("distance", value, DISTANCES)
    with within("distance"):
        if isinstance(value, Mapping):
            for key in value.keys() - {"ball"}:
                raise unknown("key", key, ["ball"])
            if "ball" not in value:
                raise InputError("the key 'ball' is missing")
            value = value["ball"]
        return _read_ball(value)


def _read_ball(value: object) -> Ring:
    """Either way round. Vertices that are repeated at once, or are on a side, do no harm."""
    items = as_list(value, "a name, or the vertices of a unit ball")
    too_many = LimitError(f"the ball has more than the limit of {MAX_BALL_VERTICES:,} vertices")
    if len(items) > MAX_BALL_VERTICES + 1:  # the first may be repeated at the end
        raise too_many
    points = []
    for index, item in enumerate(items):
        with within(f"vertex {index + 1} of the ball"):
            points.append(as_point(item, rational))
    hull, ring = convex_hull(points), [p for p, q in sides(points) if p != q]
    if len(hull) > MAX_BALL_VERTICES:
        raise too_many
    if len(hull) < 3:
        raise InputError("the ball has no area; give at least three vertices, not all on one line")
    outline = _convex_outline(ring, hull)
    for p, q in sides(outline):
        if turn(p, q, ORIGIN) <= 0:
            where = "outside" if turn(p, q, ORIGIN) else "on the line of"
            raise InputError(
                f"the ball must hold (0, 0) strictly inside, but that is {where} its side from "
                f"{point_text(p)} to {point_text(q)}"
            )
    return outline


def _convex_outline(ring: list[Vertex], hull: Ring) -> Ring:
    """The hull, if the ring goes once round it and nowhere else."""
    corners = []
    for (before, point), (_, after) in sides(list(sides(ring))):
        if turn(before, point, after) or (before < point) != (point < after):
            corners.append(point)
    for point in corners:
        if point not in hull:
            raise InputError(f"the ball is not convex: it is dented at {point_text(point)}")
    start = corners.index(hull[0])
    if (*corners[start:], *corners[:start]) not in (hull, (hull[0], *hull[:0:-1])):
        raise InputError(
            "the ball is not convex: its sides cross; list its vertices in turn, once round"
        )
    return hull
