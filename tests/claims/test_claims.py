import json
from dataclasses import replace
from functools import partial

import pytest
from gmpy2 import mpq
from helpers import box
from hypothesis import assume, given, settings

from exactloc import PointSet, Problem, example, solve, to_json
from exactloc.claims import CLAIMS, proofs, section2, section3, section4, verify
from exactloc.claims.catalogue import recorded_counterexample
from exactloc.claims.counting import dimensions, operations, within_operations
from exactloc.claims.trial import trial
from exactloc.exact.quadratic import Quadratic
from exactloc.generators.shrink import shrink
from exactloc.geometry.sets.canonical import union
from exactloc.geometry.sets.pointset import parts_of
from exactloc.testing import problems

TRUE = [claim for claim in CLAIMS.values() if claim.recorded_true]
FALSE = [claim for claim in CLAIMS.values() if not claim.recorded_true]


def name(claim):
    return claim.id


@pytest.mark.parametrize("claim", TRUE, ids=name)
def test_a_true_claim_survives_hypothesis(claim):
    checked = []

    @settings(max_examples=12)
    @given(problems(**vars(claim.kind)))
    def survives(problem):
        outcome = claim.check(problem)
        assume(outcome.holds is not None)
        assert outcome.holds, outcome.reason
        checked.append(problem)

    survives()
    assert len(checked) >= 10


@pytest.mark.parametrize("claim", FALSE, ids=name)
def test_a_false_claim_has_a_minimal_counterexample_and_a_true_correction(claim):
    problem = recorded_counterexample(claim)
    assert claim.check(problem).holds is False
    smaller = shrink(problem, lambda p: claim.kind.admits(p) and claim.check(p).holds is False)
    assert next(smaller, None) is None
    if claim.id.endswith("as-printed"):
        assert CLAIMS[claim.corrected_by].recorded_true
        assert CLAIMS[claim.corrected_by].check(problem).holds is not False


def without_projections(instance):
    centroids = filter(None, (cell.centroid() for cell in instance.graph.cells))
    return [*instance.graph.vertices, *(p for p in centroids if p in instance.problem.region)]


def quadratic_size(instance):
    n, w = dimensions(instance)
    return 2 * n**2 + n * w


def constant_work_for_each_site(instance):
    return within_operations(partial(solve, instance.problem), 1000 * sum(dimensions(instance)))


def paths_alone(problem):
    return union(part for path in solve(problem).paths.values() for part in parts_of(path))


FALSE_VARIANTS = [
    ("proposition-1", partial(section2.optimum_is_a_candidate, candidates_of=without_projections)),
    ("proposition-2", partial(section2.algorithm1_is_within_bounds, size=quadratic_size)),
    ("proposition-2", constant_work_for_each_site),
    ("proposition-3", partial(section3.pareto_set_is_on_the_graph, is_on_l=lambda *_: False)),
    ("proposition-4", partial(section3.algorithm2_is_within_bounds, most_meetings=1)),
    ("proposition-5", lambda instance: section4.efficiency_is_constant(instance, instance.graph)),
    (
        "proposition-6",
        partial(section4.algorithm3_is_right_and_within_bounds, algorithm=paths_alone),
    ),
    ("lemma-4.1", partial(section4.is_the_union_over_subsets, size=2)),
]


@pytest.mark.parametrize(("claim", "test"), FALSE_VARIANTS)
def test_a_false_variant_is_refuted(claim, test, monkeypatch):
    monkeypatch.setattr("exactloc.claims.trial.shrink", lambda *_: [])
    assert trial(replace(CLAIMS[claim], test=test), 400, 0, None).status == "refuted"


def test_proposition_3_needs_a1():
    problem = Problem([(0, 0), (4, 0), (1, 3)], ["partial-center:1", "partial-anticenter:1"])
    claim = CLAIMS["proposition-3"]
    assert claim.check(problem) == (None, "it needs assumption (a-1)")
    on_the_codes_l = partial(claim.test, is_on_l=lambda cell, _: cell.tangency_line())
    assert replace(claim, conditions=(), test=on_the_codes_l).check(problem).holds is False


def test_an_optimum_alone_in_a_face_is_a_vertex_for_proposition_5():
    assert CLAIMS["proposition-5"].check(Problem([(1, 1)], ["weber"] * 3, box(0, 0, 2, 2))).holds


def test_parabolas_with_different_axes_would_be_caught():
    def locus(*coefficients):
        return [Quadratic(*map(mpq, row)) for row in coefficients]

    assert section3.meetings_at_most(locus((0, 1, 0), (1, 0, 0)), locus((1, 0, 0), (0, 1, 0))) == 4


def test_operations_are_counted_and_not_timed():
    work = partial(solve, example("five-sites"), each=True)
    work()
    assert operations(work) == operations(work) > 10_000


def test_the_printed_signs_cannot_be_proved():
    assert proofs.locus_equation() and proofs.derivative()
    assert not proofs.locus_equation(sign_in_c4=-1) and not proofs.derivative(sign=-1)


def test_only_symbolic_claims_are_called_proved():
    results = verify(claims=[c.id for c in TRUE if c.proof] + ["proposition-1"], instances=3)
    assert [result.status for result in results] == ["proved"] * 7 + ["unrefuted"]
    assert {result.instances for result in results} == {3}


def test_the_counterexamples_that_the_errata_page_adds():
    edge = Problem([(0, 0), (0, 5), (4, 0)], ["range", "center", "cent-dian:1/2"], box(0, 0, 6, 6))
    assert CLAIMS["proposition-5-graph-as-printed"].check(edge).holds is False
    pair = Problem([(-1, 0), (1, 0)], ["range", "weber"], box(0, 1, 2, 3))
    assert CLAIMS["weak-equals-strict-as-printed"].check(pair).holds is False
    assert solve(pair).pareto == PointSet(points=((0, 1),))


def test_verify_on_a_problem_says_what_does_not_apply(run):
    problem = to_json(Problem([(0, 0), (4, 0), (1, 3)], ["center", "anticenter"]))
    result = run("verify", "-", "--json", stdin=problem)
    rows = {row["id"]: row for row in json.loads(result.stdout)["claims"]}
    assert result.exit_code == 0 and rows.keys() == CLAIMS.keys()
    assert [rows[f"proposition-{n}"]["status"] for n in range(1, 7)] == 4 * ["unrefuted"] + 2 * [
        "not-applicable"
    ]
    assert rows["r-1"]["reason"] == "it needs convex criteria"
    assert rows["contour-radius-as-printed"]["counterexample"] == json.loads(problem)


def test_verify_fails_only_when_a_true_claim_is_refuted(run, monkeypatch):
    arguments = "verify", "--claim", "double-sum-as-printed", "--claim", "double-sum", "--jobs", 1
    result = run(*arguments, "--instances", 7)
    assert result.exit_code == 0
    assert "refuted, as recorded" in result.stdout and "unrefuted on 7 problems" in result.stdout
    monkeypatch.setitem(vars(CLAIMS["double-sum"]), "test", CLAIMS["double-sum-as-printed"].test)
    assert run(*arguments).exit_code == 1
    assert "did you mean 'lemma-4.1'" in run("verify", "--claim", "lemma-41").stderr
