"""Delimited text as rows of cells."""

import csv
import io
import re
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from exactloc.errors import InputError, quoted
from exactloc.files import MAX_FILE_BYTES
from exactloc.model.stating.site_lists import MAX_SITES
from exactloc.user_data.cells.columns import role
from exactloc.user_data.cells.numerals import is_one_number
from exactloc.user_data.gis.encoded import is_geometry
from exactloc.user_data.tables.grids import (
    MAX_CELLS,
    Grid,
    Row,
    count_coordinates,
    filled_rows,
    too_many_cells,
    too_many_rows,
)
from exactloc.user_data.tables.header import labelled_row
from exactloc.user_data.tables.published import published_grid, with_published_header

_DELIMITERS = "\t;|, "
_SAMPLE = 50_000
_WIDE_GAP = re.compile(r"\s{2,}|\t")
_FROM_R = re.compile(r'\s*"[^\r\n]*"[\r\n]+"[0-9]+"(?=([ \t,;]))[^\r\n]*\1-?[0-9]')
_CHANGING_THE_LIMIT = threading.Lock()


def text_grid(text: str) -> Grid:
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(f"line {line} has a NUL byte, so it is damaged or is not a table")
    if max(text.count("\n"), text.count("\r")) > 3 * MAX_SITES:
        raise too_many_rows()
    if published := published_grid(text):
        return published
    with _long_cells():
        if stated := re.match(r'("?)sep=([^\r\n]?)[^\r\n]*', text, re.IGNORECASE):  # Excel's hint
            text = text[stated.end() :]
            delimiter = stated[2]
            if delimiter in '".+-' or delimiter.isalnum():
                raise InputError(f"line 1, {quoted(stated[0])}, names no separator; remove it")
        else:
            delimiter = _delimiter(re.sub(r"(?i)SRID=[0-9]+;", "", text[:_SAMPLE]))
        separators = " \t" if delimiter == " " else delimiter
        if sum(map(text.count, separators)) > MAX_CELLS:  # before a line is split, however long
            raise too_many_cells()
        rows = filled_rows(_rows(text, delimiter))
    if _has_r_row_names(text, rows):
        rows[0] = (rows[0][0], ["", *rows[0][1]])
    return with_published_header(
        Grid(_aligned(rows, text) if delimiter == " " else rows, delimiter)
    )


def _has_r_row_names(text: str, rows: Sequence[Row]) -> bool:
    """R quotes the rows' numbers, though no others, and gives their column no label."""
    if not _FROM_R.match(text[:_SAMPLE]) or len(rows) < 2:
        return False
    (_, labels), (_, first) = rows[:2]
    return len(first) == len(labels) + 1 and bool(first[-1])


@contextmanager
def _long_cells() -> Iterator[None]:
    """An outline in one cell is far longer than the csv module allows.

    All threads share that limit, so they take turns, and each puts back the caller's own.
    """
    with _CHANGING_THE_LIMIT:
        limit = csv.field_size_limit(MAX_FILE_BYTES)
        try:
            yield
        finally:
            csv.field_size_limit(limit)


def _delimiter(sample: str) -> str:
    fits = {delimiter: _fit(sample, delimiter) for delimiter in _DELIMITERS}
    best = max(fits, key=fits.__getitem__)
    if best == "," and fits[" "] == fits[","]:  # as in "1,5 250,5", but not in "1, 5"
        words = sample.split()[:-1]
        if not any(word[0] == "," or word[-1] == "," for word in words) and all(
            is_one_number(word) for word in words if "," in word
        ):
            return " "
    return best


def _fit(sample: str, delimiter: str) -> int:
    """How many lines this delimiter cuts at least two coordinates or known labels out of."""
    rows = csv.reader(sample.splitlines()[:500], delimiter=delimiter, skipinitialspace=True)
    least = 1 if delimiter in "\t;" else 2  # a decimal comma makes two numbers of one
    try:
        return sum(
            count_coordinates(row) + sum(bool(role(cell)) for cell in row) >= least
            for row in rows
            if len(row) > 1
        )
    except csv.Error:
        return 0


def _rows(text: str, delimiter: str) -> Iterator[Row]:
    has_ended = False

    def lines() -> Iterator[str]:
        nonlocal has_ended
        for line in io.StringIO(text, newline=""):
            yield line.replace("\t", " ").strip() + "\n" if delimiter == " " else line
        has_ended = True

    reader = csv.reader(lines(), delimiter=delimiter, skipinitialspace=True)
    start = 1
    try:
        for row in reader:
            if reader.line_num > start and _swallows_rows(row, delimiter, is_open=has_ended):
                raise InputError(f"line {start}: a quotation mark is not closed")
            yield start, row
            start = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"line {start}: {error}; is a quotation mark not closed?") from None


def _swallows_rows(row: Sequence[str], delimiter: str, *, is_open: bool) -> bool:
    """Whether a cell of several lines is the work of a stray quotation mark.

    It is if the mark is open to the end of the file, or if one of the lines could be a row.
    """
    if is_open and len(row[-1].strip().splitlines()) > 1:
        return True
    for index, cell in enumerate(row):
        first, *later = cell.splitlines() or [""]
        if not later or (is_geometry(cell) and not re.search(r"[\r\n].*[A-Z]{5}", cell)):
            continue
        if index + first.count(delimiter) + 1 >= len(row) and delimiter in first:
            later.append(first)
        for line in later:
            pieces = line.split(delimiter)
            if count_coordinates(pieces) > 1 and (len(pieces) > 1 or len(row) == 1):
                return True
    return False


def _aligned(rows: list[Row], text: str) -> list[Row]:
    """Between spaces, a label or a name may be several words. Mend what can be told apart."""
    start = labelled_row(rows)
    if start is None or len({len(cells) for _, cells in rows[start:]}) == 1:
        return rows
    titles = rows[:start]
    line, labels = rows[start]
    body = rows[start + 1 :]
    lines = io.StringIO(text, newline="").readlines()

    def by_gaps(line: int) -> list[str]:
        return _WIDE_GAP.split(lines[line - 1].strip().lstrip("# "))

    words = re.findall(r"\S+(?: +[(\[][^)\]]*[)\]])?", lines[line - 1].lstrip("#% \t"))
    widths = {len(cells) for _, cells in body}
    for header in (by_gaps(line), words):
        if widths == {len(header)} and len(header) < len(labels):
            return [*titles, (line, header), *body]
    spaced: list[Row] = [(line, by_gaps(line)) for line, _ in rows[start:]]
    if len({len(cells) for _, cells in spaced}) == 1 and labelled_row(spaced[:1]) == 0:
        return [*titles, *spaced]
    return rows
