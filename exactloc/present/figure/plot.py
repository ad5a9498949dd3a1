"""Lay the panels of a plot out, on the caller's axes or on a figure of their own."""

import io
import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import matplotlib
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from exactloc.cells.subdivision import Subdivision
from exactloc.errors import InputError, libraries_hushed
from exactloc.model.enclosed import Enclosed
from exactloc.model.solution import Solution
from exactloc.present.figure.captions import add_legend, legend_entries, title
from exactloc.present.figure.curve_panel import draw_curve
from exactloc.present.figure.map_panel import MapPanel
from exactloc.present.figure.names import Window
from exactloc.present.figure.windows import INSET, Windows, side_of
from exactloc.present.maps.scene import Scene
from exactloc.present.maps.scenes import scene_of
from exactloc.present.maps.small_graph import small_graph
from exactloc.present.text.candidates import Mark

MOST_VERTICES_FOR_THE_LOCI = 50
"""With more, the boundary's locus would be a scribble."""

_PANEL = 4.8
"""In inches."""


def plot(
    result: Solution | Enclosed,
    axes: Any = None,
    marks: Sequence[Mark] = (),
    *,
    loci: bool | None = None,
) -> Any:
    """See `Answer.plot`."""
    scene = scene_of(result)
    if axes is None:
        from matplotlib import pyplot

        return _fill(pyplot.figure(layout="constrained"), scene, marks, loci)
    on_map, *others = list(axes) if hasattr(axes, "__iter__") else [axes]
    if len(others) > 1 or (others and scene.front is None):
        raise InputError("give one Axes for the map or, with two criteria, one more for the curve")
    graph = small_graph(scene)
    panel = MapPanel(scene, graph, marks)
    windows = panel.windows
    panel.draw(on_map, windows.whole)
    _say_what_is_out_of_view(panel, on_map)
    is_speck = side_of(windows.mainland) < 0.3 * side_of(windows.whole)
    home = windows.enlarged or (windows.mainland if is_speck else None)
    closer = filter(None, [home, *windows.outposts])
    for corner, window in zip(windows.free_corners(), closer, strict=False):
        inset = on_map.inset_axes([*corner, INSET, INSET], zorder=10)
        panel.draw(inset, window, 0.35)
        inset.set(xlabel="", ylabel="", xticks=[], yticks=[])
        on_map.indicate_inset_zoom(inset, edgecolor="black", lw=0.7)
    for on_curve in others:
        draw_curve(on_curve, scene, graph, marks, _has_loci(scene, graph, loci))
    entries = legend_entries(scene, [on_map, *others])
    add_legend(on_map, entries, fontsize="x-small", loc="lower left")
    for own, text in zip([on_map, *others], [title(scene, 50), "Trade-off"], strict=False):
        if not own.get_title():
            own.set_title(text, fontsize=10)
    return on_map.figure


def picture(
    result: Solution | Enclosed, kind: str, marks: Sequence[Mark] = (), *, loci: bool | None = None
) -> bytes:
    """The plot as the bytes of a "png", "svg" or "pdf" file."""
    figure = _fill(Figure(layout="constrained"), scene_of(result), marks, loci)
    file = io.BytesIO()
    with (
        matplotlib.rc_context({"svg.fonttype": "none", "pdf.fonttype": 42}),
        libraries_hushed(),  # about missing letters, which have been announced
    ):
        figure.savefig(file, format=kind, dpi=170, bbox_inches="tight")
    return file.getvalue()


def _has_loci(scene: Scene, graph: Subdivision | None, asked: bool | None) -> bool:
    if asked is not None:
        return asked
    is_short = sum(map(len, scene.problem.region.rings)) <= MOST_VERTICES_FOR_THE_LOCI
    return graph is not None and is_short


def _fill(figure: Figure, scene: Scene, marks: Sequence[Mark], loci: bool | None) -> Figure:
    """From the left: the map, an enlargement, the remote parts and the curve."""
    graph = small_graph(scene)
    panel = MapPanel(scene, graph, marks)
    windows = panel.windows
    widths = _widths(windows, has_curve=bool(scene.front))
    cells = iter(figure.add_gridspec(1, len(widths), width_ratios=widths))

    on_map = figure.add_subplot(next(cells))
    panel.draw(on_map, windows.mainland)
    titles = {on_map: "Mainland" if windows.outposts else "Map"}
    if windows.enlarged:
        enlarged = figure.add_subplot(next(cells))
        panel.draw(enlarged, windows.enlarged)
        _outline(on_map, windows.enlarged, _letter(1))
        titles[enlarged] = "Enlarged"
    if windows.outposts:
        titles |= _draw_remote(figure, next(cells), panel, len(titles))
    _say_what_is_out_of_view(panel, on_map)
    if scene.front:
        on_curve = figure.add_subplot(next(cells), box_aspect=1)
        draw_curve(on_curve, scene, graph, marks, _has_loci(scene, graph, loci))
        titles[on_curve] = "Trade-off"
    for index, (axes, text) in enumerate(titles.items()):
        axes.set_title(f"({_letter(index)}) {text}" if len(titles) > 1 else text, fontsize=10)

    _caption_and_size(figure, scene, list(titles), widths, windows.mainland)
    _settle(figure)
    return figure


