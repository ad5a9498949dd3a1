"""Statements that are wrong as printed, each beside the claim that corrects it."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from exactloc.claims import algebra
from exactloc.claims import errata_checks as check
from exactloc.claims.claim import Claim, Hypothesis, Objections
from exactloc.claims.hypotheses import (
    A1,
    A2,
    CONVEX,
    CONVEX_MANY,
    CONVEX_PAIRS,
    CONVEX_REGION,
    PAIRS,
    REGULAR,
    SINGLES,
    SOME_CURVED,
    STRICTLY_CONVEX,
    at_least,
)
from exactloc.claims.instance import Instance
from exactloc.claims.section4 import efficiency_is_constant
from exactloc.generators.problems import Kind, sites_in_general_position

_CONVEX_SINGLES = replace(SINGLES, convex_criteria=True, convex_region=True)
_SCATTERED = Hypothesis(
    "at least three sites, in general position",
    lambda instance: (
        len(instance.problem.sites) > 2 and sites_in_general_position(instance.problem.sites)
    ),
)
_SITE_OUTSIDE = Hypothesis("a site outside the region, to stand for x", check.sites_outside)
_DISTINCT = Hypothesis(
    "distinct criteria",
    lambda instance: len(set(instance.problem.criteria)) == len(instance.criteria),
)
_EXACTLY_TWO = Hypothesis("exactly 2 criteria", lambda instance: len(instance.criteria) == 2)


def _printed(
    name: str,
    where: str,
    statement: str,
    test: Callable[[Instance], Objections],
    hypotheses: tuple[Hypothesis, ...] = (),
    kind: Kind = SINGLES,
    corrected_by: str | None = None,
) -> Claim:
    fields = f"{name}-as-printed", where, statement, test, hypotheses, kind
    return Claim(*fields, recorded_true=False, corrected_by=corrected_by or name)


CLAIMS = [
    _printed(
        "range-weights", "2.1", "The range has α₁ = -αₙ > 0.",
        partial(check.weights_give_the_range, first_weight=1),
    ),
    Claim(
        "range-weights", "2.1", "The range has α₁ = -αₙ < 0, as Table 1 says.",
        partial(check.weights_give_the_range, first_weight=-1),
    ),
    _printed(
        "contour-radius", "2.2", "A contour's squared radius is its height divided by |A|.",
        partial(algebra.radius_matches, absolute=True), (SOME_CURVED,),
    ),
    _printed(
        "strict-convexity", "2.2", "Rising weights that are not negative give strict convexity.",
        check.is_strictly_convex, (check.RISING,), _CONVEX_SINGLES,
    ),
    Claim(
        "strict-convexity", "2.2", "They do if they are not all zero.",
        check.is_strictly_convex, (check.RISING, STRICTLY_CONVEX), _CONVEX_SINGLES,
    ),
    _printed(
        "double-sum", "2.2", "The mean difference is the sum of |dᵢ - dⱼ| over all i and j.",
        partial(check.double_sum_is_mean_difference, factor=1),
    ),
    Claim(
        "double-sum", "2.2", "That sum is twice Table 1's mean difference.",
        partial(check.double_sum_is_mean_difference, factor=2),
    ),
    _printed(
        "nearest-point", "2.2", "The point of a cell nearest to its centroid is unique.",
        check.nearest_point_is_unique, (SOME_CURVED,),
    ),
    Claim(
        "nearest-point", "2.2", "It is unique if the region is convex.",
        check.nearest_point_is_unique, (SOME_CURVED, CONVEX_REGION),
        replace(SINGLES, convex_region=True),
    ),
    _printed(
        "generic-a-1", "3.1", "(a-1) almost always holds, so moving the sites restores it.",
        check.a1_is_generic, (at_least(2), _SCATTERED, _DISTINCT),
        replace(PAIRS, criteria=("weber", "anti-weber")),
    ),
    Claim(
        "generic-a-1", "3.1", "If the weights are proportional, (a-1) fails on every cell.",
        check.a1_fails_everywhere,
        (at_least(2), Hypothesis("proportional weights", check.has_proportional_weights)), PAIRS,
    ),
    _printed(
        "generic-a-2", "3.1", "(a-2) almost always holds, so moving the sites restores it.",
        check.a2_is_generic, (_SCATTERED,),
        replace(SINGLES, criteria=("trimmed-range",), populations=False),
    ),
    Claim(
        "generic-a-2", "3.1", "(a-2) holds for a convex criterion with A > 0 on a convex region.",
        check.optimum_is_unique, (*CONVEX, STRICTLY_CONVEX), _CONVEX_SINGLES,
    ),
    _printed(
        "definition-of-l", "3.2", "The three cases define L for any two criteria.",
        check.l_is_defined, (at_least(2), A1), PAIRS,
    ),
    Claim(
        "definition-of-l", "3.2", "If A = B = 0, L is empty: no point inside a cell is efficient.",
        check.no_cell_has_an_efficient_point,
        (at_least(2), Hypothesis("A = B = 0", lambda instance: not any(instance.totals[:2])), A1),
        replace(PAIRS, min_sites=3, criteria=("range", "mean-difference", "trimmed-range")),
    ),
    _printed(
        "locus-constant", "3.3", "In the locus equation, C₄ = C₂ - B·|p′ - q′|².",
        partial(algebra.locus_matches, sign_in_c4=-1), algebra.BOTH_CURVED, PAIRS, "locus-equation",
    ),
    _printed(
        "locus-root", "3.3", "In the locus equation, sqrt(A) and sqrt(F - C₁) are real.",
        algebra.locus_root_is_real, algebra.BOTH_CURVED, PAIRS, "locus-equation",
    ),
    _printed(
        "loci-meet-twice", "3.3", "The loci of any two edges meet at most twice.",
        check.loci_never_overlap, (at_least(2), A1, A2), PAIRS, "proposition-4",
    ),
    _printed(
        "concave-maxian", "3.4", "F², twice anticenter-maxian:1/2, is concave.",
        check.maxian_is_concave, (CONVEX_REGION,), _CONVEX_SINGLES,
    ),
    Claim(
        "concave-maxian", "3.4", "It is concave wherever the nearest site stays the same.",
        check.maxian_is_concave_between_territories,
        (Hypothesis("several cells", lambda instance: len(instance.graph.cells) > 1),),
    ),
    _printed(
        "weak-equals-strict", "4.1", "Without equivalent points, weakly efficient means efficient.",
        check.weak_set_is_strict,
        (at_least(2), *CONVEX, Hypothesis(
            "one cell that L does not cross, so that no points are equivalent",
            check.has_no_equivalent_points,
        )),
        CONVEX_PAIRS,
    ),
    Claim(
        "weak-equals-strict", "4.1", "It does under strict convexity, or (b-1) and (b-2).",
        check.weak_set_is_strict, (at_least(2), *CONVEX, REGULAR),
        replace(CONVEX_PAIRS, max_criteria=3),
    ),
    _printed(
        "no-equivalent-points", "4.1", "Strictly convex criteria have no equivalent points.",
        check.no_points_are_equivalent, (at_least(2), *CONVEX, STRICTLY_CONVEX, A1), CONVEX_PAIRS,
    ),
    Claim(
        "no-equivalent-points", "4.1", "They have no equivalent points that are efficient.",
        check.no_efficient_points_are_equivalent, (at_least(2), *CONVEX, STRICTLY_CONVEX),
        CONVEX_PAIRS,
    ),
    _printed(
        "outward-normal", "4.2", "In the lemma's proof, x′ - x is an outward normal at x′.",
        partial(check.is_an_outward_normal, sign=-1), (CONVEX_REGION, _SITE_OUTSIDE),
        _CONVEX_SINGLES,
    ),
    Claim(
        "outward-normal", "4.2", "The outward normal is x - x′.",
        partial(check.is_an_outward_normal, sign=1), (CONVEX_REGION, _SITE_OUTSIDE),
        _CONVEX_SINGLES,
    ),
    _printed(
        "derivative", "4.2", "For A > 0 the directional derivative is 2A·<e, p̄ - a>.",
        partial(algebra.derivative_matches, sign=-1),
        (Hypothesis("a criterion with A > 0", lambda instance: max(instance.totals) > 0),),
    ),
    _printed(
        "descent-start", "4.2", "Some edge always has DF^r < 0 and DF^q > 0.",
        check.printed_rule_can_move, (_EXACTLY_TWO, *CONVEX, A1, A2), CONVEX_PAIRS, "descent-rule",
    ),
    _printed(
        "descent-ties", "4.2", "The second derivative of F^q decides between edges that tie.",
        check.printed_rule_breaks_ties, (_EXACTLY_TWO, *CONVEX, A1, A2), CONVEX_PAIRS,
        "descent-rule",
    ),
    Claim(
        "descent-rule", "4.2",
        "Among the edges with DF^r < 0, following the one with the least loss in F^q for each "
        "unit of gain in F^r, to first and then to second order, traces the Pareto set.",
        check.mended_rule_finds_the_pareto_set, (at_least(2), *CONVEX, REGULAR), CONVEX_PAIRS,
    ),
    _printed(
        "proposition-5-faces", "4.2", "The Pareto set is a union of whole two-dimensional faces.",
        check.pareto_set_is_whole_faces, (at_least(3), *CONVEX, A1, A2), CONVEX_MANY,
        "proposition-5",
    ),
    _printed(
        "proposition-5-graph", "4.2",
        "It is a union of faces, edges and vertices of the graph, without the optima added.",
        lambda instance: efficiency_is_constant(instance, instance.graph_with_l),
        (at_least(3), *CONVEX, A1, A2), CONVEX_MANY, "proposition-5",
    ),
]  # fmt: skip
