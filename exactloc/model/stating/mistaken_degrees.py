"""A notice for points that seem to be in degrees, where a projection's own units are wanted."""

from collections.abc import Sequence

from exactloc.errors import notice, option
from exactloc.geometry.kernel.primitives import Box, Location, Point, point_text
from exactloc.model.projection import holds_at_some_turn


def notice_if_within(box: Box | None, points: Sequence[Location]) -> None:
    """If all the points, taken as degrees in either order, are in the box.

    On the plane they are within a few hundred units of the origin, which is seldom meant. But it
    is a place like any other, so they are neither refused nor moved.
    """
    if box is None:
        return
    if all(holds_at_some_turn(box, point) for point in points):
        order = "a longitude and a latitude"
    elif all(holds_at_some_turn(box, Point(y, x)) for x, y in points):
        order = "a latitude and a longitude"
    else:
        return
    if option("projection") == "--projection":
        advice = "if it is in degrees, call its columns lon and lat"
    else:
        advice = "problem.projection.from_lonlat((lon, lat)) converts degrees"
    notice(
        f"{point_text(points[0])} looks like {order}, but was taken as x and y in the "
        f"problem's projection; {advice}"
    )
