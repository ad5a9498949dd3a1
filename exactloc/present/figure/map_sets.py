"""An answer's sets on the map. Each colour is opaque, as in the legend, and takes few artists."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any, NamedTuple

from gmpy2 import mpq
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from exactloc.geometry.kernel.primitives import Location
from exactloc.geometry.sets.pointset import PointSet
from exactloc.model.front import Front
from exactloc.model.solution import Solution
from exactloc.present.figure.canvas import (
    COLOURS,
    INK,
    SHORT,
    Spot,
    draw_ends,
    draw_hidden,
    draw_lines,
    literal,
    piece_colours,
)
from exactloc.present.figure.names import Window
from exactloc.present.figure.windows import side_of
from exactloc.present.maps.shapes import Shapes
from exactloc.present.text.words import short_name

_DASHES = ["-", (0, (4, 2)), (0, (1, 1.5))]
_HATCHES = ["\\\\\\\\", "||||", "----"]
_THIN = 0.008
"""An area narrower than this share of the window is drawn as boldly as a line."""


class _Pen(NamedTuple):
    colour: str
    width: float
    depth: float
    label: str = ""
    dashes: Any = "-"
    hatch: str = ""
    """For areas that must let others show through."""


class MapSets:
    """The Pareto set, by piece or under its pairs' paths, and optima that are more than points."""

    def __init__(self, answer: Solution, at: Callable[[Location], Spot], grain: mpq) -> None:
        self._at, self._grain = at, grain
        self._layers: dict[_Pen, Shapes] = {}
        if answer.front is not None and answer.pareto is not None:
            self._add_pieces(answer.front, answer.pareto)
        elif answer.pareto is not None:
            strict = self._of(_Pen("#F0DC6E", 5.5, 2.8, "Pareto set")).add(answer.pareto)
            weak = Shapes(at, grain).add(answer.weak_pareto or PointSet())
            if weak.shows_beyond(strict):
                self._layers[_Pen("#BBBBBB", 2.5, 2.6, "only weakly efficient")] = weak
            self._add_paths(answer)
        for optimum in answer.optima:
            pen = _Pen(INK, 1.0, 3.3, "tied optima", hatch="...")
            self._of(pen).add(replace(optimum.locations, points=()))

    def _of(self, pen: _Pen) -> Shapes:
        if pen not in self._layers:
            self._layers[pen] = Shapes(self._at, self._grain)
        return self._layers[pen]

    def _add_pieces(self, front: Front, pareto: PointSet) -> None:
        isolated = set(pareto.points)
        for piece, colour in zip(front, piece_colours(len(front)), strict=True):
            # A piece also holds the ends of others that tie with its own; they need no dot.
            lone = tuple(point for point in piece.locations.points if point in isolated)
            ends = zip(piece.values[:2], piece.closed, strict=True)
            open_levels = [level for level, is_closed in ends if not is_closed]
            self._of(_Pen(colour, 2.6, 3)).add(replace(piece.locations, points=lone), open_levels)

    def _add_paths(self, answer: Solution) -> None:
        for index, (pair, path) in enumerate(answer.paths.items()):
            pen = _Pen(COLOURS[0], 1.0, 3, "Pareto sets of pairs", hatch=_HATCHES[0])
            if len(answer.paths) <= len(COLOURS):
                label = " and ".join(literal(short_name(answer.problem.criteria[q])) for q in pair)
                pen = _Pen(COLOURS[index], 1.3, 3, label, _DASHES[index % 3], _HATCHES[index % 3])
            self._of(pen).add(path)

    def draw(self, axes: Any, window: Window) -> None:
        for pen, shapes in self._layers.items():
            if artists := _draw(axes, shapes, pen, side_of(window)):
                artists[0].set_label(pen.label)

    def mark_what_is_open(self, axes: Any) -> None:
        layers = self._layers.values()
        if open_sides := [side for shapes in layers for side in shapes.open_sides]:
            style = {"color": INK, "lw": 0.9, "ls": (0, (2, 1.5)), "gapcolor": "white"}
            draw_lines(axes, open_sides, zorder=3.4, label="open side", **style)
        draw_ends(axes, list(dict.fromkeys(end for shapes in layers for end in shapes.open_ends)))


def path_round(rings: Sequence[Sequence[Spot]]) -> Path:
    return Path.make_compound_path(*(Path([*ring, ring[0]], closed=True) for ring in rings))


def _draw(axes: Any, shapes: Shapes, pen: _Pen, side: float) -> list[Any]:
    """The artists, with the one that best stands for them all first."""
    artists, colour = [], pen.colour
    fill: dict[str, Any] = {"fc": "none", "hatch": pen.hatch} if pen.hatch else {"fc": colour}
    for is_thin in (False, True):
        own = [patch for patch in shapes.patches if (patch.breadth < _THIN * side) == is_thin]
        if own:
            path = path_round([ring for patch in own for ring in patch.rings])
            width, depth = (pen.width, pen.depth + 0.05) if is_thin else (0.6, pen.depth)
            patch = PathPatch(path, ec=colour, lw=width, joinstyle="round", zorder=depth, **fill)
            artists.append(axes.add_artist(patch))
    if shapes.lines:
        style = {"color": colour, "lw": pen.width, "ls": pen.dashes, "solid_capstyle": "round"}
        artists.append(draw_lines(axes, shapes.lines, zorder=pen.depth + 0.08, **style))
    if shapes.dots:
        xs, ys = zip(*shapes.dots, strict=True)
        artists += axes.plot(xs, ys, "o", ms=2 + pen.width, color=colour, zorder=pen.depth + 2)
    short = [line[0] for line in shapes.half_open if math.dist(line[0], line[-1]) < SHORT * side]
    outlines = (ring for patch in shapes.patches for ring in patch.rings)
    draw_hidden(axes, short, chain(shapes.lines, outlines), (side, side), colour)
    return artists
