"""A small SVG of rings, lines and points, for notebooks.

Points are rounded exactly to a grid, so no coordinate overflows and fine detail drops out.
"""

import html
from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import NamedTuple, TypeAlias

from gmpy2 import mpq

from exactloc.errors import printable
from exactloc.exact.display import decimal_text, magnitude
from exactloc.exact.surd import ONE, Number, floor
from exactloc.geometry.kernel.primitives import Location, Point

_SIDE, _MARGIN, _LINE = 300, 8, 15
"""In pixels."""
_GRIDS = (600, 300, 150, 75)
_LONGEST = 60_000

_GridPoint: TypeAlias = tuple[int, int]


class ThumbnailLayer(NamedTuple):
    """Shapes in one style. What the rings wind round is filled."""

    stroke: str
    fill: str
    width: float
    rings: Sequence[Sequence[Location]] = ()
    lines: Sequence[Sequence[Location]] = ()
    dots: Sequence[Location] = ()
    hollow_dots: Sequence[Location] = ()


class _PlacedLayer(NamedTuple):
    """A layer's shapes on the finest grid."""

    style: ThumbnailLayer
    rings: list[list[_GridPoint]]
    lines: list[list[_GridPoint]]
    dots: list[_GridPoint]
    hollow_dots: list[_GridPoint]


class _FinestGrid:
    """Over the box between two corners, from its top left."""

    def __init__(self, lower_left: Location, upper_right: Location) -> None:
        self._unit = unit_for([lower_left, upper_right], 4)
        self._left, bottom = self._in_units(lower_left)
        right, self._top = self._in_units(upper_right)
        self._size = max(right - self._left, self._top - bottom, 1)
        self.height_in_pixels = (self._top - bottom) * _SIDE // self._size

    def placed(self, layer: ThumbnailLayer) -> _PlacedLayer:
        return _PlacedLayer(
            layer,
            list(map(self._without_repeats, layer.rings)),
            list(map(self._without_repeats, layer.lines)),
            self._without_repeats(layer.dots),
            self._without_repeats(layer.hollow_dots),
        )

    def _without_repeats(self, run: Sequence[Location]) -> list[_GridPoint]:
        return [point for point, _ in groupby(map(self._on_the_grid, run))]

    def _on_the_grid(self, point: Location) -> _GridPoint:
        x, y = self._in_units(point)
        across, down = x - self._left, self._top - y
        return across * _GRIDS[0] // self._size, down * _GRIDS[0] // self._size

    def _in_units(self, point: Location) -> tuple[int, int]:
        return int(floor(point.x / self._unit)), int(floor(point.y / self._unit))


def land(rings: Sequence[Sequence[Location]]) -> ThumbnailLayer:
    return ThumbnailLayer("#555555", "#F4F2EC", 0.8, rings)


def unit_for(points: Iterable[Location], digits: int) -> mpq:
    """The power of ten that lies so many digits below the first of the points' extent."""
    size = max(max(values) - min(values) for values in zip(*points, strict=True))
    return mpq(10) ** (magnitude(size) - digits) if size else ONE


def thumbnail(
    layers: Sequence[ThumbnailLayer], caption: str, view: Sequence[Location] = ()
) -> str | None:
    """The box round `view`, or else everything. None if even a coarse picture would be long."""
    runs = (run for layer in layers for run in (*layer.rings, *layer.lines, layer.dots))
    points = view or [point for run in runs for point in run]
    if not points:
        return _document("", 0, [caption])
    xs, ys = zip(*points, strict=True)
    left, right = min(xs), max(xs)
    bottom, top = min(ys), max(ys)
    finest = _FinestGrid(Point(left, bottom), Point(right, top))
    placed = list(map(finest.placed, layers))
    lines = [caption, _span_text("x", left, right), _span_text("y", bottom, top)]
    for grid in _GRIDS:
        shapes = "".join(_paths(layer, step=_GRIDS[0] // grid) for layer in placed)
        if len(shapes) <= _LONGEST:
            return _document(shapes, finest.height_in_pixels + 2 * _MARGIN, lines)
    return None


def _span_text(axis: str, low: Number, high: Number) -> str:
    if low == high:
        return f"{axis} at {decimal_text(high)}"
    return f"{axis} from {decimal_text(low)} to {decimal_text(high)}"


def _paths(layer: _PlacedLayer, step: int) -> str:
    """On a grid that is `step` times as coarse as the finest."""

    def move(run: list[_GridPoint]) -> str:
        texts = (f"{x - x % step},{y - y % step}" for x, y in run)
        return " ".join(text for text, _ in groupby(texts))

    def path(runs: list[list[_GridPoint]], end: str, fill: str, stroke: str, width: float) -> str:
        """A run that rounds to one point shows as a dot, by its round caps."""
        data = "".join(f"M{own}{end}" for own in dict.fromkeys(map(move, runs)))
        style = f'fill="{fill}" stroke="{stroke}" stroke-width="{2 * width}"'
        return f'<path d="{data}" {style}/>' if data else ""

    stroke = layer.style.stroke
    fill = layer.style.fill
    width = layer.style.width
    solid = [[dot] for dot in layer.dots]
    hollow = [[dot] for dot in layer.hollow_dots]
    return (
        path(layer.rings, "z", fill, stroke, min(width, 1.5))
        + path(layer.lines, "h0", "none", stroke, width)
        + path(solid, "h0", "none", stroke, 2.4 * width)
        + path(hollow, "h0", "none", stroke, 2.4 * width)
        + path(hollow, "h0", "none", "white", 1.4 * width)
    )


def _document(shapes: str, height: int, lines: Sequence[str]) -> str:
    width = _SIDE + 2 * _MARGIN
    whole_width = max(width, 7 * max(map(len, lines)))
    whole_height = height + _LINE * len(lines) + _MARGIN
    texts = (
        f'<text x="{_MARGIN}" y="{height + _LINE * row}">{html.escape(printable(line))}</text>'
        for row, line in enumerate(lines, 1)
    )
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{whole_width}" height="{whole_height}" '
        'font-family="sans-serif" font-size="11" stroke-linecap="round" stroke-linejoin="round">'
        '<rect width="100%" height="100%" fill="white"/>'
        f'<svg width="{width}" height="{height}">'
        f'<g transform="translate({_MARGIN},{_MARGIN}) scale({_SIDE / _GRIDS[0]})">{shapes}</g>'
        f"</svg>{''.join(texts)}</svg>"
    )
