"""The land that requirements rule out, found in floats. It is only ever drawn."""

from collections.abc import Callable
from itertools import product
from typing import Any

import numpy as np
import shapely
from contourpy import contour_generator
from gmpy2 import mpq

from exactloc.exact.surd import ONE
from exactloc.geometry.kernel.primitives import Vertex
from exactloc.model.inhabitants import Place
from exactloc.model.objective import Objective
from exactloc.model.problem import Problem
from exactloc.model.readings import has_reading, rough_reading
from exactloc.present.figure.canvas import AxesPoint, Window
from exactloc.present.figure.windows import Windows
from exactloc.present.measuring.estimates import Estimator
from exactloc.present.measuring.nearby import distances_to_take

_CELLS, _FEWEST_CELLS = 24, 8
"""Along a side of the coarse grid."""
_FINER = 4
"""How many times finer the grid is where the edge of the land crosses it."""
_DISTANCES = 100_000_000
"""About the most that are taken for one requirement in one window."""


class RuledOut:
    """Its rings may overlap. A point is ruled out if they wind round it."""

    def __init__(self, problem: Problem, windows: Windows) -> None:
        self._windows = windows
        affordable = int((_DISTANCES / distances_to_take(problem)) ** 0.5) // 2
        self._cells = max(_FEWEST_CELLS, min(_CELLS, affordable))
        self._near_a_site: list[Any] = []
        self._allowed: list[Any] = []
        self._others: list[tuple[Estimator, mpq]] = []
        for objective, bound in problem.constraints:
            is_a_push = objective.weights.total < 0
            if _goes_by_the_nearest(objective) and is_a_push:
                self._near_a_site += _rings_of(self._buffers(objective, bound))
            elif _goes_by_the_nearest(objective) and not problem.existing:
                self._allowed.append(shapely.union_all(self._buffers(objective, bound)))
            else:
                alone = problem.replace(
                    criteria=[objective.criterion], requirements=(), region=problem.region
                )
                self._others.append((Estimator(alone), bound))

    def rings(self, window: Window) -> list[Any]:
        left, right, bottom, top = window
        rings = list(self._near_a_site)
        for allowed in self._allowed:
            rings += _rings_of(shapely.box(left, bottom, right, top) - allowed)
        for estimate, bound in self._others:
            rings += self._above(estimate, bound, window)
        return rings

    def _buffers(self, objective: Objective, bound: mpq) -> list[Any]:
        """What is within the bound of each site. It may be too narrow for any grid to find."""
        reach = rough_reading(objective, bound)
        buffers: list[Any] = []
        for place in objective.inhabitants.places:
            radius = self._windows.x.length(reach / place.scale)
            buffers += shapely.buffer(self._parts_of(place), radius, quad_segs=12).tolist()
        return buffers

    def _parts_of(self, place: Place) -> list[Any]:
        at = self._windows.at
        if place.shape is None:
            return [shapely.Point(at(place.point))]
        parts = [shapely.LineString([*map(at, line), at(line[-1])]) for line in place.shape.lines]
        for polygon in place.shape.polygons:
            outer, *holes = (list(map(at, ring)) for ring in polygon)
            parts.append(shapely.Polygon(outer, holes))
        return parts

    def _above(self, estimate: Callable[[Vertex], list[mpq]], bound: mpq, window: Window) -> Any:
        """The rings round where a criterion is above its bound."""
        left, right, bottom, top = window
        steps = self._cells * _FINER + 1
        xs, ys = np.linspace(left, right, steps), np.linspace(bottom, top, steps)

        def excess(spot: AxesPoint) -> mpq:
            (value,) = estimate(self._windows.exact(spot))
            return value - bound

        corners = product(window[:2], window[2:])
        unit = max(abs(excess(corner)) for corner in corners) or ONE
        grid = _grid(lambda row, column: float(excess((xs[column], ys[row])) / unit), self._cells)
        contours = contour_generator(xs, ys, grid, fill_type="OuterOffset")
        for points, offsets in zip(*contours.filled(0, np.inf), strict=True):
            yield from np.split(points, offsets[1:-1])


def _goes_by_the_nearest(objective: Objective) -> bool:
    """Whether its reading is the straight distance to the nearest site, or to the only one."""
    _, group, weights = objective
    is_of_one = len(group.places) == 1 and has_reading(objective)
    return (weights.only_rank == 0 or is_of_one) and not group.distance.is_flat


def _rings_of(areas: Any) -> list[Any]:
    polygons = shapely.orient_polygons(shapely.get_parts(areas))
    return [shapely.get_coordinates(ring) for ring in shapely.get_rings(polygons)]


def _grid(value_at: Callable[[int, int], float], cells: int) -> Any:
    """A fine grid's values. Far from where they change sign, they are those of a coarse corner."""
    coarse = range(0, cells * _FINER + 1, _FINER)
    corners = np.array([[value_at(row, column) for column in coarse] for row in coarse])
    size = coarse[-1] + 1
    grid = corners.repeat(_FINER, axis=0).repeat(_FINER, axis=1)[:size, :size]
    near_the_edge: set[tuple[int, int]] = set()
    for row, column in product(range(cells), repeat=2):
        own = corners[row : row + 2, column : column + 2]
        if abs(own).min() <= np.ptp(own):
            rows, columns = (range(k * _FINER, (k + 1) * _FINER + 1) for k in (row, column))
            near_the_edge.update(product(rows, columns))
    for spot in near_the_edge:
        grid[spot] = value_at(*spot)
    return grid
