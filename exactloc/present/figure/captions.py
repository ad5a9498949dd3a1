"""A figure's title, its legend, and the notes over that."""

import textwrap
from collections.abc import Sequence
from typing import Any

from matplotlib.legend_handler import HandlerTuple
from matplotlib.patches import Patch

from exactloc.present.figure.canvas import literal, piece_colours, tells_pieces_apart
from exactloc.present.maps.scene import Scene
from exactloc.present.maps.wording import conditions, distance_sentence
from exactloc.present.text.words import shortened

_MOST_LINES = 3


def on_lines(text: str, letters: int) -> str:
    """Each of its lines is wrapped to so many letters."""
    wrapped = (textwrap.fill(line, letters, break_on_hyphens=False) for line in text.splitlines())
    return literal("\n".join(wrapped))


def notes(scene: Scene, letters: int) -> str:
    sentences = [*conditions(scene), *distance_sentence(scene.problem)]
    return on_lines("\n".join(shortened(own, _MOST_LINES * letters) for own in sentences), letters)


def legend_entries(scene: Scene, panels: Sequence[Any]) -> dict[str, Any]:
    """The drawn artists by their labels, and a swatch with every colour of the front's pieces."""
    entries: dict[str, Any] = {}
    if scene.front:
        how = "in pieces" if tells_pieces_apart(scene) else "along the trade-off"
        colours = dict.fromkeys(piece_colours(scene))
        swatches = tuple(Patch(color=colour, lw=0) for colour in colours)
        entries[f"{scene.words.pareto}, {how}"] = swatches
    for axes in panels:
        for handle, label in zip(*axes.get_legend_handles_labels(), strict=True):
            entries.setdefault(label, handle)
    return entries


def add_legend(owner: Any, entries: dict[str, Any], **options: Any) -> None:
    side_by_side = {tuple: HandlerTuple(ndivide=None, pad=0)}
    owner.legend(entries.values(), entries, handler_map=side_by_side, handlelength=2.8, **options)
