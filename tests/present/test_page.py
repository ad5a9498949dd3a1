"""The HTML page, in a real browser with the network off, against the exact answer."""

import csv
import io
import math
import re
import shutil
from itertools import combinations

import pytest
import shapely
from gmpy2 import mpq
from helpers import DATA, box
from shapely.geometry import shape
from visiting import Visit

from exactloc import (
    Oracle,
    Point,
    Problem,
    answer_from_json,
    enclose,
    enclosure_from_json,
    example,
    problem_from_data,
    shortlist,
    solve,
    subdivide,
)
from exactloc.model.problem import annotated

BROWSER = shutil.which("chromium") or shutil.which("chromium-browser")
pytestmark = pytest.mark.skipif(not BROWSER, reason="the page's tests need Chromium on the PATH")

PLACE = "verdict"
BEATEN = "allowed, but beaten by another place"
TITLE = "Best compromises between farthest town and nearest town"
NASTY = [
    '</script><script>document.title="x"</script>',
    "<img src=x onerror=alert(1)>",
    '=1+1,"$q"',
]


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=BROWSER, args=["--disable-gpu"])


@pytest.fixture
def visit(browser, tmp_path):
    faults, path = [], tmp_path / "page.html"

    def open_page(answer=None, width=1280, title=None):
        if answer:
            answer.page(path, title=title)
        tab = browser.new_page(viewport={"width": width, "height": 900}, offline=True)
        tab.on("pageerror", faults.append)
        tab.on("dialog", faults.append)
        tab.on("console", lambda message: message.type == "error" and faults.append(message.text))
        tab.on("request", lambda r: r.url.startswith(("file:", "blob:")) or faults.append(r.url))
        tab.goto(path.as_uri())
        return Visit(tab)

    yield open_page
    for context in browser.contexts:
        context.close()
    assert faults == []


@pytest.fixture(scope="module")
def ibaraki():
    return solve(example("ibaraki", ["center", "anticenter"]))


def in_km(answer, point):
    return pytest.approx([float(reading) / 1000 for reading in answer.readings(point)], rel=1e-4)


def test_the_map_and_the_trade_off_mark_each_other(visit, ibaraki):
    seen, places = visit(ibaraki), set()
    for across in (100, 250, 400):
        seen.point("#chart", across, 150)
        (farthest, nearest), place = seen.readings(2), seen.place
        assert [farthest, nearest] == in_km(ibaraki, place)
        best = ibaraki.front.best(mpq(1000 * farthest + 1) ** 2)
        assert nearest == pytest.approx(math.sqrt(-best.g) / 1000, abs=0.01)
        places.add(place)
    assert len(places) == 3

    (tip,) = ibaraki.optima[1].locations.points
    seen.point("#map", *seen.pixel_of(tip))
    assert seen.place == tip and seen.shown[PLACE] == "a best compromise"
    assert "#d55e00" in {seen.colour("#chart", across, 25) for across in range(440, 460, 2)}
    seen.point("#map", *seen.pixel_of(ibaraki.problem.sites[0]))
    assert seen.shown["Near"] == ibaraki.problem.names[0]
    assert seen.shown[PLACE] == BEATEN
    assert "#d55e00" not in {seen.colour("#chart", across, 25) for across in range(440, 460, 2)}


def test_dragging_zooming_and_the_scale_bar(visit, ibaraki):
    seen = visit(ibaraki)
    x, y = seen.point("#map", 100, 100)
    before = seen.place
    seen.tab.mouse.down()
    seen.tab.mouse.move(x + 40, y + 70, steps=3)
    seen.tab.mouse.up()
    seen.tab.mouse.wheel(0, -300)
    seen.colour("#map", 0, 0)
    seen.point("#map", 140, 170)
    assert math.dist(before, seen.place) < 1 and seen.tab.locator("#pins tr").count() == 0
    bar = seen.tab.locator("#scale")
    seen.point("#map", 240, 170)
    metres = float(seen.place[0] - before[0]) * bar.bounding_box()["width"] / 100
    assert bar.text_content() == "10 km" and metres == pytest.approx(10_000, rel=1e-3)


