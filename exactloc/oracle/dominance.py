"""The dominance test: does any feasible point dominate some values, which are called the *levels*?

On a tile, minimise the sum of the criteria, subject to none being above its level. Something there
dominates the levels exactly when that least sum is below the sum of the levels. The constraints
are lines and circles. So the least sum is attained where two of them cross, or at a critical point
of the sum along one of them, or at its centroid. That makes finitely many candidates, and each is
checked by evaluating the criteria at it.

Weak efficiency asks instead whether some point is below the levels on *every* criterion. The set
of such points is open. The edges of the tile and the contours at the levels cut it into faces, on
each of which every comparison comes out one way. So one rational sample from each face decides.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from exactloc.exact.quadratic import roots
from exactloc.exact.surd import ZERO, Number, Surd, is_simple
from exactloc.geometry.kernel.contour import Contour, Stroke, probes
from exactloc.geometry.kernel.form import gradient_cross
from exactloc.geometry.kernel.primitives import Box, Location, Vertex, along
from exactloc.geometry.kernel.rings import Ring, contains, critical_points
from exactloc.oracle.tiles import Tile, sum_of


class Dominator(NamedTuple):
    point: Location
    on_every_criterion: bool


def find_dominator(
    tiles: Iterable[Tile], region: Sequence[Ring], levels: Sequence[Number], criteria: int
) -> Dominator | None:
    """A point that dominates the levels: on every criterion if any does, and then rational.

    The levels after the first `criteria` are requirements. They must be met, but beating them is no
    gain; and they may leave only irrational points.

    >>> from exactloc import Problem
    >>> from exactloc.cells.whole import whole_patch
    >>> from exactloc.oracle.tiles import tiles_of
    >>> problem = Problem([(0, 0), (4, 0), (0, 3)], ["center", "weber"])
    >>> tiles, region = list(tiles_of(whole_patch(problem))), problem.region.rings
    >>> find_dominator(tiles, region, problem.values((0, 0)), criteria=2).on_every_criterion
    True
    >>> find_dominator(tiles, region, problem.values((2, "3/2")), criteria=2) is None
    True
    """
    hopeful = [tile for tile in tiles if _gains(tile.floors, levels, criteria)]
    if landmark := _landmark_below(hopeful, region, levels, criteria):
        return Dominator(landmark, True)

    def dominating(tile: Tile, points: Iterable[Location]) -> Iterator[Dominator]:
        for point in points:
            gains = _gains((form.at(point) for form in tile.forms), levels, criteria)
            if gains and contains(tile.rings, point) and contains(region, point):
                yield Dominator(point, gains == criteria)

    found: list[Dominator] = []
    for tile in hopeful:
        candidates = list(dominating(tile, _candidates(tile, levels, criteria)))
        if not candidates:
            continue
        found += candidates
        for sample in dominating(tile, level_samples(tile, levels)):
            if sample.on_every_criterion and _roots_in(sample) == 0:
                return sample
            found.append(sample)
    return min(found, key=lambda each: (not each.on_every_criterion, _roots_in(each)), default=None)


def _landmark_below(
    tiles: Iterable[Tile], region: Sequence[Ring], levels: Sequence[Number], criteria: int
) -> Vertex | None:
    """A short cut that settles most points: a known point that is better on every criterion."""
    for tile in tiles:
        for vertex, values in tile.rational_candidates:
            if _gains(values, levels, criteria) == criteria and contains(region, vertex):
                return vertex
    return None


def _gains(values: Iterable[Number], levels: Sequence[Number], criteria: int) -> int:
    """How many of the criteria are below their levels; 0 if any value is above its own."""
    gains = 0
    for index, (value, level) in enumerate(zip(values, levels, strict=True)):
        if value > level:
            return 0
        if index < criteria and value < level:
            gains += 1
    return gains


def _candidates(tile: Tile, levels: Sequence[Number], criteria: int) -> Iterator[Location]:
    """Every point at which the constrained sum could be least. Some lie outside the tile."""
    yield from (
        point for point, values in tile.rational_candidates if _gains(values, levels, criteria)
    )
    total = tile.total
    if criteria < len(levels):
        total = sum_of(tile.forms[:criteria])
        yield from critical_points(tile.rings, total)
    for p, q, heights in tile.profiles:
        for (a, b, c), level in zip(heights, levels, strict=True):
            yield from (along(p, q, t) for t in roots(a, b, c - level) if 0 < t < 1)
    contours = list(map(Contour.of, tile.forms, levels))
    for one, other in combinations(contours, 2):
        yield from one.crossings(other)
    for form, contour in zip(tile.forms, contours, strict=True):
        tangency = gradient_cross(form, total)
        if not tangency.is_zero():
            yield from contour.crossings(Contour(ZERO, *tangency))
        else:  # the sum is constant on this contour, which may be a whole circle that meets nothing
            yield from contour.extremes()


def level_samples(tile: Tile, levels: Sequence[Number]) -> Iterator[Location]:
    """A point of everything that the level contours and the edges cut the tile into."""
    box = Box.around(vertex for ring in tile.rings for vertex in ring)
    contours = [
        Stroke(Contour.of(form, level), box)
        for form, level in zip(tile.forms, levels, strict=True)
        if not form.is_constant()
    ]
    return probes([*contours, *(Stroke.joining(p, q) for p, q, _ in tile.profiles)], [])


def _roots_in(dominator: Dominator) -> int:
    """0 for a rational point, 1 for one that an answer file can spell, and otherwise 2."""
    if not all(map(is_simple, dominator.point)):
        return 2
    return 1 if any(isinstance(value, Surd) for value in dominator.point) else 0
