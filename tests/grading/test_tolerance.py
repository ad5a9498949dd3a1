"""With a tolerance, the grade is right at any scale, with curves and with requirements."""

import json
import math
import sys
from collections import Counter
from contextlib import suppress
from itertools import product

import moved
import pytest
from gmpy2 import mpq
from helpers import DATA, box, generated

from exactloc import (
    Area,
    InputError,
    InputWarning,
    Oracle,
    Point,
    PointSet,
    Problem,
    Region,
    Segment,
    grade,
    load_answer,
    load_problem,
    problem_from_data,
    solve,
    sqrt,
    to_json,
)
from exactloc.exact.interval import Interval
from exactloc.geometry.approximate.drawing import redraw
from exactloc.geometry.approximate.nearest import Nearest
from exactloc.geometry.kernel.form import Form
from exactloc.geometry.parts.kinds import Band
from exactloc.grading.leeway import Leeway
from exactloc.grading.running.command import ShellSolver
from exactloc.grading.running.external import ExternalSolver


def case(name):
    return load_problem(DATA / "grading" / f"{name}.json")


def stated(name):
    return (DATA / "grading" / f"{name}.answer.json").read_text()


def faults(result):
    return {finding.kind for finding in result.findings if not finding.ok}


@pytest.mark.parametrize("scale", ["small", "map", "extreme"])
def test_answers_moved_by_half_the_tolerance_pass_and_by_twice_fail(scale):
    problems = generated(4, max_sites=3, scale=scale, populations=False)
    tally = sum(map(moved.grades_of_moved_with_requirements, problems), Counter())
    assert tally["straight sets"] > 2


@pytest.mark.parametrize("name", ["arc", "far", "map-circle"])
def test_moved_curves(name):
    assert moved.grades_of_moved(case(name))["sets with curves"]


def test_moved_bands():
    problem = load_answer(DATA / "formats" / "answer-1-bands.json").problem
    assert moved.grades_of_moved(problem)["sets with curves"]


def test_what_passes_as_any_optimum_is_nearly_feasible():
    problems = generated(5, max_sites=2, max_criteria=1, populations=False)
    tally = sum(map(moved.near_ties_are_nearly_feasible, problems), Counter())
    assert tally["passed"] and tally["failed"]


def test_a_point_far_from_meeting_a_requirement_is_no_optimum():
    result = grade(case("keep-away"), stated("keep-away"), tolerance="0.01", any_optimum=True)
    assert faults(result) == {"value", "infeasible"}
    for x, passes in (("1.995", True), ("2.005", True), ("1.98", False), ("2.02", False)):
        assert grade(case("keep-away"), (x, 0), tolerance="0.01", any_optimum=True).passed == passes


def test_a_requirement_that_is_nearly_level_is_still_measured_on_the_map():
    """Only (0, 0) meets it, and the criterion falls to the right."""
    problem = Problem(
        [(-1000, 0), (1000, 0), (5000, 0)],
        "weber@shop",
        box(-9, -9, 9, 9),
        groups={"homes": [1, 1, 0], "shop": [0, 0, 1]},
        requirements="weber@homes<=1000",
    )
    assert faults(grade(problem, (1, 0), tolerance="0.01", any_optimum=True)) == {"infeasible"}


def test_a_near_tie_will_do_as_any_optimum_but_not_the_way_to_it():
    problem = Problem([(mpq(1, 10**15), 0)], "anticenter", box(-1, 0, 1, 1))
    assert grade(problem, (1, 1), tolerance="1e-9", any_optimum=True)
    assert not grade(problem, (1, 1), tolerance="1e-9")
    side = {"optima": [{"set": {"polylines": [[(-1, 1), (1, 1)]]}}]}
    assert not grade(problem, side, tolerance="1e-9", any_optimum=True)


def test_a_remote_corner_of_the_region_does_not_widen_the_value():
    problem = Problem([(0, 0), (2, 0)], "center", box(-(10**6), -1, 10**6, 1))
    for value, passes in (("1.02", True), ("1.03", False), ("0.97", False)):
        assert grade(problem, {"optima": [{"value": value}]}, tolerance="0.01").passed == passes


@pytest.mark.parametrize("any_optimum", [False, True])
def test_its_own_curved_answer_passes_at_a_fine_tolerance(any_optimum):
    problem = case("map-circle")
    assert grade(problem, solve(problem), tolerance="1e-7", any_optimum=any_optimum)


def test_one_point_is_not_a_curved_set_however_far_from_the_origin():
    assert faults(grade(case("far"), stated("far"), tolerance="0.01")) == {"distance", "missed"}


def test_a_polyline_is_measured_against_the_curve_itself():
    """Its 200 sides stray 1.7e-5 from the circle, which is less than a drawing of that would."""
    angles = (math.pi * k / 400 for k in range(201))
    line = [(math.sqrt(5) * math.cos(a), math.sqrt(5) * math.sin(a)) for a in angles]
    answer = {"optima": [{"set": {"polylines": [line]}}]}
    assert grade(case("arc"), answer, tolerance="1.8e-5")
    assert not grade(case("arc"), answer, tolerance="1.6e-5")


def test_degrees_are_not_taken_for_metres_in_silence():
    towns = {"lon": ["4.35", "5.57", "3.72"], "lat": ["50.85", "50.63", "51.05"]}
    problem = problem_from_data(towns, "weber")
    with pytest.warns(InputWarning, match="looks like a longitude and a latitude"):
        grade(problem, (4.61, 50.65), tolerance=1)
    with pytest.warns(InputWarning, match="looks like a longitude and a latitude"):
        Oracle(problem).check((4.61, 50.65))


