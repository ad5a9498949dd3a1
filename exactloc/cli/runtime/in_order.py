"""Tasks on workers, whose results, warnings and errors arrive just as if they were done here."""

from __future__ import annotations

import traceback
import warnings
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from exactloc.cli.runtime.workers import WorkersLostError
from exactloc.errors import InputError, announce, notices_to, speaking_in_flags

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future

T = TypeVar("T")
R = TypeVar("R")

_IN_FLIGHT = 256


@dataclass
class _TaskReport(Generic[R]):
    result: R = field(init=False)
    error: Exception | None = None
    warned: list[str | tuple[str, type[Warning], str, int]] = field(default_factory=list)
    """Notices, and the libraries' warnings with their origins."""


_current: ContextVar[_TaskReport[Any] | None] = ContextVar("current", default=None)


def in_order(work: Callable[[T], R], tasks: Iterable[T], executor: Executor | None) -> Iterator[R]:
    """`map(work, tasks)`. Nothing is heard of the tasks after the last result that is taken."""
    if executor is None:
        yield from map(work, tasks)
        return
    from concurrent.futures import CancelledError

    waiting = iter(tasks)
    shown = dict[Any, Any]()
    pending: deque[Future[_TaskReport[R]]] = deque()
    while True:
        try:
            for task in islice(waiting, _IN_FLIGHT - len(pending)):
                pending.append(executor.submit(_attempt, work, task))
            if not pending:
                return
            report = pending.popleft().result()
        except MemoryError:
            raise
        except (Exception, CancelledError) as error:
            cause = f"{type(error).__name__}: {error}"
            raise WorkersLostError(f"the job lost its workers: {cause}") from error
        for warning in report.warned:
            if isinstance(warning, str):
                announce(warning)
            else:
                warnings.warn_explicit(*warning, registry=shown)
        if report.error:
            raise report.error
        yield report.result


def _attempt(work: Callable[[T], R], task: T) -> _TaskReport[R]:
    _listen_for_warnings()
    report = _TaskReport[R]()
    token = _current.set(report)
    try:
        with speaking_in_flags(), notices_to(report.warned.append):
            report.result = work(task)
    except Exception as error:
        traceback.clear_frames(error.__traceback__)  # which frees what the work held
        if not isinstance(error, InputError):
            with suppress(MemoryError):  # a pickle has no traceback
                error.add_note(f"In a worker:\n{traceback.format_exc()}")
        report.error = error
    finally:
        _current.reset(token)
    return report


def _listen_for_warnings() -> None:
    """`catch_warnings` would mix up the tasks that a Dask worker runs in threads."""
    if getattr(warnings.showwarning, "func", None) is not _keep_or_show:
        warnings.showwarning = partial(_keep_or_show, warnings.showwarning)


def _keep_or_show(show: Callable[..., None], message: Warning | str, *origin: Any) -> None:
    if report := _current.get():
        category, file, line, *_ = origin
        report.warned.append((str(message), category, file, line))
    else:
        show(message, *origin)
