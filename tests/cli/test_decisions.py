"""Zones, parcels, counts and output for a GIS."""

import json
import math
import re
from pathlib import Path

import pytest
import shapely
from gmpy2 import mpq
from helpers import DATA, box

import exactloc
from exactloc import InputError, Problem, enclose, example, problem_from_data, shortlist, solve

TOWNS = "--sites", DATA / "ibaraki/towns.csv", "--region", DATA / "ibaraki/outline.geojson"
PLANAR = "--sites", "sites.csv", "--region", "parcels.geojson", "--crs", "planar"


def write_layer(path, **rings):
    features = [
        {
            "type": "Feature",
            "properties": {"name": name},
            "geometry": {"type": "Polygon", "coordinates": [[*ring, ring[0]]]},
        }
        for name, ring in rings.items()
    ]
    Path(path).write_text(json.dumps({"type": "FeatureCollection", "features": features}))


def features(path):
    return [own["properties"] for own in json.loads(Path(path).read_text())["features"]]


@pytest.fixture
def parcels(run):
    Path("sites.csv").write_text("name,x,y,population\nAsh,0,0,10\nBirch,4,0,30\n")
    lots = {"Near": box(1, 1, 3, 2), "Next": box(3, 1, 6, 2), "Far": box(0, 8, 4, 9)}
    write_layer("parcels.geojson", **lots, Fen=box(0, -3, 4, -1))
    write_layer("reserves.geojson", Marsh=box(-1, -4, 5, 0), Heath=box(20, 20, 21, 21))


@pytest.mark.parametrize("distance", ["squared", "euclidean"])
def test_the_best_of_each_parcel(run, parcels, distance):
    given = [*PLANAR, "--forbid", "reserves.geojson", "-c", "center", "--distance", distance]
    result = run("check", *given, "--parcels", "--geojson", "a.geojson")
    assert result.exit_code == 0 and "The best of 3 candidates is Near." in result.stdout
    assert "in these parcels: 'Fen'" in result.stderr
    rows = features("a.geojson")
    assert [(row["name"], row["unbeaten"]) for row in rows] == [
        ("Near", True),
        ("Next", False),
        ("Far", False),
    ]
    assert [row["center"] for row in rows] == pytest.approx([5**0.5, 10**0.5, 68**0.5])
    assert re.search(r"Far +8\.25 \(\w+\) +6\.01\n", result.stdout)
    assert "in parcel Near" in run("solve", *given).stdout


@pytest.mark.filterwarnings("ignore:.*counts once")
def test_a_parcel_has_a_row_for_each_criterion_and_none_if_it_breaks_a_requirement(parcels):
    criteria, options = ["center", "anticenter"], {"crs": "planar", "requirements": "center<=7"}
    problem = problem_from_data("sites.csv", criteria, "parcels.geojson", **options)
    with pytest.warns(UserWarning, match="'Far'"):
        listed = shortlist(problem)
    assert {own.name: own.at for own in listed.candidates}["Near [anticenter]"] == (2, 2)
    with pytest.raises(InputError, match="the best that can be had"):
        shortlist(problem.replace(requirements="center<=1"))
    with pytest.raises(InputError, match="no parcels"):
        shortlist(example("ibaraki"))


def test_parcels_with_numbers_or_twin_names_or_none(parcels):
    layer = json.loads(Path("parcels.geojson").read_text())
    fields = [{}, {"PARCEL_NO": 17}, {"name": "Twin"}, {"name": "Twin"}]
    for feature, own in zip(layer["features"], fields, strict=True):
        feature["properties"] = own
    problem = problem_from_data("sites.csv", "weber", layer, crs="planar", population="population")
    names = [own.name for own in shortlist(problem).candidates]
    assert names == ["feature 1", "17", "Twin", "Twin (2)"]
    assert "parcel" not in str(shortlist(problem, [(2, "2.0001")]))


def test_a_candidate_is_told_its_zone(run, parcels):
    Path("wells.csv").write_text("x,y\n0,9\n")
    given = [*PLANAR, "--forbid", "reserves.geojson", "--forbid", "1=wells.csv", "-c", "center"]
    points = ["--at", "2,-2", "--at", "0.2,8.8", "--at", "9,9"]
    printed = run("check", *given, *points).stdout
    assert "(2, -2) is forbidden: in reserves.geojson (Marsh)" in printed
    assert "(0.2, 8.8) is forbidden: within 1 of wells.csv" in printed
    assert "(9, 9) is outside the region" in printed

    sentence = "Forbidden: all land in reserves.geojson; within 1 of wells.csv."
    assert sentence in run("solve", *given, "--save-problem", "p.json").stdout
    assert sentence in run("solve", "p.json").stdout
    assert "within 1 of wells.csv" in run("check", "p.json", *points).stdout
    problem = exactloc.load_problem("p.json")
    assert sentence in solve(problem).page()
    assert '"exactloc-problem-1"' in exactloc.to_json(solve(problem))


