"""Lay the panels of a plot out, on the caller's axes or on a figure of their own."""

import io
import warnings
from collections.abc import Sequence
from typing import Any

import matplotlib
from matplotlib.figure import Figure

from exactloc.errors import InputError, LimitError
from exactloc.model.solution import Solution
from exactloc.model.subdivision import Subdivision, subdivide
from exactloc.present.candidates import Mark
from exactloc.present.canvas import literal
from exactloc.present.curve_panel import draw_curve
from exactloc.present.distances import adjectives
from exactloc.present.map_panel import MapPanel
from exactloc.present.names import Window
from exactloc.present.readings import requirement_texts
from exactloc.present.words import shortened

MOST_SITES_FOR_THE_GRAPH = 16
"""With more, ∂V would be a grey wash."""
MOST_RAYS_FOR_THE_GRAPH = 64


def plot(answer: Solution, axes: Any = None, marks: Sequence[Mark] = ()) -> Any:
    """See `Answer.plot`."""
    if axes is None:
        from matplotlib import pyplot

        return _fill(pyplot.figure(layout="constrained"), answer, marks)
    on_map, *others = list(axes) if hasattr(axes, "__iter__") else [axes]
    if len(others) > (answer.front is not None):
        raise InputError("give one Axes for the map or, with two criteria, one more for the curve")
    graph = _graph(answer)
    panel = MapPanel(answer, graph, marks)
    panel.draw(on_map, panel.whole)
    on_map.legend(fontsize="x-small", loc="lower left")
    if window := panel.enlargement():
        inset = on_map.inset_axes([0.62, 0.62, 0.37, 0.37], zorder=10)
        _enlarge(panel, window, inset, on_map)
        inset.set(xlabel="", ylabel="", xticks=[], yticks=[])
    for on_curve in others:
        draw_curve(on_curve, answer, graph, marks)
    return on_map.figure


def picture(answer: Solution, kind: str, marks: Sequence[Mark] = ()) -> bytes:
    """The plot as the bytes of a "png", "svg" or "pdf" file."""
    figure, file = _fill(Figure(layout="constrained"), answer, marks), io.BytesIO()
    with (
        matplotlib.rc_context({"svg.fonttype": "none", "pdf.fonttype": 42}),
        warnings.catch_warnings(action="ignore"),  # of missing letters, which have been announced
    ):
        figure.savefig(file, format=kind, dpi=170, bbox_inches="tight")
    return file.getvalue()


def _graph(answer: Solution) -> Subdivision | None:
    """A gauge's contours are straight, so it has no L."""
    problem = answer.problem
    sites = len({(p.point, p.scale) for group in problem.counted for p in group.places})
    rays = sites * problem.inhabitants.distance.sectors
    if sites > MOST_SITES_FOR_THE_GRAPH or rays > MOST_RAYS_FOR_THE_GRAPH:
        return None
    has_l = problem.distance == "squared" and answer.pareto is not None and len(answer.optima) <= 4
    try:
        return subdivide(problem, tangency_lines=has_l)
    except LimitError:  # each of many groups has cuts of its own
        return None


def _fill(figure: Figure, answer: Solution, marks: Sequence[Mark]) -> Figure:
    graph = _graph(answer)
    panel = MapPanel(answer, graph, marks)
    window = panel.enlargement()
    count = 1 + (window is not None) + (answer.front is not None)
    figure.set_size_inches(5.2 * count + 0.4, 5.8)
    on_map, *others = figure.subplots(1, count, squeeze=False)[0]
    panel.draw(on_map, panel.whole)
    titles = []
    if answer.problem.distance != "squared":
        titles.append(f"Distance: {adjectives(answer.problem)}")
    if required := "; ".join(requirement_texts(answer.problem)):
        titles.append(literal(shortened(f"Required: {required}", 70)))
    if titles:
        on_map.set_title("\n".join(titles), fontsize=10)
    handles, labels = on_map.get_legend_handles_labels()
    widths = [len(label) + 8 for label in labels]
    columns = len(labels) if sum(widths) < 70 * count else max(1, 90 * count // max(widths))
    figure.legend(
        handles, labels, loc="outside lower center", ncols=columns, frameon=False, fontsize=9
    )
    if window:
        _enlarge(panel, window, others[0], on_map)
        others[0].set_title("Enlarged", fontsize=10)
    if answer.front is not None:
        draw_curve(others[-1], answer, graph, marks)
        others[-1].set_title("Trade-off", fontsize=10)
        others[-1].set_box_aspect(1)
    return figure


def _enlarge(panel: MapPanel, window: Window, axes: Any, on_map: Any) -> None:
    panel.draw(axes, window)
    left, right, bottom, top = window
    on_map.fill(
        [left, right, right, left], [bottom, bottom, top, top], fill=False, lw=0.7, zorder=9
    )
