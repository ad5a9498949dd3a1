"""The many shapes that files of each kind come in."""

import io
import shutil
import sqlite3
import zipfile
from contextlib import closing
from fractions import Fraction

import geopandas
import openpyxl
import pytest
import shapely
from helpers import DATA, box
from hypothesis import given
from hypothesis import strategies as st

from exactloc import InputError, InputWarning, Region, problem_from_data
from exactloc.geometry.kernel.primitives import Point
from exactloc.user_data.cells.angles import read_angle
from exactloc.user_data.planes.extent import inside

pytestmark = pytest.mark.filterwarnings("ignore::exactloc.InputWarning")

TOWNS = "name,lon,lat,pop\nA,-103.505,40.1875,5\nB,-102.125,41.375,7\n"
A, B = {"lat": 40.1875, "lon": -103.505}, {"lat": 41.375, "lon": -102.125}
RING = "<LinearRing><coordinates>{0},{1} {2},{1}\n {2}, {3} {0},{3},9</coordinates></LinearRing>"
KML = f"""<?xml version="1.0" encoding="UTF-8"?>
<kml xmlns="http://earth.google.com/kml/2.1"><Document><Folder><name>Towns</name>
<Placemark><name>A</name><ExtendedData><Data name="pop"><value>5</value></Data></ExtendedData>
  <Point><coordinates> -103.505, 40.1875 </coordinates></Point></Placemark>
<Folder><Placemark><name><![CDATA[B]]></name>
  <ExtendedData><SchemaData><SimpleData name="pop">7</SimpleData></SchemaData></ExtendedData>
  <MultiGeometry><Point><coordinates>-102.125,41.375,0</coordinates></Point></MultiGeometry>
</Placemark></Folder></Folder>
<Folder><name>Areas</name><Placemark id="a"><name>Land</name><MultiGeometry>
  <Polygon><outerBoundaryIs>{RING.format(-104, 40, -102, 42)}</outerBoundaryIs>
    <innerBoundaryIs>{RING.format(-103.2, 41, -103, 41.2)}</innerBoundaryIs></Polygon>
  <Polygon><outerBoundaryIs>{RING.format(-101, 40, -100, 41)}</outerBoundaryIs></Polygon>
</MultiGeometry></Placemark></Folder></Document></kml>"""


def zipped(**members):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, content in members.items():
            archive.writestr(name.replace("_", "."), content)
    return data.getvalue()


def features(*members):
    listed = [
        {"type": "Feature", "geometry": {"type": "Polygon", "coordinates": rings}, "properties": p}
        for rings, p in members
    ]
    return {"type": "FeatureCollection", "features": listed}


@pytest.mark.parametrize(
    "content",
    [
        KML,
        zipped(doc_kml=KML, icon_png=b"x"),
        zipped(towns_txt=TOWNS, readme_txt="About"),
        {
            "count": 2,
            "data": {"rows": [{"name": "A", "pop": 5, **A}, {"name": "B", "pop": "7", **B}]},
        },
        [
            {"type": "city", "name": n, "pop": p, "at": at}
            for n, p, at in (("A", 5, A), ("B", 7, B))
        ],
        {"A": {"pop": 5, **A}, "B": {"pop": 7, **B}},
        {
            "name": ["A", "B"],
            "lat": [40.1875, "41.375"],
            "lng": ["-103.505", -102.125],
            "pop": [5, 7],
        },
        [line.split(",") for line in TOWNS.split()],
        '{"name":"A","pop":5,"at":[-103.505,40.1875]}\n{"name":"B","pop":7,"at":[-102.125,41.375]}',
        "name;geom;pop\nA;POINT(-103.505 40.1875);5\nB;Point Z (-102.125 41.375 3);7\n",
        "name,g,pop\nA,SRID=4326;POINT(-103.505 40.1875),5\nB,SRID=4326;POINT(-102.125 41.375),7",
        'name,Lat/Long,pop\nA,"40.1875,-103.505",5\nB,41.375 -102.125,7\n',
        'name,where,pop\nA,"(40.1875, -103.505)",5\nB,"(41.375, -102.125)",7\n',
        "name,where,pop\nA,40°11'15\"N 103°30'18\"W,5\nB,41°22′30″N 102°07′30″W,7\n",
        "A,40°11'15\"N,103°30'18\"W,5\nB,41.375N,102.125W,7\n",
        TOWNS.replace("lon,lat", "decimalLongitude,decimalLatitude"),
        "# name lon lat pop\n" + TOWNS.partition("\n")[2].replace(",", " "),
        "name lon (deg) lat (deg) pop\n" + TOWNS.partition("\n")[2].replace(",", " "),
    ],
    ids=range(18),
)
def test_every_format_gives_the_tables_problem(saved, content):
    expected = problem_from_data(saved(TOWNS), "weber", population="pop")
    assert problem_from_data(saved(content), "weber", population="pop") == expected


