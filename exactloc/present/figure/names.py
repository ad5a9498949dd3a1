"""Sites' names on a map: as many as there is room for, and always as plain text."""

from collections.abc import Iterable, Sequence
from itertools import islice, product
from typing import Any

import matplotlib
from matplotlib import font_manager

from exactloc.errors import notice, printable
from exactloc.present.figure.canvas import CANDIDATE

Window = tuple[float, float, float, float]
"""(left, right, bottom, top), as drawn."""

_MOST_NAMES, _MOST_TRIED = 12, 25
_LETTER, _LINE = 0.014, 0.035
"""About how much of the window's longer side a letter and a line take."""
_WIDER_FONTS = ["Noto Sans CJK JP", "Hiragino Sans", "Yu Gothic", "IPAGothic", "Arial Unicode MS"]


def write_names(
    axes: Any,
    window: Window,
    sites: Iterable[tuple[str, tuple[float, float]]],
    candidates: Sequence[tuple[str, tuple[float, float]]] = (),
    share: float = 1,
) -> None:
    """Put each name, the most important first, at the first free corner of its dot.

    A name covers another site's dot only if it can go nowhere else. Candidates come first. `share`
    is the panel's size beside a full one's.
    """
    left, right, bottom, top = window
    wide, high = right - left, top - bottom
    if axes.get_aspect() != "auto":
        wide = high = max(wide, high)
    wide, high = wide / share, high / share
    everything = [(*each, True) for each in candidates] + [(*each, False) for each in sites]
    visible = [
        (name, (x, y), is_candidate)
        for name, (x, y), is_candidate in everything
        if name and left < x < right and bottom < y < top
    ]
    installed = {font.name for font in font_manager.fontManager.ttflist}
    fonts = [*matplotlib.rcParams["font.family"], *(f for f in _WIDER_FONTS if f in installed)]
    dots = [(x, x, y, y) for _, (x, y), _ in visible[:_MOST_TRIED]]
    taken: list[Window] = []
    named: list[tuple[float, float]] = []
    letters: set[int] = set()
    for name, (x, y), is_candidate in islice(visible, _MOST_TRIED):
        text = printable(name if len(name) <= 30 else name[:29] + "…")
        if not is_candidate and any(
            abs(x - u) / wide + abs(y - v) / high < _LINE for u, v in named
        ):
            continue  # a suburb's name would only crowd the city's
        for obstacles, up, east in product((dots, []), (1, -1), (1, -1)):
            x0, x1 = sorted([x, x + east * wide * _LETTER * (len(text) + 1)])
            y0, y1 = sorted([y, y + up * high * _LINE])
            fits = left < x0 and x1 < right and bottom < y0 and y1 < top
            clashes = (
                x0 < b and a < x1 and y0 < d and c < y1 for a, b, c, d in (*taken, *obstacles)
            )
            if fits and (is_candidate or len(taken) < _MOST_NAMES) and not any(clashes):
                taken.append((x0, x1, y0, y1))
                named.append((x, y))
                letters.update(map(ord, text))
                axes.annotate(
                    text,
                    (x, y),
                    xytext=(3 * east, 2 * up),
                    textcoords="offset points",
                    ha="left" if east > 0 else "right",
                    va="bottom" if up > 0 else "top",
                    fontsize=7.5,
                    fontfamily=fonts,
                    parse_math=False,
                    usetex=False,
                    color=CANDIDATE if is_candidate else "black",
                    zorder=8 if is_candidate else 3.8,
                    bbox={"fc": "white", "ec": "none", "alpha": 0.6, "pad": 0.4},
                )
                break
    for font in fonts:
        file = font_manager.findfont(font_manager.FontProperties(family=[font]))
        letters -= font_manager.get_font(file).get_charmap().keys()
    if letters:
        notice("no installed font has every letter of the names; an SVG keeps them as text")
