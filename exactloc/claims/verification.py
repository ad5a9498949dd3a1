"""Check the paper's claims, or a conjecture of your own."""

import dis
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor
from functools import partial
from itertools import islice
from typing import Any

from exactloc.cells.whole import whole_patch
from exactloc.claims.catalogue import CLAIMS
from exactloc.claims.claim import Claim, Hypothesis, Objections, check_on
from exactloc.claims.instance import Instance
from exactloc.claims.trial import Result, trial, with_proof
from exactloc.errors import InputError, notice, unknown
from exactloc.generators.problems import Kind, random_problem
from exactloc.model.problem import Problem
from exactloc.progress import track


def verify(
    problem: Problem | None = None,
    *,
    claims: Iterable[str] | None = None,
    instances: int | None = None,
    seed: int = 0,
    executor: Executor | None = None,
) -> list[Result]:
    """Check claims, by default all, on one problem or else on `instances` generated ones each.

    By default that is 50, or fewer for a claim that is dear to check.
    Ctrl-C or the loss of the executor ends the list early, with a result that says so.
    """
    return list(results(problem, chosen_claims(claims), instances, seed, executor))


def chosen_claims(ids: Iterable[str] | None) -> list[Claim]:
    if ids is None:
        return list(CLAIMS.values())
    names = [ids] if isinstance(ids, str) else list(ids)
    for name in names:
        if name not in CLAIMS:
            raise unknown("claim", name, CLAIMS)
    return [CLAIMS[name] for name in names]


def results(
    problem: Problem | None,
    claims: list[Claim],
    instances: int | None,
    seed: int,
    executor: Executor | None,
) -> Iterator[Result]:
    _check_count(instances)
    if problem is not None:
        whole_patch(problem)  # refuses at once if the full arrangement is too large
        instance = Instance(problem)
        yield from (_on_one(claim, instance) for claim in track(claims, "claims", whole=True))
        return
    for claim in track(claims, "claims", whole=True):
        result = trial(claim, instances or claim.instances, seed, executor)
        yield result
        if result.stopped:
            return


def refute(
    conjecture: Callable[[Problem], object],
    *,
    assuming: Callable[[Problem], object] | None = None,
    instances: int = 100,
    seed: int = 0,
    executor: Executor | None = None,
    **kind: Any,
) -> Result:
    """Look for a problem on which `conjecture` returns a false value or fails an assertion.

    Only problems that pass `assuming` count. The other keywords are those of
    `exactloc.testing.problems`. A counterexample comes back shrunk. A conjecture that seems to
    neither return nor assert anything gets an InputWarning.
    """
    _check_count(instances)
    if "criteria" in kind:
        kind["criteria"] = Kind.names_from(kind["criteria"])
    hypotheses = (Hypothesis("your assumption", partial(_assumed, assuming)),) if assuming else ()
    claim = Claim("conjecture", "", "", partial(_objections, conjecture), hypotheses, Kind(**kind))
    result = trial(claim, instances, seed, executor)
    if result.status == "unrefuted" and not result.stopped and not _can_assert(conjecture):
        tried = (random_problem(f"conjecture/{seed}/0/{i}", claim.kind) for i in range(1_000))
        assumed = islice(filter(assuming or bool, tried), min(instances, 10))
        if any(conjecture(problem) is None for problem in assumed):
            notice(
                "the conjecture returned None, which counts as holding, and it has no assertion "
                "of its own. Is a `return` missing?"
            )
    return result


def _can_assert(function: object) -> bool:
    """Whether its own code raises, as `assert` does, or calls an "assert" by name."""
    while isinstance(function, partial):
        function = function.func
    code = getattr(function, "__code__", None)
    return code is not None and (
        any(step.opname == "RAISE_VARARGS" for step in dis.get_instructions(code))
        or any("assert" in name.lower() for name in (*code.co_names, *code.co_freevars))
    )


def _check_count(instances: int | None) -> None:
    if instances is not None and instances < 1:
        raise InputError(f"instances must be at least 1, not {instances}")


def _on_one(claim: Claim, instance: Instance) -> Result:
    holds, reason = check_on(claim, instance)
    if holds is None:
        return Result(claim.id, "not-applicable", reason=reason)
    if holds:
        return with_proof(claim, Result(claim.id, "unrefuted", 1))
    return Result(claim.id, "refuted", 1, instance.problem, reason)


def _assumed(assuming: Callable[[Problem], object], instance: Instance) -> object:
    return assuming(instance.problem)


def _objections(conjecture: Callable[[Problem], object], instance: Instance) -> Objections:
    try:
        verdict = conjecture(instance.problem)
    except AssertionError as error:
        yield str(error) or "an assertion failed"
    else:
        if verdict is not None and not verdict:
            yield f"it returned {verdict!r}"
