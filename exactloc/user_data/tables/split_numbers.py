"""Numbers with a bare comma in them, such as 12,500, in a table that commas separate.

The later cells of such a row are pushed along. That makes it too long, unless it ended in a blank.
"""

import re
from collections.abc import Iterator, Sequence

from exactloc.errors import first_few, quoted
from exactloc.user_data.cells.columns import role
from exactloc.user_data.cells.numerals import is_blank
from exactloc.user_data.tables.grids import Grid, Row

_NUMBER = re.compile(r"\s*-?[0-9]+(\.[0-9]+)?\s*")
_THOUSANDS = re.compile(r"[-$€£ ]*[1-9][0-9]{0,2},[0-9]{3}(\.[0-9]+)? *")
_DECIMALS = re.compile(r" *-?[0-9]+,[0-9]+ *")
_SAMPLE_ROWS = 100


def split_number_cautions(labels: Sequence[object], body: Grid, last_used: int) -> Iterator[str]:
    """They show in a later column whose only numbers are in rows that seem to have one."""
    if body.delimiter != "," or body.noun != "line":
        return
    for column in range(last_used + 1, len(labels)):
        others = [row for row in body.rows[:_SAMPLE_ROWS] if not _has_a_number(row, column)]
        if not (others or is_blank(labels[column]) or role(labels[column]) == "note"):
            continue
        spilled = (row for row in body.rows if _has_a_number(row, column))
        if found := _split_numbers(spilled, _odd_pairs(others, last_used)):
            yield (
                f"{first_few(found, 10)} may have a number with a bare comma, which pushed a "
                f"number into the column {quoted(labels[column])}; if so, put it in quotation "
                "marks or remove the comma"
            )
            return


def _has_a_number(row: Row, column: int) -> bool:
    return column < len(row[1]) and _NUMBER.fullmatch(str(row[1][column])) is not None


def _pair(cells: Sequence[object], column: int) -> str:
    return ",".join(map(str, cells[column : column + 2]))


def _odd_pairs(others: Sequence[Row], last_used: int) -> list[tuple[int, re.Pattern[str]]]:
    """For each column, what it and the next would look like in a split row, and not in most."""
    odd = []
    for column in range(last_used + 1):
        pairs = [_pair(cells, column) for _, cells in others]
        if 2 * sum("." in pair.partition(",")[0] for pair in pairs) > len(pairs):
            odd.append((column, _DECIMALS))
        if 2 * sum(_THOUSANDS.fullmatch(pair) is not None for pair in pairs) <= len(pairs):
            odd.append((column, _THOUSANDS))
    return odd


def _split_numbers(rows: Iterator[Row], odd: Sequence[tuple[int, re.Pattern[str]]]) -> list[str]:
    """That of each row, with its line; or nothing, if some row has none."""
    found = []
    for line, cells in rows:
        matches = (pattern.fullmatch(_pair(cells, column)) for column, pattern in reversed(odd))
        match = next(filter(None, matches), None)
        if match is None:
            return []
        found.append(f"line {line} ({quoted(match[0].strip())})")
    return found
