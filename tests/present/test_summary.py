import re

import pytest
from gmpy2 import mpq
from helpers import DATA, box, generated, uniform
from matplotlib.figure import Figure

from exactloc import (
    Area,
    Oracle,
    Point,
    PointSet,
    Problem,
    Segment,
    example,
    load_answer,
    number,
    solve,
    sqrt,
)
from exactloc.geometry.kernel.primitives import Box
from exactloc.model.readings import length_text
from exactloc.model.table import TABLE
from exactloc.present.figure.plot import picture
from exactloc.present.measuring.stretches import count_stretches
from exactloc.present.text.compromises import compromises
from exactloc.present.text.readings import readers_for

IBARAKI = solve(example("ibaraki"))
GROUPED = Problem(
    [(1, 1), (8, 2), (3, 8), (9, 9)],
    ["weber@$hops$", "anticenter@homes"],
    box(0, 0, 10, 10),
    populations=[0, 0, 0, 0],
    names=["Ash", "Birch", "Cedar", "Dale"],
    groups={"$hops$": [2, 1, 0, 0], "homes": [0, 0, 30, 40]},
    requirements="anticenter@homes>=7",
)


def at(x, y):
    return Point(mpq(x), mpq(y))


@pytest.mark.parametrize(
    "answer",
    [IBARAKI, solve(example("five-sites")), load_answer(DATA / "formats/answer-1-projected.json")],
)
def test_a_summary_fits_one_screen(answer):
    lines = str(answer).splitlines()
    assert len(lines) <= 40 and max(map(len, lines)) <= 100


def test_readings_have_their_unit_and_their_town():
    assert "farthest town 48.7 km (Hitachi)" in str(IBARAKI)
    feature = IBARAKI.__geo_interface__["features"][0]
    assert feature["properties"]["reading"] == "farthest town 48.7 km (Hitachi)"
    assert feature["properties"]["value"] == str(IBARAKI.optima[0].value)
    _, on_curve = axes = Figure().subplots(1, 2)
    IBARAKI.plot(axes)
    assert on_curve.get_ylabel() == "anticenter: nearest town (km); more is better"
    assert on_curve.dataLim.x0 == pytest.approx(48.65, abs=0.01)


def test_readings_in_python_are_exact():
    answer = solve(Problem([(0, 0), (4, 0), (0, 3)], ["center", "anti-weber", "range"]), each=True)
    assert answer.readings() == (mpq(5, 2), sqrt(mpq(41, 3)), None)
    assert answer.readings((0, 0)) == (4, sqrt(mpq(25, 3)), None)
    cube_root = number("root(0; 1, 0, 0, -2)")
    assert answer.readings((cube_root, 0))[1] ** 2 == (3 * cube_root**2 - 8 * cube_root + 25) / 3


def test_a_length_just_short_of_a_power_of_ten_has_no_exponent():
    assert length_text(mpq(9996, 10), mpq(1)) == "999.6 m"


@pytest.mark.parametrize(("name", "family"), TABLE.items())
def test_every_family_is_put_into_words(name, family):
    criterion = name + {"": "", "W": ":1/2"}.get(family.parameter, ":1")
    problem = Problem([(1, 0), (2, 0), (3, 0), (4, 0), (0, 5)], criterion, names=list("ABCDE"))
    (reader,) = readers_for(problem)
    assert reader.is_distance == (family.kind != "equity")
    assert reader.more_is_better == (family.kind == "push")
    ends = {"partial-center": "4 (D)", "partial-anticenter": "2 (B)", "center": "5 (E)"}
    assert reader.phrase(*problem.values((0, 0)), at(0, 0)).endswith(ends.get(name, ""))


def test_towns_that_floats_cannot_tell_apart_are_named_rightly():
    sites = [(1 + mpq(1, 10**30), 0), (-1, 0), (0, 1 + mpq(2, 10**30))]
    problem = Problem(sites, ["anticenter", "partial-center:1", "center"], names=list("ABC"))
    named = [
        reader.phrase(value, at(0, 0))[-2]
        for reader, value in zip(readers_for(problem), problem.values((0, 0)), strict=True)
    ]
    assert named == ["B", "A", "C"]


