"""Sites and regions that are degenerate by construction.

Every choice goes through `pick(low, high)`, which gives an integer in that range, and lower
picks give plainer shapes. Hypothesis supplies the picks for the strategies, and a seeded random
generator for long searches. Every coordinate is a number that a double holds exactly.
"""

import math
from collections.abc import Callable, Sequence
from itertools import product
from typing import TypeAlias, TypeVar

from gmpy2 import mpq

from exactloc.geometry.kernel.primitives import Box, Point, Vertex, midpoint
from exactloc.geometry.kernel.rings import convex_hull
from exactloc.geometry.sets.region import Region

T = TypeVar("T")

Pick: TypeAlias = Callable[[int, int], int]

_ON_A_CIRCLE = [(x, y) for x, y in product(range(-5, 6), repeat=2) if x * x + y * y == 25]


def one_of(pick: Pick, options: Sequence[T]) -> T:
    return options[pick(0, len(options) - 1)]


def some_of(pick: Pick, options: Sequence[T], count: int) -> list[T]:
    """So many of the options, repeating one only after all have been used."""
    chosen: list[T] = []
    left: list[T] = []
    for _ in range(count):
        left = left or list(options)
        chosen.append(left.pop(pick(0, len(left) - 1)))
    return chosen


def _point(x: int, y: int) -> Vertex:
    return Point(mpq(x), mpq(y))


def scattered(pick: Pick, count: int, size: int = 12) -> list[Vertex]:
    return [_point(pick(0, size), pick(0, size)) for _ in range(count)]


def collinear(pick: Pick, count: int) -> list[Vertex]:
    dx, dy = one_of(pick, [(1, 0), (0, 1), (1, 1), (2, 1), (1, -1)])
    x, y = pick(0, 4), pick(0, 8)
    return [_point(x + t * dx, y + t * dy) for t in some_of(pick, range(max(8, count)), count)]


def cocircular(pick: Pick, count: int) -> list[Vertex]:
    return [_point(6 + x, 6 + y) for x, y in some_of(pick, _ON_A_CIRCLE, count)]


def grid(pick: Pick, count: int) -> list[Vertex]:
    step = pick(1, 6)
    side = max(pick(2, 3), math.isqrt(count - 1) + 1)
    nodes = some_of(pick, list(product(range(side), repeat=2)), count)
    return [_point(step * i, step * j) for i, j in nodes]


def mirrored(pick: Pick, count: int) -> list[Vertex]:
    """Symmetric about x = 6 or x = y, as the square [0, 12]² is."""
    half = scattered(pick, count // 2)
    t = pick(0, 12)
    if pick(0, 1):
        images, on_the_mirror = [Point(y, x) for x, y in half], _point(t, t)
    else:
        images, on_the_mirror = [Point(12 - x, y) for x, y in half], _point(6, t)
    return [*half, *images, on_the_mirror] if count % 2 else [*half, *images]


def repeated(pick: Pick, count: int) -> list[Vertex]:
    return some_of(pick, scattered(pick, pick(1, max(1, count - 1))), count)


def nudged(pick: Pick, count: int) -> list[Vertex]:
    """One unit in the last place away from degenerate."""
    (x, y), *others = one_of(pick, [collinear, cocircular, grid, mirrored, repeated])(pick, count)
    step = mpq(math.ulp(float(x) or 1.0)) * one_of(pick, [1, -1])
    return [Point(x + step, y), *others]


def any_sites(pick: Pick, count: int) -> list[Vertex]:
    makers = [scattered, scattered, collinear, cocircular, grid, mirrored, repeated, nudged]
    return one_of(pick, makers)(pick, count)


def _rectangle(left: int, bottom: int, width: int, height: int) -> tuple[Vertex, ...]:
    return Box(*map(mpq, (left, bottom, left + width, bottom + height))).corners()


def square(pick: Pick) -> Region:
    return Region(_rectangle(0, 0, 12, 12))


def rectangle(pick: Pick) -> Region:
    return Region(_rectangle(pick(0, 8), pick(0, 8), pick(1, 10), pick(1, 10)))


def convex_polygon(pick: Pick) -> Region:
    hull = convex_hull(scattered(pick, pick(3, 7)))
    return Region(hull) if len(hull) > 2 else square(pick)


def star(pick: Pick) -> Region:
    """Spikes and notches round the point (6, 6)."""
    rays = [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1)]
    reaches = [pick(1, 7) for _ in rays]
    return Region([(6 + r * x, 6 + r * y) for (x, y), r in zip(rays, reaches, strict=True)])


def holed(pick: Pick) -> Region:
    hole = convex_hull(Point(x + 1, y + 1) for x, y in scattered(pick, pick(3, 4), 10))
    return Region([_rectangle(0, 0, 12, 12), hole if len(hole) > 2 else _rectangle(4, 4, 4, 4)])


def tiled(pick: Pick) -> Region:
    """Some of nine tiles: holes, islands and parts that touch at a point all turn up."""
    tiles = some_of(pick, list(product(range(3), repeat=2)), pick(2, 8))
    return Region([[_rectangle(4 * i, 4 * j, 4, 4)] for i, j in tiles])


def any_region(pick: Pick, convex: bool) -> Region:
    makers = [square, rectangle, convex_polygon]
    return one_of(pick, makers if convex else [*makers, star, holed, tiled])(pick)


def any_ball(pick: Pick, symmetric: bool = False) -> str | tuple[Vertex, ...]:
    """A named one, or one with three to eight vertices, symmetric or not."""
    choice = one_of(pick, ["rectilinear", "chebyshev", "symmetric", "any", "any", "any"])
    if symmetric and choice == "any":
        choice = "symmetric"
    if choice in ("rectilinear", "chebyshev"):
        return choice
    points = [_point(pick(1, 3), 0), _point(0, pick(1, 3)), _point(-pick(1, 3), -pick(1, 3))]
    further = pick(0, 1 if choice == "symmetric" else 3)
    points += (_point(pick(-3, 3), pick(-3, 3)) for _ in range(further))
    if choice == "symmetric":
        points += [Point(-x, -y) for x, y in points]
    return convex_hull(points)


def on_bisector(pick: Pick, p: Vertex, q: Vertex) -> Region:
    """A rectangle with one side on the bisector of two distinct sites."""
    middle = midpoint(p, q)
    dx = q.x - p.x
    dy = q.y - p.y
    back = -pick(0, 2)
    ahead = pick(1, 2)
    depth = pick(1, 2)
    corners = [(back, 0), (ahead, 0), (ahead, depth), (back, depth)]
    return Region([(middle.x - s * dy + t * dx, middle.y + s * dx + t * dy) for s, t in corners])


def coast(pick: Pick, radius: int) -> Region:
    """A ragged outline of up to 80 vertices in [0, 2·radius]², perhaps with a lake or an island."""
    side = pick(3, 20)
    ring = []
    for turn_x, turn_y in ((1, 0), (0, 1), (-1, 0), (0, -1)):
        for step in range(side):  # rays through a square's side, so their order is plain
            x, y = (
                side * turn_x - (2 * step - side) * turn_y,
                side * turn_y + (2 * step - side) * turn_x,
            )
            reach = pick(radius // 2, radius) // math.isqrt(x * x + y * y + 2 * side)
            ring.append(_point(radius + reach * x, radius + reach * y))
    tenth = radius // 10
    lake, island = _rectangle(radius, radius, tenth, tenth), _rectangle(0, 0, tenth, tenth)
    return Region(one_of(pick, [[[ring]], [[ring, lake]], [[ring], [island]]]))
