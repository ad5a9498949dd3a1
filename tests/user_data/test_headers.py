"""Headers that are stacked, short or fenced, and cells that slip from under them."""

import pytest

from exactloc import InputError

pytestmark = pytest.mark.filterwarnings("ignore::exactloc.InputWarning")

HEADER = "name,x,y,pop\n"
BODY = "A,1200,3400,12500\nB,5200,800,830\nC,4100,6100,410\n"
NUMBERS = "1200,3400,12500\n5200,800,830\n4100,6100,410\n"
SITES, WEIGHTS = ((1200, 3400), (5200, 800), (4100, 6100)), (12500, 830, 410)


def each_row(text, before="{}", after=""):
    return "".join(f"{before.format(n)}{row}{after}\n" for n, row in enumerate(text.split(), 1))


@pytest.mark.parametrize(
    "content",
    [
        *(HEADER + row + "\n" + BODY for row in ("1,2,3,4", "(1),(2),(3),(4)", "-1,-2,-3,-4")),
        *(HEADER + row + "\n" + BODY for row in ("А,1,2,3", ",1,2,3", "0,1,2,3")),
        *(HEADER + row + "\n" + BODY for row in (",[m],[m],", "Einheit,Meter,Meter,Personen")),
        *(HEADER + row + "\n" + BODY for row in (",,,2020", ",m,m,1000", ",m,m,\n1,2,3,4")),
        *(HEADER + row + "\n" + BODY for row in (",-,-,-", "１,２,３,４", "1,4,3,2")),
        "x,y,pop,note,\n" + each_row(NUMBERS, "{},", ","),
        f'"```csv",,,\n{HEADER}{BODY}```,,,',
        "name,x,y,pop,code\n1,2,3,4,none\n" + each_row(BODY, "", ",a"),
        "x,y,pop,note\n,m,m,,\n" + each_row(NUMBERS, "{},", ","),
        "x,y,pop\n1,2,3\n" + NUMBERS,
        "x,y,pop\nm,m,persons\n" + NUMBERS,
        (HEADER + "1,2,3,4\n" + BODY).replace("B,", HEADER + "1,2,3,4\nB,"),
        ("name,Lage,,pop\n,x,y,\n" + BODY).replace(",", ";"),
        "Towns\n,Place,,pop\nname,x,y,total\n" + BODY,
        "name,Place,,People\n,Grid,,pop\n,x,y,\n" + BODY,
        "x,y,pop\n" + each_row(NUMBERS, "{},"),
        "x,y,pop,\n" + each_row(NUMBERS, "{},"),
        "x y pop\n" + each_row(NUMBERS, "T{},").replace(",", " "),
        "name\tx\ty\tpop\n" + each_row(BODY, "{}7,").replace(",", "\t"),
        '"id","x","y","pop"\n' + each_row(NUMBERS, '"{0}5",{0},'),
        "x,y,pop,Quelle\n" + each_row(NUMBERS, "{},", ","),
        "x,y,pop,note\n" + each_row(NUMBERS, "{}9,", ","),
        "id,x,y,pop\n" + each_row(NUMBERS, "{},", ","),
        f"Here it is, as asked:\n\n```csv\n{HEADER}{BODY}```\n\nAnything else, just say.\n",
        f"~~~\n{HEADER}{BODY}~~~".replace("\n", "\r\n"),
        '```json\n{"x": [1200, 5200, 4100], "y": [3400, 800, 6100], "pop": [12500, 830, 410]}\n```',
        "x,y,pop,note\n" + each_row(NUMBERS, "", ',"a\n```\nb"'),
    ],
    ids=range(36),
)
def test_the_same_sites_are_under_every_header(read, content):
    problem = read(content)
    assert (problem.sites, problem.populations) == (SITES, WEIGHTS)


@pytest.mark.parametrize(
    ("content", "first"),
    [
        ("x,y,pop\n1,2,3\n4,5,6\n7,1,9\n", (1, 2)),
        ("name,x,y,pop\nAsh,1,2,3\n" + BODY, (1, 2)),
        ("name,x,y,pop\n1,2,3,41.5\n" + BODY, (2, 3)),
        ("x,y,pop\n1,50,7,\n2,30,8,\n3,90,4,\n", (1, 50)),
        ("name,x,y,pop\n,2001,2002,1999\n" + BODY, (2001, 2002)),
    ],
)
def test_a_first_row_that_is_a_site_stays_one(read, content, first):
    problem = read(content)
    assert problem.sites[0] == first and not problem.left_out


@pytest.mark.parametrize(
    "row", ["Esk,,,300", "Esk,n/a,n/a,", "Esk,tbd,tbd,300", ",,,300", "E,1x,2y,"]
)
def test_a_first_row_that_is_a_faulty_site_is_refused(read, row):
    with pytest.raises(InputError, match="line 2, column 'x'"):
        read(f"{HEADER}{row}\n{BODY}")


def test_a_stacked_column_answers_to_each_of_its_cells(read):
    text = "name,x,y,Residents,,Jobs,\n,,,2010,2020,2010,2020\nA,1,2,3,4,5,6\nB,7,8,9,10,11,12\n"
    assert read(text, population="Jobs 2010").populations == (5, 11)
    for name in ("Jobs", "2020"):
        with pytest.raises(InputError, match=r"several columns .* 'Jobs 2020'"):
            read(text, population=name)


@pytest.mark.parametrize("units", ["deg,min,deg,min", "°,',°,'"])
def test_minutes_under_a_shared_label_are_not_lost(read, units):
    with pytest.raises(InputError, match="seems to be part of"):
        read(f"Latitude,,Longitude,\n{units}\n40,11,3,42\n41,20,2,5\n", population=None)


@pytest.mark.parametrize(
    ("rows", "warning"),
    [
        ("1200,3400,830,town,\n5200,800,12,500,city\n4100,610,410,town,old", "line 3 ('12,500')"),
        ("1200,3400,830,,\n5,200,1800,1250,\n4100,6100,410,,", "line 3 ('5,200')"),
        ("1200,3400,1,250,000\n5200,800,830,,\n4100,6100,410,,", "line 2 ('1,250')"),
        ("1200,3400,8.5,,\n5200,800,12,5,\n4100,6100,4.25,,", "line 3 ('12,5')"),
        ("1200,3400,830,120,\n5200,800,12,500,\n4100,6100,410,75,", None),
        ("1200,3400,830,,2019\n5200,800,12,,new\n4100,6100,410,,", None),
        ("120,340,1830,200,\n520,800,120,,\n410,610,410,,", None),
    ],
)
def test_a_bare_comma_that_spills(read, rows, warning):
    cautions = read(f"x,y,pop,kind,other\n{rows}\n").cautions
    assert [warning in caution for caution in cautions] == ([True] if warning else [])


@pytest.mark.parametrize(
    "cells", [("5", "-", "7"), ("5", " – ", "7"), ("$5", "$ -", "$7"), ("5 €", "- €", "7 €")]
)
def test_a_dash_is_a_weight_of_zero(read, cells):
    text = "x;y;pop\n1;2;{}\n3;4;{}\n5;1;{}\n".format(*cells)
    assert read(text).populations == (5, 0, 7)
    with pytest.raises(InputError, match="line 3, column 'pop'"):
        read(text, population=None, scales="pop", distance="chebyshev")
