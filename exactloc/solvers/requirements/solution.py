"""Solving under requirements.

Suppose that the bounds are on the criteria that are being traded off. Whatever dominates a point
that meets them meets them too. So the bounds make no new point efficient, and the Pareto sets are
the usual ones, cut down to the bounds. Each criterion's optimum must still be found afresh.

A bound on any other criterion would give the Pareto sets sides of degree 4, so only an enclosure
takes it.
"""

from collections.abc import Iterator
from typing import NoReturn

from gmpy2 import mpq

from exactloc.exact.interval import Interval
from exactloc.exact.quadratic import Quadratic
from exactloc.exact.surd import Number
from exactloc.geometry.sets.canonical import union
from exactloc.model.criteria import Criterion
from exactloc.model.front import Front, FrontPiece
from exactloc.model.problem import Problem, with_bounds_as_criteria
from exactloc.model.solution import Optimum, Solution
from exactloc.model.unmet import unmet
from exactloc.solvers.algorithm2.steps import algorithm2
from exactloc.solvers.any_criteria.pareto import pareto_sets
from exactloc.solvers.any_criteria.pieces import merged_cells
from exactloc.solvers.general_position import optima_are_unique, report_on
from exactloc.solvers.methods import Levels, Method
from exactloc.solvers.requirements.bounded_optimum import bounded_optimum


def solve_required(problem: Problem, method: Method, each: bool) -> Solution:
    count = len(problem.criteria)
    is_a_trade_off = count > 1 and not each
    bounds = _bounds_on_the_criteria(problem) if is_a_trade_off else ()
    optima = tuple(
        _optimum(problem, c, method) or _explain(problem, method) for c in problem.criteria
    )
    if not is_a_trade_off:
        return Solution(problem, optima, {"a-2": optima_are_unique(optima)}, method.name)
    graphs = method.graphs(problem, bounds)
    examined = ((range(count), graph) for graph in graphs)
    report = report_on(optima, examined, whole_region=method.sees_everything)
    if count == 2:
        front = Front(tuple(_within(algorithm2(graphs)[1], *bounds)))
        pareto = union(part for piece in front for part in piece.parts_within(piece.values))
        return Solution(problem, optima, report, method.name, pareto, front)
    cells = merged_cells((cell.rings, cell.forms) for graph in graphs for cell in graph.cells)
    strict, weak = pareto_sets(cells, method.budget, bounds)
    return Solution(problem, optima, report, method.name, strict, weak_pareto=weak)


def _bounds_on_the_criteria(problem: Problem) -> Levels:
    return [
        min(
            (at_most for bounded, at_most in problem.constraints if bounded.is_same(own)),
            default=None,
        )
        for own in problem.objectives
    ]


def _optimum(problem: Problem, criterion: Criterion, method: Method) -> Optimum | None:
    bounds = [requirement.at_most for requirement in problem.requirements]
    graphs = method.graphs(
        with_bounds_as_criteria(problem, [criterion]), [None, *bounds], least=True
    )
    cells = merged_cells((cell.rings, cell.forms) for graph in graphs for cell in graph.cells)
    found = bounded_optimum(cells, bounds, method.budget)
    return Optimum(criterion, *found) if found else None


def _explain(problem: Problem, method: Method) -> NoReturn:
    def least_of(fewer: Problem) -> tuple[Number, Number] | None:
        optimum = _optimum(fewer, fewer.criteria[0], method)
        return optimum and (optimum.value, optimum.value)

    raise unmet(problem, least_of)


def _within(front: Front, most_f: mpq | None, most_g: mpq | None) -> Iterator[FrontPiece]:
    """Along the front F rises and G falls, so each bound cuts off one end."""
    for piece in front:
        low, high, _ = piece.values
        if most_g is not None and piece.start[1] > most_g:
            if piece.curve is None or piece.end[1] > most_g:
                continue
            a, b, c = piece.curve.g
            low = piece.curve.f.at(Quadratic(-a, -b, -c).rising_root(-most_g))
        high = high if most_f is None else min(high, most_f)
        if low <= high and (values := piece.values.meet(Interval(low, high))):
            sources = tuple(filter(None, (source.within(values) for source in piece.sources)))
            start, end = ((f, piece.g_at(f)) for f in values[:2])
            yield FrontPiece(
                start, end, values.closed, piece.curve if low < high else None, sources
            )
