"""`exactloc fuzz`."""

import itertools
import shlex
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import Any

import click
from gmpy2 import mpq

from exactloc.cli.commands.check import grading_options
from exactloc.cli.commands.coverage import coverage
from exactloc.cli.commands.fuzz_trials import trials
from exactloc.cli.options.distance_option import ball_file, distance_from
from exactloc.cli.options.outputs import Outputs
from exactloc.cli.runtime.printing import echo
from exactloc.cli.runtime.workers import worker_options
from exactloc.errors import InputError, printable
from exactloc.exact.surd import ONE
from exactloc.files import refuse_if_read_only, write_whole
from exactloc.generators.problems import MANY_BALLS, NAMES, Kind
from exactloc.generators.scales import SCALES
from exactloc.geometry.kernel.rings import Ring
from exactloc.grading.leeway import read_leeway
from exactloc.grading.running.command import ShellSolver
from exactloc.grading.running.external import ExternalSolver, doubles_json
from exactloc.grading.running.function import FunctionSolver, end_the_workers
from exactloc.grading.running.runs import Failure, Runner
from exactloc.grading.running.shrinking import smaller_failures
from exactloc.json_format.enclosures import rational_text
from exactloc.model.distances.reading import DISTANCES
from exactloc.model.problem import Problem
from exactloc.present.text.words import counted
from exactloc.progress import track

_COUNT = click.IntRange(min=1)
_DISTANCES = (*DISTANCES, *MANY_BALLS)

_HEADLINES = {
    "wrong": "gave a wrong answer",
    "crash": "crashed",
    "hang": "hung",
    "garbage": "printed something that is not an answer",
}


@click.command("fuzz", context_settings={"show_default": True})
@click.option("--solver", metavar="COMMAND", help="Reads a problem, prints an answer.")
@click.option(
    "--function", metavar="FILE.py:NAME", help="Takes sites and weights as arrays, gives a point."
)
@click.option("--seed", default=0, help="The same seed gives the same problems.")
@click.option("--budget", default=200, type=_COUNT, help="How many problems to try.")
@click.option(
    "--timeout", default=10.0, type=click.FloatRange(0, min_open=True), help="In seconds."
)
@grading_options
@click.option("-c", "--criterion", "criteria", multiple=True, metavar="NAME", help="Only these.")
@click.option("--min-criteria", default=1, type=_COUNT)
@click.option("--max-criteria", type=_COUNT, show_default="2, or 1 for a function")
@click.option("--min-sites", default=1, type=_COUNT)
@click.option("--max-sites", type=_COUNT, show_default="5, or --min-sites if greater")
@click.option("--populations/--no-populations", default=True)
@click.option("--region/--no-region", default=True, help="Without one, it is the whole plane.")
@click.option("--convex-criteria", is_flag=True, help="Only convex criteria.")
@click.option("--convex-region", is_flag=True, help="Only convex regions.")
@click.option("--non-convex", is_flag=True, help="Also for three or more criteria.")
@click.option("--box-region", is_flag=True, help="Only rectangles with sides along the axes.")
@click.option("--scale", type=click.Choice(list(SCALES)), default="small", help="Of the numbers.")
@click.option(
    "--distance",
    default="squared",
    metavar="NAME|FILE",
    help="squared, euclidean, rectilinear, chebyshev, a file with a ball, or polygonal or "
    "symmetric for any such ball.",
)
@click.option("--site-scales", is_flag=True, help="Give half the problems a scale for each site.")
@click.option("--general-position", is_flag=True, help="Only problems in general position.")
@click.option("--out", metavar="FILE", help="For the failing problem.", show_default="failure.json")
@worker_options(jobs=1)
def fuzz_command(
    solver: str | None,
    function: str | None,
    seed: int,
    budget: int,
    timeout: float,
    tolerance: str | None,
    value_tolerance: str | None,
    any_optimum: bool,
    each: bool,
    out: str | None,
    non_convex: bool,
    distance: str,
    jobs: int,
    scheduler: str | None,
    **wanted: Any,
) -> None:
    """Search for a small problem that another solver gets wrong.

    The solver is a shell command, which gets a problem file on standard input and must print an
    answer; or a Python function. Pareto sets of three or more criteria are asked for on convex
    problems only, unless --non-convex is given.
    """
    wanted["criteria"] = wanted["criteria"] or NAMES
    usual = 1 if function else 2
    wanted["max_criteria"] = wanted["max_criteria"] or max(usual, wanted["min_criteria"])
    wanted["max_sites"] = wanted["max_sites"] or max(5, wanted["min_sites"])
    if wanted["max_criteria"] > 2 and not (each or non_convex):
        wanted.update(convex_criteria=True, convex_region=True)
    kind = Kind(**wanted, distance=_distance(distance))
    leeway = read_leeway(tolerance, any_optimum, value_tolerance, metres=ONE)
    subject = ExternalSolver(_runner(solver, function), timeout, leeway, each)
    if out is not None:
        refuse_if_read_only(out)
        if ball := ball_file(distance, _DISTANCES):
            Outputs(None, None, out).check([ball])
    click.get_current_context().call_on_close(end_the_workers)
    with closing(trials(subject, kind, seed, budget, jobs, scheduler)) as outcomes:
        tried, failure = _until_a_failure(outcomes, subject, budget, seed)
    if not failure:
        echo(_tally(subject, len(tried), seed))
        echo("\n".join(coverage(tried, kind, subject)))
        return

    problem = tried[-1]
    path = out or _unused_name()
    echo(f"Problem {len(tried)} failed. Shrinking it into {printable(path)}.", err=True)
    smaller = track(smaller_failures(subject, kind, problem, failure), "shrinking", whole=True)
    for step in itertools.chain([(problem, failure)], smaller):
        problem, failure = step
        write_whole(path, doubles_json(problem).encode())  # each step, so Ctrl-C loses nothing
    lines = [
        f"The solver {_HEADLINES[failure.kind]} on this problem, saved as {path}:",
        doubles_json(problem).strip(),
        "",
        *failure.details.splitlines(),
        "",
        "To reproduce it:",
        f"  {_command_to_reproduce(subject, failure, path)}",
    ]
    echo("\n".join(map(printable, lines)))
    raise click.exceptions.Exit(1)


