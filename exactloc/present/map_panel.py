"""The map: the region, the sites, ∂V, L or a gauge's rays, the optima and the Pareto set."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import cycle
from typing import Any

from gmpy2 import mpq
from matplotlib.collections import LineCollection
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from exactloc.exact.surd import ZERO
from exactloc.geometry.curves import Arc, CurvedArea
from exactloc.geometry.drawing import curves_of, polygons_of
from exactloc.geometry.parts import Area, Segment, corners_of
from exactloc.geometry.pointset import PointSet, parts_of
from exactloc.geometry.primitives import Box, Location, along
from exactloc.geometry.rings import Ring
from exactloc.model.solution import Solution
from exactloc.model.subdivision import Bisector, Ray, Subdivision, Tangency
from exactloc.present.candidates import Mark
from exactloc.present.canvas import (
    COLOURS,
    Scale,
    draw_candidates,
    draw_ends,
    draw_optimum,
    literal,
    piece_colours,
)
from exactloc.present.names import Window, write_names
from exactloc.present.nearby import groups_in_use
from exactloc.present.readings import readers_for
from exactloc.present.words import shortened

_DASHES = ["-", (0, (4, 2)), (0, (1, 1.5))]
_GROUPS = [("o", "#333333"), ("+", "#7B3294"), ("1", "#008837"), ("2", "#A6611A"), ("3", "#0571B0")]
"""Markers and colours. Those made of strokes let another group's dot at the same site show."""


