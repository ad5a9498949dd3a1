"""Lay the panels of a plot out, on the caller's axes or on a figure of their own."""

import io
import math
import textwrap
from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import matplotlib
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from exactloc.cells.subdivision import Subdivision
from exactloc.errors import InputError, libraries_hushed
from exactloc.model.enclosed import Enclosed
from exactloc.model.solution import Solution
from exactloc.present.figure.canvas import Window
from exactloc.present.figure.captions import add_legend, legend_entries, notes, on_lines
from exactloc.present.figure.curve_panel import draw_curve
from exactloc.present.figure.map_panel import MapPanel
from exactloc.present.figure.names import Names
from exactloc.present.figure.windows import INSET, Windows, side_of
from exactloc.present.maps.scene import Scene
from exactloc.present.maps.scenes import scene_of
from exactloc.present.maps.small_graph import small_graph
from exactloc.present.maps.wording import title_of
from exactloc.present.text.candidates import Candidate

MOST_VERTICES_FOR_THE_LOCI = 50
"""With more, the boundary's locus would be a scribble."""

_PANEL, _BESIDE, _LINE = 4.8, 3.8, 0.22
"""In inches: a panel, a legend that stands beside a lone one, and a line of text."""
_MOST_ENTRIES_BELOW = 8


class Drawing(NamedTuple):
    """What a figure is to show."""

    scene: Scene
    candidates: Sequence[Candidate]
    loci: bool | None
    title: str | None


def plot(
    result: Solution | Enclosed,
    axes: Any = None,
    candidates: Sequence[Candidate] = (),
    *,
    loci: bool | None = None,
    title: str | None = None,
) -> Any:
    """See `Answer.plot`."""
    drawing = Drawing(scene_of(result), candidates, loci, title)
    if axes is None:
        from exactloc.present.figure.notebook import new_figure  # which needs pyplot

        return _fill(new_figure(), drawing)
    on_map, *others = list(axes) if hasattr(axes, "__iter__") else [axes]
    if len(others) > 1 or (others and drawing.scene.front is None):
        raise InputError("give one Axes for the map or, with two criteria, one more for the curve")
    _draw_on(on_map, others, drawing)
    return on_map.figure


def picture(
    result: Solution | Enclosed,
    kind: str,
    candidates: Sequence[Candidate] = (),
    *,
    loci: bool | None = None,
    title: str | None = None,
) -> bytes:
    """The plot as the bytes of a "png", "svg" or "pdf" file."""
    figure = _fill(Figure(layout="constrained"), Drawing(scene_of(result), candidates, loci, title))
    file = io.BytesIO()
    with (
        matplotlib.rc_context({"svg.fonttype": "none", "pdf.fonttype": 42}),
        libraries_hushed(),  # about missing letters, which have been announced
    ):
        figure.savefig(file, format=kind, dpi=170, bbox_inches="tight")
    return file.getvalue()


def _draw_on(on_map: Any, others: Sequence[Any], drawing: Drawing) -> None:
    """On the caller's axes, where closer views can only be insets."""
    scene, candidates, loci, title = drawing
    graph = small_graph(scene)
    panel = MapPanel(scene, graph, candidates)
    windows = panel.windows
    names = [panel.draw(on_map, windows.whole)]
    _say_what_is_out_of_view(panel, on_map)
    is_speck = side_of(windows.mainland) < 0.3 * side_of(windows.whole)
    home = windows.enlarged or (windows.mainland if is_speck else None)
    closer = filter(None, [home, *windows.outposts])
    for corner, window in zip(windows.free_corners(), closer, strict=False):
        inset = on_map.inset_axes([*corner, INSET, INSET], zorder=10)
        names.append(panel.draw(inset, window))
        inset.set(xlabel="", ylabel="", xticks=[], yticks=[])
        on_map.indicate_inset_zoom(inset, edgecolor="black", lw=0.7)
    for on_curve in others:
        names.append(draw_curve(on_curve, scene, graph, candidates, _has_loci(scene, graph, loci)))
        if not on_curve.get_title():
            on_curve.set_title("Trade-off", fontsize=10)
    entries = legend_entries(scene, [on_map, *others])
    add_legend(on_map, entries, fontsize="x-small", loc="lower left")
    if title is not None or not on_map.get_title():
        lines = filter(None, [on_lines(title_of(scene, title), 50), notes(scene, 50)])
        on_map.set_title("\n".join(lines), fontsize=10)
    for own in names:
        own.write()


