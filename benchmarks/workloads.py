"""exactloc's side of each benchmark. As in `peers`, a function returns the work to be timed."""

import random
import statistics
import time
from itertools import product
from pathlib import Path
from typing import Any

from gmpy2 import mpq
from peers import SIDE, Sites, Work

import exactloc

SQUARE = [(0, 0), (SIDE, 0), (SIDE, SIDE), (0, SIDE)]


def sites_of(shape: str, n: int) -> Any:
    """Sites within the square: "uniform", "grid", "cocircular" or "collinear"."""
    r = random.Random(1)
    if shape == "grid":
        side = round(n**0.5)
        return [
            (mpq(i * SIDE, side - 1), mpq(j * SIDE, side - 1))
            for i, j in product(range(side), repeat=2)
        ]
    if shape == "cocircular":
        slopes = [mpq(4 * k, n) - 1 for k in range(n // 2)]
        unit = [
            (s * (1 - t * t) / (1 + t * t), s * 2 * t / (1 + t * t))
            for t in slopes
            for s in (1, -1)
        ]
        return [((1 + x) * SIDE / 2, (1 + y) * SIDE / 2) for x, y in unit]
    if shape == "collinear":
        return [(3 * t, 2 * t) for t in r.sample(range(SIDE // 3), n)]
    return [(r.randrange(SIDE), r.randrange(SIDE)) for _ in range(n)]


def solving(criteria: list[str], method: str = "auto", distance: str = "squared") -> Work:
    """Build the problem and solve it. The value is the first optimum, or "limit"."""

    def work(sites: Sites) -> Any:
        try:
            answer = exactloc.solve(
                exactloc.Problem(sites, criteria, SQUARE, distance=distance), method=method
            )
        except exactloc.LimitError:
            return "limit"
        return float(answer.optima[0].value)

    return work


def solving_belgium(criteria: list[str]) -> Work:
    """Only the solve is timed. The value is the number of pieces in the front."""
    problem = real_problem("belgium", criteria)
    return lambda _: len(exactloc.solve(problem).front or ())


def subdividing() -> Work:
    def work(sites: Sites) -> Any:
        graph = exactloc.subdivide(exactloc.Problem(sites, "center", SQUARE))
        return [len(graph.vertices), len(graph.edges), len(graph.cells)]

    return work


def none_beat_the_front(sites: Sites, values: list[list[float]]) -> bool:
    """Whether approximate (center, anticenter) values all lie on or above the exact front."""
    front = exactloc.solve(exactloc.Problem(sites, ["center", "anticenter"], SQUARE)).front
    assert front is not None
    best = [(front.best(f * (1 + 1e-9)), g) for f, g in values]
    return all(point and float(point.g) <= g * (1 - 1e-6) for point, g in best)


def oracle_milliseconds() -> tuple[float, float]:
    """The median query on Ibaraki: at random feasible points, and at the Pareto pieces' ends."""
    problem = exactloc.example("ibaraki")
    r = random.Random(1)
    oracle = exactloc.Oracle(problem)
    pareto = exactloc.solve(problem).pareto
    assert pareto is not None
    left, bottom, right, top = map(int, problem.region.bounds)
    scattered = [(r.randint(left, right), r.randint(bottom, top)) for _ in range(400)]
    medians = []
    for points in (
        [point for point in scattered if point in problem.region],
        [end for segment in pareto.segments for end in segment[:2]],
    ):
        times = []
        for point in points:
            start = time.perf_counter()
            oracle.check(point)
            times.append(1000 * (time.perf_counter() - start))
        medians.append(statistics.median(times))
    return medians[0], medians[1]


def real_problem(place: str, criteria: list[str]) -> exactloc.Problem:
    """The example, or a country of the tests' data with its populations."""
    if place == "ibaraki":
        return exactloc.example(place, criteria)
    folder = Path(__file__).parents[1] / "tests" / "data" / "regions"
    sites, region = folder / f"{place}_towns.csv", folder / f"{place}.geojson"
    return exactloc.problem_from_data(sites, criteria, region, population="population")
