"""Rows among a table's data that are not sites: comments, rules, footnotes and totals."""

import re
from collections.abc import Iterable, Sequence

from exactloc.errors import InputError, notice, quoted
from exactloc.user_data.cells.numerals import is_blank, is_text
from exactloc.user_data.tables.grids import Grid, Row, count_coordinates, filled_cells, row_text

_TOTAL = re.compile(
    r"\s*((grand |sub)?(totals?|totaal|totale)|sum|summe|gesamt|合計|総計)\W*", re.I
)
_RULE = re.compile(r"[ :+|]*[-=_]{3}[-=_ :+|]*")
_COMMENT = re.compile(r"#(?![0-9])")
_FOOTNOTE = re.compile(
    r"(sources?|notes?|quelle|bron|fuente|fonte|出典|注) ?[:：]|©|\([0-9]+ rows?\b", re.I
)
_SENTENCE_WORDS = 5


def without_remarks(body: Grid) -> Grid:
    """A row is passed over only if it could not be a site whose coordinates were left out."""
    end = _footnotes_start(body.rows)
    kept = []
    marked: list[int] = []
    for index, (line, cells) in enumerate(body.rows):
        text = _first_text(cells)
        is_comment = _COMMENT.match(text)
        if index >= end or (is_comment and _is_prose(cells)):
            notice(f"{body.noun} {line}, {quoted(row_text(cells))}, was taken as a remark")
        elif not (_RULE.fullmatch(text) and _RULE.fullmatch(row_text(cells))):
            if is_comment:
                marked.append(line)
            kept.append((line, cells))
    if 0 < len(marked) < len(kept):
        others = f", as were {len(marked) - 1:,} more" if len(marked) > 1 else ""
        notice(f"{body.noun} {marked[0]} starts with '#', but was read as data{others}")
    return body._replace(rows=kept)


def refuse_totals(rows: Iterable[Row], noun: str) -> None:
    for line, cells in rows:
        if _TOTAL.fullmatch(text := _first_text(cells)):
            raise InputError(
                f"{noun} {line}, {quoted(text)}, is a total; remove it, or rename it if it "
                "is a site"
            )


def _first_text(cells: Sequence[object]) -> str:
    first = next((cell for cell in cells if not is_blank(cell)), None)
    return first.strip() if is_text(first) else ""


def _is_prose(cells: Sequence[object]) -> bool:
    return len(filled_cells(cells)) < 3 and count_coordinates(cells) < 2


def _footnotes_start(rows: Sequence[Row]) -> int:
    """They open with a word such as "Source:", or with a sentence below a blank row."""
    start = len(rows)
    for index in range(len(rows) - 1, 0, -1):
        line, cells = rows[index]
        if not _is_prose(cells):
            break
        text = row_text(cells)
        is_apart = line > rows[index - 1][0] + 1
        if _FOOTNOTE.match(text) or (is_apart and len(text.split()) >= _SENTENCE_WORDS):
            start = index
    return start
