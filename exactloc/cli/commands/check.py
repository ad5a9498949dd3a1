"""`exactloc check`."""

import json
from collections.abc import Callable
from functools import cache

import click

from exactloc.api.enclosure import DIGITS
from exactloc.checking.queries import judge_for, read_answer, read_pasted, read_points
from exactloc.checking.shortlist import compare
from exactloc.cli.commands.check_json import encode_grade, encode_verdict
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
@click.option("--answer", metavar="FILE", help="Another solver's answer, to be graded.")
@grading_options
@method_options
@aim_options
@click.option("--json", "as_json", is_flag=True, help="Print the exact report as JSON.")
@click.option("--plot", metavar="FILE", help="Draw the points, as .html, .png, .svg or .pdf.")
@title_option
@loci_option
def check_command(
    source: Input,
    at: tuple[str, ...],
    points: str | None,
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
    title: str | None,
    loci: bool | None,
) -> None:
    """Judge points, or grade another solver's answer.

    The exit status is 1 if a point is not efficient, or the answer fails. It is 2 if the grade is
    undecided.
    """
    _check_options(
        at, points, answer, plot, grades=any([tolerance, value_tolerance, any_optimum, each])
    )
    outputs = Outputs(plot, None, None, loci, title)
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
        echo(json.dumps(encode_grade(result)) if as_json else _grade_text(result))
        if result.is_undecided:
            raise InputError("the grade is undecided")
        if not (result.passed or tolerance or value_tolerance) and has_decimals(given):
            notice(float_advice())
        raise click.exceptions.Exit(0 if result.passed else 1)

    asked = read_pasted(at, problem) if points is None else read_points(points, problem, reading)
    judge = judge_for(problem, method, work_limit, DIGITS if digits is None else digits, slack)
    judged = judge.check_all(track(asked, "points", whole=as_json))
    listed = cache(lambda: compare(judge, judged))
    if as_json:
        echo(json.dumps({"points": [encode_verdict(verdict) for _, verdict in judged]}))
    elif at:
        echo("\n".join(in_words(judge, judged)))
    else:
        echo(str(listed()))
    if plot is not None:
        outputs.write_plot(judge.solution, listed().candidates)
    raise click.exceptions.Exit(0 if all(verdict.efficient for _, verdict in judged) else 1)


def _check_options(
    at: tuple[str, ...], points: str | None, answer: str | None, plot: str | None, *, grades: bool
) -> None:
    """`grades` says whether any of the options for grading is given."""
    if len([way for way in (at or None, points, answer) if way is not None]) != 1:
        raise InputError("give one of --at, --points and --answer")
    if answer is None and grades:
        raise InputError("the tolerances, --any-optimum and --each go with --answer")
    if answer is not None and plot is not None:
        raise InputError("--plot goes with --at or --points")


def _grade_text(result: Grade) -> str:
    return "\n".join(map(printable, str(result).splitlines()))
