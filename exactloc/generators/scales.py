"""How large a generated problem's numbers are: small, as on a map, or extreme.

Every coordinate is meant to be one that a double holds exactly.
"""

from collections.abc import Callable, Sequence

from gmpy2 import mpq

from exactloc.generators.shapes import (
    Pick,
    any_region,
    any_sites,
    coast,
    one_of,
    rectangle,
    scattered,
)
from exactloc.geometry.kernel.primitives import Point, Vertex
from exactloc.geometry.sets.region import Region


class Small:
    """Whole numbers up to a few dozen, so that a failure can be checked with a pencil."""

    words = "small whole numbers"
    weights: Sequence[int | mpq] = (0, 1, -1, 2, -2)
    scales: Sequence[int | mpq] = (1, 2, 3, mpq(1, 2))

    def __init__(self, pick: Pick) -> None:
        self.pick = pick

    def sites(self, count: int, general_position: bool, room: int = 16) -> list[Vertex]:
        if general_position:
            return scattered(self.pick, count, room)
        return any_sites(self.pick, count)

    def populations(self, count: int) -> list[int]:
        if self.pick(0, 4) < 4:
            return [1] * count
        return [self.pick(1, 3) for _ in range(count)]

    def region(self, convex: bool, box: bool) -> Region:
        return rectangle(self.pick) if box else any_region(self.pick, convex)


class Map(Small):
    """Metres in a national grid: a country of 12 to 480 km, millions of metres from the origin."""

    words = "coordinates in the millions, real populations and long outlines"

    def __init__(self, pick: Pick) -> None:
        self.pick = pick
        self._step = one_of(pick, [10_007, 1_000, 40_000])
        self._origin = 2_600_011 + 99_991 * pick(0, 20), 5_400_007 + 99_991 * pick(0, 40)

    def sites(self, count: int, general_position: bool, room: int = 16) -> list[Vertex]:
        if not general_position and self.pick(0, 2) == 2:
            return list(map(self._placed, any_sites(self.pick, count)))
        sites: list[Vertex] = []
        for _ in range(count):  # to an eighth of a metre, and sometimes as a suburb of the last
            reach = 12 * self._step
            x, y = self._origin
            corner = Point(mpq(x), mpq(y))
            if sites and self.pick(0, 3) == 3:
                reach, corner = 3_000, sites[-1]
            sites.append(Point(*(v + mpq(self.pick(0, 8 * reach), 8) for v in corner)))
        return sites

    def populations(self, count: int) -> list[int]:
        if not self.pick(0, 2):
            return [1] * count
        return [self.pick(100, 999 * 10 ** self.pick(0, 4)) for _ in range(count)]

    def region(self, convex: bool, box: bool) -> Region:
        if box or self.pick(0, 3) == 3:
            return _mapped(super().region(convex, box), self._placed)
        x, y = self._origin
        outline = _mapped(coast(self.pick, 6 * self._step), lambda p: Point(p.x + x, p.y + y))
        return outline.hull() if convex else outline

    def _placed(self, point: Vertex) -> Vertex:
        x, y = self._origin
        return _rounded(Point(x + self._step * point.x, y + self._step * point.y))


class Extreme(Small):
    """Small shapes, stretched and moved by powers of two."""

    words = "very different magnitudes, tight clusters and slivers"
    weights = (0, 1, -1, 2**30, -(2**30), mpq(1, 2**30), mpq(-1, 2**30))
    scales = (1, 2, 2**30, mpq(1, 2**30), 1 + mpq(1, 2**52))

    def sites(self, count: int, general_position: bool, room: int = 16) -> list[Vertex]:
        sites = super().sites(count, general_position, room)
        if self.pick(0, 2) == 2:  # all in one cluster, or nearly on one line
            return list(map(self._distortion(), sites))
        return [self._distortion()(site) if self.pick(0, 1) else site for site in sites]

    def populations(self, count: int) -> list[int]:
        if self.pick(0, 2) < 2:
            return [1] * count
        return [one_of(self.pick, [1, 2, 10**6, 10**11, 10**11 + 1]) for _ in range(count)]

    def region(self, convex: bool, box: bool) -> Region:
        region = super().region(convex, box)
        return _mapped(region, self._distortion(keep_axes=box)) if self.pick(0, 2) else region

    def _distortion(self, keep_axes: bool = False) -> Callable[[Vertex], Vertex]:
        huge = mpq(2) ** self.pick(12, 40)
        x, y = scattered(self.pick, 1)[0]
        moves: list[Callable[[Vertex], Vertex]] = [
            lambda p: Point(x + p.x / huge, y + p.y / huge),
            lambda p: Point(p.x * huge, p.y * huge),
            lambda p: Point(p.x + huge, p.y - huge),
            lambda p: Point(p.x, y + p.y / huge),
            lambda p: Point(p.x, p.x + p.y / huge),
        ]
        move = one_of(self.pick, moves[:-1] if keep_axes else moves)
        return lambda point: _rounded(move(point))


SCALES: dict[str, type[Small]] = {"small": Small, "map": Map, "extreme": Extreme}


def _rounded(point: Vertex) -> Vertex:
    return Point(mpq(float(point.x)), mpq(float(point.y)))


def _mapped(region: Region, move: Callable[[Vertex], Vertex]) -> Region:
    return Region([[list(map(move, ring)) for ring in polygon] for polygon in region.polygons])
