"""Enclosures, at the default aims."""

import math
import statistics
from collections.abc import Iterator
from itertools import combinations
from typing import Any

import euclidean_peers
from hard_cases import TABLE_1
from measuring import VERSUS, header, measure, versus
from peers import Sites, Work
from workloads import SQUARE, real_problem

import exactloc


def enclosing(criterion: str) -> Work:
    """The value is the upper bound, or None if an aim was missed."""

    def work(sites: Sites) -> float | None:
        problem = exactloc.Problem(sites, criterion, SQUARE, distance="euclidean")
        (optimum,) = exactloc.enclose(problem).optima
        return float(optimum.upper) if optimum.reached and optimum.upper is not None else None

    return work


def enclosing_real(place: str, criteria: list[str], distance: str) -> Work:
    """Only `enclose` is timed. The value is the enclosure."""
    problem = real_problem(place, criteria).replace(distance=distance)
    return lambda _: exactloc.enclose(problem)


def _kilobytes(enclosure: Any) -> int:
    return len(exactloc.to_json(enclosure)) // 1000


def enclosed_peers_table() -> Iterator[str]:
    yield VERSUS
    for criterion, n, name, recipe in [
        ("weber", 100_000, "cvxpy + Clarabel", (euclidean_peers.cvxpy_k_centrum, None)),
        ("weber", 100_000, "pointpats", (euclidean_peers.pointpats_median,)),
        ("center", 10_000, "cvxpy + Clarabel", (euclidean_peers.cvxpy_k_centrum, 1)),
        ("k-centrum:25%", 10_000, "cvxpy + Clarabel", (euclidean_peers.cvxpy_k_centrum, 2500)),
        ("partial-center:50%", 100, "SCIP", (euclidean_peers.scip_partial_center, 50)),
    ]:
        theirs, ours = measure(recipe, n), measure((enclosing, criterion), n)
        agree = math.isclose(theirs.value, ours.value, rel_tol=1e-3)
        yield versus(f"`{criterion}`", n, name, theirs, ours, agree)


def enclosed_scale_table() -> Iterator[str]:
    yield header("Criterion, at 10,000 sites", "Time, peak memory")
    for name in TABLE_1:
        criterion = name.replace("10%", "50%" if name.startswith("partial") else "25%")
        result = measure((enclosing, criterion), 10_000)
        missed = " (an aim was missed)" if result.value is None else ""
        yield f"| `{criterion}` | {result}{missed} |"


def enclosed_pairs_table() -> Iterator[str]:
    yield header(
        "Belgium's 105 pairs", "Median", "Slowest", "Most memory", "Largest file", "Aims missed"
    )
    for distance in ("euclidean", "squared"):
        rows = []
        for pair in combinations(TABLE_1, 2):
            seconds, megabytes, own = measure((enclosing_real, "belgium", list(pair), distance), 1)
            rows.append((seconds, " ".join(pair), megabytes, _kilobytes(own), own.reached))
        times, _, memories, sizes, reached = zip(*rows, strict=True)
        slowest, pair_name, *_ = max(rows)
        yield (
            f"| {distance} | {statistics.median(times):.2g} s | {slowest:.2g} s, `{pair_name}` | "
            f"{max(memories)} MB | {max(sizes)} kB | {reached.count(False)} |"
        )


def enclosed_many_table() -> Iterator[str]:
    six = "weber center anticenter mean-difference anti-weber range"
    yield header("Euclidean", "Time, peak memory", "Boxes", "Points", "File")
    for place, criteria in [("belgium", "weber center anticenter"), ("ibaraki", six)]:
        result = measure((enclosing_real, place, criteria.split(), "euclidean"), 1)
        pareto = result.value.pareto
        missed = "" if result.value.reached else " (an aim was missed)"
        yield (
            f"| {place.capitalize()}, `{criteria}` | {result}{missed} | {len(pareto.boxes):,} | "
            f"{len(pareto.points):,} | {_kilobytes(result.value)} kB |"
        )
