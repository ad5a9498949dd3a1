"""Tables as people save them give the clean file's problem, or an error that names the line."""

import warnings
from fractions import Fraction

import openpyxl
import pandas
import pytest
from helpers import DATA

from exactloc import InputError, InputWarning, LimitError, Problem, problem_from_data

pytestmark = pytest.mark.filterwarnings("ignore::exactloc.InputWarning")

CLEAN = "name,x,y,population\nLiège,1234.5,0.1,12000\nB,-2,7,300\nC,40,-1500,1250000\n"
SITES = [("1234.5", "0.1"), (-2, 7), (40, -1500)]
EXPECTED = Problem(SITES, "weber", populations=[12000, 300, 1250000], names=["Liège", "B", "C"])


@pytest.fixture
def read(tmp_path):
    def from_text(content, population="population", **options):
        path = tmp_path / "sites.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return problem_from_data(path, "weber", population=population, **options)

    return from_text


@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(name) for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252")),
        CLEAN.replace("\n", "\r\n") + "\x1a",
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", " , "),
        CLEAN.replace(",", "   "),
        CLEAN.replace(",", ";").replace(".", ","),
        "sep=|\n" + CLEAN.replace(",", "|"),
        "Towns in 2020,,,\n\n" + CLEAN.replace("\nB", "\n,,,\n\nB"),
        CLEAN.replace("name,x,y,population", "Town,Easting (m),NORTHING,Pop"),
        CLEAN.partition("\n")[2],
        "population,Y,X,name\n12000,0.1,1234.5,Liège\n300,7,-2,B\n1250000,-1500,40,C\n",
        'name,x,y,population\nLiège,"1,234.5",0.1,"12,000"\nB,(2),7,300\nC,40,"-1,500","1,250,000"',
        "name;x;y;population\nLiège;1.234,5;0,1;12.000\nB;−2;7;300\nC;40;-1.500;1.250.000\n",
        "name;x;y;population\nLiège;1 234,5;,1;12\xa0000\nB;-2;7;3E+2\nC;40;-1'500;1 250 000\n",
    ],
    ids=lambda content: repr(content)[:50],
)
def test_every_way_of_saving_gives_the_same_problem(read, content):
    assert read(content) == EXPECTED


def test_shift_jis_is_recognised_and_the_guess_is_announced(read):
    with pytest.warns(InputWarning, match="read as cp932"):
        problem = read("名前,x,y,人口\n水戸,0,0,1\nつくば,4,0,2\n日立,0,3,3\n".encode("cp932"))
    assert (problem.names, problem.populations) == (("水戸", "つくば", "日立"), (1, 2, 3))


@pytest.mark.parametrize("encoding", ["cp932", "gbk"])
def test_minutes_and_seconds_show_their_code_page(read, encoding):
    text = "lat,lon\n36°21′N,140°27′18″E\n"
    assert read(text.encode(encoding), None) == read(text, None)


def test_a_geonames_dump_that_was_saved_again(read):
    dump = (DATA / "files" / "geonames-dump" / "s.txt").read_text()
    quoted = "\n".join('"' + line.replace("\t", '";"') + '"' for line in dump.splitlines())
    for text in (quoted, dump.replace("\n", "\t\n").replace("2020-01-01", "1/1/2020")):
        assert read(text) == read(dump)


def test_a_workbook_and_a_data_frame(tmp_path):
    rows = [["Liège", 1234.5, 0.1, 12000], ["B", -2, 7, 300], ["C", 40, "-1500", 1250000.0]]
    book = openpyxl.Workbook()
    book.active.append(["Notes on the data"])
    sheet = book.create_sheet("towns")
    for row in [["Towns"], [], ["name", "x", "y", "population"], *rows]:
        sheet.append(row)
    book.save(tmp_path / "towns.xlsx")
    assert problem_from_data(tmp_path / "towns.xlsx", "weber", population="population") == EXPECTED
    book.copy_worksheet(sheet).append(["D", 9, 9, 9])
    book.save(tmp_path / "two.xlsx")
    with pytest.raises(InputError, match="FILE:NAME"):
        problem_from_data(tmp_path / "two.xlsx", "weber")
    assert problem_from_data(f"{tmp_path}/two.xlsx:towns", "weber").sites == EXPECTED.sites
    frame = pandas.DataFrame(rows, columns=["name", "x", "y", "population"])
    in_python = problem_from_data(frame, "weber", population="population")
    assert in_python == EXPECTED.replace(sites=[(1234.5, 0.1), *SITES[1:]], region="hull")
    with pytest.raises(InputError, match="problem_from_data"):
        Problem(frame, "weber")


