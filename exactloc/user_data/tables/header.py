"""Which row is a table's header, and which rows are its data."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from exactloc.errors import InputError, notice, quoted
from exactloc.model.stating.site_lists import MAX_SITES
from exactloc.user_data.cells.angles import is_pair
from exactloc.user_data.cells.columns import (
    is_position,
    key,
    listed,
    names_both_axes,
    pairs_by_stem,
)
from exactloc.user_data.cells.numerals import looks_numeric
from exactloc.user_data.gis.encoded import is_geometry
from exactloc.user_data.tables.grids import (
    MAX_ROWS,
    Grid,
    Row,
    count_coordinates,
    filled_cells,
    row_text,
    too_many_rows,
)
from exactloc.user_data.tables.remarks import without_remarks
from exactloc.user_data.tables.stacked import rows_above

_HEADER_WITHIN = 30


def _first(rows: Sequence[Row], test: Callable[[Sequence[object]], object]) -> int | None:
    return next((index for index, (_, cells) in enumerate(rows) if test(cells)), None)


def labelled_row(rows: Sequence[Row]) -> int | None:
    """The index of the first row that names both coordinates."""
    top = rows[:_HEADER_WITHIN]
    found = _first(top, names_both_axes)
    if found is None:
        found = _first(top, lambda cells: pairs_by_stem(cells) and count_coordinates(cells) < 2)
    return found


def find_header(rows: Sequence[Row], named: Sequence[str]) -> int | None:
    """The header's index. `named` are the columns of coordinates, if the user named them."""
    if rows and rows[0][0] == 0:
        return 0
    top = rows[:_HEADER_WITHIN]
    labels = {key(name) for name in named if not is_position(name)}
    found = _first(top, lambda cells: labels <= set(map(key, cells))) if labels else None
    if found is None:
        found = labelled_row(rows)
    if found is not None:
        return found
    start = _first(top, lambda cells: count_coordinates(cells) > 1)
    if not start or not (named or any(is_geometry(c) or is_pair(c) for _, row in top for c in row)):
        return None
    widest = max(range(start), key=lambda index: len(filled_cells(rows[index][1])))
    cells = rows[widest][1]
    if len(filled_cells(cells)) == 1 < len(filled_cells(rows[start][1])):
        return None
    if not labels:
        notice(f"the row {listed(cells)} was taken as the header")
    return widest


class Header(NamedTuple):
    above: Sequence[Row]
    labels: Sequence[object]
    """The row that names the coordinates. It is empty if there is no header."""


def header_and_body(grid: Grid, named: Sequence[str], advice: str) -> tuple[Header, Grid]:
    """Titles are left out."""
    if len(grid.rows) > MAX_ROWS:
        raise too_many_rows()
    rows = grid.rows
    index = find_header(rows, named)
    if index is None:
        start = _first(rows, lambda cells: count_coordinates(cells) > 1)
        if start is None:
            widest = max((cells for _, cells in rows[:_HEADER_WITHIN]), key=len, default=())
            seen = f" under the columns {listed(widest)}" if widest else ""
            raise InputError(f"it has no rows of coordinates{seen}; {advice}")
        titles, header, body = rows[:start], Header([], ()), grid._replace(rows=rows[start:])
    else:
        titles, labels = rows[:index], rows[index][1]
        header = Header([] if grid.delimiter == " " else rows_above(titles, labels), labels)
        body = grid._replace(rows=rows[index + 1 :])
        body = without_repeats(body, [*header.above, rows[index]])
    _check_titles(titles, header.labels, body, advice)
    for row in titles:
        taken_as = "part of the header" if row in header.above else "a title"
        notice(f"{grid.noun} {row[0]}, {quoted(row_text(row[1]))}, was taken as {taken_as}")
    if len(body.rows) > MAX_SITES:
        raise too_many_rows()
    data = without_remarks(body)
    if not data.rows:
        raise InputError("it has a header but no rows")
    return header, data


def _check_titles(titles: Sequence[Row], labels: Sequence[object], body: Grid, advice: str) -> None:
    """Refuse a row above the data that may be a header or a site."""
    for line, cells in reversed(titles):
        filled = filled_cells(cells)
        if not labels and len(filled) > 1 and not str(filled[0]).startswith("#"):
            raise InputError(f"{body.noun} {line}, {listed(filled)}, is not understood; {advice}")
        if sum(map(looks_numeric, cells)) > 1 and len(filled) >= len(labels):
            raise InputError(f"{body.noun} {line} looks like data, but is above the header")
        if not labels and len(cells) > 1 and _is_lone_coordinate(filled, len(body.rows)):
            raise InputError(f"{body.noun} {line} has only one coordinate; complete or remove it")


def _is_lone_coordinate(filled: Sequence[object], rows: int) -> bool:
    """A number by itself above the rows may also be their count."""
    return len(filled) == 1 and looks_numeric(filled[0]) and row_text(filled) != str(rows)


def without_repeats(body: Grid, header: Sequence[Row]) -> Grid:
    """As in tables that were printed on several pages, or joined."""
    repeats = [cells for _, cells in header if isinstance(cells, list)]
    rows = [row for row in body.rows if row[1] not in repeats]
    if len(rows) < len(body.rows):
        notice("the header is repeated further down, where it was passed over")
    return body._replace(rows=rows)
