"""Facilities that are open already. A site's distance is *capped* by that to the nearest of
them."""

from collections.abc import Iterator, Sequence
from functools import cached_property

from exactloc.errors import LimitError
from exactloc.exact.surd import ONE, Number
from exactloc.geometry.kernel.primitives import Box, Vertex
from exactloc.geometry.sets.shape import Shape
from exactloc.model.distances.distance import Distance

MAX_PAIRS = 500_000_000
_MOST_WITHOUT_FLOATS = 2_000
_PAIRS_AT_ONCE = 2**18
_SLACK = 1e-12
"""Far more than the error of a rounded distance, in a box whose longer side is 1."""


class Caps:
    """They are the same for every group, and are found when first wanted."""

    def __init__(
        self, sites: Sequence[Vertex | Shape], existing: Sequence[Vertex], distance: Distance
    ) -> None:
        self._sites, self._distance = sites, distance
        self._existing = list(dict.fromkeys(existing))
        if len(sites) * len(self._existing) * distance.sectors > MAX_PAIRS:
            raise LimitError(
                f"{len(sites):,} sites times {len(existing):,} existing facilities are past the "
                f"limit of {MAX_PAIRS // distance.sectors:,}"
            )

    @cached_property
    def of_sites(self) -> list[Number]:
        """Before any scale."""
        return [
            min(self._distance.to_site(site, self._existing[index]) for index in near)
            for site, near in zip(self._sites, self._nearest_few(), strict=True)
        ]

    def _nearest_few(self) -> Iterator[Sequence[int]]:
        """For each site. Floats rule out the facilities that are plainly not the nearest."""
        every = range(len(self._existing))
        if len(self._sites) * len(every) <= _MOST_WITHOUT_FLOATS:
            yield from (every for _ in self._sites)
            return

        from exactloc.exact.reals import DOUBLES  # numpy is slow to import

        boxes = [own.box if isinstance(own, Shape) else Box(*own, *own) for own in self._sites]
        left, bottom, right, top = Box.around(
            [*self._existing, *(corner for box in boxes for corner in box.corners()[::2])]
        )
        size = max(right - left, top - bottom) or ONE
        x, y = DOUBLES.array(
            [((x - left) / size, (y - bottom) / size) for x, y in self._existing]
        ).T
        step = max(1, _PAIRS_AT_ONCE // len(every))
        for start in range(0, len(boxes), step):
            rows = [
                ((a - left) / size, (b - bottom) / size, (c - a + d - b) / size)
                for a, b, c, d in boxes[start : start + step]
            ]
            across, up, extent = DOUBLES.array(rows).T[:, :, None]
            lengths = self._distance.in_reals(x - across, y - up, DOUBLES)
            is_near = lengths <= lengths.min(axis=1, keepdims=True) + 2 * extent + _SLACK
            yield from (row.nonzero()[0].tolist() for row in is_near)
