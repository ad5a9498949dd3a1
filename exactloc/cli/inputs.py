"""The options that say which problem a command is about."""

from collections.abc import Callable
from dataclasses import dataclass, fields
from functools import wraps
from typing import Any

import click

from exactloc.errors import InputError, within
from exactloc.io.examples import EXAMPLES, example
from exactloc.io.files import name_of, read_text
from exactloc.io.json_text import parse_all
from exactloc.io.problem_json import decode_problem
from exactloc.model.criteria import read_criteria
from exactloc.model.problem import Problem

_OPTIONS = [
    click.argument("file", required=False, metavar="[PROBLEM_FILE]"),
    click.option("--example", metavar="NAME", help=f"A built-in problem: {', '.join(EXAMPLES)}."),
    click.option(
        "-c",
        "--criterion",
        "criteria",
        multiple=True,
        metavar="CRITERION",
        help="Repeat it for several. They replace a file's own. See `exactloc criteria`.",
    ),
]


@dataclass(frozen=True)
class Input:
    """The values of those options."""

    file: str | None
    example: str | None
    criteria: tuple[str, ...]

    @property
    def is_empty(self) -> bool:
        return not any(vars(self).values())

    def problem(self) -> Problem:
        first, *others = self.problems()
        if others:
            raise InputError(f"{self.file} holds several problems, and this command takes one")
        return first

    def problems(self) -> list[Problem]:
        """The problem, or each problem of a file of JSON Lines."""
        if [self.file, self.example].count(None) != 1:
            raise InputError("give one input: a problem file (- for standard input) or --example")
        criteria = read_criteria(self.criteria) or None
        if self.example is not None:
            return [example(self.example, criteria)]
        assert self.file is not None
        with within(name_of(self.file)):
            documents = list(parse_all(read_text(self.file)))
        problems = []
        for line, document in documents:
            with within(name_of(self.file) + (f", line {line}" if len(documents) > 1 else "")):
                problems.append(decode_problem(document, criteria))
                if "region" not in document:
                    click.echo("No region was given, so it is the sites' convex hull.", err=True)
        return problems


def takes_input(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the input options, gathered into its first argument."""

    @wraps(command)
    def gathered(**options: Any) -> None:
        command(Input(*(options.pop(field.name) for field in fields(Input))), **options)

    decorated: Callable[..., None] = gathered
    for option in reversed(_OPTIONS):
        decorated = option(decorated)
    return decorated
