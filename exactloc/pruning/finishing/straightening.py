"""Cut a leaf along the rays that cross it, into parts on which each distance is one form."""

from collections.abc import Iterator

from exactloc.boxes.budget import Budget
from exactloc.cells.cuts import ray_across
from exactloc.cells.patch import Patch
from exactloc.geometry.kernel.rings import Ring, cut, cut_all, signed_area
from exactloc.geometry.planar.convex import middle_of
from exactloc.geometry.planar.overlay import combine


def straight_parts(patch: Patch, window: Ring, budget: Budget) -> Iterator[tuple[Patch, Ring]]:
    """Each with its convex window. A place that has no rival goes into the settled form."""
    if not any(place.distance.has_rays for place in patch.places):
        yield patch, window
        return
    is_inside = list(patch.rings) == [window]
    stack = [(patch, window, patch.places)]
    while stack:
        part, window, places = stack.pop()
        budget.spend(1 + len(places) // 25)
        middle = middle_of(window)
        bent = [(place, ray) for place in places if (ray := ray_across(place, window, middle))]
        part = _with_loners_settled(part, window, {place.sites for place, _ in bent})
        if not bent:
            rings = part.rings if is_inside else [r for own in combine([part.rings]) for r in own]
            yield part._replace(rings=rings), window
            continue
        _, ray = bent[len(bent) // 2]
        for half in (ray, -ray):
            if sum(map(signed_area, rings := cut_all(part.rings, half))):
                stack.append((part._replace(rings=rings), cut(window, half), [p for p, _ in bent]))


def _with_loners_settled(patch: Patch, window: Ring, bent: set[tuple[int, ...]]) -> Patch:
    settled, contests, middle = list(patch.settled), [], middle_of(window)
    for contest in patch.contests:
        first, *rivals = contest.places
        if rivals or first.sites in bent:
            contests.append(contest)
        else:
            for q, weights in contest.weights.items():
                settled[q] = settled[q].plus(first.form_at(middle), weights.total)
    return patch._replace(settled=tuple(settled), contests=contests)