def test_sliders_leave_what_meets_them_and_choices_come_from_that(visit):
    problem = Problem(
        [(0, 0), (40, 0), (0, 30)], ["weber", "center", "anticenter"], box(8, 5, 22, 17)
    )
    seen = visit(answer := solve(problem))
    slider = seen.tab.locator("#slider-2").bounding_box()
    seen.tab.mouse.move(slider["x"] + 8, level := slider["y"] + 13)
    seen.tab.mouse.down()
    seen.tab.mouse.move(slider["x"] + slider["width"] * 0.45, level)
    seen.tab.mouse.up()
    dragged = float(seen.tab.locator("[type=number]").nth(2).input_value())
    seen.tab.press("#slider-2", "ArrowRight")
    least = float(seen.tab.locator("[type=number]").nth(2).input_value())
    assert least > dragged
    seen.tab.locator("[type=number]").nth(1).fill("27.5")
    colours = set()
    for point in (
        (15, 10.3),
        (18, 12.5),
        (10, 15),
        (21, 10),
        (17, 16),
        (21, 6),
        (21, 13),
        (21.3, 14.7),
    ):
        _, farthest, nearest = answer.readings(point)
        is_left = farthest <= 27.5 and nearest >= least
        if point in answer.pareto:
            expected = "#3d9fd9" if is_left else "#d9d9d9"
        else:
            expected = "#f7ec9a" if is_left else "#f6f4ee"
        assert seen.colour("#map", *seen.pixel_of(point)) == expected, point
        colours.add(expected)
    assert len(colours) == 4

    features = answer.__geo_interface__["features"]
    drawn = shapely.union_all(
        [shape(own["geometry"]) for own in features if own["properties"]["set"] == "pareto"]
    )
    choices = seen.rows("#choices")
    assert [row[0] for row in choices] == list("ABCDEFG")
    assert len({tuple(row[1:4]) for row in choices}) == 7
    for letter, *shown in (choices[0], choices[3]):
        seen.tab.press(f"[aria-label='Show choice {letter}']", "Enter")
        _, farthest, nearest = exact = list(map(float, answer.readings(seen.place)))
        assert list(map(float, shown[:3])) == pytest.approx(exact, rel=1e-3)
        assert farthest < 27.51 and nearest > least - 0.01
        assert drawn.distance(shapely.Point(*map(float, seen.place))) < 1e-5
    seen.tab.locator("[type=number]").nth(1).fill("24")
    assert "Nothing is left" in seen.tab.text_content("#left") and seen.rows("#choices") == []


def test_pins_by_keyboard_go_to_check_with_their_degrees(visit, run, tmp_path):
    sites, region = (DATA / "regions" / name for name in ("fiji_towns.csv", "fiji.geojson"))
    given = ["--sites", sites, "--region", region, "-c", "center", "-c", "weber"]
    assert run("solve", *given, "--plot", "page.html").exit_code == 0
    seen = visit()
    answer = answer_from_json(seen.saved("#save-answer"))
    assert answer == solve(answer.problem) and "rounded" in seen.tab.text_content("footer")
    for canvas, keys in (
        ("#chart", "Home Shift+ArrowRight Enter"),
        ("#map", "Shift+ArrowRight " * 4 + "Enter"),
    ):
        for key in keys.split():
            seen.tab.press(canvas, key)
    (tmp_path / "pins.csv").write_text(text := seen.saved("#save-pins"), "utf-8-sig")
    rows = list(csv.DictReader(io.StringIO(text)))
    for row in rows:
        at, degrees = (row["x"], row["y"]), (float(row["lon"]), float(row["lat"]))
        assert degrees == pytest.approx(answer.problem.projection.lonlat(at), abs=1e-5)
        assert [float(value) for value in list(row.values())[-2:]] == in_km(answer, at)
    assert float(rows[0]["lon"]) > 0 > float(rows[1]["lon"])
    with pytest.warns(UserWarning, match="two pairs of coordinates"):
        first, second = shortlist(answer.problem, tmp_path / "pins.csv").candidates
    assert (first.name, first.efficient or first.within_rounding) == ("Pin 1", True)
    assert not second.efficient and not second.within_rounding


def test_pins_can_be_read_back_whatever_the_names(visit, tmp_path):
    problem = Problem([(0, 0)], "weber", box(-1, -1, 5, 5), names=["a\0\uffff\ud800"])
    seen = visit(solve(problem))
    seen.tab.mouse.click(*seen.point("#map", *seen.pixel_of((0, 0))))
    (tmp_path / "pins.csv").write_text(text := seen.saved("#save-pins"), "utf-8")
    assert r"a\x00\uffff\ud800" in text
    assert shortlist(problem, tmp_path / "pins.csv").candidates[0].efficient


