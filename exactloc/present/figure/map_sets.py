"""An answer's sets on the map. Each colour is opaque, as in the legend, and takes few artists."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any, NamedTuple

from gmpy2 import mpq
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from exactloc.geometry.approximate.shapes import Shapes, length_of
from exactloc.geometry.kernel.primitives import Location
from exactloc.geometry.sets.pointset import PointSet, parts_of
from exactloc.present.figure.canvas import (
    COLOURS,
    INK,
    SHORT,
    AxesPoint,
    Window,
    draw_ends,
    draw_hidden,
    draw_lines,
    literal,
    piece_colours,
)
from exactloc.present.figure.inked import FilledArea, Inked
from exactloc.present.figure.windows import side_of
from exactloc.present.maps.scene import MAY_BE_EFFICIENT, MAY_BE_OPTIMAL, PLATEAU, Scene, ShownSet
from exactloc.present.maps.wording import criterion_names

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


_TIES = _Pen(INK, 1.0, 3.3, "equally good", hatch="...")
_PARETO_BOXES = _Pen("#F2B8D4", 5.5, 2.8, MAY_BE_EFFICIENT)
_OPTIMUM_BOXES = _Pen("#E69F00", 3.5, 2.9, MAY_BE_OPTIMAL)
_PLATEAU = _Pen("#F8DFA6", 1.5, 1.6, PLATEAU)
_LISTED = _Pen(COLOURS[0], 0.2, 1.2)
"""Its dots come over the boxes, and under the sites."""


class MapSets:
    """The Pareto set, by piece or under its pairs' paths, and optima that are more than points.

    For an enclosure: its boxes, and the listed points on them.
    """

    def __init__(self, scene: Scene, at: Callable[[Location], AxesPoint], grain: mpq) -> None:
        self._at = at
        self._grain = grain
        self._layers: dict[_Pen, Inked] = {}
        if scene.is_exact:
            self._add_answer(scene)
        else:
            self._add_enclosure(scene)

    def _add_answer(self, scene: Scene) -> None:
        if scene.pareto and scene.front is not None:
            self._add_pieces(scene, scene.pareto.locations)
        elif scene.pareto:
            self._add_strict_and_weak(scene.pareto, scene.weak_pareto or ShownSet(PointSet()))
            self._add_paths(scene)
        for optimum in scene.optima:
            self._inked_by(_TIES).add(self._shapes(replace(optimum.where.locations, points=())))

    def _add_enclosure(self, scene: Scene) -> None:
        """Over a Pareto set's boxes, an optimum's are hatched, so that those show through."""
        ties = _TIES._replace(label=MAY_BE_OPTIMAL) if scene.pareto else _OPTIMUM_BOXES
        if scene.pareto:
            self._inked_by(_PARETO_BOXES).add_boxes(scene.pareto.wide_boxes)
        if scene.front:
            for piece, colour in zip(scene.front, piece_colours(scene), strict=True):
                self._inked_by(_LISTED._replace(colour=colour)).add(self._shapes(piece.locations))
        elif scene.pareto:
            pen = _LISTED._replace(label=scene.words.pareto)
            self._inked_by(pen).add(self._shapes(scene.pareto.locations))
        for optimum in scene.optima:
            pen = _PLATEAU if optimum.plateau else ties
            self._inked_by(pen).add_boxes(optimum.where.wide_boxes)

    def _inked_by(self, pen: _Pen) -> Inked:
        return self._layers.setdefault(pen, Inked(self._at))

    def _shapes(self, locations: PointSet) -> Shapes:
        return Shapes(parts_of(locations), self._grain)

    def _add_strict_and_weak(self, pareto: ShownSet, weak_pareto: ShownSet) -> None:
        strict, weak = self._shapes(pareto.locations), self._shapes(weak_pareto.locations)
        self._inked_by(_Pen("#F0DC6E", 5.5, 2.8, "best compromises (Pareto set)")).add(strict)
        if weak.shows_beyond(strict, self._at):
            self._inked_by(_Pen("#BBBBBB", 2.5, 2.6, "not beaten on all criteria at once")).add(
                weak
            )

    def _add_pieces(self, scene: Scene, pareto: PointSet) -> None:
        isolated = set(pareto.points)
        for piece, colour in zip(scene.front or (), piece_colours(scene), strict=True):
            # A piece also holds the ends of others that tie with its own; they need no dot.
            lone = tuple(point for point in piece.locations.points if point in isolated)
            ends = zip((piece.start[0], piece.end[0]), piece.closed, strict=True)
            open_levels = [level for level, is_closed in ends if not is_closed]
            shapes = self._shapes(replace(piece.locations, points=lone))
            self._inked_by(_Pen(colour, 2.6, 3)).add(shapes, open_levels)

    def _add_paths(self, scene: Scene) -> None:
        names = criterion_names(scene.problem)
        for index, (pair, path) in enumerate(scene.paths.items()):
            pen = _Pen(COLOURS[0], 1.0, 3, "compromises of two alone", hatch=_HATCHES[0])
            if len(scene.paths) <= len(COLOURS):
                label = literal(" against ".join(names[q] for q in pair))
                pen = _Pen(COLOURS[index], 1.3, 3, label, _DASHES[index % 3], _HATCHES[index % 3])
            self._inked_by(pen).add(self._shapes(path))

    def strokes(self) -> list[list[AxesPoint]]:
        """The lines and the outlines, which a name had better not cover."""
        strokes = []
        for inked in self._layers.values():
            strokes += inked.lines
            strokes += (
                [*ring, ring[0]] for area in inked.areas + inked.boxes for ring in area.rings
            )
        return strokes

    def draw(self, axes: Any, window: Window) -> None:
        for pen, inked in self._layers.items():
            if artists := _draw(axes, inked, pen, side_of(window)):
                artists[0].set_label(pen.label)

    def mark_what_is_open(self, axes: Any) -> None:
        layers = self._layers.values()
        if open_sides := [side for inked in layers for side in inked.open_sides]:
            style = {"color": INK, "lw": 0.9, "ls": (0, (2, 1.5)), "gapcolor": "white"}
            draw_lines(axes, open_sides, zorder=3.4, label="edge that is left out", **style)
        draw_ends(axes, list(dict.fromkeys(end for inked in layers for end in inked.open_ends)))


def path_round(rings: Sequence[Sequence[AxesPoint]]) -> Path:
    return Path.make_compound_path(*(Path([*ring, ring[0]], closed=True) for ring in rings))


def _draw(axes: Any, inked: Inked, pen: _Pen, side: float) -> list[Any]:
    """The artists, with the one that best stands for them all first."""
    artists = []
    if inked.boxes:
        artists.append(_draw_boxes(axes, inked.boxes, pen, side))
    broad = [area for area in inked.areas if area.breadth >= _THIN * side]
    thin = [area for area in inked.areas if area.breadth < _THIN * side]
    if broad:
        artists.append(_draw_areas(axes, broad, pen._replace(width=0.6)))
    if thin:
        artists.append(_draw_areas(axes, thin, pen._replace(depth=pen.depth + 0.05)))
    if inked.lines:
        style = {"color": pen.colour, "lw": pen.width, "ls": pen.dashes, "solid_capstyle": "round"}
        artists.append(draw_lines(axes, inked.lines, zorder=pen.depth + 0.08, **style))
    if inked.dots:
        xs, ys = zip(*inked.dots, strict=True)
        artists += axes.plot(xs, ys, "o", ms=2 + pen.width, color=pen.colour, zorder=pen.depth + 2)
    short = [line[0] for line in inked.half_open if math.dist(line[0], line[-1]) < SHORT * side]
    outlines = (ring for area in inked.areas for ring in area.rings)
    draw_hidden(axes, short, chain(inked.lines, outlines), (side, side), pen.colour)
    return artists


def _draw_boxes(axes: Any, boxes: Sequence[FilledArea], pen: _Pen, side: float) -> Any:
    """With a bold outline, as a broad part may have thin tails. A speck would draw no outline."""
    specks = [outer[0] for (outer, *_), _ in boxes if length_of(outer) < _THIN * side]
    if specks:
        size = max(pen.width, 3)
        axes.plot(*zip(*specks, strict=True), "o", ms=size, color=pen.colour, zorder=pen.depth)
    return _draw_areas(axes, boxes, pen)


def _draw_areas(axes: Any, areas: Sequence[FilledArea], pen: _Pen) -> Any:
    path = path_round([ring for area in areas for ring in area.rings])
    fill: dict[str, Any] = {"fc": "none", "hatch": pen.hatch} if pen.hatch else {"fc": pen.colour}
    return axes.add_artist(
        PathPatch(path, ec=pen.colour, lw=pen.width, joinstyle="round", zorder=pen.depth, **fill)
    )
