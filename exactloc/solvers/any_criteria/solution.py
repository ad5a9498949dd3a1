"""The whole solution for three or more criteria that Algorithm 3 cannot take."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import combinations
from typing import Any, TypeAlias

from exactloc.errors import within
from exactloc.geometry.parts.kinds import Area
from exactloc.geometry.sets.pointset import PointSet
from exactloc.memory import collector_paused
from exactloc.model.problem import Problem
from exactloc.model.solution import Solution
from exactloc.solvers.algorithm2.steps import algorithm2
from exactloc.solvers.any_criteria.pareto import pareto_sets
from exactloc.solvers.any_criteria.pieces import MergedCell, merged_cells
from exactloc.solvers.general_position import report_on
from exactloc.solvers.methods import Method, optima_on

_Sets: TypeAlias = dict[tuple[int, ...], PointSet]


def solve_any(problem: Problem, method: Method) -> Solution:
    """Whatever is weakly efficient for some of the criteria is so for all, so one set of cells
    serves for the optima, the triples and the whole."""
    graphs, criteria = method.graphs(problem), range(len(problem.criteria))
    cells = merged_cells((cell.rings, cell.forms) for graph in graphs for cell in graph.cells)
    strict, weak = pareto_sets(cells, method.budget)
    later = method.afresh()  # whose work limit the paths and the triples share
    triples: Mapping[tuple[int, ...], PointSet] = {(0, 1, 2): strict}
    if len(criteria) > 3:
        triples = _SetsOnDemand(combinations(criteria, 3), partial(_triple, cells, later))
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
        paths=_SetsOnDemand(combinations(criteria, 2), partial(_path, problem, later)),
        triples=triples,
    )


class _SetsOnDemand(Mapping[tuple[int, ...], PointSet]):
    """The Pareto sets of some of the criteria, each found when it is first asked for. It does
    what a dict does that is only read."""

    def __init__(
        self, keys: Iterable[tuple[int, ...]], find: Callable[[tuple[int, ...]], PointSet]
    ) -> None:
        self._sets: dict[tuple[int, ...], PointSet | None] = dict.fromkeys(keys)
        self._find = find

    def __getitem__(self, key: tuple[int, ...]) -> PointSet:
        if (found := self._sets[key]) is None:
            with within(f"the Pareto set of the criteria {key}"), collector_paused():
                found = self._sets[key] = self._find(key)
        return found

    def __contains__(self, key: object) -> bool:
        return key in self._sets

    def __iter__(self) -> Iterator[tuple[int, ...]]:
        return iter(self._sets)

    def __len__(self) -> int:
        return len(self._sets)

    def __reversed__(self) -> Iterator[tuple[int, ...]]:
        return reversed(self._sets)

    def copy(self) -> _Sets:
        return dict(self)

    def __or__(self, other: _Sets) -> _Sets:
        return {**self, **other}

    def __ror__(self, other: _Sets) -> _Sets:
        return {**other, **self}

    def __repr__(self) -> str:
        return f"<The Pareto sets of {', '.join(map(str, self))}>"

    def __reduce__(self) -> tuple[Any, ...]:
        """A pickle has them all, as a plain dict."""
        return dict, (dict(self),)


def _triple(cells: Sequence[MergedCell], method: Method, triple: tuple[int, ...]) -> PointSet:
    fewer = ((rings, tuple(forms[q] for q in triple)) for rings, forms in cells)
    strict, _ = pareto_sets(merged_cells(fewer), method.budget)
    return strict


def _path(problem: Problem, method: Method, pair: tuple[int, ...]) -> PointSet:
    """By Algorithm 2, whose bands are of the first of the two."""
    two = problem.replace(criteria=[problem.criteria[q] for q in pair])
    path, _ = algorithm2(method.graphs(two))
    areas = (
        Area(rings, band._replace(criterion=pair[0]) if band else None)
        for rings, band in path.areas
    )
    return replace(path, areas=tuple(areas))