@pytest.mark.parametrize(
    "text",
    [
        *("3°42′18″W", "W 3° 42' 18''", "3º42’18”w", "-3:42:18", "3 42 18 W", "-3 42 18"),
        *("3d42m18s W", "3°42,3'W", "3.705° W", "003-42-18.0W", "0034218W", "西経3度42分18秒"),
    ],
)
def test_spellings_of_an_angle(text):
    assert read_angle(text).degrees == Fraction("-3.705")


def test_a_sign_covers_the_minutes_and_s_may_be_south():
    assert read_angle("-0°30'").degrees == read_angle("0d30m00S").degrees == Fraction(-1, 2)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("lat,lon\n3°42'W,40°11'N\n", "line 2, column 'lon': .* not a longitude"),
        ("lat,lon\n40°71'N,3°W\n", "not degrees, minutes and seconds"),
        ("lat,lon\n-40°11'S,3°W\n", "both a sign and a hemisphere"),
        ("40°11',3°42'\n", "columns='lat=1,lon=2'"),
        ("lat_deg,lat_min,lon_deg,lon_min\n40,11,3,42\n", "'lon_min' seems to be part"),
        ("lat,NS,lon,EW\n40.5,S,3.5,E\n", "'NS' seems to be part"),
        ("from_lat,from_lon,to_lat,to_lon\n1,2,3,4\n", "several sets of coordinates"),
        ("a,b,c,d,e,f,g,h\n1,2,3,4,5,6,7,8\n", "'a', .*'h', is not understood; .*columns="),
        ([{"a": 1, "b": 2}], "in the columns 'a', 'b'; .*columns="),
        ([A, {"lat": 3}], "record 2, column 'lon': the cell is empty"),
        ({"old": [A], "new": [B]}, "'old', 'new'; choose"),
        ("Site no. x y opens at\n1 10 20 900\n2 5 5 100\n", "more cells than any row"),
        ("Site, no,x,y,opens\n1,10,20,900\n", "more cells than any row"),
        ("id x y opens\n1 10 20 900\n5 5 100\n", "line 3 has 3 cells"),
        ('name,x,y\n"A,1,2\nB",3,4\n', "line 2: a quotation mark"),
        ('lat,lon,name\n4°N,3°E,"A\n5°30′N,4°30′E,B"\n', "line 2: a quotation mark"),
        ("CURVEPOLYGON(CIRCULARSTRING(0 0,2 0,0 0))", "may have curves"),
        ("GEOMETRYCOLLECTION(CIRCULARSTRING(0 0,1 1,2 0))", "may have curves"),
        ('g,n\n"SRID=3857;POINT(1 2)",a\n"SRID=4326;POINT(1 2)",b\n', "different systems"),
        ('<?xml version="1.0"?><!DOCTYPE k [<!ENTITY a "aa">]><kml>&a;</kml>', "XML entities"),
        ("<kml><Placemark>", "not valid XML"),
        (KML.replace("-103.505, 40.1875", "-103,505,40,1875"), "placemark 1: expected longitude"),
        (zipped(a_shp="<OGRVRTDataSource/>", a_shx=""), "'a.shp' is not a shapefile"),
        (b"\xd0\xcf\x11\xe0broken", "not a workbook"),
    ],
    ids=range(24),
)
def test_what_is_unclear_is_refused(saved, content, message):
    with pytest.raises(InputError, match=message):
        problem_from_data(saved(content), "weber")


