"""Problems, answers and enclosures to and from JSON text and files."""

import json

from exactloc.api.answer import Answer
from exactloc.api.enclosure import Enclosure
from exactloc.errors import within
from exactloc.files import FilePath, name_of, read_text, write_whole
from exactloc.json_format.answers import decode_answer, encode_answer
from exactloc.json_format.enclosures import decode_enclosure, encode_enclosure
from exactloc.json_format.problems import decode_problem, encode_problem
from exactloc.json_format.text import parse
from exactloc.model.problem import Problem


def to_json(item: Problem | Answer | Enclosure) -> str:
    """A problem, an answer or an enclosure as one line of JSON."""
    if isinstance(item, Problem):
        return json.dumps(encode_problem(item))
    if isinstance(item, Answer):
        return json.dumps(encode_answer(item))
    if isinstance(item, Enclosure):
        return json.dumps(encode_enclosure(item))
    raise TypeError(
        f"to_json and save take a Problem, an Answer or an Enclosure, not {type(item).__name__}"
    )


def problem_from_json(text: str) -> Problem:
    """The problem that the JSON text describes."""
    return decode_problem(parse(text))


def answer_from_json(text: str) -> Answer:
    """The answer that `to_json` or `exactloc solve --json` wrote."""
    return Answer(**vars(decode_answer(parse(text))))


def enclosure_from_json(text: str) -> Enclosure:
    """The enclosure that `to_json` or `exactloc solve --json` wrote."""
    return Enclosure(**vars(decode_enclosure(parse(text))))


def save(item: Problem | Answer | Enclosure, path: FilePath) -> None:
    """Write its file, whole or not at all."""
    write_whole(path, f"{to_json(item)}\n".encode())


def load_problem(path: FilePath) -> Problem:
    """Read a problem file."""
    with within(name_of(path)):
        return problem_from_json(read_text(path))


def load_answer(path: FilePath) -> Answer:
    """Read an answer file."""
    with within(name_of(path)):
        return answer_from_json(read_text(path))


def load_enclosure(path: FilePath) -> Enclosure:
    """Read an enclosure file."""
    with within(name_of(path)):
        return enclosure_from_json(read_text(path))
