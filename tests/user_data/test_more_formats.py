"""The formats that GDAL and Arrow read, geometries in cells, and layers of mixed kinds."""

import http.server
import json
import sys
import threading
import zipfile

import geopandas
import pandas
import pyogrio
import pytest
import shapely
from helpers import DATA

from exactloc import InputError, LimitError, Region, problem_from_data
from exactloc.user_data.gis.gdal import DataSet, data_set_features

pytestmark = pytest.mark.filterwarnings("ignore::exactloc.InputWarning")

PLACES = [(500_000, 5_600_000), (503_000, 5_601_500)]
POINTS = shapely.points(PLACES)
SQUARE = shapely.box(499_000, 5_599_000, 504_000, 5_604_000)
LAND = SQUARE - shapely.box(501_000, 5_602_000, 502_000, 5_603_000)
TOPOLOGY = json.loads((DATA / "files/topojson/t.topojson").read_text())


def frame(shapes):
    columns = {"name": ["Liège", "Spa"][: len(shapes)], "pop": [5, 7][: len(shapes)]}
    return geopandas.GeoDataFrame(columns, geometry=list(shapes), crs=32631)


def collection(*shapes):
    return {"type": "FeatureCollection", "features": [s.__geo_interface__ for s in shapes]}


@pytest.mark.parametrize("suffix", ["fgb", "tab", "mif", "parquet"])
def test_sites_and_regions_keep_their_names_holes_and_system(tmp_path, suffix):
    sites, region = tmp_path / f"sites.{suffix}", tmp_path / f"region.{suffix}"
    for path, shapes in ((sites, POINTS), (region, [LAND])):
        frame(shapes).to_parquet(path) if suffix == "parquet" else frame(shapes).to_file(path)
    problem = problem_from_data(sites, "weber", region, population="pop")
    found = sorted(zip(problem.names, problem.populations, problem.sites, strict=True))
    assert [(name, weight) for name, weight, _ in found] == [("Liège", 5), ("Spa", 7)]
    assert list(map(float, found[0][2])) == pytest.approx(PLACES[0], abs=0.02)
    assert float(problem.region.area) == pytest.approx(LAND.area, rel=1e-5)
    assert problem.projection.lonlat(PLACES[0])[0] == pytest.approx(3)


def test_mapinfo_zipped_in_a_code_page_or_with_a_part_missing(tmp_path, run):
    frame(POINTS).to_file(tmp_path / "t.tab", encoding="cp1252")
    with zipfile.ZipFile(tmp_path / "t.zip", "w") as archive:
        for suffix in ("tab", "dat", "map", "id"):
            archive.write(tmp_path / f"t.{suffix}", f"folder/T.{suffix.upper()}")
    assert problem_from_data(tmp_path / "t.zip", "weber").names == ("Liège", "Spa")
    assert "is an input" in run("solve", "--sites", "t.tab", "--geojson", "t.map").stderr
    (tmp_path / "t.map").unlink()
    with pytest.raises(InputError, match=r"'\.map' file is missing"):
        problem_from_data(tmp_path / "t.tab", "weber")


def test_an_ods_sheet_is_a_table_like_any_other(tmp_path, read):
    path = tmp_path / "t.ods"
    for sheet, columns in (("notes", {"about": ["Towns"]}), ("towns", {"x": [1.234, 5.0]})):
        table = pandas.DataFrame(columns)
        if sheet == "towns":
            table = table.assign(y=["2,5", "7"], pop=[2.125, 40])
        pyogrio.write_dataframe(table, path, layer=sheet, append=path.exists())
    assert read(path.read_bytes()) == read("x,y,pop\n1.2340,2.5,2.1250\n5,7,40")


def test_esri_shapes(read, saved):
    rings = [
        list(ring.coords) for ring in shapely.get_rings(shapely.orient_polygons(LAND).reverse())
    ]
    feature = {"attributes": {"name": "A", "pop": 5}, "geometry": {"rings": rings}}
    document = {"spatialReference": {"wkid": 32631}, "features": [feature]}
    problem = read(document, region=saved(document))
    assert problem.region == Region(LAND) and problem.projection.crs == "EPSG:32631"
    assert list(map(float, problem.sites[0])) == pytest.approx(LAND.centroid.coords[0])
    feature["attributes"] |= {"x": 500_001, "y": 5_600_002}
    assert read(document).sites == ((500_001, 5_600_002),)
    assert (
        "more features than it sent" in read(document | {"exceededTransferLimit": True}).cautions[0]
    )


def test_a_topology_of_polygons_is_a_region(saved):
    arcs = [
        [[1000, 0], [1000, 900]],
        [[1000, 900], [0, 0], [1000, 0]],
        [[1000, 0], [1500, 0], [1000, 900]],
    ]
    shapes = [
        {"type": "Polygon", "arcs": [own], "properties": {"name": name}}
        for name, own in (("West", [0, 1]), ("East", [2, -1]))
    ]
    objects = {"areas": {"type": "GeometryCollection", "geometries": shapes}}
    path = saved({"type": "Topology", "arcs": arcs, "objects": objects})
    assert problem_from_data([(900, 1)], "weber", path).region.area == 1500 * 900 / 2
    assert problem_from_data([(900, 1)], "weber", f"{path}:East").region.area == 500 * 900 / 2