def _runner(command: str | None, function: str | None) -> Runner:
    if (command is None) == (function is None):
        raise InputError("give one of --solver and --function")
    return FunctionSolver.named(function) if function else ShellSolver(command or "")


def _until_a_failure(
    outcomes: Iterator[tuple[Problem, Failure | None]],
    solver: ExternalSolver,
    budget: int,
    seed: int,
) -> tuple[list[Problem], Failure | None]:
    tried: list[Problem] = []
    try:
        for _ in track(range(budget), "problems", whole=True):
            problem, failure = next(outcomes)
            tried.append(problem)
            if failure:
                return tried, failure
    except KeyboardInterrupt:
        echo(f"Stopped after {len(tried):,} of {budget:,}. {_tally(solver, len(tried), seed)}")
        raise
    return tried, None


def _tally(solver: ExternalSolver, tried: int, seed: int) -> str:
    words = f"The solver was right on {counted(tried - solver.undecided, 'problem')} (seed {seed})."
    if solver.undecided:
        words += f" On {solver.undecided:,} more it could be proved neither right nor wrong."
    return words


def _command_to_reproduce(solver: ExternalSolver, failure: Failure, path: str) -> str:
    run = f"({solver.runner.shell_command}) < {shlex.quote(path)}"
    if failure.kind not in ("wrong", "garbage"):
        return run
    check = ["exactloc", "check", path, "--answer", "-"]
    tolerance, any_optimum, share = solver.leeway
    if tolerance:
        check += ["--tolerance", rational_text(tolerance)]
    if share:
        check += ["--value-tolerance", rational_text(share)]
    if any_optimum:
        check.append("--any-optimum")
    if solver.each:
        check.append("--each")
    return f"{run} | {shlex.join(check)}"


def _distance(text: str) -> str | Ring:
    distance = distance_from(text, names=_DISTANCES)
    numbers = () if isinstance(distance, str) else itertools.chain(*distance)
    if any(abs(value) >= 2**1023 or mpq(float(value)) != value for value in numbers):
        raise InputError(
            f"--distance {printable(text)}: a solver is given only numbers that a double holds "
            "exactly; multiply the ball until its vertices are, say, whole"
        )
    return distance


def _unused_name() -> str:
    names = itertools.chain(["failure.json"], (f"failure-{n}.json" for n in itertools.count(2)))
    return next(name for name in names if not Path(name).exists())
