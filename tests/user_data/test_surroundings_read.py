"""Existing facilities, and sites that are shapes, from users' files."""

import json
from pathlib import Path

import geopandas
import pyproj
import pytest
import shapely

from exactloc import InputError, enclose, load_problem, problem_from_data, problems_from_data

pytestmark = pytest.mark.filterwarnings("ignore::exactloc.InputWarning")

EARTH = pyproj.Geod(ellps="WGS84")
TOWNS = "name,lon,lat,pop\nA,3.9,49.9,1\nB,4.1,49.9,2\nC,4.1,50.1,3\nD,3.9,50.1,4\n"
SQUARE = [(0, 0), (1000, 0), (1000, 1000), (0, 1000)]
ROADS = ["LINESTRING (0 100, 1000 100)", "LINESTRING (0 700, 1000 700)"]
WKT_ROADS = f'name,kind,wkt\nSouth,main,"{ROADS[0]}"\nNorth,lane,"{ROADS[1]}"\n'


def with_shapes(shapes, criteria, region=SQUARE, sites=None, **options):
    return problem_from_data(
        sites, criteria, region, shapes=shapes, distance="euclidean", **options
    )


def collection(*geometries):
    features = [
        {
            "type": "Feature",
            "properties": {"name": f"F{i}"},
            "geometry": shapely.geometry.mapping(g),
        }
        for i, g in enumerate(geometries)
    ]
    return {"type": "FeatureCollection", "features": features}


def test_existing_facilities_are_projected_with_the_sites_and_do_not_move_the_plane(saved):
    towns = saved(TOWNS)
    alone = problem_from_data(towns, "weber", population="pop")
    stations = saved("lat,lon\n49.9,3.9\n51,6\n")
    problem = problem_from_data(towns, "weber", population="pop", existing=stations)
    assert problem.projection == alone.projection
    assert problem.region == alone.region
    assert problem.existing[0] == problem.sites[0]
    assert problem.switching(problem.sites[2]) == (2, 3)


def test_where_and_by_leave_the_existing_facilities_whole(saved):
    towns = saved("x,y,county\n0,0,a\n900,0,a\n0,900,b\n900,900,b\n")
    stations = saved("x,y,county\n0,10,a\n0,890,b\n")
    chosen = problem_from_data(towns, "center", SQUARE, existing=stations, where="county=a")
    by = problems_from_data(towns, "center", SQUARE, existing=stations, by="county")
    assert [len(own.sites) for own in (chosen, *by.values())] == [2, 2, 2]
    assert {own.existing for own in (chosen, *by.values())} == {((0, 10), (0, 890))}


def test_existing_facilities_with_swapped_axes_are_refused(saved):
    with pytest.raises(InputError, match="seem to be swapped"):
        problem_from_data(saved(TOWNS), "weber", existing=saved("lon,lat\n50,4\n"))


def test_a_hull_of_no_area_will_not_do_beside_existing_facilities():
    with pytest.raises(InputError, match="no area; give a region"):
        problem_from_data([(0, 0), (900, 0)], "center", existing=[(0, 0)])


def test_existing_facilities_join_a_problem_file_in_its_projection(run):
    Path("towns.csv").write_text(TOWNS)
    Path("old.csv").write_text("lon,lat\n3.9,49.9\n")
    run("solve", "--sites", "towns.csv", "-c", "center", "--save-problem", "first.json")
    result = run("solve", "first.json", "--existing", "old.csv", "--save-problem", "next.json")
    assert "Existing facilities: 1" in result.stdout
    problem = load_problem("next.json")
    assert problem.existing == (problem.sites[0],)


@pytest.mark.parametrize("flag", ["--existing", "--shapes"])
def test_neither_file_is_written_over(run, flag):
    Path("towns.csv").write_text(TOWNS)
    Path("old.csv").write_text(TOWNS)
    result = run("solve", "--sites", "towns.csv", flag, "old.csv", "--geojson", "old.csv")
    assert "is an input" in result.stderr
    assert Path("old.csv").read_text() == TOWNS


