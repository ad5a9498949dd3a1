import json
from itertools import pairwise

import pytest
import z3
from agreement import boundary_points, checked_verdict, oracle_agrees
from helpers import CASES, box, generated, lattice, plain_values, problem_of

from exactloc import InputError, Oracle, Problem, Surd, example, solve, sqrt, to_json
from exactloc.geometry.kernel.rings import edges


@pytest.mark.parametrize("case", CASES)
def test_known_cases_are_classified_with_true_witnesses(case):
    problem = problem_of(case)
    oracle = Oracle(problem)
    assert list(map(str, oracle.minima)) == case["minima"]
    for point in case["efficient"]:
        assert checked_verdict(oracle, problem, point).efficient
    for point in case["dominated"]:
        assert checked_verdict(oracle, problem, point).dominated_by


@pytest.mark.parametrize(
    "problem", [*map(problem_of, CASES[:29]), *generated(15, min_criteria=2), example("ibaraki")]
)
def test_algorithm_2_agrees_at_every_end(problem):
    assert oracle_agrees(problem) > 0


def real(value):
    return z3.RealVal(str(value))


def z3_finds_better(problem, levels, on_every_criterion):
    """One query for each order of the sites, built up so that empty orders are dropped early."""
    x, y = z3.Reals("x y")
    ((ring,),) = problem.region.polygons
    inside = [
        real(q.x - p.x) * (y - real(p.y)) >= real(q.y - p.y) * (x - real(p.x))
        for p, q in edges([ring])
    ]
    sites = problem.sites
    affine = [real(a * a + b * b) - 2 * real(a) * x - 2 * real(b) * y for a, b in sites]

    def satisfiable(*constraints):
        solver = z3.SolverFor("QF_NRA")
        solver.add(*inside, *constraints)
        result = solver.check()
        assert result != z3.unknown
        return result == z3.sat

    def search(order):
        rest = [i for i in range(len(sites)) if i not in order]
        ordered = [affine[i] <= affine[j] for i, j in pairwise(order)]
        if rest:
            ordered += [affine[i] <= affine[j] for i in order[-1:] for j in rest]
            return satisfiable(*ordered) and any(search([*order, i]) for i in rest)
        distances = [x * x + y * y + affine[i] for i in order]
        excesses = [
            sum(real(w) * d for w, d in zip(c.weights(len(sites)), distances, strict=True))
            - real(v)
            for c, v in zip(problem.criteria, levels, strict=True)
        ]
        if on_every_criterion:
            return satisfiable(*ordered, *(excess < 0 for excess in excesses))
        return satisfiable(*ordered, *(excess <= 0 for excess in excesses), sum(excesses) < 0)

    return search([])


@pytest.mark.parametrize(
    "problem",
    generated(
        12,
        min_sites=2,
        max_sites=4,
        min_criteria=2,
        max_criteria=3,
        convex_region=True,
        populations=False,
    ),
)
def test_z3_agrees(problem):
    oracle = Oracle(problem)
    pair = solve(problem.replace(criteria=problem.criteria[:2]))
    ends = [p for p in boundary_points(pair.pareto) if not any(isinstance(v, Surd) for v in p)]
    for point in [p for p in ends if p in problem.region][:4] + lattice(problem, 2)[:3]:
        verdict, levels = oracle.check(point), plain_values(problem, point)
        assert verdict.efficient != z3_finds_better(problem, levels, False)
        assert verdict.weakly_efficient != z3_finds_better(problem, levels, True)


WEAK = Problem([(-1, 0), (1, 0)], ["range", "weber"], box(0, 1, 2, 3))


def test_a_point_that_is_only_weakly_efficient():
    verdict = checked_verdict(Oracle(WEAK), WEAK, (0, 2))
    assert (verdict.efficient, verdict.weakly_efficient, verdict.gaps) == (False, True, (0, 6))
    assert not verdict and Oracle(WEAK).check((0, 1))


def test_a_dominating_contour_that_meets_no_edge():
    """The first two criteria pin the point to a circle, on which the third is not constant."""
    problem = Problem([(-1, 0), (1, 0)], ["weber", "anti-weber", "range"], box(-9, -9, 9, 9))
    verdict = checked_verdict(Oracle(problem), problem, (1 + sqrt(2), 1))
    assert (verdict.efficient, verdict.weakly_efficient) == (False, True)


def test_coordinates_in_two_fields_are_refused():
    with pytest.raises(InputError, match="one square root"):
        Oracle(WEAK).check((sqrt(2), sqrt(3)))


def test_the_check_command(run, tmp_path):
    (tmp_path / "p.json").write_text(to_json(WEAK))
    assert run("check", "p.json", "--at", "0,1").exit_code == 0
    result = run("check", "p.json", "--at", "0,0+sqrt(2)", "--at", "-1,1/2", "--json")
    weak, outside = json.loads(result.stdout)["points"]
    assert result.exit_code == 1
    assert weak == {
        "at": ["0", "0+sqrt(2)"],
        "feasible": True,
        "values": ["0", "6"],
        "gaps": ["0", "2"],
        "efficient": False,
        "weakly_efficient": True,
        "dominated_by": ["0", "1"],
    }
    assert (outside["feasible"], outside["efficient"], outside["dominated_by"]) == (
        False,
        False,
        None,
    )
    for text in ("x,y\n0,1\n2,2\n", '[[0, 1], ["2", 2.0]]'):
        lines = run("check", "p.json", "--points", "-", stdin=text).stdout
        verdicts = [line.split()[2] for line in lines.splitlines() if line.startswith("  #")][-2:]
        assert verdicts == ["efficient", "dominated"]
    lines = run("check", "p.json", "--at", "0,1", "--at", "2,2").stdout
    assert "(0, 1) is efficient" in lines and "(2, 2) is dominated by" in lines
    assert run("check", "p.json", "--at", "1").exit_code == run("check", "p.json").exit_code == 2
