"""The map: the region, the sites, ∂V, L or a gauge's rays, the optima and the Pareto set."""

from collections.abc import Sequence
from typing import Any

from matplotlib.collections import LineCollection
from matplotlib.patches import PathPatch

from exactloc.cells.subdivision import Bisector, Ray, Subdivision, Tangency
from exactloc.present.figure.candidates import draw_candidates
from exactloc.present.figure.canvas import AxesPoint, Window
from exactloc.present.figure.map_optima import MapOptima
from exactloc.present.figure.map_sets import MapSets, path_round
from exactloc.present.figure.map_sites import MapSites
from exactloc.present.figure.names import Name, Names
from exactloc.present.figure.ruled_out import RuledOut
from exactloc.present.figure.windows import Windows
from exactloc.present.maps.scene import RULED_OUT, SUITABLE, Scene
from exactloc.present.text.candidates import Candidate

_LAND: dict[str, Any] = {"fc": "#F4F2EC", "ec": "#555555", "lw": 0.7}
_FORBIDDEN: dict[str, Any] = {"fc": "#EBDDD8", "ec": "#A98579", "lw": 0.4, "hatch": "/////"}
_RULED_OUT: dict[str, Any] = {"fc": "#CDD1DB", "lw": 0, "zorder": 1.2}
_SUITABLE: dict[str, Any] = {"fc": "#9FD8B8", "ec": "#007A52", "lw": 0.8, "zorder": 1.4}
_SPECKS: dict[str, Any] = {"ms": 7, "mfc": "#FFE9A8", "mec": "#555555", "mew": 0.7, "zorder": 2.5}
_EDGES: list[tuple[type, str, dict[str, Any]]] = [
    (Bisector, "equally far from two sites (∂V)", {"color": "#B5B5B5", "lw": 0.4}),
    (Ray, "rays", {"color": "#7FA3BF", "lw": 0.6, "ls": (0, (1, 1.5))}),
    (
        Tangency,
        "where two criteria pull in line (L)",
        {"color": "#707070", "lw": 0.6, "ls": (0, (3, 2))},
    ),
]


class MapPanel:
    """Draws one scene, as often as there are views of it. `graph` is None if it is too dense."""

    def __init__(
        self, scene: Scene, graph: Subdivision | None, candidates: Sequence[Candidate]
    ) -> None:
        self._scene = scene
        self._graph = graph
        problem = scene.problem
        self.windows = Windows(scene, [candidate.at for candidate in candidates])
        self._at = self.windows.at
        self._candidates = candidates
        self._ruled_out = RuledOut(problem, self.windows)
        self._sets = MapSets(scene, self._at, self.windows.grain)
        self._sites = MapSites(problem, self._at)
        self._towns = self._sites.named()
        self._optima = MapOptima(scene, self._at, self._towns)
        self._land, self._ground = (
            path_round([list(map(self._at, ring)) for ring in rings])
            for rings in (problem.region.rings, problem.ground)
        )

    def draw_overview(self, axes: Any, window: Window) -> None:
        """Only the land and the answer."""
        axes.set(xlim=window[:2], ylim=window[2:], aspect="equal")
        axes.set(xlabel=self.windows.x.label("x"), ylabel=self.windows.y.label("y"))
        self._draw_land(axes, window)
        if suitable := self._scene.suitable:
            rings = [list(map(self._at, ring)) for polygon in suitable.boxes for ring in polygon]
            axes.add_artist(PathPatch(path_round(rings), label=SUITABLE, **_SUITABLE))
        self._sets.draw(axes, window)
        self._optima.draw(axes)

    def draw(self, axes: Any, window: Window) -> Names:
        """Everything but the names, which must wait until the panel has its size."""
        self.draw_overview(axes, window)
        self._draw_ruled_out(axes, window)
        self._draw_graph(axes)
        self._sets.mark_what_is_open(axes)
        self._sites.draw(axes)
        self._optima.draw_deciders(axes)
        candidates = draw_candidates(axes, self._candidates, lambda own: self._at(own.at))
        names: dict[tuple[str, AxesPoint], Name] = {}
        for name in (*candidates, *self._optima.names, *self._towns):
            names.setdefault((name.text, name.at), name)
        marks = [*(name.at for name in candidates), *self._optima.spots, *self._sites.existing]
        marks += self.windows.specks(window)
        strokes = [*self._sets.strokes(), *self._optima.spokes]
        return Names(axes, list(names.values()), marks, self._sites.dots, strokes)

    def _draw_land(self, axes: Any, window: Window) -> None:
        if self._scene.problem.ground:
            axes.add_artist(PathPatch(self._ground, label="forbidden", **_FORBIDDEN))
        if self._scene.problem.is_on_the_plane:
            axes.set_facecolor(_LAND["fc"])
            return
        axes.add_artist(PathPatch(self._land, **_LAND))
        if specks := self.windows.specks(window):
            axes.plot(*zip(*specks, strict=True), "H", label="land that may be used", **_SPECKS)

    def _draw_ruled_out(self, axes: Any, window: Window) -> None:
        if rings := self._ruled_out.rings(window):
            patch = axes.add_artist(PathPatch(path_round(rings), label=RULED_OUT, **_RULED_OUT))
            if not self._scene.problem.is_on_the_plane:
                patch.set_clip_path(self._land, axes.transData)
                axes.add_artist(PathPatch(self._land, **(_LAND | {"fc": "none", "zorder": 1.3})))

    def _draw_graph(self, axes: Any) -> None:
        graph = self._graph
        if not graph:
            return
        for kind, label, style in _EDGES:
            lines = [
                [self._at(graph.vertices[edge.tail]), self._at(graph.vertices[edge.head])]
                for edge in graph.edges
                if any(isinstance(each, kind) for each in edge.labels)
            ]
            if lines:
                axes.add_collection(LineCollection(lines, label=label, zorder=2, **style))
