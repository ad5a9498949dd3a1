"""Which of a table's rows of data are to be sites."""

from collections.abc import Collection

from exactloc.errors import quoted
from exactloc.user_data.cells.angles import split_pair
from exactloc.user_data.cells.columns import group_columns, named_column
from exactloc.user_data.cells.numerals import is_blank, is_missing
from exactloc.user_data.cells.rows import Rows, keep_wanted, leave_out_incomplete
from exactloc.user_data.cells.values import read_names
from exactloc.user_data.layer import Incomplete, Reading
from exactloc.user_data.tables.grids import Grid
from exactloc.user_data.tables.layout import Layout
from exactloc.user_data.tables.remarks import refuse_totals


def chosen_rows(layout: Layout, body: Grid, reading: Reading) -> Rows:
    rows = Rows(layout.labels, body.column, body.places(), "row", body.delimiter)
    if layout.name is not None:
        rows.names = read_names(rows.column(layout.name))
    keep_wanted(rows, reading)
    gaps = _gaps(layout, rows)
    is_skipping = reading.incomplete is Incomplete.SKIP
    refuse_totals(
        (body.rows[row] for row in rows.chosen if not (is_skipping and row in gaps)), body.noun
    )
    headings = _headings(rows, gaps, layout, reading)
    rows.leave_out(headings, "with no coordinates and no weight, taken as headings")

    def fault(row: int) -> str:
        cell = rows.column(gaps[row])[row]
        what = "the cell is empty" if is_blank(cell) else f"{quoted(cell)} is not a number"
        return f"{rows.places[row]}, column {quoted(layout.labels[gaps[row]])}: {what}"

    leave_out_incomplete(rows, sorted(gaps.keys() - headings), reading, fault)
    return rows


def _gaps(layout: Layout, rows: Rows) -> dict[int, int]:
    """For each row that lacks a coordinate, the first column in which it does."""

    def lacks_a_half(cell: object) -> bool:
        return any(map(is_missing, split_pair(cell) or [cell]))

    indices = layout.coordinates.columns
    is_pairs = len(indices) == 1 and layout.coordinates.kind != "wkt"
    lacks = lacks_a_half if is_pairs else is_missing
    gaps: dict[int, int] = {}
    for index in reversed(indices):
        cells = rows.column(index)
        gaps |= {row: index for row in rows.chosen if lacks(cells[row])}
    return gaps


def _headings(rows: Rows, gaps: Collection[int], layout: Layout, reading: Reading) -> list[int]:
    """Such as a district's name above its towns. Where each row counts once, none can be told."""
    weights = counted_columns(layout, reading)
    if not (gaps and weights):
        return []
    last_site = max((row for row in rows.chosen if row not in gaps), default=-1)
    columns = [rows.column(index) for index in (*layout.coordinates.columns, *weights)]
    return [row for row in gaps if row < last_site and all(is_blank(c[row]) for c in columns)]


def counted_columns(layout: Layout, reading: Reading) -> list[int]:
    """Those of weights and scales."""
    indices = list(group_columns(reading, layout.labels).values())
    if layout.population is not None:
        indices.append(layout.population)
    elif reading.population is not None:
        indices.append(named_column(reading.population, layout.labels))
    if reading.scales is not None:
        indices.append(named_column(reading.scales, layout.labels))
    return indices
