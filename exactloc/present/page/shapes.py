"""Sets of locations as the page draws them, and as samples that link the map to the trade-off."""

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import chain, pairwise
from typing import Any

import numpy as np
import shapely
from gmpy2 import mpq

from exactloc.exact.surd import Number
from exactloc.geometry.approximate.drawing import curves_of, polygons_of
from exactloc.geometry.conic.curves import Arc, CurvedArea
from exactloc.geometry.kernel.rings import Polygon
from exactloc.geometry.parts.kinds import Area, Segment, corners_of
from exactloc.geometry.sets.pointset import PointSet
from exactloc.model.front import Front
from exactloc.model.problem import Problem
from exactloc.present.measuring.estimates import Estimator
from exactloc.present.page.measures import Measure
from exactloc.present.page.plane import FINEST, Plane

Spot = list[float]


class Shapes:
    """A sample is a point of the page's plane, followed by each criterion's measure there."""

    def __init__(self, problem: Problem, plane: Plane, measures: Sequence[Measure]) -> None:
        self._plane, self._measures, self._grain = plane, measures, plane.unit / 10**5
        forms = len(problem.sites) * len(measures) * problem.metric.sectors
        self._budget = max(60, min(2_500, 20_000_000 // forms))
        estimate = Estimator(problem)
        self._sample = cache(lambda u, v: [u, v, *self._measured(estimate(plane.exact(u, v)))])

    def _measured(self, values: Iterable[Number]) -> list[float]:
        return [measure(value) for measure, value in zip(self._measures, values, strict=True)]

    def drawn(self, locations: PointSet) -> dict[str, Any]:
        strokes: list[Segment | Arc] = [*locations.segments, *locations.arcs]
        areas: list[Area | CurvedArea] = [*locations.areas, *locations.curved_areas]
        slits = (Arc(curve) for area in locations.curved_areas for curve in area.without_curves)
        ends = (zip(corners_of(part), part.closed, strict=True) for part in strokes)
        return {
            "points": list(map(self._plane, locations.points)),
            "lines": list(map(self._line, strokes)),
            "polygons": [
                self._plane.rings(p, FINEST)
                for area in areas
                for p in polygons_of(area, self._grain)
            ],
            "openSides": list(map(self._line, slits)),
            "openEnds": [self._plane(end) for end, is_closed in chain(*ends) if not is_closed],
        }

    def _line(self, part: Segment | Arc) -> list[list[float]]:
        points = part[:2] if isinstance(part, Segment) else curves_of(part, self._grain)[0][0]
        return list(map(self._plane, points))

    def sampled(self, drawn: dict[str, Any]) -> dict[str, Any]:
        """The same, with lines in short steps of samples, and with samples `within` the
        polygons."""
        length = sum(math.dist(p, q) for line in drawn["lines"] for p, q in pairwise(line))
        step = 4 * length / self._budget or 1
        lines = shapely.line_merge(shapely.MultiLineString(drawn["lines"])) if length else None
        runs = map(shapely.get_coordinates, shapely.get_parts(shapely.segmentize(lines, step)))
        specks = (line[0] for line in drawn["lines"] if line[0] == line[-1])
        return drawn | {
            "points": self._samples([*drawn["points"], *specks]),
            "lines": [self._samples(run.tolist()) for run in runs],
            "within": self._samples(self._scattered(drawn["polygons"], self._budget)),
        }

    def range_over(self, polygons: Iterable[Polygon]) -> list[list[float]]:
        """About the least and the greatest of each measure."""
        spots = self._scattered(list(map(self._plane.rings, polygons)), self._budget // 6)
        return [[min(own), max(own)] for own in zip(*self._samples(spots), strict=True)][2:]

    def _samples(self, spots: Iterable[Spot]) -> list[list[float]]:
        return [self._sample(round(u, FINEST), round(v, FINEST)) for u, v in spots]

    @staticmethod
    def _scattered(polygons: list[list[list[Spot]]], count: int) -> Iterator[Spot]:
        """Along the outlines, so that no thin part is missed, and on a grid inside."""
        shapes = [shapely.Polygon(outer, holes) for outer, *holes in polygons]
        area, length = shapely.area(shapes).sum(), shapely.length(shapes).sum()
        step = max(math.sqrt(area / count), 3 * length / count)
        for shape in shapes:
            outline = shape.boundary
            stops = np.arange(0, outline.length, step / 2 or 1)
            yield from shapely.get_coordinates(
                shapely.line_interpolate_point(outline, stops)
            ).tolist()
            left, bottom, right, top = shape.bounds
            if min(right - left, top - bottom) > step > 0:
                x, y = np.mgrid[left + step / 2 : right : step, bottom + step / 2 : top : step]
                inside = shapely.contains_xy(shape, x, y)
                yield from zip(x[inside].tolist(), y[inside].tolist(), strict=True)
        yield from (outer[0] for outer, *_ in polygons[:1])

    def front(self, front: Front) -> dict[str, Any]:
        """Runs of points (F, G), as measures."""
        lines: list[list[list[float]]] = []
        open_ends: list[list[float]] = []
        steps = max(1, min(24, 600 // len(front)))
        for piece in front:
            points = [piece.start, piece.end]
            if (curve := piece.curve) and steps > 1:
                first, last = (curve.f.rising_root(f) for f, _ in points)
                ts = (first + (last - first) * mpq(step, steps) for step in range(1, steps))
                points[1:1] = ((curve.f.at(t), curve.g.at(t)) for t in ts)
            line = list(map(self._measured, points))
            open_ends += (line[-end] for end in (0, 1) if not piece.closed[end])
            if lines and lines[-1][-1] == line[0]:
                lines[-1] += line[1:]
            else:
                lines.append(line)
        return {"lines": lines, "openEnds": open_ends}


def looks_larger(one: dict[str, Any], other: dict[str, Any]) -> bool:
    """Whether a set, as drawn, has visibly more than another: more than just its open sides."""

    def sizes(drawn: dict[str, Any]) -> tuple[float, ...]:
        area = sum(shapely.Polygon(outer, holes).area for outer, *holes in drawn["polygons"])
        return area, shapely.MultiLineString(drawn["lines"]).length, len(drawn["points"])

    return any(own > 1.001 * others for own, others in zip(sizes(one), sizes(other), strict=True))
