"""Pickles that earlier releases wrote open, whole, and still work."""

import pickle
import pickletools
import subprocess
import sys
from itertools import pairwise

import pytest
from gmpy2 import mpq
from helpers import DATA

from exactloc import (
    Criterion,
    Oracle,
    Problem,
    enclose,
    load_answer,
    load_enclosure,
    load_problem,
    shortlist,
    solve,
    sqrt,
    subdivide,
    to_json,
)
from exactloc.claims import CLAIMS

FORMATS = DATA / "formats"
TRIANGLE = Problem([(0, 0), (4, 0), (0, 3)], ["center", "anticenter"])


def released(name):
    return pickle.loads((FORMATS / "pickles-1" / f"{name}.pickle").read_bytes())


@pytest.mark.parametrize("name", ["bands", "many", "projected", "surds"])
def test_an_answer(name):
    answer, saved = released(f"answer-{name}"), load_answer(FORMATS / f"answer-1-{name}.json")
    assert (to_json(answer), str(answer)) == (to_json(saved), str(saved))
    assert answer == solve(answer.problem) == pickle.loads(pickle.dumps(answer))


def test_a_problem():
    problem, saved = released("problem"), load_problem(FORMATS / "problem-1.json")
    assert problem == saved and hash(problem) == hash(saved) and solve(problem) == solve(saved)


@pytest.mark.parametrize("method", ["paper", "pruned"])
def test_an_oracle(method):
    old = released(f"oracle-{method}")
    for oracle in (old, pickle.loads(pickle.dumps(old))):
        assert oracle.check((1, 0)) == Oracle(TRIANGLE, method=method).check((1, 0))


def test_a_subdivision():
    old, new = released("subdivision"), subdivide(TRIANGLE, tangency_lines=True)
    assert set(old.vertices) == set(new.vertices)
    assert {cell[1:] for cell in old.cells} == {cell[1:] for cell in new.cells}
    old.graph.check_structure()


def test_a_subdivision_from_before_networkx_renamed_its_private_method():
    data = (FORMATS / "pickles-1" / "subdivision.pickle").read_bytes()
    unframed = b"".join(
        data[start:end]
        for (code, _, start), (_, _, end) in pairwise(pickletools.genops(data))
        if code.name != "FRAME"
    )
    older = unframed.replace(b"\x0a_forbidden", b"\x0b__forbidden") + pickle.STOP
    assert b"__forbidden" in older
    pickle.loads(older).graph.check_structure()


def test_a_subdivision_pickles_nothing_of_networkx():
    fresh = subdivide(TRIANGLE, tangency_lines=True)
    order, data = fresh.graph.get_data(), pickle.dumps(fresh)
    assert b"networkx" not in data and pickle.loads(data).graph.get_data() == order


def test_claims():
    claims = released("claims")
    assert len(claims) == 7
    for claim in claims:
        assert claim.hypotheses == CLAIMS[claim.id].hypotheses
        assert claim.check(TRIANGLE) == CLAIMS[claim.id].check(TRIANGLE)


def test_results_and_numbers():
    old = released("results")
    assert old["verdict"].values == (16, 0) and not old["verdict"] and not old["grade"].passed
    assert CLAIMS[old["result"].id].check(old["result"].counterexample).holds is False
    assert old["surd"] == 1 + sqrt(2) == old["nested"] ** 2
    assert len(old["error"].witness) == 2
    assert old["compromise"] == solve(TRIANGLE).front.best(7)
    assert old["criterion"] == Criterion("k-centrum:10%")


@pytest.mark.parametrize("name", ["answer-bands", "claims"])
def test_exactloc_need_not_be_imported_first(name):
    code = "import pickle, sys; print(bool(pickle.load(sys.stdin.buffer)))"
    data = (FORMATS / "pickles-1" / f"{name}.pickle").read_bytes()
    done = subprocess.run([sys.executable, "-c", code], input=data, capture_output=True)
    assert done.stdout.strip() == b"True", done.stderr


def test_those_with_groups_requirements_curves_and_gauges():
    old = pickle.loads((FORMATS / "pickles-2" / "everything.pickle").read_bytes())
    problem = load_problem(FORMATS / "problem-2.json")
    assert old["problem"] == problem and problem.values((4, 1)) == (mpq(7, 2), 0)
    for name in ("ball", "curved", "required"):
        assert to_json(old[name]) == to_json(load_answer(FORMATS / f"answer-2-{name}.json"))
    assert old["oracle"].check((2, 2)) == Oracle(problem).check((2, 2))
    assert {c.forms for c in old["subdivision"].cells} == {
        c.forms for c in subdivide(problem).cells
    }
    assert str(old["shortlist"]) == str(shortlist(problem, {"here": (2, 2)}))


@pytest.mark.parametrize("name", ["pair", "projected", "no-point", "existing", "shapes"])
def test_an_enclosure(name):
    old = pickle.loads((FORMATS / "pickles-3" / "enclosures.pickle").read_bytes())
    pickled, path = old[f"enclosure-1-{name}"], FORMATS / f"enclosure-1-{name}.json"
    assert pickled == load_enclosure(path) and to_json(pickled) == path.read_text().strip()
    for own, fresh in zip(
        pickled.optima, enclose(pickled.problem, each=True, work_limit=3000).optima, strict=True
    ):
        assert own.upper is None or (own.lower <= fresh.upper and fresh.lower <= own.upper)
    assert "within a slack" in str(old["shortlist"])


def test_those_with_zones_parcels_and_land():
    old = pickle.loads((FORMATS / "pickles-3" / "decisions.pickle").read_bytes())
    zoned = load_problem(FORMATS / "problem-3-zones.json")
    assert old["zoned"] == zoned and old["zoned"].zones == zoned.zones != ()
    assert str(old["parcels"]) == str(shortlist(old["zoned"])) and "West" in str(old["parcels"])
    assert old["land"].problem == load_problem(FORMATS / "problem-3-no-criteria.json")
    assert old["land"].area[0] <= 2 <= old["land"].area[1] < 2.01
    assert to_json(old["four"]) == to_json(solve(old["four"].problem))
