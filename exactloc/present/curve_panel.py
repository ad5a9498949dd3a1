"""The trade-off curve, over the faint loci that it is the lower-left envelope of."""

from collections.abc import Iterator
from typing import Any

from gmpy2 import mpq
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D

from exactloc.exact.surd import Number
from exactloc.geometry.primitives import along
from exactloc.geometry.rings import edges
from exactloc.model.front import FrontPiece, Values
from exactloc.model.problem import Problem
from exactloc.model.solution import Solution
from exactloc.model.subdivision import Subdivision, forms_on
from exactloc.present.canvas import Scale, criterion_name, draw_ends, draw_optimum, piece_colours
from exactloc.present.estimates import Estimator


def draw_curve(axes: Any, answer: Solution, graph: Subdivision | None) -> None:
    """Without the graph, which is too dense for many sites, only the boundary's locus is drawn."""
    front, problem = answer.front, answer.problem
    assert front is not None
    loci = list(_graph_loci(graph) if graph else _boundary_loci(problem))
    ends = [front[0].start, front[-1].end]
    if ends[0] == ends[1]:  # one point, so the loci set the scale
        ends += (values for locus in loci for values in locus)
    f_scale, g_scale = (Scale(axis) for axis in zip(*ends, strict=True))

    def at(values: Values) -> tuple[float, float]:
        return f_scale(values[0]), g_scale(values[1])

    lines = [list(map(at, locus)) for locus in loci]
    axes.add_collection(LineCollection(lines, color="#C4C4C4", lw=0.4, zorder=1), autolim=False)
    loci_name = "loci of the edges" if graph else "locus of the boundary"
    axes.legend(
        [Line2D([], [], color="#C4C4C4", lw=0.8)],
        [loci_name],
        loc="lower left",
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
    axes.set_xlabel(f_scale.label(criterion_name(problem, 0)))
    axes.set_ylabel(g_scale.label(criterion_name(problem, 1)))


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
    budget = max(200, min(6000, 20_000_000 // len(problem.sites)))
    corners = sum(map(len, problem.region.rings))
    for ring in problem.region.rings:
        steps = max(1, budget // corners)
        points = [along(p, q, mpq(k, steps)) for p, q in edges([ring]) for k in range(steps)]
        yield [(f, g) for f, g in map(estimate, [*points[:: 1 + corners // budget], ring[0]])]
