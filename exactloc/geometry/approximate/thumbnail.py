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
from exactloc.exact.surd import ONE, floor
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
    if not (points := view or [point for run in runs for point in run]):
        return _document("", 0, [caption])
    (left, right), (bottom, top) = spans = [(min(v), max(v)) for v in zip(*points, strict=True)]
    unit = unit_for([Point(left, bottom), Point(right, top)], 4)
    x0, x1, y0, y1 = (int(floor(value / unit)) for value in (left, right, bottom, top))
    size = max(x1 - x0, y1 - y0, 1)

    def cells(run: Sequence[Location]) -> list[_GridPoint]:
        finest = _GRIDS[0]
        offsets = ((int(floor(x / unit)) - x0, y1 - int(floor(y / unit))) for x, y in run)
        return [c for c, _ in groupby((x * finest // size, y * finest // size) for x, y in offsets)]

    placed = [
        [list(map(cells, runs)) for runs in (own.rings, own.lines, (own.dots, own.hollow_dots))]
        for own in layers
    ]
    lines = [caption]
    for name, (low, high) in zip("xy", spans, strict=True):
        span = f"from {decimal_text(low)} to" if low != high else "at"
        lines.append(f"{name} {span} {decimal_text(high)}")
    for grid in _GRIDS:
        pairs = zip(layers, placed, strict=True)
        shapes = "".join(_shapes(_GRIDS[0] // grid, layer, *runs) for layer, runs in pairs)
        if len(shapes) <= _LONGEST:
            return _document(shapes, (y1 - y0) * _SIDE // size + 2 * _MARGIN, lines)
    return None


def _shapes(
    step: int,
    layer: ThumbnailLayer,
    rings: list[list[_GridPoint]],
    lines: list[list[_GridPoint]],
    dots: list[list[_GridPoint]],
) -> str:
    def path(
        runs: Iterable[list[_GridPoint]], end: str, fill: str, stroke: str, width: float
    ) -> str:
        """A run that rounds to one cell shows as a dot, by its round caps."""
        moves = (
            " ".join(text for text, _ in groupby(f"{x - x % step},{y - y % step}" for x, y in run))
            for run in runs
        )
        data = "".join(f"M{move}{end}" for move in dict.fromkeys(moves))
        style = f'fill="{fill}" stroke="{stroke}" stroke-width="{2 * width}"'
        return f'<path d="{data}" {style}/>' if data else ""

    stroke, fill, width = layer[:3]
    solid, hollow = ([[cell] for cell in run] for run in dots)
    return (
        path(rings, "z", fill, stroke, min(width, 1.5))
        + path(lines, "h0", "none", stroke, width)
        + path(solid, "h0", "none", stroke, 2.4 * width)
        + path(hollow, "h0", "none", stroke, 2.4 * width)
        + path(hollow, "h0", "none", "white", 1.4 * width)
    )


def _document(shapes: str, height: int, lines: Sequence[str]) -> str:
    width = _SIDE + 2 * _MARGIN
    whole = max(width, 7 * max(map(len, lines))), height + _LINE * len(lines) + _MARGIN
    texts = (
        f'<text x="{_MARGIN}" y="{height + _LINE * row}">{html.escape(printable(line))}</text>'
        for row, line in enumerate(lines, 1)
    )
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" width="{}" height="{}" '.format(*whole)
        + 'font-family="sans-serif" font-size="11" stroke-linecap="round" stroke-linejoin="round">'
        '<rect width="100%" height="100%" fill="white"/>'
        f'<svg width="{width}" height="{height}">'
        f'<g transform="translate({_MARGIN},{_MARGIN}) scale({_SIDE / _GRIDS[0]})">{shapes}</g>'
        f"</svg>{''.join(texts)}</svg>"
    )
