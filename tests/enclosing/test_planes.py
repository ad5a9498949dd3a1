"""The planes and values of random boxes, at every depth, against exact values."""

import random

import numpy as np
import pytest
from gmpy2 import mpq
from helpers import box

from exactloc import Problem
from exactloc.enclosing.proved.sheet import Sheet
from exactloc.enclosing.proved.survey import Survey
from exactloc.exact.reals import DOUBLES, ManyBits
from exactloc.model.table import TABLE

TABLE_1 = [name + {"": "", "W": ":1/3"}.get(row.parameter, ":20%") for name, row in TABLE.items()]
LISTS = [[3, -1, 0, 2, 2, -5, 1], [1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6], [5, 4, 0, 0, -1, -7]]
DISTANCES = ["euclidean", "squared", [(7, 1), (2, 3), (-1, 2), (-3, -1), (1, -5)]]


def problem_with(criterion, distance, r):
    count = 7 if isinstance(criterion, str) else len(criterion)
    sites = [(mpq(r.randint(-20, 20), 7), mpq(r.randint(-20, 20), 3)) for _ in range(count)]
    crowd = r.choice([1, 9, 10**30]) if isinstance(criterion, str) else 1
    scales = None if distance == "squared" else [mpq(r.randint(1, 30), 7) for _ in sites]
    people = [r.randint(1, crowd) for _ in sites]
    region = box(-3, -3, 3, 3)
    return Problem(sites, [criterion], region, populations=people, distance=distance, scales=scales)


@pytest.mark.parametrize("distance", DISTANCES, ids=lambda own: str(own)[:9])
@pytest.mark.parametrize("criterion", [*TABLE_1, *LISTS], ids=str)
def test_each_plane_is_below_the_criterion_and_touches_it_as_boxes_shrink(criterion, distance):
    r = random.Random(f"{criterion}{distance}")
    hold_planes_against_values(problem_with(criterion, distance, r), r)


@pytest.mark.parametrize("criterion", [*TABLE_1, *LISTS], ids=str)
def test_likewise_with_existing_facilities_and_with_shapes(criterion):
    r = random.Random(str(criterion))
    existing = [(r.randint(-4, 4), r.randint(-4, 4)) for _ in range(2)]
    capped = problem_with(criterion, r.choice(DISTANCES), r).replace(existing=existing)
    hold_planes_against_values(capped, r)

    problem = problem_with(criterion, "euclidean", r)
    sites = list(problem.sites)
    sites[0] = {"type": "LineString", "coordinates": [sites[0], sites[3], (0, 0), (0, 0), (5, 1)]}
    sites[1] = {"type": "Polygon", "coordinates": [box(-9, -9, "1/3", 9), box(-2, -2, -1, 2)]}
    hold_planes_against_values(problem.replace(sites=sites), r)
    hold_planes_against_values(problem.replace(sites=sites, existing=existing), r)


def hold_planes_against_values(problem, r):
    sheet, precision = Sheet(problem), r.choice([DOUBLES, DOUBLES, ManyBits(80)])
    first = np.array([0])
    with precision.in_use():
        survey = Survey(sheet, problem.objectives, precision)
        (own,), squares = survey.criteria, survey.root().squares
        roster = own.everyone()
        for depth in range(41):
            squares = squares.quarters().some(np.array([r.randrange(4)]))
            roster = own.settled(roster, first, squares)
            if depth not in (0, 1, 2, 4, 40):
                continue
            planes = own.planes(roster, first, squares, squares.corners())
            x, y, half = (mpq(array[0]) for array in squares)
            for probe, (u, v) in enumerate([(-1, -1), (1, -1), (1, 1), (-1, 1), (0, mpq(1, 3))]):
                (value,) = problem.values(sheet.exact(x + u * half, y + v * half))
                rows = zip(*(map(mpq, array[:, 0]) for array in planes[1:]), strict=True)
                highest = max(middle + across * u + up * v for middle, across, up in rows)
                assert highest * own.unit <= value
                if probe < 4:
                    error = mpq(planes.at_probes[probe, 0]) * own.unit - value
                    assert abs(error) <= mpq(own.allowance) * own.unit
                if depth == 40:
                    assert value <= (highest + 2 * mpq(own.allowance) + mpq(1, 2**60)) * own.unit