@pytest.mark.parametrize("suffix", ["gpkg", "shp", "fgb", "geojson", "csv", "frame"])
def test_each_feature_is_one_site(tmp_path, suffix):
    frame = geopandas.GeoDataFrame(
        {"name": ["South", "North"]}, geometry=shapely.from_wkt(ROADS), crs="EPSG:3812"
    )
    source = tmp_path / f"roads.{suffix}"
    if suffix == "csv":
        source.write_text(WKT_ROADS)
    elif suffix == "frame":
        source = frame
    else:
        frame.to_file(source)
    problem = with_shapes({"roads": source}, ["weber@roads", "anticenter@roads"])
    assert sorted(problem.names) == ["North", "South"]
    assert problem.values((500, 300)) == (600, -200)


def test_merged_shapes_count_only_the_nearest(saved):
    problem = with_shapes({"roads": saved(WKT_ROADS)}, "weber@roads", merge="roads")
    assert problem.names == ("roads",)
    assert [problem.values((500, y)) for y in (300, 650)] == [(200,), (50,)]


def test_shapes_have_populations_and_can_be_chosen(saved):
    source = saved(f'pop,kind,wkt\n3,main,"{ROADS[0]}"\n5,lane,"{ROADS[1]}"\n')
    assert with_shapes(source, "weber", population="pop").values((0, 300)) == (3 * 200 + 5 * 400,)
    assert with_shapes(source, "weber", where="kind=lane").values((0, 300)) == (400,)
    by = problems_from_data(None, "weber", SQUARE, shapes=source, distance="euclidean", by="kind")
    assert {k: own.values((0, 300)) for k, own in by.items()} == {"main": (200,), "lane": (400,)}


def test_a_criterion_with_no_group_counts_the_sites_that_have_no_name(saved):
    roads = {"roads": saved(WKT_ROADS)}
    assert with_shapes(roads, "weber", sites=[(0, 0)]).values((0, 300)) == (300,)
    assert with_shapes(roads, "weber", sites={"a": [(0, 0)]}).values((0, 300)) == (900,)


def test_a_polygon_is_at_distance_0_inside_but_a_site_at_its_centroid(saved):
    lake = saved(collection(shapely.box(400, 400, 600, 600)))
    problem = with_shapes({"lake": lake}, ["center@lake", "center@dot"], sites={"dot": lake})
    assert problem.values((500, 450)) == (0, 50)
    assert problem.values((500, 100)) == (300, 400)


def test_a_distance_to_a_line_in_degrees_is_that_on_the_earth(saved):
    river = saved({"type": "LineString", "coordinates": [[1, 50], [7, 50]]})
    problem = with_shapes({"river": river}, "center@river", "hull", saved(TOWNS))
    place = problem.projection.from_lonlat(EARTH.fwd(4, 50, 0, 5000)[:2])
    assert float(problem.values(place)[0]) == pytest.approx(5000, abs=0.3)


def test_a_line_across_the_antimeridian_takes_the_short_way(saved):
    cable = saved({"type": "LineString", "coordinates": [[179.9, -17.01], [-179.9, -17.01]]})
    towns = saved("lon,lat\n179.8,-17.2\n-179.8,-17.2\n180,-16.8\n")
    problem = with_shapes({"cable": cable}, "center@cable", "hull", towns)
    assert problem.values(problem.projection.from_lonlat((180, "-17.01")))[0] < 1


