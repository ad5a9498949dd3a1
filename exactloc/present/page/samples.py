"""Samples, which link the page's map to its trade-off.

A sample is a point of the page's plane, followed by each criterion's measure there.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import Any

import numpy as np
import shapely

from exactloc.exact.surd import Number
from exactloc.geometry.approximate.shapes import length_of
from exactloc.geometry.kernel.rings import Polygon
from exactloc.model.problem import Problem
from exactloc.present.maps.front_steps import values_along
from exactloc.present.maps.scene import ShownPiece
from exactloc.present.measuring.estimates import Estimator
from exactloc.present.measuring.nearby import distances_to_take
from exactloc.present.page.measures import Measure
from exactloc.present.page.plane import FINEST, Plane


class Sampler:
    """The more a sample costs, the fewer it takes."""

    def __init__(self, problem: Problem, plane: Plane, measures: Sequence[Measure]) -> None:
        self._plane = plane
        self._measures = measures
        forms = distances_to_take(problem) * len(measures)
        self._budget = max(60, min(2_500, 20_000_000 // forms))
        estimate = Estimator(problem)
        self._sample = cache(lambda u, v: [u, v, *self._measured(estimate(plane.exact(u, v)))])

    def sampled(self, drawn: dict[str, Any]) -> dict[str, Any]:
        """What `Plane.shapes` gives, with lines in short steps of samples, and with samples
        `within` the polygons."""
        specks = (line[0] for line in drawn["lines"] if line[0] == line[-1])
        return drawn | {
            "points": self._samples([*drawn["points"], *specks]),
            "lines": [self._samples(run) for run in _in_steps(drawn["lines"], self._budget)],
            "within": self._samples(_scattered(drawn["polygons"], self._budget)),
        }

    def range_over(self, polygons: Iterable[Polygon]) -> list[list[float]]:
        """About the least and the greatest of each measure."""
        points = _scattered(list(map(self._plane.rings, polygons)), self._budget // 6)
        rows = (measures for _, _, *measures in self._samples(points))
        return [[min(column), max(column)] for column in zip(*rows, strict=True)]

    def front(self, front: Sequence[ShownPiece]) -> dict[str, Any]:
        """Runs of points (F, G), as measures."""
        lines: list[list[list[float]]] = []
        open_ends: list[list[float]] = []
        steps = max(1, min(24, 600 // len(front)))
        for piece in front:
            line = list(map(self._measured, values_along(piece, steps)))
            ends = zip((line[0], line[-1]), piece.closed, strict=True)
            open_ends += (end for end, is_closed in ends if not is_closed)
            if lines and lines[-1][-1] == line[0]:
                lines[-1] += line[1:]
            else:
                lines.append(line)
        return {"lines": lines, "openEnds": open_ends}

    def _measured(self, values: Iterable[Number]) -> list[float]:
        return [measure(value) for measure, value in zip(self._measures, values, strict=True)]

    def _samples(self, points: Iterable[Sequence[float]]) -> list[list[float]]:
        return [self._sample(round(u, FINEST), round(v, FINEST)) for u, v in points]


def _in_steps(lines: list[list[list[float]]], budget: int) -> list[list[list[float]]]:
    """The lines, joined end to end where they can be, in about a quarter of so many steps."""
    length = sum(map(length_of, lines))
    if not length:
        return []
    joined = shapely.line_merge(shapely.MultiLineString(lines))
    runs = shapely.get_parts(shapely.segmentize(joined, 4 * length / budget))
    return [shapely.get_coordinates(run).tolist() for run in runs]


def _scattered(polygons: list[list[list[list[float]]]], count: int) -> Iterator[Sequence[float]]:
    """Along the outlines, so that no thin part is missed, and on a grid inside."""
    shapes = [shapely.Polygon(outer, holes) for outer, *holes in polygons]
    area, length = shapely.area(shapes).sum(), shapely.length(shapes).sum()
    step = max(math.sqrt(area / count), 3 * length / count)
    for shape in shapes:
        outline = shape.boundary
        stops = np.arange(0, outline.length, step / 2 or 1)
        yield from shapely.get_coordinates(shapely.line_interpolate_point(outline, stops)).tolist()
        left, bottom, right, top = shape.bounds
        if min(right - left, top - bottom) > step > 0:
            x, y = np.mgrid[left + step / 2 : right : step, bottom + step / 2 : top : step]
            inside = shapely.contains_xy(shape, x, y)
            yield from zip(x[inside].tolist(), y[inside].tolist(), strict=True)
    if polygons:  # one corner, in case every outline has been rounded to a point
        outer, *_ = polygons[0]
        yield outer[0]
