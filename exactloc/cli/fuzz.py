"""`exactloc fuzz`."""

import itertools
import shlex
from pathlib import Path
from typing import Any

import click

from exactloc.cli.check import grading_options
from exactloc.files import write_whole
from exactloc.generators.problems import NAMES, Kind, random_problem
from exactloc.generators.shrink import shrink
from exactloc.grading.external import ExternalSolver, Failure, doubles_json
from exactloc.grading.grade import read_tolerance
from exactloc.model.problem import Problem
from exactloc.present.words import counted, printable
from exactloc.progress import track

_COUNT = click.IntRange(min=1)

_HEADLINES = {
    "wrong": "gave a wrong answer",
    "crash": "crashed",
    "hang": "hung",
    "garbage": "printed something that is not an answer",
}


@click.command("fuzz", context_settings={"show_default": True})
@click.option(
    "--solver", required=True, metavar="COMMAND", help="Reads a problem, prints an answer."
)
@click.option("--seed", default=0, help="The same seed gives the same problems.")
@click.option("--budget", default=200, type=_COUNT, help="How many problems to try.")
@click.option(
    "--timeout", default=10.0, type=click.FloatRange(0, min_open=True), help="In seconds."
)
@grading_options
@click.option("-c", "--criterion", "criteria", multiple=True, metavar="NAME", help="Only these.")
@click.option("--min-criteria", default=1, type=_COUNT)
@click.option("--max-criteria", type=_COUNT, show_default="2, or --min-criteria if greater")
@click.option("--min-sites", default=1, type=_COUNT)
@click.option("--max-sites", type=_COUNT, show_default="5, or --min-sites if greater")
@click.option("--populations/--no-populations", default=True)
@click.option("--convex-criteria", is_flag=True, help="Only convex criteria.")
@click.option("--convex-region", is_flag=True, help="Only convex regions.")
@click.option("--general-position", is_flag=True, help="Only problems in general position.")
@click.option("--out", metavar="FILE", help="For the failing problem.", show_default="failure.json")
def fuzz_command(
    solver: str,
    seed: int,
    budget: int,
    timeout: float,
    tolerance: str | None,
    any_optimum: bool,
    each: bool,
    out: str | None,
    **wanted: Any,
) -> None:
    """Search for a small problem that another solver gets wrong.

    The solver is a shell command. It gets a problem file on standard input and must print an
    answer. Pareto sets of three or more criteria are asked for on convex problems only.
    """
    wanted["criteria"] = wanted["criteria"] or NAMES
    wanted["max_criteria"] = wanted["max_criteria"] or max(2, wanted["min_criteria"])
    wanted["max_sites"] = wanted["max_sites"] or max(5, wanted["min_sites"])
    if wanted["max_criteria"] > 2 and not each:
        wanted.update(convex_criteria=True, convex_region=True)
    kind = Kind(**wanted)
    subject = ExternalSolver(solver, timeout, read_tolerance(tolerance), any_optimum, each)
    for index in track(range(budget), "problems"):
        problem = random_problem(f"{seed}/{index}", kind)
        if failure := subject.failure_on(problem):
            break
    else:
        click.echo(f"The solver was right on {counted(budget, 'problem')} (seed {seed}).")
        return

    path = out or _unused_name()
    click.echo(f"Problem {index + 1} failed. Shrinking it into {printable(path)}.", err=True)
    problem, failure = _shrink_into(path, problem, failure, subject, kind)
    flags = [f"--tolerance {shlex.quote(tolerance)}"] if tolerance else []
    flags += ["--any-optimum"] * any_optimum + ["--each"] * each
    quoted_path = shlex.quote(path)
    again = f"({solver}) < {quoted_path}"
    if failure.kind in ("wrong", "garbage"):
        again = " ".join([f"{again} | exactloc check {quoted_path} --answer -", *flags])
    lines = [f"The solver {_HEADLINES[failure.kind]} on this problem, saved as {path}:"]
    lines += [doubles_json(problem).strip(), "", *failure.details.splitlines(), ""]
    click.echo("\n".join(map(printable, [*lines, "To reproduce it:", f"  {again}"])))
    raise click.exceptions.Exit(1)


def _unused_name() -> str:
    names = (f"failure{f'-{n}' if n > 1 else ''}.json" for n in itertools.count(1))
    return next(name for name in names if not Path(name).exists())


def _shrink_into(
    path: str, problem: Problem, failure: Failure, subject: ExternalSolver, kind: Kind
) -> tuple[Problem, Failure]:
    """Shrink while the failure keeps its kind. Each step is saved, so Ctrl-C loses nothing."""
    latest = problem, failure

    def fails_alike(candidate: Problem) -> bool:
        nonlocal latest
        found = subject.failure_on(candidate) if kind.admits(candidate) else None
        if found and found.kind == failure.kind:
            latest = candidate, found
        return latest[0] is candidate

    for smaller in itertools.chain([problem], track(shrink(problem, fails_alike), "shrinking")):
        write_whole(path, doubles_json(smaller).encode())
    return latest
