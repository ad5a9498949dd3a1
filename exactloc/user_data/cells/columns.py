"""What the columns of a table are, from the names that people give them."""

import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from itertools import combinations
from typing import NamedTuple

from exactloc.errors import InputError, first_few, notice, option, quoted, unknown
from exactloc.user_data.cells.numerals import is_blank
from exactloc.user_data.layer import Reading

_ROLES = {
    "x": "x east easting xcoord xcoordinate coordx pointx rechtswert x座標",
    "y": "y north northing ycoord ycoordinate coordy pointy hochwert y座標",
    "lon": "lon long lng longitude longitud longitudine länge längengrad lengtegraad 経度 "
    "laenge laengengrad долгота 经度 經度 경도",
    "lat": "lat latitude latitud latitudine breite breitengrad breedtegraad 緯度 широта 纬度 위도",
    "name": "name town city place municipality site candidate label nom naam nombre ort "
    "名前 名称 市町村",
    "population": "population pop inhabitants einwohner inwoners habitants 人口",
    "note": "note notes comment comments remark remarks description bemerkung bemerkungen "
    "anmerkung kommentar remarque commentaire opmerking nota observaciones примечание 備考",
    "part": "ring part polygon hole",
}
_ROLE_OF = {word: role for role, words in _ROLES.items() for word in words.split()}
_TRIMMINGS = re.compile(r"[(\[].*|[ _-](m|km|ft|deg|dd|wgs84)$")
_PEOPLE = re.compile(r"^pop|pop$|popula|poblaci|h?abitant|einwohn|inwoner|resident|people|人口")
_LON, _LAT = "longitude|long|lon|lng", "latitude|lat"
_LONGEST_LABEL = 100

_COORDINATE_ROLES: dict[tuple[str, ...], str] = {
    ("x", "y"): "xy",
    ("lon", "lat"): "lonlat",
    **{(both,): both for both in ("xy", "lonlat", "latlon", "wkt")},
}
_NAMEABLE = [*(role for roles in _COORDINATE_ROLES for role in roles), "name"]


class MissingColumnError(InputError):
    """A column that the user named is not in this source, though it may be in another."""

    def __init__(self, message: str, name: str | None = None) -> None:
        super().__init__(message)
        self.name = name


class StackedLabel(str):
    """The label of a column whose header has several rows."""

    cells: Sequence[str]
    """From the top down."""

    def __new__(cls, label: str, cells: Sequence[str] = ()) -> "StackedLabel":
        self = super().__new__(cls, label)
        self.cells = cells
        return self

    def spellings(self) -> list[str]:
        """Each run of its cells, such as "Residents", "all" and "Residents all"."""
        ends = combinations(range(len(self.cells) + 1), 2)
        return [" ".join(self.cells[start:end]) for start, end in ends]


class CoordinateColumns(NamedTuple):
    kind: str
    """What they hold, in order: "xy", "lonlat", "latlon", "wkt", or nothing if that is unknown."""
    columns: tuple[int, ...]
    """Two, or one that holds both."""


def key(label: object) -> str:
    """A column's name without its case, spaces and punctuation."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", str(label)).casefold())


def role(label: object) -> str | None:
    """A key of `_ROLES`. Units after the name are ignored."""
    if not isinstance(label, str) or len(label) > _LONGEST_LABEL:
        return None
    return _ROLE_OF.get(key(_TRIMMINGS.sub("", label.strip().casefold())))


def counts_people(label: object) -> bool:
    return bool(_PEOPLE.search(key(label)))


def listed(labels: Sequence[object]) -> str:
    return first_few([label for label in labels if not is_blank(label)], 60, quoted)


def read_columns(value: object) -> dict[str, str]:
    """The user's choice of columns, from "lon=A,lat=B" or from a mapping."""
    if value is None:
        return {}
    if isinstance(value, str):
        items = [item.partition("=") for item in re.split(r",(?=\s*\w+\s*=)", value)]
        pairs = [(name.strip(), column.strip()) for name, _, column in items]
    elif isinstance(value, Mapping):
        pairs = [(str(name), str(column)) for name, column in value.items()]
    else:
        raise _columns_not_named(value)
    columns = dict(pairs)
    roles = columns.keys() - {"name"}
    if (
        len(columns) < len(pairs)
        or not all(columns.values())
        or (roles and roles not in map(set, _COORDINATE_ROLES))
    ):
        raise _columns_not_named(value)
    return columns


def _columns_not_named(value: object) -> InputError:
    return InputError(
        f"{quoted(value)} does not name both coordinates' columns, as "
        f"{option('columns', 'lon=A,lat=B,name=C')} does. The roles are {listed(_NAMEABLE)}"
    )


def named_coordinates(columns: Mapping[str, str]) -> tuple[str, list[str]]:
    """The kind of coordinates that the user named, and their columns. Both are empty if none."""
    for roles, kind in _COORDINATE_ROLES.items():
        if roles[0] in columns:
            return kind, [columns[name] for name in roles]
    return "", []