def test_names_stay_text_and_a_cell_shows_its_order(visit):
    problem = Problem(
        [(0, 0), (4, 0), (0, 3)], ["center", "anticenter"], box(-1, -1, 5, 5), names=NASTY
    )
    seen = visit(solve(problem))
    seen.tab.check("#show-cuts")
    for cell in subdivide(problem).cells:
        middle = [sum(axis) / len(axis) for axis in zip(*cell.rings[0], strict=True)]
        seen.point("#map", *seen.pixel_of(middle))
        assert seen.shown["Order, nearest first"] == ", ".join(NASTY[i] for i in cell.order)
    seen.tab.mouse.click(*seen.point("#map", *seen.pixel_of((0, 3))))
    (row,) = csv.DictReader(io.StringIO(seen.saved("#save-pins")))
    assert row["nearest"] == f"'{NASTY[2]}" and seen.tab.title() == TITLE
    assert seen.tab.locator("img").count() == 0


@pytest.mark.parametrize(
    "options",
    [
        {"criteria": ["mean-difference", "center"], "populations": [1 / 3, 2.5, 1e-9]},
        {
            "criteria": ["k-centrum:2@a", "range"],
            "groups": {"a": [2, 0, 1]},
            "distance": [(2, 0), (0, 1), (-1, -1)],
            "scales": [1, 2, 3],
        },
        {"criteria": ["anticenter", "anti-weber"], "requirements": ["anticenter>=1"]},
    ],
)
def test_any_criterion_reads_as_it_should_on_a_narrow_screen(visit, options):
    far = 10**30
    sites = [(far + x, y) for x, y in ((0, 0), (4, 0), (0, 3))]
    answer = solve(Problem(sites, region=box(far - 1, -1, far + 5, 5), **options))
    seen = visit(answer, width=360)
    assert seen.tab.evaluate("document.documentElement.scrollWidth") <= 360
    for pixel in ((60, 300), (200, 150)):
        seen.point("#map", *pixel)
        pairs = zip(answer.readings(seen.place), answer.problem.values(seen.place), strict=True)
        exact = [float(value if reading is None else reading) for reading, value in pairs]
        if options["criteria"][0] == "mean-difference":
            people = sum(answer.problem.populations)
            exact[0] /= people * (people - 1 if isinstance(people, int) else people) / 2
        assert seen.readings(2) == pytest.approx(exact, rel=1e-4)
        assert ("breaks" in seen.shown[PLACE]) != Oracle(answer.problem).check(seen.place).feasible


def test_a_forbidden_zone_and_the_size_of_belgium(visit):
    sites, region = (DATA / "regions" / name for name in ("belgium_towns.csv", "belgium.geojson"))
    zone = {"type": "Polygon", "coordinates": [box(4, 50.4, 5, 50.7)]}
    with pytest.warns(UserWarning):
        problem = problem_from_data(sites, ["weber", "anticenter"], region, forbid=zone)
    answer = solve(problem)
    assert len(answer.page()) < 6_000_000
    seen = visit(answer)
    seen.point("#map", *seen.pixel_of(problem.projection.from_lonlat((4.5, 50.55))))
    assert seen.shown[PLACE] == "not allowed: in zone 1"


def test_a_tied_optimum_that_is_dominated_is_not_on_the_set(visit):
    problem = Problem(
        [(0, 0), (1, 0)], ["anticenter", "weber"], box(-2, -1, 3, 1), populations=[1, 3]
    )
    seen = visit(answer := solve(problem))
    assert seen.place in answer.pareto and (-2, 1) in answer.optima[0].locations
    seen.point("#map", *seen.pixel_of((-1.99, 0.99)))
    assert seen.shown[PLACE] == BEATEN


@pytest.mark.parametrize("power", [-400, 6])
def test_a_tiny_answer_has_coordinates_that_are_short_and_fine_enough(visit, tmp_path, power):
    unit = mpq(10) ** power
    sites = [(x * unit / 10**9, y * unit / 10**9) for x, y in ((0, 0), (4, 0), (0, 3))]
    answer = solve(Problem(sites, ["weber", "center"], box(-unit, -unit, unit, unit)))
    seen = visit(answer)
    seen.tab.mouse.click(*seen.point("#chart", 200, 150))
    assert len(seen.shown["x, y"]) < 50
    (tmp_path / "pins.csv").write_text(seen.saved("#save-pins"))
    (pin,) = shortlist(answer.problem, tmp_path / "pins.csv").candidates
    shown = mpq(seen.shown["Farthest site"])
    assert float(shown**2 / pin.values[1]) == pytest.approx(1, rel=1e-3)
    assert pin.efficient or pin.within_rounding


