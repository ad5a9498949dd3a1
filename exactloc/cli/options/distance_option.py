"""What `--distance` stands for: a name, or else a file that holds a unit ball."""

import os
import re
from collections.abc import Sequence

from exactloc.errors import InputError, notice, quoted, unknown, within
from exactloc.files import decode, name_of, read_bytes
from exactloc.geometry.kernel.rings import Ring
from exactloc.json_format.text import parse
from exactloc.model.distances.reading import DISTANCES, read_distance

_FORM = '{"ball": [[2, 0], [0, 1], [-1, -1]]}'


def ball_file(text: str | None, names: Sequence[str] = DISTANCES) -> str | None:
    """The text, unless it is a name. A name wins, so that no stray file changes an answer."""
    return None if text is None or text.lower() in names else text


def distance_from(
    text: str, encoding: str | None = None, names: Sequence[str] = DISTANCES
) -> str | Ring:
    """One of the names, or the corners of the file's ball."""
    if ball_file(text, names) is None:
        if os.path.isfile(text):
            notice(f"--distance {text} is the distance of that name; for the file, give ./{text}")
        return text.lower()
    if text != "-" and not os.path.lexists(text):
        if text.lstrip().startswith(("{", "[")):
            raise InputError("--distance takes a ball in a file; save it, and give the file's name")
        if not re.search(r"[./\\]", text):
            raise InputError(f"{_mistyped(text, names)} No file has that name either.")
    with within(f"--distance {name_of(text)}"):
        source = decode(read_bytes(text), encoding)
        try:
            document = parse(source)
        except InputError as error:
            raise type(error)(f"{error}; it should hold the likes of {_FORM}") from None
        if not isinstance(document, dict):
            raise InputError(f"expected the likes of {_FORM}, not {quoted(document)}")
        ball = document.get("ball")
        if isinstance(ball, str):
            raise InputError(f"the ball must be a list of vertices, not {quoted(ball)}")
        return read_distance(document)


def _mistyped(text: str, names: Sequence[str]) -> str:
    error = unknown("distance", text, names)
    try:
        read_distance(text)
    except InputError as knows_synonyms:
        if str(knows_synonyms).endswith("?"):
            error = knows_synonyms
    return str(error) if str(error).endswith("?") else f"{error}."
