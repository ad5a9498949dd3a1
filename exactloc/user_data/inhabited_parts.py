"""Leave out the parts of a region on which there is no site, such as remote islands.

The parts are those of the region as it is given. A forbidden zone that covers a part's sites, or
cuts a piece off from them, does not make that land remote.
"""

from collections.abc import Iterator, Sequence
from itertools import compress

from gmpy2 import mpq

from exactloc.errors import InputError, notice, option, within
from exactloc.geometry.kernel.box_index import BoxIndex
from exactloc.geometry.kernel.primitives import Box, Vertex, nearest_on_segment, squared_distance
from exactloc.geometry.kernel.rings import edges
from exactloc.user_data.groups import inhabited
from exactloc.user_data.layer import Layer
from exactloc.user_data.planes.extent import held_by, in_system_of

_OFFSHORE = mpq(1, 100)
"""How far out a site may be and still count for the nearest part, as a share of the region's size.
Outlines are simplified, and leave coastal towns in the sea."""


def keep_inhabited_parts(outline: Layer, towns: Sequence[Layer]) -> None:
    """The outline's polygons must be in canonical form, so that each is one part."""
    points: list[Vertex] = []
    for layer in towns:
        placed, has_place = in_system_of(outline, layer)
        points += compress(placed, compress(inhabited(layer), has_place))
    held = list(held_by(outline.polygons, points))
    holding = {part for part, own in enumerate(held) if own}
    ashore = set[int]().union(*held)
    offshore = [point for index, point in enumerate(points) if index not in ashore]
    beside = set(_nearest_parts(outline, offshore, holding)) - holding
    kept = sorted(holding | beside)
    count = len(outline.polygons)
    with within(outline.title):
        if not kept:
            raise InputError(
                f"no part of it holds a site, so {option('inhabited_parts', True)} leaves nothing"
            )
        if len(kept) < count:
            outline.leave_out(f"{count - len(kept):,} of its {count:,} parts, which hold no site")
        if beside:
            notice(f"kept {len(beside):,} of its parts only because a site is just outside")
    outline.polygons = [outline.polygons[part] for part in kept]


def _nearest_parts(outline: Layer, points: Sequence[Vertex], holding: set[int]) -> Iterator[int]:
    """For each point that is near a part that holds none, the parts that are nearest to it."""
    boxes = [Box.around(own[0]) for part, own in enumerate(outline.polygons) if part not in holding]
    left, bottom, right, top = Box.around(outline.vertices())
    reach = _OFFSHORE * max(right - left, top - bottom)
    empty = BoxIndex(boxes)
    points = [point for point in points if empty.meeting(Box.around([point]).grown(reach))]
    if not points:
        return
    shores = [(part, edge) for part, own in enumerate(outline.polygons) for edge in edges(own)]
    index = BoxIndex(Box.around(edge) for _, edge in shores)
    for point in points:
        for radius in (reach / 64, reach / 8, reach):
            near = (shores[i] for i in index.meeting(Box.around([point]).grown(radius)))
            gaps = [
                (squared_distance(point, nearest_on_segment(point, *edge)), part)
                for part, edge in near
            ]
            least = min((gap for gap, _ in gaps), default=None)
            if least is not None and least <= radius * radius:
                yield from (part for gap, part in gaps if gap == least)
                break
