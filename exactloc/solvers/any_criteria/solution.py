"""The whole solution for three or more criteria that Algorithm 3 cannot take."""

from dataclasses import replace
from itertools import combinations

from exactloc.geometry.parts.kinds import Area
from exactloc.geometry.sets.pointset import PointSet
from exactloc.model.problem import Problem
from exactloc.model.solution import Solution
from exactloc.progress import track
from exactloc.solvers.algorithm2.steps import algorithm2
from exactloc.solvers.any_criteria.pareto import pareto_sets
from exactloc.solvers.any_criteria.pieces import merged_cells
from exactloc.solvers.general_position import report_on
from exactloc.solvers.methods import Method, optima_on


def solve_any(problem: Problem, method: Method) -> Solution:
    """Whatever is weakly efficient for some of the criteria is so for all, so one set of cells
    serves for the optima, the triples and the whole."""
    graphs, criteria = method.graphs(problem), range(len(problem.criteria))
    cells = merged_cells((cell.rings, cell.forms) for graph in graphs for cell in graph.cells)
    strict, weak = pareto_sets(cells, method.budget)
    triples: dict[tuple[int, ...], PointSet] = {}
    for triple in track(list(combinations(criteria, 3)), "triples"):
        if len(criteria) == 3:
            triples[triple] = strict
        else:
            fewer = ((rings, tuple(forms[q] for q in triple)) for rings, forms in cells)
            triples[triple], _ = pareto_sets(merged_cells(fewer), method.budget)
    optima = optima_on(graphs, problem)
    examined = ((criteria, graph) for graph in graphs)
    report = report_on(optima, examined, whole_region=method.sees_everything)
    return Solution(
        problem,
        tuple(optima),
        report,
        method.name,
        pareto=strict,
        weak_pareto=weak,
        paths={pair: _path(problem, pair, method) for pair in combinations(criteria, 2)},
        triples=triples,
    )


def _path(problem: Problem, pair: tuple[int, int], method: Method) -> PointSet:
    """By Algorithm 2, whose bands are of the first of the two."""
    two = problem.replace(criteria=[problem.criteria[q] for q in pair])
    path, _ = algorithm2(method.graphs(two))
    areas = (
        Area(rings, band._replace(criterion=pair[0]) if band else None)
        for rings, band in path.areas
    )
    return replace(path, areas=tuple(areas))
