"""Features as the lines and polygons that they draw."""

from collections.abc import Sequence
from itertools import islice, pairwise

from exactloc.errors import LimitError, within
from exactloc.geometry.kernel.primitives import Vertex
from exactloc.user_data.gis.features import LINES, POINTS
from exactloc.user_data.gis.great_circles import bow, on_great_circles
from exactloc.user_data.gis.shapes import Found, count_vertices, lines_of, positions_of
from exactloc.user_data.layer import Layer

_MISLEADING_BOW = 5
"""In metres."""


def lines_of_each(found: Sequence[Found], limit: int) -> list[list[tuple[Vertex, ...]]]:
    """A point is a line of one vertex. The polygons' vertices count towards the limit too."""
    count = count_vertices(shape for _, shapes in found for shape in shapes)
    _check_vertex_count(count, limit)
    of_each = []
    for feature, shapes in found:
        with within(feature.place):
            points = positions_of(shape for shape in shapes if shape.kind in POINTS)
            lines = list(lines_of(shape for shape in shapes if shape.kind in LINES))
        own: list[tuple[Vertex, ...]] = [(point,) for point in points]
        for line in lines:
            vertices = on_great_circles(line) if feature.has_great_circles else line
            own.append(tuple(islice(vertices, limit + 1)))
            count += len(own[-1]) - len(line)
            _check_vertex_count(count, limit)
        of_each.append(own)
    return of_each


def _check_vertex_count(count: int, limit: int) -> None:
    if count > limit:
        raise LimitError(f"it has more than the limit of {limit:,} vertices")


def caution_about_long_sides(layer: Layer, lines: Sequence[tuple[Vertex, ...]]) -> None:
    """Lines that are not tessellated mostly come from a GIS, which has them straight in degrees."""
    worst = max((bow(p, q) for line in lines for p, q in pairwise(line)), default=0)
    if worst > _MISLEADING_BOW:
        layer.caution(
            f"a long line was taken as straight in degrees, which is up to {worst:,.0f} m from its "
            "great circle; to follow that, give the line <tessellate>1</tessellate>"
        )
