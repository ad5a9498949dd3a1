"""Rows of cells, each with its number: what every kind of table is turned into."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple, TypeAlias

from exactloc.errors import InputError, LimitError
from exactloc.model.stating.site_lists import MAX_SITES
from exactloc.user_data.cells.angles import is_coordinate, is_pair
from exactloc.user_data.cells.numerals import is_blank
from exactloc.user_data.gis.encoded import is_geometry

MAX_CELLS = 10_000_000
MAX_ROWS = MAX_SITES + 50
"""With room for titles and a header."""

Row: TypeAlias = tuple[int, Sequence[object]]


class Grid(NamedTuple):
    rows: list[Row]
    """Those that are not blank. A row numbered 0 is known to be the header."""
    delimiter: str = ""
    noun: str = "line"
    left_out: tuple[str, ...] = ()
    cautions: tuple[str, ...] = ()
    """These two are for the summary, once there is a layer to carry them."""

    def column(self, index: int) -> list[object]:
        return [cells[index] if index < len(cells) else None for _, cells in self.rows]

    def places(self) -> list[str]:
        return [f"{self.noun} {line}" for line, _ in self.rows]


def too_many_rows() -> LimitError:
    return LimitError(f"it has more rows than the limit of {MAX_SITES:,}")


def too_many_cells() -> LimitError:
    return LimitError(f"it has more cells than the limit of {MAX_CELLS:,}")


def filled_rows(rows: Iterable[Row]) -> list[Row]:
    """Those that are not blank, up to one more than a table may have."""
    filled: list[Row] = []
    count = 0
    for line, cells in rows:
        count += len(cells) or 1
        if count > MAX_CELLS:
            raise too_many_cells()
        if not all(map(is_blank, cells)):
            filled.append((line, cells))
        if len(filled) > MAX_ROWS:
            break
    return filled


def filled_cells(cells: Sequence[object]) -> list[object]:
    return [cell for cell in cells if not is_blank(cell)]


def row_text(cells: Sequence[object]) -> str:
    return " ".join(map(str, filled_cells(cells))).strip()


def width_of(cells: Sequence[object]) -> int:
    """How many cells there are, without the blank ones at the end."""
    return max((index + 1 for index, cell in enumerate(cells) if not is_blank(cell)), default=0)


def count_coordinates(cells: Iterable[object]) -> int:
    """A geometry, or a pair in one cell, counts as two."""
    count = 0
    for cell in cells:
        if is_geometry(cell) or is_pair(cell):
            count += 2
        elif is_coordinate(cell):
            count += 1
    return count


def frame_grid(frame: Any) -> Grid:
    """A pandas or polars data frame."""
    if len(frame) > MAX_SITES:
        raise too_many_rows()
    labels = list(frame.columns)
    if len(set(labels)) < len(labels):
        raise InputError("two of its columns have the same name")
    columns = [frame[label].to_list() for label in labels]
    header = [(0, labels)] if any(isinstance(label, str) for label in labels) else []
    return Grid([*header, *enumerate(zip(*columns, strict=True), 1)], noun="row")