def _widths(windows: Windows, *, has_curve: bool) -> list[float]:
    """Of the figure's columns, as shares of the map's."""
    widths = [1.0]
    if windows.enlarged:
        widths.append(1.0)
    if windows.outposts:
        widths.append(0.45 if len(windows.outposts) == 1 else 0.9)
    if has_curve:
        widths.append(1.0)
    return widths


def _caption_and_size(
    figure: Figure, scene: Scene, panels: list[Any], widths: list[float], mainland: Window
) -> None:
    """The title and the legend must fit the figure's width, and they add to its height."""
    inches = _PANEL * sum(widths) + 0.8
    heading = title(scene, int(10 * inches))
    figure.suptitle(heading, fontsize=12)
    entries = legend_entries(scene, panels)
    columns = _columns(list(entries), 15 * inches)
    add_legend(
        figure, entries, loc="outside lower center", ncols=columns, frameon=False, fontsize=9
    )
    left, right, bottom, top = mainland
    tall = 1.0 if len(widths) > 1 else max(0.4, min(1.2, (top - bottom) / (right - left)))
    lines = heading.count("\n") + math.ceil(len(entries) / columns)
    figure.set_size_inches(inches, _PANEL * tall + 0.8 + 0.22 * lines)


def _settle(figure: Any) -> None:
    """With axes of a fixed shape, one pass of the layout leaves titles and labels overlapping."""
    figure.get_layout_engine().set(h_pad=0.07)
    with libraries_hushed():  # about missing letters
        figure.get_layout_engine().execute(figure)


def _draw_remote(figure: Figure, cell: Any, panel: MapPanel, first: int) -> dict[Any, str]:
    """An overview, and each remote part that holds some of the answer. Gives their titles."""
    windows = panel.windows
    cells = iter(cell.subgridspec(2, 1 if len(windows.outposts) == 1 else 2))
    overview = figure.add_subplot(next(cells))
    panel.draw(overview, windows.whole, 0)
    _outline(overview, windows.mainland, _letter(0))
    titles = {overview: "Overview"}
    for index, window in enumerate(windows.outposts, first + 1):
        axes = figure.add_subplot(next(cells))
        panel.draw(axes, window, 0.4)
        _outline(overview, window, _letter(index))
        titles[axes] = "Remote part"
    for axes in titles:
        axes.locator_params(nbins=3, steps=[1, 2, 5, 10])
        axes.tick_params(labelsize=8)
        for label in (axes.xaxis.label, axes.yaxis.label):
            label.set_fontsize(8)
    return titles


def _letter(index: int) -> str:
    return chr(ord("a") + index)


def _outline(axes: Any, window: Window, letter: str) -> None:
    """Mark another panel's window. Its letter goes towards the middle, or under a wide one."""
    left, right, bottom, top = window
    axes.add_artist(
        Rectangle((left, bottom), right - left, top - bottom, fill=False, lw=0.7, zorder=9)
    )
    west, east = axes.get_xlim()
    if right - left > (east - west) / 2:
        corner, offset, side = (left, bottom), 1, "left"
    elif right > (west + east) / 2:
        corner, offset, side = (left, top), -5, "right"
    else:
        corner, offset, side = (right, top), 5, "left"
    style = {"ha": side, "va": "center", "fontsize": 8, "fontweight": "bold", "zorder": 9}
    axes.annotate(f"({letter})", corner, (offset, -5), textcoords="offset points", **style)


def _say_what_is_out_of_view(panel: MapPanel, axes: Any) -> None:
    if words := panel.windows.out_of_view():
        axes.set_xlabel(f"{axes.get_xlabel()}\n{words}")


def _columns(labels: Sequence[str], letters: float) -> int:
    """The most columns of a legend that fit. It is filled column by column."""
    for count in range(len(labels), 1, -1):
        rows, longer = divmod(len(labels), count)
        starts = [column * rows + min(column, longer) for column in range(count + 1)]
        if sum(max(map(len, labels[a:b])) + 10 for a, b in pairwise(starts)) <= letters:
            return count
    return 1
