"""The least value of one criterion where others are within bounds, and every location that has it.

On a cell, each bound keeps one side of a line or a circle, which is its *limit*. So the least value
is attained at one of finitely many candidates:

- a corner, the criterion's centroid, or the foot of the centroid on an edge;
- a point where a limit crosses an edge or another limit;
- a point where a contour of the criterion touches a limit.

Each needs at most one square root, and so does its value. Other points can tie with the candidates
only if the criterion is constant along an edge or a limit, and such a constant is rational. So an
irrational optimum is attained just at candidates. For a rational one, the ties are found as the
set on which the criterion is at most that value and the bounds are met.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations

from gmpy2 import mpq

from exactloc.boxes.budget import Budget
from exactloc.exact.algebraic import plain, real_roots
from exactloc.exact.surd import Number
from exactloc.geometry.conic.conics import Conic, crossings, factors, turning_points
from exactloc.geometry.conic.curves import Curve
from exactloc.geometry.conic.tracing import straight, zeros_in
from exactloc.geometry.kernel.box_index import BoxIndex, box_around
from exactloc.geometry.kernel.form import Form, gradient_cross
from exactloc.geometry.kernel.primitives import Box, Location, Point, along
from exactloc.geometry.kernel.rings import Polygon, Ring, contains, critical_points, edges
from exactloc.geometry.planar.overlay import combine
from exactloc.geometry.sets.assembly import carved
from exactloc.geometry.sets.canonical import union
from exactloc.geometry.sets.pointset import PointSet
from exactloc.solvers.any_criteria.casters import Forms
from exactloc.solvers.any_criteria.pieces import MergedCell, merged_cells


def bounded_optimum(
    cells: Sequence[MergedCell], bounds: Sequence[mpq], budget: Budget
) -> tuple[Number, PointSet] | None:
    """A cell has the criterion's form, and one for each bound. None if nothing meets them.

    As near to (0, 0) as can be, while within √2 of (3, 0):

    >>> from exactloc import Problem, subdivide
    >>> alone, box = {"a": [1, 0], "b": [0, 1]}, [(0, -2), (4, -2), (4, 2), (0, 2)]
    >>> problem = Problem([(0, 0), (3, 0)], ["weber@a", "weber@b"], box, groups=alone)
    >>> cells = [(cell.rings, cell.forms) for cell in subdivide(problem).cells]
    >>> least, locations = bounded_optimum(cells, [mpq(2)], Budget())
    >>> print(least, *locations.points)
    11-sqrt(72) (3-sqrt(2), 0)
    """
    shifted = [(rings, (own, *_less(others, bounds))) for rings, (own, *others) in cells]
    by_floor = sorted((_floor(rings, forms[0]), (rings, forms)) for rings, forms in shifted)
    least: Number | None = None
    best: list[tuple[MergedCell, Location]] = []
    for floor, cell in by_floor:
        if least is not None and floor > least:
            break
        rings, (own, *limits) = cell
        budget.spend(1)
        for point in _candidates(rings, own, limits):
            value = own.at(point)
            if (least is None or value <= least) and _is_feasible(cell, point):
                if value != least:
                    least, best = value, []
                best.append((cell, point))
    if least is None:
        return None
    if isinstance(least, mpq):
        tied = dict.fromkeys(cell for cell, _ in best)
        ties = [(rings, (own.above(least), *limits)) for rings, (own, *limits) in tied]
        return least, _at_most_zero(ties, budget)
    return plain(least), union(Point(plain(x), plain(y)) for _, (x, y) in best)


def within_bounds(cells: Iterable[MergedCell], bounds: Sequence[mpq], budget: Budget) -> PointSet:
    """The locations at which each of the cells' forms is at most its bound."""
    merged = merged_cells(cells)
    return _at_most_zero([(rings, _less(forms, bounds)) for rings, forms in merged], budget)


def _less(forms: Sequence[Form], bounds: Sequence[mpq]) -> Forms:
    return tuple(f.above(bound) for f, bound in zip(forms, bounds, strict=True))


def _floor(rings: Polygon, form: Form) -> mpq:
    return min(map(form.at, critical_points(rings, form)))


def _is_feasible(cell: MergedCell, point: Location) -> bool:
    rings, (_, *limits) = cell
    return all(limit.at(point) <= 0 for limit in limits) and contains(rings, point)


def _candidates(rings: Polygon, own: Form, limits: list[Form]) -> Iterator[Location]:
    if any(_floor(rings, limit) > 0 for limit in limits):
        return
    yield from critical_points(rings, own)
    curves = [(limit, conic) for limit in limits for conic in factors(Conic.of(limit))]
    for limit, conic in curves:
        for p, q in edges(rings):
            yield from (along(p, q, t) for t in real_roots(limit.along(p, q)[::-1]) if 0 < t < 1)
        for tangency in factors(Conic.flat(gradient_cross(own, limit))):
            if tangency != conic:
                yield from crossings(tangency, conic)
        yield from turning_points(conic)  # for a circle that meets nothing, or is a point
    for (_, one), (_, other) in combinations(curves, 2):
        if one != other:
            yield from crossings(one, other)


def _at_most_zero(cells: Sequence[MergedCell], budget: Budget) -> PointSet:
    """Where all of a cell's forms are. Cells on which that is so throughout are joined first."""
    whole: list[Ring] = []
    cut: list[MergedCell] = []
    for rings, forms in cells:
        ranges = [_range(rings, form) for form in forms]
        if any(low > 0 for low, _ in ranges):
            continue
        if crossing := tuple(f for f, (_, high) in zip(forms, ranges, strict=True) if high > 0):
            cut.append((rings, crossing))
        else:
            whole += rings
    cut += ((polygon, ()) for polygon in combine([whole]))

    boxes = [Box.around(rings[0]) for rings, _ in cut]
    marks: list[Curve | Location] = []
    for (rings, forms), box in zip(cut, boxes, strict=True):
        marks += (straight(p, q) for p, q in edges(rings))
        for form in forms:
            marks += zeros_in(box.corners(), Conic.of(form))
    index = BoxIndex(boxes)

    def holds(point: Location) -> bool:
        near = (cut[i] for i in index.meeting(box_around([point])))
        return any(
            all(form.at(point) <= 0 for form in forms) and contains(rings, point)
            for rings, forms in near
        )

    return carved(marks, holds, budget.spend)


def _range(rings: Polygon, form: Form) -> tuple[mpq, mpq]:
    heights = list(map(form.at, critical_points(rings, form)))
    return min(heights), max(heights)
