"""Existing facilities, and lines as sites."""

import math
import random
from collections.abc import Iterator
from typing import Any

import shapely
from measuring import header, measure
from peers import Work
from workloads import real_problem

import exactloc

TOLERANCE = 1e-9
"""Of the pole's distance: nine digits, as exactloc aims at by default."""


def with_stations() -> Work:
    """They are in Belgium's ten largest towns."""
    problem = real_problem("belgium", ["weber", "center"])
    towns = sorted(zip(problem.populations, problem.sites, strict=True), reverse=True)
    stations = [site for _, site in towns[:10]]
    return lambda _: exactloc.enclose(problem.replace(distance="euclidean", existing=stations))


def _wandering_lines(bounds: Any) -> list[list[tuple[int, int]]]:
    """250 of them, each with 200 vertices that are 150 m apart."""
    r, (left, bottom, right, top) = random.Random(2), map(float, bounds)
    lines = []
    for _ in range(250):
        x, y, heading = r.uniform(left, right), r.uniform(bottom, top), r.uniform(0, math.tau)
        lines.append([])
        for _ in range(200):
            heading += r.gauss(0, 0.3)
            x, y = x + 150 * math.cos(heading), y + 150 * math.sin(heading)
            lines[-1].append((round(x), round(y)))
    return lines


def with_lines(criterion: str) -> Work:
    region = real_problem("belgium", ["weber"]).region
    lines = [{"type": "LineString", "coordinates": own} for own in _wandering_lines(region.bounds)]
    return lambda _: exactloc.enclose(
        exactloc.Problem(lines, criterion, region, distance="euclidean")
    )


def pole(place: str) -> Work:
    region = real_problem(place, ["weber"]).region
    rings = [[*ring, ring[0]] for ring in region.rings]
    outline = {"type": "MultiLineString", "coordinates": rings}

    def work(_: object) -> float:
        problem = exactloc.Problem([outline], "anticenter", region, distance="euclidean")
        return -float(exactloc.enclose(problem).optima[0].upper)

    return work


def inscribed_circle(place: str, tolerance: float) -> Work:
    shape = shapely.geometry.shape(real_problem(place, ["weber"]).region)
    return lambda _: shapely.maximum_inscribed_circle(shape, tolerance).length


def surroundings_table() -> Iterator[str]:
    yield header("In Belgium", "Time, peak memory")
    for title, recipe in [
        ("Ten existing stations, `weber center`", (with_stations,)),
        ("Lines of 50,000 vertices, `anticenter`", (with_lines, "anticenter")),
        ("The same, `weber`", (with_lines, "weber")),
    ]:
        result = measure(recipe, 1)
        yield f"| {title} | {result}{'' if result.value.reached else ' (an aim was missed)'} |"
    yield ""
    yield header("Pole of inaccessibility", "exactloc's, in m", "Time", "GEOS's, in m", "Time")
    for place in ("ibaraki", "belgium", "fiji", "south_africa"):
        ours = measure((pole, place), 1)
        theirs = measure((inscribed_circle, place, ours.value * TOLERANCE), 1)
        cells = (f"{own.value:,.4f} | {own.seconds:.2g} s" for own in (ours, theirs))
        yield f"| {place.replace('_', ' ').title()} | {' | '.join(cells)} |"
