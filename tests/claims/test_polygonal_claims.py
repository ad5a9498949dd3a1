"""What carries over to polygonal distances. The counterexamples are redone in plain arithmetic."""

import json
from dataclasses import replace
from fractions import Fraction as F
from itertools import combinations

import pytest
from helpers import box, fraction, generated

from exactloc import Problem, to_json
from exactloc.claims import CLAIMS, refute, verify
from exactloc.claims.catalogue import recorded_counterexample
from exactloc.claims.trial import trial

WEIGHTS = {
    "weber": lambda n: [1] * n,
    "center": lambda n: [0] * (n - 1) + [1],
    "cent-dian:1/4": lambda n: [F(1, 4)] * (n - 1) + [1],
    "mean-difference": lambda n: range(1 - n, n, 2),
}


class Pencil:
    def __init__(self, name):
        problem = recorded_counterexample(CLAIMS[f"polygonal-{name}-as-printed"])
        assert problem.distance == "rectilinear" and set(problem.populations) == {1}
        self.sites = [tuple(map(fraction, p)) for p in problem.sites]
        self.corners = a, b, c = [tuple(map(fraction, p)) for p in problem.region.rings[0]]
        self.weights = [WEIGHTS[str(each)](len(self.sites)) for each in problem.criteria]
        self.grid = [
            tuple((i * a[k] + j * b[k] + (20 - i - j) * c[k]) / 20 for k in (0, 1))
            for i in range(21)
            for j in range(21 - i)
        ]

    def distances(self, x, y):
        return [abs(x - a) + abs(y - b) for a, b in self.sites]

    def values(self, x, y):
        row = sorted(self.distances(x, y))
        return [sum(w * d for w, d in zip(own, row, strict=True)) for own in self.weights]


def test_the_point_nearest_to_the_centroid_is_not_optimal():
    pencil = Pencil("proposition-1")
    nearest = min(pencil.grid, key=lambda p: p[0] ** 2 + p[1] ** 2)
    assert pencil.sites == [(0, 0)] and nearest == (F(4, 5), F(2, 5))
    assert all((x - nearest[0]) * 2 + (y - nearest[1]) >= 0 for x, y in pencil.corners)
    assert (1, 0) in pencil.corners and pencil.values(1, 0) == [1] < pencil.values(*nearest)


def test_no_vertex_is_optimal():
    pencil = Pencil("proposition-1-vertex")
    assert all(pencil.values(x, y) == [abs(x) - x + 2 * y] >= [1] for x, y in pencil.grid)
    assert [pencil.values(*corner) for corner in pencil.corners] == [[2]] * 3
    assert (0, F(1, 2)) in pencil.grid and pencil.values(0, F(1, 2)) == [1]


def test_convexity_fails_or_is_not_strict():
    assert [Pencil("convexity").values(x, 0) for x in (F(1, 2), F(5, 4), 2)] == [[0], [1], [1]]
    assert [Pencil("strict-convexity").values(x, 1 - x) for x in (0, F(1, 2), 1)] == [[1]] * 3


def test_a_weber_optimum_is_dominated():
    pencil = Pencil("weak-equals-strict")
    assert min(pencil.values(*p)[0] for p in pencil.grid) == 1
    assert (pencil.values(0, 0), pencil.values(F(1, 2), 0)) == ([1, 1], [1, F(1, 2)])


