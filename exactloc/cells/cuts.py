"""Where, in a patch, a criterion may change its form: on bisectors and on a gauge's rays.

A patch is *straight* if no ray crosses it, as is always so for squared distances. Each distance
is then one form, and any two differ by an affine function. Its zeros are the pair's bisector: a
line, unless the two are never tied there, or are tied all over, when their order does not matter.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations, product
from operator import le
from typing import NamedTuple, TypeAlias

from exactloc.cells.patch import Patch
from exactloc.geometry.kernel.affine import Affine
from exactloc.geometry.kernel.form import Form
from exactloc.geometry.kernel.primitives import Line, Vertex
from exactloc.geometry.planar.convex import Convex, clip
from exactloc.model.inhabitants import Place

Ties: TypeAlias = dict[Line, list[tuple[int, int]]]
"""Bisectors, each with the pairs of places that are tied along it."""


class Cut(NamedTuple):
    """The part of a line on which these affine functions are at most 0."""

    line: Line
    walls: Sequence[Affine]
    pairs: Sequence[tuple[int, int]] = ()
    """The places that are tied along it."""
    ray_of: int | None = None


class _Sector(NamedTuple):
    form: Form
    walls: list[Affine]
    shape: Convex
    """Its part of the window."""


def bisectors(forms: Sequence[Form], window: Sequence[Vertex]) -> Iterator[tuple[Line, int, int]]:
    """Those that meet the hull of the window's points, each with its pair of distances."""
    gaps = [form.minus(forms[0]) for form in forms]
    heights = [[bx * x + by * y + c for x, y in window] for bx, by, c in gaps]
    for (i, one), (j, other) in combinations(enumerate(heights), 2):
        if any(map(le, one, other)) and any(map(le, other, one)) and one != other:
            (a, b, c), (d, e, f) = gaps[i], gaps[j]
            yield Line.of(a - d, b - e, c - f), i, j


def ties_in(patch: Patch) -> Ties:
    """The bisectors across the box of a straight patch."""
    window, middle, offset = patch.window, patch.middle, 0
    ties: Ties = {}
    for places, _ in patch.contests:
        for line, i, j in bisectors([place.form_at(middle) for place in places], window):
            ties.setdefault(line, []).append((offset + i, offset + j))
        offset += len(places)
    return ties


def ray_across(place: Place, window: Sequence[Vertex], middle: Vertex) -> Affine | None:
    """An affine function that is 0 on one of its rays, unless the window is all in one sector.

    It has both signs on the window, if `middle` is strictly inside.
    """
    distance, site = place.distance, place.point
    walls = distance.walls(site, distance.sector_of(site, middle))
    return next((wall for wall in walls if any(wall.at(corner) > 0 for corner in window)), None)


def is_straight(patch: Patch) -> bool:
    bendable = [place for place in patch.places if place.distance.has_rays]
    if not bendable:
        return True
    corners, middle = [vertex for ring in patch.rings for vertex in ring], patch.middle
    return not any(ray_across(place, corners, middle) for place in bendable)


def cuts_in(patch: Patch) -> Iterator[Cut]:
    """The rays and the bisectors across the box of any patch."""
    if not any(place.distance.has_rays for place in patch.places):
        yield from (Cut(line, (), pairs) for line, pairs in ties_in(patch).items())
        return
    window = patch.window
    sectors: list[list[_Sector]] = []
    for number, place in enumerate(patch.places):
        sectors.append([])
        for sector in range(place.distance.sectors):
            first, second = walls = place.distance.walls(place.point, sector)
            if len(shape := clip(window, walls)) > 2:
                sectors[-1].append(_Sector(place.form(sector), walls, shape))
            if len(clip(shape, [-first])) > 1:  # the sector's first ray runs through the window
                yield Cut(first.line(), [second], ray_of=number)
    offset = 0
    for places, _ in patch.contests:
        for i, j in combinations(range(offset, offset + len(places)), 2):
            yield from _bent_bisector((i, j), sectors[i], sectors[j])
        offset += len(places)


def _bent_bisector(
    pair: tuple[int, int], ones: list[_Sector], others: list[_Sector]
) -> Iterator[Cut]:
    """Two places' bisector has one straight part wherever it crosses a sector of each."""
    for one, other in product(ones, others):
        gap = one.form.minus(other.form)
        if not gap.is_constant() and len(clip(one.shape, [gap, -gap, *other.walls])) > 1:
            yield Cut(gap.line(), [*one.walls, *other.walls], [pair])
