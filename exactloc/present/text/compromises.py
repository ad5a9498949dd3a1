"""A few efficient points that are spread well over the trade-off.

Every point of the pool is exactly in the Pareto set. Floats only choose among them: first the best
for each criterion, and then, time after time, the one whose readings are least like those chosen.
"""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import NamedTuple, TypeVar

from gmpy2 import mpq

from exactloc.exact.display import magnitude
from exactloc.exact.surd import ONE, Number, is_simple
from exactloc.geometry.approximate.drawing import rational_point
from exactloc.geometry.kernel.primitives import Location, Vertex
from exactloc.geometry.parts.kinds import AnyPart
from exactloc.geometry.sets.pointset import PointSet
from exactloc.model.front import Front, FrontPiece, Values
from exactloc.model.problem import Problem
from exactloc.model.solution import Solution
from exactloc.present.measuring.members import a_member, members, spaced
from exactloc.present.measuring.nearby import Sketch, distances_to_take, longer_side
from exactloc.present.text.readings import Reader

T = TypeVar("T")

_POOL = 40
_MOST_PLACES_FOR_EXACT_VALUES = 200


class Choice(NamedTuple):
    at: Location
    values: Sequence[Number]
    """They are for printing, and may be estimates."""


def compromises(answer: Solution, readers: Sequence[Reader]) -> list[Choice]:
    """Five for two criteria and six for more, or as many as differ; by the first criterion."""
    if answer.front is None:
        return _from_the_set(answer, readers)
    pool = list(_along(answer.front))
    chosen = sorted(pool[index] for index in _varied(pool, readers, 5))
    found = filter(None, (answer.front.best(f) for f, _ in chosen))
    return [Choice(a_member(locations), (f, g)) for f, g, locations in found]


def among_points(
    problem: Problem, points: Sequence[Vertex], readers: Sequence[Reader]
) -> list[Choice]:
    """Likewise for an enclosure's points, along which the first criterion rises."""
    from exactloc.present.measuring.estimates import Estimator  # numpy is slow to import

    forms = distances_to_take(problem) * len(readers)
    step = 1 + len(points) // max(_POOL, 2_000_000 // forms)
    pool = list(dict.fromkeys([*points[::step], points[-1]]))
    values = list(map(Estimator(problem), pool))
    chosen = sorted(_varied(values, readers, 5 if len(readers) == 2 else 6))
    if len(problem.sites) > _MOST_PLACES_FOR_EXACT_VALUES:
        return [Choice(pool[index], values[index]) for index in chosen]
    return [Choice(pool[index], problem.values(pool[index])) for index in chosen]


def _along(front: Front) -> Iterator[Values]:
    """Points of the front: on its first and last pieces, and on those at even steps of F and G."""
    least_f, most_g = front[0].start
    most_f, least_g = front[-1].end
    indices = {0, len(front) - 1}
    for f in spaced(least_f, most_f, _POOL // 2):
        indices.add(bisect_left(front, True, key=partial(_rises_to, f)))
    for g in spaced(least_g, most_g, _POOL // 2):
        indices.add(bisect_left(front, True, key=partial(_falls_to, g)))
    for piece in (front[index] for index in sorted(indices)):
        yield from (
            end for end, held in zip((piece.start, piece.end), piece.closed, strict=True) if held
        )
        steps = spaced(piece.start[0], piece.end[0], 1 + 2 * _POOL // len(indices))
        yield from ((f, piece.g_at(f)) for f in steps)


def _rises_to(f: mpq, piece: FrontPiece) -> bool:
    return piece.end[0] >= f


def _falls_to(g: mpq, piece: FrontPiece) -> bool:
    return piece.end[1] <= g


def _from_the_set(answer: Solution, readers: Sequence[Reader]) -> list[Choice]:
    assert answer.pareto is not None
    problem = answer.problem
    bounds = answer.problem.region.bounds
    found = list(_over(answer.pareto))
    pool = [o.locations.points[0] for o in answer.optima if o.locations.is_single_point]
    pool += (found[i] for i in _far_apart(list(map(Sketch(bounds), found)), [0], _POOL))
    grain = mpq(10) ** (magnitude(longer_side(bounds)) - 20)
    estimate, is_exact = _estimator(problem)
    values = [estimate(rational_point(point, grain)) for point in pool]
    choices = []
    for index in _varied(values, readers, 6):
        x, y = at = pool[index]
        is_cheap = is_exact and is_simple(x) and is_simple(y)
        choices.append(Choice(at, problem.values(at) if is_cheap else values[index]))
    return sorted(choices, key=lambda choice: tuple(choice.values))


def _over(locations: PointSet) -> Iterator[Location]:
    """Points from all over a set. The more parts of a kind it has, the fewer each one gives."""
    areas: Sequence[AnyPart] = _thinned([*locations.areas, *locations.curved_areas])
    strokes: Sequence[AnyPart] = _thinned([*locations.segments, *locations.arcs])
    for area in areas:
        yield from members(area, max(2, math.isqrt(3 * _POOL // len(areas))))
    for stroke in strokes:
        yield from members(stroke, _POOL // len(strokes))
    yield from _thinned(locations.points)


def _thinned(items: Sequence[T]) -> Sequence[T]:
    return items[:: 1 + len(items) // _POOL]


def _estimator(problem: Problem) -> tuple[Callable[[Vertex], Sequence[Number]], bool]:
    """The criteria at a point, and whether they are exact."""
    if sum(len(group.places) for group in problem.counted) <= _MOST_PLACES_FOR_EXACT_VALUES:
        return problem.values, True
    from exactloc.present.measuring.estimates import Estimator  # numpy is slow to import

    return Estimator(problem), False


def _varied(pool: Sequence[Sequence[Number]], readers: Sequence[Reader], count: int) -> list[int]:
    """The indices of so many rows of values that differ most, the best of each column first."""
    columns = list(zip(*pool, strict=True))
    best = dict.fromkeys(column.index(min(column)) for column in columns)
    scaled = (
        _from_0_to_1(list(map(reader.measure, column)))
        for reader, column in zip(readers, columns, strict=True)
    )
    return _far_apart(list(zip(*scaled, strict=True)), list(best)[: count - 2], count)


def _from_0_to_1(values: Sequence[Number]) -> list[float]:
    low = min(values)
    span = max(values) - min(values)
    unit = mpq(10) ** magnitude(span) if span else ONE
    whole = float(span / unit) or 1.0
    return [float((value - low) / unit) / whole for value in values]


def _far_apart(spots: Sequence[Sequence[float]], first: Iterable[int], count: int) -> list[int]:
    """To the first indices, add that of the spot farthest from those chosen, until enough are."""
    chosen = list(first)
    gaps = [min(math.dist(spot, spots[index]) for index in chosen) for spot in spots]
    while len(chosen) < count and max(gaps) > 0:
        chosen.append(gaps.index(max(gaps)))
        latest = spots[chosen[-1]]
        gaps = [min(gap, math.dist(spot, latest)) for gap, spot in zip(gaps, spots, strict=True)]
    return chosen
