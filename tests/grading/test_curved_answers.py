import copy
import json

import pytest
from helpers import DATA

from exactloc import grade, load_answer, solve, to_json

ANSWER = load_answer(DATA / "formats" / "answer-2-curved.json")
PARETO = json.loads(to_json(ANSWER))["pareto"]


def passes(locations, **options):
    return grade(ANSWER.problem, {"pareto": locations}, **options).passed


def test_the_truth_passes_in_any_order_and_direction():
    turned = copy.deepcopy(PARETO)
    for area in turned["curved_areas"]:
        area["rings"] = [
            [s | {"from": s["to"], "to": s["from"]} for s in r[::-1]] for r in area["rings"]
        ]
    assert grade(ANSWER.problem, ANSWER).passed and solve(ANSWER.problem) == ANSWER
    assert passes(turned) and passes(turned, tolerance="0.01")


@pytest.mark.parametrize("key", ["without_curves", "without_points"])
def test_an_open_side_or_corner_closed_fails_only_exactly(key):
    closed = copy.deepcopy(PARETO)
    next(area for area in closed["curved_areas"] if area[key])[key].pop()
    assert not passes(closed) and passes(closed, tolerance="0.01")


def test_polygons_that_follow_the_curves_pass_with_a_tolerance_and_chords_do_not():
    shapes = ANSWER.pareto.__geo_interface__["geometries"]
    polygons = [s["coordinates"] for s in shapes if s["type"] == "Polygon"]
    polygons += (p for s in shapes if s["type"] == "MultiPolygon" for p in s["coordinates"])
    drawn = PARETO | {"curved_areas": [], "areas": [{"rings": rings} for rings in polygons]}
    assert passes(drawn, tolerance="0.01") and not passes(drawn)
    corners = [
        [[float(v) for v in s.start] for s in a.rings[0]] for a in ANSWER.pareto.curved_areas
    ]
    chords = [{"rings": [ring]} for ring in corners if len(ring) > 2]
    assert not passes(
        PARETO | {"curved_areas": [], "areas": PARETO["areas"] + chords}, tolerance="0.001"
    )