def test_an_end_with_two_roots():
    assert faults(grade(case("arc"), stated("arc-two-roots"))) >= {"extra"}
    chord = Segment(Point(sqrt(2), sqrt(3)), Point(mpq(1), mpq(2)))
    assert solve(case("arc")).optima[0].locations != PointSet(segments=(chord,))


def test_roots_that_nearly_coincide():
    assert faults(grade(case("close-roots"), stated("close-roots"))) == {"missing", "extra"}


def numbers_in(value):
    """Where the answer's own numbers are: each as its holder and its key."""
    members = value if isinstance(value, dict) else dict(enumerate(value))
    for key, item in members.items():
        if isinstance(item, list | dict) and key not in ("problem", "general_position"):
            yield from numbers_in(item)
        elif isinstance(item, str) and item[-1] in "0123456789)" and item[0] in "-0123456789":
            yield value, key


@pytest.mark.parametrize("name", ["arc", "front-end", "hollow"])
@pytest.mark.parametrize("odd", ["1/7+sqrt(11)", "root(0; 1, 0, 1, -3)"])
def test_any_number_anywhere_is_graded_or_refused(name, odd):
    problem = case(name)
    answer = json.loads(to_json(solve(problem)))
    passes = []
    for holder, key in list(numbers_in(answer))[::3]:
        right, holder[key] = holder[key], odd
        for tolerance in (None, "0.01"):
            with suppress(InputError):
                passes.append(grade(problem, answer, tolerance=tolerance).passed)
        holder[key] = right
    assert False in passes


def test_reading_an_answer_is_within_the_timeout(tmp_path):
    slow = f"root(0; 1, {'0, ' * 13} -2e1800, 4e900, -2)"
    (tmp_path / "answer.json").write_text(json.dumps([[slow, k] for k in range(10**4)]))
    command = f"'{sys.executable}' -S -c \"print(open('{tmp_path}/answer.json').read())\""
    failure = ExternalSolver(ShellSolver(command), 0.5, Leeway(), False).failure_on(case("arc"))
    assert failure.kind == "garbage" and "time limit of 0.5 s" in failure.details


def test_paths_are_graded_with_requirements_too():
    problem = case("close-roots").replace(requirements="weber<=4")
    answer = json.loads(to_json(solve(problem)))
    path = json.loads(to_json(solve(problem.replace(criteria=["center", "weber"]))))["pareto"]
    assert grade(problem, answer | {"paths": [{"criteria": [0, 1], "set": path}]})
    forged = {"points": [[1, 1]]}
    assert not grade(problem, answer | {"paths": [{"criteria": [0, 1], "set": forged}]})
    assert not grade(problem, answer | {"paths": [{"criteria": [0, 7], "set": path}]})
    result = grade(problem, answer | {"paths": [{"criteria": [0, 2], "set": forged}]})
    assert "paths[0, 2]: it is not graded: a requirement is on a further" in str(result)


@pytest.mark.parametrize("wall", ["10.000001", "10.01"])
def test_land_just_beyond_a_bands_circle_is_not_taken_for_the_band(wall):
    """The region is a U, whose other arm is only just too far from the site."""
    region = [(-1, -1), (1, -1), (1, 12), (wall, 12), (wall, -1), (12, -1), (12, 14), (-1, 14)]
    problem = Problem([(0, 0)], ["weber", "anti-weber"], region, requirements="weber<=10")
    ring = [
        [-1, -1],
        [1, -1],
        *([k / 10, math.sqrt(100 - k * k / 100)] for k in range(10, -11, -1)),
    ]
    right = {"areas": [{"rings": [ring]}]}
    assert grade(problem, {"pareto": right}, tolerance=0.1)
    wrong = right | {"points": [[wall, 0]]}
    assert faults(grade(problem, {"pareto": wrong}, tolerance=0.1)) == {"distance"}


@pytest.mark.parametrize("squared", [0, 1])
@pytest.mark.parametrize("values", [(3, 3), (3, 7), (sqrt(5), sqrt(5)), (0, sqrt(5)), (-9, 0)])
def test_a_redrawn_band_and_the_band_are_within_the_error_of_each_other(squared, values):
    rings = Region([(-3, -1), (3, -1), (3, 2), (1, 2), (1, "1/2"), (-1, "1/2"), (-3, 2)]).rings
    form = Form(mpq(squared), mpq(1 - squared), mpq(2 - 2 * squared), mpq(0))
    area = Area(tuple(rings), Band(0, form, Interval(*(v + mpq(0) for v in values))))
    drawing, exact = redraw([area], mpq(1, 1000)), Nearest([area], mpq(1, 10**9))
    drawn = Nearest([*(Segment(*s) for s in drawing.sticks), Area(tuple(drawing.rings))], mpq(1))
    assert drawing.error < mpq(1, 100)
    for point in (p for line in (*drawing.sticks, *drawing.rings) for p in line):
        assert exact.to(point, drawing.error)
    for x, y in product(range(-7, 8), range(-3, 6)):
        assert drawn.to(exact.to(Point(mpq(x, 2), mpq(y, 2))), drawing.error)


def test_far_sites_do_not_widen_the_near_ties():
    problem = Problem([(-(10**9), 0), (10**9, 0)], "weber", box(-99, -99, 99, 99))
    assert not grade(problem, (50, 0), tolerance=1e-6, any_optimum=True)


def test_an_exact_answer_has_no_gap_whatever_the_tolerance():
    result = grade(Problem([(0, 0), (4, 0), (0, 3)], "center"), (2, "3/2"), tolerance="3/7")
    assert [finding.amount for finding in result.findings if finding.kind == "gap"] == [0]
