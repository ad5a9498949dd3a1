"""Every claim by its id, and a smallest counterexample to each that is recorded as false."""

from collections.abc import Mapping
from pathlib import Path
from types import MappingProxyType

from exactloc.claims import algebra, beyond, errata, polygonal, section2, section3, section4
from exactloc.claims.claim import Claim
from exactloc.json_format.problems import decode_problem
from exactloc.json_format.text import parse
from exactloc.model.problem import Problem

CLAIMS: Mapping[str, Claim] = MappingProxyType(
    {
        claim.id: claim
        for module in (section2, section3, section4, algebra, errata, polygonal, beyond)
        for claim in module.CLAIMS
    }
)


def recorded_counterexample(claim: Claim) -> Problem | None:
    """Only the problem is kept. Whether it refutes the claim is worked out each time."""
    if CLAIMS.get(claim.id) is not claim:
        return None
    if claim.id in polygonal.COUNTEREXAMPLES:
        return polygonal.COUNTEREXAMPLES[claim.id]
    path = Path(__file__).parent.parent / "data" / "counterexamples.json"
    recorded = parse(path.read_text("utf-8"))
    return decode_problem(recorded[claim.id]) if claim.id in recorded else None
