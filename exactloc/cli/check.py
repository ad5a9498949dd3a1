"""`exactloc check`."""

import json
from collections.abc import Callable, Iterator

import click

from exactloc.cli.check_json import encode_grade, encode_verdict
from exactloc.cli.inputs import Input, takes_input
from exactloc.cli.solve import method_options
from exactloc.errors import InputError, notice, printable, quoted, within
from exactloc.exact.reading import number
from exactloc.geometry.primitives import Location, as_point
from exactloc.grading.exact import exact_text
from exactloc.grading.grade import grade
from exactloc.grading.report import float_advice
from exactloc.grading.submission import has_decimals
from exactloc.model.problem import Problem
from exactloc.oracle.oracle import Oracle, Verdict
from exactloc.present.summary import short_name
from exactloc.present.words import ROUNDING_NOTE, Places, value_text
from exactloc.progress import track
from exactloc.user_data.layer import Axes, Layer, Reading
from exactloc.user_data.queries import on_the_plane, read_answer, read_points


def grading_options(command: Callable[..., None]) -> Callable[..., None]:
    for option in (
        click.option("--each", is_flag=True, help="Grade only the optima, not a Pareto set."),
        click.option("--any-optimum", is_flag=True, help="Where optima tie, any one will do."),
        click.option("--tolerance", metavar="DISTANCE", help="Without it, grading is exact."),
    ):
        command = option(command)
    return command


@click.command("check")
@takes_input
@click.option("--at", multiple=True, metavar="X,Y", help="A point to judge. Repeat it for more.")
@click.option("--points", metavar="FILE", help="A table or a JSON list of points to judge.")
@click.option("--answer", metavar="FILE", help="Another solver's answer, to be graded.")
@grading_options
@method_options
@click.option("--json", "as_json", is_flag=True, help="Print the exact report as JSON.")
def check_command(
    source: Input,
    at: tuple[str, ...],
    points: str | None,
    answer: str | None,
    tolerance: str | None,
    any_optimum: bool,
    each: bool,
    method: str,
    work_limit: int,
    as_json: bool,
) -> None:
    """Judge points, or grade another solver's answer.

    The exit status is 1 if a point is not efficient or the answer fails.
    """
    if [bool(at), points is not None, answer is not None].count(True) != 1:
        raise InputError("give one of --at, --points and --answer")
    if answer is None and (tolerance or any_optimum or each):
        raise InputError("--tolerance, --any-optimum and --each go with --answer")
    problem, reading = source.problem(), Reading(None, source.encoding, source.decimal)
    if answer is not None:
        result = grade(
            problem,
            given := read_answer(answer, problem, reading),
            tolerance=tolerance,
            any_optimum=any_optimum,
            each=each,
            method=method,
            work_limit=work_limit,
        )
        lines = map(printable, str(result).splitlines())
        click.echo(json.dumps(encode_grade(result)) if as_json else "\n".join(lines))
        if not result.passed and tolerance is None and has_decimals(given):
            notice(float_advice())
        raise click.exceptions.Exit(0 if result.passed else 1)

    if points is None:
        asked = on_the_plane(Layer(Axes.UNKNOWN, list(map(_read_at, at))), problem)
    else:
        asked = read_points(points, problem, reading)
    oracle = Oracle(problem, method=method, work_limit=work_limit)
    verdicts = [oracle.check(point) for point in track(asked, "points")]
    if as_json:
        click.echo(json.dumps({"points": list(map(encode_verdict, verdicts))}))
    else:
        click.echo("\n".join([ROUNDING_NOTE, *_in_words(verdicts, problem)]))
    raise click.exceptions.Exit(0 if all(verdict.efficient for verdict in verdicts) else 1)


def _read_at(text: str) -> Location:
    with within(f"--at {quoted(text)}"):
        return as_point(text.split(","), number)


def _in_words(verdicts: list[Verdict], problem: Problem) -> Iterator[str]:
    places = Places(problem)
    for verdict in verdicts:
        if not verdict.feasible:
            words = "outside the region"
        elif verdict.dominated_by is None:
            words = "efficient" if len(problem.criteria) > 1 else "optimal"
        else:
            words = "only weakly efficient: " * verdict.weakly_efficient
            words += f"dominated by {places.bare(verdict.dominated_by)},"
            words += f"\n  that is, by {exact_text(verdict.dominated_by)}"
        yield f"\n{places.bare(verdict.at)} is {words}"
        for criterion, value, gap in zip(
            problem.criteria, verdict.values, verdict.gaps, strict=True
        ):
            yield f"  {short_name(criterion)}: {value_text(value)} (gap {value_text(gap)})"
