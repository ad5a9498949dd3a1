"""From the search's rounded numbers to an enclosure's rationals. Everything is rounded outwards."""

from collections.abc import Iterable, Iterator
from itertools import groupby

from gmpy2 import mpq

from exactloc.enclosing.proved.planes import SheetSquares
from exactloc.enclosing.proved.sheet import Sheet
from exactloc.exact.display import magnitude
from exactloc.exact.reals import exactly
from exactloc.exact.surd import floor
from exactloc.geometry.kernel.primitives import Box

_Cells = tuple[int, int, int, int]
"""A rectangle in whole steps: where it starts and ends across a strip, and then along it."""


def down_to(value: mpq, unit: mpq) -> mpq:
    return floor(value / unit) * unit


def up_to(value: mpq, unit: mpq) -> mpq:
    return -down_to(-value, unit)


def unit_below(size: mpq, digits: int) -> mpq:
    """The power of ten of a positive number's digit at this place, counting its first as 1."""
    return mpq(10) ** (magnitude(size) + 1 - digits)


def rounded_up(size: mpq, digits: int = 3) -> mpq:
    return up_to(size, unit_below(size, digits)) if size > 0 else mpq(0)


def rounded_down(size: mpq, digits: int = 3) -> mpq:
    return down_to(size, unit_below(size, digits)) if size > 0 else mpq(0)


def boxes_of(sheet: Sheet, squares: SheetSquares) -> tuple[Box, ...]:
    """The same points in fewer boxes, less what is outside the region's own box."""
    if not len(squares.x):
        return ()
    step = exactly(squares.half.min())
    x, y, half = (
        [int(value) for value in (array / squares.half.min()).tolist()] for array in squares
    )
    cells = [(b - h, b + h, a - h, a + h) for a, b, h in zip(x, y, half, strict=True)]
    count = len(cells) + 1
    while len(cells) < count:
        count = len(cells)
        cells = list(_joined_and_turned(_joined_and_turned(cells)))

    (ox, oy), unit, bounds = sheet.origin, sheet.scale * step, sheet.bounds
    boxes = (
        Box(
            max(ox + unit * left, bounds.left),
            max(oy + unit * bottom, bounds.bottom),
            min(ox + unit * right, bounds.right),
            min(oy + unit * top, bounds.top),
        )
        for bottom, top, left, right in cells
    )
    return tuple(sorted(box for box in boxes if box.left <= box.right and box.bottom <= box.top))


def _joined_and_turned(cells: Iterable[_Cells]) -> Iterator[_Cells]:
    """Those that follow one another in a strip become one. The two axes are then swapped."""
    for (low, high), run in groupby(sorted(cells), key=lambda cell: cell[:2]):
        (_, _, start, end), *others = run
        for _, _, next_start, next_end in others:
            if next_start > end:
                yield start, end, low, high
                start = next_start
            end = next_end
        yield start, end, low, high
