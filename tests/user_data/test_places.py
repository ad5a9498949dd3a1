"""A point is judged where the user means it to be, or the user is told that it may not be."""

import re
from pathlib import Path

import pyproj
import pytest
from helpers import DATA, box

from exactloc import InputError, InputWarning, Point, problem_from_data, shortlist, solve

pytestmark = pytest.mark.filterwarnings("error::exactloc.InputWarning")

PINS = Path(__file__).parents[2] / "notes" / "walks" / "pins.csv"
TOWNS = {"lon": ["4.35", "5.57", "3.72"], "lat": ["50.85", "50.63", "50.45"]}
BELGIUM = problem_from_data(TOWNS, "weber")
PLACE = ("4.61234", "50.65432")
X, Y = BELGIUM.projection.from_lonlat(PLACE)


@pytest.mark.parametrize(
    ("options", "pair"),
    [(["--region", DATA / "ibaraki/outline.geojson"], "'x' and 'y'"), ([], "'lon' and 'lat'")],
)
def test_the_first_walks_pins_stay_where_they_are(run, options, pair):
    towns = ["--sites", DATA / "ibaraki/towns.csv", "-c", "anticenter"]
    result = run("check", *towns, *options, "--points", PINS)
    assert re.search("Pin 1 +22 km", result.stdout) and re.search("Pin 2 +39.9 km", result.stdout)
    assert f"{pair} were used" in result.stderr


@pytest.mark.parametrize(
    ("header", "shift", "degrees", "is_xy_kept"),
    [
        ("x,y,lon,lat", 1, PLACE, True),
        ("x,y,lon,lat", 3, PLACE, False),
        ("x,y,lon,lat", 10**7 * 9, PLACE, False),
        ("x,y,lon,lat", 10**400, PLACE, False),
        ("x,y,lon,lat", 1, ("4.61", "50.65"), True),
        ("x,y,lon,lat", 1, ("4°36′44″E", "50°39′16″N"), True),
        ("utm_x,utm_y,stop_lon,stop_lat", 3, PLACE, False),
        ("x,y,stop_lon,stop_lat", 3, PLACE, False),
    ],
    ids=range(8),
)
def test_x_and_y_are_used_only_if_they_agree_with_the_degrees(
    saved, header, shift, degrees, is_xy_kept
):
    table = saved(f"{header}\n{X + shift},{Y},{','.join(degrees)}\n")
    with pytest.warns(InputWarning):
        (candidate,) = shortlist(BELGIUM, table).candidates
    assert candidate.at == ((X + shift, Y) if is_xy_kept else (X, Y))


@pytest.mark.parametrize("degrees", [",", "n/a,50", "50,140"])
def test_x_and_y_that_cannot_be_checked_are_used_with_a_note(saved, degrees):
    with pytest.warns(InputWarning) as heard:
        (candidate,) = shortlist(BELGIUM, saved(f"x,y,lon,lat\n5,5,{degrees}\n")).candidates
    assert candidate.at == (5, 5) and "x and y were not checked" in str(heard[-1].message)


def test_a_row_with_only_discredited_coordinates_is_refused(saved):
    table = saved(f"x,y,lon,lat\n0,0,{','.join(PLACE)}\n5,5,,\n")
    with pytest.raises(InputError, match=r"line 2 are 2.\d+ km from .* line 3 has nothing else"):
        shortlist(BELGIUM, table)


def test_an_answer_in_a_table_is_graded_by_its_degrees_too(run, saved):
    sites = saved("lon,lat\n4,50\n")
    answer = saved("x,y,lon,lat\n7000,7000,4.00000,50.00000\n")
    options = ["-c", "weber", "--answer", answer, "--tolerance", 1]
    assert run("check", "--sites", sites, *options).exit_code == 0


def test_sites_whose_x_and_y_are_in_another_projection_get_a_warning(saved):
    region = saved("SRID=32631;POLYGON((4e5 54e5, 7e5 54e5, 7e5 57e5, 4e5 57e5))")

    def cautions(crs):
        x, y = pyproj.Proj(crs)(5.5, 50)
        sites = saved(f"x,y,lon,lat\n{x:.0f},{y:.0f},5.5,50\n")
        with pytest.warns(InputWarning):
            return problem_from_data(sites, "weber", region).cautions

    assert cautions("EPSG:32631") == ()
    assert "give columns='lon=lon,lat=lat'" in cautions("EPSG:32632")[0]


WELL_IN_LAMBERT = "SRID=31370;POINT(160000 150000)"


@pytest.mark.parametrize(
    ("sites", "zone", "options", "warning"),
    [
        ("lon,lat\n4,50\n5,50\n4,51\n", WELL_IN_LAMBERT, [], "projection, .*Belgian Lambert 72"),
        ("x,y\n1e5,1e5\n2e5,1e5\n1e5,2e5\n", WELL_IN_LAMBERT, [], "this file's projection"),
        ("x,y\n4,50\n5,50\n4,51\n", "lon,lat\n4,50\n", [], "read as degrees, but would be"),
        ("lon,lat\n4,50\n5,50\n4,51\n", WELL_IN_LAMBERT, ["--crs", "local"], None),
        ("lon,lat\n4,50\n5,50\n4,51\n", WELL_IN_LAMBERT, ["--crs", "EPSG:31370"], None),
        ("lon,lat\n4,50\n5,50\n4,51\n", "lon,lat\n4,50\n", [], None),
        ("SRID=31370;MULTIPOINT(1e5 1e5, 2e5 1e5, 1e5 2e5)", WELL_IN_LAMBERT, [], None),
    ],
    ids=range(7),
)
def test_the_summary_says_when_a_zone_chose_the_plane(run, saved, sites, zone, options, warning):
    inputs = ["--sites", saved(sites), "--forbid", f"1km={saved(zone)}"]
    printed = run("solve", *inputs, "-c", "weber", *options).stdout
    assert "Projection: " in printed
    assert re.search(f"Warning: .*{warning}", printed) if warning else "Warning" not in printed


@pytest.mark.parametrize(
    "use",
    [
        BELGIUM.values,
        solve(BELGIUM).readings,
        lambda point: BELGIUM.values(Point(*point)),
        lambda point: BELGIUM.replace(sites=[point]),
        lambda point: BELGIUM.replace(region=box(*point, point[0] + 0.1, point[1] + 0.1)),
        lambda point: shortlist(BELGIUM, [{"x": point[0], "y": point[1]}]),
    ],
    ids=["values", "readings", "Point", "sites", "region", "shortlist"],
)
def test_degrees_are_not_taken_for_metres_in_silence(use):
    with pytest.warns(InputWarning, match="like a longitude and a latitude.*from_lonlat"):
        use((4.61, 50.65))
    with pytest.warns(InputWarning, match="like a latitude and a longitude"):
        use((50.65, 4.61))
    for metres in ((0, 0), (4610, 50650)):
        use(metres)


def test_such_a_point_keeps_its_value_and_an_exact_one_is_believed():
    with pytest.warns(InputWarning):
        (value,) = BELGIUM.values((4, 50))
    assert value == sum((x - 4) ** 2 + (y - 50) ** 2 for x, y in BELGIUM.sites)
    near_the_middle = BELGIUM.projection.from_lonlat(BELGIUM.projection.lonlat((4, 50)))
    assert BELGIUM.values(near_the_middle) == (value,)