class MapPanel:
    """Draws one answer, as often as there are views of it. `graph` is None if it is too dense."""

    def __init__(self, answer: Solution, graph: Subdivision | None, marks: Sequence[Mark]) -> None:
        self._answer, self._graph, problem = answer, graph, answer.problem
        self._marks, self._readers = marks, readers_for(problem)
        self._groups = groups_in_use(problem)
        left, bottom, right, top = bounds = problem.region.bounds
        self._size = max(right - left, top - bottom)
        reach = 3 * self._size  # a site farther off than this would shrink the region to a dot
        near = Box(left - reach, bottom - reach, right + reach, top + reach)
        sites = (place.point for group in self._groups.values() for place in group.places)
        shown = [*bounds.corners(), *filter(near.holds, [*sites, *(at for _, at, _ in marks)])]
        xs, ys = zip(*shown, strict=True)
        self._units = ("m", "km") if problem.metres == 1 else ()
        unit = Scale([ZERO, self._size]).unit
        unit = min(unit, mpq(1000)) if self._units else unit
        self._x, self._y = Scale(xs, unit), Scale(ys, unit)
        self.whole = self._window(shown, 0.04)

    def enlargement(self) -> Window | None:
        """A window round the answer, if the answer is too small to make out on the whole map."""
        answer = self._answer
        sets = (
            [answer.weak_pareto or answer.pareto]
            if answer.pareto
            else [o.locations for o in answer.optima]
        )
        parts = [part for locations in filter(None, sets) for part in parts_of(locations)]
        if not parts:
            return None
        points = [corner for part in parts for corner in corners_of(part)]
        points += (part.curve.middle() for part in parts if isinstance(part, Arc))
        left, right, bottom, top = self._window(points, 0.15)
        side, (x, y) = max(right - left, top - bottom), ((left + right) / 2, (bottom + top) / 2)
        whole = max(self.whole[1] - self.whole[0], self.whole[3] - self.whole[2])
        if not 1e-7 * whole < side < 0.35 * whole:
            return None
        return x - side / 2, x + side / 2, y - side / 2, y + side / 2

    def draw(self, axes: Any, window: Window) -> None:
        problem = self._answer.problem
        axes.add_patch(self._patch(problem.region.rings, fc="#F4F2EC", ec="#555555", lw=0.7))
        self._draw_graph(axes)
        self._draw_pareto(axes)
        for index, (_, value, locations) in enumerate(self._answer.optima):
            marks = [corner for part in parts_of(locations) for corner in corners_of(part)]
            reader = self._readers[index]
            label = literal(
                f"best {reader.name}" + f": {reader.phrase(value)}" * reader.is_distance
            )
            draw_optimum(axes, index, list(map(self._at, marks)), label)
            extended = replace(locations, points=())
            self._draw_set(axes, extended, "black", width=1.0, alpha=0.08)
        axes.set(xlim=window[:2], ylim=window[2:], aspect="equal")
        self._draw_sites(axes, window)
        axes.set(xlabel=self._x.label("x", self._units), ylabel=self._y.label("y", self._units))

    def _at(self, point: Location) -> tuple[float, float]:
        return self._x(point.x), self._y(point.y)

    def _window(self, points: Iterable[Location], margin: float) -> Window:
        xs, ys = zip(*map(self._at, points), strict=True)
        pad = margin * max(max(xs) - min(xs), max(ys) - min(ys))
        return min(xs) - pad, max(xs) + pad, min(ys) - pad, max(ys) + pad

    def _patch(self, rings: Sequence[Ring], **style: Any) -> PathPatch:
        paths = (Path(list(map(self._at, (*ring, ring[0]))), closed=True) for ring in rings)
        return PathPatch(Path.make_compound_path(*paths), **style)

    def _draw_graph(self, axes: Any) -> None:
        if graph := self._graph:
            for kind, label, style in (
                (Bisector, "∂V", {"color": "#B5B5B5", "lw": 0.4}),
                (Ray, "rays", {"color": "#7FA3BF", "lw": 0.6, "ls": (0, (1, 1.5))}),
                (Tangency, "L", {"color": "#707070", "lw": 0.6, "ls": (0, (3, 2))}),
            ):
                lines = [
                    [self._at(graph.vertices[end]) for end in edge[:2]]
                    for edge in graph.edges
                    if any(isinstance(each, kind) for each in edge.labels)
                ]
                if lines:
                    axes.add_collection(LineCollection(lines, label=label, zorder=2, **style))

    def _draw_pareto(self, axes: Any) -> None:
        answer = self._answer
        if answer.front is not None and answer.pareto is not None:
            isolated = set(answer.pareto.points)
            for piece, colour in zip(answer.front, piece_colours(len(answer.front)), strict=True):
                # A piece also holds the ends of others that tie with its own; they need no dot.
                lone = tuple(p for p in piece.locations.points if p in isolated)
                self._draw_set(axes, replace(piece.locations, points=lone), colour, 2.6, 0.55)
            axes.plot([], [], color=COLOURS[0], lw=2.6, label="Pareto set, by piece")
            if not all(all(piece.closed) for piece in answer.front):
                axes.plot([], [], "o", ms=5, mfc="none", mec=COLOURS[0], label="open end")
        elif answer.pareto is not None:
            if answer.weak_pareto is not None and answer.weak_pareto != answer.pareto:
                self._draw_set(axes, answer.weak_pareto, "#BBBBBB", width=2.5, alpha=0.4)
                axes.fill([], [], color="#BBBBBB", label="only weakly efficient")
            self._draw_set(axes, answer.pareto, "#F0DC6E", width=5.5, alpha=0.9)
            axes.fill([], [], color="#F0DC6E", label="Pareto set")
            for index, (pair, path) in enumerate(answer.paths.items()):
                colour, dashes = COLOURS[index % len(COLOURS)], _DASHES[index % len(_DASHES)]
                self._draw_set(axes, path, colour, width=1.3, alpha=0.2, dashes=dashes)
                if len(answer.paths) <= len(COLOURS):
                    label = " and ".join(literal(self._readers[q].name) for q in pair)
                    axes.plot([], [], color=colour, ls=dashes, lw=1.3, label=label)

    def _draw_set(
        self,
        axes: Any,
        locations: PointSet,
        colour: Any,
        width: float,
        alpha: float,
        dashes: Any = "-",
    ) -> None:
        grain = self._size / 10**4
        areas: list[Area | CurvedArea] = [*locations.areas, *locations.curved_areas]
        for area in areas:
            rings = [ring for polygon in polygons_of(area, grain) for ring in polygon]
            edge = "none" if isinstance(area, Area) and not area.band else colour  # to show if thin
            if rings:
                axes.add_patch(self._patch(rings, fc=colour, ec=edge, alpha=alpha, zorder=3))
        self._draw_open_sides(axes, locations, grain)
        lines = [list(map(self._at, segment[:2])) for segment in locations.segments]
        lines += (list(map(self._at, curves_of(arc, grain)[0][0])) for arc in locations.arcs)
        style = {"color": colour, "lw": width, "ls": dashes, "capstyle": "round", "zorder": 4}
        axes.add_collection(LineCollection(lines, **style), autolim=False)
        for point in locations.points:
            axes.plot(*self._at(point), "o", ms=2 + width, color=colour, zorder=5)
        strokes: list[Segment | Arc] = [*locations.segments, *locations.arcs]
        open_ends = (
            end
            for part in strokes
            for end, is_closed in zip(corners_of(part), part.closed, strict=True)
            if not is_closed
        )
        draw_ends(axes, ((*self._at(point), colour) for point in open_ends))
        for start, end, closed in locations.segments:  # a hollow end must not hide a short segment
            if not all(closed):
                middle = self._at(along(start, end, mpq(1, 2)))
                axes.plot(*middle, "o", ms=width, color=colour, mew=0, zorder=6.5)

    def _draw_open_sides(self, axes: Any, locations: PointSet, grain: mpq) -> None:
        curves = [curve for area in locations.curved_areas for curve in area.without_curves]
        lines = [list(map(self._at, curves_of(Arc(curve), grain)[0][0])) for curve in curves]
        if lines:
            label = "" if "open side" in axes.get_legend_handles_labels()[1] else "open side"
            style: Any = {
                "color": "#7A6A10",
                "lw": 0.7,
                "ls": (0, (2, 1.5)),
                "zorder": 3.2,
                "label": label,
            }
            axes.add_collection(LineCollection(lines, **style), autolim=False)

    def _draw_sites(self, axes: Any, window: Window) -> None:
        """Dots sized by population within each group, the candidates, and the largest's names."""
        names, named = self._answer.problem.names, []
        for (group, inhabitants), (marker, colour) in zip(self._groups.items(), cycle(_GROUPS)):
            places = sorted(inhabitants.places, key=lambda place: -place.population)
            dots = [self._at(place.point) for place in places]
            least = 14 if len(dots) <= 40 else 3 if len(dots) <= 3000 else 0.3
            most = places[0].population
            growth = 60 * (most > places[-1].population)
            is_dot = marker == "o"
            sizes = [(least + growth * p.population / most) * (1 if is_dot else 4) for p in places]
            label = literal(f"sites of {shortened(group)}") if group else "sites"
            style = {"lw": 0 if is_dot else 0.9, "alpha": 0.75, "zorder": 3.5, "label": label}
            axes.scatter(*zip(*dots, strict=True), sizes, colour, marker=marker, **style)
            if names:
                named += [(i, names[p.sites[0]], dots[i]) for i, p in enumerate(places)]
        candidates = [(name, self._at(at)) for name, at, _ in self._marks]
        draw_candidates(axes, [spot for _, spot in candidates])
        if named or candidates:
            write_names(axes, window, (each[1:] for each in sorted(named)), candidates)
