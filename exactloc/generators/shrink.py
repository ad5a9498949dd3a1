"""Make a failing problem as small as single steps can, keeping it failing.

It works on the problem itself, so it needs no record of how the problem was made, and its result
does not depend on the process or on the version of any library.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any, TypeVar

from gmpy2 import mpq

from exactloc.errors import InputError
from exactloc.exact.display import magnitude
from exactloc.exact.surd import ZERO, floor, sign
from exactloc.generators.problems import NAMES, numbers_in
from exactloc.geometry.kernel.primitives import Box, Vertex
from exactloc.model.criteria import Criterion, greatest
from exactloc.model.distances.reading import BALLS
from exactloc.model.problem import Problem
from exactloc.model.stating.stated_region import PLANE
from exactloc.model.table import TABLE

T = TypeVar("T")

Change = dict[str, Any]

_LARGE = 64
"""A larger number shrinks by halves and by digits: by ones it would take for ever."""


def shrink(problem: Problem, fails: Callable[[Problem], bool]) -> Iterator[Problem]:
    """Ever smaller problems that fail. No single step makes the last one smaller still."""
    tried = {problem}

    def first_smaller_failure(than: Problem) -> Problem | None:
        for candidate in _neighbours(than):
            if candidate not in tried and size(candidate) < size(than):
                tried.add(candidate)
                if fails(candidate):
                    return candidate
        return None

    while smaller := first_smaller_failure(problem):
        problem = smaller
        yield problem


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
    sites = problem.sites
    people = problem.inhabitants.counts
    for index in range(len(problem.criteria)):
        yield {"criteria": _without(problem.criteria, index)}

    def keeping(indices: Sequence[int]) -> Change:
        return {
            "sites": [sites[i] for i in indices],
            "populations": [people[i] for i in indices],
            "names": None,
            "scales": problem.scales and [problem.scales[i] for i in indices],
        }

    # A fault may need every one of a few sites, and yet show with one alone.
    smaller = [keeping(_without(range(len(sites)), i)) for i in range(len(sites))]
    smaller += (keeping(range(count)) for count in (1, 2, 3) if count < len(sites) - 1)
    smaller += (
        {"populations": _with(people, i, fewer)}
        for i, m in enumerate(people)
        for fewer in _smaller_populations(m)
    )
    if max(people) > _LARGE:
        smaller.insert(0, {"populations": [1] * len(sites)})
    for change in smaller:
        if inhabitants := sum(change["populations"]):
            for gap in range(min(inhabitants, 12) + 1):
                yield change | {"criteria": [_refit(c, inhabitants, gap) for c in problem.criteria]}


def _smaller_populations(population: int) -> list[int]:
    if population > _LARGE:
        return [1, population // 2]
    return [population - 1] if population > 1 else []


def _refit(criterion: Criterion, inhabitants: int, gap: int) -> object:
    """The criterion for fewer inhabitants: its weights lose a stretch that starts at `gap`."""
    values = criterion.parameters
    if criterion.name == "weights":
        return [*values[:gap], *values[gap + len(values) - inhabitants :]]
    if not values or TABLE[criterion.name].parameter == "W":
        return criterion
    wanted = int(values[0]) - gap % 2  # the same number, and one less, by turns
    return f"{criterion.name}:{min(wanted, greatest(criterion.name, inhabitants))}"


def _plainer_distances(problem: Problem) -> Iterator[Change]:
    if scales := problem.scales:
        yield {"scales": None}
        yield from ({"scales": _with(scales, i, 1)} for i in range(len(scales)))
    ball = problem.distance
    if not isinstance(ball, str):
        yield from ({"distance": name} for name in BALLS)
        yield from ({"distance": _without(ball, i)} for i in range(len(ball)))


def _plainer_regions(problem: Problem) -> Iterator[Change]:
    if problem.is_on_the_plane:
        return
    polygons = problem.region.polygons
    yield {"region": problem.region.bounds.corners()}
    yield {"region": problem.region.hull()}
    for i, polygon in enumerate(polygons):
        yield {"region": _without(polygons, i)}
        for j, ring in enumerate(polygon):
            yield {"region": _with(polygons, i, _without(polygon, j))}
            for shorter in _shorter_rings(ring):
                yield {"region": _with(polygons, i, _with(polygon, j, shorter))}


def _shorter_rings(ring: Sequence[Vertex]) -> Iterator[Sequence[Vertex]]:
    if len(ring) > 12:
        yield ring[::2]
        yield ring[1::2]
    yield from (_without(ring, index) for index in range(len(ring)))


def _plainer_criteria(problem: Problem) -> Iterator[Change]:
    for index, criterion in enumerate(problem.criteria):
        name = criterion.name
        values = criterion.parameters
        options: list[object] = [f"{n}:1" if row.parameter else n for n, row in TABLE.items()]
        for i, value in enumerate(values):
            for plainer in _plainer(value):
                options.append(
                    _with(values, i, plainer) if name == "weights" else f"{name}:{plainer}"
                )
        yield from ({"criteria": _with(problem.criteria, index, option)} for option in options)


def _plainer_coordinates(problem: Problem) -> Iterator[Change]:
    rings = [] if problem.is_on_the_plane else problem.region.rings
    points = list(dict.fromkeys([*problem.sites, *(v for r in rings for v in r)]))
    left, bottom, _, _ = Box.around(points)
    yield _moved(problem, {p: (p.x - left, p.y - bottom) for p in points})
    extent = floor(max(abs(value) for point in points for value in point))
    coarse = (extent // steps for steps in (4, 16, 64, 1024) if extent > max(_LARGE, 4 * steps))
    for divisor in (*coarse, 4, 3, 2, 1):
        yield _moved(problem, {p: [floor(v / divisor + mpq(1, 2)) for v in p] for p in points})
    for axis in (0, 1):  # every use of one coordinate at once, which keeps things lined up
        for old in sorted({point[axis] for point in points}, reverse=True):
            for new in _plainer(old):
                yield _moved(problem, {p: _with(p, axis, new) for p in points if p[axis] == old})
    for point in points:
        for axis in (0, 1):
            for new in _plainer(point[axis]):
                change = _moved(problem, {point: _with(point, axis, new)})
                yield from (change, {"sites": change["sites"]}, {"region": change["region"]})


def _moved(problem: Problem, moves: Mapping[Vertex, object]) -> Change:
    """The sites and the region, with each of these points replaced."""

    def moved(points: Sequence[Vertex]) -> list[object]:
        return [moves.get(point, point) for point in points]

    region = [list(map(moved, polygon)) for polygon in problem.region.polygons]
    return {"sites": moved(problem.sites), "region": PLANE if problem.is_on_the_plane else region}


def _plainer(value: mpq) -> list[mpq]:
    nearest = mpq(floor(value + mpq(1, 2)))
    if abs(value) > _LARGE:
        units = (10 ** max(magnitude(value) - digits, 0) for digits in (0, 1, 3))
        smaller = [mpq(int(value / unit) * unit) for unit in units]
    else:
        smaller = [nearest - sign(value)]
    options = [ZERO, nearest, mpq(floor(value / 2)), *smaller, abs(value)]
    return [option for option in dict.fromkeys(options) if option != value]
