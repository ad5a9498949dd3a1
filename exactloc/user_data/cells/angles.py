"""Degrees with minutes, seconds or a hemisphere, and two coordinates in one cell."""

import re
import unicodedata
from typing import NamedTuple

from gmpy2 import mpq

from exactloc.errors import InputError, quoted
from exactloc.exact.reading import rational
from exactloc.user_data.cells.numerals import PLAIN, is_one_number, is_text, looks_numeric

_LONGEST = 100
_SIGNS = str.maketrans("º˚度′’‘´分″”“秒−", "°°°'''''\"\"\"\"-")
_WORDS = {"''": '"', "北緯": "N", "南緯": "S", "東経": "E", "西経": "W"}
_PART = r"([0-9]+(?:[.,][0-9]+)?)"
_ANGLE = re.compile(
    rf"([NSEW]?) ?([+-]?){_PART}"
    rf"""(?:(?: ?[°:-] ?| ){_PART}(?:(?: ?[':-] ?| ){_PART} ?"?| ?'?)| ?°?) ?([NSEW]?)"""
)
_PACKED = re.compile(
    r"([0-9]{2}(?=.*[NS])|[0-9]{3}(?=.*[EW]))([0-9]{2})([0-9]{2})?(\.[0-9]+)?([NSEW])"
)
"""As in aviation: 401115N is 40°11'15"N."""
_TWO_ANGLES = re.compile(r"([0-9].*?[NSEW]) ?([0-9].*[NSEW])|([NSEW].*?) ?([NSEW].*)")


class Angle(NamedTuple):
    degrees: mpq
    hemisphere: str
    """One of N, S, E and W, or empty."""


def read_angle(cell: object) -> Angle | None:
    """The angle, or None if the cell is a bare number or no angle at all.

    >>> print(*read_angle("3°42′18″W"))
    -741/200 W
    """
    if not is_text(cell) or len(cell) > _LONGEST or PLAIN.fullmatch(cell):
        return None
    text = _spelled_plainly(cell)
    match = _ANGLE.fullmatch(text)
    if not match:
        return None
    before, sign, *found, after = match.groups(default="")
    hemisphere = before + after
    parts = [part for part in found if part]
    fewest_parts = 2 if re.search("[°:]", text) else 3
    if not hemisphere and (len(parts) < fewest_parts or "-" in text[1:]):
        return None
    degrees, *sixtieths = (rational(part.replace(",", ".")) for part in parts)
    if len(hemisphere) > 1 or degrees > 360:
        return None
    if sign and hemisphere:
        raise InputError(f"{quoted(cell)} has both a sign and a hemisphere")
    if not all(map(str.isdigit, parts[:-1])) or any(part > 60 for part in sixtieths):
        raise InputError(f"{quoted(cell)} is not degrees, minutes and seconds")
    for power, part in enumerate(sixtieths, 1):
        degrees += part / 60**power
    return Angle(-degrees if sign == "-" or hemisphere in ("S", "W") else degrees, hemisphere)


def _spelled_plainly(cell: str) -> str:
    text = " ".join(unicodedata.normalize("NFKC", cell.translate(_SIGNS)).split())
    for word, letter in _WORDS.items():
        text = text.replace(word, letter)
    text = re.sub(r"m( ?[0-9.,]+) ?s", r"m\1", text)  # seconds, which are not south
    text = re.sub(r"(?<=[0-9]) ?m", "'", re.sub(r"(?<=[0-9]) ?d(eg)?", "°", text)).upper()
    if packed := _PACKED.fullmatch(text):
        return " ".join(filter(None, packed.groups()[:3])) + (packed[4] or "") + packed[5]
    return text


def evident_angle(cell: object) -> Angle | None:
    """The angle, if the cell could hardly be anything else. A time or a flat's number could."""
    try:
        angle = read_angle(cell)
    except InputError:
        return None
    if angle is None:
        return None
    signs = r"[°.,'\"]|[0-9] [0-9]" if angle.hemisphere else "°"
    return angle if re.search(signs, str(cell).translate(_SIGNS)) else None


def is_coordinate(cell: object) -> bool:
    return looks_numeric(cell) or evident_angle(cell) is not None


def split_pair(cell: object) -> tuple[object, object] | None:
    """The halves of a cell such as "(52.52, 13.41)", or of a list of two."""
    if isinstance(cell, list | tuple):
        return (cell[0], cell[1]) if len(cell) == 2 else None
    if not is_text(cell) or len(cell) > 2 * _LONGEST:
        return None
    text = " ".join(cell.split())
    if text[:1] + text[-1:] in ("()", "[]"):
        text = text[1:-1].strip()
    if match := _TWO_ANGLES.fullmatch(text.replace(", ", " ")):
        first, second = filter(None, match.groups())
        return first, second
    for separator in (";", " ?, | ,", " ", ","):
        halves = re.split(separator, text)
        if len(halves) == 2:
            return halves[0].strip(), halves[1].strip()
    return None


def is_pair(cell: object) -> bool:
    """Whether the cell is two coordinates, and could not be one."""
    halves = split_pair(cell)
    return (
        halves is not None
        and all(is_one_number(half) or evident_angle(half) for half in halves)
        and not (is_one_number(cell) or evident_angle(cell))
    )
