"""Forbidding what is within a distance, and keeping the inhabited parts of a region."""

import geopandas
import pyproj
import pytest
import shapely

from exactloc import InputError, problem_from_data

pytestmark = pytest.mark.filterwarnings("ignore::exactloc.InputWarning")

EARTH = pyproj.Geod(ellps="WGS84")
TOWNS = "lon,lat\n3.9,49.9\n4.1,49.9\n4.1,50.1\n3.9,50.1\n"
RIVER = {"type": "LineString", "coordinates": [[-170, 50], [4, 50], [170, 50]]}
KML = "<kml><Placemark>{}</Placemark></kml>"
SQUARE = [(0, 0), (100, 0), (100, 100), (0, 100)]


def assert_keeps_500_m_from(problem, lon, lat):
    for azimuth in (0, 180):
        near, far = (EARTH.fwd(lon, lat, azimuth, metres)[:2] for metres in (499.8, 505.2))
        assert problem.projection.from_lonlat(near) not in problem.region
        assert problem.projection.from_lonlat(far) in problem.region


@pytest.mark.parametrize(
    "content",
    [
        RIVER,
        {"type": "MultiPoint", "coordinates": [[4, 50], [-176, -50]]},
        "MULTILINESTRING ((3 50, 5 50), (100 0, 101 0))",
        'name,wkt\nMeuse,"LINESTRING (3 50, 5 50)"\n',
        "name,lat,lon\nWell,50,4\n",
        KML.format("<LineString><coordinates>3,50 5,50</coordinates></LineString>"),
        KML.format("<Track><coord>3 50 0</coord><coord>5 50 0</coord></Track>"),
    ],
    ids=["line", "points", "wkt", "wkt column", "table", "kml", "track"],
)
def test_text_formats(saved, content):
    problem = problem_from_data(saved(TOWNS), "weber", forbid=f"0.5km={saved(content)}")
    assert_keeps_500_m_from(problem, 4, 50)


def test_a_tessellated_line_and_a_route_follow_the_great_circle(saved):
    (middle,) = EARTH.npts(3, 50, 5, 50, 1)
    line = "<LineString><tessellate>1</tessellate><coordinates>3,50 5,50</coordinates></LineString>"
    route = '<gpx version="1.1"><rte><rtept lon="3" lat="50"/><rtept lon="5" lat="50"/></rte></gpx>'
    for content in (KML.format(line), route):
        problem = problem_from_data(saved(TOWNS), "weber", forbid=f"0.5km={saved(content)}")
        assert_keeps_500_m_from(problem, *middle)
        assert not problem.cautions
    plain = saved(KML.format(line.replace(">1<", ">0<")))
    (caution,) = problem_from_data(saved(TOWNS), "weber", forbid=f"0.5km={plain}").cautions
    assert f"{EARTH.inv(4, 50, *middle)[2]:.0f} m from its great circle" in caution


def test_a_great_circle_across_the_antimeridian(saved):
    towns = saved("lon,lat\n179.9,-17.1\n-179.9,-17.1\n-179.9,-16.9\n179.9,-16.9\n")
    line = "<tessellate>true</tessellate><coordinates>179,-17 -179,-17</coordinates>"
    cable = saved(KML.format(f"<LineString>{line}</LineString>"))
    problem = problem_from_data(towns, "weber", forbid=f"500m={cable}")
    assert_keeps_500_m_from(problem, *EARTH.npts(179, -17, -179, -17, 1)[0])


@pytest.mark.parametrize("name", ["river.shp", "river.gpkg"])
def test_gis_formats_in_another_projection(saved, tmp_path, name):
    river = shapely.LineString([(3.999, 50), (4.001, 50)])
    geopandas.GeoSeries([river], crs=4326).to_crs(3035).to_file(tmp_path / name)
    zone = {"within": "500 m", "of": tmp_path / name}
    assert_keeps_500_m_from(
        problem_from_data(saved(TOWNS), "weber", forbid=zone, crs="local"), 4, 50
    )


