"""Everything that the page's script is told about an answer, as JSON values."""

from collections.abc import Sequence
from typing import Any

from exactloc.cells.subdivision import Bisector, Ray, Subdivision, Tangency, subdivide
from exactloc.errors import printable
from exactloc.geometry.approximate.shapes import Shapes
from exactloc.geometry.kernel.primitives import Box
from exactloc.geometry.sets.pointset import PointSet, parts_of
from exactloc.model.problem import Problem
from exactloc.model.solution import Solution
from exactloc.present.maps.framing import main_view
from exactloc.present.measuring.nearby import groups_in_use
from exactloc.present.page.measures import Measure, described_group
from exactloc.present.page.plane import Plane
from exactloc.present.page.samples import Sampler
from exactloc.present.text.candidates import Mark
from exactloc.present.text.distances import distance_lines
from exactloc.present.text.readings import requirement_texts


def contents(answer: Solution, graph: Subdivision | None, marks: Sequence[Mark]) -> dict[str, Any]:
    """`graph` has L too, and is None if it is too dense to show."""
    problem = answer.problem
    plane = Plane(problem.region.bounds)
    measures = [Measure(objective, problem, plane) for objective in problem.objectives]
    sampler = Sampler(problem, plane, measures)
    optima = [plane.shapes(_shapes(optimum.locations, plane)) for optimum in answer.optima]
    best, weak = _best_and_weak(answer, optima, plane)
    tips = (point for optimum in answer.optima for point in optimum.locations.points)
    ground = problem.ground or problem.region.rings
    return {
        "plane": plane.described(),
        "metres": problem.metres and float(problem.metres),
        "globe": problem.projection and plane.globe(problem.projection, problem.region.bounds),
        "notes": _notes(problem),
        "views": {
            "home": plane.box(main_view(answer)),
            "all": plane.box(Box.around(vertex for ring in ground for vertex in ring)),
        },
        "region": plane.rings(problem.region.rings),
        "ground": plane.rings(problem.ground),
        "names": problem.names and list(map(printable, problem.names)),
        "groups": [
            described_group(name, group, plane) for name, group in groups_in_use(problem).items()
        ],
        "criteria": _criteria(answer, measures, sampler, optima),
        "requirements": _requirements(problem, plane),
        "isPareto": answer.pareto is not None,
        "set": sampler.sampled(best),
        "tips": [plane(tip) for tip in tips if answer.pareto is None or tip in answer.pareto],
        "weak": weak,
        "front": answer.front and sampler.front(answer.front),
        "graph": graph and _graph(graph, subdivide(problem), plane),
        "pins": [{"name": printable(name), "at": plane(at)} for name, at, _ in marks],
    }


def _shapes(locations: PointSet, plane: Plane) -> Shapes:
    return Shapes(parts_of(locations), grain=plane.unit / 10**5)


def _best_and_weak(
    answer: Solution, optima: Sequence[dict[str, Any]], plane: Plane
) -> tuple[dict[str, Any], dict[str, Any] | None]:
    """The Pareto set, or else all the optima; and the weak Pareto set, if it would show."""
    if answer.pareto is None:
        return {key: [shape for own in optima for shape in own[key]] for key in optima[0]}, None
    strict = _shapes(answer.pareto, plane)
    if answer.weak_pareto:
        weak = _shapes(answer.weak_pareto, plane)
        if weak.shows_beyond(strict, plane):
            return plane.shapes(strict), plane.shapes(weak)
    return plane.shapes(strict), None


def _notes(problem: Problem) -> list[str]:
    on_the_distance = " ".join(map(str.strip, distance_lines(problem)))
    return [on_the_distance, *map(printable, problem.cautions)]


def _criteria(
    answer: Solution,
    measures: Sequence[Measure],
    sampler: Sampler,
    optima: Sequence[dict[str, Any]],
) -> list[dict[str, Any]]:
    groups = list(groups_in_use(answer.problem).values())
    ranges = sampler.range_over(answer.problem.region.polygons)
    rows = zip(measures, answer.optima, ranges, optima, strict=True)
    return [
        measure.described(groups)
        | {"best": measure(optimum.value), "range": span, "optimum": drawn}
        for measure, optimum, span, drawn in rows
    ]


def _requirements(problem: Problem, plane: Plane) -> list[dict[str, Any]]:
    groups = list(groups_in_use(problem).values())
    described = []
    texts = requirement_texts(problem)
    for (objective, bound), text in zip(problem.constraints, texts, strict=True):
        measure = Measure(objective, problem, plane)
        described.append(measure.described(groups) | {"bound": measure(bound), "text": text})
    return described


def _graph(with_l: Subdivision, graph: Subdivision, plane: Plane) -> dict[str, Any]:
    def edges(*kinds: type) -> list[list[list[float]]]:
        chosen = (e for e in with_l.edges if any(isinstance(label, kinds) for label in e.labels))
        return plane.rings((with_l.vertices[e.tail], with_l.vertices[e.head]) for e in chosen)

    cells = []
    for cell in graph.cells:
        centroids = (form.centroid() for form in cell.forms)
        placed = [None if centroid is None else plane(centroid) for centroid in centroids]
        cells.append({"rings": plane.rings(cell.rings), "centroids": placed})
    return {"cuts": edges(Bisector, Ray), "tangencies": edges(Tangency), "cells": cells}
