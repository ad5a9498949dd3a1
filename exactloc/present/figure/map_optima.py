"""The optima on the map, and the sites that decide them."""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from exactloc.errors import first_few
from exactloc.geometry.kernel.primitives import Location
from exactloc.geometry.parts.kinds import corners_of
from exactloc.geometry.sets.pointset import parts_of
from exactloc.present.figure.canvas import AxesPoint, draw_lines, draw_optimum, literal
from exactloc.present.figure.names import Name
from exactloc.present.maps.deciders import deciders
from exactloc.present.maps.scene import Scene
from exactloc.present.maps.wording import criterion_names
from exactloc.present.text.readings import readers_for
from exactloc.present.text.words import shortened

_DECIDING = "#8C2D04"


class _Optimum(NamedTuple):
    index_of_criterion: int
    spots: list[AxesPoint]
    label: str


class MapOptima:
    """`towns` are the named dots. An optimum that no few sites decide has its nearest named."""

    def __init__(
        self, scene: Scene, at: Callable[[Location], AxesPoint], towns: Sequence[Name]
    ) -> None:
        self._scene, self._at, self._towns = scene, at, towns
        self._optima: list[_Optimum] = []
        self._deciding: list[AxesPoint] = []
        self.spokes: list[list[AxesPoint]] = []
        self.names: list[Name] = []
        self._nearest: list[Name] = []
        problem = scene.problem
        rows = zip(scene.optima, readers_for(problem), criterion_names(problem), strict=False)
        for index, (optimum, reader, name) in enumerate(rows):
            parts = parts_of(optimum.where.locations)
            spots = [at(corner) for part in parts for corner in corners_of(part)]
            if not spots:
                continue
            label = f"{scene.words.best} for {name}"
            if reader.label:
                label += f": {reader.amount(optimum.value)}"
            if towns_named := self._add_deciders(index) or self._add_nearest(spots):
                label += f" ({towns_named})"
            self._optima.append(_Optimum(index, spots, literal(label)))
        self.names += self._nearest

    @property
    def spots(self) -> list[AxesPoint]:
        return [spot for optimum in self._optima for spot in optimum.spots]

    def _add_deciders(self, index: int) -> str:
        """Gives their names."""
        problem = self._scene.problem
        points = self._scene.optima[index].where.locations.points
        texts = []
        for place, site, optimum in deciders(problem.objectives[index], points):
            self._deciding.append(spot := self._at(site))
            if optimum and not self._scene.pareto:  # a line could be taken for part of the set
                self.spokes.append([self._at(optimum), spot])
            if problem.names and (text := problem.names[place.sites[0]]):
                self.names.append(Name(text, spot, _DECIDING, is_needed=True))
                texts.append(shortened(text, 30))
        return first_few(list(dict.fromkeys(texts)), 3)

    def _add_nearest(self, spots: Sequence[AxesPoint]) -> str:
        towns = [town for town in self._towns if town.text]
        if not towns or len(spots) > 1:
            return ""
        nearest = min(towns, key=lambda town: math.dist(town.at, spots[0]))
        self._nearest.append(nearest._replace(is_needed=True))
        return f"{'at' if nearest.at == spots[0] else 'nearest to'} {shortened(nearest.text, 30)}"

    def draw(self, axes: Any) -> None:
        for optimum in self._optima:
            draw_optimum(axes, *optimum)

    def draw_deciders(self, axes: Any) -> None:
        if self.spokes:
            draw_lines(axes, self.spokes, color=_DECIDING, ls=(0, (1, 2)), lw=0.8, zorder=3.6)
        if self._deciding:
            style = {"color": _DECIDING, "ms": 7.5, "mfc": "none", "mew": 1.1, "zorder": 3.6}
            xs, ys = zip(*self._deciding, strict=True)
            axes.plot(xs, ys, "o", label="decides a best place", **style)
