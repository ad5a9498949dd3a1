import json
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest
import shapely
from gmpy2 import mpq
from helpers import DATA, box, generated, uniform
from matplotlib.figure import Figure

from exactloc import Problem, example, load_answer, solve, to_json
from exactloc.present.figure.canvas import COLOURS
from exactloc.present.figure.plot import picture

NAMES = ["$x^2$", "[bold]", "<b>"]
NAMED = Problem([(1, 1), (8, 2), (3, 8)], ["center", "anticenter"], box(0, 0, 12, 12), names=NAMES)
BANDED = load_answer(DATA / "formats" / "answer-1-bands.json")


def test_each_piece_has_one_colour_in_both_panels_and_open_ends_are_hollow():
    answer = solve(example("ibaraki"))
    on_map, on_curve = Figure().subplots(1, 2)
    assert answer.plot([on_map, on_curve]) is on_map.figure
    for axes in (on_map, on_curve):
        thick = [line for line in axes.lines if line.get_linewidth() > 2]
        assert [line.get_color() for line in thick] == COLOURS
        (hollow,) = (line for line in axes.lines if line.get_markerfacecolor() == "white")
        assert len(hollow.get_xydata()) == 2
    for axes, first in ((on_map, answer.front[0].locations.segments[0].start), (on_curve, None)):
        blue = next(line for line in axes.lines if line.get_color() == COLOURS[0])
        spot = [v / 1000 for v in first or answer.readings(answer.optima[0].locations.points[0])]
        assert blue.get_xydata()[0] == pytest.approx(list(map(float, spot)))
    assert {text.get_text() for text in on_map.texts} == set(answer.problem.names)


def test_the_largest_town_is_named_however_crowded_it_is():
    sites = [(50, 50), *((50 + dx, 50 + dy) for dx in (-1, 1) for dy in (-1, 1))]
    problem = Problem(
        sites, "weber", box(0, 0, 99, 99), populations=[9, 1, 1, 1, 1], names=list("ABCDE")
    )
    axes = Figure().subplots()
    solve(problem).plot(axes)
    assert axes.texts[0].get_text() == "A"


def test_a_tiny_set_gets_an_enlarged_view():
    axes = Figure().subplots()
    solve(Problem(uniform(1000), ["weber", "center"], "bbox")).plot(axes)
    (inset,) = axes.child_axes
    assert inset.viewLim.width < axes.viewLim.width / 10


def test_names_stay_text_in_a_picture_and_in_a_notebook():
    answer = solve(NAMED)
    texts = {element.text for element in ElementTree.fromstring(picture(answer, "svg")).iter()}
    assert set(NAMES) <= texts
    page = solve(NAMED.replace(names=["<b>"] * 3))._repr_html_()
    assert "&lt;b&gt;" in page and "<b>" not in page


@pytest.mark.parametrize(
    "problem",
    [
        *generated(6),
        example("five-sites"),
        BANDED.problem,
        Problem([(10**400, 0), (10**400 + 1, 3)], ["weber", "range"], "bbox"),
        Problem([(mpq(1, 10**400), 0), (0, mpq(1, 10**400)), (0, 0)], ["center", "anticenter"]),
    ],
)
def test_awkward_answers_can_be_drawn(problem):
    assert picture(solve(problem), "png").startswith(b"\x89PNG")


def test_geojson_follows_bands_and_keeps_the_exact_values():
    features = BANDED.__geo_interface__["features"]
    exact = [
        json.loads(f["properties"]["exact"]) for f in features if f["properties"]["set"] == "pareto"
    ]
    assert exact == [
        part for parts in json.loads(to_json(BANDED))["pareto"].values() for part in parts
    ]
    for feature in features:
        shape = shapely.geometry.shape(feature["geometry"])
        if shape.area:
            assert shape.is_valid and shape.point_on_surface() in BANDED.pareto


def test_files_are_written_whole_and_never_over_an_input(run, tmp_path):
    Path("p.json").write_text(to_json(NAMED))
    Path("link.geojson").symlink_to("p.json")
    assert run("solve", "p.json", "--plot", "a.pdf", "--geojson", "a.geojson").exit_code == 0
    assert Path("a.pdf").read_bytes().startswith(b"%PDF")
    for option, name, message in [
        ("--geojson", "link.geojson", "is an input"),
        ("--save-problem", "./p.json", "is an input"),
        ("--plot", "a.gif", ".png, .svg or .pdf"),
        ("--plot", "nowhere/a.png", "cannot write"),
    ]:
        result = run("solve", "p.json", option, name)
        assert (result.exit_code, result.stdout) == (2, "") and message in result.stderr
    assert Path("p.json").read_text() == to_json(NAMED)
    assert {p.name for p in tmp_path.iterdir()} == {"p.json", "link.geojson", "a.pdf", "a.geojson"}


def test_a_missing_extra_is_named(run, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyogrio", None)
    Path("r.gpkg").write_bytes(b"SQLite format 3\0")
    result = run("solve", "--sites", "-", "--region", "r.gpkg", "-c", "weber", stdin="x,y\n1,2")
    assert result.exit_code == 2 and 'pip install ".[gis]"' in result.stderr
