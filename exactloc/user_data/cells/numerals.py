"""Numbers as spreadsheets write them: decimal commas, and separators between thousands."""

import re
import unicodedata
from collections.abc import Iterable, Sequence

from exactloc.errors import InputError, option, quoted

_NUMBER = re.compile(
    r"[+-]?[.,]?[0-9][0-9.,' ]*([eE][+-]?[0-9]+)?|[+-]?[0-9]+ ?/ ?[0-9]+|.*sqrt\(.*\)"
)
_PLAIN = re.compile(r"-?[0-9]+(\.[0-9]+)?")
_AMBIGUOUS = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,])[0-9]{3}")
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,' ])(?:[0-9]{2,3}\1)*[0-9]{3}")
_NEGATIVE = re.compile(r"\(([0-9.,' ]+)\)|([0-9.,' ]+)-")
"""As accountants write one."""
_OTHER = {".": ",", ",": "."}


def tidy(cell: str) -> str:
    """Without padding, typographic signs, or the marks that make a spreadsheet keep it as text."""
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", cell.replace("²", "^2").replace("³", "^3"))
        cell = cell.replace("−", "-").replace("’", "'").replace("\u200b", "").replace("\ufeff", "")
    cell = cell.strip()
    if cell.startswith('="') and cell.endswith('"'):
        return cell[2:-1]
    if cell[-1:] in ("-", ")") and (match := _NEGATIVE.fullmatch(cell)):
        return f"-{match[1] or match[2]}"
    return cell.removeprefix("'").removesuffix("°")


def looks_numeric(cell: object) -> bool:
    if isinstance(cell, str):
        return _NUMBER.fullmatch(tidy(cell)) is not None
    return hasattr(cell, "__float__") and not isinstance(cell, bool)


def own_decimal_mark(text: str) -> str | None:
    """The decimal mark that a number shows by itself. 1,234 shows none; 1,23 and 1.234,5 do."""
    last = max(text.rfind("."), text.rfind(","))
    if last < 0 or _AMBIGUOUS.fullmatch(text):
        return None
    return _OTHER[text[last]] if text.count(text[last]) > 1 else text[last]


def decimal_mark(cells: Iterable[object]) -> str | None:
    """The one decimal mark that some cells show, if they agree."""
    texts = (tidy(c) for c in cells if isinstance(c, str) and ("," in c or "." in c))
    marks = {own_decimal_mark(text) for text in texts if _NUMBER.fullmatch(text)} - {None}
    return marks.pop() if len(marks) == 1 else None


def whole_numbers_mark(cells: Sequence[object], other_columns_mark: str) -> str | None:
    """The decimal mark of a column of whole numbers, in which 1.234 must be thousands.

    It stays in doubt only if every cell ends as 12.000 does, with the other columns' mark.
    """
    texts = [tidy(cell) for cell in cells if isinstance(cell, str)]
    if mark := decimal_mark(texts):
        return mark
    separators = {match[1] for match in map(_AMBIGUOUS.fullmatch, texts) if match}
    if len(separators) != 1 or all(text.endswith(f"{other_columns_mark}000") for text in texts):
        return None
    return _OTHER[separators.pop()]


def plain(cell: object, mark: str | None, fallbacks: str) -> object:
    """The cell as plain text such as 1234.5, for `rational` to read.

    `mark` is the decimal mark, if known. If not, a number such as 1.234 is read as a decimal if
    its separator is among `fallbacks`, and is refused otherwise.
    """
    if not isinstance(cell, str) or (
        mark != "," and _PLAIN.fullmatch(cell) and (mark or "." in fallbacks)
    ):
        return cell
    text = tidy(cell)
    if "/" in text or "sqrt" in text or not _NUMBER.fullmatch(text):
        return text
    if match := _AMBIGUOUS.fullmatch(text):
        if mark is None and match[1] not in fallbacks:
            raise InputError(
                f"{quoted(cell)} could have a decimal mark or a thousands separator; "
                "say which the file's decimal mark is, with "
                f"{option('decimal', '.')} or {option('decimal', ',')}"
            )
        mark = mark or match[1]
    else:
        mark = own_decimal_mark(text) or "."
    integer, _, decimals = text.partition(mark)
    if grouped := _GROUPED.fullmatch(integer):
        integer = integer.replace(grouped[1], "")
    if re.search("[.,' ]", integer + decimals):
        raise InputError(f"{quoted(cell)} is not a number")
    return f"{integer}.{decimals}" if mark in text else integer
