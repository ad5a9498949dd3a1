"""Headers of several rows: groups above the labels, and units or the columns' numbers below."""

import re
from collections.abc import Sequence
from itertools import takewhile

from exactloc.user_data.cells.columns import StackedLabel, column_for
from exactloc.user_data.cells.numerals import (
    DASHES,
    is_blank,
    is_missing,
    is_text,
    looks_numeric,
    tidy,
)
from exactloc.user_data.tables.grids import (
    Grid,
    Row,
    count_coordinates,
    filled_cells,
    row_text,
    width_of,
)

_MOST_ABOVE = 2
_MOST_BELOW = 3
_SAMPLE_ROWS = 20
_YEAR = re.compile(r"(19|20)[0-9]{2}")
_COLUMN_NUMBER = re.compile(r"[(\[-]?([0-9]{1,3})(?:\.0*)?(?:E\+0+)?[)\]]?")
"""A spreadsheet takes (1) for -1."""
_BROKEN_COORDINATE = re.compile(r"\s*[-+]?[0-9]|.*[0-9]\W+[0-9]", re.DOTALL)


def rows_above(titles: Sequence[Row], labels: Sequence[object]) -> list[Row]:
    """The last of the titles, if they are laid out in the header's columns."""

    def is_in_columns(row: Row) -> bool:
        _, cells = row
        if width_of(cells) < 2 or row_text(cells).startswith("#"):
            return False
        fills_a_gap = any(map(is_blank, labels[: width_of(cells)]))
        return fills_a_gap or len(cells) == len(labels)

    return list(takewhile(is_in_columns, reversed(titles[-_MOST_ABOVE:])))[::-1]


def rows_below(labels: Sequence[object], body: Grid, coordinates: Sequence[int]) -> list[Row]:
    """The first of the rows under the labels, if they say more about the columns."""
    name = column_for("name", labels) or 0

    def is_of_the_header(index: int) -> bool:
        _, cells = body.rows[index]
        later = body.rows[index + 1 : index + 1 + _SAMPLE_ROWS]
        return _numbers_the_columns(cells, later) or _describes_them(cells, coordinates, name)

    candidates = range(min(_MOST_BELOW, len(body.rows) - 1))
    return [body.rows[index] for index in takewhile(is_of_the_header, candidates)]


def _numbers_the_columns(cells: Sequence[object], later: Sequence[Row]) -> bool:
    """A site may be at (1, 2) with a weight of 3, so the rows that follow must be unlike it."""
    texts = {index: tidy(str(cell)) for index, cell in enumerate(cells) if not is_blank(cell)}
    matches = {index: _COLUMN_NUMBER.fullmatch(text) for index, text in texts.items()}
    numbers = {index: int(match[1]) for index, match in matches.items() if match}
    letters = [text.strip("()") for index, text in texts.items() if index not in numbers]
    if len(numbers) < 3 or any(map(looks_numeric, letters)):
        return False
    order = list(numbers.values()) if letters else sorted(numbers.values())  # columns get moved
    if order[0] > 2 or order != list(range(order[0], order[0] + len(order))):
        return False

    def is_unlike(row: Row) -> bool:
        under = filled_cells([cell for index, cell in enumerate(row[1]) if index in numbers])
        long = [cell for cell in under if len(re.findall("[0-9]", str(cell))) >= 3]
        has_text = not all(looks_numeric(cell) or is_missing(cell) for cell in under)
        return has_text or (len(long) >= 2 and all(len(letter) == 1 for letter in letters))

    return 2 * sum(map(is_unlike, later)) > len(later)


def _describes_them(cells: Sequence[object], coordinates: Sequence[int], name: int) -> bool:
    """It must not be a site whose coordinates are missing or mistyped."""
    own = [cells[index] for index in coordinates if index < len(cells)]
    words = [cell for cell in own if not is_missing(cell)]
    if not all(is_text(cell) and not _BROKEN_COORDINATE.match(cell) for cell in words):
        return False
    if count_coordinates(words):
        return False
    numbers = [str(cell).strip() for cell in cells if looks_numeric(cell) and not is_missing(cell)]
    if name < len(cells) and name not in coordinates and not is_missing(cells[name]):
        return len(words) == len(coordinates) and not numbers
    if all(map(is_missing, cells)):
        return all(str(cell).strip() in DASHES for cell in filled_cells(cells))
    return bool(words) or all(map(_YEAR.fullmatch, numbers))


def stacked_labels(
    above: Sequence[Row], labels: Sequence[object], below: Sequence[Row]
) -> Sequence[object]:
    """A column keeps its own label, unless it has none or shares it with the next column.

    It also answers to each of the cells that are stacked over it, and to all of them together.
    """
    if not (above or below):
        return labels
    stack = [*(cells for _, cells in above), labels, *(cells for _, cells in below)]
    width = max(len(labels), *map(width_of, stack))
    texts = [[_text(cells, index) for cells in stack] for index in range(width)]
    level = len(above)
    columns = _with_spans(texts)
    merged: list[object] = []
    for index, column in enumerate(columns):
        is_shared = any(
            not texts[other][level] and columns[other][level]
            for other in range(index, min(index + 2, width))
        )
        choices = [*column[level + 1 :], *column[level::-1]]
        if column[level] and not is_shared:
            choices = [column[level]]
        label = next(filter(None, choices), "")
        merged.append(StackedLabel(label, list(filter(None, column))))
    return merged


def _text(cells: Sequence[object], index: int) -> str:
    return "" if index >= len(cells) or is_missing(cells[index]) else str(cells[index]).strip()


def _with_spans(columns: Sequence[list[str]]) -> list[list[str]]:
    """A merged cell is saved in its first column. It spans the next while that has cells below."""
    filled = [list(columns[0])]
    for column in columns[1:]:
        first = next((level for level, text in enumerate(column) if text), 0)
        left = filled[-1]
        filled.append([*left[:first], *column[first:]] if left[first] else list(column))
    return filled
