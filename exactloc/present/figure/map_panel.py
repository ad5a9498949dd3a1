"""The map: the region, the sites, ∂V, L or a gauge's rays, the optima and the Pareto set."""

from collections.abc import Sequence
from typing import Any

from matplotlib.collections import LineCollection
from matplotlib.patches import PathPatch

from exactloc.cells.subdivision import Bisector, Ray, Subdivision, Tangency
from exactloc.geometry.parts.kinds import corners_of
from exactloc.geometry.sets.pointset import parts_of
from exactloc.present.figure.canvas import draw_candidates, draw_optimum, literal
from exactloc.present.figure.map_sets import MapSets, path_round
from exactloc.present.figure.map_sites import MapSites
from exactloc.present.figure.names import Window, write_names
from exactloc.present.figure.windows import Windows
from exactloc.present.maps.scene import Scene
from exactloc.present.text.candidates import Mark
from exactloc.present.text.readings import readers_for

_LAND: dict[str, Any] = {"fc": "#F4F2EC", "ec": "#555555", "lw": 0.7}
_FORBIDDEN: dict[str, Any] = {"fc": "#EBDDD8", "ec": "#A98579", "lw": 0.4, "hatch": "/////"}
_EDGES: list[tuple[type, str, dict[str, Any]]] = [
    (Bisector, "∂V", {"color": "#B5B5B5", "lw": 0.4}),
    (Ray, "rays", {"color": "#7FA3BF", "lw": 0.6, "ls": (0, (1, 1.5))}),
    (Tangency, "L", {"color": "#707070", "lw": 0.6, "ls": (0, (3, 2))}),
]


class MapPanel:
    """Draws one scene, as often as there are views of it. `graph` is None if it is too dense."""

    def __init__(self, scene: Scene, graph: Subdivision | None, marks: Sequence[Mark]) -> None:
        self._scene = scene
        self._graph = graph
        problem = scene.problem
        self._marks = marks
        self._readers = readers_for(problem)
        self.windows = Windows(scene, [at for _, at, _ in marks])
        self._at = self.windows.at
        self._sets = MapSets(scene, self._at, self.windows.grain)
        self._sites = MapSites(problem, self._at)
        self._land, self._ground = (
            path_round([list(map(self._at, ring)) for ring in rings])
            for rings in (problem.region.rings, problem.ground)
        )

    def draw(self, axes: Any, window: Window, share: float = 1) -> None:
        """`share` is the panel's size beside a full one's. An overview has 0, and no detail."""
        if self._scene.problem.ground:
            axes.add_artist(PathPatch(self._ground, label="forbidden", **_FORBIDDEN))
        if self._scene.problem.is_on_the_plane:
            axes.set_facecolor(_LAND["fc"])
        else:
            axes.add_artist(PathPatch(self._land, **_LAND))
        axes.set(xlim=window[:2], ylim=window[2:], aspect="equal")
        self._sets.draw(axes, window)
        if share:
            self._draw_graph(axes)
            self._sets.mark_what_is_open(axes)
        self._draw_optima(axes)
        if share:
            self._draw_sites(axes, window, share)
        axes.set(xlabel=self.windows.x.label("x"), ylabel=self.windows.y.label("y"))

    def _draw_sites(self, axes: Any, window: Window, share: float) -> None:
        self._sites.draw(axes)
        candidates = [(name, self._at(at)) for name, at, _ in self._marks]
        draw_candidates(axes, [spot for _, spot in candidates])
        named = self._sites.named()
        if named or candidates:
            write_names(axes, window, named, candidates, share)

    def _draw_optima(self, axes: Any) -> None:
        for index, (value, where, _) in enumerate(self._scene.optima):
            corners = [corner for part in parts_of(where.locations) for corner in corners_of(part)]
            reader = self._readers[index]
            label = f"{self._scene.words.best} {reader.name}"
            if reader.is_distance:
                label += f": {reader.phrase(value)}"
            if corners:
                draw_optimum(axes, index, list(map(self._at, corners)), literal(label))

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
