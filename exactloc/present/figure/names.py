"""Names on a panel: as many as there is room for, and always as plain text."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import matplotlib
from matplotlib import font_manager
from matplotlib.textpath import text_to_path

from exactloc.errors import libraries_hushed, notice, printable
from exactloc.present.figure.canvas import AxesPoint
from exactloc.present.figure.room import Position, Room

_MOST_NAMES, _MOST_TRIED = 14, 40
_AREA_FOR_A_NAME = 3000
"""In square points. It limits the names that are not needed."""
_SIZE = 7.5
_WIDER_FONTS = ["Noto Sans CJK JP", "Hiragino Sans", "Yu Gothic", "IPAGothic", "Arial Unicode MS"]


class Name(NamedTuple):
    text: str
    at: AxesPoint
    colour: str = "black"
    is_needed: bool = False
    """If so it is bold, and is written however many others are."""


class Names(NamedTuple):
    """Those of one panel, the most important first, and what they must keep off."""

    axes: Any
    names: Sequence[Name] = ()
    marks: Sequence[AxesPoint] = ()
    """No name comes near these: the optima, the candidates and the existing facilities."""
    dots: Sequence[AxesPoint] = ()
    lines: Sequence[Sequence[AxesPoint]] = ()

    def write(self) -> None:
        """It goes by the panel's size on paper, so the figure must have been laid out."""
        left, right = self.axes.get_xlim()
        bottom, top = self.axes.get_ylim()
        visible = [
            name._replace(text=_shown(name.text))
            for name in self.names
            if name.text and left < name.at[0] < right and bottom < name.at[1] < top
        ]
        if not visible:
            return
        fonts = _fonts()
        written = "".join(name.text for name in self._written(visible[:_MOST_TRIED], fonts))
        if not _have_every_letter(fonts, written):
            notice("no installed font has every letter of the names; an SVG keeps them as text")

    def _written(self, names: Sequence[Name], fonts: list[str]) -> list[Name]:
        room = Room(self.axes, self.marks, self.dots, self.lines)
        written: list[Name] = []
        for name in names:
            is_full = len(written) >= min(_MOST_NAMES, room.area / _AREA_FOR_A_NAME)
            cities = [other.at for other in written if not other.is_needed]
            if not name.is_needed and (is_full or room.is_a_suburb(name.at, cities)):
                continue
            weight = "bold" if name.is_needed else "normal"
            font = font_manager.FontProperties(family=fonts, size=_SIZE, weight=weight)
            with libraries_hushed():  # about missing letters
                width, _, _ = text_to_path.get_text_width_height_descent(name.text, font, False)
            if position := room.take(name.at, width, _SIZE + 1):
                _write(self.axes, name, position, font)
                written.append(name)
        return written


def _shown(name: str) -> str:
    return printable(name if len(name) <= 30 else name[:29] + "…")


def _write(axes: Any, name: Name, position: Position, font: Any) -> None:
    east, up = position.way
    line = {"arrowstyle": "-", "lw": 0.6, "color": name.colour, "shrinkA": 0, "shrinkB": 1}
    line["relpos"] = ((1 - east) / 2, (1 - up) / 2)
    text = axes.annotate(
        name.text,
        name.at,
        xytext=position.offset,
        textcoords="offset points",
        ha={1: "left", 0: "center", -1: "right"}[east],
        va={1: "bottom", 0: "center", -1: "top"}[up],
        arrowprops=line if position.has_a_line else None,
        fontproperties=font,
        parse_math=False,
        usetex=False,
        color=name.colour,
        zorder=8 if name.is_needed else 5.5,
        bbox={"fc": "white", "ec": "none", "alpha": 0.7, "pad": 0.4},
    )
    text.set_in_layout(False)


def _fonts() -> list[str]:
    installed = {font.name for font in font_manager.fontManager.ttflist}
    return [*matplotlib.rcParams["font.family"], *(f for f in _WIDER_FONTS if f in installed)]


def _have_every_letter(fonts: Iterable[str], text: str) -> bool:
    missing = set(map(ord, text))
    for font in fonts:
        file = font_manager.findfont(font_manager.FontProperties(family=[font]))
        missing -= font_manager.get_font(file).get_charmap().keys()
    return not missing
