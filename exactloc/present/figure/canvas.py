"""What the panels of a plot share: colours, and the way from exact numbers to floats."""

from collections.abc import Iterable, Sequence
from itertools import product
from math import nan
from typing import Any, TypeAlias

import matplotlib
from gmpy2 import mpq
from matplotlib.colors import to_hex
from matplotlib.lines import Line2D

from exactloc.exact.display import decimal_text, magnitude
from exactloc.exact.surd import ONE, ZERO, Number
from exactloc.present.maps.scene import Scene

AxesPoint: TypeAlias = tuple[float, float]
"""A point, as drawn."""
Window: TypeAlias = tuple[float, float, float, float]
"""(left, right, bottom, top), as drawn."""

COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"]
"""From Okabe and Ito's palette, which colour-blind readers can tell apart."""

INK = "#222222"

MARKERS = "s^DvPX*<>ph"

SHORT = 0.012
"""The share of a panel that a hollow end may hide."""

_MOST_PIECES_TOLD_APART = 36
_SHADES = 10
_LEAST_IN_KILOMETRES = 2000
_FAR = mpq(10**30)
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def tells_pieces_apart(scene: Scene) -> bool:
    """An enclosure's are only steps along the front."""
    return scene.is_exact and len(scene.front or ()) <= _MOST_PIECES_TOLD_APART


def piece_colours(scene: Scene) -> list[str]:
    """Colours that differ from piece to piece, or else that shade along the front."""
    count = len(scene.front or ())
    if tells_pieces_apart(scene):
        return [COLOURS[index % len(COLOURS)] for index in range(count)]
    viridis = matplotlib.colormaps["viridis"]
    shades = [to_hex(viridis(0.9 * step / (_SHADES - 1))) for step in range(_SHADES)]
    return [shades[_SHADES * index // count] for index in range(count)]


def literal(text: str) -> str:
    """Text that matplotlib will not take for mathematics."""
    return text.replace("$", r"\$")


class Scale:
    """One axis. It is shifted and scaled, exactly, where floats could not show the values.

    `size` chooses the unit, and is by default their span. If `metres`, the length of 1, is known,
    the unit is the kilometre, or the metre for a small size, to the power `dimension`.
    """

    def __init__(
        self,
        values: Iterable[Number],
        size: Number | None = None,
        metres: mpq | None = None,
        dimension: int = 1,
    ) -> None:
        values = list(values)
        low, high = min(values), max(values)
        largest = max(-low, low)
        span = high - low or largest or ONE
        self._origin: Number = low if largest > span * 10**6 else ZERO
        size = size or span
        self._name, self._named = _named_unit(size, metres, dimension)
        power = magnitude(size / self._named)
        is_readable = -3 <= power <= (5 if metres else 4)
        self._power = 0 if is_readable else 3 * (power // 3)
        self._unit = self._named * mpq(10) ** self._power

    def __call__(self, value: Number) -> float:
        shown = (value - self._origin) / self._unit
        return float(max(min(shown, _FAR), -_FAR))

    def length(self, length: mpq) -> float:
        return float(min(length / self._unit, _FAR))

    def exact(self, shown: float) -> Number:
        return self._origin + self._unit * mpq(shown)

    def label(self, name: str) -> str:
        if self._origin:
            name = f"{name} − {decimal_text(self._origin / self._named, 9)}…"
        factor = f"×10{str(self._power).translate(_RAISED)}" if self._power else ""
        unit = f"{factor} {self._name}".strip()
        return f"{name} ({unit})" if unit else name


def _named_unit(size: Number, metres: mpq | None, dimension: int) -> tuple[str, mpq]:
    """Its name, and its size in the problem's own unit."""
    if not metres:
        return "", ONE
    is_small = size < (_LEAST_IN_KILOMETRES / metres) ** dimension
    name, length = ("m", 1 / metres) if is_small else ("km", 1000 / metres)
    return f"{name}²" if dimension == 2 else name, length**dimension


def draw_lines(axes: Any, lines: Iterable[Sequence[AxesPoint]], **style: Any) -> Any:
    """Any number of polylines, as one artist."""
    spots = [spot for line in lines for spot in (*line, (nan, nan))]
    return axes.add_artist(Line2D(*zip(*spots, strict=True), **style))


def draw_ends(axes: Any, spots: Sequence[AxesPoint]) -> None:
    """Open ends, as hollow circles."""
    if spots:
        size, rim = (5, 1.0) if len(spots) <= 40 else (2.5, 0.4)
        style = {
            "ms": size,
            "mew": rim,
            "mfc": "white",
            "mec": INK,
            "label": "end that is left out",
        }
        axes.plot(*zip(*spots, strict=True), "o", zorder=6, **style)


def draw_hidden(
    axes: Any,
    short: Sequence[AxesPoint],
    lines: Iterable[Sequence[AxesPoint]],
    span: AxesPoint,
    colour: str,
) -> None:
    """A dot for each short line under a hollow end, unless others of its colour lead up to it.

    `span` is the width and the height of the panel.
    """

    def cell(spot: AxesPoint) -> tuple[int, int]:
        return round(spot[0] / (SHORT * span[0] or 1)), round(spot[1] / (SHORT * span[1] or 1))

    if not short:
        return
    inked = {cell(spot) for line in lines for spot in line}
    around = [(i, j) for i, j in product(range(-2, 3), repeat=2) if 2 in (abs(i), abs(j))]
    cells = zip(short, map(cell, short), strict=True)
    lone = [p for p, (x, y) in cells if inked.isdisjoint((x + i, y + j) for i, j in around)]
    if lone:
        axes.plot(*zip(*lone, strict=True), "o", ms=2.6, color=colour, mew=0, zorder=6.5)


def draw_optimum(axes: Any, index: int, spots: Sequence[AxesPoint], label: str) -> None:
    """Hollow shapes of growing size, so that optima in one place all show."""
    size = 7 + min(index, 4) if len(spots) < 30 else 4
    style = {"ms": size, "mfc": "none", "mec": "black", "mew": 1.1, "zorder": 7, "label": label}
    axes.plot(*zip(*spots, strict=True), MARKERS[index % len(MARKERS)], **style)
