"""A set as one layer of a thumbnail."""

from collections.abc import Sequence

from gmpy2 import mpq

from exactloc.exact.surd import ONE
from exactloc.geometry.approximate.shapes import Shapes
from exactloc.geometry.approximate.thumbnail import ThumbnailLayer, unit_for
from exactloc.geometry.conic.curves import Arc
from exactloc.geometry.kernel.primitives import Point
from exactloc.geometry.parts.kinds import AnyPart, Segment, corners_of

_MOST_ARCS_FOLLOWED = 300


def layer_of(parts: Sequence[AnyPart], colour: str) -> ThumbnailLayer:
    """Each part is followed to about a hundredth of its size. Very many arcs become chords."""
    if sum(isinstance(part, Arc) for part in parts) > _MOST_ARCS_FOLLOWED:
        parts = [_chord(part) if isinstance(part, Arc) else part for part in parts]
    drawn = [Shapes([part], _grain(part)) for part in parts]
    return ThumbnailLayer(
        stroke=colour,
        fill=colour,
        width=2.5,
        rings=[ring for shapes in drawn for polygon in shapes.polygons for ring in polygon],
        lines=[line.points for shapes in drawn for line in shapes.lines],
        dots=[dot for shapes in drawn for dot in shapes.dots],
        hollow_dots=[end for shapes in drawn for end in shapes.open_ends],
    )


def _chord(arc: Arc) -> Segment:
    return Segment(arc.curve.start, arc.curve.end, arc.closed)


def _grain(part: AnyPart) -> mpq:
    if isinstance(part, Point | Segment):  # which are drawn as they are
        return ONE
    return unit_for(corners_of(part), 2)
