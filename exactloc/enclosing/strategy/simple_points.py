"""Points that a person would rather see, and that a requirement may single out: sites, corners of
the region, small fractions and short decimals."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import chain, islice

import numpy as np
from gmpy2 import mpq

from exactloc.enclosing.guesses import onto_a_shape
from exactloc.enclosing.proved.least import Least
from exactloc.exact.display import magnitude, nearest_whole
from exactloc.exact.reals import Real, exactly
from exactloc.geometry.kernel.primitives import Point, Vertex

_BOXES_TRIED = 6
_MOST_OF_A_KIND = 4
_DENOMINATORS = (1, 12, 1000)


def try_simple_points(least: Least, margin: Real) -> None:
    """The first that is feasible, and within `margin` of the best so far, becomes `at`."""
    if least.plots.count:
        kinds = [
            _sites(least),
            _corners(least),
            _on_a_shape(least),
            _fractions(least),
            _decimals(least),
        ]
        for point in dict.fromkeys(chain.from_iterable(kinds)):
            if least.try_point(point, margin):
                break
        least.discard()


def _likeliest(least: Least) -> list[int]:
    boxes: list[int] = least.brackets.floor.argsort(kind="stable")[:_BOXES_TRIED].tolist()
    return boxes


def _sites(least: Least) -> Iterator[Vertex]:
    """Those in the boxes, the nearest to the best point first."""
    sheet, precision = least.survey.sheet, least.survey.precision
    (x, y), (cx, cy, half) = sheet.sites(precision), least.plots.squares
    half = half + 4 * precision.roundoff
    is_near = (x >= (cx - half).min()) & (x <= (cx + half).max())
    near = np.flatnonzero(is_near & (y >= (cy - half).min()) & (y <= (cy + half).max()))
    at_x, at_y = sheet.rounded(least.at, precision) if least.at else (cx[0], cy[0])
    gaps = abs(x[near] - at_x) + abs(y[near] - at_y)
    for index in near[gaps.argsort(kind="stable")[:_MOST_OF_A_KIND]].tolist():
        yield sheet.problem.sites[index]


def _corners(least: Least) -> Iterator[Vertex]:
    """Where two edges of the boundary meet in a box, or an edge ends on its corner."""
    shores = (least.plots.shores[box] for box in _likeliest(least))
    ends = {end for shore in shores if shore for edge in shore.region.boundary for end in edge}
    rings = least.survey.sheet.problem.region.rings if ends else []
    return islice((vertex for ring in rings for vertex in ring if vertex in ends), _MOST_OF_A_KIND)


def _on_a_shape(least: Least) -> Iterator[Vertex]:
    survey, at = least.survey, least.at
    if at and (foot := onto_a_shape(survey.objectives, at, survey.sheet.scale)) != at:
        yield foot


def _fractions(least: Least) -> Iterator[Vertex]:
    sheet, (x, y, half) = least.survey.sheet, least.plots.squares
    for box in _likeliest(least):
        centre, reach = sheet.exact(x[box], y[box]), sheet.scale * exactly(half[box])
        for most in _DENOMINATORS:
            fractions = (Fraction(int(v.numerator), int(v.denominator)) for v in centre)
            near = [fraction.limit_denominator(most) for fraction in fractions]
            point = Point(*(mpq(each.numerator, each.denominator) for each in near))
            is_near = max(abs(point.x - centre.x), abs(point.y - centre.y)) <= 2 * reach
            is_no_accident = 1000 * max(each.denominator for each in near) ** 2 * reach < 1
            if is_near and (is_no_accident or most < _DENOMINATORS[-1]):
                yield point


def _decimals(least: Least) -> Iterator[Vertex]:
    """The best point, rounded to about the size of the boxes, and then more finely."""
    if least.at:
        reach = least.survey.sheet.scale * exactly(least.plots.squares.half.min())
        for finer in (0, 2, 4, 8):
            unit = mpq(10) ** (magnitude(reach) - finer)
            yield Point(*(nearest_whole(value / unit) * unit for value in least.at))
