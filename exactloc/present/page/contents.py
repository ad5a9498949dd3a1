"""Everything that the page's script is told about a scene, as JSON values."""

from collections.abc import Sequence
from typing import Any

from exactloc.cells.subdivision import Bisector, Ray, Subdivision, Tangency, subdivide
from exactloc.errors import printable
from exactloc.geometry.approximate.shapes import Shapes
from exactloc.geometry.kernel.primitives import Box, Location
from exactloc.geometry.sets.pointset import parts_of
from exactloc.model.problem import Problem
from exactloc.present.maps.deciders import deciders
from exactloc.present.maps.framing import main_view
from exactloc.present.maps.scene import (
    MAY_BE_EFFICIENT,
    MAY_BE_OPTIMAL,
    PLATEAU,
    RULED_OUT,
    SUITABLE,
    Scene,
    ShownSet,
)
from exactloc.present.maps.wording import (
    BEATEN,
    conditions,
    criterion_names,
    requirement_words,
    title_of,
)
from exactloc.present.measuring.nearby import groups_in_use
from exactloc.present.page.land_use import land_use
from exactloc.present.page.measures import Measure, described_group
from exactloc.present.page.plane import FINEST, Plane
from exactloc.present.page.samples import Sampler
from exactloc.present.text.distances import distance_lines
from exactloc.present.text.heading import data_lines


def contents(
    scene: Scene, graph: Subdivision | None, plane: Plane, title: str | None
) -> dict[str, Any]:
    """`graph` has L too, and is None if it is too dense to show."""
    problem = scene.problem
    measures = [Measure(objective, problem, plane) for objective in problem.objectives]
    sampler = Sampler(problem, plane, measures)
    optima = [plane.shapes(_shapes(optimum.where, plane)) for optimum in scene.optima]
    best, weak = _best_and_weak(scene, optima, plane)
    ground = problem.ground or problem.region.rings
    return {
        "plane": plane.described(),
        "metres": problem.metres and float(problem.metres),
        "globe": problem.projection and plane.globe(problem.projection, problem.region.bounds),
        "isExact": scene.is_exact,
        "words": _words(scene, title),
        "conditions": [*conditions(scene), *data_lines(problem.left_out, problem.cautions)],
        "notes": _notes(scene),
        "views": {
            "home": plane.box(main_view(scene)),
            "all": plane.box(Box.around(vertex for ring in ground for vertex in ring)),
        },
        "region": None if problem.is_on_the_plane else plane.rings(problem.region.rings),
        "ground": plane.rings(problem.ground),
        "suitable": [plane.rings(own) for own in (scene.suitable.boxes if scene.suitable else ())],
        "existing": list(map(plane, problem.existing)),
        "names": problem.names and list(map(printable, problem.names)),
        "groups": [
            described_group(name, group, plane) for name, group in groups_in_use(problem).items()
        ],
        "criteria": _criteria(scene, measures, sampler, optima, plane),
        "requirements": _requirements(problem, plane),
        "isPareto": scene.pareto is not None,
        "set": sampler.sampled(best),
        "tips": list(map(plane, _tips(scene))),
        "weak": weak,
        "boxes": _boxes(scene.pareto, plane),
        "front": sampler.front(scene.front) if scene.front else None,
        "graph": graph and _graph(graph, subdivide(problem), plane),
        "deciders": _deciders(scene, plane),
        **land_use(problem, plane),
    }


def _shapes(shown: ShownSet, plane: Plane) -> Shapes:
    return Shapes(parts_of(shown.locations), grain=plane.unit / 10**5)


def _boxes(shown: ShownSet | None, plane: Plane) -> dict[str, Any]:
    """Even those round an isolated point, since the page can zoom in on them."""
    if shown is None:
        return {"polygons": [], "isWide": False}
    polygons = [plane.rings(polygon, FINEST) for polygon in shown.boxes]
    return {"polygons": polygons, "isWide": bool(shown.wide_boxes)}


def _tips(scene: Scene) -> list[Location]:
    """The optimal points that the marker goes onto."""
    tips = (point for optimum in scene.optima for point in optimum.where.locations.points)
    return [tip for tip in tips if scene.pareto is None or tip in scene.pareto.locations]


def _words(scene: Scene, title: str | None) -> dict[str, str]:
    return {
        "title": title_of(scene, title),
        "best": scene.words.best,
        "beaten": BEATEN,
        "mayBeEfficient": MAY_BE_EFFICIENT,
        "mayBeOptimal": MAY_BE_OPTIMAL,
        "plateau": PLATEAU,
        "ruledOut": RULED_OUT,
        "suitable": SUITABLE,
    }


def _deciders(scene: Scene, plane: Plane) -> list[dict[str, Any]]:
    found = {
        decider.place.sites[0]: plane(decider.at)
        for objective, optimum in zip(scene.problem.objectives, scene.optima, strict=True)
        for decider in deciders(objective, optimum.where.locations.points)
    }
    return [{"site": site, "at": at} for site, at in found.items()]


def _best_and_weak(
    scene: Scene, optima: Sequence[dict[str, Any]], plane: Plane
) -> tuple[dict[str, Any], dict[str, Any] | None]:
    """The Pareto set, or else all the optima; and the weak Pareto set, if it would show."""
    if scene.pareto is None:
        return {key: [shape for own in optima for shape in own[key]] for key in optima[0]}, None
    strict = _shapes(scene.pareto, plane)
    if scene.weak_pareto:
        weak = _shapes(scene.weak_pareto, plane)
        if weak.shows_beyond(strict, plane):
            return plane.shapes(strict), plane.shapes(weak)
    return plane.shapes(strict), None


def _notes(scene: Scene) -> list[str]:
    notes = [" ".join(map(str.strip, distance_lines(scene.problem))), printable(scene.slack)]
    return list(filter(None, notes))


def _criteria(
    scene: Scene,
    measures: Sequence[Measure],
    sampler: Sampler,
    optima: Sequence[dict[str, Any]],
    plane: Plane,
) -> list[dict[str, Any]]:
    groups = list(groups_in_use(scene.problem).values())
    ranges = sampler.range_over(scene.problem.region.polygons)
    names = criterion_names(scene.problem)
    rows = zip(measures, scene.optima, ranges, optima, names, strict=True)
    return [
        measure.described(groups)
        | {"best": measure(optimum.value), "range": span, "optimum": drawn}
        | {"isFound": bool(optimum.where.locations), "boxes": _boxes(optimum.where, plane)}
        | {"isPlateau": bool(optimum.plateau), "title": name}
        for measure, optimum, span, drawn, name in rows
    ]


def _requirements(problem: Problem, plane: Plane) -> list[dict[str, Any]]:
    groups = list(groups_in_use(problem).values())
    described = []
    texts = requirement_words(problem)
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
