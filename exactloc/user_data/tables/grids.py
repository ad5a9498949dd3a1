"""Delimited text, workbooks and data frames as rows of cells, each with its line number."""

import csv
import io
import itertools
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from exactloc.errors import InputError, LimitError, notice, quoted, unknown
from exactloc.files import MAX_FILE_BYTES
from exactloc.model.problem import MAX_SITES
from exactloc.user_data.cells.columns import find_header, role
from exactloc.user_data.cells.numerals import looks_numeric

MAX_CELLS = 10_000_000
_SPARE_ROWS = 50
_DELIMITERS = "\t;|, "


class Grid(NamedTuple):
    rows: list[tuple[int, Sequence[object]]]
    """Those that are not blank."""
    delimiter: str = ""
    noun: str = "line"


def is_blank(cell: object) -> bool:
    return cell is None or (isinstance(cell, str) and not cell.strip())


def too_many_rows() -> LimitError:
    return LimitError(f"it has more rows than the limit of {MAX_SITES:,}")


def _filled(rows: Iterable[tuple[int, Sequence[object]]]) -> list[tuple[int, Sequence[object]]]:
    filled = (row for row in rows if not all(map(is_blank, row[1])))
    return list(itertools.islice(filled, MAX_SITES + _SPARE_ROWS))


def text_grid(text: str) -> Grid:
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(f"line {line} has a NUL byte, so it is damaged or is not a table")
    if max(text.count("\n"), text.count("\r")) > 3 * MAX_SITES:
        raise too_many_rows()
    stated = re.match(r'"?sep=(.)"?[^\r\n]*', text, re.IGNORECASE)  # Excel's hint
    text = text[stated.end() :] if stated else text
    delimiter = stated[1] if stated else max(_DELIMITERS, key=lambda d: _fit(text[:50_000], d))
    if text.count(delimiter) > MAX_CELLS:
        raise LimitError(f"it has more cells than the limit of {MAX_CELLS:,}")
    return Grid(_filled(_rows(text, delimiter)), delimiter)


def _rows(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    lines: Iterable[str] = io.StringIO(text, newline="")
    if delimiter == " ":
        lines = (line.replace("\t", " ").strip() for line in lines)
    reader, start = csv.reader(lines, delimiter=delimiter, skipinitialspace=True), 1
    try:
        for row in reader:
            if reader.line_num > start and any(delimiter in c and "\n" in c for c in row):
                _check_quotes(row, delimiter, start)
            yield start, row
            start = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"line {start}: {error}; is a quotation mark not closed?") from None


def _check_quotes(row: list[str], delimiter: str, line: int) -> None:
    """A stray quotation mark would swallow the rows after it into one cell."""
    for cell in row:
        for swallowed in cell.splitlines()[1:]:
            if sum(map(looks_numeric, swallowed.split(delimiter))) > 1:
                raise InputError(f"line {line}: a quotation mark is not closed")


def _fit(sample: str, delimiter: str) -> int:
    """How many lines this delimiter cuts at least two numbers or known labels out of."""
    rows = csv.reader(sample.splitlines(), delimiter=delimiter, skipinitialspace=True)
    try:
        counts = [(len(row), sum(looks_numeric(c) or bool(role(c)) for c in row)) for row in rows]
    except csv.Error:
        return 0
    if delimiter in "\t;":  # a decimal comma makes two numbers of one, so these get the doubt
        return sum(cells > 1 and numbers > 0 for cells, numbers in counts)
    return sum(numbers > 1 for _, numbers in counts)


def archive_names(data: bytes) -> list[str]:
    """What a zip file holds, if it is whole and within the limit once unpacked."""
    try:
        entries = zipfile.ZipFile(io.BytesIO(data)).infolist()
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        raise InputError("it is not a workbook or an archive that can be read") from None
    if sum(entry.file_size for entry in entries) > MAX_FILE_BYTES:
        raise LimitError(f"it unpacks to more than the limit of {MAX_FILE_BYTES // 10**6} MB")
    return [entry.filename for entry in entries]


def workbook_grid(data: bytes, sheet_name: str | None) -> Grid:
    """The sheet that has coordinates. A number is the decimal that its cell shows in full."""
    import openpyxl

    try:
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            sheets = {sheet.title: _filled(_sheet_rows(sheet)) for sheet in book.worksheets}
    except InputError:
        raise
    except Exception as error:  # a damaged workbook fails in many ways, deep in the XML
        raise InputError(f"it is not a workbook that can be read: {quoted(str(error))}") from None
    if sheet_name is not None:
        if sheet_name not in sheets:
            raise unknown("sheet", sheet_name, sheets)
        return Grid(sheets[sheet_name], noun="row")
    filled = [title for title, rows in sheets.items() if rows]
    chosen = [title for title in filled if find_header(sheets[title]) is not None] or filled
    if len(chosen) > 1:
        raise InputError(f"it has several sheets, {quoted(chosen)}; choose one as FILE:NAME")
    if len(filled) > 1:
        notice(f"only the sheet {quoted(chosen[0])} has coordinates, so only it was read")
    return Grid(sheets[chosen[0]] if chosen else [], noun="row")


def _sheet_rows(sheet: Any) -> Iterator[tuple[int, Sequence[object]]]:
    sheet.reset_dimensions()  # some programs record a wrong size, which would cut rows off
    cells = 0
    for line, row in enumerate(sheet.iter_rows(values_only=True), 1):
        if (cells := cells + len(row) + 1) > MAX_CELLS:
            raise LimitError(f"it has more cells than the limit of {MAX_CELLS:,}")
        yield line, [Decimal(repr(cell)) if isinstance(cell, float) else cell for cell in row]


def frame_grid(frame: Any) -> Grid:
    """A pandas or polars data frame. Its header is row 0."""
    if len(frame) > MAX_SITES:
        raise too_many_rows()
    labels = list(frame.columns)
    if len(set(labels)) < len(labels):
        raise InputError("two of its columns have the same name")
    columns = [frame[label].to_list() for label in labels]
    header = [(0, labels)] if any(isinstance(label, str) for label in labels) else []
    return Grid([*header, *enumerate(zip(*columns, strict=True), 1)], noun="row")
