"""How a command ends, whatever ends it: with one line that names the cause, and a status."""

import io
import os
import signal
import sys
import threading
import traceback
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any, NoReturn

import click

from exactloc.cli.runtime.printing import echo
from exactloc.cli.runtime.stopping import fatal_signals
from exactloc.errors import InputError, is_out_of_memory, notices_to, printable, speaking_in_flags
from exactloc.memory import watching_the_limit
from exactloc.progress import showing_progress

REFUSED, BUG, SIGNALLED = 2, 70, 128

_ENDINGS = {"SIGINT": "Interrupted.", "SIGTERM": "Terminated.", "SIGHUP": "Hung up."}
_BROKEN_PIPE = 13


@contextmanager
def as_a_process() -> Iterator[None]:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a name that a terminal cannot show
            stream.reconfigure(errors="backslashreplace")
    received: list[signal.Signals] = []
    try:
        with (
            _interrupted_by_signals(received),
            watching_the_limit(),
            speaking_in_flags(),
            showing_progress(),
            notices_to(_show_note),
            _warnings_as_notes(),
        ):
            yield
    except KeyboardInterrupt:
        latest = received[-1] if received else signal.SIGINT
        _end(_ENDINGS[latest.name], SIGNALLED + latest)
    except click.ClickException as error:
        if not isinstance(error, click.exceptions.NoArgsIsHelpError):
            vars(error)["message"] = printable(error.message)
        raise
    except (click.exceptions.Exit, click.Abort):
        raise
    except BrokenPipeError:  # the reader has gone, as `head` does, and that needs no comment
        _end(None, SIGNALLED + _BROKEN_PIPE)
    except Exception as error:
        if cause := _cause(error):
            _end(f"Error: {cause}", REFUSED)
        click.echo("\n".join(map(printable, traceback.format_exc().splitlines())), err=True)
        _end("Error: this is a bug in exactloc, and says nothing about your input.", BUG)


def _cause(error: Exception) -> str | None:
    """In words, if it lies in the input or the machine."""
    if isinstance(error, InputError):
        return str(error)
    if is_out_of_memory(error):
        traceback.clear_frames(error.__traceback__)  # which frees what the work held
        return "out of memory; try a smaller problem, or allow the process more"
    if isinstance(error, OSError):
        return f"{error.filename or 'cannot read or write'}: {error.strerror or error}"
    return None


def _end(message: str | None, status: int) -> NoReturn:
    for stream, text in (
        (sys.stdout, ""),
        (sys.stderr, f"{printable(message)}\n" if message else ""),
    ):
        try:
            stream.write(text)
            stream.flush()
        except OSError:  # Python would try again as it exits, complain, and change the status
            with suppress(OSError):
                os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
    raise click.exceptions.Exit(status)


def _show_note(message: Warning | str, *_: Any, **__: Any) -> None:
    echo(f"Note: {printable(str(message))}", err=True)


@contextmanager
def _warnings_as_notes() -> Iterator[None]:
    """How warnings are shown is the whole process's affair, so only its main thread changes it."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    show = warnings.showwarning
    warnings.showwarning = _show_note
    try:
        yield
    finally:
        warnings.showwarning = show


@contextmanager
def _interrupted_by_signals(received: list[signal.Signals]) -> Iterator[None]:
    """SIGTERM and SIGHUP unwind the stack as Ctrl-C does, so the same code cleans up."""
    home = os.getpid()

    def interrupt(number: int, _frame: object) -> None:
        if os.getpid() != home:  # a worker so new that it has no handlers of its own
            signal.signal(number, signal.SIG_DFL)
            signal.raise_signal(number)
        received.append(signal.Signals(number))
        if len(received) == 1:  # a second signal must not cut the cleaning short
            raise KeyboardInterrupt

    ours = fatal_signals()
    for number in ours:
        signal.signal(number, interrupt)
    try:
        yield
    finally:
        for number in ours:
            signal.signal(number, signal.SIG_DFL)
