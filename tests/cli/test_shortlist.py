import json
import re
from pathlib import Path
from textwrap import dedent

import pytest
from gmpy2 import mpq
from helpers import DATA, box

from exactloc import (
    InputError,
    InputWarning,
    Point,
    PointSet,
    Problem,
    example,
    save,
    shortlist,
    solve,
)
from exactloc.checking.outline import SetBySides
from exactloc.json_format.curves import decode_arc

IBARAKI = "--example", "ibaraki"
TOWNS = "--sites", DATA / "ibaraki/towns.csv", "--region", DATA / "ibaraki/outline.geojson"
THIRD = Problem([(0, 0), (1, 0), (0, 1)], "weber")
TRIANGLE = Problem([(1, 1), (5, 2), (2, 4)], ["center", "anticenter"], box(0, 0, 6, 6))
MANUAL = (Path(__file__).parents[2] / "notes" / "decisions.md").read_text("utf-8")


def test_the_manuals_shortlist(run):
    table, shown, *_ = re.findall(r"^    .*\n(?:\n?    .*\n)*", MANUAL, re.M)
    Path("candidates.csv").write_text(dedent(table))
    result = run("check", *IBARAKI, "--points", "candidates.csv", "--plot", "a.svg")
    assert result.exit_code == 1 and dedent(shown) in result.stdout
    assert Path("a.svg").read_text("utf-8").count(">Quarry<") == 2


@pytest.mark.parametrize(
    "source", [IBARAKI, (*TOWNS, "-c", "center", "-c", "anticenter")], ids=["planar", "degrees"]
)
def test_every_choice_in_a_summary_can_be_pasted(run, source):
    choices = re.findall(r"^  (-?[\d.]+,-?[\d.]+) ", run("solve", *source).stdout, re.M)
    options = [word for choice in choices for word in ("--at", choice)]
    result = run("check", *source, *options)
    assert len(re.findall("is efficient|is within rounding of an efficient", result.stdout)) == 5
    assert "dominated" not in result.stdout and result.exit_code == 1
    verdicts = json.loads(run("check", *source, *options, "--json").stdout)["points"]
    assert sum(v["efficient"] for v in verdicts) == result.stdout.count("is efficient") < 5


@pytest.mark.parametrize(
    ("point", "is_near"),
    [
        ("0.3333,0.3333", True),
        ("(0.3333333, 0.3333333)", True),
        ("0.3334,0.3333", False),
        ("0.33330,0.33330", False),
        ("3333/10000,0.3333", False),
        ("0.3,0.3", False),
    ],
)
def test_rounding_is_judged_by_the_digits_given(run, point, is_near):
    save(THIRD, "p.json")
    printed = run("check", "p.json", "--at", point).stdout
    assert ("is within rounding of an optimal point" in printed) == is_near
    assert ("dominated" in printed) != is_near


def test_rounding_reaches_exactly_half_a_digit():
    def is_near(x):
        problem = Problem([(x, 0)], "weber", box(-1, -1, 1, 1))
        return shortlist(problem, [(0.1234, 0), ("0.1234", 0)]).candidates[1].within_rounding

    assert is_near(mpq("0.12345")) and not is_near(mpq("0.12345") + mpq(1, 10**40))
    assert shortlist(THIRD, [(0.3333, 0.3333)]).candidates[0].within_rounding


def test_rounding_may_cross_a_requirement_or_the_shore(run):
    save(Problem([(0, 0)], "weber", box(-5, -5, 5, 5), requirements="anticenter>=2"), "p.json")
    printed = run("check", "p.json", "--at", "1.4142,1.4142", "--at", "1.4141,1.4141").stdout
    assert "optimal point,\n  though as written it breaks anticenter >= 2\n" in printed
    assert "(1.4141, 1.4141) breaks anticenter >= 2\n" in printed
    save(Problem([(5, 0)], "weber", box(-1, -1, "2/3", 1)), "p.json")
    printed = run("check", "p.json", "--at", "0.6667,0", "--at", "0.6668,0").stdout
    assert "though as written it is outside" in printed and "(0.6668, 0) is outside" in printed


def test_the_corners_of_a_curved_area_are_within_rounding():
    problem = example("ibaraki", ["weber", "center", "anticenter"])
    sides = solve(problem).pareto.curved_areas[0].rings[0]
    points = [point for side in sides[:4] for point in (side.start, side.middle())]
    result = shortlist(problem, [(f"{x:.2f}", f"{y:.2f}") for x, y in points])
    assert all(each.efficient or each.within_rounding for each in result.candidates)
    assert 0 < max(each.distance for each in result.candidates) < 1


def test_who_beats_whom_and_how_far_each_is():
    problem = Problem([(0, 0), (4, 0), (4, 0)], ["weber", "center"], box(-5, -1, 5, 5))
    points = {"on": (2, 0), "above": (2, 3), "twin": (2, 3), "corner": (-1, 4), "out": (2, -2)}
    result = shortlist(problem, points)
    assert [(c.beaten_by, c.distance, c.in_region) for c in result.candidates] == [
        ((), 0, True),
        (("on",), 3, True),
        (("on",), 3, True),
        (("on", "above", "twin"), 5, True),
        ((), 2, False),
    ]
    assert result.candidates[0].readings == (2, 2)


def test_it_works_without_the_pareto_set():
    refused = TRIANGLE.replace(requirements="weber<=4")
    with pytest.warns(InputWarning, match="not being traded off"):
        result = shortlist(refused, {"\x1b[2J": (3, 3), "far": (6, 6)})
    assert [each.distance for each in result.candidates] == [None, None]
    assert "breaks weber <= 4" in str(result) and "\\x1b[2J" in str(result)
    assert result.candidates[1].breaks == refused.requirements


def test_requirements_that_nothing_meets_still_get_a_table_and_a_map(run):
    save(TRIANGLE.replace(requirements="center<=1"), "p.json")
    result = run("check", "p.json", "--points", "-", "--plot", "a.png", stdin="[[3, 3]]")
    assert result.exit_code == 1 and "breaks center <= 1" in result.stdout
    assert "the best that can be had" in result.stderr and Path("a.png").exists()


def test_names_are_kept_from_standard_input(run):
    printed = run("check", *IBARAKI, "--points", "-", stdin="name,x,y\nCape,92616,-29201\n").stdout
    assert re.search(r"^  Cape .* efficient$", printed, re.M)


def test_bad_input(run):
    Path("c.svg").write_text("1,2\n")
    for options, message in [
        (["--points", "c.svg", "--plot", "c.svg"], "is an input"),
        (["--answer", "c.svg", "--plot", "a.png"], "--plot and --geojson go with"),
        (["--at", "lon 140.1, lat 36.2"], "the problem is planar"),
    ]:
        result = run("check", *IBARAKI, *options)
        assert result.exit_code == 2 and message in result.stderr
    for candidates, message in [({}, "no candidates"), ({"A": (1,)}, "candidate 'A': a point")]:
        with pytest.raises(InputError, match=message):
            shortlist(THIRD, candidates)


@pytest.mark.parametrize(("point", "distance"), [((6, 8), 5), ((0, 0), 5), ((9, 2), 0.25)])
def test_the_distance_to_an_arc_even_from_its_centre(point, distance):
    arc = decode_arc({"from": [0, 5], "to": [4, 3], "conic": [1, 0, 1, 0, 0, -25]})
    locations = PointSet(points=(Point(mpq(9), mpq(9, 4)),), arcs=(arc,))
    found = SetBySides(locations, mpq(1, 10**15)).distance(Point(*map(mpq, point)))
    assert float(found) == pytest.approx(distance, abs=1e-5)