def test_an_ambiguous_number_is_refused_until_the_mark_is_given(read):
    text = 'x,y\n"1,234",5\n7,"2,500"\n0,0\n'
    with pytest.raises(InputError, match=r"line 2, column 'x': '1,234' could .* decimal='.'"):
        read(text, None)
    assert read(text, None, decimal=".").sites[0] == (1234, 5)
    assert read(text, None, decimal=",").sites[0] == (Fraction("1.234"), 5)


def test_round_populations_are_not_mistaken_for_decimals(read):
    text = "x,y,population\n0.5,0,12.000\n1,0,5.000\n0,1,800"
    assert read(text).populations == read(text.replace(",", ";")).populations == (12000, 5000, 800)
    with pytest.raises(InputError, match="decimal="):
        read(text + ".000")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN + "D,1,,5\n", "line 5, column 'y': the cell is empty"),
        (CLEAN + "D,1,n/a,5\n", "line 5, column 'y': 'n/a' is not a number"),
        (CLEAN + "D,1,2 3,5\n", "line 5, column 'y'"),
        (CLEAN + "D,1,2,-5\n", "line 5, column 'population': '-5' is negative"),
        (CLEAN + "D,1,5,2,5,9\n", "line 5 has more than 4 cells"),
        (CLEAN + "Total,1272.5,-1492.9,1262300\n", "line 5, 'Total', is a total"),
        (CLEAN.replace("B,", '"B,'), "line 3: a quotation mark is not closed"),
        ("Z,1,2,3\n" + CLEAN, "line 1 looks like data"),
        (CLEAN.replace("x,y", "a,b"), "line 1, .* is not understood"),
        (CLEAN.replace("name", "X"), "could each be x"),
        (CLEAN.replace("population", "populace"), "did you mean 'populace'"),
        ("A,500,1.5,2.5\nB,700,3.5,1.5\n", "not clear which columns are which"),
        ("name,x,y,population\n", "header but no rows"),
        ("WKT,a,population\n,1,2\nPOINT (1 2),3,4\n", "line 2, column 'WKT': the cell is empty"),
        ('// towns\n[{"x": 1, "y": 2}]', "not valid JSON"),
        (b"PK\3\4broken", "not a workbook"),
        ("\n", "empty"),
    ],
)
def test_what_cannot_be_read_is_refused_with_its_line(read, content, message):
    with pytest.raises(InputError, match=f"sites.csv: .*{message}"):
        read(content)


def test_what_is_passed_over_is_announced(read):
    with warnings.catch_warnings(record=True, action="always") as caught:
        read("My towns\n" + CLEAN, None)
    title, population = (str(warning.message) for warning in caught)
    assert "'My towns', was taken as a title" in title and "population='population'" in population


def test_tsplib(read):
    text = "NAME: t\nDIMENSION : 3\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n"
    text += "1 0 0\n2 1.1e1 0\n 3 0 .1\nEOF"
    assert read(text, None).sites == ((0, 0), (11, 0), (0, Fraction(1, 10)))
    with pytest.raises(InputError, match="DIMENSION is 4, but it has 3"):
        read(text.replace(": 3", ": 4"), None)
    earth = read(text.replace("EUC_2D", "GEO").replace("1.1e1 0", "1.30 2"), None)
    assert earth.projection.lonlat(earth.sites[1]) == pytest.approx((2, 1.5), abs=1e-7)


def test_too_many_rows_are_refused(read):
    with pytest.raises(LimitError, match="500,000"):
        read("x,y\n" + "1,2\n" * 2_000_000, None)