def test_no_feature_of_a_topology_is_dropped_or_moved_in_silence(read):
    def with_one_more(**geometry):
        members = [*TOPOLOGY["objects"]["towns"]["geometries"], geometry]
        return TOPOLOGY | {"objects": {"t": {"type": "GeometryCollection", "geometries": members}}}

    for geometry, message in [
        ({"type": None}, "feature 5.* no coordinates; .* skip_incomplete"),
        ({"type": "point", "coordinates": [1, 2]}, "feature 5: unknown type"),
        ({"type": "Point", "coordinates": ["1", "2"]}, "feature 5: expected a number"),
    ]:
        with pytest.raises(InputError, match=message):
            read(with_one_more(**geometry))


def test_a_gpx_track_is_no_site_unless_it_is_asked_for(saved):
    track = '<trk><trkseg><trkpt lon="4" lat="50"/><trkpt lon="5" lat="51"/></trkseg></trk>'
    start = '<?xml version="1.0" encoding="ISO-8859-1"?><!-- ride --><gpx version="1.0">'
    both = f'{start}<wpt lon="4.5" lat="50"><name>Liège</name></wpt>{track}</gpx>'
    assert problem_from_data(saved(both.encode("latin-1")), "weber").names == ("Liège",)
    path = saved(f"{start}{track}</gpx>")
    with pytest.raises(InputError, match="give FILE:track_points"):
        problem_from_data(path, "weber")
    assert len(problem_from_data(f"{path}:track_points", "weber").sites) == 2


def test_gdal_tries_only_the_driver_that_is_named():
    data = (DATA / "files/flatgeobuf/t.fgb").read_bytes()
    assert len(data_set_features(DataSet("FlatGeobuf", {".fgb": data}), "", None, None)[0]) == 4
    with pytest.raises(InputError, match="GDAL cannot read it"):
        data_set_features(DataSet("GPX", {".fgb": data}), "", None, None)


def test_no_link_is_followed(read):
    asked = []

    class Listener(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_error(404)

    with http.server.HTTPServer(("127.0.0.1", 0), Listener) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        link = {"type": "link", "properties": {"href": f"http://127.0.0.1:{server.server_port}/"}}
        try:
            assert len(read(TOPOLOGY | {"CRS": link}).sites) == 4
            with pytest.raises(InputError, match="does not name a coordinate system"):
                read(TOPOLOGY | {"crs": link})
        finally:
            server.shutdown()
    assert asked == []
    with pytest.raises(InputError, match="view of other tables"):
        read('!table\n!version 300\nOpen Table "other" Hide\nCreate View v As Select * From other')


def test_parquet_names_its_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "pyarrow.parquet", None)
    with pytest.raises(InputError, match="the extra 'parquet'"):
        problem_from_data(DATA / "files/geoparquet/t.parquet", "weber")


@pytest.mark.parametrize(
    "spell",
    [
        lambda shape: shape.wkb_hex,
        lambda shape: "\\x" + shapely.to_wkb(shape, byte_order=0).hex(),
        lambda shape: shapely.to_wkb(shapely.force_3d(shape), hex=True, flavor="iso"),
        lambda shape: shapely.to_wkb(shapely.set_srid(shape, 32631), hex=True, include_srid=True),
        shapely.to_geojson,
        lambda shape: str(shape.__geo_interface__),
    ],
    ids=range(6),
)
def test_geometries_in_cells(saved, spell):
    sites = saved("\n".join(["shape\tid", *(f"{spell(point)}\t7" for point in POINTS)]))
    region = saved(f"id;shape\n1;{spell(LAND)}\n")
    problem = problem_from_data(sites, "weber", region)
    assert (problem.sites, problem.region) == (tuple(PLACES), Region(LAND))


def test_binary_that_is_cut_short_or_nested_too_deeply(read):
    with pytest.raises(InputError, match=r"line 2.* well-known binary"):
        read(f"shape,pop\n{LAND.wkb_hex[:-8]},1")
    with pytest.raises(LimitError, match="geometry collections"):
        read(f"shape,pop\n{'010700000001000000' * 40}{POINTS[0].wkb_hex},1")


def test_overpass_ways_stand_at_their_middles_and_their_nodes_are_no_sites(read):
    corners = [{"type": "node", "id": n, "lon": 4 + n / 4, "lat": 50 + n / 2} for n in (1, 2)]
    bounds = {"minlon": 5, "minlat": 51, "maxlon": 6, "maxlat": 52}
    elements = [
        {"type": "way", "id": 1, "nodes": [1, 2, 1], "tags": {"name": "A", "pop": "3"}},
        {"type": "relation", "id": 1, "bounds": bounds, "tags": {"name": "B", "pop": "4"}},
    ]
    expected = read("name,lon,lat,pop\nA,4.375,50.75,3\nB,5.5,51.5,4")
    assert read({"elements": [*elements, *corners]}) == expected
    with pytest.raises(InputError, match=r"record 1, .* empty"):
        read({"elements": [*elements, corners[0]]})


def test_an_outline_among_points_does_not_become_a_site(saved):
    path = saved(collection(SQUARE, *POINTS))
    with pytest.raises(InputError, match=r"may be an outline: feature 1; .* FILE:Point"):
        problem_from_data(path, "weber")
    assert problem_from_data(f"{path}:Point", "weber").sites == tuple(PLACES)
    beside = shapely.box(505_000, 5_600_000, 505_010, 5_600_010)
    (caution,) = problem_from_data(collection(beside, SQUARE, *POINTS), "weber").cautions
    assert "sites too: feature 2;" in caution


def test_one_kind_is_advised_only_if_it_loses_no_site():
    road = shapely.LineString(PLACES)
    with pytest.raises(InputError, match="the 2 points, give FILE:Point"):
        problem_from_data(collection(*POINTS, road), "weber")
    with pytest.raises(InputError, match=r"^[^F]*$"):
        problem_from_data(collection(*POINTS, SQUARE, road), "weber")
