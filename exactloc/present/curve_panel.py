"""The trade-off curve, over the faint loci that it is the envelope of. Its axes are readings."""

from collections.abc import Iterator, Sequence
from typing import Any

from gmpy2 import mpq
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D

from exactloc.exact.surd import Number
from exactloc.geometry.primitives import along
from exactloc.geometry.rings import edges
from exactloc.model.convex_cells import forms_on
from exactloc.model.front import FrontPiece, Values
from exactloc.model.problem import Problem
from exactloc.model.solution import Solution
from exactloc.model.subdivision import Subdivision
from exactloc.present.candidates import Mark
from exactloc.present.canvas import (
    Scale,
    draw_candidates,
    draw_ends,
    draw_optimum,
    literal,
    piece_colours,
)
from exactloc.present.estimates import Estimator
from exactloc.present.names import write_names
from exactloc.present.readings import Reader, readers_for


class _Axis:
    """One criterion's readings, in metres or kilometres if the unit is known; or its values."""

    def __init__(self, reader: Reader, values: Sequence[Number], metres: mpq | None) -> None:
        self._reader, self._metres = reader, metres if reader.is_distance else None
        self._scale = Scale(measures := list(map(self._measure, values)))
        if self._metres and 1000 <= max(measures) < 10**8:
            self._scale.unit = mpq(1000)

    def __call__(self, value: Number) -> float:
        return self._scale(self._measure(value))

    def _measure(self, value: Number) -> Number:
        return self._reader.measure(value) * (self._metres or 1)

    def label(self) -> str:
        reader = self._reader
        name = f"{reader.name}: {reader.label}" if reader.label else reader.name
        units = ("m", "km") if self._metres else ()
        return literal(f"{self._scale.label(name, units)}; {reader.preference}")


def draw_curve(
    axes: Any, answer: Solution, graph: Subdivision | None, marks: Sequence[Mark] = ()
) -> None:
    """Without the graph, which is too dense for many sites, only the boundary's locus is drawn."""
    front, problem = answer.front, answer.problem
    assert front is not None
    loci = list(_graph_loci(graph) if graph else _boundary_loci(problem))
    ends = [front[0].start, front[-1].end]
    if ends[0] == ends[1]:  # one point, so the loci set the scale
        ends += (values for locus in loci for values in locus)
    ends += ((f, g) for _, _, (f, g) in marks)
    readers = readers_for(problem)
    across, up = (
        _Axis(reader, values, problem.metres)
        for reader, values in zip(readers, zip(*ends, strict=True), strict=True)
    )

    def at(values: Sequence[Number]) -> tuple[float, float]:
        return across(values[0]), up(values[1])

    lines = [list(map(at, locus)) for locus in loci]
    axes.add_collection(LineCollection(lines, color="#C4C4C4", lw=0.4, zorder=1), autolim=False)
    loci_name = "loci of the edges" if graph else "locus of the boundary"
    side = "right" if readers[0].more_is_better else "left"  # the corner that nothing reaches
    height = "upper" if readers[1].more_is_better else "lower"
    axes.legend(
        [Line2D([], [], color="#C4C4C4", lw=0.8)],
        [loci_name],
        loc=f"{height} {side}",
        frameon=False,
        fontsize=8,
    )
    for piece, colour in zip(front, piece_colours(len(front)), strict=True):
        xs, ys = zip(*map(at, _along_piece(piece)), strict=True)
        axes.plot(xs, ys, "-" if piece.curve else "o", color=colour, lw=2.6, ms=4.6, zorder=4)
        both = zip((piece.start, piece.end), piece.closed, strict=True)
        draw_ends(axes, ((*at(values), colour) for values, closed in both if not closed))
    for index, spot in enumerate(map(at, ends[:2])):
        draw_optimum(axes, index, [spot], "")
    axes.update_datalim(list(map(at, ends)))
    axes.margins(0.1)
    axes.set(xlabel=across.label(), ylabel=up.label())
    if named := [(name, at(values)) for name, _, values in marks]:
        draw_candidates(axes, [spot for _, spot in named])
        write_names(axes, (*axes.get_xlim(), *axes.get_ylim()), [], named)


def _along_piece(piece: FrontPiece) -> Iterator[Values]:
    yield piece.start
    if curve := piece.curve:
        first, last = (curve.f.rising_root(f) for f, _ in (piece.start, piece.end))
        for step in range(1, 12):
            t: Number = first + (last - first) * mpq(step, 12)
            yield curve.f.at(t), curve.g.at(t)
    yield piece.end


def _graph_loci(graph: Subdivision) -> Iterator[list[Values]]:
    steps = 8 if len(graph.edges) < 2000 else 2
    for edge in graph.edges:
        f, g = (
            form.along(*(graph.vertices[end] for end in edge[:2])) for form in forms_on(graph, edge)
        )
        yield [(f.at(t), g.at(t)) for t in (mpq(k, steps) for k in range(steps + 1))]


def _boundary_loci(problem: Problem) -> Iterator[list[Values]]:
    estimate = Estimator(problem)
    forms = len(problem.sites) * problem.inhabitants.distance.sectors
    budget = max(200, min(6000, 20_000_000 // forms))
    corners = sum(map(len, problem.region.rings))
    for ring in problem.region.rings:
        steps = max(1, budget // corners)
        points = [along(p, q, mpq(k, steps)) for p, q in edges([ring]) for k in range(steps)]
        yield [(f, g) for f, g in map(estimate, [*points[:: 1 + corners // budget], ring[0]])]
