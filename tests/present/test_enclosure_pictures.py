"""An enclosure's figures, small map and GeoJSON. Its page is tested with the other pages."""

import json
import math
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from xml.etree import ElementTree

import pytest
import shapely
from gmpy2 import mpq
from helpers import box
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch

from exactloc import Problem, enclose, example, problem_from_data, shortlist, solve
from exactloc.geometry.kernel.primitives import Box, along
from exactloc.present.figure.plot import picture
from exactloc.present.maps import box_union
from exactloc.present.maps.scenes import scene_of

SITES = [(1, 1), (8, 2), (3, 8)]
PLAIN = Problem(SITES, ["weber", "anticenter"], box(0, 0, 12, 12), distance="euclidean")
IN_A_ROW = PLAIN.replace(sites=[(1, 1), (2, 2), (9, 9), (10, 10)], criteria="weber")


@pytest.fixture(scope="module")
def ibaraki():
    return enclose(example("ibaraki"), slack="0.3%")


def on_a_map(result):
    axes = Figure().subplots()
    result.plot(axes)
    handles, labels = axes.get_legend_handles_labels()
    return axes, dict(zip(labels, handles, strict=True))


def features(enclosure, name):
    collection = json.loads(json.dumps(enclosure.__geo_interface__, allow_nan=False))
    assert all(feature["properties"]["enclosure"] is True for feature in collection["features"])
    return [
        (feature["properties"], shapely.geometry.shape(feature["geometry"]))
        for feature in collection["features"]
        if feature["properties"]["set"] == name
    ]


def with_boxes(problem, *boxes):
    enclosure = enclose(problem, work_limit=100)
    boxes = tuple(Box(*map(mpq, own)) for own in boxes)
    return replace(enclosure, optima=(replace(enclosure.optima[0], boxes=boxes),))


def test_a_figure_and_a_notebook_say_that_it_is_an_enclosure(ibaraki):
    texts = {element.text for element in ElementTree.fromstring(picture(ibaraki, "svg")).iter()}
    assert "Best compromises between farthest town and nearest town" in texts
    assert {"Proved bounds, not the exact answer.", "may be a best compromise"} <= texts
    assert not any(text.startswith("Pareto set") for text in filter(None, texts))
    assert "an enclosure; blue: may be a best compromise" in ibaraki._repr_html_()


def test_the_boxes_as_drawn_hold_the_exact_set_and_keep_to_the_region(ibaraki):
    drawn = shapely.MultiPolygon(
        [(outer, holes) for outer, *holes in scene_of(ibaraki).pareto.boxes]
    )
    for start, end, _ in solve(ibaraki.problem).pareto.segments:
        ends = [tuple(map(float, point)) for point in (start, end)]
        assert drawn.buffer(0.01).covers(shapely.LineString(ends))
    region = shapely.geometry.shape(ibaraki.problem.region).buffer(0.01)
    assert region.covers(drawn)
    assert not all(region.covers(shapely.box(*map(float, own))) for own in ibaraki.pareto.boxes)


def gaps_of(front):
    return [
        (one.end[0], other.start[0]) for one, other in pairwise(front) if one.end != other.start
    ]


def test_the_trade_off_breaks_just_where_the_exact_one_does(ibaraki):
    exact, drawn = gaps_of(solve(ibaraki.problem).front), gaps_of(scene_of(ibaraki).front)
    assert len(exact) == len(drawn) == 2
    for (low, high), (drawn_low, drawn_high) in zip(exact, drawn, strict=True):
        assert drawn_low < (low + high) / 2 < drawn_high


def test_no_line_crosses_a_gap_along_which_a_criterion_is_level():
    sites, criteria = (
        [(10, 10), (10, 5), (5, 10), (0, 10)],
        ["k-centrum:3", "weights:-1,1,-1,0,1,0"],
    )
    options = {"populations": [2, 1, 1, 2], "distance": "rectilinear"}
    problem = Problem(sites, criteria, box(0, 0, 12, 12), **options)
    low, high = max(gaps_of(solve(problem).front), key=lambda gap: gap[1] - gap[0])
    steps = scene_of(enclose(problem, slack="1%")).front
    assert not any(step.start[0] < (low + high) / 2 < step.end[0] for step in steps)


def test_no_line_crosses_the_water_between_two_islands():
    islands = [[box(10, 0, 12, 1)], [box(16, 0, 18, 1)]]
    problem = Problem([(0, 0)], ["weber", "anti-weber"], islands, distance="euclidean")
    ((low, high),) = gaps_of(scene_of(enclose(problem, slack="2%")).front)
    assert [low, high] == pytest.approx([12, 16], abs=0.3)


@pytest.mark.parametrize("most", [10_000, 3])
def test_a_tie_is_drawn_as_its_boxes_however_many(monkeypatch, most):
    monkeypatch.setattr(box_union, "_MOST_BOXES", most)
    path = on_a_map(enclose(IN_A_ROW))[1]["may be a best place"].get_path()
    assert path.contains_points([(2.1, 2.1), (5, 5), (8.9, 8.9)]).all()
    assert not path.contains_points([(1.5, 1.5), (5, 6)]).any()


def test_an_isolated_optimum_is_drawn_as_a_point():
    enclosure = enclose(PLAIN.replace(criteria="center"))
    axes, labelled = on_a_map(enclosure)
    (label,) = labelled.keys() - {"sites", "decides a best place"}
    assert label == "best found for farthest site: 4.28" and not axes.child_axes
    assert labelled[label].get_xydata().tolist() == [list(map(float, enclosure.optima[0].at))]


