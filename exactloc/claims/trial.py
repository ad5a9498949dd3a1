"""Search generated problems for a counterexample to one claim, on any executor.

The search is cut into batches that depend only on the seed, the claim and the batch's number,
and their results are taken in that order. So the outcome does not depend on the workers.
"""

import hashlib
import itertools
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import CancelledError, Executor, Future
from dataclasses import dataclass, replace
from typing import NamedTuple

from exactloc.api.documents import to_json
from exactloc.claims.catalogue import CLAIMS, recorded_counterexample
from exactloc.claims.claim import Claim
from exactloc.generators.problems import random_problem
from exactloc.generators.shrink import shrink
from exactloc.model.problem import Problem
from exactloc.progress import track

_BATCH = 10
_TRIES_FOR_A_BATCH = 1_000
_BATCHES_IN_FLIGHT = 256
_FRUITLESS_BATCHES = 5
"""The search ends early once so many batches in a row have found nothing new to check."""


@dataclass(frozen=True)
class Result:
    """What became of a claim. `instances` counts distinct problems that met its hypotheses."""

    id: str
    status: str
    """"proved" (symbolically), "unrefuted", "refuted" or "not-applicable"."""
    instances: int = 0
    counterexample: Problem | None = None
    reason: str = ""
    """How the counterexample refutes the claim, or why the claim does not apply."""
    stopped: str | None = None
    """Why the search was cut short, if it was: "interrupted", or the executor's error."""


class _Batch(NamedTuple):
    digests: list[bytes]
    """Of the problems on which the claim held."""
    suspect: Problem | None = None
    """A problem on which it failed, or on which its check raised."""


class _ExecutorError(Exception):
    """A worker or the whole pool was lost."""


def trial(claim: Claim, instances: int, seed: int, executor: Executor | None) -> Result:
    """Search until so many problems have been checked, or one fails; then shrink that one."""
    result = Result(claim.id, "not-applicable", reason="no generated problem met its hypotheses")
    pending: deque[Future[_Batch]] = deque()
    try:
        for so_far in _search(claim, instances, seed, executor, pending):
            result = so_far
        return with_proof(claim, result)
    except (KeyboardInterrupt, _ExecutorError) as error:
        return replace(_salvaged(claim, result, pending), stopped=str(error) or "interrupted")
    finally:
        for future in pending:
            future.cancel()


def _search(
    claim: Claim,
    instances: int,
    seed: int,
    executor: Executor | None,
    pending: deque[Future[_Batch]],
) -> Iterator[Result]:
    """The result as it stands after each step, so that an interruption loses nothing."""
    known = recorded_counterexample(claim)
    if known and claim.check(known).holds is False:
        yield _refuted(claim, known, 1)
        return
    seen: set[bytes] = set()
    fruitless = 0
    needed = (instances + _BATCH - 1) // _BATCH
    batches = _batches(claim, seed, needed, executor, pending)
    for batch in track(batches, claim.id, needed, whole=True):
        new = [digest for digest in batch.digests if digest not in seen]
        seen.update(new[: instances - len(seen)])
        if batch.suspect:
            yield _refuted(claim, batch.suspect, len(seen) + 1)
            for smaller in shrink(batch.suspect, lambda p: _still_refutes(claim, p)):
                yield _refuted(claim, smaller, len(seen) + 1)
            return
        if seen:
            yield Result(claim.id, "unrefuted", len(seen))
        fruitless = 0 if new else fruitless + 1
        if len(seen) == instances or fruitless == _FRUITLESS_BATCHES:
            return


def _salvaged(claim: Claim, result: Result, pending: Iterable[Future[_Batch]]) -> Result:
    """The result of a search that was cut short. A later batch may have got there first."""
    if result.counterexample:
        return result
    for future in pending:
        is_ready = future.done() and not future.cancelled() and not future.exception()
        suspect = future.result().suspect if is_ready else None
        if suspect:
            return _refuted(claim, suspect, result.instances + 1)
    return Result(claim.id, "unrefuted", result.instances)


def with_proof(claim: Claim, result: Result) -> Result:
    """An unrefuted claim is proved only if it has a symbolic proof, which is run again now."""
    is_proved = result.status == "unrefuted" and claim.proof and claim.proof()
    return replace(result, status="proved") if is_proved else result


def _refuted(claim: Claim, problem: Problem, instances: int) -> Result:
    """If the check raised in a worker, it raises again here, where the user can see it."""
    try:
        outcome = claim.check(problem)
    except Exception as error:
        error.add_note(f"While checking {claim.id} on {to_json(problem)}")
        raise
    if outcome.holds is not False:
        raise RuntimeError(f"the check of {claim.id} is not repeatable on {to_json(problem)}")
    return Result(claim.id, "refuted", instances, problem, outcome.reason)


def _still_refutes(claim: Claim, problem: Problem) -> bool:
    try:
        return claim.kind.admits(problem) and claim.check(problem).holds is False
    except Exception:  # a smaller problem that the check cannot handle is no counterexample
        return False


def _batches(
    claim: Claim, seed: int, needed: int, executor: Executor | None, pending: deque[Future[_Batch]]
) -> Iterator[_Batch]:
    portable = claim.id if CLAIMS.get(claim.id) is claim else claim
    if executor is None:
        yield from (_run_batch(portable, seed, number) for number in itertools.count())
        return
    for number in itertools.count():
        try:
            spare = max(needed - number, needed // 50, 1)  # repeats make a few more necessary
            while len(pending) < min(spare, _BATCHES_IN_FLIGHT):
                pending.append(executor.submit(_run_batch, portable, seed, number + len(pending)))
            batch = pending[0].result()
        except (Exception, CancelledError) as error:
            raise _ExecutorError(f"{type(error).__name__}: {error}") from error
        yield batch
        pending.popleft()


def _run_batch(portable: Claim | str, seed: int, number: int) -> _Batch:
    claim = CLAIMS[portable] if isinstance(portable, str) else portable
    digests: list[bytes] = []
    for index in range(_TRIES_FOR_A_BATCH):
        problem = random_problem(f"{claim.id}/{seed}/{number}/{index}", claim.kind)
        try:
            holds = claim.check(problem).holds
        except MemoryError:
            raise
        except Exception:
            holds = False
        if holds is False:
            return _Batch(digests, problem)
        if holds is None:
            continue
        digest = hashlib.sha256(to_json(problem).encode()).digest()
        if digest not in digests:
            digests.append(digest)
        if len(digests) == _BATCH:
            break
    return _Batch(digests)
