"""A table's rows or a layer's features, as columns; and which of them are to be sites."""

import math
import unicodedata
from collections.abc import Callable, Collection, Mapping, Sequence
from decimal import Decimal
from functools import cache
from typing import NamedTuple, TypeVar

from exactloc.errors import InputError, notice, option, quoted, unknown
from exactloc.json_format.text import Numeral
from exactloc.user_data.cells.columns import counts_people, listed, named_column
from exactloc.user_data.cells.marks import Marks, Quantity
from exactloc.user_data.cells.numerals import is_missing
from exactloc.user_data.layer import Incomplete, Reading

T = TypeVar("T")


class Omission(NamedTuple):
    rows: Sequence[int]
    why: str
    """Such as "with no coordinates"."""
    may_mislead: bool


class Rows:
    """A row that is left out is not read, but its numbers still show its columns' decimal marks."""

    def __init__(
        self,
        labels: Sequence[object],
        column: Callable[[int], list[object]],
        places: Sequence[str],
        noun: str,
        delimiter: str,
    ) -> None:
        self.labels = labels
        self.column = cache(column)
        self.places = places
        self.noun = noun
        self.delimiter = delimiter
        self.names: list[str] | None = None
        self.chosen: Sequence[int] = range(len(places))
        """A feature is here once for each of its points."""
        self.wanted: Sequence[int] = self.chosen
        """Those that the user's conditions keep, whether or not they turn out to be sites."""
        self.omissions: list[Omission] = []

    def pick(self, values: Sequence[T]) -> list[T]:
        """Of one value for each row, those of the chosen rows."""
        return [values[row] for row in self.chosen]

    def leave_out(self, rows: Collection[int], why: str, *, may_mislead: bool = False) -> None:
        if rows:
            gone = set(rows)
            self.chosen = [row for row in self.chosen if row not in gone]
            self.omissions.append(Omission(sorted(gone), why, may_mislead))

    def text(self, row: int) -> str:
        name = self.names[row] if self.names else ""
        place = self.places[row] or f"{self.noun} {row + 1}"
        return f"{place} ({quoted(name)})" if name else place

    def weight_marks(self, index: int, decimal: str | None, label: object = None) -> Marks:
        """`label` stands in for the column's own, in a table that has no header."""
        label = label or self.labels[index]
        quantity = Quantity.PEOPLE if counts_people(label) else Quantity.WEIGHT
        return Marks(label, self.column(index), quantity, self.delimiter, decimal)


def value_text(cell: object) -> str:
    """A cell as a user would type it. Workbooks and GIS files hold 3 as 3.0, and none as NaN."""
    if isinstance(cell, str) and not isinstance(cell, Numeral):
        return unicodedata.normalize("NFC", cell.strip())
    if is_missing(cell):
        return ""
    if isinstance(cell, float | Decimal | Numeral) and math.isfinite(float(cell)):
        return str(cell).removesuffix(".0")
    return str(cell)


def folded(text: str) -> str:
    return unicodedata.normalize("NFKC", text).casefold().strip()


def read_conditions(where: object) -> dict[str, list[str]]:
    """Values by column, from "COLUMN=VALUE", a list of those, or a dict of values or of lists."""
    if isinstance(where, Mapping):
        return {str(column): _values(own) for column, own in where.items()}
    conditions: dict[str, list[str]] = {}
    for text in [] if where is None else _values(where):
        column, equals, value = text.partition("=")
        if not (equals and column.strip()):
            example = option("where", "county=Kent")
            raise InputError(f"{quoted(text)} is not a column and its value, as in {example}")
        conditions.setdefault(column.strip(), []).append(value.strip())
    return conditions


def _values(given: object) -> list[str]:
    if isinstance(given, list | tuple | set | frozenset):
        return list(map(value_text, given))
    return [value_text(given)]


def keep_wanted(rows: Rows, reading: Reading) -> None:
    """Keep the rows that have, in each column of `reading.where`, one of its values."""
    for name, values in reading.where.items():
        index = named_column(name, rows.labels)
        texts = list(map(value_text, rows.column(index)))
        present = dict.fromkeys(texts)
        kept = {text for value in values for text in _spellings(value, present, name)}
        wording = " or ".join(map(quoted, values))
        others = [row for row in rows.chosen if texts[row] not in kept]
        rows.leave_out(others, f"whose {quoted(rows.labels[index])} is not {wording}")
    if reading.where and not rows.chosen:
        raise InputError(f"no {rows.noun} meets all the conditions of {option('where')}")
    rows.wanted = rows.chosen


def _spellings(value: str, present: Collection[str], column: str) -> list[str]:
    """The value as it is written, or else in any case."""
    alike = [text for text in present if folded(text) == folded(value)]
    if not alike:
        error = unknown("value", value, list(present)[:20_000])
        raise InputError(f"column {quoted(column)}: {error}")
    if value not in alike:
        return alike
    if others := [text for text in alike if text != value]:
        notice(f"column {quoted(column)} also has {listed(others)}, which is not {quoted(value)}")
    return [value]


def leave_out_incomplete(
    rows: Rows, incomplete: Sequence[int], reading: Reading, fault: Callable[[int], str]
) -> None:
    """Rows with no coordinates are refused, unless the user said otherwise.

    `fault` says where a row is, and what it lacks.
    """
    if not incomplete:
        return
    count, total = len(incomplete), len(rows.chosen)
    if count == total > 1:
        raise InputError(f"{fault(incomplete[0])}; nor has any other {rows.noun} coordinates")
    if reading.incomplete is Incomplete.SKIP and count < total:
        rows.leave_out(incomplete, "with no coordinates", may_mislead=2 * count >= total)
        return
    skip = option("skip_incomplete", True)
    share = f"{count:,} of the {total:,} {rows.noun}s"
    if reading.incomplete is Incomplete.REFUSE or count == total:
        advice = "fill it in, or remove that site"
    elif 2 * count < total:
        advice = f"fill it in, or give {skip} to leave out those with no coordinates: {share}"
    else:
        advice = f"fill it in, and the others like it: {skip} would lose {share}"
    raise InputError(f"{fault(incomplete[0])}; {advice}")