def test_where_nothing_feasible_was_found_specks_still_show():
    requirements = ["center<=2", "anticenter>=2"]
    problem = PLAIN.replace(sites=[(4, 4), (6, 4)], requirements=requirements)
    enclosure = enclose(problem, work_limit=2000)
    on_map, on_curve = Figure().subplots(1, 2)
    enclosure.plot([on_map, on_curve])
    assert "No feasible location" in " ".join(on_map.get_title().split()) and not on_curve.lines
    dots = {tuple(dot.round(2)) for line in on_map.lines for dot in line.get_xydata()}
    assert dots == {(5, 2.27), (5, 5.73)}
    assert features(enclosure, "optimum_boxes")[0][0]["upper"] is None
    assert features(enclosure, "best_found") == features(enclosure, "listed_point") == []


def test_the_whole_plane_has_no_border():
    problem = Problem(SITES, "weber", "plane")
    for result in (solve(problem), enclose(problem)):
        axes, _ = on_a_map(result)
        assert not any(isinstance(patch, PathPatch) for patch in axes.patches)
        assert axes.get_facecolor() == to_rgba("#F4F2EC") and "#F4F2EC" not in result._repr_html_()


@pytest.mark.parametrize("origin, unit", [(10**400, 1), (0, mpq(1, 10**400))], ids=["far", "tiny"])
def test_extreme_sizes_draw_as_ordinary_ones_do(origin, unit):
    def moved(points):
        return [(origin + x * unit, y * unit) for x, y in points]

    problem = IN_A_ROW.replace(sites=moved(IN_A_ROW.sites), region=moved(box(0, 0, 12, 12)))
    axes, labelled = on_a_map(enclose(problem))
    share = labelled["may be a best place"].get_path().get_extents().width / axes.viewLim.width
    assert share == pytest.approx(7 / (12 * 1.08), rel=0.02)


def test_a_shortlist_is_marked_with_its_sums_of_roots():
    listed = shortlist(PLAIN.replace(criteria=["weber", "range"]), [(5, 5), (2, 9)], slack="5%")
    on_map, on_curve = Figure().subplots(1, 2)
    listed.plot([on_map, on_curve])
    (marks,) = (line for line in on_curve.lines if line.get_label() == "candidates")
    distances = [math.dist((5, 5), site) for site in SITES]
    expected = [sum(distances) / 3, max(distances) - min(distances)]
    assert marks.get_xydata()[0] == pytest.approx(expected)


def test_the_command_writes_every_file(run):
    given = ["--example", "five-sites", "--distance", "euclidean", "--slack", "20%"]
    assert run("solve", *given, "--plot", "a.html", "--geojson", "a.geojson").exit_code == 0
    run("check", *given, "--at", "1,2", "--plot", "b.html")
    assert all("Save the enclosure" in Path(name).read_text() for name in ("a.html", "b.html"))
    assert '"listed_point"' in Path("a.geojson").read_text()


def test_geojson_has_bounds_and_readings_as_numbers(ibaraki):
    exact = solve(ibaraki.problem)
    for (properties, _), optimum in zip(features(ibaraki, "best_found"), exact.optima, strict=True):
        texts = [mpq(properties[key]) for key in ("lower", "upper")]
        numbers = [mpq(properties[key]) for key in ("lower_number", "upper_number")]
        assert numbers[0] <= texts[0] <= optimum.value <= texts[1] <= numbers[1]
    ((_, boxes),) = features(ibaraki, "pareto_boxes")
    listed = features(ibaraki, "listed_point")
    assert boxes.is_valid and len(listed) == len(ibaraki.pareto.points)
    for properties, place in listed[::20]:
        at = json.loads(properties["at"])
        metres = [float(reading * ibaraki.problem.metres) for reading in exact.readings(at)]
        assert [properties["center"], properties["anticenter"]] == pytest.approx(metres, rel=1e-10)
        assert place.coords[0] == tuple(float(mpq(text)) for text in at)


def test_geojson_rounds_boxes_outwards_and_gives_a_point_an_inside():
    boxes = [("1/10", "1/10", "1/3", "1/3"), (5, 5, 5, 5), (10**20 + 1, 0, 10**20 + 2, 1)]
    ((_, shape),) = features(with_boxes(IN_A_ROW, *boxes), "optimum_boxes")
    assert shape.is_valid
    for part, own in zip(sorted(part.bounds for part in shape.geoms), boxes, strict=True):
        assert all(map(Box(*map(mpq, part)).holds, Box(*map(mpq, own)).corners()))


@pytest.mark.parametrize("lon", [20, 180])
def test_boxes_in_degrees_hold_their_sides_far_north(lon):
    towns = {"lon": [lon - 0.5, (lon + 180.5) % 360 - 180], "lat": [84.4, 84.6]}
    problem = problem_from_data(towns, "weber", "plane")
    outline = Box(*map(mpq, (-4000, -3000, 4000, 3000)))
    ((_, shape),) = features(with_boxes(problem, outline), "optimum_boxes")
    assert shape.is_valid and shape.geom_type == "MultiPolygon"
    for start, end in pairwise([*outline.corners(), outline.corners()[0]]):
        for step in range(23):
            point = along(start, end, mpq(step, 23))
            assert shape.covers(shapely.Point(problem.projection.lonlat(point)))
