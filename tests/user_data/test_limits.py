"""Limits hold, and are met before the work that they guard. They are lowered here."""

import io
import sys

import geopandas
import openpyxl
import pytest
import shapely
from helpers import DATA, uniform

from exactloc import LimitError, Problem, problem_from_data

pytestmark = pytest.mark.filterwarnings("ignore::exactloc.InputWarning")

PLACEMARK = "<Placemark><k:Point><coordinates>4,5{}</coordinates></k:Point></Placemark>"


@pytest.fixture
def lower(monkeypatch):
    def everywhere(name, value):
        for module in [m for key, m in sys.modules.items() if key.startswith("exactloc.")]:
            if name in vars(module):
                monkeypatch.setattr(module, name, value)

    return everywhere


def kml(count, extra=""):
    return f'<kml xmlns:k="k">{extra}{"".join(map(PLACEMARK.format, range(count)))}</kml>'


def test_too_many_kml_points_are_refused_unparsed(saved, lower):
    lower("MAX_SITES", 3)
    with pytest.raises(LimitError, match="more points than the limit of 3"):
        problem_from_data(saved(kml(4).removesuffix("</kml>")), "weber")


def test_only_the_kml_points_that_are_to_be_sites_count(saved, lower):
    lower("MAX_SITES", 3)
    talk = "<!-- <Point> --><description><![CDATA[<Point>]]></description><PointStyle/>"
    assert len(problem_from_data(saved(kml(3, talk)), "weber").sites) == 3
    path = saved(kml(4, f"<Folder><name>A</name>{PLACEMARK.format(0)}</Folder>"))
    assert len(problem_from_data(f"{path}:A", "weber").sites) == 1
    land = [(3, 49), (5, 49), (4, 52)]
    assert (
        len(problem_from_data(f"{path}:A", "weber", land, forbid=f"1km={path}").region.rings) == 3
    )


@pytest.mark.parametrize("sites", [uniform(4), {"a": uniform(2), "b": uniform(2)}])
def test_too_many_sites_are_refused_before_their_hull_is_taken(lower, sites):
    lower("MAX_SITES", 3)
    lower("hull_of", None)
    with pytest.raises(LimitError, match="limit of 3"):
        problem_from_data(sites, "weber")


def workbook(rows):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(data)
    return data.getvalue()


@pytest.mark.parametrize("separator", [",", "\t", " ", None])
def test_the_limit_on_cells_is_exact(saved, lower, separator):
    rows = [["x", "y", "n"], ["1", "2", "3"], ["4", "5", "6"]]
    path = saved("\n".join(map(separator.join, rows)) if separator else workbook(rows))
    lower("MAX_CELLS", 9)
    assert problem_from_data(path, "weber").sites == ((1, 2), (4, 5))
    lower("MAX_CELLS", 8)
    with pytest.raises(LimitError, match="more cells than the limit of 8"):
        problem_from_data(path, "weber")


def test_repeated_headers_do_not_hide_that_a_table_was_cut_short(saved, lower):
    lower("MAX_SITES", 5)
    lower("MAX_ROWS", 6)
    with pytest.raises(LimitError, match="more rows"):
        problem_from_data(saved("x,y\n1,2\n" * 6), "weber")


@pytest.mark.parametrize("encoding", [None, "cp932"])
def test_a_layer_read_a_column_at_a_time_is_the_same(tmp_path, lower, encoding):
    columns = {"人口": [3, 4], "other": [None, 1.5], "名前": ["水戸", "日立"]}
    frame = geopandas.GeoDataFrame(columns, geometry=shapely.points([1, 2], 5), crs=32631)
    frame.to_file(tmp_path / "s.shp", encoding="cp932")
    (tmp_path / "s.cpg").unlink()
    lower("_CELLS_AT_ONCE", 1)
    problem = problem_from_data(tmp_path / "s.shp", "weber", population="人口", encoding=encoding)
    assert (problem.names, problem.populations) == (("水戸", "日立"), (3, 4))


def test_a_hull_taken_in_batches_is_the_same(lower):
    whole = Problem(uniform(100), "weber").region
    lower("_POINTS_SORTED_AT_ONCE", 7)
    assert Problem(uniform(100), "weber").region == whole


def test_points_projected_in_batches_are_the_same(lower):
    whole = problem_from_data(DATA / "ibaraki" / "towns.csv", "weber")
    lower("_POINTS_AT_ONCE", 3)
    assert problem_from_data(DATA / "ibaraki" / "towns.csv", "weber") == whole


def test_a_centroid_is_the_same_without_the_screen(lower):
    path = DATA / "files" / "polygons-as-sites" / "s.geojson"
    screened = problem_from_data(path, "weber").sites
    lower("_MOST_SCREENED", 0)
    assert problem_from_data(path, "weber").sites == screened
