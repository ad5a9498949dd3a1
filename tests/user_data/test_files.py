"""The command on small stand-ins for real files. Expected degrees come from WGS 84 geodesics."""

import re

import pytest
import shapely
from helpers import DATA

GERMANY, ALABAMA = (10.8340, 50.8464), (-87.2051, 31.2357)


@pytest.fixture
def solve(run, monkeypatch):
    def in_folder(command):
        folder, *arguments = command.split()
        monkeypatch.chdir(DATA / "files" / folder)
        if "-c" not in arguments:
            arguments += ["-c", "weber"]
        return run("solve", "--sites", *arguments)

    return in_folder


@pytest.mark.parametrize(
    ("command", "printed"),
    [
        ("weight-three-decimals s.csv --population tonnes", r"43\.5;.*at \(92.41379, 3.16092\)"),
        ("coordinates-times-1000 s.csv --population tonnes", r"at \(3.916667, 2.787879\)"),
        ("spaced-header-shift s.txt --population demand", r"at \(28.5, 37.75\)"),
        ("encoding-eats-separator s.csv", r"at \(4.666667, 4.666667\)"),
        ("hidden h.xlsx", r"at \(3, 3\)"),
        ("two-shapefiles t.zip:2021/towns", r"at \(1001.333333, 1001.333333\)"),
        ("layers s.shp --encoding cp932", "nearest to 水戸"),
        ("layers s.shp", "nearest to 水戸"),
        ("layers s.shp --region two.gpkg:other", r"at \(200, 200\)"),
        ("tsplib-types EXPLICIT.tsp", r"at \(50.8995333, 4.61166667\)"),
        ("odd-systems 31283.wkt", "scale is 0.0005%"),
        ("odd-systems 3857.wkt", "scale is 0.67%"),
        ("odd-systems 4813.wkt", r"\+lon_0=106.8"),
        ("odd-systems 0.wkt", r"at \(1333.333, 1333.333\)\n"),
        ("pole s.wkt --crs local", r"\+lat_0=-90 .*at \(0, 0\)"),
        ("web-mercator s.geojson -c center --crs local", r"center: 1.81[34]\d+e\+12"),
        ("kml s.kml -c center", r"center: 9.38\d+e\+10 .* nearest to S0"),
        ("fractional-weights s.csv --population tonnes", r"10750 at \(10, 25\)"),
        ("vrp-demand s.vrp --population demand", r"at \(10, 25\)"),
        ("old-excel s.xls --population tonnes", r"9\.75;.*at \(10.25641, 24.62821\)"),
        ("polygons-as-sites s.geojson --population pop", r"at \(1140, 1140\)"),
        ("far-sites s.csv --region r.geojson -c anticenter --drop-outside", "^3 sites"),
        ("false-crs-planar s.geojson --crs planar -c center", r"2500 at \(930, 540\)"),
        ("no-system big.gpkg --crs planar -c center", r"at \(20000, 15000\)\n"),
        ("no-system big.gpkg -c center", r"at \(20000, 15000\)\n"),
        ("one-bad-ring s.csv --region r.geojson -c center --repair", r"2500 at \(1040, 1050\)"),
        ("two-sites s.csv -c center", r"9 at \(3, 0\)"),
        ("x-is-north s.csv --crs EPSG:6677", "Warning: .*X is north.*y=X座標,x=Y座標"),
        ("swapped-with-overlap s.csv --region r.geojson", "Warning: .* 1 of 5 sites .* and 5 with"),
        ("headerless-lat-lon s.txt --crs EPSG:4326", "Warning: .*--columns lat=1,lon=2"),
        ("web-mercator s.geojson -c center", "is 166%.*Warning: .*--crs local"),
        ("xy-header-degrees s.csv -c center", r"Warning: .*look like degrees.*51.238224\)\n"),
        ("odd-systems 4813.wkt", "Warning: .*rough datum shift from Batavia"),
    ],
)
def test_the_summary(solve, command, printed):
    assert re.search(printed, solve(command).stdout, re.DOTALL)


