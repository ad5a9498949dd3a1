"""The sites on the map, as dots or as lines and areas, and the existing facilities."""

from collections.abc import Callable, Sequence
from itertools import cycle
from typing import Any, NamedTuple

from matplotlib.colors import to_rgba
from matplotlib.patches import PathPatch

from exactloc.geometry.kernel.primitives import Location
from exactloc.model.problem import Problem
from exactloc.present.figure.canvas import AxesPoint, draw_lines, literal
from exactloc.present.figure.map_sets import path_round
from exactloc.present.figure.names import Name
from exactloc.present.maps.sites import MappedGroup, mapped_groups
from exactloc.present.text.words import shortened

_GROUPS = [("o", "#4A4A4A"), ("+", "#7B3294"), ("1", "#008837"), ("2", "#A6611A"), ("3", "#0571B0")]
"""Markers and colours. Those made of strokes let another group's dot at the same site show."""
_EXISTING: dict[str, Any] = {"mfc": "#008837", "mec": "white", "mew": 0.6, "zorder": 3.7}
_SHAPES_DEPTH = 1.8
"""Over the land and a plateau, and under the answer."""


class _PlacedGroup(NamedTuple):
    group: MappedGroup
    dots: list[AxesPoint]
    rings: list[list[AxesPoint]]
    lines: list[list[AxesPoint]]


class MapSites:
    def __init__(self, problem: Problem, at: Callable[[Location], AxesPoint]) -> None:
        self._names = problem.names
        self.existing = list(map(at, problem.existing))
        self._groups = [
            _PlacedGroup(
                group,
                [at(place.point) for place in group.dots],
                [list(map(at, ring)) for ring in group.rings],
                [list(map(at, line)) for line in group.lines],
            )
            for group in mapped_groups(problem)
        ]

    def draw(self, axes: Any) -> None:
        for placed, (marker, colour) in zip(self._groups, cycle(_GROUPS)):
            _draw_shapes(axes, placed, colour)
            if placed.dots:
                _draw_dots(axes, placed, marker, colour, "towns" if self._names else "sites")
        if self.existing:
            size = 9 if len(self.existing) <= 40 else 5
            xs, ys = zip(*self.existing, strict=True)
            axes.plot(xs, ys, "P", ms=size, label="existing facilities", **_EXISTING)

    @property
    def dots(self) -> list[AxesPoint]:
        return [dot for placed in self._groups for dot in placed.dots]

    def named(self) -> list[Name]:
        """The dots' names: each group's largest, then each one's second, and so on."""
        if self._names is None:
            return []
        ranked = [
            (rank, self._names[place.sites[0]], dots[rank])
            for group, dots, _, _ in self._groups
            for rank, place in enumerate(group.dots)
        ]
        return [Name(name, dot) for _, name, dot in sorted(ranked)]


def _draw_shapes(axes: Any, placed: _PlacedGroup, colour: str) -> None:
    """Areas let the land show through, since one may cover all of it."""
    width = 1.2 if len(placed.rings) + len(placed.lines) <= 40 else 0.5
    style = {"lw": width, "zorder": _SHAPES_DEPTH}
    artists = []
    if placed.rings:
        patch = PathPatch(path_round(placed.rings), fc=to_rgba(colour, 0.2), ec=colour, **style)
        artists.append(axes.add_artist(patch))
    if placed.lines:
        artists.append(draw_lines(axes, placed.lines, color=colour, **style))
    if specks := [line[0] for line in placed.lines if len(set(line)) == 1]:
        axes.plot(*zip(*specks, strict=True), ".", color=colour, **style)
    if artists:
        name = placed.group.name
        artists[0].set_label(
            literal(f"{shortened(name)} (lines and areas)") if name else "lines and areas"
        )


def _draw_dots(axes: Any, placed: _PlacedGroup, marker: str, colour: str, everyone: str) -> None:
    name = placed.group.name
    sizes = _dot_sizes([place.population for place in placed.group.dots])
    label = literal(f"sites of {shortened(name)}") if name else everyone
    style: dict[str, Any] = {"marker": marker, "zorder": 3.5, "label": label}
    if marker == "o":
        style |= {"lw": 0.25, "edgecolors": "white"}
    else:
        style |= {"lw": 0.9}
        sizes = [4 * size for size in sizes]
    axes.scatter(*zip(*placed.dots, strict=True), sizes, colour, **style)


def _dot_sizes(populations: Sequence[int]) -> list[float]:
    """The more sites there are, the smaller they are drawn. A dot grows with its population."""
    if len(populations) <= 40:
        least = 14.0
    elif len(populations) <= 3000:
        least = 3.0
    else:
        least = 0.3
    most = max(populations)
    growth = 60 if most > min(populations) else 0
    return [least + growth * population / most for population in populations]
