"""Sizes and operation counts, against explicit bounds of the orders that the paper states."""

import dis
import sys
from collections import Counter
from collections.abc import Callable, Iterator
from functools import cache
from types import CodeType, FrameType
from typing import Any

from exactloc.cells.subdivision import Subdivision
from exactloc.claims.instance import Instance

_OPERATIONS = {"BINARY_OP", "COMPARE_OP", "UNARY_NEGATIVE"}


def operations(work: Callable[[], object]) -> int:
    """How many arithmetic operations and comparisons exactloc's code does to run `work`.

    Each line that runs is charged for every one that is written on it, on rationals or on
    indices. The comparisons inside Python's own `sorted`, `min` and `max` are not seen.
    """
    total = 0

    def on_call(frame: FrameType, _event: str, _argument: object) -> Any:
        if not frame.f_globals.get("__name__", "").startswith("exactloc."):
            return None
        costs = _costs(frame.f_code)

        def on_line(frame: FrameType, event: str, _argument: object) -> Any:
            nonlocal total
            if event == "line":
                total += costs[frame.f_lineno]
            return on_line

        return on_line

    previous = sys.gettrace()
    sys.settrace(on_call)
    try:
        work()
    finally:
        sys.settrace(previous)
    return total


@cache
def _costs(code: CodeType) -> Counter[int | None]:
    return Counter(
        instruction.positions.lineno
        for instruction in dis.get_instructions(code)
        if instruction.opname in _OPERATIONS and instruction.positions
    )


def dimensions(instance: Instance) -> tuple[int, int]:
    """The paper's |I|, counting each place once, and |∂Ω|."""
    return len(instance.problem.inhabitants.places), sum(map(len, instance.problem.region.rings))


def edge_bound(instance: Instance) -> int:
    """The most edges that ∂V ∪ ∂Ω can have, which is O(n⁴ + n²·w).

    Each of the m bisectors is cut by the others and by the w sides, and each side by them.
    """
    n, w = dimensions(instance)
    m = n * (n - 1) // 2
    return m * (m + w) + w * (m + 1)


def within_size(graph: Subdivision, bound: int) -> Iterator[str]:
    if max(len(graph.vertices), len(graph.edges), len(graph.cells)) > bound:
        yield f"{graph} is past the bound of {bound}"


def within_operations(work: Callable[[], object], bound: int) -> Iterator[str]:
    count = operations(work)
    if count > bound:
        yield f"exactloc takes {count:,} operations, past the bound of {bound:,}"