@pytest.mark.parametrize(
    ("delimiter", "x", "label", "cells", "expected"),
    [
        (",", "0.5", "tonnes", ["2.125", "40"], ["2.125", 40]),
        (";", "0,5", "population", ["2.125", "40"], [2125, 40]),
        (";", "1", "population", ["2.125", "40"], [2125, 40]),
        (",", "1", "cost", ["$2.50", "$4"], ["2.5", 4]),
        (",", "1", "share", ["12.5%", "0"], ["1/8", 0]),
        (",", "0.5", "population", ["2.125", "40"], None),
        (",", "0.5", "demand", ["2.100", "40"], None),
        (";", "0.5", "tonnes", ["2,125", "40"], None),
        ("\t", "1.125", "tonnes", ["2.125", "40"], None),
    ],
)
def test_weights_with_three_decimals_or_a_unit(saved, delimiter, x, label, cells, expected):
    rows = [["x", "y", label], *([x, "0", cell] for cell in cells)]
    path = saved("\n".join(map(delimiter.join, rows)))
    if expected is None:
        with pytest.raises(InputError, match="decimal="):
            problem_from_data(path, "weber", population=label)
    else:
        problem = problem_from_data(path, "weber", population=label)
        assert problem.populations == tuple(map(Fraction, expected))


def test_columns_are_chosen_by_name_or_number(saved):
    path = saved("Depots\nwho,n,e,w\nA,1,2,3.5\nB,4,5,6\n")
    for columns in ("x=E,y=n,name=who", {"x": 3, "y": 2, "name": 1}):
        problem = problem_from_data(path, "weber", columns=columns, population="w")
        assert (problem.sites, problem.names) == (((2, 1), (5, 4)), ("A", "B"))
    for columns, message in (("x=e", "both coordinates"), ("x=e,y=q", "'who', 'n', 'e', 'w'")):
        with pytest.raises(InputError, match=message):
            problem_from_data(path, "weber", columns=columns)


def test_published_layouts(saved):
    solomon = "C1\n\nVEHICLE\nNUMBER  CAPACITY\n 25  200\n\nCUSTOMER\nCUST NO.  XCOORD.   YCOORD.  "
    solomon += (
        "DEMAND   READY TIME  DUE DATE   SERVICE   TIME\n\n 0 40 50 0 0 99 0\n 1 45 68 10 9 96 90\n"
    )
    vrp = (
        "NODE_COORD_SECTION\n1 40 50\n2 45 68\nDEMAND_SECTION\n2 10\n1 0\nDEPOT_SECTION\n1\n-1\nEOF"
    )
    for text in (solomon, vrp):
        problem = problem_from_data(saved(text), "weber", population="demand")
        assert (problem.sites, problem.populations) == (((40, 50), (45, 68)), (0, 10))
    with pytest.raises(InputError, match="node 1 has no demand"):
        problem_from_data(saved(vrp.replace("1 0\n", "")), "weber", population="demand")
    dump = (DATA / "files" / "geonames-dump" / "s.txt").read_text().replace("\tAsh", '\t"Ash', 1)
    assert problem_from_data(saved(dump), "weber").names == ('"Ash', "Bay", "Cob")


def test_formulas_that_were_all_saved_as_zero_are_refused(saved):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for row in (["x", "y"], [1, 2], ["=A2+1", "=B2+1"]):
        book.active.append(row)
    book.save(data)
    archive = zipfile.ZipFile(data)

    def with_values(value):
        copy = io.BytesIO()
        with zipfile.ZipFile(copy, "w") as written:
            for name in archive.namelist():
                text = archive.read(name).replace(b"<v />", b"<v/>").replace(b"<v></v>", b"<v/>")
                written.writestr(name, text.replace(b"<v/>", b"<v>%d</v>" % value))
        return saved(copy.getvalue())

    assert problem_from_data(with_values(3), "weber").sites == ((1, 2), (3, 3))
    with pytest.raises(InputError, match="no saved value"):
        problem_from_data(with_values(0), "weber")


@pytest.mark.parametrize("part", ["", ":Areas", ":Land", ":a", ":Areas:land"])
def test_kml_polygons_keep_their_holes_and_parts(saved, part):
    rings = [[box(-104, 40, -102, 42), box("-103.2", 41, -103, "41.2")], [box(-101, 40, -100, 41)]]
    path = saved(KML)
    expected = problem_from_data(saved(TOWNS), "weber", rings).region
    assert problem_from_data(f"{path}:Towns", "weber", f"{path}{part}").region == expected


