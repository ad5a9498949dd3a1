"""What the columns of a table are, from the names that people give them."""

import re
import unicodedata
from collections.abc import Sequence

from exactloc.errors import InputError, notice, option, quoted, unknown

_ROLES = {
    "x": "x east easting xcoord xcoordinate coordx pointx rechtswert x座標",
    "y": "y north northing ycoord ycoordinate coordy pointy hochwert y座標",
    "lon": "lon long lng longitude longitud longitudine länge längengrad lengtegraad 経度",
    "lat": "lat latitude latitud latitudine breite breitengrad breedtegraad 緯度",
    "name": "name town city place municipality site label nom naam nombre ort 名前 名称 市町村",
    "population": "population pop inhabitants einwohner inwoners habitants 人口",
    "part": "ring part polygon hole",
}
_ROLE_OF = {word: role for role, words in _ROLES.items() for word in words.split()}
_TRIMMINGS = re.compile(r"[(\[].*|[ _-](m|km|ft|deg|dd|wgs84)$")
_HEADER_WITHIN = 30


def key(label: object) -> str:
    """A column's name without its case, spaces and punctuation."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", str(label)).casefold())


def role(label: object) -> str | None:
    """ "x", "y", "lon", "lat", "name", "population" or "part"; units after the name are ignored."""
    if not isinstance(label, str) or len(label) > 100:
        return None
    return _ROLE_OF.get(key(_TRIMMINGS.sub("", label.strip().casefold())))


def find_header(rows: Sequence[tuple[int, Sequence[object]]]) -> int | None:
    """The index of the first row that names both coordinates."""
    for index, (_, cells) in enumerate(rows[:_HEADER_WITHIN]):
        roles = set(map(role, cells))
        if {"x", "y"} <= roles or {"lon", "lat"} <= roles:
            return index
    return None


def column_for(wanted: str, labels: Sequence[object]) -> int | None:
    """The index of the column with this role. Two coordinates of one role are an error."""
    found = [index for index, label in enumerate(labels) if role(label) == wanted]
    if len(found) > 1 and wanted in ("x", "y", "lon", "lat"):
        raise InputError(f"the columns {quoted([labels[i] for i in found])} could each be {wanted}")
    return min(found, key=lambda index: key(labels[index]) != wanted, default=None)


def population_column(name: str | None, labels: Sequence[object]) -> int | None:
    """The column that the user named: as written, else in any case, else by a synonym."""
    if name is None:
        if (unused := column_for("population", labels)) is not None:
            advice = option("population", str(labels[unused]).strip())
            notice(f"each site counts once; to count inhabitants, give {advice}")
        return None
    for matches in (
        lambda label: label == name,
        lambda label: key(label) == key(name),
        lambda label: role(label) == role(name) == "population",
    ):
        found = [index for index, label in enumerate(labels) if matches(label)]
        if len(found) > 1:
            raise InputError(f"several columns could be {quoted(name)}")
        if found:
            return found[0]
    raise unknown("column", name, [str(label) for label in labels if label is not None])
