"""Where on a panel a name can go. Lengths are in points.

A name goes beside its dot only if no other dot is near the name. Otherwise it stands off, and has
a line to its dot.
"""

import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely
from matplotlib.transforms import Affine2D

from exactloc.present.figure.canvas import AxesPoint

_WAYS = [(1, 1), (-1, 1), (1, -1), (-1, -1), (1, 0), (-1, 0), (0, 1), (0, -1)]
_DOT, _MARK = 4, 8
"""The radii that a name keeps out of."""
_LINES = (9, 18, 30, 45)
"""The lengths that are tried."""
_CLEAR = 5
"""A name with no line is at least this far from any other dot."""
_SUBURB = 12
_COST_OF_A_POINT, _COST_OF_THE_ANSWER = 0.12, 4
"""Of each point of a line's length, and of covering the answer. To cover a dot costs 1."""


class Position(NamedTuple):
    way: tuple[int, int]
    """East and up from the dot. Each is 1, 0 or -1."""
    offset: tuple[float, float]
    """Of the name's nearest corner, or the middle of its nearest side."""
    has_a_line: bool


class _Option(NamedTuple):
    position: Position
    box: Any
    line: Any
    """From the rim of the dot."""


class Room:
    """See `Names` for the arguments."""

    def __init__(
        self,
        axes: Any,
        marks: Sequence[AxesPoint],
        dots: Sequence[AxesPoint],
        lines: Sequence[Sequence[AxesPoint]],
    ) -> None:
        locator = axes.get_axes_locator()  # which an inset has
        axes.apply_aspect(locator(axes, None) if locator else None)
        to_points = Affine2D().scale(72 / axes.figure.dpi)
        self._on_paper = (axes.transData + to_points).transform
        self._panel = shapely.box(*to_points.transform_bbox(axes.bbox).extents)
        self.area: float = self._panel.area
        self._marks = shapely.STRtree(self._points(marks))
        self._dots = shapely.STRtree(self._points([*marks, *dots]))
        drawn = [shapely.LineString(self._on_paper([*line, line[-1]])) for line in lines]
        self._answer = shapely.STRtree(drawn)
        written = (to_points.transform_bbox(text.get_window_extent()) for text in axes.texts)
        self._taken = [shapely.box(*box.extents) for box in written]

    def _points(self, spots: Sequence[AxesPoint]) -> Any:
        """Those that would be drawn as one count as one."""
        on_paper = self._on_paper(np.reshape(spots, (-1, 2)))
        return shapely.points(np.unique(on_paper.round(), axis=0))

    def is_a_suburb(self, at: AxesPoint, cities: Sequence[AxesPoint]) -> bool:
        """Its name would only crowd the city's."""
        return bool(shapely.dwithin(self._points(cities), self._points([at]), _SUBURB).any())

    def take(self, at: AxesPoint, width: float, height: float) -> Position | None:
        """The free position that covers least."""
        dot = shapely.Point(self._on_paper(at))
        is_marked = len(self._marks.query(dot, "dwithin", _DOT)) > 0
        options = _options(dot, _MARK + 1 if is_marked else _DOT, width, height)
        free = [option for option in options if self._is_free(option, dot)]
        if not free:
            return None
        best = min(free, key=self._cost)
        self._taken += [best.box, best.line]
        return best.position

    def _is_free(self, option: _Option, dot: Any) -> bool:
        position, box, line = option
        if not self._panel.contains(box) or len(self._marks.query(box, "dwithin", _MARK)):
            return False
        if (
            shapely.dwithin(self._taken, box, 2).any()
            or shapely.intersects(self._taken, line).any()
        ):
            return False
        if position.has_a_line:
            return not self._has_others(self._marks, line, dot)
        return not self._has_others(self._dots, box, dot)

    @staticmethod
    def _has_others(points: Any, near: Any, own: Any) -> bool:
        found = points.geometries[points.query(near, "dwithin", _CLEAR)]
        return not shapely.dwithin(found, own, _DOT).all()

    def _cost(self, option: _Option) -> float:
        cost: float = _COST_OF_A_POINT * option.line.length
        cost += len(self._dots.query(option.box, "dwithin", 2))
        if len(self._answer.query(option.box, "dwithin", 2)):
            cost += _COST_OF_THE_ANSWER
        return cost


def _options(dot: Any, radius: float, width: float, height: float) -> Iterator[_Option]:
    for length in (0, *_LINES):
        for east, up in _WAYS:
            way = np.array([east, up]) / math.hypot(east, up)
            offset = (radius + length) * way
            rim, (x, y) = dot.coords[0] + radius * way, dot.coords[0] + offset
            left, bottom = x - width * (1 - east) / 2, y - height * (1 - up) / 2
            yield _Option(
                Position((east, up), (offset[0], offset[1]), has_a_line=length > 0),
                shapely.box(left, bottom, left + width, bottom + height),
                shapely.LineString([rim, (x, y)]),
            )
