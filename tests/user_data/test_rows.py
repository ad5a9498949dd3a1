"""Choosing rows: `where`, `skip_incomplete`, an answer for each value, and the preview."""

import json

import pandas
import pytest
import shapely
from helpers import box

from exactloc import (
    InputError,
    InputWarning,
    answer_from_json,
    enclosure_from_json,
    problem_from_data,
    problems_from_data,
)

pytestmark = pytest.mark.filterwarnings("ignore::exactloc.InputWarning")

TABLE = """name,x,y,pop,area,year
A,1000,1000,10,North,2020
B,1400,1000,30,North,2021
C,1000,1300,17,North,2020
D,3000,3000,5,South,2020
"""
GAP = "E,,,7,South,2020\n"


def collection(*members):
    features = [
        {"type": "Feature", "geometry": shape and shape.__geo_interface__, "properties": own}
        for shape, own in members
    ]
    return {"type": "FeatureCollection", "features": features}


@pytest.mark.parametrize(
    ("where", "names"),
    [
        ("area=North", "ABC"),
        ("AREA = north", "ABC"),
        (["area=North", "year=2020"], "AC"),
        (["name=A", "name=D"], "AD"),
        ({"year": 2021.0}, "B"),
        ({"name": ["B", "C"]}, "BC"),
    ],
)
def test_where(read, where, names):
    assert read(TABLE + GAP.replace("2020", "2019"), where=where).names == tuple(names)


@pytest.mark.parametrize(
    ("where", "message"),
    [
        ("area=Nort", "did you mean 'North'"),
        ("zone=North", "unknown column 'zone'"),
        ("North", "not a column and its value"),
        (["area=South", "year=2021"], "no row meets all"),
    ],
)
def test_a_condition_that_keeps_nothing_is_refused(read, where, message):
    with pytest.raises(InputError, match=message):
        read(TABLE, where=where)


def test_rows_that_are_left_out_still_show_the_decimal_mark(read):
    text = "x\ty\tpop\tarea\n1\t2\t1,250\tN\n3\t4\t2,5\tS\n"
    assert read(text, where="area=N").populations == (1.25,)


def test_a_condition_holds_for_the_files_that_have_its_column(saved):
    sites = {"towns": saved(TABLE), "shops": [(5, 5)]}
    assert problem_from_data(sites, "weber", where="area=South").names == ("D", "shops 1")
    with pytest.raises(InputError, match="no column 'area'"):
        problem_from_data([(5, 5)], "weber", where="area=South")


@pytest.mark.parametrize(
    "content",
    [
        *(f"x,y,pop\n1,2,3\n{gap},7\n4,5,6" for gap in (",", "9,", "NA,NA", "#N/A,-", "NULL,1")),
        'xy,pop\n"1, 2",3\n", ",7\n"4, 5",6',
        "wkt,pop\nPOINT (1 2),3\n,7\nPOINT (4 5),6",
        "wkt,pop\nPOINT (1 2),3\nPOINT EMPTY,7\nPOINT (4 5),6",
        [{"x": 1, "y": 2, "pop": 3}, {"pop": 7}, {"x": 4, "y": 5, "pop": 6}],
        collection(
            (shapely.Point(1, 2), {"pop": 3}), (None, {"pop": 7}), (shapely.Point(4, 5), {"pop": 6})
        ),
    ],
    ids=range(10),
)
def test_an_incomplete_row_is_refused_or_counted(read, content):
    with pytest.raises(InputError, match=r"give skip_incomplete=True .* 1 of the 3"):
        read(content, crs="planar")
    problem = read(content, crs="planar", skip_incomplete=True)
    assert (problem.sites, problem.populations) == (((1, 2), (4, 5)), (3, 6))
    (line,) = problem.left_out
    assert "1 of 3" in line and "of weight 7" in line


def test_the_gaps_of_a_data_frame():
    frame = pandas.DataFrame({"x": [1, None, 4, 6, 8], "y": [2, 3, 5, None, 1]})
    for own in (frame, frame.convert_dtypes()):
        assert problem_from_data(own, "weber", skip_incomplete=True).sites == (
            (1, 2),
            (4, 5),
            (8, 1),
        )


def test_skipping_is_not_advised_if_it_would_fail_or_lose_half(read):
    with pytest.raises(InputError, match="would lose 4 of the 8"):
        read(TABLE + 4 * GAP)
    assert "4 of 8 rows" in read(TABLE + 4 * GAP, skip_incomplete=True).cautions[0]
    for options in ({"where": "name=E"}, {"region": [["x", "y"], [1, 2], [3, None], [4, 4]]}):
        with pytest.raises(InputError, match=r"fill it in, or remove that site$"):
            read(TABLE + GAP, **options)
    with pytest.raises(InputError, match="'x1' is not a number"):
        read(TABLE + "E,x1,2,3,,", skip_incomplete=True)


def test_each_value_has_the_problem_that_where_gives(saved):
    path = saved(TABLE)
    problems = problems_from_data(path, "weber", by="area", population="pop")
    assert list(problems) == ["North", "South"]
    for value, problem in problems.items():
        assert problem == problem_from_data(path, "weber", population="pop", where={"area": value})


