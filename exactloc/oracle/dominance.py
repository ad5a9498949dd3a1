"""Does any feasible point dominate these values?

On a tile, minimise the sum of the criteria subject to none exceeding its given level. Something
there dominates the levels exactly when that least sum is below theirs. The constraints are lines
and circles, so the least is attained where two of them cross, or at a critical point of the sum
on one of them or on none. That makes finitely many candidates, each checked by evaluating it.

The levels are beaten on *every* criterion only on an open set. The level contours and the edges
cut a tile into faces on which each comparison is constant, so one rational sample from each
face settles that.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from exactloc.exact.quadratic import roots
from exactloc.exact.surd import ZERO, Number, Surd, is_simple
from exactloc.geometry.kernel.contour import Contour, Stroke, probes
from exactloc.geometry.kernel.form import gradient_cross
from exactloc.geometry.kernel.primitives import Box, Location, along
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
    """
    hopeful = [tile for tile in tiles if _gains(tile.floors, levels, criteria)]
    for tile in hopeful:  # a short cut that settles most points
        for vertex, values in tile.rational_candidates:
            if _gains(values, levels, criteria) == criteria and contains(region, vertex):
                return Dominator(vertex, True)

    def dominating(tile: Tile, points: Iterable[Location]) -> Iterator[Dominator]:
        for point in points:
            gains = _gains((form.at(point) for form in tile.forms), levels, criteria)
            if gains and contains(tile.rings, point) and contains(region, point):
                yield Dominator(point, gains == criteria)

    found: list[Dominator] = []
    for tile in hopeful:
        if best := list(dominating(tile, _candidates(tile, levels, criteria))):
            for dominator in dominating(tile, level_samples(tile, levels)):
                if dominator.on_every_criterion and _roots_in(dominator) == 0:
                    return dominator
                best.append(dominator)
            found += best
    return min(found, key=lambda each: (not each.on_every_criterion, _roots_in(each)), default=None)


def _gains(values: Iterable[Number], levels: Sequence[Number], criteria: int) -> int:
    """How many of the criteria are below their levels; 0 if any value is above its own."""
    gains = 0
    for index, (value, level) in enumerate(zip(values, levels, strict=True)):
        if value < level:
            gains += index < criteria
        elif value > level:
            return 0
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
    return max(isinstance(value, Surd) + (not is_simple(value)) for value in dominator.point)
