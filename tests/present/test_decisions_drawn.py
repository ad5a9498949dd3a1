"""What a figure tells a planner: names, the towns that decide, and what is ruled out."""

import math
import random
from itertools import combinations

import matplotlib
import pytest
import shapely
from helpers import box
from matplotlib import pyplot
from matplotlib.figure import Figure
from matplotlib.text import Text

from exactloc import Problem, enclose, solve
from exactloc.model.objective import values_at
from exactloc.model.problem import read_location
from exactloc.present.figure import ruled_out
from exactloc.present.maps.deciders import deciders
from exactloc.present.maps.framing import frame
from exactloc.present.maps.scenes import scene_of
from exactloc.present.maps.wording import requirement_words, title_of

SQUARE = box(0, 0, 12, 12)
TOWNS = Problem([(1, 1), (11, 1), (6, 10), (6, 4)], "center", SQUARE, names=list("ABCD"))


def on_a_map(result):
    result.plot(axes := Figure(dpi=72).subplots())
    handles, labels = axes.get_legend_handles_labels()
    return axes, dict(zip(labels, handles, strict=True))


def test_a_name_is_beside_its_own_dot_alone_or_has_a_line_to_it():
    r = random.Random(1)
    sites = [(round(r.gauss(0, 150)), round(r.gauss(0, 150))) for _ in range(80)] + [(480, 480)]
    names = [f"Town {k}" for k in range(len(sites))]
    problem = Problem(sites, "weber", box(-500, -500, 600, 600), names=names)
    answer = solve(problem.replace(populations=[*range(10, 90), 90]))
    axes, _ = on_a_map(answer)
    axes.figure.draw_without_rendering()
    on_paper = axes.transData.transform
    best = shapely.Point(on_paper(list(map(float, answer.optima[0].locations.points[0]))))
    dots = shapely.points(on_paper(sites))
    boxes = {text: shapely.box(*Text.get_window_extent(text).extents) for text in axes.texts}
    assert {text.arrow_patch is None for text in boxes} == {True, False}
    for text, written in boxes.items():
        own = names.index(text.get_text())
        assert text.xy == sites[own] and written.distance(best) > 6
        if text.arrow_patch is None:
            assert written.distance(dots[own]) < 10 and written.distance(dots).argmin() == own
    assert not any(one.intersects(other) for one, other in combinations(boxes.values(), 2))


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, "ABC"),
        ({"criteria": "anticenter", "region": box(5, 9, 12, 12)}, "C"),
        ({"criteria": "weber"}, ""),
        ({"distance": "euclidean"}, "ABC"),
        ({"populations": [1, 1, 0, 1]}, "AB"),
    ],
)
def test_the_towns_that_decide_an_optimum(changes, expected):
    problem = TOWNS.replace(**changes)
    (optimum,) = scene_of((solve if problem.has_cells else enclose)(problem)).optima
    found = deciders(problem.objectives[0], optimum.where.locations.points)
    assert {problem.names[own.place.sites[0]] for own in found} == set(expected)


def test_they_are_named_and_joined_to_the_optimum():
    axes, labelled = on_a_map(solve(TOWNS))
    assert "best for farthest town: 5.89 (A, B, C)" in labelled
    assert labelled["decides a best place"].get_xydata().tolist() == [[1, 1], [11, 1], [6, 10]]
    assert {text.get_text() for text in axes.texts if text.get_weight() == "bold"} == set("ABC")
    (spokes,) = (line for line in axes.lines if line.get_linestyle() == "--")
    assert spokes.get_xydata()[:2].round(2).tolist() == [[6, 4.11], [1, 1]]


def test_a_town_beyond_help_decides_but_has_no_line():
    problem = TOWNS.replace(existing=[(1, 3)], distance="euclidean")
    found = deciders(problem.objectives[0], [best := read_location(problem, (11, 1))])
    assert [(own.at, own.optimum) for own in found] == [((6, 10), None)]
    assert deciders(problem.replace(existing=[(-50, 0)]).objectives[0], [best])[0].optimum == best


@pytest.mark.parametrize(
    "changes",
    [
        {"requirements": ["anticenter>=2", "center<=9"]},
        {"requirements": "partial-center:3<=3"},
        {"requirements": "anticenter>=3", "distance": "rectilinear", "scales": [1, 2, 1, 1]},
    ],
)
def test_what_is_shaded_is_what_a_requirement_rules_out(changes, monkeypatch):
    monkeypatch.setattr(ruled_out, "_CELLS", 10)
    problem = TOWNS.replace(**changes)
    path = on_a_map(solve(problem))[1]["ruled out by a requirement"].get_path()
    rings = list(map(shapely.LinearRing, path.to_polygons()))
    verdicts = set()
    for point in ((x + 0.4, y + 0.3) for x in range(12) for y in range(12)):
        spot, at = shapely.Point(point), read_location(problem, point)
        if min(shapely.distance(rings, spot)) > 0.1:
            around = (ring for ring in rings if shapely.Polygon(ring).contains(spot))
            is_shaded = sum(1 if ring.is_ccw else -1 for ring in around) != 0
            breaks = any(next(values_at([own], at)) > bound for own, bound in problem.constraints)
            assert is_shaded == breaks, point
            verdicts.add(breaks)
    assert verdicts == {True, False}


@pytest.mark.parametrize(
    ("criteria", "title"),
    [
        ("anticenter", "Where the distance to the nearest town is greatest"),
        (["center", "range"], "Best compromises between farthest town and widest gap"),
        (
            ["weber", "anti-weber"],
            "Best compromises between rms distance (weber) and rms distance (anti-weber)",
        ),
    ],
)
def test_a_title_is_in_a_planners_words(criteria, title):
    scene = scene_of(solve(TOWNS.replace(criteria=criteria)))
    assert title_of(scene, None) == title and title_of(scene, "Ours\0") == r"Ours\x00"


def test_so_are_requirements():
    problem = TOWNS.replace(requirements=["anticenter>=1.5", "center<=9"])
    assert requirement_words(problem) == ["nearest town at least 1.5", "farthest town at most 9"]


def test_scattered_parcels_are_all_on_the_map_and_the_best_is_enlarged():
    parcels = [[box(x, y, x + size, y + size)] for x, y, size in [(0, 9, 0.125), (7, 4, 0.0625)]]
    answer = solve(TOWNS.replace(region=parcels))
    assert frame(scene_of(answer))[:2] == ((0, 1, 11, 10), ())
    axes, labelled = on_a_map(answer)
    (inset,) = axes.child_axes
    assert len(labelled["land that may be used"].get_xydata()) == 2
    assert math.dist(inset.viewLim.p0, (7, 4)) < 0.05 and inset.viewLim.width < 0.1


def test_a_notebook_that_has_shown_a_figure_does_not_show_it_again(monkeypatch):
    figure = solve(TOWNS).plot(title="$5 a mile, or $6")
    assert figure.get_suptitle() == r"\$5 a mile, or \$6"
    figure._repr_mimebundle_()
    assert pyplot.fignum_exists(figure.number)
    monkeypatch.setattr(matplotlib, "get_backend", lambda: "module://matplotlib_inline.backend")
    figure._repr_mimebundle_(include=None, exclude=None)
    assert not pyplot.fignum_exists(figure.number)
