"""Groups from several sources and from columns, and requirements on every kind of input."""

import json
from pathlib import Path

import pytest

from exactloc import InputError, InputWarning, load_problem, problem_from_data

pytestmark = pytest.mark.filterwarnings("ignore::exactloc.InputWarning")

FILES = {
    "homes.csv": "name,x,y,people\nA,0,0,5\nB,10,0,7\nC,0,10,0\n",
    "shops.csv": "across,up\n4,4\n6,2\n",
    "towns.csv": "name,x,y,pupils,pensioners\nA,0,0,5,0\nB,10,0,7,1.5\nC,0,10,0,2\n",
    "pair.json": '{"sites": [[0, 0], [4, 0]], "criteria": ["weber"], '
    '"requirements": [{"criterion": "center", "at_most": 9}]}',
    "a=b.csv": "x,y\n1,1\n",
}
TWO = "--sites homes=homes.csv --sites shops=shops.csv --columns x=across,y=up"


@pytest.fixture
def solve(run):
    for name, text in FILES.items():
        Path(name).write_text(text)
    return lambda command: run("solve", *command.split())


@pytest.fixture
def read(solve):
    def problem(command):
        result = solve(f"{command} --save-problem saved.json")
        assert result.exit_code == 0, result.stderr
        return load_problem("saved.json")

    return problem


def test_choices_of_columns_hold_for_the_files_that_have_them(read):
    problem = read(f"{TWO} --population people -c weber@shops -c anticenter@homes")
    assert problem.sites[2:] == ((0, 10), (4, 4), (6, 2))
    assert problem.groups == {"homes": (5, 7, 0, 0, 0), "shops": (0, 0, 0, 1, 1)}
    assert problem.populations == (5, 7, 0, 1, 1)
    assert problem.names == ("A", "B", "C", "shops 1", "shops 2")
    assert (0, 10) not in problem.region


def test_a_column_may_be_named_only_in_a_requirement(read):
    problem = read("--sites towns.csv -c weber@pupils --require center@pensioners<=8")
    assert problem.groups == {"pupils": (5, 7, 0), "pensioners": (0, 1.5, 2)}
    assert problem.requirements[0].at_most == 64


def test_a_column_of_one_file_has_nobody_in_the_others(read):
    assert read(f"{TWO} -c weber@people").groups["people"] == (5, 7, 0, 0, 0)


def test_a_path_that_exists_wins_over_a_name(read):
    assert read("--sites a=b.csv -c weber").sites == ((1, 1),)


def test_requirements_add_to_a_files_own(read):
    bounds = read("pair.json --require weber<=3").requirements
    assert [(str(criterion), bound) for criterion, bound in bounds] == [
        ("center", 9),
        ("weber", 18),
    ]


def test_the_example_is_in_metres(read):
    problem = read("--example ibaraki -c weber --require anticenter>=5km")
    assert problem.requirements[0].at_most == -(5000**2)


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("--sites towns.csv -c weber@kids", "a column ('pupils', 'pensioners')"),
        (f"{TWO} -c weber@shop", "a source ('homes', 'shops') or a column ('people')"),
        (f"{TWO} -c weber --population folk", "unknown column 'folk'"),
        (f"{TWO} -c weber --columns name=title", "unknown column 'title'"),
        ("--sites homes.csv --sites s=towns.csv -c weber", "as in --sites homes=homes.csv"),
        ("--sites s=homes.csv --sites s=towns.csv -c weber", "both called 's'"),
        (f"{TWO} -c weber --geojson shops.csv", "will not be replaced"),
        ("--sites towns.csv --forbid 1=homes.csv -c weber --geojson homes.csv", "not be replaced"),
        ("--sites towns.csv -c weber --require center<=5km", "unit is not known"),
        ("pair.json --require anticenter>=1", "has no area"),
        ("--sites a=b.csv -c weber --require anticenter>=1", "has no area"),
    ],
)
def test_refusals(solve, command, message):
    result = solve(command)
    assert result.exit_code == 2 and message in result.stderr


def test_sources_may_differ_in_format_and_system(saved):
    shops = saved("SRID=32631;POINT (500000 0)")
    homes = {"type": "Feature", "properties": {"n": 4}}
    homes["geometry"] = {"type": "Point", "coordinates": [3, 0]}
    problem = problem_from_data({"homes": saved(homes), "shops": shops}, "weber@n", crs="local")
    assert problem.sites == ((0, 0), (0, 0))
    assert problem.groups == {"n": (4, 0), "homes": (1, 0), "shops": (0, 1)}


@pytest.mark.parametrize(
    "one",
    [
        {"x": [1, 3], "y": [2, 4]},
        {"towns": [{"x": 1, "y": 2}, {"x": 3, "y": 4}], "title": "Two"},
        {"A": {"x": 1, "y": 2}, "B": {"x": 3, "y": 4}},
        {"type": "MultiPoint", "coordinates": [[1, 2], [3, 4]]},
    ],
    ids=json.dumps,
)
def test_a_dict_that_is_one_source_has_no_groups(one):
    problem = problem_from_data(one, "weber", crs="planar")
    assert problem.sites == ((1, 2), (3, 4)) and not problem.groups


def test_lists_of_records_are_sources_when_a_group_is_named():
    sites = {"a": [{"x": 1, "y": 2}], "b": [{"x": 3, "y": 4}]}
    assert problem_from_data(sites, "weber@b").groups == {"a": (1, 0), "b": (0, 1)}


def test_groups_lose_the_sites_that_are_dropped(saved):
    region = [(-1, -1), (11, -1), (11, 5), (-1, 5)]
    problem = problem_from_data(
        saved(FILES["towns.csv"]), "weber@pupils", region, drop_outside=True
    )
    assert problem.groups == {"pupils": (5, 7)}


def test_a_source_without_the_population_is_announced(saved):
    with pytest.warns(InputWarning, match="b: it has no column 'people', so each site counts once"):
        sites = {"a": saved(FILES["homes.csv"]), "b": iter([(1, 1)])}
        problem_from_data(sites, "weber", population="people")


def test_far_sites_are_traced_to_their_source(saved):
    sites = {"a": saved("lon,lat\n0,0\n1,1\n100,0\n"), "b": saved("lon,lat\n-120,5\n")}
    with pytest.raises(InputError, match="file1, line 2"):
        problem_from_data(sites, "weber")
