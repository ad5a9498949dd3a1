"""A figure's title and its legend."""

import textwrap
from collections.abc import Sequence
from typing import Any

from matplotlib.legend_handler import HandlerTuple
from matplotlib.patches import Patch

from exactloc.present.figure.canvas import literal, piece_colours, tells_pieces_apart
from exactloc.present.maps.scene import Scene
from exactloc.present.text.distances import adjectives
from exactloc.present.text.readings import requirement_texts
from exactloc.present.text.words import short_name, shortened

_MOST_NAMED = 5


def title(scene: Scene, letters: int) -> str:
    """What is shown and, under it, the distance, requirements and caveats. A line has `letters`."""
    problem, words = scene.problem, scene.words
    names = list(map(short_name, problem.criteria))
    if len(names) > _MOST_NAMED:
        names[_MOST_NAMED - 1 :] = [f"{len(names) - _MOST_NAMED + 1:,} more criteria"]
    listed = " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))
    if scene.pareto is not None:
        subject = f"{words.pareto_title} of {listed}"
    elif not scene.optima:
        subject = f"Candidates for {listed}"
    elif len(names) == 1:
        subject = f"{words.optimum_title} of {listed}"
    else:
        subject = f"{words.optima_title} of {listed}, each alone"
    terms = [] if problem.metric.is_default else [f"{adjectives(problem)} distance"]
    if required := ", ".join(requirement_texts(problem)):
        terms.append(shortened(f"required: {required}", 2 * letters))
    given = "; ".join(terms)
    texts = subject, given[:1].upper() + given[1:], " ".join(scene.caveats), *scene.plateaus
    lines = (textwrap.wrap(text, letters, break_on_hyphens=False) for text in texts)
    return literal("\n".join(line for own in lines for line in own))


def legend_entries(scene: Scene, panels: Sequence[Any]) -> dict[str, Any]:
    """The drawn artists by their labels, and a swatch with every colour of the front's pieces."""
    entries: dict[str, Any] = {}
    if scene.front:
        how = "by piece" if tells_pieces_apart(scene) else "along the trade-off"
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