def test_one_feature_is_chosen_and_several_matches_are_listed(saved):
    squares = [box(x, 1000, x + 1, 1001) for x in (0, 2, 4)]
    names = [{"name": "A", "in": "EU"}, {"name": "B:2", "in": "EU"}, {"name": "C", "id": 7}]
    path = saved(features(*(([ring], p) for ring, p in zip(squares, names, strict=True))))
    for part, ring in zip(["#1", "B:2", "7"], squares, strict=True):
        assert problem_from_data([(0, 1000)], "weber", f"{path}:{part}").region == Region(ring)
    with pytest.raises(InputError, match=r"2 features match 'EU': #1 \('A'\), #2 \('B:2'\)"):
        problem_from_data([(0, 0)], "weber", f"{path}:EU")
    shutil.copy(saved("POLYGON((0 0,9 0,0 9))"), f"{path}:A")
    assert problem_from_data([(0, 0)], "weber", f"{path}:A").region.area == Fraction(81, 2)


def test_a_wkt_column_of_long_outlines_is_a_region(saved):
    ring = ", ".join(f"{1000 + x}.{'0' * 200} {x * x}" for x in range(700))
    path = saved(f'name,x,y,WKT\nA,1,1,"POLYGON(({ring}))"\nB,2,2,"POLYGON((0 0,1 0,0 1))"\n')
    assert len(problem_from_data([(0, 0)], "weber", f"{path}:A").region.rings[0]) == 700


def test_a_centroid_allows_for_holes_and_the_antimeridian(saved):
    holed = features(([box(1000, 0, 1004, 4), box(1000.5, 1, 1001.5, 3)], {}))
    assert problem_from_data(saved(holed), "weber").sites == ((1002 + Fraction(1, 7), 2),)
    cut = {"type": "MultiPolygon", "coordinates": [[box(178, 0, 180, 2)], [box(-180, 0, -179, 2)]]}
    problem = problem_from_data(saved(cut), "weber")
    assert problem.projection.lonlat(problem.sites[0]) == pytest.approx((179.5, 1))


def test_gdal_reads_only_the_file_that_it_is_given(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, x in (("a.gpkg", 1000), ("b.gpkg", 2000)):
        frame = geopandas.GeoDataFrame({"n": ["p", "q"]}, geometry=shapely.points([x, x + 1], 5))
        frame.set_crs(32631).to_file(name, layer="towns")
    shutil.move("a.gpkg", "a!b.gpkg")
    assert problem_from_data("a!b.gpkg:towns:q", "weber").sites == ((1001, 5),)
    with closing(sqlite3.connect("b.gpkg")) as database, database:
        database.execute("PRAGMA writable_schema = ON")
        sql = "CREATE VIRTUAL TABLE v USING VirtualOGR('a!b.gpkg')"
        database.execute("INSERT INTO sqlite_master VALUES ('table', 'v', 'v', 0, ?)", [sql])
    with pytest.raises(InputError, match="may read other files"):
        problem_from_data("b.gpkg", "weber")


def test_long_sides_are_straight_in_degrees(saved):
    sites, wide = saved("lon,lat\n0,0\n1,0\n0,1\n"), saved(features(([box(-100, 0.5, 100, 9)], {})))
    whole = problem_from_data(sites, "weber").region.area
    assert 0.74 < problem_from_data(sites, "weber", forbid=wide).region.area / whole < 0.76
    with pytest.raises(InputError, match="spans more than 180"):
        problem_from_data(saved("lon,lat\n180,1\n"), "weber", wide)


def test_sites_are_dropped_across_systems(saved):
    region = saved("SRID=32631;POLYGON((400000 0,600000 0,600000 200000,400000 200000))")
    sites = saved("name,lon,lat\nA,3,1\nB,5,1\nC,93,0\n")
    with pytest.warns(InputWarning, match="left out 2 of 3"):
        assert problem_from_data(sites, "weber", region, drop_outside=True).names == ("A",)


def test_grads_from_paris_go_with_degrees_from_greenwich(saved):
    region = saved("lon,lat\n2,48\n3,48\n3,49\n2,49\n")
    problem = problem_from_data(saved("SRID=4807;POINT(0 54)"), "weber", region)
    assert problem.projection.lonlat(problem.sites[0]) == pytest.approx((2.337, 48.6), abs=0.001)


@given(st.lists(st.tuples(st.integers(-1, 7), st.integers(-1, 7)), min_size=1))
def test_the_sweep_agrees_with_the_regions_own_test(points):
    region = Region([[[(0, 0), (6, 0), (6, 6), (3, 4), (0, 6)], [(1, 1), (5, 1), (3, 3)]]])
    assert inside(region.polygons, [Point(*p) for p in points]) == [p in region for p in points]