def test_a_zone_in_degrees_is_named_and_its_land_is_written(run):
    given = [*TOWNS, "--forbid", f"5km={DATA / 'ibaraki/towns.csv'}", "-c", "center"]
    assert "within 5 km of towns.csv" in run("check", *given, "--at", "140.2,36.09").stdout
    run("solve", *given, "--geojson", "a.geojson")
    optimum, land, *_ = json.loads(Path("a.geojson").read_text())["features"]
    allowed = shapely.geometry.shape(land["geometry"])
    assert land["properties"]["set"] == "allowed" and not allowed.covers(
        shapely.Point(140.2, 36.09)
    )
    assert allowed.covers(shapely.geometry.shape(optimum["geometry"]))


def test_people_within_a_distance():
    sites, people = [(0, 0), (3, 4), (6, 0)], [1, 20, 300]
    problem = Problem(sites, "weber", populations=people, groups={"tonnes": ["1/2", 0, 2]})
    assert [problem.people_within((0, 0), r) for r in (0, "4.999", 5, 6)] == [1, 1, 21, 321]
    assert problem.people_within((0, 0), 5, "tonnes") == mpq(1, 2)
    scaled = problem.replace(distance="rectilinear", scales=[1, 1, 9], existing=[(3, 3)])
    assert scaled.people_within((0, 0), 6) == 301
    assert problem.replace(distance="euclidean").people_within((0, 0), 5) == 21
    for arguments, message in [((-1,), "negative"), (("1km",), "not known"), ((1, "x"), "group")]:
        with pytest.raises(InputError, match=message):
            problem.people_within((0, 0), *arguments)


@pytest.mark.parametrize("distance", ["squared", "euclidean"])
def test_every_place_has_its_count(run, parcels, distance):
    given = [*PLANAR, "--population", "population", "--count-within", "3", "--distance", distance]
    printed = run("solve", *given, "-c", "center", "--geojson", "a.geojson").stdout
    assert "people within 3: 40 (100%)" in printed
    assert 40 in [row.get("people_within") for row in features("a.geojson")]
    given += ["-c", "center", "-c", "anticenter"]
    assert re.search(r"Far +0 \(0%\)\n", run("solve", *given).stdout)
    assert "people within 3: 30 (75%)" in run("check", *given, "--at", "5,1").stdout
    (point,) = json.loads(run("check", *given, "--at", "5,1", "--json").stdout)["points"]
    assert (point["people_within"], point["parcel"]) == (30, "Next")


def test_coverage_is_told_of_partial_center(run):
    message = run("solve", "--example", "ibaraki", "-c", "coverage:12km").stderr
    assert "partial-center" in message and "--count-within 12km" in message


def test_equity_is_shown_as_a_gap_with_its_unit():
    problem = example("ibaraki", ["mean-difference", "range"])
    at = (30_000, 30_000)
    lengths = [math.dist(at, site) / 1000 for site in problem.sites]
    mean = sum(abs(a - b) for a in lengths for b in lengths) / (8 * 7)
    row = str(shortlist(problem.replace(distance="euclidean"), [at], slack="20%"))
    assert re.search(rf"#1 +{mean:.3g} km .* {max(lengths) - min(lengths):.3g} km", row)
    widest = round(max(lengths) ** 2 - min(lengths) ** 2, -1)
    assert f"{widest:,.0f} km²" in str(shortlist(problem, [at]))


@pytest.mark.parametrize("way", [solve, lambda problem: enclose(problem, slack="5%")])
def test_every_feature_of_a_pareto_set_has_its_readings(way):
    sites = [(1, 1), (5, 2), (2, 4)]
    problem = Problem(sites, ["weber", "center", "anticenter"], box(0, 0, 6, 6))
    kinds = set()
    for feature in way(problem).__geo_interface__["features"]:
        numbers, shape = feature["properties"], feature["geometry"]
        if numbers["set"] in ("pareto", "pareto_boxes", "listed_point"):
            kinds.add(shape["type"])
            assert all(isinstance(numbers[str(name)], float) for name in problem.criteria)
        if shape["type"] == "LineString":
            ends = shape["coordinates"][0], shape["coordinates"][-1]
            farthest = [max(math.dist(end, site) for site in sites) for end in ends]
            assert [numbers["center_from"], numbers["center_to"]] == pytest.approx(farthest)
        elif shape["type"] != "Point" and "weber" in numbers:
            assert numbers["weber_from"] <= numbers["weber"] <= numbers["weber_to"]
        if "value" in numbers:
            assert numbers["value_number"] == pytest.approx(float(mpq(numbers["value"])))
    assert len(kinds) >= 2


def test_a_geopackage_is_one(run):
    pyogrio = pytest.importorskip("pyogrio")
    given = [*TOWNS, "-c", "center", "-c", "anticenter"]
    run("solve", *given, "--geojson", "a.gpkg")
    run("solve", *given, "--geojson", "a.geojson")
    assert Path("a.gpkg").read_bytes().startswith(b"SQLite format 3")
    meta, _, _, columns = pyogrio.raw.read("a.gpkg", layer="pareto_lines")
    written = [row["center_to"] for row in features("a.geojson") if "center_to" in row]
    assert columns[list(meta["fields"]).index("center_to")].tolist() == written
    assert meta["crs"] == "EPSG:4326"
    refused = run("solve", *given, "--geojson", "a.shp")
    assert refused.exit_code == 2 and ".gpkg" in refused.stderr and not Path("a.shp").exists()
