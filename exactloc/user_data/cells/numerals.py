"""Numbers as spreadsheets write them: decimal commas, and separators between thousands."""

import math
import re
import unicodedata
from collections.abc import Callable
from typing import TypeGuard

from exactloc.errors import InputError, quoted
from exactloc.json_format.text import Numeral

_NUMBER = re.compile(
    r"[+-]?[.,]?[0-9][0-9.,' ]*([eE][+-]?[0-9]+)?|[+-]?[0-9]+ ?/ ?[0-9]+|.*sqrt\(.*\)"
)
AMBIGUOUS = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,])[0-9]{3}")
"""The only spelling that has two readings."""
PLAIN = re.compile(r"(?!-?[1-9][0-9]{0,2}\.[0-9]{3}$)-?[0-9]+(\.[0-9]+)?")
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,' ])(?:[0-9]{2,3}\1)*[0-9]{3}")
_NEGATIVE = re.compile(r"\(([0-9.,' ]+)\)|([0-9.,' ]+)-")
"""As accountants write one."""
_TYPOGRAPHY = str.maketrans("−–’", "--'", "\u200b\u200e\u200f\ufeff")
OTHER_MARK = {".": ",", ",": "."}
DASHES = frozenset(["-", "--", "–", "—", "−", "－", "―"])
_NO_VALUE = DASHES | {"", ".", "..", "...", "…", "?", "\\n", "na", "n/a", "n.a.", "#n/a", "<na>"}
_NO_VALUE |= {"nan", "null", "<null>", "none", "nil", "unknown", "#nv", "#n/d", "#н/д"}


def tidy(cell: str) -> str:
    """Without padding, typographic signs, or the marks that make a spreadsheet keep it as text."""
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", cell.replace("²", "^2").replace("³", "^3"))
        cell = cell.translate(_TYPOGRAPHY)
    cell = cell.strip()
    if cell.startswith('="') and cell.endswith('"'):
        return cell[2:-1]
    if cell[-2:] in (",-", ".-") and cell[-3:-2].isdigit():  # a price with no cents
        return f"{cell[:-1]}00"
    if cell[-1:] in ("-", ")") and (match := _NEGATIVE.fullmatch(cell)):
        return f"-{match[1] or match[2]}"
    return cell.removeprefix("'").removesuffix("°")


def looks_numeric(cell: object) -> bool:
    if isinstance(cell, str):
        return _NUMBER.fullmatch(tidy(cell)) is not None
    return hasattr(cell, "__float__") and not isinstance(cell, bool)


def is_blank(cell: object) -> bool:
    return cell is None or (isinstance(cell, str) and not cell.strip())


def is_missing(cell: object) -> bool:
    """Whether it is blank, or is one of the ways in which programs and people write no value."""
    if isinstance(cell, str):
        return cell.strip().lower() in _NO_VALUE
    if isinstance(cell, float):
        return math.isnan(cell)
    return cell is None or type(cell).__name__ in ("NAType", "NaTType")  # which are pandas'


def is_text(cell: object) -> TypeGuard[str]:
    """A JSON number is kept as text too, but its grammar leaves no doubt."""
    return isinstance(cell, str) and not isinstance(cell, Numeral)


def own_decimal_mark(text: str) -> str | None:
    """The decimal mark that a number shows by itself. 1,234 shows none; 1,23 and 1.234,5 do."""
    last = max(text.rfind("."), text.rfind(","))
    if last < 0 or AMBIGUOUS.fullmatch(text) or not _NUMBER.fullmatch(text):
        return None
    return OTHER_MARK[text[last]] if text.count(text[last]) > 1 else text[last]


def plain(cell: object, is_decimal: Callable[[str, str], bool]) -> object:
    """The cell as plain text such as 1234.5, for `rational` to read.

    `is_decimal(text, separator)` is asked about a number such as 1.234.
    """
    if not is_text(cell) or PLAIN.fullmatch(cell):
        return cell
    text = tidy(cell)
    if match := AMBIGUOUS.fullmatch(text):
        return text.replace(match[1], "." if is_decimal(text, match[1]) else "")
    if "/" in text or "sqrt" in text or not _NUMBER.fullmatch(text):
        return text
    mark = own_decimal_mark(text) or "."
    integer, _, decimals = text.partition(mark)
    if grouped := _GROUPED.fullmatch(integer):
        integer = integer.replace(grouped[1], "")
    if re.search("[.,' ]", integer + decimals):
        raise InputError(f"{quoted(cell)} is not a number")
    return f"{integer}.{decimals}" if mark in text else integer


def is_one_number(cell: object) -> bool:
    """Stricter than `looks_numeric`, which lets misplaced separators pass."""
    try:
        plain(cell, lambda *_: True)
    except InputError:
        return False
    return looks_numeric(cell)