def _has_loci(scene: Scene, graph: Subdivision | None, asked: bool | None) -> bool:
    if asked is not None:
        return asked
    is_short = sum(map(len, scene.problem.region.rings)) <= MOST_VERTICES_FOR_THE_LOCI
    return graph is not None and is_short


def _fill(figure: Figure, drawing: Drawing) -> Figure:
    """From the left: the map, an enlargement, the outlying parts and the curve."""
    scene, candidates, loci, _ = drawing
    graph = small_graph(scene)
    panel = MapPanel(scene, graph, candidates)
    windows = panel.windows
    widths = _widths(windows, has_curve=bool(scene.front))
    cells = iter(figure.add_gridspec(1, len(widths), width_ratios=widths))

    on_map = figure.add_subplot(next(cells))
    panels = [("Map", panel.draw(on_map, windows.mainland))]
    if windows.enlarged:
        panels.append(("Enlarged", panel.draw(figure.add_subplot(next(cells)), windows.enlarged)))
        _outline(on_map, windows.enlarged, _letter(1))
    if windows.outposts:
        panels += _draw_outlying(figure, next(cells), panel, len(panels))
    _say_what_is_out_of_view(panel, on_map)
    if scene.front:
        on_curve = figure.add_subplot(next(cells), box_aspect=1)
        names = draw_curve(on_curve, scene, graph, candidates, _has_loci(scene, graph, loci))
        panels.append(("Trade-off", names))
    if len(panels) > 1:
        for index, (text, names) in enumerate(panels):
            names.axes.set_title(f"({_letter(index)}) {text}", fontsize=10)

    _caption_and_size(figure, drawing, widths, windows.mainland)
    _settle(figure)
    for _, names in panels:
        names.write()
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
    figure: Figure, drawing: Drawing, widths: list[float], mainland: Window
) -> None:
    """The title and the legend must fit the figure's width, and they add to its size."""
    left, right, bottom, top = mainland
    tall = 1.0 if len(widths) > 1 else max(0.4, min(1.2, (top - bottom) / (right - left)))
    width, height = _PANEL * sum(widths) + 0.8, _PANEL * tall + 0.6
    entries = legend_entries(drawing.scene, figure.axes)
    if len(widths) == 1 and _MOST_ENTRIES_BELOW < len(entries) < height / _LINE - 6:
        _add_key(figure, drawing.scene, entries, _BESIDE, "outside right center")
        width += _BESIDE
    else:
        height += _LINE * _add_key(figure, drawing.scene, entries, width, "outside lower center")
    heading = on_lines(title_of(drawing.scene, drawing.title), int(10 * width))
    figure.suptitle(heading, fontsize=12)
    figure.set_size_inches(width, height + _LINE * len(heading.splitlines()))


def _add_key(figure: Figure, scene: Scene, entries: dict[str, Any], inches: float, loc: str) -> int:
    """The legend, under the notes. Gives about how many lines they take."""
    entries = {textwrap.fill(label, int(13 * inches)): own for label, own in entries.items()}
    columns = _columns(list(entries), 15 * inches)
    remarks = notes(scene, int(13 * inches))
    style = {"frameon": False, "fontsize": 9, "title_fontsize": 9, "alignment": "left"}
    add_legend(figure, entries, loc=loc, ncols=columns, title=remarks, **style)
    return len(remarks.splitlines()) + math.ceil(len(entries) / columns)


def _settle(figure: Any) -> None:
    """With axes of a fixed shape, one pass of the layout leaves titles and labels overlapping."""
    figure.get_layout_engine().set(h_pad=0.07)
    with libraries_hushed():  # about missing letters
        figure.get_layout_engine().execute(figure)


def _draw_outlying(
    figure: Figure, cell: Any, panel: MapPanel, first: int
) -> list[tuple[str, Names]]:
    """An overview, and each outlying part that holds some of the answer, after their titles."""
    windows = panel.windows
    cells = iter(cell.subgridspec(2, 1 if len(windows.outposts) == 1 else 2))
    overview = figure.add_subplot(next(cells))
    panel.draw_overview(overview, windows.whole)
    _outline(overview, windows.mainland, _letter(0))
    panels = [("Overview", Names(overview))]
    for index, window in enumerate(windows.outposts, first + 1):
        panels.append(("Outlying part", panel.draw(figure.add_subplot(next(cells)), window)))
        _outline(overview, window, _letter(index))
    for axes in (names.axes for _, names in panels):
        axes.locator_params(nbins=3, steps=[1, 2, 5, 10])
        axes.tick_params(labelsize=8)
        for label in (axes.xaxis.label, axes.yaxis.label):
            label.set_fontsize(8)
    return panels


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
