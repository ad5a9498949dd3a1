"""Whether 1.234 is a decimal or 1234, decided for one column at a time.

The user's word and the column's own numbers settle it. Failing those, signs are weighed: the mark
that other columns show, the mark that goes with the delimiter, and what the column holds. What was
decided for one column is never a sign for another. Where the signs disagree, the cell is refused.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto

from exactloc.errors import InputError, notice, option, quoted
from exactloc.user_data.cells.numerals import AMBIGUOUS, OTHER_MARK, is_text, own_decimal_mark, tidy

_TELLING_DELIMITERS = (",", ";", " ")
"""Those that go with one decimal mark. Tabs, bars and workbooks are used with both."""


class Quantity(Enum):
    DEGREES = auto()
    """Never in the thousands."""
    LENGTH = auto()
    WEIGHT = auto()
    PEOPLE = auto()
    """A weight whose label says that it counts people."""


def usual_mark(delimiter: str) -> str:
    return "," if delimiter == ";" else "."


@dataclass
class Marks:
    """All that bears on the decimal mark of one column."""

    label: object
    cells: Sequence[object]
    quantity: Quantity
    delimiter: str
    stated: str | None
    twin: "Marks | None" = None
    """For a coordinate, the other one, which is written in the same way."""
    others: Sequence["Marks"] = ()
    _decided: dict[str, bool] = field(default_factory=dict)

    def shown(self) -> set[str]:
        """The decimal marks that its numbers show beyond doubt."""
        marks = set(map(own_decimal_mark, self._texts()))
        if self.quantity is Quantity.DEGREES:
            marks |= self._doubtful()
        return {mark for mark in marks if mark}

    def is_decimal(self, text: str, separator: str) -> bool:
        if separator not in self._decided:
            self._decided[separator] = self._decide(text, separator)
        return self._decided[separator]

    def _decide(self, text: str, separator: str) -> bool:
        if self.quantity is Quantity.DEGREES or separator == self.stated:
            return True
        own = self.shown() or (self.twin.shown() if self.twin else set())
        if own == {separator}:
            if self.stated:
                notice(f"column {quoted(self.label)} shows that its decimal mark is {separator!r}")
            return True
        if self.stated or own == {OTHER_MARK[separator]}:
            return False
        elsewhere = {mark for other in self.others for mark in other.shown()}
        verdict = None if own or len(elsewhere) > 1 else self._weigh(separator, elsewhere)
        if verdict is None:
            raise InputError(
                f"{quoted(text)} could have a decimal mark or a thousands separator; "
                "say which the file's decimal mark is, with "
                f"{option('decimal', '.')} or {option('decimal', ',')}"
            )
        is_plain = elsewhere or (self.delimiter in (",", " ") and not self._is_padded())
        if not (verdict and is_plain):
            self._announce(text, separator, is_decimal=verdict)
        return verdict

    def _announce(self, text: str, separator: str, *, is_decimal: bool) -> None:
        if is_decimal:
            reading = "the decimal " + text.replace(separator, ".")
            advice = option("decimal", OTHER_MARK[separator])
        else:
            reading = text.replace(separator, "")
            advice = option("decimal", separator)
        notice(
            f"in column {quoted(self.label)}, {quoted(text)} was read as {reading} "
            f"(if not: {advice})"
        )

    def _weigh(self, separator: str, elsewhere: set[str]) -> bool | None:
        """True for a decimal mark, False for a thousands separator, and None for doubt."""
        is_length = self.quantity is Quantity.LENGTH
        is_padded = self._is_padded()
        counts_people = self.quantity is Quantity.PEOPLE
        suggests_thousands = counts_people or (is_padded and not is_length)
        is_usual = separator == usual_mark(self.delimiter)
        is_expected = is_usual and self.delimiter in _TELLING_DELIMITERS
        if elsewhere == {OTHER_MARK[separator]}:
            return False if suggests_thousands or not is_expected else None
        if not elsewhere and len(self._doubtful()) > 1:
            return None
        if not elsewhere and not is_usual:
            return False if suggests_thousands else None
        if suggests_thousands:  # against the other signs, so it takes both of these
            return False if counts_people and is_padded else None
        return True if elsewhere or is_expected or (is_length and not is_padded) else None

    def _is_padded(self) -> bool:
        """Whether it has the likes of 1.200 beside 800. Decimals would be 1.2, or 800.000."""
        texts = list(self._texts())
        return any(text.lstrip("+-0").isdigit() for text in texts) and any(
            text.endswith("0") and AMBIGUOUS.fullmatch(text) for text in texts
        )

    def _doubtful(self) -> set[str]:
        return {match[1] for match in map(AMBIGUOUS.fullmatch, self._texts()) if match}

    def _texts(self) -> Iterable[str]:
        return map(tidy, filter(is_text, self.cells))
