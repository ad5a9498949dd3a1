"""Everything that the page's script is told about an answer, as JSON values."""

from collections.abc import Sequence
from typing import Any

from exactloc.cells.subdivision import Bisector, Ray, Subdivision, Tangency, subdivide
from exactloc.errors import printable
from exactloc.geometry.kernel.primitives import Box
from exactloc.model.solution import Solution
from exactloc.present.maps.framing import main_view
from exactloc.present.measuring.nearby import groups_in_use
from exactloc.present.page.measures import Measure, described_group
from exactloc.present.page.plane import Plane
from exactloc.present.page.shapes import Shapes, looks_larger
from exactloc.present.text.candidates import Mark
from exactloc.present.text.distances import distance_lines
from exactloc.present.text.readings import requirement_texts


def contents(answer: Solution, graph: Subdivision | None, marks: Sequence[Mark]) -> dict[str, Any]:
    """`graph` has L too, and is None if it is too dense to show."""
    problem, named = answer.problem, groups_in_use(answer.problem)
    plane, groups = Plane(bounds := problem.region.bounds), list(named.values())
    measures = [Measure(objective, problem, plane) for objective in problem.objectives]
    shapes, ground = Shapes(problem, plane, measures), problem.ground or problem.region.rings
    optima = [shapes.drawn(optimum.locations) for optimum in answer.optima]
    if answer.pareto is None:
        best = {key: [part for own in optima for part in own[key]] for key in optima[0]}
    else:
        best = shapes.drawn(answer.pareto)
    weak = answer.weak_pareto and shapes.drawn(answer.weak_pareto)
    tips = (point for optimum in answer.optima for point in optimum.locations.points)
    ranges = shapes.range_over(problem.region.polygons)
    return {
        "plane": plane.described(),
        "metres": problem.metres and float(problem.metres),
        "globe": problem.projection and plane.globe(problem.projection, bounds),
        "notes": [
            " ".join(map(str.strip, distance_lines(problem))),
            *map(printable, problem.cautions),
        ],
        "views": {
            "home": plane.box(main_view(answer)),
            "all": plane.box(Box.around(v for r in ground for v in r)),
        },
        "region": plane.rings(problem.region.rings),
        "ground": plane.rings(problem.ground),
        "names": problem.names and list(map(printable, problem.names)),
        "groups": [described_group(name, group, plane) for name, group in named.items()],
        "criteria": [
            measure.described(groups)
            | {"best": measure(optimum.value), "range": span, "optimum": own}
            for measure, optimum, span, own in zip(
                measures, answer.optima, ranges, optima, strict=True
            )
        ],
        "requirements": [
            (limit := Measure(objective, problem, plane)).described(groups)
            | {"bound": limit(bound), "text": text}
            for (objective, bound), text in zip(
                problem.constraints, requirement_texts(problem), strict=True
            )
        ],
        "isPareto": answer.pareto is not None,
        "set": shapes.sampled(best),
        "tips": [plane(tip) for tip in tips if answer.pareto is None or tip in answer.pareto],
        "weak": weak if weak and looks_larger(weak, best) else None,
        "front": answer.front and shapes.front(answer.front),
        "graph": graph and _graph(graph, subdivide(problem), plane),
        "pins": [{"name": printable(name), "at": plane(at)} for name, at, _ in marks],
    }


def _graph(with_l: Subdivision, graph: Subdivision, plane: Plane) -> dict[str, Any]:
    def edges(*kinds: type) -> list[list[list[float]]]:
        chosen = (e for e in with_l.edges if any(isinstance(label, kinds) for label in e.labels))
        return plane.rings((with_l.vertices[e.tail], with_l.vertices[e.head]) for e in chosen)

    cells = [
        {
            "rings": plane.rings(cell.rings),
            "centroids": [(centre := form.centroid()) and plane(centre) for form in cell.forms],
        }
        for cell in graph.cells
    ]
    return {"cuts": edges(Bisector, Ray), "tangencies": edges(Tangency), "cells": cells}
