"""Regions in GIS formats, and data in longitude and latitude."""

import json
import shutil
from fractions import Fraction

import geopandas
import pyproj
import pytest
import shapely
from helpers import DATA, box

from exactloc import (
    InputError,
    InputWarning,
    Problem,
    Region,
    answer_from_json,
    example,
    load_problem,
    problem_from_data,
    solve,
    to_json,
)

pytestmark = pytest.mark.filterwarnings("ignore::exactloc.InputWarning")

TOWNS, OUTLINE = DATA / "ibaraki" / "towns.csv", DATA / "ibaraki" / "outline.geojson"
PLANAR = "x,y\n1,1\n3,2\n"
HOLED = Region([box(0, 0, "4.1", 4), box(1, 1, 2, 2)])
RINGS = [[[0, 0, 9], [0, 4, 9], [4.1, 4, 9], [4.1, 0, 9]], [[1, 1], [2, 1], [2, 2], [2, 2], [1, 2]]]
POLYGON = {"type": "Polygon", "coordinates": RINGS}


def feature(geometry, **properties):
    return {"type": "Feature", "geometry": geometry, "properties": properties}


def collection(*features):
    return {"type": "FeatureCollection", "features": list(features)}


@pytest.mark.parametrize(
    "content",
    [
        POLYGON,
        feature(POLYGON),
        collection(feature(None), feature({"type": "GeometryCollection", "geometries": [POLYGON]})),
        "POLYGON ((0 0, 4.1 0, 4.10 4, 0 4), (1 1, 1 2, 2 2, 2 1, 1.0 1))",
        "multipolygon z (((0 0 1, 41e-1 0 1, 4.1 4 1, 0 4 1), (1 1 1, 1 2 1, 2 2 1, 2 1 1)))",
        "POLYGON((0 0,4.1 0,4.1 1,0 1))\nPOLYGON((0 2,4.1 2,4.1 4,0 4))\nPOLYGON((0 0,1 0,1 4,0 4))"
        "POLYGON((2 0,4.1 0,4.1 4,2 4))",
        "x;y\n0;0\n4,1;0\n4,1;4\n0;4\n0;0\n1;1\n1;2\n2;2\n2;1\n1;1\n",
    ],
    ids=range(7),
)
def test_planar_regions_stay_exact_in_every_text_format(saved, content):
    problem = problem_from_data(saved(PLANAR), "weber", saved(content))
    assert (problem.region, problem.projection) == (HOLED, None)


def test_forbidden_zones_are_subtracted_exactly(saved):
    zones = [saved("POLYGON((1 1,2 1,2 2))"), shapely.Polygon([(1, 1), (2, 2), (1, 2)])]
    problem = problem_from_data(
        [(1.5, 1.5)], "weber", box(0, 0, "4.1", 4), forbid=zones, crs="planar"
    )
    assert problem.region == HOLED
    assert len(solve(problem).optima[0].locations.points) == 4


def test_shapely_objects_go_in_and_come_out():
    problem = Problem(
        shapely.multipoints([(0, 0), (4, 0)]), ["weber", "anticenter"], shapely.box(0, 0, 4, 2)
    )
    assert problem == problem.replace(sites=[shapely.Point(0, 0), shapely.Point(4, 0)])
    assert shapely.geometry.shape(problem.region).area == 8
    assert shapely.geometry.shape(solve(problem).pareto).length == 2


def test_projecting_ibaraki_gives_the_shipped_example():
    problem = problem_from_data(TOWNS, "center", OUTLINE, crs="EPSG:6677")
    for ours, shipped in zip(problem.sites, example("ibaraki").sites, strict=True):
        assert abs(ours.x - shipped.x) <= 0.5 and abs(ours.y - shipped.y) <= 0.5
        assert 1000 % ours.x.denominator == 0
    assert abs(problem.region.area / example("ibaraki").region.area - 1) < Fraction(1, 10**4)


def test_the_local_projection_keeps_distances_to_within_its_stated_distortion():
    problem = problem_from_data(TOWNS, "center", OUTLINE)
    (x, y), (u, v) = problem.sites[2], problem.sites[5]
    *_, true = pyproj.Geod(ellps="WGS84").inv(140.65, 36.6, 139.71667, 36.18333)
    error = abs(float((x - u) ** 2 + (y - v) ** 2) ** 0.5 / true - 1)
    assert error <= problem.projection.distortion < 0.001
    assert problem_from_data(TOWNS, "center", crs="EPSG:3857").projection.distortion > 0.2


