"""Problems and answers to and from JSON text and files."""

import json

from exactloc.api.answer import Answer
from exactloc.errors import within
from exactloc.files import FilePath, name_of, read_text, write_whole
from exactloc.json_format.answers import decode_answer, encode_answer
from exactloc.json_format.problems import decode_problem, encode_problem
from exactloc.json_format.text import parse
from exactloc.model.problem import Problem


def to_json(item: Problem | Answer) -> str:
    """A problem or an answer as one line of JSON."""
    if not isinstance(item, Problem | Answer):
        raise TypeError(f"to_json takes a Problem or an Answer, not {type(item).__name__}")
    return json.dumps(encode_problem(item) if isinstance(item, Problem) else encode_answer(item))


def problem_from_json(text: str) -> Problem:
    """The problem that the JSON text describes."""
    return decode_problem(parse(text))


def answer_from_json(text: str) -> Answer:
    """The answer that `to_json` or `exactloc solve --json` wrote."""
    return Answer(**vars(decode_answer(parse(text))))


def save(item: Problem | Answer, path: FilePath) -> None:
    """Write a problem file or an answer file, whole or not at all."""
    write_whole(path, f"{to_json(item)}\n".encode())


def load_problem(path: FilePath) -> Problem:
    """Read a problem file."""
    with within(name_of(path)):
        return problem_from_json(read_text(path))


def load_answer(path: FilePath) -> Answer:
    """Read an answer file."""
    with within(name_of(path)):
        return answer_from_json(read_text(path))
