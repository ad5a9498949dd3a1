"""The polygons of a layer that have names, on the plane, to say which one a place is in."""

from collections import Counter
from contextlib import suppress

from exactloc.errors import InputError
from exactloc.geometry.kernel.primitives import Box
from exactloc.geometry.kernel.rings import Ring, signed_area
from exactloc.model.land_use import NamedArea
from exactloc.user_data.layer import Layer
from exactloc.user_data.planes.plane import moved_lines
from exactloc.user_data.planes.projecting import polygon_without_jumps
from exactloc.user_data.planes.systems import is_geographic

MAX_NAMED = 10_000


def named_areas(layer: Layer, target: str | None) -> tuple[NamedArea, ...]:
    """One that the plane cannot hold is too far off to matter."""
    areas, uses = [], Counter[str]()
    for name, polygons in layer.named if len(layer.named) <= MAX_NAMED else ():
        uses[name] += 1
        told_apart = name if uses[name] == 1 else f"{name} ({uses[name]})"
        with suppress(InputError):
            rings = [ring for polygon in polygons for ring in _placed(polygon, layer, target)]
            if rings:
                box = Box.around(vertex for ring in rings for vertex in ring)
                areas.append(NamedArea(told_apart, tuple(rings), box))
    return tuple(areas)


def _placed(polygon: list[Ring], layer: Layer, target: str | None) -> list[Ring]:
    """Each ring has the inside on its left."""
    polygon = [ring for ring in polygon if len(ring) > 2]
    if is_geographic(layer):
        polygon = polygon_without_jumps(polygon)
    closed = moved_lines([(*ring, ring[0]) for ring in polygon], layer, target)
    rings = []
    for index, (*ring, _) in enumerate(closed):
        is_outer = index == 0
        rings.append(tuple(ring if (signed_area(ring) > 0) == is_outer else reversed(ring)))
    return rings
