"""A whole problem as one patch, unless its arrangement would be too large to hold."""

from itertools import islice

from exactloc.cells.cuts import bisectors, cuts_in
from exactloc.cells.patch import Contest, Patch
from exactloc.errors import LimitError
from exactloc.geometry.kernel.form import Form
from exactloc.geometry.kernel.primitives import Line
from exactloc.model.exactness import require_exact
from exactloc.model.problem import Problem

MAX_PAPER_SITES = 500
MAX_PAPER_BISECTORS = 1_000
MAX_PAPER_RAYS = 600
MAX_PAPER_CUTS = 3_000
"""For a gauge: rays, and straight parts of bisectors."""


def whole_patch(problem: Problem) -> Patch:
    require_exact(problem, each=True)
    contests = [
        Contest(
            group.places,
            {q: o.weights for q, o in enumerate(problem.objectives) if o.inhabitants is group},
        )
        for group in problem.counted
    ]
    patch = Patch(problem.region.rings, (Form(),) * len(problem.criteria), contests)
    past = _past_with_rays if problem.metric.has_rays else _past_with_bisectors
    if limit := past(patch):
        raise LimitError(
            f"{len(patch.places):,} distinct sites are too many for the full arrangement: the "
            f"limit is {limit}. Only `solve` and `check` can go further, by the pruned method, "
            "which is their default"
        )
    return patch


def _past_with_bisectors(patch: Patch) -> str | None:
    if len(patch.places) > MAX_PAPER_SITES:
        return f"{MAX_PAPER_SITES} sites and {MAX_PAPER_BISECTORS:,} distinct bisectors"
    lines: set[Line] = set()
    for places, _ in patch.contests:
        for line, _, _ in bisectors([place.form(0) for place in places], patch.window):
            lines.add(line)
            if len(lines) > MAX_PAPER_BISECTORS:
                return (
                    f"{MAX_PAPER_BISECTORS:,} distinct bisectors across the region's bounding box, "
                    "which is 45 sites in general position"
                )
    return None


def _past_with_rays(patch: Patch) -> str | None:
    if sum(place.distance.sectors for place in patch.places) > MAX_PAPER_RAYS:
        return f"{MAX_PAPER_RAYS} rays, of which each site has one for each vertex of the ball"
    if any(islice(cuts_in(patch), MAX_PAPER_CUTS, None)):
        return f"{MAX_PAPER_CUTS:,} rays and straight parts of bisectors"
    return None
