"""What stands among the data but is no site, and spellings that could cost a row or a digit."""

import gzip

import pandas
import pytest

from exactloc import InputError, InputWarning, problem_from_data

pytestmark = pytest.mark.filterwarnings("ignore::exactloc.InputWarning")

TABLE = "name,x,y,t\nA,1,2,10\nB,-4,7,20\nC,9,1,5\n"


@pytest.fixture
def read(saved):
    return lambda content, t="t": problem_from_data(saved(content), "weber", population=t)


@pytest.mark.parametrize(
    "remark",
    [
        "Source: Statistics Office, 2020\nRevised",
        "(3 rows)",
        "\nAll the figures are rounded,,,",
        "# second batch",
    ],
)
def test_remarks_are_passed_over_with_a_note(read, remark):
    with pytest.warns(InputWarning, match="taken as a remark"):
        assert read(TABLE + remark) == read(TABLE)


@pytest.mark.parametrize(
    "content",
    [
        "| name | x | y | t |\n|---|---:|:---|---|\n|A|1|2|10|\n|B|-4|7|20|\n|C|9|1|5|",
        TABLE.replace(",", " | ").replace("\nA", "\n-----+---+---\nA"),
        TABLE.replace("-4", "\u200e–4"),
        TABLE.replace(",", ";").replace("10", "10,-"),
        pandas.DataFrame(
            {"name": [*"ABC"], "x": [1, -4, 9], "y": [2, 7, 1], "t": [10, 20, 5]}
        ).to_json(),
    ],
)
def test_other_spellings_of_one_table(read, content):
    assert read(content) == read(TABLE)


@pytest.mark.parametrize("header", ["Долгота,Широта", "经度,纬度", "Laengengrad,Breitengrad"])
def test_degrees_in_other_languages(read, header):
    assert read(f"{header}\n4,50\n5,51", None) == read("lon,lat\n4,50\n5,51", None)


@pytest.mark.parametrize(
    ("content", "t", "note"),
    [
        (TABLE + "Итого,3,3,35", "t", "line 5 .* weight is the sum"),
        (TABLE.replace("\nA", "\nBelgium,3,3,35\nA"), "t", "line 2 .* weight is the sum"),
        (TABLE + ",6,10,35", None, "coordinates are the sum"),
        (TABLE.replace("B", "#B"), "t", "line 3 starts with '#', but was read"),
        ("x,y\n1.250,3\n800,4", None, "read as the decimal 1.250"),
        ({"depot": {"x": 0, "y": 0}, "stops": [{"x": 1, "y": 2}]}, None, "'depot' .* passed over"),
    ],
)
def test_what_may_be_misread_is_announced(read, content, t, note):
    with pytest.warns(InputWarning, match=note):
        read(content, t)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (TABLE + "\nNew York,,,", "line 6, .* empty; fill it in"),
        (TABLE + "#4 Depot,,,", "line 5, .* empty"),
        ("x,y,t,note\n1.5,2.5,12,500,\n4.5,7.5,800,", "line 2 has more than 4 cells"),
        ("1.5,\n3,4\n5,6", "line 1 has only one coordinate"),
        (gzip.compress(TABLE.encode(), mtime=0), "unpack it"),
        ({"A": [1, 2]}, "or records such as"),
    ],
)
def test_refusals_name_the_remedy(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)