def names_both_axes(labels: Sequence[object]) -> bool:
    roles = set(map(role, labels))
    return {"x", "y"} <= roles or {"lon", "lat"} <= roles


def pairs_by_role(labels: Sequence[object]) -> list[CoordinateColumns]:
    """Longitude and latitude first, and then x and y."""
    pairs = []
    for names in (("lon", "lat"), ("x", "y")):
        x, y = (column_for(name, labels) for name in names)
        if x is not None and y is not None:
            pairs.append(CoordinateColumns(_COORDINATE_ROLES[names], (x, y)))
    return pairs


def pairs_by_stem(labels: Sequence[object]) -> list[CoordinateColumns]:
    """Labels that differ only in their axis, as INTPTLONG and INTPTLAT or utm_x and utm_y do."""

    def stems(axis: str) -> dict[str, int]:
        pattern = re.compile(axis, re.IGNORECASE)
        return {
            key(pattern.sub("0", label.strip(), count=1)): index
            for index, label in enumerate(labels)
            if isinstance(label, str) and len(label) <= _LONGEST_LABEL and pattern.search(label)
        }

    def word(words: str) -> str:
        return f"(?<![a-z])(?:{words})(?![a-z])"

    def affix(words: str) -> str:
        return rf"{word(words)}|(?:{words})[\s0-9]*$|^(?:{words})"

    pairs = []
    for kind, east, north in (
        ("lonlat", stems(affix(_LON)), stems(affix(_LAT))),
        ("xy", stems(word("x|easting|east")), stems(word("y|northing|north"))),
    ):
        pairs += [
            CoordinateColumns(kind, (east[stem], north[stem])) for stem in east if stem in north
        ]
    return pairs


def order_in_label(label: object) -> str:
    """The kind of coordinates in one column, if its label tells, as "Lat/Long" does."""
    for kind, pattern in (
        ("latlon", f"({_LAT})(and)?({_LON})"),
        ("lonlat", f"({_LON})(and)?({_LAT})"),
        ("xy", "^xy$"),
    ):
        if re.search(pattern, key(label)):
            return kind
    return ""


def column_for(wanted: str, labels: Sequence[object]) -> int | None:
    """The index of the column with this role. Two coordinates of one role are an error."""
    found = [index for index, label in enumerate(labels) if role(label) == wanted]
    if len(found) > 1 and wanted in ("x", "y", "lon", "lat"):
        raise InputError(
            f"the columns {quoted([labels[i] for i in found])} could each be {wanted}; "
            f"choose with {option('columns')}"
        )
    return min(found, key=lambda index: key(labels[index]) != wanted, default=None)


def named_column(name: str, labels: Sequence[object]) -> int:
    """The column that the user named: as written, in any case, by a synonym, or by its number."""
    found = _matching(name, [[label] for label in labels])
    if not found and is_position(name) and int(name) <= len(labels):
        return int(name) - 1
    stacks = [label.spellings() if isinstance(label, StackedLabel) else [] for label in labels]
    found = found or _matching(name, stacks)
    if len(found) == 1:
        return found[0]
    if found:
        choices = [max(stacks[index], key=len, default=index + 1) for index in found]
        raise InputError(f"several columns could be {quoted(name)}; give one of {listed(choices)}")
    error = unknown("column", name, [str(label) for label in labels if label is not None])
    if not labels:
        error = InputError(f"it has no columns, so no {quoted(name)}")
    elif str(error).endswith("?"):
        error = InputError(f"{error} The columns are {listed(labels)}")
    raise MissingColumnError(str(error), name)


def _matching(name: str, spellings: Sequence[Sequence[object]]) -> list[int]:
    tests: list[Callable[[object], bool]] = [
        lambda label: label == name,
        lambda label: key(label) == key(name) != "",
        lambda label: role(label) == role(name) == "population",
    ]
    for matches in tests:
        if found := [index for index, own in enumerate(spellings) if any(map(matches, own))]:
            return found
    return []


def is_position(name: str) -> bool:
    return bool(re.fullmatch("[1-9][0-9]{0,2}", name))


def name_column(columns: Mapping[str, str], labels: Sequence[object]) -> int | None:
    if "name" in columns:
        return named_column(columns["name"], labels)
    return column_for("name", labels)


def group_columns(reading: Reading, labels: Sequence[object]) -> dict[str, int]:
    """The column of each group that has one here."""
    found = {}
    for name in reading.groups:
        with suppress(MissingColumnError):
            found[name] = named_column(name, labels)
    return found


def population_column(reading: Reading, labels: Sequence[object]) -> int | None:
    if reading.population is not None:
        return named_column(reading.population, labels)
    if reading.only_groups:
        return None
    unused = column_for("population", labels)
    if unused is None:
        unused = next((i for i, label in enumerate(labels) if key(label) == "demand"), None)
    if unused is not None:
        advice = option("population", str(labels[unused]).strip())
        notice(f"each site counts once; to count inhabitants, give {advice}")
    return None
