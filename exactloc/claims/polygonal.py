"""Section 5 expects the results to extend to other distances. Which do, for polygonal ones?

Each is stated as printed, and as mended: with the rays added to ∂V, and with no centroids or L.
"""

from collections.abc import Callable
from dataclasses import replace

from exactloc.claims import errata_checks
from exactloc.claims import polygonal_checks as check
from exactloc.claims.claim import Claim, Hypothesis, Objections
from exactloc.claims.errata_checks import RISING
from exactloc.claims.hypotheses import A1, A2, CONVEX, CONVEX_REGION, STRICTLY_CONVEX, at_least
from exactloc.claims.instance import Instance
from exactloc.claims.section2 import CONVEX_ROWS
from exactloc.generators.problems import ANY_BALL, Kind
from exactloc.model.problem import Problem

_POLYGONAL = Hypothesis("a polygonal distance", lambda instance: instance.problem.metric.is_flat)
_UNSCALED = Hypothesis("no scales", lambda instance: not instance.problem.scales)
_NO_PULL = Hypothesis(
    "no positive weight",
    lambda instance: all(
        max(run.ends) <= 0 for _, _, weights in instance.problem.objectives for run in weights.runs
    ),
)
_MARKED_CONVEX = Hypothesis(
    "criteria that Table 1 marks convex",
    lambda instance: all(c.name in CONVEX_ROWS for c in instance.problem.criteria),
)

_SINGLES = Kind(max_sites=3, max_criteria=1, distance=ANY_BALL, site_scales=True)
_PAIRS = replace(_SINGLES, min_sites=2, min_criteria=2, max_criteria=2)
_CONVEX_SINGLES = replace(_SINGLES, convex_criteria=True, convex_region=True)
_CONVEX_PAIRS = replace(_PAIRS, convex_criteria=True, convex_region=True)


def _printed(
    name: str,
    where: str,
    statement: str,
    test: Callable[[Instance], Objections],
    hypotheses: tuple[Hypothesis, ...],
    kind: Kind,
    corrected_by: str,
) -> Claim:
    return Claim(
        f"polygonal-{name}-as-printed",
        where,
        f"With a polygonal distance: {statement}",
        test,
        (_POLYGONAL, _UNSCALED, *hypotheses),
        replace(kind, distance="rectilinear", site_scales=False),
        recorded_true=False,
        corrected_by=f"polygonal-{corrected_by}",
    )


def _holding(
    name: str,
    where: str,
    statement: str,
    test: Callable[[Instance], Objections],
    hypotheses: tuple[Hypothesis, ...],
    kind: Kind,
) -> Claim:
    statement = f"With a polygonal distance: {statement}"
    hypotheses = (_POLYGONAL, *hypotheses)
    return Claim(f"polygonal-{name}", where, statement, test, hypotheses, kind, instances=20)


CLAIMS = [
    _printed(
        "proposition-1", "2.2",
        "if A > 0, some optimum is a point of a cell that is nearest to the cell's centroid.",
        check.optimum_is_nearest_to_a_centroid,
        (Hypothesis("a criterion with A > 0", lambda instance: max(instance.totals) > 0),),
        _SINGLES, "proposition-1",
    ),
    _printed(
        "proposition-1-vertex", "2.2",
        "if A ≤ 0, some optimum is a vertex of the bisectors and ∂Ω.",
        check.optimum_is_a_printed_vertex,
        (Hypothesis("a criterion with A ≤ 0", lambda instance: min(instance.totals) <= 0),),
        _SINGLES, "proposition-1",
    ),
    _holding(
        "proposition-1-push", "2.2",
        "if no weight is positive, some optimum is a vertex of the bisectors and ∂Ω, as printed.",
        check.optimum_is_a_printed_vertex, (_NO_PULL,), _SINGLES,
    ),
    _holding(
        "proposition-1", "2.2",
        "once ∂V has the rays, the optima are a union of closed faces, edges and vertices of "
        "∂V ∪ ∂Ω, whatever A is. So some optimum is a vertex.",
        check.optima_are_whole_faces, (), _SINGLES,
    ),
    _printed(
        "convexity", "Table 1", "the six rows marked convex are convex.",
        check.is_convex, (CONVEX_REGION, _MARKED_CONVEX), replace(_SINGLES, convex_region=True),
        "convexity",
    ),
    _printed(
        "strict-convexity", "2.2",
        "rising weights that are not negative, with A > 0, give strict convexity.",
        errata_checks.is_strictly_convex, (RISING, STRICTLY_CONVEX), _CONVEX_SINGLES, "convexity",
    ),
    _holding(
        "convexity", "2.2", "rising weights that are not negative give convexity.",
        check.is_convex, (RISING,), _CONVEX_SINGLES,
    ),
    _printed(
        "proposition-3", "3.2",
        "under (a-1) and (a-2), every point off the bisectors, L and ∂Ω is dominated.",
        check.pareto_set_is_on_the_printed_graph, (at_least(2), A1, A2), _PAIRS, "proposition-3",
    ),
    _holding(
        "proposition-3", "3.2",
        "once ∂V has the rays, a point off ∂V ∪ ∂Ω is dominated unless (a-1) fails on its cell. "
        "L is not needed.",
        check.efficient_cells_share_contours, (at_least(2),), _PAIRS,
    ),
    _printed(
        "weak-equals-strict", "4.1",
        "if the criteria are convex with A > 0, weakly efficient means efficient.",
        errata_checks.weak_set_is_strict, (at_least(2), *CONVEX, STRICTLY_CONVEX), _CONVEX_PAIRS,
        "proposition-5",
    ),
    _printed(
        "proposition-5", "4.2",
        "under (b-1) and (b-2), the Pareto set is a union of faces, edges and vertices of the "
        "bisectors, L and ∂Ω.",
        check.pareto_set_is_printed_faces, (at_least(3), *CONVEX, A1, A2),
        replace(_CONVEX_PAIRS, min_criteria=3, max_criteria=3, max_sites=4), "proposition-5",
    ),
    _holding(
        "proposition-5", "4.2",
        "once ∂V has the rays, the Pareto set and the weak one are each a connected union of "
        "closed faces, edges and vertices of ∂V ∪ ∂Ω. Neither L nor general position is needed.",
        check.pareto_sets_are_connected_complexes, (at_least(2), *CONVEX),
        replace(_CONVEX_PAIRS, max_criteria=4),
    ),
]  # fmt: skip

_CORNER, _SLIVER = [(0, 0), (1, 0), (0, 1)], [(-1, 0), (1, 1), (0, 1)]
_THREE, _ACROSS_A_RAY = [(0, 0), (1, 2), (0, 2)], [(-1, 1), (1, 2), (0, 2)]

COUNTEREXAMPLES = {
    f"polygonal-{name}-as-printed": Problem(sites, criteria, region, distance="rectilinear")
    for name, sites, criteria, region in [
        ("proposition-1", [(0, 0)], ["weber"], [(0, 2), (1, 0), (2, 0)]),
        ("proposition-1-vertex", [(0, -2), (-1, 1)], ["mean-difference"], _SLIVER),
        ("convexity", [(0, 0), (1, 0)], ["mean-difference"], [(0, 0), (2, 0), (0, 1)]),
        ("strict-convexity", [(0, 0)], ["weber"], _CORNER),
        ("proposition-3", _THREE, ["weber", "center"], _ACROSS_A_RAY),
        ("weak-equals-strict", [(0, 0), (1, 0)], ["weber", "center"], _CORNER),
        ("proposition-5", _THREE, ["weber", "center", "cent-dian:1/4"], _ACROSS_A_RAY),
    ]
}
