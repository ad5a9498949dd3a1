"""Claims of our own, which go past the paper."""

from collections.abc import Iterator
from itertools import combinations

from gmpy2 import mpq

from exactloc.api.solve import solve
from exactloc.claims.claim import Claim, Objections
from exactloc.claims.hypotheses import at_least
from exactloc.claims.instance import Instance
from exactloc.generators.problems import Kind
from exactloc.geometry.kernel.primitives import Vertex, along, midpoint
from exactloc.geometry.sets.pointset import PointSet

_HALVINGS, _CHORDS = 24, 3


def pareto_set_is_bounded_by_conics(
    instance: Instance, drawn: PointSet | None = None
) -> Objections:
    """The solver's set has only conics for sides. The dominance test, which knows of none, finds
    where the verdict changes, and the set must change between the same two points."""
    drawn = solve(instance.problem).pareto if drawn is None else drawn
    assert drawn is not None
    for point in _either_side_of_changes(instance):
        if instance.is_efficient(point) != (point in drawn):
            yield f"the dominance test and the set that the conics bound differ at {point}"


def _either_side_of_changes(instance: Instance) -> Iterator[Vertex]:
    cells = instance.graph.cells
    points = [
        along(cell.inner_point(), corner, mpq(share, 8))
        for cell in cells[:: 1 + len(cells) // 4]
        for corner in cell.rings[0][:2]
        for share in (3, 8)
    ]
    yield from points
    verdicts = {point: instance.is_efficient(point) for point in points}
    chords = [(p, q) for p, q in combinations(verdicts, 2) if verdicts[p] != verdicts[q]]
    for p, q in chords[:: 1 + len(chords) // _CHORDS]:
        at_p = verdicts[p]
        for _ in range(_HALVINGS):
            middle = midpoint(p, q)
            if instance.is_efficient(middle) == at_p:
                p = middle
            else:
                q = middle
        yield from (p, q)


CLAIMS = [
    Claim(
        "bounded-by-conics",
        "ours",
        "The Pareto set is bounded by conics with rational coefficients, for any number of any "
        "criteria on any region. This is exactloc's claim, and not the paper's.",
        pareto_set_is_bounded_by_conics,
        (at_least(3),),
        Kind(min_sites=2, max_sites=3, min_criteria=3, max_criteria=3),
        any_distance=True,
        instances=10,
    )
]
