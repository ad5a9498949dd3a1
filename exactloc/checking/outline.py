"""A set by its sides: whether it meets a small polygon, and how far it is from a point."""

from collections.abc import Iterator
from functools import cached_property
from itertools import chain
from typing import TYPE_CHECKING

from gmpy2 import mpq

from exactloc.exact.surd import Number, floor, sqrt
from exactloc.geometry.conic.curves import Arc, CurvedArea
from exactloc.geometry.kernel.primitives import Box, Location, rounded_down, squared_distance
from exactloc.geometry.kernel.rings import Ring, contains, edges
from exactloc.geometry.parts.kinds import AnyPart, Area, Part, Segment, corners_of
from exactloc.geometry.sets.pointset import PointSet, parts_of, plain_parts, samples, set_of
from exactloc.present.measuring.members import is_in
from exactloc.present.measuring.nearby import longer_side

if TYPE_CHECKING:
    from exactloc.geometry.approximate.nearest import Nearest

_CURVES_TO_WITHIN = mpq(1, 10**6)
"""As a share of the size of all the curves together."""


class SetBySides:
    """`grain` is how finely irrational points are rounded, to bound sides and to measure."""

    def __init__(self, locations: PointSet, grain: mpq) -> None:
        self._locations = locations
        self._grain = grain
        self._sides = [
            (self._box(side), side, part) for part in parts_of(locations) for side in _sides(part)
        ]
        self._areas: list[Area | CurvedArea] = [*locations.areas, *locations.curved_areas]

    def meets(self, ring: Ring) -> bool:
        """Whether the set has a point in a closed polygon, exactly.

        The sides that come near cut it into pieces, each wholly in the set or wholly out of it.
        """
        if any(area.holds(ring[0]) for area in self._areas):
            return True
        box = Box.around(ring)
        near = [(side, part) for own, side, part in self._sides if own.meets(box)]
        if not near:
            return False
        owners = list({id(part): part for _, part in near}.values())
        corners = (corner for side, _ in near for corner in corners_of(side))
        plain = set_of([Area((ring,)), *(side for side, _ in near if not isinstance(side, Arc))])
        curved = PointSet(arcs=tuple(side for side, _ in near if isinstance(side, Arc)))
        return any(
            box.holds(point) and contains([ring], point) and any(is_in(p, point) for p in owners)
            for point in chain(corners, ring, samples(plain, curved))
        )

    def distance(self, point: Location) -> Number:
        """From a point to the set, which is not empty. Curves are followed in straight steps."""
        at = rounded_down(point, self._grain)
        found = filter(None, (nearest.to(at) for nearest in self._finders))
        return sqrt(min(squared_distance(at, other) for other in found))

    @cached_property
    def _finders(self) -> list["Nearest"]:
        """One for the plain parts, and a coarser one for the curved parts.

        From the centre of a circle, all of it has to be followed, and to the grain that would take
        millions of steps.
        """
        from exactloc.geometry.approximate.nearest import Nearest  # FLINT is slow to import

        locations = self._locations
        finders = [Nearest(plain_parts(locations), self._grain)]
        if boxes := [box for box, side, _ in self._sides if isinstance(side, Arc)]:
            size = longer_side(Box.around(corner for box in boxes for corner in box.corners()))
            curved: list[AnyPart] = [*locations.arcs, *locations.curved_areas]
            finders.append(Nearest(curved, size * _CURVES_TO_WITHIN))
        return finders

    def _box(self, side: Part | Arc) -> Box:
        corners = corners_of(side)
        if isinstance(side, Arc):
            from exactloc.geometry.conic.tracing import monotone  # FLINT is slow to import

            corners = [end for curve in monotone(side.curve) for end in (curve.start, curve.end)]
        xs, ys = ([floor(v / self._grain) for v in axis] for axis in zip(*corners, strict=True))
        return Box(*(self._grain * k for k in (min(xs), min(ys), max(xs) + 1, max(ys) + 1)))


def _sides(part: AnyPart) -> Iterator[Part | Arc]:
    if isinstance(part, CurvedArea):
        yield from map(Arc, chain(*part.rings, part.without_curves))
    elif isinstance(part, Area) and not part.band:
        yield from (Segment(p, q) for p, q in edges(part.rings))
    else:
        yield part
