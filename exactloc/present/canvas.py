"""What the panels of a plot share: colours, and the way from exact numbers to floats."""

from collections.abc import Iterable, Sequence
from typing import Any

import matplotlib
from gmpy2 import mpq

from exactloc.exact.display import decimal_text, magnitude
from exactloc.exact.surd import ONE, ZERO, Number

COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"]
"""From Okabe and Ito's palette, which colour-blind readers can tell apart."""

CANDIDATE = "#B0003A"

MARKERS = "s^DvPX*<>ph"

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def piece_colours(count: int) -> list[Any]:
    """Colours that differ from piece to piece or, for very many, that shade along the front."""
    if count <= 24:
        return [COLOURS[index % len(COLOURS)] for index in range(count)]
    return [matplotlib.colormaps["viridis"](0.9 * index / count) for index in range(count)]


def literal(text: str) -> str:
    """Text that matplotlib will not take for mathematics."""
    return text.replace("$", r"\$")


class Scale:
    """One axis. It is shifted and scaled, exactly, where floats could not show the values."""

    def __init__(self, values: Iterable[Number], unit: mpq | None = None) -> None:
        ordered = sorted(values)
        low, span = ordered[0], ordered[-1] - ordered[0]
        size = span or max(-low, low) or ONE
        self._origin: Number = low if max(-low, low) > size * 10**6 else ZERO
        power = magnitude(size)
        self.unit = unit or (ONE if -3 <= power <= 4 else mpq(10) ** (3 * (power // 3)))

    def __call__(self, value: Number) -> float:
        shown = (value - self._origin) / self.unit
        return float(max(min(shown, mpq(10**30)), mpq(-(10**30))))

    def label(self, name: str, units: Sequence[str] = ()) -> str:
        """`units` are the names of 1 and of 1,000, if those are known."""
        if self._origin:
            name = f"{name} − {decimal_text(self._origin, 9)}…"
        if units and self.unit in (1, 1000):
            return f"{name} ({units[self.unit == 1000]})"
        return (
            name
            if self.unit == 1
            else f"{name} (×10{str(magnitude(self.unit)).translate(_RAISED)})"
        )


def draw_ends(axes: Any, ends: Iterable[tuple[float, float, Any]]) -> None:
    """Open ends, as hollow circles."""
    for x, y, colour in ends:
        axes.plot(x, y, "o", ms=5, mfc="white", mec=colour, mew=1.3, zorder=6)


def draw_candidates(axes: Any, spots: Sequence[tuple[float, float]]) -> None:
    if spots:
        style = {"ms": 7, "mew": 1.6, "color": CANDIDATE, "zorder": 8, "label": "candidates"}
        axes.plot(*zip(*spots, strict=True), "x", **style)


def draw_optimum(axes: Any, index: int, spots: Sequence[tuple[float, float]], label: str) -> None:
    """Hollow shapes of growing size, so that optima in one place all show."""
    size = 7 + min(index, 4) if len(spots) < 30 else 4
    style = {"ms": size, "mfc": "none", "mec": "black", "mew": 1.1, "zorder": 7, "label": label}
    axes.plot(*zip(*spots, strict=True), MARKERS[index % len(MARKERS)], **style)
