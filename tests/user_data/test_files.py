"""The command on small stand-ins for real files. Expected degrees come from WGS 84 geodesics."""

import re

import pytest
import shapely
from helpers import DATA

GERMANY, ALABAMA = (10.8340, 50.8464), (-87.2051, 31.2357)
WEIGHED = "--population population"
ON_THE_PLANE = r"4 sites with 14,000 .*at \(1505.357, 3278.5\)"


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
        ("hidden h.xlsx", "Left out: h.xlsx: the sheet 'old'"),
        ("column-number-row t.csv", r"4 sites.*Left out: t.csv: line 2.*at \(2700, 2800\)"),
        (f"dash-for-zero t.csv {WEIGHED}", r"14,000 .*1 site of population 0.*3278.5\)"),
        (f"header-one-short t.csv {WEIGHED}", ON_THE_PLANE),
        (f"markdown-fence t.csv {WEIGHED}", ON_THE_PLANE),
        (f"ods t.ods {WEIGHED}", ON_THE_PLANE),
        (f"r-row-names t.txt {WEIGHED}", ON_THE_PLANE),
        (f"two-row-header t.csv {WEIGHED}", ON_THE_PLANE),
        (f"units-row t.csv {WEIGHED}", ON_THE_PLANE),
        (f"subtotal-rows t.csv {WEIGHED}", r"Warning: t.csv: line 4 \('North Total'\), line 7 "),
        (f"two-row-totals t.csv {WEIGHED}", "Warning: .*line 6 .* sum.*Warning: .*line 7 .* mean"),
        (f"unquoted-thousands t.csv {WEIGHED}", r"Warning: t.csv: line 2 \('12,500'\)"),
        (f"zero-zero-geocode t.csv {WEIGHED}", "Warning: t.csv: line 4 .* failed geocode"),
        ("kml-address-only t.kml", "Warning: .*an address but no coordinates.*Alderby.*8.051094"),
        (
            f"rows-without-coordinates t.csv {WEIGHED} --skip-incomplete",
            "Left out: t.csv: 1 of 5 rows, .* of weight 300: line 4 .*lon 4.423818, lat 7.931486",
        ),
        (
            f"rows-of-one-value t.geojson {WEIGHED} --where county=Wold",
            "3 sites with 2,490 .*Left out: .* of weight 260.*lon 4.476669, lat 7.918616",
        ),
        (
            f"centre-per-category t.csv {WEIGHED} --by district",
            "North +2 +13,330 +weber +1449.062,3238.11 .*South +2 +670 +weber +2625.373,4082.09 ",
        ),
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
    "command",
    [
        f"esri-json-polygon t.csv --region region.json {WEIGHED}",
        f"flatgeobuf t.fgb {WEIGHED}",
        f"geojson-column t.csv {WEIGHED}",
        f"geoparquet t.parquet {WEIGHED}",
        f"hex-wkb t.csv {WEIGHED}",
        f"mapinfo-tab t.tab {WEIGHED}",
        f"points-and-polygons t.geojson {WEIGHED}",
        f"topojson t.topojson {WEIGHED}",
        "statistics-workbook t.xlsx --population all",
        "gpx t.gpx",
        "overpass-json t.json",
    ],
)
def test_four_towns_in_other_formats(solve, command):
    printed = solve(command).stdout
    place = "4.423818, lat 7.931486" if "--population" in command else "4.343383, lat 7.999846"
    assert printed.startswith("4 sites") and f"lon {place}" in printed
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
        ("rows-without-coordinates t.csv", "line 4, .* give --skip-incomplete .* 1 of the 5 rows"),
        (
            "lines-as-sites t.geojson",
            "LineString; a line is not a site here, so give a point [^:]*$",
        ),
        ("statistics-workbook t.xlsx", "row 7, .* give --skip-incomplete"),
        ("statistics-workbook t.xlsx --population Residents", "'Residents under 18'"),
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
