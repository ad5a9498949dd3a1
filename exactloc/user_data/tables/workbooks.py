"""Workbooks as rows of cells. A number is the decimal that its cell shows in full."""

import io
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from exactloc.errors import (
    InputError,
    libraries_hushed,
    notice,
    notices_to,
    quoted,
    raise_unless_the_inputs_fault,
    unknown,
)
from exactloc.json_format.text import Numeral
from exactloc.user_data.cells.columns import listed
from exactloc.user_data.cells.values import Unsaved
from exactloc.user_data.gis.gdal import ods_sheets
from exactloc.user_data.tables.grids import (
    Grid,
    Row,
    count_coordinates,
    filled_rows,
)
from exactloc.user_data.tables.header import find_header

_HIDDEN_OR_FORMULA = re.compile(rb"""hidden=["'](1|true)|<(\w+:)?f[ />]""")
_SAMPLE_ROWS = 50
_ODS_NUMBER = re.compile(rb"""office:value=["']([-+.0-9eE]+)""")
_ODS_HIDDEN = re.compile(rb"""table:visibility=["'](collapse|filter)""")


class _Worksheet(NamedTuple):
    rows: list[Row]
    is_hidden: bool
    hidden_rows: set[int]


def xlsx_grid(data: bytes, sheet_name: str | None, named: Sequence[str]) -> Grid:
    return _grid(_sheets(_xlsx_sheets, data), sheet_name, named)


def xls_grid(data: bytes, sheet_name: str | None, named: Sequence[str]) -> Grid:
    return _grid(_sheets(_xls_sheets, data), sheet_name, named)


def ods_grid(data: bytes, content: bytes, sheet_name: str | None, named: Sequence[str]) -> Grid:
    """`content` is the workbook's XML. It alone tells the number 1.234 from the text."""
    numbers = {value.decode() for value in _ODS_NUMBER.findall(content)}
    if _ODS_HIDDEN.search(content):
        notice("it has hidden rows or columns, which were read with the rest")

    def typed(cell: str | None) -> object:
        return Numeral(cell) if cell in numbers else cell

    sheets = {
        name: _Worksheet(
            filled_rows(_numbered(list(map(typed, row)) for row in rows)), False, set()
        )
        for name, rows in ods_sheets(data).items()
    }
    return _grid(sheets, sheet_name, named)


def _sheets(
    read: Callable[[bytes], Iterable[tuple[str, _Worksheet]]], data: bytes
) -> dict[str, _Worksheet]:
    try:
        with libraries_hushed():
            return dict(read(data))
    except InputError:
        raise
    except Exception as error:  # a damaged workbook fails in many ways, deep in its library
        raise_unless_the_inputs_fault(error)
        raise InputError(
            f"it is not a workbook that can be read, or is encrypted: {quoted(str(error))}"
        ) from None


def _grid(sheets: dict[str, _Worksheet], name: str | None, named: Sequence[str]) -> Grid:
    is_asked_for = name is not None
    if name is None:
        name = _sheet_with_coordinates(sheets, named)
    if name not in sheets:
        raise unknown("sheet", name, sheets)
    rows, is_hidden, hidden_rows = sheets[name]
    cautions = (f"the sheet {quoted(name)}, which was read, is hidden",) if is_hidden else ()
    if hidden := [line for line, _ in rows if line in hidden_rows]:
        notice(f"hidden rows were read with the rest: {listed(hidden)}")
    left_out = tuple(
        f"the sheet {quoted(other)}, whose {len(sheet.rows):,} rows have numbers too"
        for other, sheet in sheets.items()
        if other != name and not is_asked_for and _has_numbers(sheet)
    )
    return Grid(rows, noun="row", left_out=left_out, cautions=cautions)


def _has_numbers(sheet: _Worksheet) -> bool:
    return any(count_coordinates(cells) > 1 for _, cells in sheet.rows[:_SAMPLE_ROWS])


