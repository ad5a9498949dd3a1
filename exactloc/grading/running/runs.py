"""What running a solver once may come to, however it is run."""

import os
import signal
import subprocess
from collections.abc import Callable
from contextlib import suppress
from typing import IO, NamedTuple, Protocol


class Failure(NamedTuple):
    kind: str
    """One of "wrong", "crash", "hang" and "garbage"."""
    details: str


class Output(NamedTuple):
    text: bytes
    seconds: float


class Runner(Protocol):
    @property
    def shell_command(self) -> str:
        """It reads a problem on standard input, and prints an answer."""

    def run(
        self, problem: str, timeout: float, is_unwanted: Callable[[], bool]
    ) -> Output | Failure:
        """On a problem's JSON."""


def failure_to_wait(
    seconds: float, timeout: float, is_unwanted: Callable[[], bool]
) -> Failure | None:
    """For a run that has lasted so long, if it is not to go on."""
    if is_unwanted():
        return Failure("hang", "It was stopped before it had finished.")
    if seconds > timeout:
        return Failure("hang", f"It was still running after {timeout:g} s.")
    return None


def last_words(file: IO[bytes]) -> str:
    file.seek(max(0, length_of(file) - 1000))
    return file.read().decode(errors="replace").strip()


def length_of(file: IO[bytes]) -> int:
    return os.fstat(file.fileno()).st_size


def kill(process: subprocess.Popen[bytes]) -> None:
    """End the solver and, where there are process groups, whatever it started."""
    with suppress(OSError):
        if hasattr(os, "killpg"):
            os.killpg(process.pid, signal.SIGKILL)
        else:
            process.kill()
    process.wait()