@pytest.mark.parametrize("suffix", ["shp", "gpkg"])
@pytest.mark.parametrize("crs", ["EPSG:4326", "EPSG:6677"])
def test_shapefiles_and_geopackages_bring_their_system(tmp_path, suffix, crs):
    geopandas.read_file(OUTLINE).to_crs(crs).to_file(tmp_path / f"outline.{suffix}")
    problem = problem_from_data(TOWNS, "center", tmp_path / f"outline.{suffix}")
    best = solve(problem).optima[0].locations.points[0]
    assert problem.projection.lonlat(best) == pytest.approx((140.2303, 36.3220), abs=2e-4)


def test_geojson_points_and_a_geodataframe_give_the_tables_problem(saved):
    rows = [line.split(",") for line in TOWNS.read_text().splitlines()[1:]]
    points = collection(
        *(
            feature(
                {"type": "Point", "coordinates": [float(x), float(y)]}, name=name, POP=int(people)
            )
            for name, x, y, people in rows
        )
    )
    expected = problem_from_data(TOWNS, "weber", population="population")
    assert problem_from_data(saved(points), "weber", population="pop") == expected
    frame = geopandas.GeoDataFrame.from_features(points, crs=4326)
    assert problem_from_data(frame, "weber", population="POP") == expected


@pytest.mark.parametrize(
    ("sites", "region", "message"),
    [
        ("lat,lon\n140.4,36.3\n", OUTLINE, "axes seem to be swapped"),
        ("lat,lon\n4.3,50.8\n", "lon,lat\n4,50\n5,50\n5,51\n", "seem to be swapped"),
        ("x,y\n55349,39009\n", OUTLINE, "different systems"),
        ("x,y\n5,3\n", OUTLINE, "different systems"),
        (TOWNS, "x,y\n0,0\n90000,0\n0,90000\n", "different systems"),
        ("x,y\n140.451,36.352\n", "x,y\n0,0\n90000,0\n0,90000\n", "look like longitude"),
        ("140.451,36.352\n140.116,36.083\n140.651,36.601\n", None, "look like longitude"),
        ("36.352,140.451\n36.083,140.116\n36.601,140.651\n", None, "look like longitude"),
        ("lon,lat\n0,0\n120,10\n-120,20\n", None, "more than 180 degrees"),
        (TOWNS, "lon,lat\n140,36\n141,37\n141,36\n140,37\n", r"crosses itself at \(140.5, 36.5\)"),
        (TOWNS, "POLYGON ((0 0, 1 1", "not valid WKT"),
        (TOWNS, collection(), "no polygons"),
        (collection(feature(None)), None, "feature 1: expected a point"),
    ],
)
def test_mixed_up_input_is_noticed(saved, sites, region, message):
    files = [item if item in (TOWNS, OUTLINE) else item and saved(item) for item in (sites, region)]
    with pytest.raises(InputError, match=message):
        problem_from_data(files[0], "weber", files[1] or "hull")


def test_degrees_called_x_and_y_are_still_projected(saved):
    with pytest.warns(InputWarning, match="read as longitude and latitude"):
        problem = problem_from_data(
            saved(TOWNS.read_text().replace("lon,lat", "X,Y")), "weber", OUTLINE
        )
    assert problem == problem_from_data(TOWNS, "weber", OUTLINE)


def test_an_answer_across_the_antimeridian_is_cut_there(saved):
    sites = saved("lon,lat\n179.5,-17\n-179.5,-17.2\n-179.6,-16\n")
    region = saved({"type": "Polygon", "coordinates": [box(179, -18, -179, -16)]})
    answer = solve(problem_from_data(sites, ["weber", "anti-weber"], region))
    assert answer.problem.projection.distortion < 0.001
    shape = shapely.geometry.shape(answer.__geo_interface__["features"][-1]["geometry"])
    assert [round(part.area, 3) for part in shape.geoms] == [2, 2]
    assert all(part.exterior.is_ccw for part in shape.geoms)
    assert answer_from_json(to_json(answer)) == answer


