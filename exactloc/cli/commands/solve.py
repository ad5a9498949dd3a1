"""`exactloc solve`."""

import json
from collections.abc import Callable, Sequence
from functools import partial
from operator import methodcaller
from typing import NamedTuple, TypeAlias

import click

from exactloc.api.answer import Answer
from exactloc.api.documents import to_json
from exactloc.api.enclosure import DIGITS, Enclosure, enclose
from exactloc.api.solve import solve
from exactloc.api.suitable import SuitableLand, suitable_land
from exactloc.boxes.budget import METHODS, WORK_LIMIT
from exactloc.cli.commands.solve_by import ByValue, solve_by_value, style_for
from exactloc.cli.options.aims import aim_options, refuse_aims
from exactloc.cli.options.inputs import Input, takes_input
from exactloc.cli.options.outputs import Outputs
from exactloc.cli.runtime.in_order import in_order
from exactloc.cli.runtime.printing import echo
from exactloc.cli.runtime.workers import worker_options, workers
from exactloc.errors import InputError, within
from exactloc.model.exactness import why_not_exact
from exactloc.model.problem import Problem
from exactloc.progress import track

_Writer: TypeAlias = Callable[[Answer | Enclosure | SuitableLand], str]


def method_options(command: Callable[..., None]) -> Callable[..., None]:
    command = click.option(
        "--work-limit",
        type=click.IntRange(min=1),
        default=WORK_LIMIT,
        show_default=True,
        help="Stop after so much work.",
    )(command)
    return click.option(
        "--method",
        type=click.Choice(METHODS),
        default="auto",
        show_default=True,
        help="The whole arrangement, or only the cells that matter. The sets are the same.",
    )(command)


loci_option = click.option(
    "--loci/--no-loci",
    default=None,
    help="Draw the edges' loci under the trade-off curve. By default, only for a small problem.",
)
title_option = click.option("--title", metavar="TEXT", help="A title for the page or the figure.")


class _Task(NamedTuple):
    """What is to be done with each problem."""

    each: bool
    method: str
    work_limit: int
    strict: bool
    as_bounds: bool
    digits: int | None
    slack: str | None
    share: str | None

    def result_for(self, problem: Problem) -> Answer | Enclosure | SuitableLand:
        if problem.criteria and self.share is None:
            return self.answer_for(problem)
        if self.strict or self.method != "auto" or self.digits is not None or self.each:
            raise InputError("--strict, --method, --digits and --each do not apply to land")
        return suitable_land(
            problem, within=self.share, slack=self.slack, work_limit=self.work_limit
        )

    def answer_for(self, problem: Problem) -> Answer | Enclosure:
        each, work_limit = self.each, self.work_limit
        reason = "--enclose is given" if self.as_bounds else why_not_exact(problem, each)
        if reason is None:
            refuse_aims(self.digits, self.slack, "; add --enclose for one")
            return solve(
                problem, each=each, method=self.method, strict=self.strict, work_limit=work_limit
            )
        if self.strict or self.method != "auto":
            raise InputError(f"--strict and --method are for exact answers, but {reason}")
        digits = DIGITS if self.digits is None else self.digits
        return enclose(problem, digits=digits, slack=self.slack, each=each, work_limit=work_limit)


@click.command("solve")
@takes_input
@click.option("--by", metavar="COLUMN", help="Give an answer for each value of the sites' column.")
@click.option(
    "--preview", is_flag=True, help="Show what is read from the files, and solve nothing."
)
@click.option("--each", is_flag=True, help="Minimise each criterion alone; no Pareto set.")
@click.option(
    "--within", "share", metavar="SHARE", help="Give the land within, say, 5% of the best."
)
@method_options
@click.option("--enclose", "as_bounds", is_flag=True, help="Give proved bounds, which is quicker.")
@aim_options
@click.option("--strict", is_flag=True, help="Stop if the paper's assumptions fail.")
@click.option("--all", "full", is_flag=True, help="List every part of every set.")
@click.option("--json", "as_json", is_flag=True, help="Print the answer or the enclosure as JSON.")
@click.option("--plot", metavar="FILE", help="A page to explore (.html), or .png, .svg or .pdf.")
@title_option
@loci_option
@click.option("--geojson", metavar="FILE", help="Write the answer for GIS tools; or as .gpkg.")
@click.option("--save-problem", metavar="FILE", help="Write the problem as it was read.")
@worker_options(jobs=1)
def solve_command(
    source: Input,
    by: str | None,
    preview: bool,
    each: bool,
    share: str | None,
    method: str,
    work_limit: int,
    as_bounds: bool,
    digits: int | None,
    slack: str | None,
    strict: bool,
    full: bool,
    as_json: bool,
    plot: str | None,
    title: str | None,
    loci: bool | None,
    geojson: str | None,
    save_problem: str | None,
    jobs: int,
    scheduler: str | None,
) -> None:
    """Find every optimum, and for several criteria the whole Pareto set.

    The answer is exact where there is one, and otherwise an enclosure: bounds that are proved. With
    requirements and no criterion, or with --within, it is the land that would do.

    PROBLEM_FILE is JSON, or JSON Lines for several problems; - is standard input. --jobs and
    --scheduler share out the problems of such a file, or those of --by.
    """
    outputs = Outputs(plot, geojson, save_problem, loci, title)
    outputs.check(source.paths)
    if preview:
        if outputs.paths or as_json:
            raise InputError("--preview solves nothing, so it writes no --json and no file")
        echo(source.preview(by))
        return
    task = _Task(each, method, work_limit, strict, as_bounds, digits, slack, share)
    if by is not None:
        if share is not None or not source.criteria:
            raise InputError(
                "--by needs a criterion, and gives no land; choose a value with --where"
            )
        if plot is not None:
            raise InputError("--plot draws one answer; choose a value with --where, and not --by")
        outcomes = source.problems_by(by)
        job = ByValue(by, task.answer_for, style_for(as_json=as_json, full=full), outputs)
        with workers(min(jobs, len(outcomes)), scheduler) as executor:
            solve_by_value(job, outcomes, executor)
        return
    _solve_each(
        task,
        source.problems(),
        outputs,
        _json_of if as_json else methodcaller("summary", full=full),
        jobs,
        scheduler,
    )


def _json_of(result: Answer | Enclosure | SuitableLand) -> str:
    if isinstance(result, SuitableLand):
        return json.dumps(result.__geo_interface__)
    return to_json(result)


def _solve_each(
    task: _Task,
    problems: Sequence[Problem],
    outputs: Outputs,
    write: _Writer,
    jobs: int,
    scheduler: str | None,
) -> None:
    if outputs.paths and len(problems) > 1:
        raise InputError("--plot, --geojson and --save-problem take one problem, not several")

    if len(problems) == 1:
        outputs.write_problems(problems)
        with within(""):  # which makes a message printable
            answer = task.result_for(problems[0])
        echo(write(answer))
        if isinstance(answer, SuitableLand):
            outputs.write_land(answer)
        else:
            outputs.write_answer(answer, task.work_limit)
        return
    with workers(min(jobs, len(problems)), scheduler) as executor:
        texts = in_order(partial(_one_of_many, task, write), enumerate(problems), executor)
        for index in track(range(len(problems)), "problems", whole=True):
            blank_line = "\n" if index > 0 and write is not _json_of else ""
            echo(blank_line + next(texts))


def _one_of_many(task: _Task, write: _Writer, numbered: tuple[int, Problem]) -> str:
    index, problem = numbered
    with within(f"problem {index + 1}"):
        return write(task.result_for(problem))