@pytest.mark.parametrize("name", ["proposition-3", "proposition-5"])
def test_the_pareto_set_is_on_a_bare_ray(name):
    pencil, point, step = Pencil(name), (0, F(7, 4)), F(1, 10**6)
    for x, y in pencil.grid:
        weber, center, *blend = pencil.values(x, y)
        assert weber + center >= 5 + 3 * abs(x) - x and blend in ([], [(weber + 3 * center) / 4])
    assert point in pencil.grid and sum(pencil.values(*point)[:2]) == 5
    assert pencil.distances(*point) == [F(7, 4), F(5, 4), F(1, 4)]
    for weights in pencil.weights:  # each centroid is on y = 4x, and the point is not
        assert (
            sum(w * (y - 4 * x) for w, (x, y) in zip(weights, pencil.sites[::-1], strict=True)) == 0
        )
    for dx in (step, -step):
        assert all(map(F.__lt__, pencil.values(*point), pencil.values(dx, point[1])))
    for column in zip(*(pencil.values(*p) for p in pencil.grid), strict=True):
        assert column.count(min(column)) == 1
    for x, y in ((x + 7 * step, y + 3 * step) for x, y in pencil.grid if y < 2):
        rows = pencil.values(x, y), pencil.values(x + step, y), pencil.values(x, y + step)
        gradients = [(right - here, up - here) for here, right, up in zip(*rows, strict=True)]
        assert all(a * d != b * c for (a, b), (c, d) in combinations(gradients, 2))


def test_a_bisector_that_only_touches_a_side_makes_a_vertex():
    region = [(-1, 0), (1, 1), (0, 1)]
    problem = Problem([(0, -1), (-1, 1)], ["range"], region, distance="rectilinear")
    assert CLAIMS["polygonal-proposition-1-vertex-as-printed"].check(problem).holds


@pytest.mark.parametrize("name", ["convexity", "proposition-5"])
def test_a_claim_is_refuted_without_convex_criteria(name, monkeypatch):
    monkeypatch.setattr("exactloc.claims.trial.shrink", lambda *_: [])
    claim = CLAIMS[f"polygonal-{name}"]
    careless = replace(claim, conditions=(), kind=replace(claim.kind, convex_criteria=False))
    assert trial(careless, 100, 0, None).status == "refuted"


def test_convexity_is_decided_on_the_cells_whatever_a_is():
    criteria = ["anti-weber", "center"]
    problem = Problem([(0, 0), (1, 0)], criteria, box(2, 1, 3, 2), distance="rectilinear")
    assert CLAIMS["polygonal-proposition-5"].check(problem).holds
    crossed = problem.replace(region=box(2, -1, 3, 2))
    assert CLAIMS["polygonal-proposition-5"].check(crossed) == (None, "it needs convex criteria")


def test_no_true_claim_is_refuted_on_a_polygonal_problem():
    kind = {"distance": "polygonal", "site_scales": True, "max_sites": 2}
    for count, is_convex in [(1, False), (2, False), (4, True)]:
        shape = dict.fromkeys(["convex_criteria", "convex_region"], is_convex)
        (problem,) = generated(1, min_criteria=count, max_criteria=count, **kind, **shape)
        for result in verify(problem):
            assert result.status != "refuted" or not CLAIMS[result.id].recorded_true


def test_each_claim_keeps_to_its_distance(run):
    problem = recorded_counterexample(CLAIMS["polygonal-proposition-3-as-printed"])
    result = run("verify", "-", "--json", stdin=to_json(problem))
    rows = {row["id"]: row for row in json.loads(result.stdout)["claims"]}
    assert result.exit_code == 0 and rows["proposition-3"]["reason"] == "it needs squared distances"
    assert (
        rows["polygonal-proposition-3"]["status"] == rows["table-1-signs"]["status"] == "unrefuted"
    )
    assert rows["polygonal-proposition-3-as-printed"]["status"] == "refuted"
    outcome = CLAIMS["polygonal-proposition-3"].check(problem.replace(distance="squared"))
    assert outcome == (None, "it needs a polygonal distance")


def test_a_conjecture_about_polygonal_distances():
    assert (
        refute(lambda p: p.distance == "chebyshev", distance="chebyshev", instances=5).instances
        == 5
    )
    assert refute(
        lambda p: not p.scales, distance="polygonal", site_scales=True
    ).counterexample.scales


def test_a_dear_claim_has_fewer_problems_unless_told(monkeypatch):
    monkeypatch.setitem(vars(CLAIMS["table-1-signs"]), "instances", 4)
    counts = [verify(claims=["table-1-signs"], instances=n)[0].instances for n in (None, 6)]
    assert counts == [4, 6]
