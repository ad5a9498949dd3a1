"""Rectilinear distances, beside HiGHS and SCIP.

The tuned rows are the quickest of six ways: the usual programme and its dual, each with HiGHS's
defaults, by the simplex method without presolve, and by the interior point method without it.
"""

import math
from collections.abc import Iterator

import linear_peers as peers
from measuring import VERSUS, measure, versus
from workloads import SQUARE, sites_of, solving

import exactloc

_SIMPLEX = {"presolve": "off"}
_INTERIOR = {"presolve": "off", "solver": "ipm"}


def rectilinear_table() -> Iterator[str]:
    yield VERSUS
    for criteria, n, name, recipe in [
        ("weber", 10_000, "HiGHS", (peers.highs_weber, False, {})),
        ("weber", 10_000, "HiGHS, tuned", (peers.highs_weber, True, _INTERIOR)),
        ("center", 10_000, "HiGHS", (peers.highs_k_centrum, 1, False, {})),
        ("center", 10_000, "HiGHS, tuned", (peers.highs_k_centrum, 1, False, _SIMPLEX)),
        ("k-centrum:25%", 10_000, "HiGHS", (peers.highs_k_centrum, 2500, False, {})),
        (
            "k-centrum:25%",
            10_000,
            "HiGHS, tuned",
            (peers.highs_k_centrum, 2500, False, _INTERIOR),
        ),
        ("partial-center:50%", 100, "SCIP", (peers.scip_median, 50)),
        ("weber center", 1_000, "HiGHS, weighted sums", (peers.highs_front, _SIMPLEX)),
    ]:
        theirs = measure(recipe, n)
        ours = measure((solving, criteria.split(), "auto", "rectilinear"), n)
        if isinstance(theirs.value, list):
            agree = _are_the_corners(theirs.value, criteria.split(), n)
        else:
            agree = math.isclose(theirs.value, ours.value, rel_tol=1e-6)
        yield versus(f"`{criteria}`", n, name, theirs, ours, agree)
    alone = measure((solving, ["center", "anticenter"], "auto", "rectilinear"), 1_000)
    yield f"| `center anticenter` | 1,000 | none | | {alone} | | |"


def _are_the_corners(values: list[list[float]], criteria: list[str], n: int) -> bool:
    problem = exactloc.Problem(sites_of("uniform", n), criteria, SQUARE, distance="rectilinear")
    ends = {
        end for piece in exactloc.solve(problem).front or () for end in (piece.start, piece.end)
    }
    return all(any(math.dist([*map(float, end)], own) < 0.01 for own in values) for end in ends)
