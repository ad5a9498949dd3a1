"""`exactloc verify`."""

from __future__ import annotations

import json
from typing import TYPE_CHECKING, Any

import click

from exactloc.boxes.budget import require_problem
from exactloc.cli.options.inputs import Input, takes_input
from exactloc.cli.runtime.printing import echo
from exactloc.cli.runtime.workers import WorkersLostError, worker_options, workers
from exactloc.errors import InputError, printable
from exactloc.json_format.problems import encode_problem
from exactloc.present.text.words import counted

if TYPE_CHECKING:
    from exactloc.claims import Claim, Result


@click.command("verify", context_settings={"show_default": True})
@takes_input
@click.option("--claim", "ids", multiple=True, metavar="ID", help="Only this one. Repeatable.")
@click.option("--list", "listing", is_flag=True, help="Say what each claim is, and check none.")
@click.option(
    "--instances",
    type=click.IntRange(min=1),
    help="Problems for each claim.  [default: 50, or fewer for the dearest]",
)
@click.option("--seed", default=0, help="The result depends on this, and not on the workers.")
@worker_options(jobs=None)
@click.option("--json", "as_json", is_flag=True, help="Print the results as JSON.")
def verify_command(
    source: Input,
    ids: tuple[str, ...],
    listing: bool,
    instances: int | None,
    seed: int,
    jobs: int | None,
    scheduler: str | None,
    as_json: bool,
) -> None:
    """Check the paper's claims on your problem or, without one, on generated problems.

    The exit status is 1 only if a claim that is recorded as true is refuted.
    """
    from exactloc.claims import CLAIMS
    from exactloc.claims.verification import chosen_claims, results

    claims = chosen_claims(ids or None)
    if listing:
        if as_json:
            raise InputError("--list is for people, and has no --json")
        echo("\n\n".join(map(_description, claims)))
        return
    problem = None if source.is_empty else source.problem()
    if problem is not None:
        require_problem(problem)
    done: list[Result] = []
    try:
        with workers(1 if problem else jobs, None if problem else scheduler) as executor:
            for result in results(problem, claims, instances, seed, executor):
                done.append(result)
                if not as_json:
                    echo(_row(CLAIMS[result.id], result, show_problem=problem is None))
            has_failed = any(r.status == "refuted" and CLAIMS[r.id].recorded_true for r in done)
            cause = done[-1].stopped
            if cause and cause != "interrupted" and not has_failed:
                raise WorkersLostError(f"the search lost its workers: {cause}")
    finally:  # whatever stopped the search, what it found is printed
        if as_json and done:
            echo(json.dumps({"claims": [_encode(CLAIMS[r.id], r) for r in done]}))
    if has_failed:
        raise click.exceptions.Exit(1)
    if done[-1].stopped == "interrupted":
        raise KeyboardInterrupt


def _description(claim: Claim) -> str:
    lines = [f"{claim.id} ({claim.where})", f"  {claim.statement}"]
    if claim.hypotheses:
        lines.append(f"  Needs: {'; '.join(claim.hypotheses)}.")
    if not claim.recorded_true:
        see = f" See {claim.corrected_by}." if claim.corrected_by else ""
        lines.append(f"  Recorded as false.{see}")
    return "\n".join(lines)


def _row(claim: Claim, result: Result, show_problem: bool) -> str:
    verdict = {
        "proved": "proved",
        "unrefuted": f"unrefuted on {counted(result.instances, 'problem')}",
        "refuted": "REFUTED, against the record" if claim.recorded_true else "refuted, as recorded",
        "not-applicable": f"does not apply: {result.reason}",
    }[result.status]
    if result.stopped:
        verdict += " (stopped early)"
    lines = [f"{claim.id:<42}{claim.where:<9}{verdict}"]
    if result.counterexample:
        if show_problem:
            lines.append(f"    {result.counterexample!r}")
        lines.append(f"    {result.reason}")
    return "\n".join(map(printable, lines))


def _encode(claim: Claim, result: Result) -> Any:
    return {
        "id": result.id,
        "status": result.status,
        "instances": result.instances,
        "counterexample": result.counterexample and encode_problem(result.counterexample),
        "reason": result.reason,
        "recorded_true": claim.recorded_true,
        "stopped": result.stopped,
    }
