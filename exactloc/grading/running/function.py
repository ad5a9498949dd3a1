"""A solver that is a Python function. It lives in a worker, so a slow import is paid for once."""

import atexit
import json
import queue
import shlex
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from exactloc.errors import InputError, quoted
from exactloc.files import MAX_FILE_BYTES
from exactloc.grading.running.runs import (
    Failure,
    Output,
    failure_to_wait,
    kill,
    last_words,
    length_of,
)

_SCRIPT = Path(__file__).with_name("worker.py")
_TIME_TO_IMPORT = 300


class FunctionSolver(NamedTuple):
    file: str
    name: str

    @staticmethod
    def named(text: str) -> "FunctionSolver":
        file, _, name = text.rpartition(":")
        if not (file and name.isidentifier()):
            raise InputError(f"--function takes FILE.py:NAME, not {quoted(text)}")
        if not Path(file).is_file():
            raise InputError(f"--function: there is no file {quoted(file)}")
        return FunctionSolver(file, name)

    @property
    def arguments(self) -> list[str]:
        return [sys.executable, "-P", str(_SCRIPT), self.file, self.name]

    @property
    def shell_command(self) -> str:
        return shlex.join(self.arguments)

    def run(
        self, problem: str, timeout: float, is_unwanted: Callable[[], bool]
    ) -> Output | Failure:
        """A worker that does not reply is ended, and the next run starts another."""
        key = self, threading.get_ident()
        worker = _idle.pop(key, None) or _Worker(self)
        reply: bytes | Failure | None = None
        try:
            reply = worker.wait_until_ready(is_unwanted)
            started = time.monotonic()
            reply = reply or worker.ask(problem, timeout, is_unwanted)
        finally:
            if isinstance(reply, bytes):
                _idle[key] = worker
            else:
                worker.end()
        if isinstance(reply, Failure):
            return reply
        if reply.startswith(b'{"raised"'):
            return Failure("crash", f"It raised an exception.\n{json.loads(reply)['raised']}")
        return Output(reply, time.monotonic() - started)


class _Worker:
    """It takes a problem a line, and gives a reply a line. What the function prints goes to a
    file."""

    def __init__(self, solver: FunctionSolver) -> None:
        self._printed = tempfile.TemporaryFile("a+b")  # noqa: SIM115 - `end` closes it
        self._process = subprocess.Popen(
            [*solver.arguments, "--serve"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._printed,
            start_new_session=True,
        )
        self._is_ready = False
        self._lines = queue.SimpleQueue[bytes]()
        threading.Thread(target=self._listen, daemon=True).start()

    def wait_until_ready(self, is_unwanted: Callable[[], bool]) -> Failure | None:
        if self._is_ready:
            return None
        reply = self._reply(_TIME_TO_IMPORT, is_unwanted)
        if isinstance(reply, Failure) and not is_unwanted():
            raise InputError(
                f"the function cannot be loaded: {last_words(self._printed) or reply.details}"
            )
        self._is_ready = True
        return reply if isinstance(reply, Failure) else None

    def ask(self, problem: str, timeout: float, is_unwanted: Callable[[], bool]) -> bytes | Failure:
        assert self._process.stdin
        self._printed.truncate(0)
        with suppress(BrokenPipeError):  # it has ended, which its reply will show
            self._process.stdin.write(problem.encode())
            self._process.stdin.flush()
        return self._reply(timeout, is_unwanted)

    def end(self) -> None:
        kill(self._process)
        assert self._process.stdin
        with suppress(OSError):
            self._process.stdin.close()
        self._printed.close()

    def _listen(self) -> None:
        assert self._process.stdout
        with self._process.stdout as replies:
            while line := replies.readline(MAX_FILE_BYTES):
                self._lines.put(line)
        self._lines.put(b"")

    def _reply(self, timeout: float, is_unwanted: Callable[[], bool]) -> bytes | Failure:
        started = time.monotonic()
        while True:
            with suppress(queue.Empty):
                return self._lines.get(timeout=0.01) or self._crash()
            if length_of(self._printed) > MAX_FILE_BYTES:
                return Failure("garbage", f"It printed more than {MAX_FILE_BYTES // 10**6} MB.")
            if failure := failure_to_wait(time.monotonic() - started, timeout, is_unwanted):
                return failure

    def _crash(self) -> Failure:
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(1)
        words = f"It ended with status {self._process.returncode}.\n{last_words(self._printed)}"
        return Failure("crash", words.strip())


_idle: dict[tuple[FunctionSolver, int], _Worker] = {}
"""For each thread. A worker also ends by itself once this process has, since its input does."""


@atexit.register
def end_the_workers() -> None:
    while _idle:
        _, worker = _idle.popitem()
        worker.end()
