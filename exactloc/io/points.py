"""Lists of points to judge: JSON, or a table of x and y."""

import csv
from typing import Any

from exactloc.errors import InputError, within
from exactloc.geometry.primitives import Location
from exactloc.io.files import FilePath, name_of, read_text
from exactloc.io.json_text import parse
from exactloc.io.set_json import decode_point, each


def read_answer_or_points(path: FilePath) -> Any:
    text = read_text(path)
    if text.lstrip()[:1] in ("[", "{", ""):
        return parse(text)
    rows = [row for row in csv.reader(text.splitlines()) if row]
    return rows[1:] if rows[0] == ["x", "y"] else rows


def read_points(path: FilePath) -> list[Location]:
    with within(name_of(path)):
        if not (points := each(read_answer_or_points(path), "point", decode_point)):
            raise InputError("it has no points")
        return list(points)