def test_values_that_differ_only_in_spelling_get_a_warning(saved):
    problems = problems_from_data(saved(TABLE + "E,1,2,3,NORTH.,"), "weber", by="area")
    assert "'North', 'NORTH.' are spelt differently" in problems["North"].cautions[0]


def test_all_values_share_one_projection_and_keep_their_own_zones(saved):
    rows = [(x + dx, 50 + dy, x) for x in (4, 9) for dx in (0, 0.1) for dy in (0, 0.1)]
    ponds = collection(*((shapely.box(x + 0.04, 50.04, x + 0.06, 50.06), {}) for x in (4, 9)))
    west, east = problems_from_data(
        [("lon", "lat", "k"), *rows], "weber", by="k", forbid=saved(ponds)
    ).values()
    assert west.projection == east.projection and "lon_0=6.55" in west.projection.crs
    assert len(west.region.rings) == len(east.region.rings) == 2


def test_a_value_gets_its_own_feature_or_else_the_whole_region(saved):
    north, south = shapely.box(900, 900, 1200, 1400), shapely.box(2000, 2000, 4000, 4000)
    own = saved(collection((north, {"Area": "NORTH"}), (south, {"Area": "South"})))
    problems = problems_from_data(saved(TABLE), "weber", own, by="area", drop_outside=True)
    assert [problem.region.area for problem in problems.values()] == [north.area, south.area]
    assert problems["North"].names == ("A", "C")
    shared = problems_from_data(saved(TABLE), "weber", own, by="year")
    assert {problem.region.area for problem in shared.values()} == {north.area + south.area}
    with pytest.warns(InputWarning, match="'West': .* has no feature with that value"):
        assert len(problems_from_data(saved(TABLE + "E,1,2,3,West,"), "weber", own, by="area")) == 2


def test_a_value_with_no_site_left_is_not_lost_in_silence(saved):
    path = saved(TABLE + GAP.replace("South", "West"))
    with pytest.warns(InputWarning, match="'West': all its sites were left out"):
        problems_from_data(path, "weber", by="area", skip_incomplete=True)
    with pytest.warns(InputWarning, match="'South': all its sites were left out"):
        problems_from_data(
            saved(TABLE), "weber", box(0, 0, 2000, 2000), by="area", drop_outside=True
        )


@pytest.mark.parametrize(
    ("distance", "load"), [("squared", answer_from_json), ("euclidean", enclosure_from_json)]
)
def test_the_command_writes_a_line_and_features_for_each_value(
    run, saved, tmp_path, distance, load
):
    arguments = ["solve", "--sites", saved(TABLE + GAP), "--skip-incomplete", "--by", "area"]
    arguments += ["-c", "center", "--distance", distance]
    result = run(*arguments, "--json", "--geojson", "o.json", "--save-problem", "p.jsonl")
    names = [load(line).problem.names for line in result.stdout.splitlines()]
    assert names == [("A", "B", "C"), ("D",)]
    lines = list(map(json.loads, result.stdout.splitlines()))
    assert [line.pop("by") for line in lines] == [{"area": "North"}, {"area": "South"}]
    assert list(map(json.loads, run("solve", "p.jsonl", "--json").stdout.splitlines())) == lines
    features = json.loads((tmp_path / "o.json").read_text())["features"]
    points = {f["properties"]["area"]: f["geometry"]["coordinates"] for f in features}
    assert points == {"North": pytest.approx([1200, 1150]), "South": [3000, 3000]}
    table = run(*arguments).stdout
    assert table.count("Left out:") == 1 and "1200,1150" in table and "farthest town 250" in table


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["-c", "anticenter"], "area 'South': region: the sites' convex hull has no area"),
        (["-c", "weber", "--require", "anticenter>=100", "--region", "r.wkt"], "area 'South': "),
    ],
)
def test_one_bad_value_leaves_the_others_their_answers(run, saved, tmp_path, options, cause):
    (tmp_path / "r.wkt").write_text(shapely.box(2990, 2990, 3010, 3010).wkt)
    result = run("solve", "--sites", saved(TABLE), "--by", "area", *options)
    rows = {line.split()[0]: line for line in result.stdout.splitlines() if line}
    assert "no answer" in rows["South"] and options[1] in rows["North"]
    assert result.exit_code == 2 and f"Error: {cause}" in result.stderr


def test_the_preview_needs_no_criterion(run, saved):
    path = saved(TABLE + GAP + "F,0,9000000,1,South,2020")
    result = run("solve", "--sites", path, "--population", "pop", "--skip-incomplete", "--preview")
    lines = [" ".join(line.split()) for line in result.stdout.splitlines()]
    assert lines[0].endswith("5 sites, with a total weight of 63, on a plane.")
    assert {"coordinates: 'x', 'y'", "weight: 'pop'", "not used: 'area', 'year'"} <= set(lines)
    assert {"most y line 7 ('F') 0 9000000 1", "most weight line 3 ('B') 1400 1000 30"} <= set(
        lines
    )
    assert lines[-2].startswith("Left out:") and "Warning:" in lines[-1] and "line 7" in lines[-1]
