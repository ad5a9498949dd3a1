import hashlib

import numpy as np
import pytest
from helpers import generated
from hypothesis import given, settings
from hypothesis import strategies as st

from exactloc import InputError, Problem, grade, problem_from_json, solve
from exactloc.generators.shrink import shrink
from exactloc.grading.running.external import doubles_json
from exactloc.testing import criteria, problems, regions, sites


@pytest.mark.parametrize(
    ("kind", "digest"),
    [
        ({}, "7c15eedecf85d9cf"),
        ({"general_position": True, "convex_region": True}, "ed76750b9042176c"),
        ({"max_criteria": 4, "convex_criteria": True, "populations": False}, "3afe5dd49c702de5"),
    ],
)
def test_a_seed_gives_the_problems_that_it_gave_in_the_first_release(kind, digest):
    text = "".join(map(doubles_json, generated(60, seed=0, **kind)))
    assert hashlib.sha256(text.encode()).hexdigest().startswith(digest)


def test_a_map_is_far_off_crowded_and_ragged():
    made = generated(60, scale="map")
    assert all(min(site) > 10**6 for problem in made for site in problem.sites)
    assert max(max(problem.populations) for problem in made) > 10**6
    assert max(len(problem.region.rings[0]) for problem in made) > 50


def test_extremes_have_clusters_slivers_and_far_sites():
    made = generated(60, scale="extreme", min_sites=2)
    gaps = [abs(p.sites[0].x - p.sites[1].x) + abs(p.sites[0].y - p.sites[1].y) for p in made]
    assert min(filter(None, gaps)) < 1e-6 and max(gaps) > 1e9
    assert any(
        p.region.area < 1e-6 < 1 < p.region.bounds.right - p.region.bounds.left for p in made
    )


@pytest.mark.parametrize("scale", ["small", "map", "extreme"])
def test_every_scale_fits_doubles_and_can_keep_to_boxes(scale):
    for problem in generated(15, scale=scale) + generated(5, scale=scale, general_position=True):
        assert problem_from_json(doubles_json(problem)) == problem
    for problem in generated(15, scale=scale, box_region=True, criteria=("weights",)):
        left, bottom, right, top = problem.region.bounds
        assert problem.region.area == (right - left) * (top - bottom)


@settings(max_examples=15)
@pytest.mark.parametrize("scale", ["map", "extreme"])
@given(st.data())
def test_the_strategies_take_a_scale(scale, data):
    points, region = data.draw(sites(scale=scale)), data.draw(regions(scale=scale, convex=True))
    own = Problem(points, [data.draw(criteria(len(points), scale=scale))], region)
    assert region.is_convex
    for problem in (own, data.draw(problems(scale=scale, max_criteria=1))):
        assert solve(problem, method="paper") == solve(problem, method="pruned")
    with pytest.raises(InputError, match="did you mean 'map'"):
        problems(scale="maps")


def test_single_precision_passes_when_small_and_is_caught_on_a_map():
    def fails(problem):
        people = np.array(problem.populations, "float32")
        mean = people @ np.array(problem.sites, "float32") / people.sum()
        box = np.array(problem.region.bounds, "float32")
        is_ours = problem.criteria[0].name == "weber" and problem.region.rings == [
            problem.region.bounds.corners()
        ]
        return is_ours and not grade(problem, mean.clip(box[:2], box[2:]), tolerance=1e-3)

    kind = {"criteria": ("weber",), "max_criteria": 1, "box_region": True}
    assert not any(map(fails, generated(20, **kind)))
    *_, smallest = shrink(next(filter(fails, generated(20, scale="map", **kind))), fails)
    assert len(smallest.sites) <= 2
