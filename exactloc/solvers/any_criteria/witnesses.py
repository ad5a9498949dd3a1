"""A quick test that some values are *ruled out*. It only saves work, and may miss any.

Values are ruled out if one is past its bound, or if some row of a table is strictly below them all.
So whatever is near such values is ruled out too, and so is whatever is no better than they are.

Usually each row is the values at one point, and what it is below is beaten.

Two criteria may be *opposite*, as `weber` and `anti-weber` are. Nothing is then ever beaten, and a
point can be dominated only by one that ties with it on those two. So a row stands for a segment. It
has the least that each of the two is there, and the greatest of every other criterion. If it is
below the values at x, then the segment has a point that ties with x on the two, by continuity, and
that point dominates x.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, pairwise
from operator import truediv

from gmpy2 import mpq

from exactloc.geometry.kernel.form import Form
from exactloc.geometry.kernel.primitives import Vertex, along
from exactloc.geometry.planar.convex import Convex, edges_of, middle_of, value_range
from exactloc.pruning.proved.rounded_rows import RoundedRows
from exactloc.solvers.any_criteria.casters import Forms, Piece

_ROWS, _MOST_STEPS = 3_000, 16
"""About how many rows there are, and into how many steps a side is cut at the most."""


def opposite_pair(forms_of_cells: Sequence[Forms]) -> tuple[int, int] | None:
    """Two criteria, one of which is a negative multiple of the other on every cell.

    There must be a third, or nothing could be gained.
    """
    count = len(forms_of_cells[0])
    for q, r in combinations(range(count), 2) if count > 2 else ():
        if _are_opposite([(forms[q], forms[r]) for forms in forms_of_cells]):
            return q, r
    return None


def _are_opposite(pairs: Sequence[tuple[Form, Form]]) -> bool:
    ratios = (v / u for one, other in pairs for u, v in zip(one, other, strict=True) if u)
    ratio = next(ratios, None)
    return ratio is not None and ratio < 0 and all(f.times(ratio) == g for f, g in pairs)


class Witnesses:
    def __init__(
        self, pieces: Sequence[Piece], limits: Mapping[int, mpq], opposite: tuple[int, int] | None
    ) -> None:
        self._limits = limits
        steps = min(max(_ROWS // sum(len(piece.shape) for piece in pieces), 1), _MOST_STEPS)
        rows = list(
            _of_segments(pieces, steps, opposite) if opposite else _of_points(pieces, steps)
        )
        self._units = [_power_of_two_near(max(map(abs, own))) for own in zip(*rows, strict=True)]
        """So that no value is beyond the range of doubles."""
        self._rows = RoundedRows(map(self._in_units, rows))

    def rule_out(self, values: Sequence[mpq]) -> bool:
        is_past = any(values[q] > limit for q, limit in self._limits.items())
        return is_past or self._rows.one_is_surely_below(self._in_units(values))

    def _in_units(self, values: Sequence[mpq]) -> list[mpq]:
        return list(map(truediv, values, self._units))


def _power_of_two_near(size: mpq) -> mpq:
    return mpq(2) ** (size.numerator.bit_length() - size.denominator.bit_length())


def _of_points(pieces: Sequence[Piece], steps: int) -> Iterator[list[mpq]]:
    points = {point: forms for shape, forms in pieces for point in _spread_over(shape, steps)}
    return ([form.at(point) for form in forms] for point, forms in points.items())


def _spread_over(shape: Convex, steps: int) -> Iterator[Vertex]:
    middle = middle_of(shape)
    yield from (*shape, middle)
    for p, q in edges_of(shape):
        for step in range(1, steps):
            yield (point := along(p, q, mpq(step, steps)))
            if step % 2:
                yield along(middle, point, mpq(1 + step % 3, 4))


def _of_segments(
    pieces: Sequence[Piece], steps: int, opposite: tuple[int, int]
) -> Iterator[list[mpq]]:
    segments = {own: forms for shape, forms in pieces for own in _segments_in(shape, steps)}
    for segment, forms in segments.items():
        ranges = (value_range(segment, form) for form in forms)
        yield [low if q in opposite else high for q, (low, high) in enumerate(ranges)]


def _segments_in(shape: Convex, steps: int) -> Iterator[Convex]:
    """Its sides and its spokes, their halves, their quarters and so on."""
    middle = middle_of(shape)
    if len(shape) == 1:
        yield shape
    spokes = [(middle, corner) for corner in shape] if len(shape) > 2 else []
    for p, q in map(sorted, (*edges_of(shape), *spokes)):
        for count in (2**power for power in range(steps.bit_length())):
            yield from pairwise(along(p, q, mpq(step, count)) for step in range(count + 1))
