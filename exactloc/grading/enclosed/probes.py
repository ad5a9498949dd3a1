"""Which points of a stated set to try, and what to report of their verdicts."""

from collections.abc import Iterable, Sequence
from functools import partial

from gmpy2 import mpq

from exactloc.exact.root_sums import bounds_of
from exactloc.geometry.kernel.primitives import Vertex
from exactloc.geometry.parts.kinds import Area
from exactloc.grading.approximate import Redrawn
from exactloc.grading.report import Finding
from exactloc.model.objective import Objective, values_at
from exactloc.model.problem import Problem


def least_feasible(problem: Problem, stated: Redrawn, points: Sequence[Vertex]) -> list[Vertex]:
    """The set's farthest point from the region, and the worst of these for each requirement."""
    if len(points) == 1:
        return list(points)
    region = [Area(polygon) for polygon in problem.region.polygons]
    worst = [max(points, key=partial(_roughly, bounded)) for bounded, _ in problem.constraints]
    return [*stated.farthest_from(region), *worst]


def _roughly(objective: Objective, point: Vertex) -> mpq:
    return bounds_of(next(values_at([objective], point)), 128)[1]


def gravest(verdicts: Iterable[Finding | None]) -> Finding | None:
    """The first failure; or else the first that is undecided. None stands for a pass."""
    doubt = None
    for finding in filter(None, verdicts):
        if finding.kind != "undecided":
            return finding
        doubt = doubt or finding
    return doubt