@pytest.mark.parametrize(
    ("command", "place"),
    [
        ("x-is-north s.csv --crs EPSG:6677 --columns y=X座標,x=Y座標", (140.3987, 36.3496)),
        ("crs-on-geometry s.geojson --crs local", (4.4916, 50.8417)),
        ("headerless-lat-lon s.txt -c center --columns lat=1 --columns lon=2", GERMANY),
        ("tsplib-types GEOM.tsp", (4.6129, 50.9)),
        ("web-mercator s.geojson -c center --crs local", (12.2779, 56.2035)),
        ("column-names s.txt --population POP10", ALABAMA),
        ("geonames-dump s.txt --population population", ALABAMA),
        ("dms s.csv", (-2.5769, 39.7023)),
        ("kml s.kml -c center", GERMANY),
        ("json-records s.json -c center", GERMANY),
        ("wkt-column s.csv -c center", GERMANY),
        ("one-coordinate-column s.csv -c center --columns latlon=location", GERMANY),
        ("choose-feature s.csv --region world.geojson:Aland", (10.8990, 50.7681)),
        ("longitude-below-180 s.csv --region r.geojson", (-168.2014, 54.1845)),
    ],
)
def test_the_place_on_the_earth(solve, command, place):
    printed = solve(command).stdout
    found = re.search(r"lon (\S+), lat ([-.\d]+)", printed).groups()
    assert tuple(map(float, found)) == pytest.approx(place, abs=0.001)
    assert "Warning" not in printed


@pytest.mark.parametrize(
    ("command", "note"),
    [
        ("hidden h.xlsx", "not 'old' (hidden)"),
        ("hidden h.xlsx:old", "'old', which was read, is hidden"),
        ("hidden r.xlsx", "hidden rows were read with the rest: 5"),
        ("old-excel s.xls", "hidden rows were read with the rest: 4"),
        ("layers s.shp --region curve.gpkg", "curves, which became polygons"),
        ("wide-zone s.csv --forbid zone.geojson", "removes nothing"),
        ("tsplib-types man.tsp", "MAN_2D"),
        ("polygons-as-sites s.geojson", "centroids were used"),
        ("vrp-demand s.vrp", "--population demand"),
    ],
)
def test_the_note(solve, command, note):
    result = solve(command)
    assert result.exit_code == 0 and note in result.stderr


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("stray-quote cr.csv", "line 4: a quotation mark"),
        ("stray-quote space.txt", "line 4: a quotation mark"),
        ("unsaved-formulas f.xlsx", "row 5, .* formula with no saved value"),
        ("collection-population s.geojson --population pop", "feature 1: .* shares its population"),
        ("two-shapefiles t.zip", "'2020/towns', '2021/towns'; choose"),
        ("layers s.shp --region two.gpkg", "'mixed', 'other'; choose"),
        ("headerless-lat-lon s.txt -c center", "--columns lat=1,lon=2 for latitude first"),
        ("one-coordinate-column s.csv", "--columns latlon=location"),
        ("odd-systems 4978.wkt", "Geocentric"),
        ("odd-systems 5703.wkt", "Vertical"),
        ("choose-feature s.csv --region world.geojson", "Choose one feature as FILE:NAME"),
        (
            "far-sites s.csv --region r.geojson",
            r"line 5 \('Far'\), line 6 \('Yon'\).*--drop-outside",
        ),
        ("far-sites s.csv", r"csv: line 5 \('Far'\), line 6 \('Yon'\)\. "),
        ("one-bad-ring s.csv --region r.geojson", r"feature 2 \('Bay'\): .*--repair"),
        ("empty-sep s.csv", "'sep=', names no separator"),
    ],
)
def test_the_refusal(solve, command, message):
    result = solve(command)
    assert result.exit_code == 2 and re.search(message, result.stderr)


def test_an_area_round_the_pole_covers_it(solve, tmp_path):
    solve(f"pole s.wkt -c weights:0,0,0,0 --geojson {tmp_path}/o.geojson")
    area = shapely.from_geojson((tmp_path / "o.geojson").read_text())
    assert area.is_valid and area.covers(shapely.box(-180, -90, 180, -89.1))
    assert area.bounds[3] == pytest.approx(-88.69846)
