"""Run someone else's solver as a shell command, and say how it went wrong, if it did."""

import json
import os
import re
import signal
import subprocess
import tempfile
import time
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext, suppress
from dataclasses import dataclass, field
from decimal import Decimal
from typing import IO, NamedTuple

from gmpy2 import mpq

from exactloc.api.solve import solve
from exactloc.deadline import time_limit
from exactloc.errors import InputError, quoted
from exactloc.files import MAX_FILE_BYTES, decode
from exactloc.grading.comparison import compare
from exactloc.grading.report import float_advice
from exactloc.grading.submission import read_submission
from exactloc.json_format.problems import encode_problem
from exactloc.model.problem import Problem

_NOT_RUNNABLE = (126, 127)
"""The shell's statuses for a command that cannot be executed or found."""


class Failure(NamedTuple):
    kind: str
    """One of "wrong", "crash", "hang" and "garbage"."""
    details: str


def doubles_json(problem: Problem) -> str:
    """The problem with every coordinate and weight as a JSON number, in full.

    The numbers must be doubles. Any JSON library then reads just the value that exactloc does.
    """
    text = json.dumps(encode_problem(problem, lambda value: f"<{Decimal(float(value)):f}>"))
    return re.sub(r'"<([-0-9.]+)>"', r"\1", text) + "\n"


def _unsupervised() -> AbstractContextManager[Callable[[], bool]]:
    return nullcontext(lambda: False)


@dataclass
class ExternalSolver:
    """A command that reads a problem on standard input and prints an answer."""

    command: str
    timeout: float
    tolerance: mpq | None
    any_optimum: bool
    each: bool
    slowest: float = 0.0
    """The most seconds that a run has taken to end by itself."""
    graded: set[str] = field(default_factory=set)
    """The parts of answers that have been graded so far."""
    ungraded: set[str] = field(default_factory=set)
    supervision: Callable[[], AbstractContextManager[Callable[[], bool]]] = _unsupervised
    """It surrounds each run, and gives a test of whether the run is no longer wanted."""

    def learn_from(self, copy: "ExternalSolver") -> None:
        """Count the runs of a copy as this one's own."""
        self.slowest = max(self.slowest, copy.slowest)
        self.graded |= copy.graded
        self.ungraded |= copy.ungraded

    def failure_on(self, problem: Problem, timeout: float | None = None) -> Failure | None:
        output = self._run(doubles_json(problem), timeout or self.timeout)
        if isinstance(output, Failure):
            return output
        try:
            with time_limit(self.timeout):
                submission = read_submission(decode(output), problem)
        except InputError as error:
            shown = quoted(output[:1000].decode(errors="replace"))
            return Failure("garbage", f"Its output, {shown}, is not an answer: {error}")
        grade = compare(
            solve(problem, each=self.each), submission, self.tolerance, self.any_optimum
        )
        for finding in grade.findings:
            part, _, _ = finding.subject.partition("[")
            if finding.is_graded:
                self.graded.add(part)
            else:
                self.ungraded.add(part)
        if grade.passed:
            return None
        lines = [str(finding) for finding in grade.findings if not finding.ok]
        if submission.has_decimals and self.tolerance is None:
            lines.append(float_advice())
        return Failure("wrong", "\n".join(lines))

    def _run(self, problem: str, timeout: float) -> bytes | Failure:
        """Files stand in for pipes, so a solver that never reads, or floods, blocks nothing."""
        with (
            tempfile.TemporaryFile() as stdin,
            tempfile.TemporaryFile() as stdout,
            tempfile.TemporaryFile() as stderr,
            self.supervision() as is_unwanted,
        ):
            stdin.write(problem.encode())
            stdin.seek(0)
            process = subprocess.Popen(
                self.command,
                shell=True,
                stdin=stdin,
                stdout=stdout,
                stderr=stderr,
                start_new_session=True,
            )
            try:
                if failure := self._wait(process, [stdout, stderr], timeout, is_unwanted):
                    return failure
            finally:
                _kill(process)
            if process.returncode == 0:
                stdout.seek(0)
                return stdout.read()
            stderr.seek(max(0, _length(stderr) - 1000))
            complaint = stderr.read().decode(errors="replace").strip()
        if process.returncode in _NOT_RUNNABLE:
            raise InputError(f"the solver cannot be run: {complaint}")
        return Failure("crash", f"It ended with status {process.returncode}.\n{complaint}".strip())

    def _wait(
        self,
        process: subprocess.Popen[bytes],
        outputs: list[IO[bytes]],
        timeout: float,
        is_unwanted: Callable[[], bool],
    ) -> Failure | None:
        started = time.monotonic()
        while True:
            with suppress(subprocess.TimeoutExpired):
                process.wait(0.01)
            if sum(map(_length, outputs)) > MAX_FILE_BYTES:
                return Failure("garbage", f"It printed more than {MAX_FILE_BYTES // 10**6} MB.")
            if process.returncode is not None:
                self.slowest = max(self.slowest, time.monotonic() - started)
                return None
            if is_unwanted():
                return Failure("hang", "It was stopped before it had finished.")
            if time.monotonic() > started + timeout:
                return Failure("hang", f"It was still running after {timeout:g} s.")


def _length(file: IO[bytes]) -> int:
    return os.fstat(file.fileno()).st_size


def _kill(process: subprocess.Popen[bytes]) -> None:
    """End the solver and, where there are process groups, whatever it started."""
    with suppress(OSError):
        if hasattr(os, "killpg"):
            os.killpg(process.pid, signal.SIGKILL)
        else:
            process.kill()
    process.wait()
