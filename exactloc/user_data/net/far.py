"""Sites that are absurdly far from the rest.

Distance alone cannot tell a mistake from an island: Bonaire is farther from the Netherlands, for
its size, than a failed geocode at (0, 0) is from Spain. So a site is doubted only if it is farther
off than countries' islands are; or if it is well apart, and a common slip explains why.

Distances are from the median point. The *rest* are the nearer places, up to a wide gap in those
distances, and their *reach* is the greatest of theirs.
"""

import math
from collections.abc import Iterator, Sequence
from statistics import median
from typing import TypeAlias

from gmpy2 import mpq

from exactloc.errors import first_few
from exactloc.geometry.kernel.primitives import Box, Vertex
from exactloc.model.projection import metres_per_unit
from exactloc.model.readings import length_text
from exactloc.user_data.layer import Layer
from exactloc.user_data.net.floats import MOST_NAMED, bounded_floats
from exactloc.user_data.planes.systems import is_geographic

_Place: TypeAlias = tuple[float, float]

_APART = 5
"""This gap and the next two are multiples of the reach."""
_ABSURD_IN_DEGREES = 60
"""Bonaire is at about 50."""
_ABSURD_ON_A_PLANE = 30
"""A country's projection holds only its nearer islands."""
_NEVER_ABSURD = 100_000
"""In metres. A village's houses may have one farm among them."""
_FEWEST_OF_THE_REST = 3
_LEAST_SHARE_OF_THE_REST = 2 / 3
_RADIUS_OF_THE_EARTH = 6_371_000
_SAMPLE = 2_000

_AT_THE_ORIGIN = "0,0 is what a failed geocode gives, so correct or remove it"


class _Spread:
    """Sites at one place count once, so that many failures with one default are still few."""

    def __init__(self, places: Sequence[_Place], in_degrees: bool) -> None:
        self.in_degrees = in_degrees
        distinct = list(dict.fromkeys(places))
        sample = list(filter(any, distinct[:: 1 + len(distinct) // _SAMPLE])) or distinct
        if in_degrees:
            middle = [median(axis) for axis in zip(*map(_on_the_globe, sample), strict=True)]
            self._middle = [value / (math.hypot(*middle) or 1) for value in middle]
        else:
            self._middle = [median(axis) for axis in zip(*sample, strict=True)]
        self._ascending = sorted(map(self.distance, distinct))
        self.count = len(distinct)

    def distance(self, place: _Place) -> float:
        """From the median point. For degrees, it is in metres."""
        if not self.in_degrees:
            return math.dist(place, self._middle)
        chord = math.dist(_on_the_globe(place), self._middle)
        return 2 * _RADIUS_OF_THE_EARTH * math.asin(min(chord / 2, 1))

    def reach(self, gap: float) -> float:
        """Of the fewest places that are most of them, and have such a gap beyond them."""
        fewest = max(_FEWEST_OF_THE_REST, math.ceil(_LEAST_SHARE_OF_THE_REST * self.count))
        for index in range(fewest, self.count):
            if self._ascending[index] > gap * self._ascending[index - 1]:
                return self._ascending[index - 1]
        return math.inf


def _on_the_globe(place: _Place) -> tuple[float, float, float]:
    lon, lat = math.radians(place[0]), math.radians(place[1])
    return math.cos(lat) * math.cos(lon), math.cos(lat) * math.sin(lon), math.sin(lat)


def caution_about_far_sites(sites: Layer) -> None:
    points = sites.vertices()
    xs, ys = bounded_floats([x for x, _ in points]), bounded_floats([y for _, y in points])
    places = list(zip(xs, ys, strict=True))
    spread = _Spread(places, is_geographic(sites))
    metres = None
    if sites.crs:
        metres = mpq(1 if spread.in_degrees else metres_per_unit(sites.crs))

    doubted = dict(_far_sites(places, spread, metres))
    if sites.crs and (0, 0) in places and _is_the_origin_odd(points, spread.in_degrees):
        doubted |= {index: _AT_THE_ORIGIN for index, point in enumerate(points) if not any(point)}
    for advice in dict.fromkeys(doubted.values()):
        indices = [index for index, own in doubted.items() if own == advice]
        gap = mpq(min(spread.distance(places[index]) for index in indices))
        verb = "is" if len(indices) == 1 else "are at least"
        sites.caution(
            f"{first_few(indices, MOST_NAMED, sites.site_text)} {verb} "
            f"{length_text(gap, metres, 2)} from the middle of the other sites; {advice}"
        )


def _far_sites(
    places: Sequence[_Place], spread: _Spread, metres: mpq | None
) -> Iterator[tuple[int, str]]:
    """The index of each, and what may be wrong with it."""
    reach = spread.reach(_APART)
    if reach == math.inf:
        return
    gap = _ABSURD_IN_DEGREES if spread.in_degrees else _ABSURD_ON_A_PLANE
    absurd = max(gap * spread.reach(gap), float(_NEVER_ABSURD / metres) if metres else 0)
    for index, place in enumerate(places):
        distance = spread.distance(place)
        if distance <= reach:
            continue
        if slip := _slip(place, spread, reach):
            yield index, slip
        elif distance > absurd:
            yield index, "check the coordinates"


def _slip(place: _Place, spread: _Spread, reach: float) -> str | None:
    """The mistake that would have put one of the rest at this place."""
    x, y = place
    if not (x or y):
        return _AT_THE_ORIGIN
    room = reach * (1 + 4 / spread.count)  # since a few places show little of their area
    if spread.distance((y, x)) <= room and not (spread.in_degrees and abs(x) > 90):
        return "the two coordinates may be swapped"
    if min(spread.distance((-x, y)), spread.distance((x, -y))) <= room:
        return "a minus sign may be lost or added"
    if spread.in_degrees and (x == y or not (x and y)):
        return "a coordinate may be missing, or be a copy of the other"
    return None


def _is_the_origin_odd(points: Sequence[Vertex], in_degrees: bool) -> bool:
    """On the Earth no town is at exactly (0, 0), however near the others are. But in made-up data,
    which has round numbers, one often is."""
    others = list(filter(any, points))
    if in_degrees:
        return any(int(min(x.denominator, y.denominator)) > 4 for x, y in others)
    if len(others) < _FEWEST_OF_THE_REST:
        return False
    left, bottom, right, top = Box.around(others)
    return not (left <= 0 <= right or bottom <= 0 <= top)