def test_a_line_across_the_antimeridian(saved):
    towns = saved("lon,lat\n179.9,-17.1\n-179.9,-17.1\n-179.9,-16.9\n179.9,-16.9\n")
    cable = {"type": "LineString", "coordinates": [[179, -17], [-179, -17]]}
    problem = problem_from_data(towns, "weber", forbid={"within": "500m", "of": cable})
    assert_keeps_500_m_from(problem, -179.95, -17)


def test_a_distance_is_converted_to_the_projections_unit():
    sites = [(10**6 + 100 * x, 200_000 + 100 * y) for x, y in SQUARE]
    zone = {"within": "1km", "of": [sites[0]]}
    region = problem_from_data(sites, "weber", forbid=zone, crs="EPSG:2263").region
    assert (10**6 + 3280, 200_000) not in region and (10**6 + 3314, 200_000) in region


def test_each_source_has_its_own_distance_and_a_polygon_keeps_its_inside():
    lake = [[(40, 40), (80, 40), (80, 80), (40, 80)]]
    zones = [{"within": 10, "of": [(0, 0)]}, {"within": 2, "of": lake}]
    region = problem_from_data(SQUARE, "weber", forbid=zones).region
    assert not any(point in region for point in [(9.99, 0), (60, 60), (38.01, 60)])
    assert (10.1, 0) in region and (37.98, 60) in region


@pytest.mark.parametrize(
    ("distance", "content", "message"),
    [
        ("", "LINESTRING (0 0, 500 500)", "1 LineString; .* give a distance"),
        ("", 'wkt\n"LINESTRING (0 0, 500 500)"\n', "give a distance"),
        ("", "x,y\n5,5\n", "give a distance"),
        ("5m=", "POINT (5 5)", "unit is not known.*'within': '5'"),
        ("5yd=", "POINT (5 5)", "not one of m, km, ft, mi"),
        ("0=", "POINT (5 5)", "not a distance above 0"),
        ("near=", "POINT (5 5)", "not a distance above 0"),
    ],
)
def test_refusals(saved, distance, content, message):
    with pytest.raises(InputError, match=message):
        problem_from_data(SQUARE, "weber", forbid=f"{distance}{saved(content)}")


def square(left):
    return [[(left + x, y) for x, y in SQUARE]]


def lefts(sites, **options):
    islands = [square(0), square(110), square(900)]
    problem = problem_from_data(sites, "anticenter", islands, inhabited_parts=True, **options)
    return [polygon[0][0].x for polygon in problem.region.polygons]


@pytest.mark.parametrize(
    ("site", "kept"),
    [
        ((950, 100), [0, 900]),
        ((895, 50), [0, 900]),  # just off the coast
        ((880, 50), [0]),
        ((104, 50), [0]),  # near the second, but nearer to the first
        ((106, 50), [0, 110]),
    ],
)
def test_a_site_keeps_the_part_that_it_is_on_or_beside(site, kept):
    assert lefts([(50, 50), site]) == kept


def test_a_site_with_no_inhabitants_keeps_nothing():
    assert lefts({"x": [50, 950], "y": [50, 50], "n": [1, 0]}, population="n") == [0]


def test_a_zone_that_covers_the_sites_and_splits_their_part_costs_no_other_land():
    assert lefts([(50, 50)], forbid=[(40, -1), (60, -1), (60, 101), (40, 101)]) == [0, 60]


def test_a_region_with_no_inhabited_part_is_refused():
    with pytest.raises(InputError, match="no part of it holds a site"):
        lefts([(500, 50)])


def test_the_projection_fits_the_parts_that_are_kept(saved):
    region = saved("MULTIPOLYGON (((3 49, 5 49, 5 51, 3 51)), ((60 0, 61 0, 61 1)))")
    problem = problem_from_data(saved(TOWNS), "weber", region, inhabited_parts=True)
    assert "+lat_0=50.00 +lon_0=4.00" in problem.projection.crs
