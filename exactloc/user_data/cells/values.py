"""Whole columns of cells as exact numbers. A fault is reported with its place and its column."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import TypeVar

from gmpy2 import mpq

from exactloc.errors import InputError, notice, notices_to, quoted
from exactloc.exact.reading import rational
from exactloc.model.inhabitants import Population
from exactloc.model.stating.site_lists import read_population
from exactloc.user_data.cells.marks import Marks
from exactloc.user_data.cells.numerals import DASHES, is_blank, is_text, plain
from exactloc.user_data.cells.rows import Rows

T = TypeVar("T")

_UNIT = re.compile(r"^\s*[$€£¥₹]|[$€£¥₹%]\s*$")


class Unsaved:
    """Stands for a workbook's formula whose value was not saved with it."""

    def __str__(self) -> str:
        return ""


def read_cells(
    label: object, cells: Sequence[object], places: Sequence[str], read: Callable[[object], T]
) -> list[T]:
    values = []
    for place, cell in zip(places, cells, strict=True):
        try:
            if is_blank(cell):
                raise InputError("the cell is empty; fill it in, or remove that site")
            if isinstance(cell, Unsaved):
                raise InputError(
                    "it is a formula with no saved value; open the workbook in a spreadsheet "
                    "program, and save it again"
                )
            values.append(read(cell))
        except InputError as error:
            where = ", ".join(filter(None, [place, f"column {quoted(label)}"]))
            raise type(error)(f"{where}: {error}") from None
    return values


def read_weights(marks: Marks, rows: Rows) -> list[Population]:
    cells = rows.pick(marks.cells)
    if dashes := [row for row, cell in zip(rows.chosen, cells, strict=True) if _is_dash(cell)]:
        others = f", as were {len(dashes) - 1:,} more" if len(dashes) > 1 else ""
        place = rows.places[dashes[0]]
        notice(f"{place}, column {quoted(marks.label)}: a dash was read as 0{others}")
    return read_cells(marks.label, cells, rows.pick(rows.places), _weight_reader(marks, cells))


def readable_weights(marks: Marks, rows: Sequence[int]) -> list[Population]:
    """Those of some rows that were left out, whose faults do not matter."""
    cells = [marks.cells[row] for row in rows if not is_blank(marks.cells[row])]
    weights = []
    with notices_to(lambda _: None):
        read = _weight_reader(marks, cells)
        for cell in cells:
            with suppress(InputError):
                weights.append(read(cell))
    return weights


def _weight_reader(marks: Marks, cells: Sequence[object]) -> Callable[[object], Population]:
    read = _amount_reader(marks, cells)
    return lambda cell: 0 if _is_dash(cell) else read_population(read(cell))


def _is_dash(cell: object) -> bool:
    """It is how accounts and statistical tables show 0."""
    return is_text(cell) and cell.strip(" \t\xa0$€£¥₹") in DASHES


def read_scale_cells(marks: Marks, rows: Rows) -> list[mpq]:
    cells = rows.pick(marks.cells)
    read = _amount_reader(marks, cells)
    return read_cells(marks.label, cells, rows.pick(rows.places), lambda c: _read_scale(read(c)))


def _read_scale(value: object) -> mpq:
    scale = rational(value)
    if scale <= 0:
        raise InputError(f"a scale must be positive, but this is {quoted(str(value))}")
    return scale


def _amount_reader(marks: Marks, cells: Sequence[object]) -> Callable[[object], object]:
    """The cells may all have one sign of currency, or all be percentages."""
    unit = _shared_unit(cells)
    if not unit:
        return lambda cell: plain(cell, marks.is_decimal)
    if unit == "%":
        notice(f"column {quoted(marks.label)} has percentages, so 100% was read as 1")

    def bare(cell: object) -> object:
        return _UNIT.sub("", cell) if is_text(cell) else cell

    of_numbers = replace(marks, cells=list(map(bare, marks.cells)))

    def read(cell: object) -> object:
        value = plain(bare(cell), of_numbers.is_decimal)
        return rational(value) / 100 if unit == "%" else value

    return read


def _shared_unit(cells: Sequence[object]) -> str | None:
    units = set()
    for cell in cells:
        found = _UNIT.findall(cell) if is_text(cell) else []
        if len(found) == 1:
            units.add(found[0].strip())
        elif str(cell) != "0" and not _is_dash(cell):
            return None
    return units.pop() if len(units) == 1 else None


def read_names(cells: Sequence[object]) -> list[str]:
    return ["" if cell is None else str(cell).strip() for cell in cells]
