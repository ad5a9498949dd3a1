"""The trade-off curve, and the faint loci that it is the envelope of. Its axes are readings."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from gmpy2 import mpq

from exactloc.cells.convex_cells import forms_on
from exactloc.cells.subdivision import Boundary, Subdivision
from exactloc.exact.surd import Number
from exactloc.geometry.kernel.primitives import along
from exactloc.geometry.kernel.rings import edges
from exactloc.model.front import Values
from exactloc.model.problem import Problem
from exactloc.present.figure.candidates import draw_candidates
from exactloc.present.figure.canvas import (
    SHORT,
    AxesPoint,
    Scale,
    draw_ends,
    draw_hidden,
    draw_lines,
    draw_optimum,
    literal,
    piece_colours,
)
from exactloc.present.figure.names import Names
from exactloc.present.maps.front_steps import values_along
from exactloc.present.maps.scene import Scene, ShownPiece
from exactloc.present.measuring.estimates import Estimator
from exactloc.present.measuring.nearby import distances_to_take
from exactloc.present.text.candidates import Candidate
from exactloc.present.text.readings import Reader, readers_for

_STEPS, _STEP = 12, 0.005
"""The most steps that a piece is drawn in, and the least share of the curve that one spans."""


class _Axis:
    """One criterion's readings, in metres or kilometres if the unit is known; or its values."""

    def __init__(self, reader: Reader, values: Sequence[Number], metres: mpq | None) -> None:
        self._reader = reader
        measures = list(map(reader.measure, values))
        if metres and reader.has_figure:
            self._scale = Scale(measures, max(measures), metres, reader.power)
        else:
            self._scale = Scale(measures)

    def __call__(self, value: Number) -> float:
        return self._scale(self._reader.measure(value))

    def label(self) -> str:
        reader = self._reader
        name = f"{reader.name}: {reader.label}" if reader.label else reader.name
        label = self._scale.label(name)
        joint = "\n" if len(name) > 35 else " "
        return literal(f"{label};{joint}{reader.preference}")


def draw_curve(
    axes: Any,
    scene: Scene,
    graph: Subdivision | None,
    candidates: Sequence[Candidate],
    with_loci: bool,
) -> Names:
    """Without the graph, which is too dense for many sites, the only locus is the boundary's."""
    front = scene.front
    problem = scene.problem
    if not front:
        axes.text(0.5, 0.5, "No feasible location was found", ha="center", transform=axes.transAxes)
        return Names(axes)
    loci: list[list[Values]] = []
    if with_loci:
        loci = list(_graph_loci(graph, problem) if graph else _boundary_loci(problem))
    ends = [front[0].start, front[-1].end]
    if ends[0] == ends[1]:  # one point, so the loci set the scale
        ends += (values for locus in loci for values in locus)
    ends += ((own.values[0], own.values[1]) for own in candidates)
    across, up = (
        _Axis(reader, values, problem.metres)
        for reader, values in zip(readers_for(problem), zip(*ends, strict=True), strict=True)
    )

    def at(values: Sequence[Number]) -> AxesPoint:
        return across(values[0]), up(values[1])

    if loci:
        label = "loci of the edges" if graph else "locus of the boundary"
        lines = (list(map(at, locus)) for locus in loci)
        draw_lines(axes, lines, color="#C4C4C4", lw=0.4, zorder=1, label=label)
    _draw_front(axes, front, piece_colours(scene), at)
    for index, spot in enumerate(map(at, ends[:2])):
        draw_optimum(axes, index, [spot], "")
    axes.update_datalim(list(map(at, ends)))
    axes.margins(0.1)
    axes.set(xlabel=across.label(), ylabel=up.label())
    names = draw_candidates(axes, candidates, lambda own: at(own.values))
    steps = [[at(piece.start), at(piece.end)] for piece in front] if names else []
    return Names(axes, names, [*(name.at for name in names), *map(at, ends[:2])], lines=steps)


def _draw_front(
    axes: Any,
    front: Sequence[ShownPiece],
    colours: Sequence[str],
    at: Callable[[Values], AxesPoint],
) -> None:
    lines: dict[str, list[list[AxesPoint]]] = defaultdict(list)
    dots: dict[str, list[AxesPoint]] = defaultdict(list)
    hidden: dict[str, list[AxesPoint]] = defaultdict(list)
    open_ends: list[AxesPoint] = []
    reached: Values | None = None
    first, last = at(front[0].start), at(front[-1].end)
    for piece, colour in zip(front, colours, strict=True):
        start, end = at(piece.start), at(piece.end)
        if piece.start != piece.end:
            spans = zip(start, end, first, last, strict=True)
            share = max(abs((q - p) / (b - a or 1)) for p, q, a, b in spans)
            steps = min(_STEPS, int(share / _STEP))
            lines[colour].append(list(map(at, values_along(piece, steps))))
            if share < SHORT and not all(piece.closed):
                hidden[colour].append(start)
        elif piece.start != reached:
            dots[colour].append(start)
        reached = piece.end if piece.closed[1] else None
        open_ends += (p for p, closed in zip((start, end), piece.closed, strict=True) if not closed)
    for colour, own in lines.items():
        draw_lines(axes, own, color=colour, lw=2.6, solid_capstyle="round", zorder=4)
        draw_hidden(axes, hidden[colour], own, (last[0] - first[0], last[1] - first[1]), colour)
    for colour, spots in dots.items():
        axes.plot(*zip(*spots, strict=True), "o", color=colour, ms=4.6, zorder=4)
    draw_ends(axes, open_ends)


def _graph_loci(graph: Subdivision, problem: Problem) -> Iterator[list[Values]]:
    steps = 8 if len(graph.edges) < 2000 else 2
    for edge in graph.edges:
        if problem.is_on_the_plane and Boundary() in edge.labels:
            continue
        f, g = (
            form.along(*(graph.vertices[end] for end in edge[:2])) for form in forms_on(graph, edge)
        )
        yield [(f.at(t), g.at(t)) for t in (mpq(k, steps) for k in range(steps + 1))]


def _boundary_loci(problem: Problem) -> Iterator[list[Values]]:
    if problem.is_on_the_plane:
        return
    estimate = Estimator(problem)
    budget = max(200, min(6000, 20_000_000 // distances_to_take(problem)))
    corners = sum(map(len, problem.region.rings))
    for ring in problem.region.rings:
        steps = max(1, budget // corners)
        points = [along(p, q, mpq(k, steps)) for p, q in edges([ring]) for k in range(steps)]
        yield [(f, g) for f, g in map(estimate, [*points[:: 1 + corners // budget], ring[0]])]
