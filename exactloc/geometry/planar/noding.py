"""Cut segments at every point where they meet, so that they form a plane graph.

Segments may cross, touch and overlap. Those on one line are handled together, so an overlap
becomes one edge with several labels and no edge is ever made twice.
"""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from typing import Generic, NamedTuple, TypeVar

from gmpy2 import mpq

from exactloc.geometry.kernel.primitives import Box, Line, Point, Vertex
from exactloc.progress import track

Label = TypeVar("Label")


class Link(NamedTuple, Generic[Label]):
    """An edge between two numbered points, from the lesser to the greater."""

    tail: int
    head: int
    labels: tuple[Label, ...]
    slope: int
    """The rank of the edge's slope among all the slopes, vertical being the greatest."""


class _Span(NamedTuple):
    """A segment's bounding box, and the number of its line."""

    left: mpq
    right: mpq
    bottom: mpq
    top: mpq
    line: int


def node(
    segments: Iterable[tuple[Vertex, Vertex, Label]],
    cuts: Iterable[Vertex] = (),
    on_crossing: Callable[[Vertex], None] | None = None,
) -> tuple[list[Vertex], list[Link[Label]]]:
    """The points and edges of the graph. Each of a few `cuts` splits any segment that it is on.

    `on_crossing` hears at once of each meeting that is at no segment's end, and may raise.
    The time is that of sorting, plus one test for each pair whose ranges of x overlap.
    """
    on_line: dict[Line, list[tuple[Vertex, Vertex, Label]]] = {}
    for p, q, label in segments:
        if p != q:
            on_line.setdefault(Line.through(p, q), []).append((min(p, q), max(p, q), label))
    lines = sorted(on_line, key=slope_order)

    numbers: dict[Vertex, int] = {}
    stops: list[set[int]] = [set() for _ in lines]
    spans: list[_Span] = []
    for index, line in enumerate(lines):
        for p, q, _ in on_line[line]:
            spans.append(_Span(p.x, q.x, min(p.y, q.y), max(p.y, q.y), index))
            stops[index].update(numbers.setdefault(end, len(numbers)) for end in (p, q))
    for point, first, second in chain(_meetings(spans, lines), _cuts_on(cuts, spans, lines)):
        if on_crossing and point not in numbers:
            on_crossing(point)
        number = numbers.setdefault(point, len(numbers))
        stops[first].add(number)
        stops[second].add(number)

    points = list(numbers)
    xs, ys = [point.x for point in points], [point.y for point in points]
    links: list[Link[Label]] = []
    for slope, line in enumerate(track(lines, "edges")):
        ordered = sorted(stops[slope], key=(xs if line.b else ys).__getitem__)
        place = {number: i for i, number in enumerate(ordered)}
        labels: list[tuple[Label, ...]] = [()] * len(ordered)
        for p, q, label in on_line[line]:
            alone = (label,)
            for i in range(place[numbers[p]], place[numbers[q]]):
                labels[i] += alone
        links += (Link(ordered[i], ordered[i + 1], on, slope) for i, on in enumerate(labels) if on)
    return points, links


def slope_order(line: Line) -> tuple[bool, mpq]:
    """A key that sorts lines by their slopes, with vertical ones last."""
    return not line.b, -line.a


def _meetings(spans: list[_Span], lines: list[Line]) -> Iterator[tuple[Vertex, int, int]]:
    """Each point common to two spans, with their lines, by a sweep from left to right."""
    active: list[_Span] = []
    for span in track(sorted(spans), "crossings"):
        left, _, bottom, top, _ = span
        active = [other for other in active if other.right >= left]
        for other in active:
            if other.bottom > top or other.top < bottom or other.line == span.line:
                continue
            if crossing := _crossing(span, other, lines):
                yield crossing, span.line, other.line
        active.append(span)


def _cuts_on(
    cuts: Iterable[Vertex], spans: list[_Span], lines: list[Line]
) -> Iterator[tuple[Vertex, int, int]]:
    """Each cut that is on a span, given as a meeting of the span's line with itself."""
    for point in cuts:
        for left, right, bottom, top, line in spans:
            if Box(left, bottom, right, top).holds(point) and not lines[line].side(point):
                yield point, line, line


def _crossing(one: _Span, other: _Span, lines: list[Line]) -> Vertex | None:
    """Where two segments on different lines meet, given that their boxes do."""
    if not lines[one.line].b:
        one, other = other, one
    a, _, c = lines[one.line]
    other_a, other_b, other_c = lines[other.line]
    if not other_b:
        point = lines[one.line].point_at(other.left)
        return point if other.bottom <= point.y <= other.top else None
    if a == other_a:
        return None
    x = (other_c - c) / (a - other_a)
    if one.left <= x <= one.right and other.left <= x <= other.right:
        return Point(x, -a * x - c)
    return None
