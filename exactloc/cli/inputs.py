"""The options that say which problem a command is about."""

from collections.abc import Callable
from dataclasses import dataclass, fields
from functools import wraps
from typing import Any

import click

from exactloc.errors import InputError, notice, unknown, within
from exactloc.importing.assemble import problem_from_data
from exactloc.io.examples import EXAMPLES, example
from exactloc.io.files import decode, name_of, read_bytes
from exactloc.io.json_text import parse_all
from exactloc.io.problem_json import decode_problem
from exactloc.model.criteria import read_criteria
from exactloc.model.problem import Problem

_HULL = "no region was given, so it is the sites' convex hull"

_OPTIONS = [
    click.argument("file", required=False, metavar="[PROBLEM_FILE]"),
    click.option("--example", metavar="NAME", help=f"A built-in problem: {', '.join(EXAMPLES)}."),
    click.option("--sites", metavar="FILE", help="CSV, TSV, xlsx, GeoJSON points or TSPLIB."),
    click.option(
        "--region",
        metavar="FILE|hull|bbox",
        help="GeoJSON, WKT, shapefile, GeoPackage or a table of vertices. By default, the hull.",
    ),
    click.option("--forbid", multiple=True, metavar="FILE", help="Polygons to take out of it."),
    click.option("--population", metavar="COLUMN", help="Count this column's inhabitants."),
    click.option(
        "--crs",
        metavar="CRS",
        help="The projection to solve in, such as EPSG:3812. EPSG:4326 says that the data is in "
        "degrees, and `planar` that it is not.",
    ),
    click.option("--encoding", metavar="NAME", help="Of the tables, if it is guessed wrongly."),
    click.option(
        "--decimal", type=click.Choice(".,"), help="Their decimal mark, if it is unclear."
    ),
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
    sites: str | None
    region: str | None
    forbid: tuple[str, ...]
    population: str | None
    crs: str | None
    encoding: str | None
    decimal: str | None
    criteria: tuple[str, ...]

    @property
    def is_empty(self) -> bool:
        return not any(vars(self).values())

    @property
    def paths(self) -> list[str]:
        return [path for path in (self.file, self.sites, self.region, *self.forbid) if path]

    def problem(self) -> Problem:
        first, *others = self.problems()
        if others:
            raise InputError(f"{self.file} holds several problems, and this command takes one")
        return first

    def problems(self) -> list[Problem]:
        """The problem, or each problem of a file of JSON Lines."""
        if [self.file, self.example, self.sites].count(None) != 2:
            raise InputError("give one input: a problem file (- for stdin), --example or --sites")
        criteria = read_criteria(self.criteria) or None
        if self.sites is not None:
            return [self._from_data(self.sites, criteria)]
        if self.region or self.forbid or self.crs or (self.population and self.file):
            raise InputError("--region, --forbid, --population and --crs go with --sites")
        if self.example is not None:
            if self.population not in (None, "population"):
                raise unknown("column", self.population, ["population"])
            return [example(self.example, criteria, populations=self.population is not None)]
        assert self.file is not None
        with within(name_of(self.file)):
            documents = list(parse_all(decode(read_bytes(self.file), self.encoding)))
        problems = []
        for line, document in documents:
            with within(name_of(self.file) + (f", line {line}" if len(documents) > 1 else "")):
                problems.append(decode_problem(document, criteria))
                if "region" not in document:
                    notice(_HULL)
        return problems

    def _from_data(self, sites: str, criteria: object) -> Problem:
        if criteria is None:
            raise InputError(
                "give at least one criterion, such as -c center; see `exactloc criteria`"
            )
        problem = problem_from_data(
            sites,
            criteria,
            self.region or "hull",
            forbid=self.forbid,
            population=self.population,
            crs=self.crs,
            encoding=self.encoding,
            decimal=self.decimal,
        )
        if self.region is None:
            notice(_HULL)
        return problem


def takes_input(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the input options, gathered into its first argument."""

    @wraps(command)
    def gathered(**options: Any) -> None:
        command(Input(*(options.pop(field.name) for field in fields(Input))), **options)

    decorated: Callable[..., None] = gathered
    for option in reversed(_OPTIONS):
        decorated = option(decorated)
    return decorated
