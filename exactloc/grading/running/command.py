"""A solver that is a shell command, and is started afresh for each problem."""

import subprocess
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from typing import IO, NamedTuple

from exactloc.errors import InputError
from exactloc.files import MAX_FILE_BYTES
from exactloc.grading.running.runs import (
    Failure,
    Output,
    failure_to_wait,
    kill,
    last_words,
    length_of,
)

_NOT_RUNNABLE = (126, 127)
"""The shell's statuses for a command that cannot be executed or found."""


class ShellSolver(NamedTuple):
    shell_command: str

    def run(
        self, problem: str, timeout: float, is_unwanted: Callable[[], bool]
    ) -> Output | Failure:
        """Files stand in for pipes, so a solver that never reads, or floods, blocks nothing."""
        with (
            tempfile.TemporaryFile() as stdin,
            tempfile.TemporaryFile() as stdout,
            tempfile.TemporaryFile() as stderr,
        ):
            stdin.write(problem.encode())
            stdin.seek(0)
            started = time.monotonic()
            process = subprocess.Popen(
                self.shell_command,
                shell=True,
                stdin=stdin,
                stdout=stdout,
                stderr=stderr,
                start_new_session=True,
            )
            try:
                if failure := _wait(process, [stdout, stderr], timeout, is_unwanted):
                    return failure
            finally:
                kill(process)
            if process.returncode == 0:
                stdout.seek(0)
                return Output(stdout.read(), time.monotonic() - started)
            complaint = last_words(stderr)

        if process.returncode in _NOT_RUNNABLE:
            raise InputError(f"the solver cannot be run: {complaint}")
        return Failure("crash", f"It ended with status {process.returncode}.\n{complaint}".strip())


def _wait(
    process: subprocess.Popen[bytes],
    outputs: list[IO[bytes]],
    timeout: float,
    is_unwanted: Callable[[], bool],
) -> Failure | None:
    started = time.monotonic()
    while True:
        with suppress(subprocess.TimeoutExpired):
            process.wait(0.01)
        if sum(map(length_of, outputs)) > MAX_FILE_BYTES:
            return Failure("garbage", f"It printed more than {MAX_FILE_BYTES // 10**6} MB.")
        if process.returncode is not None:
            return None
        if failure := failure_to_wait(time.monotonic() - started, timeout, is_unwanted):
            return failure