def test_check_starts_with_its_points_pinned_under_its_title(visit, run):
    given = ["--example", "five-sites", "--at", "1,2", "--title", "Ours"]
    assert "--title goes with --plot" in run("check", *given).stderr
    run("check", *given, "--plot", "page.html")
    seen = visit()
    assert (seen.tab.title(), seen.pins[0][:2]) == ("Ours", ["#1", BEATEN])


def test_an_enclosure_says_what_it_is_and_reads_in_plain_distance(visit):
    sites, options = [(1, 1), (8, 2), (3, 8)], {"distance": "euclidean", "scales": [1, 2, 1]}
    problem = Problem(sites, ["weber", "anticenter"], box(0, 0, 12, 12), **options)
    seen = visit(enclosure := enclose(problem, slack="2%"))
    assert seen.tab.text_content("#notes") == "Proved bounds, not the exact answer."
    assert "not the exact answer" in seen.tab.text_content("footer")
    with seen.tab.expect_download() as download:
        seen.tab.click("text=Save the enclosure")
    assert download.value.suggested_filename == "enclosure.json"
    assert enclosure_from_json(download.value.path().read_text()) == enclosure

    seen.point("#chart", 250, 150)
    assert seen.shown[PLACE] == "a best compromise, within the slack"
    assert min(math.dist(seen.place, point) for point in enclosure.pareto.points) < 1e-5
    seen.point("#map", *seen.pixel_of((1, 11)))
    assert seen.shown[PLACE] == BEATEN and not enclosure.pareto.may_hold(seen.place)
    distances = [math.dist(seen.place, site) for site in sites]
    distances[1] *= 2
    assert seen.readings(2) == pytest.approx([sum(distances) / 3, min(distances)], rel=1e-4)


def test_a_tie_on_the_whole_plane_has_no_outside(visit):
    problem = Problem([(0, 0), (1, 1), (3, 3), (4, 4)], "weber", "plane", distance="euclidean")
    seen = visit(enclose(problem))
    seen.point("#map", *(pixel := seen.pixel_of((2.3, 2.3))))
    assert seen.shown[PLACE] == "may be a best place" and seen.colour("#map", *pixel) == "#9ccbea"
    seen.point("#map", 5, 5)
    assert seen.shown[PLACE] == BEATEN and seen.colour("#map", 30, 30) == "#f6f4ee"
    assert not problem.region.bounds.holds(Point(*seen.place))


def test_an_enclosure_that_found_nothing_feasible_shows_its_boxes(visit):
    options = {"distance": "euclidean", "requirements": ["center<=2", "anticenter>=2"]}
    problem = Problem([(0, 0), (2, 0)], ["weber", "center"], box(-3, -3, 5, 3), **options)
    seen = visit(enclose(problem, work_limit=2000))
    assert "No feasible location was found" in seen.tab.text_content("#notes")
    assert seen.tab.is_hidden("#chart") and "best found" not in seen.tab.text_content("#legend")
    assert seen.colour("#map", *seen.pixel_of((1, math.sqrt(3)))) != "#f6f4ee"


def winding(count):
    """A line with enough segments to be kept in a tree."""
    return [(k * mpq(12, count), 2 + mpq(k * k % 7, 5)) for k in range(count)]


LAKE = {"type": "Polygon", "coordinates": [box(5, 5, 11, 11), box(7, 7, 9, 9)]}
WATERS = [{"type": "LineString", "coordinates": winding(40)}, LAKE, (1, 9), (2, 6)]


@pytest.mark.parametrize(
    "options",
    [
        {"sites": WATERS, "distance": "euclidean", "populations": [1, 2, 30, 400]},
        {"sites": [(1, 9), (2, 6), (9, 1)], "distance": [(2, 0), (0, 1), (-1, -1)]},
    ],
)
def test_distances_are_to_shapes_and_capped_by_existing_facilities(visit, options):
    criteria, existing = ["weber", "anticenter"], [(3, 11), (40, 3)]
    problem = Problem(criteria=criteria, region=box(0, 0, 12, 12), existing=existing, **options)
    seen = visit(enclosure := enclose(problem, each=True, digits=2, work_limit=300))
    counts = set()
    for pixel in seen.pixels_of([(6, 8), (8, 8.2), (10, 1), (1.5, 7.5), (3.2, 11.3)]):
        seen.point("#map", *pixel)
        place = seen.place
        exact = list(map(float, enclosure.readings(place)))
        assert seen.readings(2) == pytest.approx(exact, rel=1e-4)
        counts.add(count := len(problem.switching(place)))
        assert seen.shown["Would switch"].startswith(f"{count} site" if count else "nobody")
    assert len(counts) > 1 and seen.colour("#map", *seen.pixel_of((3, 11))) == "#008837"


