"""One floor for many boxes, from planes on a square that holds them all (Kelley's method).

Each step blends the planes so far, and adds one from a new probe. Such planes are below
the criterion on the whole square, whatever the problem. If it is convex they close in on the
optimum by a few steps for each digit, even where that is a segment, which boxes could not follow so
far.
"""

from collections.abc import Iterator

import numpy as np

from exactloc.boxes.arrays import Indices
from exactloc.enclosing.guesses import Bundle
from exactloc.enclosing.proved.least import Least
from exactloc.enclosing.proved.planes import SheetSquares, WidePlanes
from exactloc.exact.reals import Precision, Real


def cut(least: Least, chosen: Indices) -> Iterator[tuple[Real, int]]:
    """Raise the floors of these boxes step by step. Each step gives its own floor, and the number
    of sites that it took."""
    survey, first = least.survey, np.zeros(1, np.intp)
    squares = _around(least.plots.squares.some(chosen), survey.precision)
    glimpse = survey.first_look(survey.root(), first, squares)
    surveyed = survey.second_look(glimpse, np.ones(1, bool))
    plots = surveyed.plots
    if not plots.count:  # the square has no feasible point
        least.raise_floors(chosen, np.inf)
        return

    least.wide = WidePlanes(squares, surveyed.planes[: survey.count])
    bundle = Bundle([len(own.middle) for own in surveyed.planes])
    while True:
        floors, mixes = least.floors_of(surveyed)
        least.raise_floors(chosen, floors[0])
        kept, mix = bundle.step(mixes)

        probe, exact = survey.points_at(plots, first, mix)
        pairs = zip(survey.all, plots.rosters, strict=True)
        latest = [own.planes(roster, first, squares, probe) for own, roster in pairs]
        least.note(survey.feasible(np.array([own.at_probes[0] for own in latest]), probe, exact))
        least.wide = least.wide.with_those_of(latest[: survey.count])

        rows = zip(surveyed.planes, kept, latest, strict=True)
        planes = [known.of_probes(useful).with_those_of(new) for known, useful, new in rows]
        surveyed = surveyed._replace(planes=planes)
        yield floors[0], int(survey.sites_in(plots).sum())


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
