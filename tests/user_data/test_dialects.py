"""Generated tables, written in many dialects and read back: right, or refused with the remedy."""

import csv
import io
import warnings
from fractions import Fraction
from typing import NamedTuple

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exactloc import InputError, problem_from_data


class Dialect(NamedTuple):
    delimiter: str
    mark: str
    thousands: str
    is_trimmed: bool
    quoting: int
    newline: str
    encoding: str
    title: str

    @property
    def defies_its_delimiter(self):
        """Whether its thousands are spelled exactly as the delimiter's usual decimals are."""
        return self.thousands == ("," if self.delimiter == ";" else ".")


@st.composite
def dialects(draw):
    delimiter, mark = draw(st.sampled_from(",;\t| ")), draw(st.sampled_from(".,"))
    other = "," if mark == "." else "."
    thousands = ["", "", "'", "\xa0"]
    if other == "," or delimiter not in ", ":
        thousands += [other] * 3
    return Dialect(
        delimiter,
        mark,
        draw(st.sampled_from(thousands)),
        draw(st.booleans()),
        draw(st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])),
        draw(st.sampled_from(["\n", "\r\n", "\r"])),
        draw(st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"])),
        draw(st.sampled_from(["", "Depots"])),
    )


@st.composite
def columns(draw, rows, least):
    """Decimal places and values, mostly of the sizes that can be mistaken for each other."""
    places = draw(st.sampled_from([0, 0, 1, 3, 3, 4]))
    digits = st.one_of(
        st.integers(1000, 999_999),
        st.integers(1, 999).map(lambda n: 1000 * n),
        st.integers(least, 999),
        st.integers(1, 10**8),
    )
    return places, [Fraction(draw(digits), 10**places) for _ in range(rows)]


def spelled(value, places, dialect):
    whole, part = divmod(int(abs(value) * 10**places), 10**places)
    decimals = f"{part:0{places}}" if places else ""
    decimals = decimals.rstrip("0") if dialect.is_trimmed else decimals
    grouped = f"{whole:,}".replace(",", dialect.thousands)
    size = f"{grouped}{dialect.mark}{decimals}" if decimals else grouped
    return f"-{size}" if value < 0 else size


NAMES = st.sampled_from(
    ["Ash", "Liège", "New York", "Bay, North", 'The "Cob"', "a;b|c", "Up\nTown"]
)


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("dialects") / "table"


@settings(max_examples=400)
@given(dialects(), st.integers(1, 4), st.permutations(["name", "x", "y", "tonnes"]), st.data())
def test_no_row_or_digit_is_lost_or_gained(path, dialect, rows, order, data):
    numbers = {
        k: data.draw(columns(rows, 1 if k == "tonnes" else -999)) for k in ("x", "y", "tonnes")
    }
    cells = {k: [spelled(v, places, dialect) for v in vs] for k, (places, vs) in numbers.items()}
    cells["name"] = [data.draw(NAMES) for _ in range(rows)]
    text = io.StringIO(newline="")
    writer = csv.writer(text, delimiter=dialect.delimiter, quoting=dialect.quoting)
    writer.writerows([[dialect.title], order, *zip(*map(cells.get, order), strict=True)])
    path.write_bytes(text.getvalue().replace("\r\n", dialect.newline).encode(dialect.encoding))

    def read(**options):
        problem = problem_from_data(path, "weber", population="tonnes", crs="planar", **options)
        return [*map(list, zip(*problem.sites, strict=True)), list(problem.populations)]

    expected = [values for _, values in numbers.values()]
    with warnings.catch_warnings(record=True, action="always") as notes:
        try:
            found = read()
        except InputError as error:
            assert f"decimal={dialect.mark!r}" in str(error)
        else:
            is_announced = any(f"decimal={dialect.mark!r}" in str(n.message) for n in notes)
            assert found == expected or (dialect.defies_its_delimiter and is_announced)
        assert read(decimal=dialect.mark) == expected
