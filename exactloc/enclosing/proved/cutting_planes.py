"""One floor for many boxes, from planes on a square that holds them all (Kelley's method).

Each step finds where the planes so far are lowest together, and probes there. Such planes are below
the criterion on the whole square, whatever the problem. If it is convex they close in on the
optimum by a few steps for each digit, even where that is a segment, which boxes could not follow so
far.
"""

from collections.abc import Iterator

import numpy as np

from exactloc.boxes.arrays import Indices
from exactloc.enclosing.proved.least import Least
from exactloc.enclosing.proved.planes import Planes, SheetSquares, WidePlanes
from exactloc.exact.reals import Precision, Reals

_LATEST_KEPT = 6


def cut(least: Least, chosen: Indices) -> Iterator[int]:
    """Raise the floors of these boxes step by step. Each step gives the number of sites it took."""
    survey, first = least.survey, np.zeros(1, np.intp)
    squares = _around(least.plots.squares.some(chosen), survey.precision)
    surveyed = survey.second_look(
        survey.first_look(survey.root(), first, squares), np.ones(1, bool)
    )
    plots = surveyed.plots
    least.wide = WidePlanes(squares, surveyed.planes[: survey.count]) if plots.count else None
    while least.wide:
        floors, mixes = least.floors_of(surveyed)
        least.raise_floors(chosen, floors[0])
        probe, exact = survey.points_at(plots, first, mixes.of_vertices)
        pairs = zip(survey.all, plots.rosters, strict=True)
        latest = [own.planes(roster, first, squares, probe) for own, roster in pairs]
        least.note(survey.feasible(np.array([own.at_probes[0] for own in latest]), probe, exact))
        least.wide = least.wide.with_those_of(latest[: survey.count])

        weights = np.split(mixes.of_planes[0], np.cumsum([len(p.middle) for p in surveyed.planes]))
        rows = zip(surveyed.planes, weights, latest, strict=False)
        planes = [_useful(known, used).with_those_of(new) for known, used, new in rows]
        surveyed = surveyed._replace(planes=planes)
        yield int(survey.sites_in(plots).sum())
    least.raise_floors(chosen, np.inf)  # the square has no feasible point


def _useful(planes: Planes, weights: Reals) -> Planes:
    is_kept = np.array(weights > 0, bool)
    is_kept[-_LATEST_KEPT:] = True
    return planes.of_probes(np.flatnonzero(is_kept))


def _around(squares: SheetSquares, precision: Precision) -> SheetSquares:
    """A square of the sheet that holds them all, with corners as short as theirs."""
    x, y, half = squares
    left, bottom, right, top = (
        (x - half).min(),
        (y - half).min(),
        (x + half).max(),
        (y + half).max(),
    )
    own = max(right - left, top - bottom) / 2
    middle = [min(left + own, 1 - own), min(bottom + own, 1 - own)]
    return SheetSquares(*precision.array([[middle[0]], [middle[1]], [own]]))
