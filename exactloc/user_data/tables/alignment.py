"""Checks that each cell is under its own label, and that no column completes a coordinate."""

import re
from itertools import pairwise

from exactloc.errors import InputError, notice, quoted
from exactloc.user_data.cells.columns import key, listed, role
from exactloc.user_data.cells.numerals import is_blank, looks_numeric
from exactloc.user_data.tables.grids import Grid
from exactloc.user_data.tables.layout import Layout

_MINUTES = re.compile(r"(lat|latitude|lon|long|longitude)?(m|min|mins|minutes)")
_SIGNS_OF_MINUTES = ("'", "′")


def check_alignment(layout: Layout, body: Grid) -> None:
    width = len(layout.labels)
    for line, cells in body.rows:
        if len(cells) > width and not all(map(is_blank, cells[width:])):
            raise _too_long(body, line, width)
    if body.delimiter and body.noun == "line":
        _check_split_numbers(layout, body)
        _check_long_header(layout, body)
        _check_short_rows(body)
    if layout.coordinates.kind == "lonlat" and len(layout.coordinates.columns) == 2:
        for index in layout.coordinates.columns:
            _check_whole_angle(layout, body, index)


def _check_split_numbers(layout: Layout, body: Grid) -> None:
    """A bare comma in a number makes a row too long, though only by a blank if it ends in one."""
    width = len(layout.labels)
    if body.delimiter != "," or not any(
        len(cells) == width and is_blank(cells[-1]) for _, cells in body.rows
    ):
        return
    last_used = max(*layout.coordinates.columns, layout.population or 0)
    for line, cells in body.rows:
        if len(cells) > width and not is_blank(cells[width - 1]):
            for pair in pairwise(cells[: min(last_used + 2, width)]):
                if re.fullmatch("-?[0-9]+,[0-9]+", ",".join(map(str, pair))):
                    raise _too_long(body, line, width)


def _too_long(body: Grid, line: int, width: int) -> InputError:
    hint = ""
    if body.delimiter:
        hint = f"; if a name or a number contains {body.delimiter!r}, it needs quotation marks"
    return InputError(
        f"{body.noun} {line} has more than {width} cells{hint}; "
        "each column needs a label, even one of row names"
    )


def _check_long_header(layout: Layout, body: Grid) -> None:
    """A label with the delimiter in it puts every later label over the wrong column."""
    longest = max(len(cells) for _, cells in body.rows)
    if all(map(is_blank, layout.labels[longest:])):
        return
    used = {*layout.coordinates.columns, layout.population or 0}
    roles = [role(label) for i, label in enumerate(layout.labels[: max(used)]) if i not in used]
    if 0 not in layout.coordinates.columns:
        roles.append(role(layout.labels[0]))
    is_suspect = None in roles or len(set(roles)) < len(roles)
    if is_suspect and (body.delimiter == " " or len(roles) > 1):
        raise InputError(
            f"the header, {listed(layout.labels)}, has more cells than any row; if a label "
            f"contains {body.delimiter!r}, it needs quotation marks"
        )


def _check_short_rows(body: Grid) -> None:
    """Rows may stop before remarks. If a number is missing, it may be from the middle."""
    full = max((cells for _, cells in body.rows), key=len)
    numbers = sum(map(looks_numeric, full))
    for line, cells in body.rows:
        if len(cells) < len(full) and sum(map(looks_numeric, cells)) != numbers:
            message = f"line {line} has {len(cells)} cells where others have {len(full)}"
            if body.delimiter == " ":
                raise InputError(f"{message}, and between spaces it is not clear which are missing")
            notice(f"{message}; in such lines the last cells were taken to be the missing ones")
            return


def _check_whole_angle(layout: Layout, body: Grid, index: int) -> None:
    """Minutes or a hemisphere in the next column would be lost."""
    if index + 1 >= len(layout.labels) or index + 1 in layout.coordinates.columns:
        return
    label = layout.labels[index + 1]
    beside = body.column(index + 1)
    if _MINUTES.fullmatch(key(label)) or label in _SIGNS_OF_MINUTES:
        is_part = all(str(cell).strip(" +-").isdigit() for cell in body.column(index))
    else:
        letters = {str(cell).strip() for cell in beside}
        own = ("E", "W") if index == layout.coordinates.columns[0] else ("N", "S")
        is_part = letters <= set(own) and any(
            str(letter).strip() == own[1] and "-" not in str(cell)
            for letter, cell in zip(beside, body.column(index), strict=True)
        )
    if is_part:
        raise InputError(
            f"the column {quoted(label)} seems to be part of {quoted(layout.labels[index])}; "
            "join each angle in one cell, as in 40°11'15\"S, or move that column if it is not"
        )
