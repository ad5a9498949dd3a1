"""What the readers assume of the libraries under them."""

import io
import tempfile
import zipfile
from xml.etree.ElementTree import ParseError

import geopandas
import pyogrio.errors
import pytest
import shapely
from helpers import DATA

from exactloc import InputError, problem_from_data

pytestmark = pytest.mark.filterwarnings("ignore::exactloc.InputWarning")

BOOK, OLD_BOOK = DATA / "files/hidden/r.xlsx", DATA / "files/old-excel/s.xls"
SHAPEFILE, KML = DATA / "files/layers/s.shp", DATA / "files/kml/s.kml"


@pytest.mark.parametrize(
    ("driver", "name"), [("GPKG", "s.gpkg"), ("SQLite", "s.sqlite"), ("ESRI Shapefile", "s.shp")]
)
def test_the_temporary_folder_may_have_a_drive_in_its_path(tmp_path, monkeypatch, driver, name):
    sites = geopandas.GeoSeries([shapely.Point(500_000, 7)], crs=32631)
    sites.to_file(tmp_path / name, driver=driver)
    (folder := tmp_path / "C:" / 'a "b" \\\\c').mkdir(parents=True)
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    assert problem_from_data(tmp_path / name, "weber").sites == ((500_000, 7),)


def hiding(cause):
    """As openpyxl does with whatever is raised while it converts a value."""
    error = TypeError("expected <class 'float'>")
    error.__context__ = cause
    return error


def failing(error):
    def fail(*_, **__):
        raise error

    return fail


@pytest.mark.parametrize(
    ("path", "function", "error"),
    [
        (BOOK, "openpyxl.reader.excel.ExcelReader", MemoryError()),
        (BOOK, "openpyxl.reader.excel.ExcelReader", hiding(MemoryError())),
        (BOOK, "openpyxl.reader.excel.ExcelReader", ImportError("a.so: failed to map segment")),
        (OLD_BOOK, "xlrd.open_workbook", MemoryError()),
        (KML, "defusedxml.ElementTree.fromstring", ParseError("out of memory: line 1, column 0")),
        (SHAPEFILE, "pyogrio.list_layers", pyogrio.errors.DataSourceError("std::bad_alloc")),
        (SHAPEFILE, "shapely.from_wkb", shapely.errors.GEOSException("std::bad_alloc")),
    ],
    ids=range(7),
)
def test_a_lack_of_memory_is_not_blamed_on_the_file(run, monkeypatch, path, function, error):
    monkeypatch.setattr(function, failing(error))
    with pytest.raises(MemoryError):
        problem_from_data(path, "weber")
    assert "Error: out of memory" in run("solve", "--sites", path, "-c", "weber").stderr


def test_nor_is_ctrl_c(monkeypatch):
    monkeypatch.setattr("openpyxl.reader.excel.ExcelReader", failing(hiding(KeyboardInterrupt())))
    with pytest.raises(KeyboardInterrupt):
        problem_from_data(BOOK, "weber")


@pytest.mark.parametrize("packing", [zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA])
def test_a_damaged_member_of_an_archive_is(saved, packing):
    with zipfile.ZipFile(data := io.BytesIO(), "w", packing) as archive:
        archive.writestr("s.csv", "x,y\n" + "".join(f"{i},{i * i}\n" for i in range(99)))
    whole = data.getvalue()
    assert len(problem_from_data(saved(whole), "weber").sites) == 99
    with pytest.raises(InputError, match="cannot be unpacked"):
        problem_from_data(saved(whole[:45] + bytes(40) + whole[85:]), "weber")
