"""Whole columns of cells as exact numbers. A fault is reported with its place and its column."""

import re
from collections.abc import Callable, Sequence
from typing import TypeVar

from gmpy2 import mpq

from exactloc.errors import InputError, notice, quoted
from exactloc.exact.reading import rational
from exactloc.model.inhabitants import Population
from exactloc.model.stating.site_lists import read_population
from exactloc.user_data.cells.columns import counts_people
from exactloc.user_data.cells.marks import Marks, Quantity
from exactloc.user_data.cells.numerals import is_blank, is_text, plain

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


def weight_marks(
    label: object, cells: Sequence[object], delimiter: str, decimal: str | None
) -> Marks:
    quantity = Quantity.PEOPLE if counts_people(label) else Quantity.WEIGHT
    return Marks(label, cells, quantity, delimiter, decimal)


def read_weights(marks: Marks, places: Sequence[str]) -> list[Population]:
    return _read_amounts(marks, places, read_population)


def read_scale_cells(marks: Marks, places: Sequence[str]) -> list[mpq]:
    return _read_amounts(marks, places, _read_scale)


def _read_scale(value: object) -> mpq:
    scale = rational(value)
    if scale <= 0:
        raise InputError(f"a scale must be positive, but this is {quoted(str(value))}")
    return scale


def _read_amounts(marks: Marks, places: Sequence[str], check: Callable[[object], T]) -> list[T]:
    """The cells may all have one sign of currency, or all be percentages."""
    unit = _shared_unit(marks.cells)
    if unit:
        marks.cells = [_UNIT.sub("", cell) if is_text(cell) else cell for cell in marks.cells]
    if unit == "%":
        notice(f"column {quoted(marks.label)} has percentages, so 100% was read as 1")

    def read(cell: object) -> T:
        value = plain(cell, marks.is_decimal)
        return check(rational(value) / 100 if unit == "%" else value)

    return read_cells(marks.label, marks.cells, places, read)


def _shared_unit(cells: Sequence[object]) -> str | None:
    units = set()
    for cell in cells:
        found = _UNIT.findall(cell) if is_text(cell) else []
        if len(found) == 1:
            units.add(found[0].strip())
        elif str(cell) != "0":
            return None
    return units.pop() if len(units) == 1 else None


def read_names(cells: Sequence[object]) -> list[str]:
    return ["" if cell is None else str(cell).strip() for cell in cells]