@pytest.mark.parametrize("country", ["fiji", "south_africa"])
def test_nothing_is_placed_in_the_sea_or_in_lesotho(run, country):
    outline = DATA / "regions" / f"{country}.geojson"
    arguments = ["--sites", DATA / "regions" / f"{country}_towns.csv", "--region", outline]
    arguments += ["--population", "population", "-c", "weber", "-c", "anticenter"]
    result = run("solve", *arguments, "--geojson", "out.geojson", "--save-problem", "p.json")
    assert result.exit_code == 0 and "exact for the projected data" in result.stdout
    assert ("2 sites of population 0 left out" in result.stdout) == (country == "fiji")
    land = shapely.from_geojson(outline.read_text()).buffer(2e-6)
    places = geopandas.read_file("out.geojson")
    assert len(places) > 100 and places.within(land).all()
    assert json.loads(places.exact[0]) in load_problem("p.json").region


def test_check_takes_degrees_on_a_projected_problem(run):
    arguments = "check", "--sites", TOWNS, "--region", OUTLINE, "-c", "center", "--json"
    by_flag = json.loads(run(*arguments, "--at", "140.2,36.3").stdout)
    assert by_flag == json.loads(
        run(*arguments, "--points", "-", stdin="lat,lon\n36.3,140.2").stdout
    )
    assert by_flag["points"][0]["feasible"] and by_flag["points"][0]["at"] != ["701/5", "363/10"]
    assert "latitude first" in run(*arguments, "--at", "36.3,140.2").stderr
    assert "some do not" in run(*arguments, "--at", "140.2,36.3", "--at", "5000,5000").stderr
    graded = run(*arguments, "--answer", "-", "--tolerance", 30, stdin="[140.2303, 36.3220]")
    assert graded.exit_code == 0


@pytest.mark.parametrize("region", [OUTLINE, "hull"])
def test_distant_zones_change_nothing(saved, region):
    def zones(*boxes):
        return saved({"type": "MultiPolygon", "coordinates": [[box(*each)] for each in boxes]})

    local, far = (
        (140.2, 36.2, 140.3, 36.3),
        [(-45, -10, -35, 10), (179, 0, -179, 1), (4, 50, 5, 51)],
    )
    expected = problem_from_data(TOWNS, "weber", region, forbid=zones(local))
    assert len(expected.region.rings) == 2
    assert problem_from_data(TOWNS, "weber", region, forbid=zones(local, *far)) == expected
    with pytest.warns(InputWarning, match="removes nothing"):
        problem_from_data(TOWNS, "weber", region, forbid=zones(*far))


def test_a_system_taken_from_another_file_is_announced(saved):
    region = POLYGON | {"crs": {"type": "name", "properties": {"name": "EPSG:6677"}}}
    with pytest.warns(InputWarning, match="taken to be in JGD2011"):
        problem_from_data(saved(PLANAR), "weber", saved(region))
    with pytest.warns(InputWarning, match="no site of .* is near"):
        problem_from_data(saved("x,y\n55349,39009\n"), "weber", OUTLINE, crs=pyproj.CRS(32654))


def test_a_zipped_shapefile_and_a_chosen_layer(tmp_path):
    outline = geopandas.read_file(OUTLINE)
    (tmp_path / "parts").mkdir()
    outline.to_file(tmp_path / "parts" / "outline.shp")
    zipped = shutil.make_archive(tmp_path / "outline", "zip", tmp_path, "parts")
    for layer in ("old", "new"):
        outline.to_file(tmp_path / "map.gpkg", layer=layer)
    with pytest.raises(InputError, match="FILE:NAME"):
        problem_from_data(TOWNS, "weber", tmp_path / "map.gpkg")
    chosen = problem_from_data(TOWNS, "weber", f"{tmp_path}/map.gpkg:new")
    assert chosen == problem_from_data(TOWNS, "weber", zipped)


def test_a_projection_converts_both_ways():
    problem = problem_from_data(DATA / "ibaraki" / "towns.csv", "weber", population="population")
    for site in problem.sites:
        assert problem.projection.from_lonlat(problem.projection.lonlat(site)) == site
    with pytest.raises(InputError, match="not a longitude"):
        problem.projection.from_lonlat((36, 140))
