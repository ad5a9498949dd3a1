"""Points, lines and boxes.

Points compare as tuples, by x and then y. Along any one line that is their order on the line.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from collections.abc import Set as AbstractSet
from typing import Any, Generic, NamedTuple, TypeAlias, TypeVar

from gmpy2 import mpq

from exactloc.errors import InputError, quoted
from exactloc.exact.display import decimal_text
from exactloc.exact.quadratic import Exact
from exactloc.exact.surd import ONE, ZERO, Number, floor

Coordinate = TypeVar("Coordinate", bound=Number, covariant=True)
T = TypeVar("T")


class Point(NamedTuple, Generic[Coordinate]):
    """A point with exact coordinates. It equals the tuple (x, y)."""

    x: Coordinate
    y: Coordinate

    def __repr__(self) -> str:
        return f"({self.x}, {self.y})"


Vertex: TypeAlias = Point[mpq]
"""A rational point."""

Location: TypeAlias = Point[Number]
"""A point whose coordinates may be surds."""


def as_list(value: Any, what: str) -> list[Any]:
    """The items of a list, tuple, array or iterator. Text, dicts and sets are refused."""
    if isinstance(value, list | tuple):
        return list(value)
    if hasattr(value, "tolist"):  # an array, whose items come out as Python's own numbers
        value = value.tolist()
    if isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping | AbstractSet):
        return list(value)
    raise InputError(f"expected {what}, not {quoted(value)}")


def as_point(value: object, read: Callable[[object], Coordinate]) -> Point[Coordinate]:
    """A pair of numbers as a Point, each coordinate being read by `read`."""
    shape = getattr(value, "__geo_interface__", None)
    pair = as_list(
        shape["coordinates"][:2] if shape and shape["type"] == "Point" else value, "a point [x, y]"
    )
    if len(pair) != 2:
        raise InputError(f"a point has two coordinates, but {quoted(value)} has {len(pair)}")
    return Point(read(pair[0]), read(pair[1]))


def as_vertex(point: Location) -> Vertex:
    """A location that is known to be rational."""
    x, y = point
    assert isinstance(x, mpq) and isinstance(y, mpq), point
    return Point(x, y)


def point_text(point: Location, digits: int = 10) -> str:
    """The point in rounded decimals, for messages."""
    return f"({decimal_text(point.x, digits)}, {decimal_text(point.y, digits)})"


def turn(p: Point[Exact], q: Point[Exact], r: Point[Exact]) -> Exact:
    """Twice the signed area of the triangle pqr: positive if r is left of p → q."""
    return (q.x - p.x) * (r.y - p.y) - (q.y - p.y) * (r.x - p.x)


def along(p: Point[Exact], q: Point[Exact], t: Exact) -> Point[Exact]:
    """The point p + t·(q - p)."""
    return Point(p.x + t * (q.x - p.x), p.y + t * (q.y - p.y))


def midpoint(p: Vertex, q: Vertex) -> Vertex:
    return Point((p.x + q.x) / 2, (p.y + q.y) / 2)


def squared_distance(p: Point[Exact], q: Point[Exact]) -> Exact:
    dx, dy = p.x - q.x, p.y - q.y
    return dx * dx + dy * dy


def nearest_on_segment(point: Vertex, p: Vertex, q: Vertex) -> Vertex:
    """The segment may have no length."""
    ahead = (point.x - p.x) * (q.x - p.x) + (point.y - p.y) * (q.y - p.y)
    if ahead <= 0:
        return p
    length_squared = squared_distance(p, q)
    return q if ahead >= length_squared else along(p, q, ahead / length_squared)


def rounded_down(point: Location, unit: mpq) -> Vertex:
    """To whole numbers of the unit."""
    return Point(floor(point.x / unit) * unit, floor(point.y / unit) * unit)


def sides(ring: Sequence[T]) -> Iterator[tuple[T, T]]:
    """Each item with the next, and the last with the first."""
    return zip(ring, [*ring[1:], *ring[:1]], strict=True)


class Line(NamedTuple):
    """The line a·x + b·y + c = 0, scaled so that b = 1 or, if it is vertical, a = 1."""

    a: mpq
    b: mpq
    c: mpq

    @staticmethod
    def of(a: mpq, b: mpq, c: mpq) -> Line:
        return Line(a / b, ONE, c / b) if b else Line(ONE, ZERO, c / a)

    @staticmethod
    def through(p: Vertex, q: Vertex) -> Line:
        return Line.of(p.y - q.y, q.x - p.x, p.x * q.y - p.y * q.x)

    @staticmethod
    def bisecting(p: Vertex, q: Vertex) -> Line:
        """The points as far from p as from q."""
        dx, dy = q.x - p.x, q.y - p.y
        return Line.of(dx, dy, -(dx * (p.x + q.x) + dy * (p.y + q.y)) / 2)

    def side(self, point: Point[Exact]) -> Exact:
        """Zero on the line, positive on one side and negative on the other."""
        return self.a * point.x + self.b * point.y + self.c

    def position(self, point: Point[Exact]) -> Exact:
        """The coordinate that orders the line's points: x, or y if the line is vertical."""
        return point.x if self.b else point.y

    def point_at(self, position: Exact) -> Point[Exact]:
        if self.b:
            return Point(position, -self.a * position - self.c)
        return Point(-self.c, position)


class Box(NamedTuple):
    """A closed rectangle with sides parallel to the axes."""

    left: mpq
    bottom: mpq
    right: mpq
    top: mpq

    @staticmethod
    def around(points: Iterable[Vertex]) -> Box:
        xs, ys = zip(*points, strict=True)
        return Box(min(xs), min(ys), max(xs), max(ys))

    def corners(self) -> tuple[Vertex, ...]:
        """The four corners, counterclockwise from the lower left."""
        left, bottom, right, top = self
        return Point(left, bottom), Point(right, bottom), Point(right, top), Point(left, top)

    def grown(self, margin: mpq) -> Box:
        return Box(self.left - margin, self.bottom - margin, self.right + margin, self.top + margin)

    def squared_gap(self, point: Vertex) -> mpq:
        """The squared distance from a point to the nearest in the box."""
        dx = max(self.left - point.x, ZERO, point.x - self.right)
        dy = max(self.bottom - point.y, ZERO, point.y - self.top)
        return dx * dx + dy * dy

    def holds(self, point: Location) -> bool:
        return self.left <= point.x <= self.right and self.bottom <= point.y <= self.top

    def meets(self, other: Box) -> bool:
        across = self.left <= other.right and other.left <= self.right
        return across and self.bottom <= other.top and other.bottom <= self.top