@pytest.fixture(scope="module")
def listed():
    """The strip above y = 10 is forbidden. Three candidates are nearly in one place."""
    sites, land = [(1, 1), (8, 2), (3, 8)], [box(-90, 0, 12, 10)]
    problem = Problem(sites, ["weber", "center"], land, requirements="center<=40")
    problem = annotated(problem, ground=problem.replace(region=box(-90, 0, 12, 12)).region.rings)
    near = {"Best": (4, "11/3"), "Beside": (4, "3.6"), NASTY[0]: (4, "3.55")}
    return shortlist(problem, near | {"Zoned": (4, 11), "Abroad": (13, 4), "Far": (-80, 5)})


def test_pins_have_verdicts_and_labels_that_can_be_read_on_a_phone(visit, listed):
    seen = visit(listed, width=360)
    assert [row[1] for row in seen.pins] == [
        "a best compromise",
        "allowed, but beaten by Best",
        "allowed, but beaten by Best, Beside",
        "not allowed: in a forbidden zone",
        "not allowed: outside the region",
        "not allowed: breaks “farthest site at most 40”",
    ]
    rights = "cells => cells.map((cell) => cell.getBoundingClientRect().right)"
    assert max(seen.tab.locator("#pins td").evaluate_all(rights)) <= 360
    on_map, on_chart = seen.written("#map"), seen.written("#chart")
    assert {"Best", "Beside", "Far"} <= on_map.keys()
    assert not any(one.intersects(other) for one, other in combinations(on_map.values(), 2))
    assert {"Best", "Beside", "Zoned and 2 more (off the chart)"} <= on_chart.keys()


def test_a_reload_and_a_saved_copy_keep_the_pins_and_the_sliders(visit, listed, tmp_path):
    seen = visit(listed, title=NASTY[0])
    seen.tab.locator("[type=number]").nth(1).fill("4.4")
    seen.tab.press("[aria-label='Remove Far']", "Enter")
    seen.tab.locator("#map").click(position={"x": 20, "y": 100})
    pins = seen.pins
    assert pins[-1][:2] == ["Pin 1", "not allowed: outside the region"] and len(pins) == 6
    assert pins[0][1] == "a best compromise; fails a slider"
    (copy := tmp_path / "copy.html").write_text(seen.saved("#save-copy"), "utf-8")
    seen.tab.reload()
    assert seen.pins == pins

    seen.tab.press("#reset", "Enter")
    seen.tab.goto(copy.as_uri())
    assert seen.pins == pins and seen.tab.title() == NASTY[0]
    assert seen.tab.locator("[type=number]").nth(1).input_value() == "4.4"
    assert seen.tab.locator("#slider-1").input_value() != "1000"
    assert seen.tab.locator("#sliders .slider").count() == 2


def test_a_notebook_shows_the_page_in_a_frame(visit, listed, tmp_path):
    page = listed.page(title=NASTY[2])
    assert page.startswith("<!doctype html>") and len(repr(page)) < 50
    (tmp_path / "page.html").write_text(f"<meta charset=utf-8>{page._repr_html_()}", "utf-8")
    frame = visit().tab.frame_locator("iframe")
    assert frame.locator("#pins .name").first.text_content() == "Best"
    frame.locator("#scale").get_by_text(re.compile(r"^\d+$")).wait_for(timeout=5000)
    assert frame.locator("h1").text_content() == NASTY[2]


@pytest.mark.parametrize("distance", ["squared", "rectilinear"])
def test_a_place_has_its_parcel_and_its_count(visit, distance):
    def feature(name, *bounds):
        geometry = shapely.box(*bounds).__geo_interface__
        return {"type": "Feature", "properties": {"name": name}, "geometry": geometry}

    lots = [feature("West", 0, 0, 50, 100), feature(NASTY[1], 50, 0, 100, 100)]
    towns = {"x": [10, 80, 30], "y": [10, 20, 80], "people": [1, 20, 3000]}
    region = {"type": "FeatureCollection", "features": lots}
    options = {"population": "people", "crs": "planar", "distance": distance}
    problem = problem_from_data(towns, "center", region, **options).counting_within(60)
    seen = visit(solve(problem))
    for point, parcel in [((20, 40), "West"), ((90, 60), NASTY[1]), ((45, 5), "West")]:
        seen.point("#map", *seen.pixel_of(point))
        count = f"{problem.people_within(seen.place, 60):,} ("
        assert seen.shown["Parcel"] == parcel and seen.shown["People within 60"].startswith(count)
