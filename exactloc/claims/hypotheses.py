"""The hypotheses that several claims share, and the kinds of problem that tend to meet them."""

from dataclasses import replace
from itertools import pairwise

from exactloc.claims.claim import Hypothesis
from exactloc.claims.instance import Instance
from exactloc.generators.problems import Kind
from exactloc.geometry.kernel.rings import edges

SINGLES = Kind(max_sites=4, max_criteria=1)
PAIRS = Kind(min_sites=2, max_sites=4, min_criteria=2)
CONVEX_PAIRS = replace(PAIRS, convex_criteria=True, convex_region=True)
CONVEX_MANY = replace(CONVEX_PAIRS, min_criteria=3, max_criteria=4)


def at_least(count: int) -> Hypothesis:
    return Hypothesis(
        f"at least {count} criteria", lambda instance: len(instance.criteria) >= count
    )


def _is_lightly_folded(instance: Instance) -> bool:
    sides = list(edges(instance.problem.region.rings))
    xs = sorted({p.x for p, _ in sides})
    crossing = (sum(min(p.x, q.x) <= x <= max(p.x, q.x) for p, q in sides) for x, _ in pairwise(xs))
    return len(sides) <= 24 or max(crossing) <= 24


CONVEX_REGION = Hypothesis("a convex region", lambda instance: instance.problem.region.is_convex)
CONVEX_CRITERIA = Hypothesis(
    "convex criteria", lambda instance: all(map(instance.is_convex, instance.criteria))
)
CONVEX = (CONVEX_REGION, CONVEX_CRITERIA)
A1 = Hypothesis("assumption (a-1)", lambda instance: instance.contours_cross)
A2 = Hypothesis("assumption (a-2)", lambda instance: instance.optima_are_unique)
STRICTLY_CONVEX = Hypothesis("A > 0 for every criterion", lambda instance: min(instance.totals) > 0)
REGULAR = Hypothesis(
    "strict convexity, or assumptions (b-1) and (b-2)",
    lambda instance: (
        min(instance.totals) > 0 or (instance.contours_cross and instance.optima_are_unique)
    ),
)
SOME_CURVED = Hypothesis("a criterion with A ≠ 0", lambda instance: any(instance.totals))
LIGHTLY_FOLDED = Hypothesis(
    "a region with at most 24 sides on any vertical line, as exactloc's sweep is simpler than the "
    "construction that the paper counts",
    _is_lightly_folded,
)