def _sheet_with_coordinates(sheets: dict[str, _Worksheet], named: Sequence[str]) -> str:
    filled = [name for name, sheet in sheets.items() if sheet.rows]
    if not filled:
        raise InputError("it is empty")
    with notices_to(lambda _: None):  # the chosen sheet gives its own when it is read
        headed = [name for name in filled if find_header(sheets[name].rows, named) is not None]
    visible = [name for name in filled if not sheets[name].is_hidden]
    if not headed:
        chosen = filled
    elif visible_and_headed := [name for name in headed if name in visible]:
        chosen = visible_and_headed
    else:
        chosen = [name for name in visible if _is_all_coordinates(sheets[name])] or headed
    if len(chosen) > 1:
        raise InputError(f"it has several sheets, {listed(chosen)}; choose one as FILE:NAME")
    if others := [name for name in filled if name != chosen[0]]:
        texts = (quoted(name) if name in visible else f"{quoted(name)} (hidden)" for name in others)
        notice(
            f"only the sheet {quoted(chosen[0])} was read, and not {', '.join(texts)}; "
            "choose another as FILE:NAME"
        )
    return chosen[0]


def _is_all_coordinates(sheet: _Worksheet) -> bool:
    return all(count_coordinates(cells) > 1 for _, cells in sheet.rows)


def _numbered(rows: Iterable[Sequence[object]]) -> Iterator[tuple[int, list[object]]]:
    for line, row in enumerate(rows, 1):
        yield line, [Decimal(repr(cell)) if isinstance(cell, float) else cell for cell in row]


def _xlsx_sheets(data: bytes) -> Iterator[tuple[str, _Worksheet]]:
    from openpyxl.reader.excel import ExcelReader

    reader = ExcelReader(io.BytesIO(data), read_only=True, data_only=True)
    reader.read()
    paths = {entry.name: relation.target for entry, relation in reader.parser.find_sheets()}
    is_stale = b"fullCalcOnLoad" in reader.archive.read(reader.parser.workbook_part_name)
    for sheet in reader.wb.worksheets:
        sheet.reset_dimensions()  # some programs record a wrong size, which would cut rows off
        hidden, unsaved = _hidden_and_unsaved(reader.archive.read(paths[sheet.title]), is_stale)
        rows = _marked(_numbered(sheet.iter_rows(values_only=True)), unsaved)
        yield sheet.title, _Worksheet(filled_rows(rows), sheet.sheet_state != "visible", hidden)


def _marked(
    rows: Iterable[tuple[int, list[object]]], unsaved: dict[int, list[int]]
) -> Iterator[Row]:
    for line, cells in rows:
        for column in unsaved.get(line, ()):
            cells[column - 1] = Unsaved()
        yield line, cells


def _hidden_and_unsaved(xml: bytes, is_stale: bool) -> tuple[set[int], dict[int, list[int]]]:
    """The hidden rows, and each row's formulas that have no value. openpyxl's stream has neither.

    A program that cannot calculate leaves the values out, or saves 0 for them all and marks the
    workbook as stale.
    """
    from defusedxml.ElementTree import iterparse
    from openpyxl.utils.cell import coordinate_to_tuple

    if not _HIDDEN_OR_FORMULA.search(xml):
        return set(), {}
    hidden: set[int] = set()
    formulas: list[tuple[int, int, str | None]] = []
    line = 0
    for _, row in iterparse(io.BytesIO(xml)):
        if row.tag.endswith("}row"):
            line = int(row.get("r", line + 1))
            column = 0
            if row.get("hidden") in ("1", "true"):
                hidden.add(line)
            for cell in row:
                column = coordinate_to_tuple(cell.get("r"))[1] if cell.get("r") else column + 1
                if cell.find("{*}f") is not None and cell.get("t") not in ("str", "inlineStr"):
                    formulas.append((line, column, cell.findtext("{*}v")))
            row.clear()
    are_stand_ins = is_stale and all(value in (None, "", "0") for *_, value in formulas)
    unsaved: dict[int, list[int]] = {}
    for line, column, value in formulas:
        if are_stand_ins or not value:
            unsaved.setdefault(line, []).append(column)
    return hidden, unsaved


def _xls_sheets(data: bytes) -> Iterator[tuple[str, _Worksheet]]:
    import xlrd

    def value(cell: Any) -> object:
        """xlrd gives dates, truths and errors as numbers."""
        if cell.ctype == xlrd.XL_CELL_NUMBER:
            return int(cell.value) if cell.value.is_integer() else cell.value
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "#N/A")
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        return "a date" if cell.ctype == xlrd.XL_CELL_DATE else cell.value

    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    for sheet in book.sheets():
        rows = filled_rows(_numbered(list(map(value, row)) for row in sheet.get_rows()))
        hidden = {index + 1 for index, row in sheet.rowinfo_map.items() if row.hidden}
        yield sheet.name, _Worksheet(rows, bool(sheet.visibility), hidden)
