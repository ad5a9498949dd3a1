"""Make a failing problem as small as single steps can, keeping it failing.

It works on the problem itself, so it needs no record of how the problem was made, and its result
does not depend on the process or on the version of any library.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import Any, TypeVar

from gmpy2 import mpq

from exactloc.errors import InputError
from exactloc.exact.display import magnitude
from exactloc.exact.surd import ZERO, floor, sign
from exactloc.generators.problems import NAMES, numbers_in
from exactloc.geometry.kernel.primitives import Box, Point, Vertex
from exactloc.model.criteria import Criterion, greatest
from exactloc.model.distances.reading import BALLS
from exactloc.model.problem import Problem
from exactloc.model.table import TABLE

T = TypeVar("T")

Change = dict[str, Any]

_LARGE = 64
"""A larger number shrinks by halves and by digits: by ones it would take for ever."""


def shrink(problem: Problem, fails: Callable[[Problem], bool]) -> Iterator[Problem]:
    """Ever smaller problems that fail. No single step makes the last one smaller still."""
    tried = {problem}
    while True:
        for candidate in _neighbours(problem):
            if candidate not in tried and size(candidate) < size(problem):
                tried.add(candidate)
                if fails(candidate):
                    problem = candidate
                    yield problem
                    break
        else:
            return


def size(problem: Problem) -> tuple[int | mpq, ...]:
    """Fewer things first, then plainer numbers."""
    numbers = list(numbers_in(problem))
    return (
        len(problem.sites),
        len(problem.criteria),
        problem.inhabitants.total,
        sum(map(len, problem.region.rings)),
        0 if isinstance(problem.distance, str) else len(problem.distance),
        len(problem.scales or ()),
        sum(criterion.name == "weights" for criterion in problem.criteria),
        sum(value.denominator.bit_length() for value in numbers),
        sum((abs(value) for value in numbers), ZERO),
        sum(value < 0 for value in numbers),
        sum(NAMES.index(criterion.name) for criterion in problem.criteria),
    )


def _neighbours(problem: Problem) -> Iterator[Problem]:
    for steps in (
        _fewer_things,
        _plainer_distances,
        _plainer_regions,
        _plainer_criteria,
        _plainer_coordinates,
    ):
        for change in steps(problem):
            with suppress(InputError):  # a step may cross the region's edges or empty a list
                yield problem.replace(**change)


def _without(items: Sequence[T], index: int) -> list[T]:
    return [*items[:index], *items[index + 1 :]]


def _with(items: Sequence[T], index: int, item: Any) -> list[Any]:
    return [*items[:index], item, *items[index + 1 :]]


def _fewer_things(problem: Problem) -> Iterator[Change]:
    sites, people = problem.sites, problem.inhabitants.counts
    for index in range(len(problem.criteria)):
        yield {"criteria": _without(problem.criteria, index)}
    smaller: list[Change] = [
        {
            "sites": _without(sites, i),
            "populations": _without(people, i),
            "names": None,
            "scales": problem.scales and _without(problem.scales, i),
        }
        for i in range(len(sites))
    ]
    smaller += (
        {"populations": _with(people, i, fewer)}
        for i, m in enumerate(people)
        for fewer in ([1, m // 2] if m > _LARGE else [m - 1] * (m > 1))
    )
    if max(people) > _LARGE:
        smaller.insert(0, {"populations": [1] * len(sites)})
    for change in smaller:
        if inhabitants := sum(change["populations"]):
            for gap in range(min(inhabitants, 12) + 1):
                yield change | {"criteria": [_refit(c, inhabitants, gap) for c in problem.criteria]}


def _refit(criterion: Criterion, inhabitants: int, gap: int) -> object:
    """The criterion for fewer inhabitants: its weights lose a stretch that starts at `gap`."""
    values = criterion.parameters
    if criterion.name == "weights":
        return [*values[:gap], *values[gap + len(values) - inhabitants :]]
    if not values or TABLE[criterion.name].parameter == "W":
        return criterion
    return (
        f"{criterion.name}:{min(int(values[0]) - gap % 2, greatest(criterion.name, inhabitants))}"
    )


def _plainer_distances(problem: Problem) -> Iterator[Change]:
    if scales := problem.scales:
        yield {"scales": None}
        yield from ({"scales": _with(scales, i, 1)} for i in range(len(scales)))
    if not isinstance(ball := problem.distance, str):
        yield from ({"distance": name} for name in BALLS)
        yield from ({"distance": _without(ball, i)} for i in range(len(ball)))


def _plainer_regions(problem: Problem) -> Iterator[Change]:
    polygons = problem.region.polygons
    yield {"region": problem.region.bounds.corners()}
    yield {"region": problem.region.hull()}
    for i, polygon in enumerate(polygons):
        yield {"region": _without(polygons, i)}
        for j, ring in enumerate(polygon):
            yield {"region": _with(polygons, i, _without(polygon, j))}
            for half in (ring[::2], ring[1::2]) if len(ring) > 12 else ():
                yield {"region": _with(polygons, i, _with(polygon, j, half))}
            for k in range(len(ring)):
                yield {"region": _with(polygons, i, _with(polygon, j, _without(ring, k)))}


def _plainer_criteria(problem: Problem) -> Iterator[Change]:
    for index, criterion in enumerate(problem.criteria):
        name, values = criterion.name, criterion.parameters
        options: list[object] = [n + ":1" * bool(family.parameter) for n, family in TABLE.items()]
        for i, value in enumerate(values):
            for plainer in _plainer(value):
                options.append(
                    _with(values, i, plainer) if name == "weights" else f"{name}:{plainer}"
                )
        yield from ({"criteria": _with(problem.criteria, index, option)} for option in options)


def _plainer_coordinates(problem: Problem) -> Iterator[Change]:
    def mapped(move: Callable[[Vertex], Any]) -> Change:
        region = [[list(map(move, ring)) for ring in rings] for rings in problem.region.polygons]
        return {"sites": list(map(move, problem.sites)), "region": region}

    points = list(dict.fromkeys([*problem.sites, *(v for r in problem.region.rings for v in r)]))
    left, bottom, _, _ = Box.around(points)
    yield mapped(lambda p: (p.x - left, p.y - bottom))
    extent = floor(max(abs(value) for point in points for value in point))
    coarse = (extent // steps for steps in (4, 16, 64, 1024) if extent > max(_LARGE, 4 * steps))
    for divisor in (*coarse, 4, 3, 2, 1):
        yield mapped({p: [floor(v / divisor + mpq(1, 2)) for v in p] for p in points}.__getitem__)
    for axis in (0, 1):  # every use of one coordinate at once, which keeps things lined up
        for old in sorted({point[axis] for point in points}, reverse=True):
            for new in _plainer(old):
                moves = {p: Point(*_with(p, axis, new)) for p in points if p[axis] == old}
                yield mapped(({p: p for p in points} | moves).__getitem__)
    for point in points:
        for axis in (0, 1):
            for new in _plainer(point[axis]):
                moved = {p: p for p in points} | {point: Point(*_with(point, axis, new))}
                change = mapped(moved.__getitem__)
                yield from (change, {"sites": change["sites"]}, {"region": change["region"]})


def _plainer(value: mpq) -> list[mpq]:
    nearest = mpq(floor(value + mpq(1, 2)))
    options = [ZERO, nearest, mpq(floor(value / 2)), nearest - sign(value), abs(value)]
    if abs(value) > _LARGE:
        units = (10 ** max(magnitude(value) - digits, 0) for digits in (0, 1, 3))
        options[3:4] = (mpq(int(value / unit) * unit) for unit in units)
    return [option for option in dict.fromkeys(options) if option != value]