@pytest.mark.parametrize(
    "problem",
    [
        example("ibaraki"),
        example("five-sites"),
        GROUPED,
        load_answer(DATA / "formats/answer-1-bands.json").problem,
        Problem([(1, 1), (5, 2), (2, 4)], ["weber", "center", "anticenter"], box(0, 0, 6, 6)),
        Problem(uniform(300), ["weber", "center", "k-centrum:30"], "bbox"),
        *(problem for problem in generated(8) if len(problem.criteria) > 1),
    ],
)
def test_the_compromises_are_efficient_and_have_the_values_shown(problem):
    choices = compromises(answer := solve(problem), readers_for(problem))
    assert choices and len({choice.at for choice in choices}) == len(choices)
    for point, values in choices:
        assert point in answer.pareto
        assert list(map(float, values)) == pytest.approx(list(map(float, problem.values(point))))


def test_the_compromises_run_from_one_optimum_to_the_other_in_even_steps():
    choices = compromises(IBARAKI, readers_for(IBARAKI.problem))
    assert all(Oracle(IBARAKI.problem).check(choice.at) for choice in choices)
    farthest = [float(IBARAKI.readings(choice.at)[0]) / 1000 for choice in choices]
    assert farthest == pytest.approx([49, 65, 81, 98, 114], abs=6)


@pytest.mark.parametrize(
    ("other", "count"),
    [
        (Segment(at(4, 0), at(4, 4)), 1),
        (Segment(at(2, 0), at(2, 4), (False, True)), 1),
        (Segment(at(2, -1), at(2, 4)), 1),
        (Segment(at(0, 0), at(0, 4), (False, True)), 2),
        (Segment(at(2, mpq(1, 10**30)), at(2, 4)), 2),
        (Area(((at(2, 0), at(3, 1), at(1, 1)),)), 1),
    ],
    ids=["end to end", "open tee", "crossing", "both open", "a hair apart", "an area's corner"],
)
def test_parts_that_touch_are_one_stretch(other, count):
    segments = (Segment(at(0, 0), at(4, 0), (False, True)),)
    is_area = isinstance(other, Area)
    parts = PointSet((), segments, (other,)) if is_area else PointSet((), (*segments, other))
    assert count_stretches(parts, Box(*map(mpq, (0, -1, 4, 4)))) == count


def test_groups_and_requirements_are_stated_and_drawn():
    answer = solve(GROUPED)
    text = str(answer)
    assert "Groups: $hops$, 3 inhabitants at 2 sites; homes, 70 inhabitants at 2 sites." in text
    assert "Required: anticenter@homes >= 7." in text and "left out" not in text
    assert re.search(r"nearest site of homes [\d.]+ \((Cedar|Dale)\)", text)
    assert "sites of $hops$" in picture(answer, "svg").decode()
    answer.plot(axes := Figure().subplots())
    shops, homes = (c for c in axes.collections if c.get_label().startswith("sites of"))
    assert homes.get_offsets().tolist() == [[9, 9], [3, 8]]
    assert shops.get_facecolor().tolist() != homes.get_facecolor().tolist()


def test_a_tied_circle_is_described_and_drawn():
    answer = solve(Problem([(0, 0)], "weber", box(-5, -5, 5, 5), requirements="anticenter>=2"))
    assert "rms distance 2\n" in str(answer) and "tied with other locations: 2 arcs" in str(answer)
    assert "arc (-2, 0) to (2, 0)" in answer.summary(full=True)
    assert picture(answer, "png").startswith(b"\x89PNG")


def test_an_optimum_on_an_empty_island_gets_a_warning():
    region = [[box(0, 0, 4, 4)], [box(20, 0, 21, 1)]]
    problem = Problem([(1, 1), (3, 2)], ["center", "anticenter"], region)
    warning = re.search(r"Warning: (.*?)\n\n", str(solve(problem, each=True)), re.DOTALL)[1]
    assert warning.startswith("an optimum of anticenter is") and "inhabited_parts=True" in warning
    assert "Warning" not in str(solve(problem.replace(sites=[(1, 1), (20, 0)]), each=True))