def test_shapes_on_the_far_side_of_the_earth_are_refused_with_advice_that_works(saved):
    near = shapely.LineString([(3.91, 50.01), (4.11, 50.01)])
    rivers = saved(collection(near, shapely.LineString([(-177, -50), (-175, -50)])))
    region = saved(collection(shapely.box(3.91, 49.91, 4.11, 50.11)))
    with pytest.raises(InputError, match="drop_outside=True"):
        with_shapes(rivers, "anticenter", region)
    problem = with_shapes(rivers, "anticenter", region, drop_outside=True)
    assert problem.names == ("F0",)
    assert "1 of 2 shapes" in problem.left_out[0]


def test_the_regions_own_outline_gives_the_pole_of_inaccessibility(run):
    island = shapely.box(5000, 0, 5100, 100)
    land = collection(shapely.Polygon([(0, 0), (4000, 0), (0, 3000)]) | island)
    Path("land.json").write_text(json.dumps(land))
    result = run(
        *("solve", "--region", "land.json", "--shapes", "border=land.json"),
        *("--distance", "euclidean", "-c", "anticenter@border"),
    )
    assert "at (1000, 1000)" in result.stdout
    assert "distances are to their outline" in result.stdout
    assert "holds no site" not in result.stdout


def test_districts_that_tile_the_region_stay_areas_until_they_are_merged():
    halves = {"land": collection(shapely.box(0, 0, 400, 1000), shapely.box(400, 0, 1000, 1000))}
    apart = with_shapes(halves, "anticenter@land")
    assert apart.values((500, 500)) == (0,)
    assert "merge=['land']" in apart.cautions[0]
    whole = with_shapes(halves, "anticenter@land", merge=["land"])
    (pole,) = enclose(whole).optima
    assert pole.lower <= -500 <= pole.upper < -499


def test_a_faulty_polygon_is_traced_to_its_feature_and_can_be_repaired():
    bow_tie = shapely.Polygon([(0, 0), (200, 200), (200, 0), (0, 200)])
    lakes = {"lakes": collection(shapely.box(500, 500, 600, 600), bow_tie)}
    for merge in ([], ["lakes"]):
        with pytest.raises(InputError, match=r"feature 2.*crosses itself"):
            with_shapes(lakes, "anticenter", merge=merge)
    assert with_shapes(lakes, "anticenter", repair=True).values((300, 100)) == (-100,)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--shapes r=roads.csv", "--shapes needs --distance euclidean"),
        ("--sites roads.csv", "give them as --shapes"),
        ("--sites towns.csv --shapes roads.csv EUCLIDEAN", "as in --shapes roads=FILE"),
        ("--sites r=towns.csv --shapes r=roads.csv EUCLIDEAN", "both called 'r'"),
        ("--shapes roads=roads.csv --merge road EUCLIDEAN", "did you mean 'roads'"),
        ("--sites towns.csv --merge roads", "takes the name of a group of --shapes"),
        ("--example ibaraki --shapes r=roads.csv", "--shapes goes with --sites"),
        ("--example ibaraki --existing towns.csv", "in degrees, but the problem is planar"),
        ("--sites towns.csv --existing towns.csv --region plane", "Give a region"),
        ("--sites towns.csv --existing a --existing b", "more than once"),
    ],
)
def test_bad_input_is_told_what_would_work(run, arguments, message):
    Path("towns.csv").write_text(TOWNS)
    Path("roads.csv").write_text(WKT_ROADS)
    words = arguments.replace("EUCLIDEAN", "--distance euclidean").split()
    result = run("solve", *words, "-c", "weber")
    assert result.exit_code == 2
    assert message in result.stderr


def test_a_preview_shows_both(run):
    Path("towns.csv").write_text("x,y\n0,0\n900,900\n")
    Path("roads.csv").write_text(WKT_ROADS)
    result = run(
        *("solve", "--sites", "towns.csv", "--shapes", "r=roads.csv", "--existing", "towns.csv"),
        *("--distance", "euclidean", "--preview"),
    )
    assert "Existing facilities in towns.csv: 2 sites" in result.stdout
    assert "roads.csv, 2 lines, on a plane, from (0, 100) to (1000, 700)" in result.stdout
