"""`exactloc check`."""

import json
from collections.abc import Callable, Sequence
from functools import cache
from typing import NoReturn

import click

from exactloc.api.enclosure import DIGITS
from exactloc.checking.judge import Judge, Query
from exactloc.checking.queries import (
    judge_for,
    parcel_queries,
    read_answer,
    read_pasted,
    read_points,
)
from exactloc.checking.shortlist import compare
from exactloc.cli.commands.check_json import encode_grade, encode_point
from exactloc.cli.commands.check_words import in_words
from exactloc.cli.commands.solve import loci_option, method_options, title_option
from exactloc.cli.options.aims import aim_options, refuse_aims
from exactloc.cli.options.inputs import Input, takes_input
from exactloc.cli.options.outputs import Outputs
from exactloc.cli.runtime.printing import echo
from exactloc.errors import InputError, notice, printable
from exactloc.files import file_and_part
from exactloc.grading.grade import grade
from exactloc.grading.report import Grade, float_advice
from exactloc.grading.submission import has_decimals
from exactloc.oracle.oracle import Verdict
from exactloc.progress import track
from exactloc.user_data.layer import Reading


def grading_options(command: Callable[..., None]) -> Callable[..., None]:
    for option in (
        click.option("--each", is_flag=True, help="Grade only the optima, not a Pareto set."),
        click.option("--any-optimum", is_flag=True, help="Where optima tie, any one will do."),
        click.option(
            "--value-tolerance",
            metavar="SHARE",
            help="Such as 1e-6, for a solver that stops on the value. It implies --any-optimum.",
        ),
        click.option(
            "--tolerance",
            metavar="DISTANCE",
            help="Such as 1e-6 or 5m. Without it, grading is exact.",
        ),
    ):
        command = option(command)
    return command


@click.command("check")
@takes_input
@click.option("--at", multiple=True, metavar="X,Y", help="A point to judge. Repeat it for more.")
@click.option("--points", metavar="FILE", help="A shortlist of points to compare, in one table.")
@click.option("--parcels", is_flag=True, help="Compare the best places in the region's parcels.")
@click.option("--answer", metavar="FILE", help="Another solver's answer, to be graded.")
@grading_options
@method_options
@aim_options
@click.option("--json", "as_json", is_flag=True, help="Print the exact report as JSON.")
@click.option("--plot", metavar="FILE", help="Draw the points, as .html, .png, .svg or .pdf.")
@click.option("--geojson", metavar="FILE", help="Write the points for GIS tools; or as .gpkg.")
@title_option
@loci_option
def check_command(
    source: Input,
    at: tuple[str, ...],
    points: str | None,
    parcels: bool,
    answer: str | None,
    tolerance: str | None,
    value_tolerance: str | None,
    any_optimum: bool,
    each: bool,
    method: str,
    work_limit: int,
    digits: int | None,
    slack: str | None,
    as_json: bool,
    plot: str | None,
    geojson: str | None,
    title: str | None,
    loci: bool | None,
) -> None:
    """Judge points, or grade another solver's answer.

    The exit status is 1 if a point that was given is not efficient, or the answer fails. It is 2 if
    the grade is undecided.
    """
    if [bool(at), points is not None, parcels, answer is not None].count(True) != 1:
        raise InputError("give one of --at, --points, --parcels and --answer")
    if answer is None and any([tolerance, value_tolerance, any_optimum, each]):
        raise InputError("the tolerances, --any-optimum and --each go with --answer")
    outputs = Outputs(plot, geojson, None, loci, title)
    if answer is not None and outputs.paths:
        raise InputError("--plot and --geojson go with --at, --points or --parcels")
    inputs = source.paths
    if points:
        inputs.append(file_and_part(points)[0])
    outputs.check(inputs)
    problem = source.problem()
    if problem.has_cells:
        refuse_aims(digits, slack)
    reading = Reading(None, source.encoding, source.decimal)
    if answer is not None:
        given = read_answer(answer, problem, reading)
        result = grade(
            problem,
            given,
            tolerance=tolerance,
            value_tolerance=value_tolerance,
            any_optimum=any_optimum,
            each=each,
            method=method,
            work_limit=work_limit,
        )
        is_exact = not (tolerance or value_tolerance)
        _exit_with(result, as_json=as_json, may_be_rounding=is_exact and has_decimals(given))

    digits = DIGITS if digits is None else digits
    if parcels:
        asked = parcel_queries(problem, method, work_limit, digits)
    elif points is None:
        asked = read_pasted(at, problem)
    else:
        asked = read_points(points, problem, reading)
    judge = judge_for(problem, method, work_limit, digits, slack)
    judged = judge.check_all(track(asked, "points", whole=as_json))
    _report(judge, judged, outputs, as_json=as_json, as_paragraphs=bool(at))
    is_fine = parcels or all(verdict.efficient for _, verdict in judged)
    raise click.exceptions.Exit(0 if is_fine else 1)


def _report(
    judge: Judge,
    judged: Sequence[tuple[Query, Verdict]],
    outputs: Outputs,
    *,
    as_json: bool,
    as_paragraphs: bool,
) -> None:
    listed = cache(lambda: compare(judge, judged))
    if as_json:
        echo(json.dumps({"points": [encode_point(judge.problem, own) for _, own in judged]}))
    elif as_paragraphs:
        echo("\n".join(in_words(judge, judged)))
    else:
        echo(str(listed()))
    if outputs.geojson is not None:
        outputs.write_geojson(listed().__geo_interface__)
    if outputs.plot is not None:
        outputs.write_plot(judge.solution, listed().candidates)


def _exit_with(result: Grade, *, as_json: bool, may_be_rounding: bool) -> NoReturn:
    echo(json.dumps(encode_grade(result)) if as_json else _grade_text(result))
    if result.is_undecided:
        raise InputError("the grade is undecided")
    if may_be_rounding and not result.passed:
        notice(float_advice())
    raise click.exceptions.Exit(0 if result.passed else 1)


def _grade_text(result: Grade) -> str:
    return "\n".join(map(printable, str(result).splitlines()))
