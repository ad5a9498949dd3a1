"""Sites' names on a map: as many as there is room for, and always as plain text."""

from collections.abc import Iterable, Sequence
from itertools import product
from typing import Any, NamedTuple

import matplotlib
from matplotlib import font_manager

from exactloc.errors import notice, printable
from exactloc.present.figure.canvas import CANDIDATE, AxesPoint

Window = tuple[float, float, float, float]
"""(left, right, bottom, top), as drawn."""

_MOST_NAMES, _MOST_TRIED = 12, 25
_LETTER, _LINE = 0.014, 0.035
"""About how much of the window's longer side a letter and a line take."""
_WIDER_FONTS = ["Noto Sans CJK JP", "Hiragino Sans", "Yu Gothic", "IPAGothic", "Arial Unicode MS"]


class _Name(NamedTuple):
    text: str
    at: AxesPoint
    is_candidate: bool


class _NameCorner(NamedTuple):
    """Which way a name goes from its dot. Each is 1 or -1."""

    up: int
    east: int


class _Room:
    """What is still free in a window. `width` and `height` are those of a full panel."""

    def __init__(
        self, window: Window, width: float, height: float, dots: Iterable[AxesPoint]
    ) -> None:
        self._window = window
        self._width, self._height = width, height
        self._dots = [(x, x, y, y) for x, y in dots]
        self._taken: list[Window] = []
        self._named: list[AxesPoint] = []

    def has_enough_near(self, at: AxesPoint) -> bool:
        """A suburb's name would only crowd the city's."""
        x, y = at
        gaps = (abs(x - u) / self._width + abs(y - v) / self._height for u, v in self._named)
        return len(self._named) >= _MOST_NAMES or any(gap < _LINE for gap in gaps)

    def take(self, name: _Name) -> _NameCorner | None:
        """The first free corner. A name covers another site's dot only if it must."""
        for obstacles in ([*self._taken, *self._dots], self._taken):
            for up, east in product((1, -1), repeat=2):
                corner = _NameCorner(up, east)
                box = self._box_for(name, corner)
                if _is_inside(box, self._window) and not any(overlap(box, o) for o in obstacles):
                    self._taken.append(box)
                    self._named.append(name.at)
                    return corner
        return None

    def _box_for(self, name: _Name, corner: _NameCorner) -> Window:
        x, y = name.at
        left, right = sorted([x, x + corner.east * self._width * _LETTER * (len(name.text) + 1)])
        bottom, top = sorted([y, y + corner.up * self._height * _LINE])
        return left, right, bottom, top


def overlap(one: Window, other: Window) -> bool:
    left, right, bottom, top = one
    other_left, other_right, other_bottom, other_top = other
    return left < other_right and other_left < right and bottom < other_top and other_bottom < top


def _is_inside(box: Window, window: Window) -> bool:
    left, right, bottom, top = box
    return window[0] < left and right < window[1] and window[2] < bottom and top < window[3]


def write_names(
    axes: Any,
    window: Window,
    sites: Iterable[tuple[str, AxesPoint]],
    candidates: Sequence[tuple[str, AxesPoint]] = (),
    share: float = 1,
) -> None:
    """Put each name, the most important first, at the first free corner of its dot.

    Candidates come first. `share` is the panel's size beside a full one's.
    """
    left, right, bottom, top = window
    width, height = right - left, top - bottom
    if axes.get_aspect() != "auto":
        width = height = max(width, height)
    visible = [*_visible(candidates, window, True), *_visible(sites, window, False)]
    tried = [name._replace(text=_shown(name.text)) for name in visible[:_MOST_TRIED]]
    room = _Room(window, width / share, height / share, (name.at for name in tried))
    fonts = _fonts()
    written = ""
    for name in tried:
        if not name.is_candidate and room.has_enough_near(name.at):
            continue
        if corner := room.take(name):
            _write(axes, name, corner, fonts)
            written += name.text
    if not _have_every_letter(fonts, written):
        notice("no installed font has every letter of the names; an SVG keeps them as text")


def _visible(
    named: Iterable[tuple[str, AxesPoint]], window: Window, are_candidates: bool
) -> list[_Name]:
    left, right, bottom, top = window
    return [
        _Name(text, (x, y), are_candidates)
        for text, (x, y) in named
        if text and left < x < right and bottom < y < top
    ]


def _shown(name: str) -> str:
    return printable(name if len(name) <= 30 else name[:29] + "…")


def _write(axes: Any, name: _Name, corner: _NameCorner, fonts: list[str]) -> None:
    axes.annotate(
        name.text,
        name.at,
        xytext=(3 * corner.east, 2 * corner.up),
        textcoords="offset points",
        ha="left" if corner.east > 0 else "right",
        va="bottom" if corner.up > 0 else "top",
        fontsize=7.5,
        fontfamily=fonts,
        parse_math=False,
        usetex=False,
        color=CANDIDATE if name.is_candidate else "black",
        zorder=8 if name.is_candidate else 3.8,
        bbox={"fc": "white", "ec": "none", "alpha": 0.6, "pad": 0.4},
    )


def _fonts() -> list[str]:
    installed = {font.name for font in font_manager.fontManager.ttflist}
    return [*matplotlib.rcParams["font.family"], *(f for f in _WIDER_FONTS if f in installed)]


def _have_every_letter(fonts: Iterable[str], text: str) -> bool:
    missing = set(map(ord, text))
    for font in fonts:
        file = font_manager.findfont(font_manager.FontProperties(family=[font]))
        missing -= font_manager.get_font(file).get_charmap().keys()
    return not missing
