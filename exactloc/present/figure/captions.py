"""A figure's title and its legend."""

import textwrap
from collections.abc import Sequence
from typing import Any

from matplotlib.legend_handler import HandlerTuple
from matplotlib.patches import Patch

from exactloc.model.solution import Solution
from exactloc.present.figure.canvas import MOST_PIECES_TOLD_APART, literal, piece_colours
from exactloc.present.text.distances import adjectives
from exactloc.present.text.readings import requirement_texts
from exactloc.present.text.words import short_name, shortened

_MOST_NAMED = 5


def title(answer: Solution, letters: int) -> str:
    """What is shown and, under it, the distance and the requirements. A line has `letters`."""
    problem = answer.problem
    names = list(map(short_name, problem.criteria))
    if len(names) > _MOST_NAMED:
        names[_MOST_NAMED - 1 :] = [f"{len(names) - _MOST_NAMED + 1:,} more criteria"]
    listed = " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))
    if answer.pareto is not None:
        subject = f"Pareto set of {listed}"
    elif not answer.optima:
        subject = f"Candidates for {listed}"
    elif len(names) == 1:
        subject = f"Optimum of {listed}"
    else:
        subject = f"Optima of {listed}, each alone"
    terms = [] if problem.metric.is_default else [f"{adjectives(problem)} distance"]
    if required := ", ".join(requirement_texts(problem)):
        terms.append(shortened(f"required: {required}", 2 * letters))
    given = "; ".join(terms)
    texts = subject, given[:1].upper() + given[1:]
    lines = (textwrap.wrap(text, letters, break_on_hyphens=False) for text in texts)
    return literal("\n".join(line for own in lines for line in own))


def legend_entries(answer: Solution, panels: Sequence[Any]) -> dict[str, Any]:
    """The drawn artists by their labels, and a swatch with every colour of the front's pieces."""
    entries: dict[str, Any] = {}
    if answer.front is not None:
        how = "by piece" if len(answer.front) <= MOST_PIECES_TOLD_APART else "along the trade-off"
        colours = dict.fromkeys(piece_colours(len(answer.front)))
        entries[f"Pareto set, {how}"] = tuple(Patch(color=colour, lw=0) for colour in colours)
    for axes in panels:
        for handle, label in zip(*axes.get_legend_handles_labels(), strict=True):
            entries.setdefault(label, handle)
    return entries


def add_legend(owner: Any, entries: dict[str, Any], **options: Any) -> None:
    side_by_side = {tuple: HandlerTuple(ndivide=None, pad=0)}
    owner.legend(entries.values(), entries, handler_map=side_by_side, handlelength=2.8, **options)
