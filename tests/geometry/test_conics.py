"""The arrangement of conics, and the sets put together from it, against plain evaluation."""

import json
import random
from contextlib import nullcontext
from dataclasses import replace
from itertools import product

import pytest
import shapely
from gmpy2 import mpq

from exactloc import InputError, LimitError, Point, Segment, sqrt
from exactloc.exact.surd import sign
from exactloc.geometry.approximate.polylines import polyline
from exactloc.geometry.conic.arrangement import Arrangement
from exactloc.geometry.conic.conics import Conic
from exactloc.geometry.conic.curves import Curve
from exactloc.geometry.conic.tracing import outline, zeros_in
from exactloc.geometry.kernel.primitives import Box
from exactloc.geometry.kernel.rings import contains
from exactloc.geometry.sets.assembly import Held, assemble
from exactloc.json_format.sets import decode_set, encode_set

SQUARE = Box(*map(mpq, (-3, -3, 3, 3))).corners()
GRID = [Point(mpq(x, 2), mpq(y, 2)) for x, y in product(range(-7, 8), repeat=2)]
AWKWARD = [
    (1, 0, 1, 0, 0, 0),  # a point
    (1, 0, -2, 0, 0, 0),  # irrational lines that cross
    (1, 0, 0, 0, 0, -2),  # and that are vertical
    (0, 1, 0, 0, 0, -1),  # with a vertical asymptote
    (1, 0, 1, 0, 0, -9),  # touching the square
    (1, 0, 1, -2, 0, -3),  # and touching that
    (1, 0, 1, 0, 0, -1),
    (1, 0, 2, 0, 0, -3),
    (1, 0, 0, 0, -1, -1),
    (1, 2, 1, 0, 0, 0),  # a double line
]


def built(conics, rule, more=()):
    marks = [mark for conic in (*conics, *more) for mark in zeros_in(SQUARE, conic)]
    plane = Arrangement([*outline(SQUARE), *marks])

    def holds(point):
        return contains([SQUARE], point) and rule([sign(c.at(point)) for c in conics])

    edges = {edge: Held(*map(holds, plane.samples(edge))) for edge in plane.edges}
    return assemble(edges, {point: holds(point) for point in plane.vertices}), holds, plane


@pytest.mark.parametrize("seed", range(30))
def test_any_rule_on_the_signs_of_conics(seed):
    r = random.Random(seed)
    pool = [*AWKWARD, *([r.randint(-2, 2) for _ in range(6)] for _ in range(5))]
    *conics, extra = (Conic(*map(mpq, row)) for row in r.sample(pool, 4))
    table = {signs: r.random() < 0.5 for signs in product((-1, 0, 1), repeat=3)}
    locations, holds, plane = built(conics, lambda signs: table[tuple(signs)])
    copy = decode_set(json.loads(json.dumps(encode_set(locations))))
    points = [
        *r.sample(GRID, 40),
        *plane.vertices,
        *(p for e in plane.edges[::4] for p in plane.samples(e)),
    ]
    assert [point in copy for point in points] == list(map(holds, points))
    assert vars(built(conics, lambda signs: table[tuple(signs)], [extra])[0]) == vars(copy)


def circle(square):
    return [Conic(*map(mpq, (1, 0, 1, 0, 0, -square)))]


def test_a_disc_differs_from_its_inside_and_equals_its_halves():
    disc, inside = (built(circle(2), lambda signs, top=top: signs[0] < top)[0] for top in (1, 0))
    axis = Conic(*map(mpq, (0, 0, 0, 1, 3, 0)))
    halves = [
        built([*circle(2), axis], lambda s, w=w: s[0] < 1 and w * s[1] >= 0)[0] for w in (1, -1)
    ]
    both = type(disc)(curved_areas=halves[0].curved_areas + halves[1].curved_areas)
    assert disc != inside and disc != halves[0] and disc == both


def test_a_drawing_follows_the_curve():
    ring, *_ = built([*circle(2), *circle(5)], lambda signs: signs[0] >= 0 >= signs[1])
    drawn = shapely.geometry.shape(ring.__geo_interface__)
    assert len(ring.curved_areas) == 1 and drawn.area == pytest.approx(3 * 3.14159265, rel=1e-3)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"to": [3, 5]}, "no such branch"),
        ({"upper": False}, "no such branch"),
        ({"conic": [1, 0, -1, 0, 0, 0]}, "a product"),
        ({"conic": [-1, 0, 1, 0, 0, 9], "from": [-5, 4], "to": [5, 4]}, "no such branch"),
    ],
)
def test_a_curve_that_is_not_what_it_says_is_refused(change, message):
    arc = {"from": [-3, 4], "to": [3, 4], "conic": [1, 0, 1, 0, 0, -25], "upper": True}
    assert (0, 5) in decode_set({"arcs": [arc]})
    with pytest.raises(InputError, match=message):
        decode_set({"arcs": [arc | change]})


def test_a_steep_curve_is_drawn_up_to_its_turn():
    ends = Point(mpq(-1, 10000), mpq(-1)), Point(mpq(1, 2000), mpq(-25))
    drawn = polyline(Curve(*ends, Conic(*map(mpq, (10**8, 0, 0, 0, 1, 0)))), mpq(1, 1000))
    assert max(point.y for point in drawn) == 0


def test_a_segment_on_no_rational_line_is_never_just_passed():
    disc, *_ = built(circle(9), lambda signs: signs[0] <= 0)
    for end, is_outside in ((9, True), (1, False)):
        stray = replace(disc, segments=(Segment(Point(sqrt(2), mpq(0)), Point(sqrt(3), mpq(end))),))
        with nullcontext() if is_outside else pytest.raises(LimitError, match="rational lines"):
            assert disc != stray
