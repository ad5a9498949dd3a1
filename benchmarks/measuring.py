"""Time and peak memory, each in a process of its own."""

import multiprocessing
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

from peers import Work
from workloads import sites_of

Recipe = tuple[Any, ...]
"""A function that returns the work, and its arguments."""


class Measurement(NamedTuple):
    seconds: float
    megabytes: int
    value: Any

    def __str__(self) -> str:
        return f"{self.seconds:.3g} s, {self.megabytes} MB"


def _measure_here(recipe: Recipe, shape: str, n: int) -> Measurement:
    work: Work = recipe[0](*recipe[1:])
    sites = sites_of(shape, n)
    times = []
    while not times or (len(times) < 3 and times[0] < 1.5):
        start = time.perf_counter()
        value = work(sites)
        times.append(time.perf_counter() - start)
    return Measurement(min(times), _peak(Path("/proc/self/status").read_text()), value)


def _peak(status: str) -> int:
    """Megabytes. Unlike getrusage's figure, Linux's VmHWM does not include the parent's peak."""
    return int(status.partition("VmHWM:")[2].split()[0]) // 1000


def measure(recipe: Recipe, n: int, shape: str = "uniform") -> Measurement:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_measure_here, recipe, shape, n).result()


def header(*titles: str) -> str:
    return f"| {' | '.join(titles)} |\n|{' --- |' * len(titles)}"


_REPORTING = """import atexit, sys
atexit.register(lambda: print(open("/proc/self/status").read(), file=sys.stderr))
from exactloc.cli.main import main
main()"""


def whole_process(arguments: str, stdin: str) -> Measurement:
    start = time.perf_counter()
    command = [sys.executable, "-c", _REPORTING, *arguments.split()]
    done = subprocess.run(command, input=stdin, capture_output=True, text=True, check=True)
    return Measurement(time.perf_counter() - start, _peak(done.stderr), done.stdout)


VERSUS = header("Work", "Sites", "Peer", "Peer's", "exactloc's", "Peer ÷ exactloc", "Agree")


def versus(
    work: str,
    n: int,
    peer: str,
    theirs: Measurement,
    ours: Measurement,
    agree: bool | None,
) -> str:
    ratio = theirs.seconds / ours.seconds
    verdict = {True: "yes", False: "NO", None: ""}[agree]
    return f"| {work} | {n:,} | {peer} | {theirs} | {ours} | {ratio:.3g} | {verdict} |"
